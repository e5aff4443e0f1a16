//! From texture coordinates to a colour: cube faces, the level of detail and the choice of filter.

mod cube;

use std::mem::offset_of;

use cullet_pipeline::numeric::{LOD_BITS, LOD_CURVE, ONE};
use cullet_pipeline::{DepthChannels, Dimension, Filter, LevelView, LodLimits, SamplerKey, Texture};

use self::cube::{cube_face, on_one_face};
use crate::backlog::{Backlog, Carried};
use crate::emit::{F32x4, I16x8, I32x4, Int, Rgba, RgbaVar, Typed, Vector, WORD};
use crate::math::{EXPONENT_BIAS, MANTISSA_BITS, Vec3};
use crate::texel::{Fetch, Lookup};

/// The level of detail counts in steps, this many to a level.
const LOD_STEPS: usize = 1 << LOD_BITS;
/// A product with this takes a number of steps to 1.15 fixed point, in both halves of a word.
const STEPS_TO_WEIGHTS: usize = 0x1_0001 << (15 - LOD_BITS);
/// The lanes of a quad's pixels to the right of its first one and above it, twice.
const RIGHT_AND_UP: [u8; 4] = [1, 2, 1, 2];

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
    coarse: Option<Coarse<'a, 'k>>,
    magnified: Option<Magnified<'a, 'k>>,
}

/// The texels in the coarser of two levels that are blended.
struct Coarse<'a, 'k> {
    texels: Fetch<'a, 'k>,
    /// In 1.15 fixed point, in both halves of a word.
    weight: Carried<'a, Int<'a>>,
}

/// The texels for magnifying, where that takes another filter than minifying.
struct Magnified<'a, 'k> {
    texels: Fetch<'a, 'k>,
    /// The level of detail, which chooses between the filters.
    lod: Carried<'a, Int<'a>>,
}

