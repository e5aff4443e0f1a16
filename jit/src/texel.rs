//! Wrapping and filtering within one mipmap level.

use std::mem::offset_of;

use cullet_pipeline::numeric::FILTER_BITS;
use cullet_pipeline::{Filter, LevelView, Texture, Wrap};

use crate::backlog::{Backlog, Carried};
use crate::depth_texel::DepthTexels;
use crate::emit::{Addresses, F32x4, I8x16, I16x8, I32x4, Int, Lanes, Rgba, Typed, Vector, WORD, unzip};
use crate::math::Vec3;
use crate::sample::Sampler;

const FILTER_STEPS: i32 = 1 << FILTER_BITS;
const ROW_STRIDE: usize = offset_of!(LevelView, row_stride);
const LAYER_STRIDE: usize = offset_of!(LevelView, layer_stride);

/// From two neighbouring texels' RGBA RGBA to RRBB GGAA, so that the bytes to be filtered together lie in pairs.
const PAIR_CHANNELS: [u8; 16] = [0, 4, 2, 6, 1, 5, 3, 7, 8, 12, 10, 14, 9, 13, 11, 15];
/// A weight has 7 bits, so its lane's second byte is zero. With the two bytes swapped it is 256 times as large, which
/// makes it 1.15 fixed point. Both halves of the lane get that.
const WEIGHT_TO_FIXED: [u8; 16] = [1, 0, 1, 0, 5, 4, 5, 4, 9, 8, 9, 8, 13, 12, 13, 12];
const _: () = assert!(FILTER_BITS == 7);

/// The mipmap level that each quad of a stamp reads.
#[derive(Clone, Copy)]
pub enum Level<'a> {
    First,
    /// The sum of the two is the bytes from the first level's [`LevelView`] to its own.
    Later(Carried<'a, I32x4<'a>>, usize),
}

impl<'a> Level<'a> {
    /// For a [pass by quads](Backlog::pass_by_quads).
    pub fn numbered(number: I32x4<'a>, backlog: &Backlog<'a>) -> Self {
        Self::Later(backlog.carry_by_quads(number.small_product(number.constant(size_of::<LevelView>() as i32))), 0)
    }

    /// The level after a numbered one. After a texture's last level, that one comes again.
    pub fn next(self) -> Self {
        let Self::Later(offsets, more) = self else { unreachable!("only numbered levels are blended") };
        Self::Later(offsets, more + size_of::<LevelView>())
    }

    /// Each quad's [`LevelView`] in the [`Texture`] at an address.
    fn views(self, texture: Int<'a>) -> Addresses<'a> {
        let first = texture + Texture::VIEWS_OFFSET;
        match self {
            Self::First => Addresses::shared(first),
            Self::Later(offsets, more) => {
                Addresses::new(texture.emitter(), |quad| first + more + offsets.stored().lane(quad, 0))
            }
        }
    }
}

/// Where a stamp's pixels look in a texture.
pub struct Lookup<'a, 'k> {
    sampler: Sampler<'a, 'k>,
    /// Wrapped, one for each of the texture's axes.
    coords: Vec<Carried<'a, F32x4<'a>>>,
    /// A cube's face.
    layer: Option<Carried<'a, I32x4<'a>>>,
    /// What a shadow map compares with.
    reference: Option<Carried<'a, F32x4<'a>>>,
}

/// The texels that a stamp's pixels filter in one level.
pub struct Fetch<'a, 'k> {
    sampler: Sampler<'a, 'k>,
    level: Level<'a>,
    /// A colour texture's first texels as indices, or a depth texture's as a column and any row.
    first: Vec<Carried<'a, I32x4<'a>>>,
    /// For each axis of a linear filter, the second texel's weight in [`FILTER_STEPS`].
    weights: Vec<Carried<'a, I32x4<'a>>>,
    reference: Option<Carried<'a, F32x4<'a>>>,
}

/// Where a stamp's pixels look along one axis of a level.
struct Tap<'a> {
    /// The first of two texels. It counts from the apron, so the level's own first texel is 1.
    texel: I32x4<'a>,
    /// The second one's weight, if the filter is linear.
    weight: Option<I32x4<'a>>,
}

