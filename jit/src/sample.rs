//! From texture coordinates to a colour: cube faces, the level of detail and the choice of filter.

use std::mem::offset_of;

use cullet_pipeline::numeric::{LOD_BITS, LOD_CURVE, ONE};
use cullet_pipeline::{DepthChannels, Dimension, Filter, LevelView, LodLimits, SamplerKey, Texture};

use crate::backlog::{Backlog, Carried};
use crate::emit::{Choice, F32x4, I16x8, I32x4, Int, Rgba, Typed, Vector};
use crate::math::Vec3;
use crate::texel::{Fetch, Lookup};

const LOD_STEPS: usize = 1 << LOD_BITS;

/// How one unit's texture is read.
#[derive(Clone, Copy)]
pub struct Sampler<'a, 'k> {
    pub key: &'k SamplerKey,
    /// The address of the [`Texture`].
    pub texture: Int<'a>,
}

/// The texels that a quad may need.
pub struct Located<'a, 'k> {
    sampler: Sampler<'a, 'k>,
    /// In the only level that is read, or the finer of two.
    fine: Fetch<'a, 'k>,
    /// In the coarser level, and its weight in 1.15 fixed point, twice.
    coarse: Option<(Fetch<'a, 'k>, Carried<'a, Int<'a>>)>,
    /// If magnifying takes another filter, those for it, and the level of detail.
    magnified: Option<(Fetch<'a, 'k>, Carried<'a, Int<'a>>)>,
}

