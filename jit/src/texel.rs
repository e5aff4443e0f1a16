//! Wrapping and filtering within one mipmap level.

use std::mem::offset_of;

use cullet_pipeline::numeric::FILTER_BITS;
use cullet_pipeline::{Filter, LevelView, Texture, Wrap};

use crate::backlog::{Backlog, Carried};
use crate::depth_texel::DepthTexels;
use crate::emit::places::{EVEN_LANES, ODD_LANES};
use crate::emit::{F32x4, I8x16, I16x8, I32x4, Int, Lanes, Rgba, Vector, WORD};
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

/// Where four pixels look in a texture.
pub struct Lookup<'a, 'k> {
    sampler: Sampler<'a, 'k>,
    /// Wrapped, one for each of the texture's axes.
    coords: Vec<Carried<'a, F32x4<'a>>>,
    /// A cube's face.
    layer: Option<Carried<'a, I32x4<'a>>>,
    /// What a shadow map compares with.
    reference: Option<Carried<'a, F32x4<'a>>>,
}

/// The texels that four pixels filter in one level.
pub struct Fetch<'a, 'k> {
    sampler: Sampler<'a, 'k>,
    /// The address of its [`LevelView`], unless that is the first.
    level: Option<Carried<'a, Int<'a>>>,
    /// A colour texture's first texels as indices, or a depth texture's as a column and any row.
    first: Vec<Carried<'a, I32x4<'a>>>,
    /// For each axis of a linear filter, the second texel's weight in [`FILTER_STEPS`].
    weights: Vec<Carried<'a, I32x4<'a>>>,
    reference: Option<Carried<'a, F32x4<'a>>>,
}

/// Where four pixels look along one axis of a level.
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

    /// In the first level, or the one with this number.
    pub fn fetch(&self, number: Option<Int<'a>>, filter: Filter, backlog: &Backlog<'a>) -> Fetch<'a, 'k> {
        let mut level = self.sampler.texture + Texture::VIEWS_OFFSET;
        if let Some(number) = number {
            level = level + number.scaled(size_of::<LevelView>());
        }
        let taps: Vec<Tap> = (0..self.coords.len()).map(|axis| self.tap(level, axis, filter)).collect();
        let mut first: Vec<I32x4> = taps.iter().map(|tap| tap.texel).collect();
        if self.sampler.key.depth.is_none() {
            first.extend(self.layer.map(Carried::get));
            let mut index = first[0];
            for (&at, stride) in first[1..].iter().zip([ROW_STRIDE, LAYER_STRIDE]) {
                index = index + at * level.word::<I32x4>(stride);
            }
            first = vec![index];
        }
        Fetch {
            sampler: self.sampler,
            level: number.is_some().then(|| backlog.carry(level)),
            first: first.into_iter().map(|first| backlog.carry(first)).collect(),
            weights: taps.iter().filter_map(|tap| tap.weight).map(|weight| backlog.carry(weight)).collect(),
            reference: self.reference,
        }
    }

    fn tap(&self, level: Int<'a>, axis: usize, filter: Filter) -> Tap<'a> {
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
        let level = match self.level {
            Some(level) => level.get(),
            None => self.sampler.texture + Texture::VIEWS_OFFSET,
        };
        if self.sampler.key.depth.is_some() { self.depth(level) } else { self.color(level) }
    }

    /// Filters between `value(0)` and `value(1)` along an axis.
    fn between(&self, axis: usize, value: impl Fn(usize) -> Rgba<'a>) -> Rgba<'a> {
        let first = value(0);
        let Some(weight) = self.weights.get(axis) else { return first };
        let second = value(1);
        let weight = weight_to_fixed(weight.get());
        first.zip(second, |first, second| first.lerp(second, weight))
    }

    fn depth(&self, level: Int<'a>) -> Rgba<'a> {
        // A depth plane has no apron.
        let first: Vec<I32x4> = self.first.iter().map(|first| first.get() - 1).collect();
        let is_linear = !self.weights.is_empty();
        let texels = DepthTexels::new(self.sampler, level, &first, is_linear, self.reference.map(Carried::get));
        let along_row = |row: usize| self.between(0, |column| Rgba::gray(texels.value(column, row)));
        // Only one half is needed, and Cranelift drops the work on the other.
        Rgba::gray(self.between(1, along_row).rb)
    }

    fn color(&self, level: Int<'a>) -> Rgba<'a> {
        let words: Int = level.load(offset_of!(LevelView, words));
        let indices = self.first[0].ints();
        let Some(across) = self.weights.first() else {
            let texels = Lanes::of_words(words, indices).words::<I16x8>(0);
            let bytes = Rgba { rb: texels & 0xff, ga: texels >> 8 };
            return bytes.map(|channels| channels << FILTER_BITS);
        };

        let weights = negated_weights(across.get());
        let after = |address: Int<'a>, stride: usize| address + level.load_u32(stride).scaled(WORD);
        self.between(2, |layer| {
            let first = if layer == 0 { words } else { after(words, LAYER_STRIDE) };
            let lower = negated_row(Lanes::of_words(first, indices), weights);
            let Some(up) = self.weights.get(1) else { return lower.map(|negated| negated.constant(0) - negated) };
            let upper = negated_row(Lanes::of_words(after(first, ROW_STRIDE), indices), weights);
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

/// Filters between the texel at each address and the next one. The result is negated, as the weights are.
fn negated_row<'a>(texels: Lanes<'a>, weights: I8x16<'a>) -> Rgba<'a> {
    let [low, high] = texels.pairs::<I8x16>(0).map(|pairs| pairs.pick_bytes(PAIR_CHANNELS));
    let channels = |places| low.shuffle(high, places).weighted_pairs(weights);
    Rgba { rb: channels(EVEN_LANES), ga: channels(ODD_LANES) }
}

/// A weight in [`FILTER_STEPS`], as 1.15 fixed point for both of a pixel's channels.
fn weight_to_fixed(weight: I32x4) -> I16x8 {
    weight.pick_bytes(WEIGHT_TO_FIXED).cast()
}