impl<'a, 'k> Lookup<'a, 'k> {
    pub fn new(sampler: Sampler<'a, 'k>, coords: Vec3<'a>, layer: Option<I32x4<'a>>, backlog: &Backlog<'a>) -> Self {
        let key = sampler.key;
        let compares = key.depth.is_some_and(|depth| depth.compare.is_some());
        Self {
            sampler,
            coords: (0..key.dimension.axes()).map(|axis| backlog.carry(wrap(key.wrap[axis], coords[axis]))).collect(),
            layer: layer.map(|layer| backlog.carry(layer)),
            reference: compares.then(|| backlog.carry(coords[2])),
        }
    }

    pub fn fetch(&self, level: Level<'a>, filter: Filter, backlog: &Backlog<'a>) -> Fetch<'a, 'k> {
        let views = level.views(self.sampler.texture);
        let taps: Vec<Tap> = (0..self.coords.len()).map(|axis| self.tap(&views, axis, filter)).collect();
        let mut first: Vec<I32x4> = taps.iter().map(|tap| tap.texel).collect();
        if self.sampler.key.depth.is_none() {
            first.extend(self.layer.map(Carried::get));
            let mut index = first[0];
            for (&at, stride) in first[1..].iter().zip([ROW_STRIDE, LAYER_STRIDE]) {
                index = index + at * views.word::<I32x4>(stride);
            }
            first = vec![index];
        }
        Fetch {
            sampler: self.sampler,
            level,
            first: first.into_iter().map(|first| backlog.carry(first)).collect(),
            weights: taps.iter().filter_map(|tap| tap.weight).map(|weight| backlog.carry(weight)).collect(),
            reference: self.reference,
        }
    }

    fn tap(&self, level: &Addresses<'a>, axis: usize, filter: Filter) -> Tap<'a> {
        let coord = self.coords[axis].get();
        // The other modes have wrapped the coordinate into 0..1, which the apron surrounds.
        let reaches_border = self.sampler.key.wrap[axis] == Wrap::ClampToBorder;
        let last = || level.word::<I32x4>(offset_of!(LevelView, last) + WORD * axis);
        if filter == Filter::Nearest {
            let place = coord * level.float(offset_of!(LevelView, size) + WORD * axis);
            let texel = if reaches_border {
                place.at_least(-1.0).floor().truncate().min(last() + 1)
            } else {
                place.truncate().min(last())
            };
            return Tap { texel: texel + 1, weight: None };
        }
        // Counted from the middle of the apron's texel, half a texel before the level. The half step rounds.
        let place = coord * level.float(offset_of!(LevelView, filter_size) + WORD * axis);
        let steps = place + (FILTER_STEPS as f32 / 2.0 + 0.5);
        let steps = if reaches_border {
            steps.at_least(0.0).truncate().min((last() + 2) << FILTER_BITS)
        } else {
            steps.truncate()
        };
        Tap { texel: steps >> FILTER_BITS, weight: Some(steps & (FILTER_STEPS - 1)) }
    }
}

fn wrap<'a>(mode: Wrap, coord: F32x4<'a>) -> F32x4<'a> {
    // `at_least` turns the NaN that infinity gives into zero.
    let fraction = |x: F32x4<'a>| (x - x.floor()).at_least(0.0);
    match mode {
        Wrap::Repeat => fraction(coord),
        Wrap::MirroredRepeat => coord.constant(1.0) - (fraction(coord * 0.5) * 2.0 - 1.0).abs(),
        Wrap::ClampToEdge | Wrap::Clamp => coord.clamp(0.0, 1.0),
        Wrap::ClampToBorder => coord.clamp(-1.0, 2.0),
    }
}