impl<'a, 'k> Sampler<'a, 'k> {
    /// Runs the passes that find every waiting quad's texels. `coords` gives those of s, t, r and q that it reads.
    pub fn locate(self, backlog: &Backlog<'a>, coords: impl FnOnce() -> [Option<F32x4<'a>>; 4]) -> Located<'a, 'k> {
        if !self.key.needs_lod() {
            return backlog.pass(|| {
                let lookup = self.look(self.project(coords()), backlog);
                let fine = lookup.fetch(None, self.key.magnify, backlog);
                Located { sampler: self, fine, coarse: None, magnified: None }
            });
        }
        let (lookup, footprint) = backlog.pass(|| {
            let coords = self.project(coords());
            let measured = if self.key.dimension == Dimension::Cube { on_one_face(coords) } else { coords };
            let lookup = self.look(coords, backlog);
            let footprint = backlog.carry(self.footprint(measured));
            (lookup, footprint)
        });
        backlog.pass(|| {
            let lod = self.level_of_detail(footprint.first_int());
            self.fetch_levels(&lookup, lod, backlog)
        })
    }

    /// Finds the texels in each level that this level of detail may read.
    fn fetch_levels(self, lookup: &Lookup<'a, 'k>, lod: Int<'a>, backlog: &Backlog<'a>) -> Located<'a, 'k> {
        let key = self.key;
        let mipmap_lod = key.mipmap.is_some().then(|| lod.min(self.lod_limit(offset_of!(LodLimits, last))));
        let minified = |lod: Option<Int<'a>>| lookup.fetch(lod.map(|lod| lod.divided(LOD_STEPS)), key.minify, backlog);

        let mut coarse = None;
        if let (Some(Filter::Linear), Some(lod)) = (key.mipmap, mipmap_lod) {
            // Rounded up: at a whole level this is the fine one again, so it is never past the last.
            let texels = minified(Some(lod + (LOD_STEPS - 1)));
            let weight = backlog.carry((lod & (LOD_STEPS - 1)) * STEPS_TO_WEIGHTS);
            coarse = Some(Coarse { texels, weight });
        }
        let mut magnified = None;
        if key.magnify != key.minify {
            let texels = lookup.fetch(None, key.magnify, backlog);
            magnified = Some(Magnified { texels, lod: backlog.carry(lod) });
        }
        let fine = match (key.mipmap, mipmap_lod) {
            // Halfway between two levels, GL takes the finer.
            (Some(Filter::Nearest), Some(lod)) => minified(Some(lod + (LOD_STEPS / 2 - 1))),
            _ => minified(mipmap_lod),
        };
        Located { sampler: self, fine, coarse, magnified }
    }

    /// In the first lane, the square of the longer of the steps to the right and up, in texels of the first level.
    fn footprint(self, coords: Vec3<'a>) -> I32x4<'a> {
        let squared_steps = |axis: usize| {
            let steps = coords[axis].shuffle(coords[axis], RIGHT_AND_UP) - coords[axis].lane(0);
            let size = self.texture.float(Texture::VIEWS_OFFSET + offset_of!(LevelView, size) + WORD * axis);
            let texels = steps * size;
            texels * texels
        };
        let mut squares = squared_steps(0);
        for axis in 1..self.key.dimension.axes() {
            squares = squares + squared_steps(axis);
        }
        let longer = squares.max(squares.lane(1));
        // This makes infinity and NaN finite, so that their bits too read as a logarithm.
        longer.min(longer.constant(f32::MAX)).cast()
    }

    /// The logarithm of the footprint's square root, in [`LOD_STEPS`], biased and clamped.
    ///
    /// A float's bits, read as a fixed-point number, are its logarithm plus a bias: exact at powers of two, and a
    /// straight line between them. A parabola bends that line toward the true curve. The root costs nothing, because
    /// the logarithm of a square, counted in half as many steps, is that of its root.
    ///
    /// There is one for the whole quad, so it is left to the integer units, which are otherwise idle.
    fn level_of_detail(self, footprint_bits: Int<'a>) -> Int<'a> {
        /// The logarithm of the square has this many bits below the point.
        const LOG_BITS: usize = LOD_BITS as usize - 1;
        /// The parabola's `x` and [`LOD_CURVE`] have this many.
        const CURVE_BITS: usize = 8;
        const CURVE_ONE: usize = 1 << CURVE_BITS;

        let x = (footprint_bits >> (MANTISSA_BITS as usize - CURVE_BITS)) & (CURVE_ONE - 1);
        let one_less_x = self.texture.emitter().int(CURVE_ONE as i64) - x;
        let parabola = (x * one_less_x * LOD_CURVE as usize) >> (3 * CURVE_BITS - LOG_BITS);
        let straight_line = footprint_bits >> (MANTISSA_BITS as usize - LOG_BITS);
        let logarithm = straight_line + parabola;
        let bias = self.lod_limit(offset_of!(LodLimits, bias)) - ((EXPONENT_BIAS as usize) << LOG_BITS);
        let lod = logarithm + bias;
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
        let (coords, face) = cube_face(coords);
        Lookup::new(self, coords, Some(face), backlog)
    }
}

impl<'a> Located<'a, '_> {
    pub fn sample(&self) -> Rgba<'a> {
        let e = self.sampler.texture.emitter();
        let key = self.sampler.key;
        let value = match &self.magnified {
            None => self.minified(),
            Some(Magnified { texels, lod }) => {
                let result = RgbaVar::new(Rgba::gray(I16x8::of(e, [0])));
                let threshold = key.minify_threshold() * LOD_STEPS as f32;
                let is_minified = e.int(threshold as i64).below(lod.get());
                e.either(is_minified, || result.set(self.minified()), || result.set(texels.filter()));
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
        let Some(Coarse { texels, weight }) = &self.coarse else { return fine };
        let result = RgbaVar::new(fine);
        fine.rb.emitter().when(weight.get().differs(0), || {
            let coarse = texels.filter();
            let weight = weight.splat();
            result.set(fine.zip(coarse, |fine, coarse| fine.lerp(coarse, weight)));
        });
        result.get()
    }
}
