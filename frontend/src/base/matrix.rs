//! 4×4 matrices. The order of every operation is fixed, so that each CPU gets the same bits.

use std::array::from_fn;

type Vector = [f32; 4];

/// Four columns.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Matrix([Vector; 4]);

impl Default for Matrix {
    fn default() -> Self {
        Self::IDENTITY
    }
}

impl From<[f32; 16]> for Matrix {
    #[inline]
    fn from(elements: [f32; 16]) -> Self {
        Self(bytemuck::cast(elements))
    }
}

impl Matrix {
    pub const IDENTITY: Self =
        Self([[1.0, 0.0, 0.0, 0.0], [0.0, 1.0, 0.0, 0.0], [0.0, 0.0, 1.0, 0.0], [0.0, 0.0, 0.0, 1.0]]);

    pub fn frustum([left, right, bottom, top, near, far]: [f32; 6]) -> Self {
        let (width, height, depth) = (right - left, top - bottom, far - near);
        Self([
            [2.0 * near / width, 0.0, 0.0, 0.0],
            [0.0, 2.0 * near / height, 0.0, 0.0],
            [(right + left) / width, (top + bottom) / height, -(far + near) / depth, -1.0],
            [0.0, 0.0, -2.0 * far * near / depth, 0.0],
        ])
    }

    pub fn ortho([left, right, bottom, top, near, far]: [f32; 6]) -> Self {
        let (width, height, depth) = (right - left, top - bottom, far - near);
        Self([
            [2.0 / width, 0.0, 0.0, 0.0],
            [0.0, 2.0 / height, 0.0, 0.0],
            [0.0, 0.0, -2.0 / depth, 0.0],
            [-(right + left) / width, -(top + bottom) / height, -(far + near) / depth, 1.0],
        ])
    }

    #[inline]
    pub fn elements(&self) -> [f32; 16] {
        bytemuck::cast(self.0)
    }

    pub fn transposed(&self) -> Self {
        Self(from_fn(|column| self.row(column)))
    }

    pub fn row(&self, index: usize) -> Vector {
        self.0.map(|column| column[index])
    }

    /// The matrix times a column.
    #[inline]
    pub fn transform(&self, [x, y, z, w]: Vector) -> Vector {
        let partial = self.combine([x, y, z]);
        from_fn(|row| partial[row] + self.0[3][row] * w)
    }

    /// A row times the matrix: takes a plane from the space that the matrix maps to, back to the one it maps from.
    #[inline]
    pub fn pull_back(&self, plane: Vector) -> Vector {
        self.0.map(|column| dot(column, plane))
    }

    /// The first three columns, weighted.
    #[inline]
    pub fn combine(&self, [x, y, z]: [f32; 3]) -> Vector {
        from_fn(|row| self.0[0][row] * x + self.0[1][row] * y + self.0[2][row] * z)
    }

    #[inline]
    pub fn times(&self, right: &Self) -> Self {
        let [a, b, c, d] = right.0;
        Self([self.transform(a), self.transform(b), self.transform(c), self.transform(d)])
    }

    #[inline]
    pub fn translate(&mut self, [x, y, z]: [f32; 3]) {
        self.0[3] = self.transform([x, y, z, 1.0]);
    }

    #[inline]
    pub fn scale(&mut self, factors: [f32; 3]) {
        for (column, factor) in self.0.iter_mut().zip(factors) {
            *column = column.map(|element| element * factor);
        }
    }

    #[inline]
    pub fn rotate(&mut self, rotation: Rotation) {
        if let Some([x, y, z]) = rotation.0 {
            [self.0[0], self.0[1], self.0[2]] = [self.combine(x), self.combine(y), self.combine(z)];
        }
    }

    /// The inverse transpose of the upper left 3×3, or the identity if there is none.
    pub fn for_normals(&self, rescale: bool) -> [f32; 9] {
        // In doubles, since a determinant is the cube of the scale.
        let [a, b, c] = from_fn(|column| from_fn(|row| f64::from(self.0[column][row])));
        let cofactors = [cross(b, c), cross(c, a), cross(a, b)];
        let determinant = dot(a, cofactors[0]);
        if determinant == 0.0 {
            return [1.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 1.0];
        }
        let divisor = if rescale { dot(cofactors[2], cofactors[2]).sqrt().copysign(determinant) } else { determinant };
        let factor = 1.0 / divisor;
        from_fn(|index| (cofactors[index / 3][index % 3] * factor) as f32)
    }

