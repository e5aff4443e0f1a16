//! The setup stage: from a primitive's vertices to its record.
//!
//! Planes are worked out for four primitives at once. Varyings need only a subtraction, so they are copied from each
//! primitive's vertices as they lie, without turning them into lanes and back.

use std::mem::offset_of;

use cullet_pipeline::numeric::SUBPIXELS;
use cullet_pipeline::{Kind, LANES, OffsetKey, Primitive, RasterUniforms, RecordLayout, SetupKey, SpriteSetup};

use crate::arguments::{REGION_PIXELS, SetupArguments, region, uniforms};
use crate::cull::{PRIMITIVE, corner_lanes};
use crate::emit::{F32x4, I16x8, I32x4, Int, Lanes, Typed, Var, Vector, store_columns};
use crate::shape::{self, Point, Shape, extent, fourth_corner, next_center, subtract};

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
    let [screen, varyings] =
        [offset_of!(SetupArguments, screen), offset_of!(SetupArguments, varyings)].map(|at| arguments.load(at));
    let first: Int = arguments.load(offset_of!(SetupArguments, primitives));
    let records = Var::new(arguments.load::<Int>(offset_of!(SetupArguments, records)));
    let pixels = region(arguments, key.kind != Kind::Triangle).load::<I32x4>(REGION_PIXELS);
    let end = arguments.load::<Int>(offset_of!(SetupArguments, count)).scaled(PRIMITIVE);
    // As two bounds each: the least x and y with no limit above, and the greatest with no limit below.
    let pixels = pixels.narrow(pixels).cast::<I32x4>();
    let limits = [
        pixels.shuffle(pixels.constant(0x8000_8000_u32 as i32), [0, 4, 0, 4]),
        pixels.constant(0x7fff_7fff).shuffle(pixels, [0, 5, 0, 5]),
    ];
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
        (0..LANES).for_each(|lane| group.copy_varyings(lane));
        key.sprite.iter().for_each(|sprite| group.replace_coords(sprite));
        group.write_planes(limits.map(Vector::cast));
        records.update(|records| records + 4 * LANES * key.record.stride());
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

    fn store(&self, word: usize, columns: &[I32x4<'a>]) {
        store_columns(self.records, 4 * word, 4 * self.key.record.stride(), columns);
    }

    fn write_planes(&self, limits: [I16x8<'a>; 2]) {
        let count = if self.key.offset.is_some() { 3 } else { self.key.kind as usize + 1 };
        let given: Vec<Corner> = (0..count)
            .map(|corner| {
                let [x, y, z, w_inverse] = corner_lanes(self.screen, self.primitives, corner).four_columns::<I32x4>(0);
                Corner { point: [x, y], z: z.cast(), w_inverse: w_inverse.cast() }
            })
            .collect();
        let corners = self.used_corners().map(|corner| given[corner]);
        let points = corners.map(|corner| corner.point);

        let (shape, sprite_side) = self.shape(points);
        self.store_bounds(&shape, limits);
        let origin = points[0].map(|at| (at.to_float() * (1.0 / SUBPIXELS as f32) - 0.5).cast());
        self.store(RecordLayout::SHAPE, &[shape.corners.as_flattened(), &origin].concat());
        if self.key.record.has_trim {
            self.store(self.key.record.trim(), &shape.trim.iter().map(|value| value.cast()).collect::<Vec<_>>());
        }

        let slopes = match self.key.kind {
            Kind::Point => {
                let zero = corners[0].z.constant(0.0);
                let step = sprite_side.map_or(zero, F32x4::recip);
                [[step, zero], [zero, step]]
            }
            Kind::Line => line_slopes(subtract(points[1], points[0])),
            Kind::Triangle => triangle_slopes(points).0,
        };
        let mut planes = Vec::from(self.depth_plane(corners, slopes));
        if let Some(OffsetKey { float }) = self.key.offset {
            planes[0] = planes[0] + self.polygon_offset([given[0], given[1], given[2]], [planes[1], planes[2]], float);
        }
        if self.key.record.interpolates() {
            let [second, third] = [1, 2].map(|corner| corners[corner].w_inverse / corners[0].w_inverse);
            planes.extend([slopes[0].map(|step| step * second), slopes[1].map(|step| step * third)].as_flattened());
            planes.extend(steps(slopes, [second - 1.0, third - 1.0]));
        }
        self.store(RecordLayout::DEPTH, &planes.into_iter().map(Vector::cast).collect::<Vec<_>>());
    }

    /// Also returns the side of a sprite.
    fn shape(&self, points: [Point<'a>; 3]) -> (Shape<'a>, Option<F32x4<'a>>) {
        match self.key.kind {
            Kind::Point => {
                let size = match self.key.vertex.point_size {
                    true => Lanes([0, 1, 2, 3].map(|lane| self.varyings(lane, 0))).words(4 * self.key.vertex.size()),
                    false => self.raster.float(offset_of!(RasterUniforms, point_size)),
                };
                if self.key.sprite.is_some() {
                    let (shape, side) = shape::sprite(self.raster, points[0], size);
                    return (shape, Some(side));
                }
                (shape::point(self.key.style, self.raster, points[0], size), None)
            }
            Kind::Line => {
                let counts =
                    self.arguments.load::<Int>(offset_of!(SetupArguments, stipple_counts)) + (self.offset >> 1);
                (shape::line(self.key.style, self.raster, [points[0], points[1]], counts.load(0)), None)
            }
            Kind::Triangle => (shape::triangle(points), None),
        }
    }

    fn store_bounds(&self, shape: &Shape<'a>, [least, most]: [I16x8<'a>; 2]) {
        let mut around = Vec::from(shape.corners);
        around.extend((self.key.kind != Kind::Triangle).then(|| fourth_corner(shape.corners)));
        let ([left, right], max_offset) = (extent(&around, 0), i32::from(self.key.max_sample_offset));
        let xs = next_center(left, -max_offset).narrow(next_center(right, max_offset));
        let ys = next_center(around[0][1], -max_offset).narrow(next_center(around[2][1], max_offset));
        let interleaved = |half: u8| {
            xs.shuffle_bytes(ys, std::array::from_fn(|byte| 8 * half + [0, 1, 16, 17][byte % 4] + byte as u8 / 4 * 2))
        };
        let (firsts, ends) = (interleaved(0), interleaved(1));
        let bounds = self.arguments.load::<Int>(offset_of!(SetupArguments, bounds)) + self.offset;
        for (offset, places) in [(0, [0, 4, 1, 5]), (16, [2, 6, 3, 7])] {
            bounds.store(offset, firsts.shuffle(ends, places).max(least).min(most));
        }
    }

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
            area.constant(0.0).lt(area.abs()).keep(steepness([x, y]))
        };
        let resolution = match float {
            true => {
                (facet[0].z.max(facet[1].z).max(facet[2].z).cast::<I32x4>() & 0x7f80_0000).cast::<F32x4>()
                    * f32::EPSILON
            }
            false => steepness.constant(2.0),
        };
        let uniform = |offset| self.raster.float(offset);
        steepness * uniform(offset_of!(RasterUniforms, offset_factor))
            + resolution * uniform(offset_of!(RasterUniforms, offset_units))
    }

    /// The address of the varyings of one primitive's corner.
    fn varyings(&self, lane: usize, corner: usize) -> Int<'a> {
        self.varyings_of(self.primitives.load_u16(lane * PRIMITIVE + 2 * corner))
    }

    fn varyings_of(&self, vertex: Int<'a>) -> Int<'a> {
        self.varyings + vertex.scaled(4 * self.key.vertex.stride())
    }

    fn copy_varyings(&self, lane: usize) {
        let (layout, record) = (self.key.record, 4 * lane * self.key.record.stride());
        let corners = layout.interpolates().then(|| self.used_corners().map(|corner| self.varyings(lane, corner)));
        if layout.color_words > 0 {
            let flags = || self.primitives.load_u16(lane * PRIMITIVE + offset_of!(Primitive, flags));
            let sources = match corners.filter(|_| !layout.flat) {
                Some(corners) => corners.into(),
                None => {
                    let provoking = self.primitives + (flags() & usize::from(Primitive::PROVOKING)).scaled(2);
                    vec![self.varyings_of(provoking.load_u16(lane * PRIMITIVE))]
                }
            };
            let is_back = || flags() >> Primitive::BACK.ilog2() as usize & 1;
            let side = self.key.vertex.two_sided.then(|| is_back().scaled(4 * self.key.vertex.colors(true)));
            let sources = sources.into_iter().map(|source| side.map_or(source, |side| source + side));
            self.copy_colors(sources, record + 4 * layout.colors());
        }
        let (floats, first) = (usize::from(layout.floats), 4 * self.key.vertex.first_float());
        for (index, corner) in corners.into_iter().flatten().enumerate() {
            for at in (0..floats).step_by(4) {
                let value: F32x4 = corner.load(first + 4 * at);
                let base = corners.filter(|_| index > 0).map(|corners| corners[0].load::<F32x4>(first + 4 * at));
                self.records.store(
                    record + 4 * (layout.first_float() + index * floats + at),
                    base.map_or(value, |base| value - base),
                );
            }
        }
    }

    /// Writes over the copied texture coordinates that sprites replace.
    fn replace_coords(&self, sprite: &SpriteSetup) {
        let (layout, floats) = (self.key.record, usize::from(self.key.record.floats));
        for float in 0..floats {
            for (corner, value) in sprite.replacement(float).into_iter().flatten().enumerate() {
                let value = F32x4::of(self.records.emitter(), [value]);
                self.store(layout.first_float() + corner * floats + float, &[value.cast()]);
            }
        }
    }

    /// Whole vectors are copied, in order, and what is too much is overwritten by the next.
    fn copy_colors(&self, sources: impl Iterator<Item = Int<'a>>, to: usize) {
        let mut base = None;
        for (index, source) in sources.enumerate() {
            let colors: I16x8 = source.load(0);
            self.records.store(
                to + 4 * index * usize::from(self.key.record.color_words),
                base.map_or(colors, |base| colors - base),
            );
            base = base.or(Some(colors));
        }
    }
}

/// Also returns twice the area.
fn triangle_slopes<'a>([a, b, c]: [Point<'a>; 3]) -> (Slopes<'a>, F32x4<'a>) {
    let ([bx, by], [cx, cy]) = (subtract(b, a), subtract(c, a));
    let area = I32x4::exact_determinant([bx, cy, cx, by]);
    let scale = SUBPIXELS as f32 / area;
    ([[cy, a[0] - c[0]], [a[1] - b[1], bx]].map(|normal| normal.map(|step| step.to_float() * scale)), area)
}

fn line_slopes(path: Point) -> Slopes {
    let [x, y] = path.map(I32x4::to_float);
    let scale = SUBPIXELS as f32 / (x * x + y * y);
    [[x * scale, y * scale], [x.constant(0.0); 2]]
}

/// The steps in x and y of a value that the second and third corner have this much more of than the first.
fn steps<'a>(slopes: Slopes<'a>, [second, third]: [F32x4<'a>; 2]) -> [F32x4<'a>; 2] {
    [0, 1].map(|axis| second * slopes[0][axis] + third * slopes[1][axis])
}
