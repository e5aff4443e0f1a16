//! Wrapping and filtering within one mipmap level.

use std::mem::offset_of;

use cullet_pipeline::numeric::FILTER_BITS;
use cullet_pipeline::{Filter, LevelView, Texture, Wrap};

use crate::backlog::{Backlog, Carried};
use crate::depth_texel::DepthTexels;
use crate::emit::{F32x4, I8x16, I16x8, I32x4, Int, Lanes, Rgba, Vector};
use crate::math::Vec3;
use crate::sample::Sampler;

const FILTER_STEPS: i32 = 1 << FILTER_BITS;
const STRIDES: [usize; 2] = [offset_of!(LevelView, row_stride), offset_of!(LevelView, layer_stride)];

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

impl<'a, 'k> Lookup<'a, 'k> {
    pub fn new(sampler: Sampler<'a, 'k>, coords: Vec3<'a>, layer: Option<I32x4<'a>>, backlog: &Backlog<'a>) -> Self {
        let fraction = |x: F32x4<'a>| (x - x.floor()).at_least(0.0);
        let wrapped = coords.into_iter().zip(sampler.key.wrap).map(|(coord, wrap)| match wrap {
            Wrap::Repeat => fraction(coord),
            Wrap::MirroredRepeat => coord.constant(1.0) - (fraction(coord * 0.5) * 2.0 - 1.0).abs(),
            Wrap::ClampToEdge | Wrap::Clamp => coord.clamp(0.0, 1.0),
            Wrap::ClampToBorder => coord.clamp(-1.0, 2.0),
        });
        Self {
            sampler,
            coords: wrapped.take(sampler.key.dimension.axes()).map(|coord| backlog.carry(coord)).collect(),
            layer: layer.map(|layer| backlog.carry(layer)),
            reference: sampler.key.depth.and_then(|depth| depth.compare).map(|_| backlog.carry(coords[2])),
        }
    }

    /// In the first level, or the one with this number.
    pub fn fetch(&self, number: Option<Int<'a>>, filter: Filter, backlog: &Backlog<'a>) -> Fetch<'a, 'k> {
        let base = self.sampler.texture + Texture::VIEWS_OFFSET;
        let level = number.map_or(base, |number| base + number.scaled(size_of::<LevelView>()));
        let (mut first, weights): (Vec<_>, Vec<_>) =
            (0..self.coords.len()).map(|axis| self.tap(level, axis, filter)).unzip();
        if self.sampler.key.depth.is_none() {
            let later_axes = first[1..].iter().copied().chain(self.layer.map(Carried::get)).zip(STRIDES);
            first = vec![later_axes.fold(first[0], |index, (at, stride)| index + at * level.word::<I32x4>(stride))];
        }
        Fetch {
            sampler: self.sampler,
            level: number.map(|_| backlog.carry(level)),
            first: first.into_iter().map(|first| backlog.carry(first)).collect(),
            weights: weights.into_iter().flatten().map(|weight| backlog.carry(weight)).collect(),
            reference: self.reference,
        }
    }

    /// Along an axis, the first of two texels, counted from the apron, and the second one's weight if it has any.
    fn tap(&self, level: Int<'a>, axis: usize, filter: Filter) -> (I32x4<'a>, Option<I32x4<'a>>) {
        let (coord, reaches_border) = (self.coords[axis].get(), self.sampler.key.wrap[axis] == Wrap::ClampToBorder);
        let last = || level.word::<I32x4>(offset_of!(LevelView, last) + 4 * axis);
        if filter == Filter::Nearest {
            let place = coord * level.float(offset_of!(LevelView, size) + 4 * axis);
            let texel = if reaches_border {
                place.at_least(-1.0).floor().truncate().min(last() + 1)
            } else {
                place.truncate().min(last())
            };
            return (texel + 1, None);
        }
        let steps =
            coord * level.float(offset_of!(LevelView, filter_size) + 4 * axis) + (FILTER_STEPS as f32 / 2.0 + 0.5);
        let steps = if reaches_border {
            steps.at_least(0.0).truncate().min((last() + 2) << FILTER_BITS)
        } else {
            steps.truncate()
        };
        (steps >> FILTER_BITS, Some(steps & (FILTER_STEPS - 1)))
    }
}

impl<'a> Fetch<'a, '_> {
    /// A colour in 8.7 fixed point, or a depth texture's value in every channel in 1.15.
    pub fn filter(&self) -> Rgba<'a> {
        let level = self.level.map_or_else(|| self.sampler.texture + Texture::VIEWS_OFFSET, Carried::get);
        if self.sampler.key.depth.is_none() {
            return self.color(level);
        }
        let first: Vec<I32x4> = self.first.iter().map(|first| first.get() - 1).collect();
        let texels =
            DepthTexels::new(self.sampler, level, &first, !self.weights.is_empty(), self.reference.map(Carried::get));
        // Only one half is needed, and Cranelift drops the work on the other.
        Rgba::gray(self.between(1, |row| self.between(0, |column| Rgba::gray(texels.value(column, row)))).rb)
    }

    /// Filters between `value(0)` and `value(1)` along an axis.
    fn between(&self, axis: usize, value: impl Fn(usize) -> Rgba<'a>) -> Rgba<'a> {
        let first = value(0);
        let Some(weight) = self.weights.get(axis) else { return first };
        let (second, weight) = (value(1), in_q15(weight.get()));
        first.zip(second, |first, second| first.lerp(second, weight))
    }

    fn color(&self, level: Int<'a>) -> Rgba<'a> {
        let (words, indices) = (level.load::<Int>(offset_of!(LevelView, words)), self.first[0].ints());
        let Some(across) = self.weights.first() else {
            let texels = Lanes::of_words(words, indices).words::<I16x8>(0);
            return Rgba { rb: texels & 0xff, ga: texels >> 8 }.map(|channels| channels << FILTER_BITS);
        };

        // A signed byte holds -128 but not 128, so the two weights, and with them each row, are negated.
        let weights = (across.get().doubled() * -255 + 128).cast::<I8x16>();
        let negated_row = |first: Int<'a>| {
            let [low, high] = Lanes::of_words(first, indices).pairs::<I8x16>(0).map(|texels| {
                // From two texels' RGBA to their RRBB and GGAA.
                texels.pick_bytes(|byte| byte & 8 | [0, 4, 2, 6, 1, 5, 3, 7][usize::from(byte % 8)])
            });
            let channels = |places| low.shuffle(high, places).weighted_pairs(weights);
            Rgba { rb: channels([0, 2, 4, 6]), ga: channels([1, 3, 5, 7]) }
        };
        let after = |address: Int<'a>, stride: usize| address + level.load_u32(stride).scaled(4);
        self.between(2, |layer| {
            let first = if layer == 0 { words } else { after(words, STRIDES[1]) };
            let lower = negated_row(first);
            let Some(up) = self.weights.get(1) else { return lower.map(|negated| negated.constant(0) - negated) };
            let (upper, up) = (negated_row(after(first, STRIDES[0])), in_q15(up.get()));
            lower.zip(upper, |lower, upper| (lower - upper).mul_q15(up) - lower)
        })
    }
}

/// A weight in [`FILTER_STEPS`], as 1.15 fixed point for both of a pixel's channels.
fn in_q15(weight: I32x4) -> I16x8 {
    // Its second byte is zero.
    weight.pick_bytes(|byte| byte & !3 | !byte & 1).cast()
}