    /// Takes a plane into the space that the matrix maps to. A singular matrix leaves it as it is.
    pub fn push_forward(&self, plane: Vector) -> Vector {
        // Gauss-Jordan elimination of `result · column = plane[column]`.
        let mut rows: [[f64; 5]; 4] = from_fn(|i| from_fn(|j| f64::from(if j < 4 { self.0[i][j] } else { plane[i] })));
        for step in 0..4 {
            let best = (step..4).max_by(|&a, &b| rows[a][step].abs().total_cmp(&rows[b][step].abs())).unwrap_or(step);
            rows.swap(step, best);
            if rows[step][step] == 0.0 {
                return plane;
            }
            let pivot = rows[step].map(|element| element / rows[step][step]);
            rows = rows.map(|row| from_fn(|index| row[index] - row[step] * pivot[index]));
            rows[step] = pivot;
        }
        rows.map(|row| row[4] as f32)
    }
}

/// The three columns of a rotation, or `None` for one about an axis without length, which rotates nothing.
#[derive(Clone, Copy)]
pub(crate) struct Rotation(Option<[[f32; 3]; 3]>);

impl Rotation {
    #[inline]
    pub fn new(degrees: f32, axis: [f32; 3]) -> Self {
        let [x, y, z] = unit(axis);
        if [x, y, z] == [0.0; 3] {
            return Self(None);
        }
        let (sin, cos) = libm::sincosf(degrees.to_radians());
        let rest = 1.0 - cos;
        // Exactly 1 for a rotation about that axis, which then stays as it is.
        let diagonal = |component: f32| component * component + (1.0 - component * component) * cos;
        Self(Some([
            [diagonal(x), x * y * rest + z * sin, x * z * rest - y * sin],
            [x * y * rest - z * sin, diagonal(y), y * z * rest + x * sin],
            [x * z * rest + y * sin, y * z * rest - x * sin, diagonal(z)],
        ]))
    }
}

#[inline]
pub(crate) fn dot<T: Copy + std::ops::Mul<Output = T> + std::iter::Sum, const N: usize>(a: [T; N], b: [T; N]) -> T {
    a.into_iter().zip(b).map(|(a, b)| a * b).sum()
}

#[inline]
pub(crate) fn cross(a: [f64; 3], b: [f64; 3]) -> [f64; 3] {
    [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]]
}

/// The vector scaled to length one, or zero if it has no length.
#[inline]
pub(crate) fn unit(vector: [f32; 3]) -> [f32; 3] {
    let precise = vector.map(f64::from);
    let square = dot(precise, precise);
    // Most rotations are about a coordinate axis, which needs no root and no division.
    if square == 1.0 {
        return vector;
    }
    let length = square.sqrt();
    if length > 0.0 { precise.map(|component| (component / length) as f32) } else { [0.0; 3] }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn skewed() -> Matrix {
        let mut matrix = Matrix::IDENTITY;
        matrix.translate([1.0, -2.0, 3.0]);
        matrix.rotate(Rotation::new(40.0, [1.0, 2.0, 3.0]));
        matrix.scale([2.0, -3.0, 0.5]);
        matrix
    }

    fn assert_near(a: Vector, b: Vector) {
        assert!(a.iter().zip(b).all(|(a, b)| (a - b).abs() < 1e-5), "{a:?} is not {b:?}");
    }

    #[test]
    fn a_third_of_a_turn_about_the_diagonal_cycles_the_axes() {
        let mut matrix = Matrix::IDENTITY;
        matrix.rotate(Rotation::new(120.0, [2.0; 3]));
        assert_near(matrix.transform([1.0, 2.0, 3.0, 1.0]), [3.0, 1.0, 2.0, 1.0]);
    }

    #[test]
    fn a_plane_comes_back_unchanged() {
        let plane = [0.5, -1.0, 2.0, 4.0];
        assert_near(skewed().pull_back(skewed().push_forward(plane)), plane);
    }

    #[test]
    fn normals_transform_as_planes_do() {
        let (normals, plane) = (skewed().for_normals(false), skewed().push_forward([0.0, 1.0, 0.0, 0.0]));
        assert_near([normals[3], normals[4], normals[5], plane[3]], plane);
    }
}
