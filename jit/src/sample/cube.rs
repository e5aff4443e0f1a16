//! From a direction to a face of a cube map, and a place on it.

use crate::emit::{F32x4, I32x4, Vector};
use crate::math::Vec3;

/// The place that each pixel looks at, and the face that it is on, in GL's order: +x, -x, +y, -y, +z, -z.
pub fn cube_face(direction: Vec3) -> (Vec3, I32x4) {
    let along = MajorAxis::of(direction);
    let [s, t, major] = along.split(direction);
    let is_backward = major.lt(major.constant(0.0));
    let scale = 0.5 / major.abs();
    // GL's table of faces negates s on +x and -z, and t on all but +y.
    let s = negated_where((is_backward ^ along.is_x).and_not(along.is_y), s) * scale + 0.5;
    let t = negated_where(is_backward | !along.is_y, t) * scale + 0.5;
    // A mask is -1, so this is 0 for x, 1 for y and 2 for z.
    let axis = along.is_x + along.is_x + along.is_y + 2;
    let face = axis + axis - is_backward;
    ([s, t, major], face)
}

/// Every pixel's place on the face that the quad's centre looks at. Steps between two faces would mean nothing.
pub fn on_one_face(direction: Vec3) -> Vec3 {
    // The centre lies between the lower right pixel and the upper left one.
    let center = direction.map(|axis| axis.lane(1) + axis.lane(2));
    let [s, t, major] = MajorAxis::of(center).split(direction);
    let scale = 0.5 / major;
    [s * scale, t * scale, major]
}

/// `value`, with its sign bit flipped in the lanes of `mask`.
fn negated_where<'a>(mask: I32x4<'a>, value: F32x4<'a>) -> F32x4<'a> {
    (value.cast::<I32x4>() ^ (mask << 31)).cast()
}

/// Which axis of a cube each pixel looks along.
#[derive(Clone, Copy)]
struct MajorAxis<'a> {
    is_x: I32x4<'a>,
    /// Only where it is not x.
    is_y: I32x4<'a>,
}

impl<'a> MajorAxis<'a> {
    fn of(direction: Vec3<'a>) -> Self {
        let [x, y, z] = direction.map(F32x4::abs);
        let is_x = y.le(x) & z.le(x);
        Self { is_x, is_y: z.le(y).and_not(is_x) }
    }

    /// A direction's two components across the axis, and the one along it.
    fn split(self, [x, y, z]: Vec3<'a>) -> Vec3<'a> {
        [self.is_x.select(z, x), self.is_y.select(z, y), self.is_x.select(x, self.is_y.select(y, z))]
    }
}