impl<'a> Fetch<'a, '_> {
    /// A colour in 8.7 fixed point, or a depth texture's value in every channel in 1.15.
    pub fn filter(&self) -> Rgba<'a> {
        let views = self.level.views(self.sampler.texture);
        if self.sampler.key.depth.is_some() { self.depth(&views) } else { self.color(&views) }
    }

    /// Filters between `value(0)` and `value(1)` along an axis.
    fn between(&self, axis: usize, value: impl Fn(usize) -> Rgba<'a>) -> Rgba<'a> {
        let first = value(0);
        let Some(weight) = self.weights.get(axis) else { return first };
        let second = value(1);
        let weight = weight_to_fixed(weight.get());
        first.zip(second, |first, second| first.lerp(second, weight))
    }

    fn depth(&self, level: &Addresses<'a>) -> Rgba<'a> {
        // A depth plane has no apron.
        let first: Vec<I32x4> = self.first.iter().map(|first| first.get() - 1).collect();
        let is_linear = !self.weights.is_empty();
        let texels = DepthTexels::new(self.sampler, level, &first, is_linear, self.reference.map(Carried::get));
        let along_row = |row: usize| self.between(0, |column| Rgba::gray(texels.value(column, row)));
        // Only one half is needed, and the work on the other is dropped.
        Rgba::gray(self.between(1, along_row).rb)
    }

    fn color(&self, level: &Addresses<'a>) -> Rgba<'a> {
        let e = self.sampler.texture.emitter();
        let words = |quad: usize| level.of(quad).load::<Int>(offset_of!(LevelView, words));
        let indices = |quad: usize| self.first[0].stored().lanes(quad);
        let Some(across) = self.weights.first() else {
            let texels: I16x8 = e.by_group(|quad| Lanes::of_words(words(quad), indices(quad)).words(0));
            let bytes = Rgba { rb: texels & 0xff, ga: texels >> 8 };
            return bytes.map(|channels| channels << FILTER_BITS);
        };
        let weights = negated_weights(across.get());
        self.between(2, |layer| {
            let [lower_first, lower_last, upper_first, upper_last] = e.by_groups(|quad| {
                let after = |address: Int<'a>, stride: usize| address + level.of(quad).load_u32(stride).scaled(WORD);
                let first = if layer == 0 { words(quad) } else { after(words(quad), LAYER_STRIDE) };
                let indices = indices(quad);
                let [a, b] = Lanes::of_words(first, indices).pairs(0);
                // A texture with one axis has no upper row. The lower one fills its place, and goes unused there.
                let has_rows = self.weights.len() > 1;
                let [c, d] =
                    if has_rows { Lanes::of_words(after(first, ROW_STRIDE), indices).pairs(0) } else { [a, b] };
                [a, b, c, d]
            });
            let lower = negated_row([lower_first, lower_last], weights);
            let Some(up) = self.weights.get(1) else { return lower.map(|negated| negated.constant(0) - negated) };
            let upper = negated_row([upper_first, upper_last], weights);
            let up = weight_to_fixed(up.get());
            // This is `lerp` of the rows with their signs restored, in no more instructions than `lerp` itself.
            lower.zip(upper, |lower, upper| (lower - upper).mul_q15(up) - lower)
        })
    }
}

/// For a second texel's weight `w`, pairs of signed bytes that hold `-(128 - w)` and `-w`.
///
/// One instruction filters a row, but it takes its weights as signed bytes, which hold -128 and not 128. So both are
/// negated. As 16 bits the pair is `(128 + w) - 256 * w`, since `128 + w` is the byte for `w - 128`.
fn negated_weights(weight: I32x4) -> I8x16 {
    (weight.doubled() * (1 - 256) + FILTER_STEPS as i16).cast()
}

/// Filters within each pixel's [pair](Lanes::pairs) of texels. The result is negated, as the weights are.
fn negated_row<'a>(pairs: [I8x16<'a>; 2], weights: I8x16<'a>) -> Rgba<'a> {
    let [rb, ga] = unzip(pairs.map(|pairs| pairs.pick_bytes(PAIR_CHANNELS)));
    Rgba { rb: rb.weighted_pairs(weights), ga: ga.weighted_pairs(weights) }
}

/// A weight in [`FILTER_STEPS`], as 1.15 fixed point for both of a pixel's channels.
fn weight_to_fixed(weight: I32x4) -> I16x8 {
    weight.pick_bytes(WEIGHT_TO_FIXED).cast()
}