impl<'a, 'k> Sampler<'a, 'k> {
    /// Runs the passes that find every waiting quad's texels. `coords` gives those of s, t, r and q that it reads.
    pub fn locate(self, backlog: &Backlog<'a>, coords: impl FnOnce() -> [Option<F32x4<'a>>; 4]) -> Located<'a, 'k> {
        let key = self.key;
        let alone = |fine| Located { sampler: self, fine, coarse: None, magnified: None };
        if !key.needs_lod() {
            return backlog
                .pass(|| alone(self.look(self.project(coords()), backlog).fetch(None, key.magnify, backlog)));
        }
        let (lookup, footprint) = backlog.pass(|| {
            let coords = self.project(coords());
            let measured = if key.dimension == Dimension::Cube { on_one_face(coords) } else { coords };
            (self.look(coords, backlog), backlog.carry(self.footprint(measured)))
        });
        backlog.pass(|| {
            let lod = self.level_of_detail(footprint.first_int());
            let in_levels = key.mipmap.map(|_| lod.min(self.lod_limit(offset_of!(LodLimits, last))));
            let fetch = |rounding: usize| {
                let level = |lod: Int<'a>| (if rounding == 0 { lod } else { lod + rounding }) >> LOD_BITS as usize;
                lookup.fetch(in_levels.map(level), key.minify, backlog)
            };
            let weight = |lod: Int<'a>| backlog.carry((lod & (LOD_STEPS - 1)) * (0x1_0001 << (15 - LOD_BITS)));
            Located {
                coarse: in_levels
                    .filter(|_| key.mipmap == Some(Filter::Linear))
                    .map(|lod| (fetch(LOD_STEPS - 1), weight(lod))),
                magnified: (key.magnify != key.minify)
                    .then(|| (lookup.fetch(None, key.magnify, backlog), backlog.carry(lod))),
                ..alone(fetch(if key.mipmap == Some(Filter::Nearest) { LOD_STEPS / 2 - 1 } else { 0 }))
            }
        })
    }

    /// In the first lane, the square of the longer of the steps to the right and up, in texels of the first level.
    fn footprint(self, coords: Vec3<'a>) -> I32x4<'a> {
        let squared_steps = |axis: usize| {
            let steps = coords[axis].shuffle(coords[axis], [1, 2, 1, 2]) - coords[axis].lane(0);
            let texels = steps * self.texture.float(Texture::VIEWS_OFFSET + offset_of!(LevelView, size) + 4 * axis);
            texels * texels
        };
        let squares =
            (0..self.key.dimension.axes()).map(squared_steps).reduce(|a, b| a + b).expect("a texture has an axis");
        squares.max(squares.lane(1)).min(squares.constant(f32::MAX)).cast()
    }

    /// There is one for the whole quad, so it is left to the integer units, which are otherwise idle.
    fn level_of_detail(self, footprint_bits: Int<'a>) -> Int<'a> {
        let fraction = footprint_bits >> 15 & 255;
        let curve = (fraction * (self.texture.emitter().int(256) - fraction) * LOD_CURVE as usize) >> 17;
        let lod = (footprint_bits >> 16) + curve + (self.lod_limit(offset_of!(LodLimits, bias)) - 127 * 128);
        lod.signed_max(self.lod_limit(offset_of!(LodLimits, least))).min(self.lod_limit(offset_of!(LodLimits, most)))
    }

    fn lod_limit(self, offset: usize) -> Int<'a> {
        self.texture.load(Texture::LOD_OFFSET + offset)
    }

    /// s, t and r, divided by q.
    fn project(self, coords: [Option<F32x4<'a>>; 4]) -> Vec3<'a> {
        let q_inverse = coords[3].map(|q| q.recip());
        [0, 1, 2].map(|axis| match coords[axis] {
            Some(coord) => q_inverse.map_or(coord, |q_inverse| coord * q_inverse),
            None => F32x4::of(self.texture.emitter(), [0.0]),
        })
    }

    fn look(self, coords: Vec3<'a>, backlog: &Backlog<'a>) -> Lookup<'a, 'k> {
        if self.key.dimension != Dimension::Cube {
            return Lookup::new(self, coords, None, backlog);
        }
        let (coords, face) = MajorAxis::of(coords).face(coords);
        Lookup::new(self, coords, Some(face), backlog)
    }
}

impl<'a> Located<'a, '_> {
    pub fn sample(&self) -> Rgba<'a> {
        let (e, key) = (self.sampler.texture.emitter(), self.sampler.key);
        let value = match &self.magnified {
            None => self.minified(),
            Some((magnified, lod)) => {
                let (result, threshold) =
                    (Choice::new(Rgba::gray(I16x8::of(e, [0]))), key.minify_threshold() * LOD_STEPS as f32);
                let is_minified = e.int(threshold as i64).below(lod.get());
                e.either(is_minified, || result.set(self.minified()), || result.set(magnified.filter()));
                result.get()
            }
        };
        let depth = value.rb;
        match key.depth.map(|depth| depth.channels) {
            None => value.map(I16x8::widen),
            Some(DepthChannels::Luminance) => Rgba { rb: depth, ga: depth.with_high(depth.constant(ONE)) },
            Some(DepthChannels::Intensity) => Rgba::gray(depth),
            Some(DepthChannels::Alpha) => Rgba { rb: depth.constant(0), ga: depth.constant(0).with_high(depth) },
        }
    }

    fn minified(&self) -> Rgba<'a> {
        let fine = self.fine.filter();
        let Some((coarse, weight)) = &self.coarse else { return fine };
        let result = Choice::new(fine);
        fine.rb.emitter().when(weight.get().differs(0), || {
            let (coarse, weight) = (coarse.filter(), weight.splat());
            result.set(fine.zip(coarse, |fine, coarse| fine.lerp(coarse, weight)));
        });
        result.get()
    }
}

/// Every pixel's place on the face of a cube that the quad's centre looks at.
fn on_one_face(direction: Vec3) -> Vec3 {
    let [s, t, major] = MajorAxis::of(direction.map(|axis| axis.lane(1) + axis.lane(2))).split(direction);
    let scale = 0.5 / major;
    [s * scale, t * scale, major]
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

    /// The place on a face that each pixel looks at, and the face.
    fn face(self, direction: Vec3<'a>) -> (Vec3<'a>, I32x4<'a>) {
        let [s, t, major] = self.split(direction);
        let backward = major.lt(major.constant(0.0));
        let scale = 0.5 / major.abs();
        let place =
            |coord: F32x4<'a>, negate: I32x4<'a>| (coord.cast::<I32x4>() ^ negate << 31).cast::<F32x4>() * scale + 0.5;
        let coords = [place(s, (backward ^ self.is_x).and_not(self.is_y)), place(t, backward | !self.is_y), major];
        // Masks are minus one.
        let axis = self.is_x + self.is_x + self.is_y + 2;
        (coords, axis + axis - backward)
    }
}
