//! The setup stage: from a primitive's vertices to its record.

mod bounds;
mod varyings;

use std::mem::offset_of;

use cullet_pipeline::numeric::SUBPIXELS;
use cullet_pipeline::{Kind, LANES, OffsetKey, RasterUniforms, RecordLayout, SetupKey};

use crate::arguments::{REGION_PIXELS, SetupArguments, region, uniforms};
use crate::cull::{PRIMITIVE, corner_lanes};
use crate::emit::{Addresses, F32x4, I16x8, I32x4, Int, Lanes, Typed, Var, Vector, WORD, store_columns, transpose};
use crate::math::EXPONENT_MASK;
use crate::shape::{self, Point, Shape, subtract};

/// One unit of polygon offset in a fixed-point depth plane. Interpolation rounds too, so one step might not show.
const FIXED_POINT_RESOLUTION: f32 = 2.0;

/// How the second and the third corner's weights change in one pixel along x and along y.
type Slopes<'a> = [[F32x4<'a>; 2]; 2];

#[derive(Clone, Copy)]
struct Corner<'a> {
    point: Point<'a>,
    z: F32x4<'a>,
    w_inverse: F32x4<'a>,
}

/// Four primitives and their records.
struct Group<'a, 'k> {
    key: &'k SetupKey,
    arguments: Int<'a>,
    raster: Int<'a>,
    screen: Int<'a>,
    varyings: Int<'a>,
    /// The bytes of the primitives before them.
    offset: Int<'a>,
    primitives: Int<'a>,
    records: Int<'a>,
}

pub fn emit<'a>(key: &SetupKey, arguments: Int<'a>) -> Int<'a> {
    let e = arguments.emitter();
    let raster = uniforms!(arguments, raster);
    let screen = arguments.load(offset_of!(SetupArguments, screen));
    let varyings = arguments.load(offset_of!(SetupArguments, varyings));
    let first: Int = arguments.load(offset_of!(SetupArguments, primitives));
    let records = Var::new(arguments.load::<Int>(offset_of!(SetupArguments, records)));
    let pixels = region(arguments, key.kind != Kind::Triangle).load::<I32x4>(REGION_PIXELS);
    let end = arguments.load::<Int>(offset_of!(SetupArguments, count)).scaled(PRIMITIVE);
    let limits = bounds::limits(pixels);
    e.count(e.int(0), end, LANES * PRIMITIVE, |offset| {
        let group = Group {
            key,
            arguments,
            raster,
            screen,
            varyings,
            offset,
            primitives: first + offset,
            records: records.get(),
        };
        // First, because this may write past a record's end into the next one's shape.
        for lane in 0..LANES {
            group.copy_varyings(lane);
        }
        if let Some(sprite) = &key.sprite {
            group.replace_coords(sprite);
        }
        group.write_planes(limits.map(Vector::cast));
        records.update(|records| records + WORD * LANES * key.record.stride());
    });
    e.int(0)
}

