//! From texture coordinates to a colour: cube faces, the level of detail and the choice of filter.

mod cube;

use std::mem::offset_of;

use cullet_pipeline::numeric::{LOD_BITS, LOD_CURVE, ONE};
use cullet_pipeline::{DepthChannels, Dimension, Filter, LevelView, LodLimits, SamplerKey, Texture};

use self::cube::{cube_face, on_one_face};
use crate::backlog::{Backlog, Carried};
use crate::emit::places::SWAP_HALVES;
use crate::emit::{Condition, F32x4, I16x8, I32x4, Int, Rgba, RgbaVar, Typed, Vector};
use crate::math::{EXPONENT_BIAS, MANTISSA_BITS, Vec3};
use crate::texel::{Fetch, Level, Lookup};

/// The level of detail counts in steps, this many to a level.
const LOD_STEPS: i32 = 1 << LOD_BITS;
// Lanes of two vectors: those of the pixels to the right of a quad's first one and above it, and that of the first.
const RIGHT_AND_UP: [u8; 4] = [1, 2, 5, 6];
const FIRST_PIXELS: [u8; 4] = [0, 0, 4, 4];

/// How one unit's texture is read.
#[derive(Clone, Copy)]
pub struct Sampler<'a, 'k> {
    pub key: &'k SamplerKey,
    /// The address of the [`Texture`].
    pub texture: Int<'a>,
}

/// The texels that a stamp may need.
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
    /// Their share, in 1.15 fixed point for both of a pixel's channels.
    weight: Carried<'a, I32x4<'a>>,
}

/// The texels for magnifying, where that takes another filter than minifying.
struct Magnified<'a, 'k> {
    texels: Fetch<'a, 'k>,
    /// The mask of the quads that are minified, and so do not need them.
    is_minified: Carried<'a, I32x4<'a>>,
}

/// What each quad reads, going by its level of detail. The fields are those of [`Located`].
struct Choice<'a> {
    fine: Level<'a>,
    /// With its weight.
    coarse: Option<(Level<'a>, Carried<'a, I32x4<'a>>)>,
    is_minified: Option<Carried<'a, I32x4<'a>>>,
}

impl<'a, 'k> Sampler<'a, 'k> {
    /// Runs the passes that find every waiting stamp's texels. `coords` gives those of s, t, r and q that it reads.
    pub fn locate(self, backlog: &Backlog<'a>, coords: impl FnOnce() -> [Option<F32x4<'a>>; 4]) -> Located<'a, 'k> {
        if !self.key.needs_lod() {
            return backlog.pass(|| {
                let lookup = self.look(self.project(coords()), backlog);
                let fine = lookup.fetch(Level::First, self.key.magnify, backlog);
                Located { sampler: self, fine, coarse: None, magnified: None }
            });
        }
        let (lookup, footprint) = backlog.pass(|| {
            let coords = self.project(coords());
            let measured = if self.key.dimension == Dimension::Cube { on_one_face(coords) } else { coords };
            let lookup = self.look(coords, backlog);
            (lookup, backlog.carry(self.footprint(measured)))
        });
        let choice =
            backlog.pass_by_quads(footprint, |footprint| self.choose_levels(self.level_of_detail(footprint), backlog));
        backlog.pass(|| {
            let e = self.texture.emitter();
            let minified = |level: Level<'a>| lookup.fetch(level, self.key.minify, backlog);
            let magnified = || lookup.fetch(Level::First, self.key.magnify, backlog);
            Located {
                sampler: self,
                fine: minified(choice.fine),
                coarse: choice.coarse.map(|(level, weight)| {
                    let texels = e.when(is_between_levels(weight.get()), || minified(level));
                    Coarse { texels, weight }
                }),
                magnified: choice.is_minified.map(|is_minified| Magnified { texels: magnified(), is_minified }),
            }
        })
    }

    fn choose_levels(self, mut lod: I32x4<'a>, backlog: &Backlog<'a>) -> Choice<'a> {
        let key = self.key;
        let mut is_minified = None;
        if key.magnify != key.minify {
            let threshold = (key.minify_threshold() * LOD_STEPS as f32) as i32;
            is_minified = Some(backlog.carry_by_quads(lod.constant(threshold).lt(lod)));
            lod = lod.min(self.lod_limit(offset_of!(LodLimits, last)));
        }
        let level_at = |lod: I32x4<'a>| Level::numbered(lod >> LOD_BITS, backlog);
        match key.mipmap {
            None => Choice { fine: Level::First, coarse: None, is_minified },
            // Halfway between two levels, GL takes the finer.
            Some(Filter::Nearest) => Choice { fine: level_at(lod + (LOD_STEPS / 2 - 1)), coarse: None, is_minified },
            Some(Filter::Linear) => {
                let fine = level_at(lod);
                let weight =
                    backlog.carry_by_quads((lod & (LOD_STEPS - 1)).doubled().cast::<I32x4>() << (15 - LOD_BITS));
                Choice { fine, coarse: Some((fine.next(), weight)), is_minified }
            }
        }
    }

    /// For each quad, the square of the longer of the steps to the right and up, in texels of the first level.
    fn footprint(self, [s, t, r]: Vec3<'a>) -> F32x4<'a> {
        let sizes: F32x4 = self.texture.load_group(Texture::VIEWS_OFFSET + offset_of!(LevelView, size));
        // One vector has room for both steps along two axes.
        let squared_steps = |[a, b]: [F32x4<'a>; 2], [axis_a, axis_b]: [u8; 2]| {
            let steps = a.shuffle(b, RIGHT_AND_UP) - a.shuffle(b, FIRST_PIXELS);
            let texels = steps * sizes.shuffle(sizes, [axis_a, axis_a, axis_b, axis_b]);
            texels * texels
        };
        let axes = self.key.dimension.axes();
        let mut squares = if axes == 1 { squared_steps([s, s], [0, 0]) } else { squared_steps([s, t], [0, 1]) };
        if axes > 1 {
            squares = squares + squares.shuffle(squares, SWAP_HALVES);
        }
        if axes > 2 {
            squares = squares + squared_steps([r, r], [2, 2]);
        }
        squares.lane(0).max(squares.lane(1))
    }

    /// The logarithm of the footprint's square root, in [`LOD_STEPS`], biased and clamped.
    ///
    /// A float's bits, read as a fixed-point number, are its logarithm plus a bias: exact at powers of two, and a
    /// straight line between them. A parabola bends that line toward the true curve. The root costs nothing, because
    /// the logarithm of a square, counted in half as many steps, is that of its root.
    fn level_of_detail(self, footprint: F32x4<'a>) -> I32x4<'a> {
        /// The logarithm of the square has this many bits below the point.
        const LOG_BITS: u32 = LOD_BITS - 1;
        /// The parabola's `x` and [`LOD_CURVE`] have this many.
        const CURVE_BITS: u32 = 8;
        const CURVE_ONE: i32 = 1 << CURVE_BITS;

        // This makes infinity and NaN finite, so that their bits too read as a logarithm.
        let footprint_bits: I32x4 = footprint.min(footprint.constant(f32::MAX)).cast();
        let x = (footprint_bits >> (MANTISSA_BITS - CURVE_BITS)) & (CURVE_ONE - 1);
        let parabola = (x.small_product(x.constant(CURVE_ONE) - x) * LOD_CURVE as i32) >> (3 * CURVE_BITS - LOG_BITS);
        let straight_line = footprint_bits >> (MANTISSA_BITS - LOG_BITS);
        let bias = self.lod_limit(offset_of!(LodLimits, bias)) - (EXPONENT_BIAS << LOG_BITS);
        let mut most = self.lod_limit(offset_of!(LodLimits, most));
        // Only the choice between two filters looks beyond the last level.
        if self.key.magnify == self.key.minify {
            most = most.min(self.lod_limit(offset_of!(LodLimits, last)));
        }
        (straight_line + parabola + bias).max(self.lod_limit(offset_of!(LodLimits, least))).min(most)
    }

    fn lod_limit(self, offset: usize) -> I32x4<'a> {
        self.texture.word(Texture::LOD_OFFSET + offset)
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
            Some(Magnified { texels, is_minified }) => {
                let result = RgbaVar::new(Rgba::gray(I16x8::of(e, [0])));
                let is_minified = is_minified.get();
                e.when(is_minified.any(), || result.set(self.minified()));
                e.when(is_minified.not_all(), || {
                    let magnified = texels.filter();
                    result.set(
                        result.get().zip(magnified, |minified, magnified| is_minified.select(minified, magnified)),
                    );
                });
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
        fine.rb.emitter().when(is_between_levels(weight.get()), || {
            let coarse = texels.filter();
            let weight = weight.get().cast();
            result.set(fine.zip(coarse, |fine, coarse| fine.lerp(coarse, weight)));
        });
        result.get()
    }
}

/// Whether any quad gives its coarser level a weight. If none does, as when magnified, its texels are not even found.
fn is_between_levels(weight: I32x4) -> Condition {
    weight.eq(weight.constant(0)).not_all()
}