impl<'a> Group<'a, '_> {
    /// Which of a primitive's corners stand for the three of its record.
    fn used_corners(&self) -> [usize; 3] {
        match self.key.kind {
            Kind::Point => [0, 0, 0],
            Kind::Line => [0, 1, 0],
            Kind::Triangle => [0, 1, 2],
        }
    }

    /// Stores a lane of each column in each record, from this word on.
    fn store(&self, word: usize, columns: &[I32x4<'a>]) {
        store_columns(&Addresses::shared(self.records), WORD * word, WORD * self.key.record.stride(), columns);
    }

    fn store_floats(&self, word: usize, columns: &[F32x4<'a>]) {
        let columns: Vec<I32x4> = columns.iter().map(|column| column.cast()).collect();
        self.store(word, &columns);
    }

    /// The corners that the primitives have. Polygon offset needs the facet's three, even to draw a point or a line.
    fn load_corners(&self) -> Vec<Corner<'a>> {
        let count = match self.key.kind {
            _ if self.key.offset.is_some() => 3,
            Kind::Point => 1,
            Kind::Line => 2,
            Kind::Triangle => 3,
        };
        let load = |corner: usize| {
            let [x, y, z, w_inverse] = transpose(corner_lanes(self.screen, self.primitives, corner).rows::<I32x4>(0));
            Corner { point: [x, y], z: z.cast(), w_inverse: w_inverse.cast() }
        };
        (0..count).map(load).collect()
    }

    /// Writes the bounds, and all of the records but their varyings.
    fn write_planes(&self, limits: [I16x8<'a>; 2]) {
        let given = self.load_corners();
        let corners = self.used_corners().map(|corner| given[corner]);
        let points = corners.map(|corner| corner.point);

        let (shape, sprite_side) = self.shape(points);
        self.store_bounds(&shape, limits);
        let origin = points[0].map(|at| (at.to_float() * (1.0 / SUBPIXELS as f32) - 0.5).cast());
        self.store(RecordLayout::SHAPE, &[shape.corners.as_flattened(), &origin].concat());
        if self.key.record.has_trim {
            self.store_floats(self.key.record.trim(), &shape.trim);
        }

        let slopes = match self.key.kind {
            Kind::Point => {
                // Nothing varies across a point. A sprite's weights go up by one across its square.
                let zero = corners[0].z.constant(0.0);
                let step = sprite_side.map_or(zero, F32x4::recip);
                [[step, zero], [zero, step]]
            }
            Kind::Line => line_slopes(subtract(points[1], points[0])),
            Kind::Triangle => {
                let (slopes, _area) = triangle_slopes(points);
                slopes
            }
        };
        let [mut depth, step_x, step_y] = self.depth_plane(corners, slopes);
        if let Some(OffsetKey { float }) = self.key.offset {
            let facet = [given[0], given[1], given[2]];
            depth = depth + self.polygon_offset(facet, [step_x, step_y], float);
        }
        // The weights follow the depth in a record, and whole vectors are cheaper to store.
        let mut planes = vec![depth, step_x, step_y];
        if self.key.record.interpolates() {
            planes.extend(weight_planes(corners, slopes).as_flattened());
        }
        self.store_floats(RecordLayout::DEPTH, &planes);
    }

    /// Also returns the side of a sprite.
    fn shape(&self, points: [Point<'a>; 3]) -> (Shape<'a>, Option<F32x4<'a>>) {
        match self.key.kind {
            Kind::Point if self.key.sprite.is_some() => {
                let (shape, side) = shape::sprite(self.raster, points[0], self.point_size());
                (shape, Some(side))
            }
            Kind::Point => (shape::point(self.key.style, self.raster, points[0], self.point_size()), None),
            Kind::Line => {
                let ends = [points[0], points[1]];
                (shape::line(self.key.style, self.raster, ends, self.stipple_count()), None)
            }
            Kind::Triangle => (shape::triangle(points), None),
        }
    }

    fn point_size(&self) -> F32x4<'a> {
        if !self.key.vertex.point_size {
            return self.raster.float(offset_of!(RasterUniforms, point_size));
        }
        let vertices = Lanes([0, 1, 2, 3].map(|lane| self.varyings(lane, 0)));
        vertices.words(WORD * self.key.vertex.size())
    }

    fn stipple_count(&self) -> F32x4<'a> {
        let counts: Int = self.arguments.load(offset_of!(SetupArguments, stipple_counts));
        let offset = self.offset.divided(PRIMITIVE / size_of::<f32>());
        (counts + offset).load(0)
    }

    /// The depth at the first corner, and its steps in x and y.
    fn depth_plane(&self, [a, b, c]: [Corner<'a>; 3], slopes: Slopes<'a>) -> [F32x4<'a>; 3] {
        let [x, y] = steps(slopes, [b.z - a.z, c.z - a.z]);
        let depth_max = self.raster.float(offset_of!(RasterUniforms, depth_max));
        [a.z, x, y].map(|value| value * depth_max)
    }

    /// `steps` are those of the record's depth plane, which for a triangle is the facet's.
    fn polygon_offset(&self, facet: [Corner<'a>; 3], steps: [F32x4<'a>; 2], float: bool) -> F32x4<'a> {
        let steepness = |[x, y]: [F32x4<'a>; 2]| x.abs().max(y.abs());
        let steepness = if self.key.kind == Kind::Triangle {
            steepness(steps)
        } else {
            let (slopes, area) = triangle_slopes(facet.map(|corner| corner.point));
            let [_, x, y] = self.depth_plane(facet, slopes);
            let has_area = area.constant(0.0).lt(area.abs());
            has_area.keep(steepness([x, y]))
        };
        let resolution = if float {
            // The gap between floats at the greatest depth: the power of two in it, times the gap at one.
            let deepest = facet[0].z.max(facet[1].z).max(facet[2].z);
            let power_of_two = (deepest.cast::<I32x4>() & EXPONENT_MASK).cast::<F32x4>();
            power_of_two * f32::EPSILON
        } else {
            steepness.constant(FIXED_POINT_RESOLUTION)
        };
        let by_factor = steepness * self.raster.float(offset_of!(RasterUniforms, offset_factor));
        let by_units = resolution * self.raster.float(offset_of!(RasterUniforms, offset_units));
        by_factor + by_units
    }
}

/// See [`RecordLayout::WEIGHTS`].
fn weight_planes<'a>([a, b, c]: [Corner<'a>; 3], slopes: Slopes<'a>) -> [[F32x4<'a>; 2]; 3] {
    let second = b.w_inverse / a.w_inverse;
    let third = c.w_inverse / a.w_inverse;
    let second_steps = slopes[0].map(|step| step * second);
    let third_steps = slopes[1].map(|step| step * third);
    let divisor_steps = steps(slopes, [second - 1.0, third - 1.0]);
    [second_steps, third_steps, divisor_steps]
}

/// Also returns twice the area.
fn triangle_slopes<'a>([a, b, c]: [Point<'a>; 3]) -> (Slopes<'a>, F32x4<'a>) {
    let [bx, by] = subtract(b, a);
    let [cx, cy] = subtract(c, a);
    let area = I32x4::exact_determinant([bx, cy, cx, by]);
    let scale = SUBPIXELS as f32 / area;
    // A corner's weight grows along the normal of the edge opposite it.
    let normals = [[cy, a[0] - c[0]], [a[1] - b[1], bx]];
    let slopes = normals.map(|normal| normal.map(|step| step.to_float() * scale));
    (slopes, area)
}

/// A pixel takes its values from the nearest point of the line.
fn line_slopes(path: Point) -> Slopes {
    let [x, y] = path.map(I32x4::to_float);
    let scale = SUBPIXELS as f32 / (x * x + y * y);
    [[x * scale, y * scale], [x.constant(0.0); 2]]
}

/// The steps in x and y of a value that the second and third corner have this much more of than the first.
fn steps<'a>(slopes: Slopes<'a>, [second, third]: [F32x4<'a>; 2]) -> [F32x4<'a>; 2] {
    [0, 1].map(|axis| second * slopes[0][axis] + third * slopes[1][axis])
}
