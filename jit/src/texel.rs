//! Wrapping and filtering within one mipmap level.

use std::mem::offset_of;

use cullet_pipeline::numeric::{FILTER_BITS, ONE};
use cullet_pipeline::{
    DepthSampling, Dimension, Filter, LevelView, SamplerKey, Sampling, TILE_BITS, TILE_SIZE, Texture, Wrap,
};

use crate::depth::encode;
use crate::emit::{F32x4, I8x16, I16x8, I32x4, Int, Lanes, Rgba, Vector};
use crate::math::{Vec3, where_holds};

const FILTER_STEPS: i32 = 1 << FILTER_BITS;

/// Where four pixels look in a texture.
pub struct Lookup<'a, 'k> {
    key: &'k SamplerKey,
    texture: Int<'a>,
    /// Wrapped along the texture's axes.
    coords: Vec3<'a>,
    /// A cube's face.
    layer: Option<I32x4<'a>>,
}

/// The first of two texels along an axis.
#[derive(Clone, Copy)]
struct Tap<'a> {
    /// Counted from the apron.
    texel: I32x4<'a>,
    /// The second texel's weight in [`FILTER_STEPS`], unless the filter is the nearest.
    weight: Option<I32x4<'a>>,
}

impl<'a> Tap<'a> {
    /// Filters between `value(0)` and `value(1)`.
    fn between(self, value: impl Fn(usize) -> Rgba<'a>) -> Rgba<'a> {
        let first = value(0);
        let Some(weight) = self.weight else { return first };
        let (second, weight) = (value(1), in_q15(weight));
        first.zip(second, |first, second| first.lerp(second, weight))
    }
}

/// A weight in [`FILTER_STEPS`], as 1.15 fixed point for both of a pixel's channels.
fn in_q15(weight: I32x4) -> I16x8 {
    // Its second byte is zero.
    weight.pick_bytes(|byte| byte & !3 | !byte & 1).cast()
}

impl<'a, 'k> Lookup<'a, 'k> {
    pub fn new(key: &'k SamplerKey, texture: Int<'a>, mut coords: Vec3<'a>, layer: Option<I32x4<'a>>) -> Self {
        let fraction = |x: F32x4<'a>| (x - x.floor()).at_least(0.0);
        for (coord, wrap) in coords.iter_mut().zip(key.wrap).take(key.dimension.axes()) {
            *coord = match wrap {
                Wrap::Repeat => fraction(*coord),
                Wrap::MirroredRepeat => coord.constant(1.0) - (fraction(*coord * 0.5) * 2.0 - 1.0).abs(),
                Wrap::ClampToEdge | Wrap::Clamp => coord.clamp(0.0, 1.0),
                Wrap::ClampToBorder => coord.clamp(-1.0, 2.0),
            };
        }
        Self { key, texture, coords, layer }
    }

    /// A colour in 8.7 fixed point, or a depth texture's value in every channel in 1.15. `level` is a [`LevelView`].
    pub fn filter(&self, level: Int<'a>, filter: Filter) -> Rgba<'a> {
        let taps: Vec<Tap> = (0..self.key.dimension.axes()).map(|axis| self.tap(level, axis, filter)).collect();
        match self.key.depth {
            Some(depth) => self.depth(depth, level, &taps),
            None => self.color(level, &taps),
        }
    }

    fn tap(&self, level: Int<'a>, axis: usize, filter: Filter) -> Tap<'a> {
        let (coord, reaches_border) = (self.coords[axis], self.key.wrap[axis] == Wrap::ClampToBorder);
        let last = || level.word::<I32x4>(offset_of!(LevelView, last) + 4 * axis);
        if filter == Filter::Nearest {
            let place = coord * level.float(offset_of!(LevelView, size) + 4 * axis);
            let texel = if reaches_border {
                place.at_least(-1.0).floor().truncate().min(last() + 1)
            } else {
                place.truncate().min(last())
            };
            return Tap { texel: texel + 1, weight: None };
        }
        let steps =
            coord * level.float(offset_of!(LevelView, filter_size) + 4 * axis) + (FILTER_STEPS as f32 / 2.0 + 0.5);
        let steps = if reaches_border {
            steps.at_least(0.0).truncate().min((last() + 2) << FILTER_BITS)
        } else {
            steps.truncate()
        };
        Tap { texel: steps >> FILTER_BITS, weight: Some(steps & (FILTER_STEPS - 1)) }
    }

    fn color(&self, level: Int<'a>, taps: &[Tap<'a>]) -> Rgba<'a> {
        let strides = [offset_of!(LevelView, row_stride), offset_of!(LevelView, layer_stride)];
        let later_axes = taps[1..].iter().map(|tap| tap.texel).chain(self.layer).zip(strides);
        let indices =
            later_axes.fold(taps[0].texel, |index, (at, stride)| index + at * level.word::<I32x4>(stride)).to_ints();
        let words: Int = level.load(offset_of!(LevelView, words));
        let Some(across) = taps[0].weight else {
            let texels = Lanes::of_words(words, indices).words::<I16x8>(0);
            return Rgba { rb: texels & 0xff, ga: texels >> 8 }.map(|channels| channels << FILTER_BITS);
        };

        // A signed byte holds -128 but not 128, so the two weights, and with them each row, are negated.
        let weights = (across.doubled() * -255 + 128).cast::<I8x16>();
        let negated_row = |first: Int<'a>| {
            let [low, high] = Lanes::of_words(first, indices).pairs::<I8x16>(0).map(|texels| {
                // From two texels' RGBA to their RRBB and GGAA.
                texels.pick_bytes(|byte| byte & 8 | [0, 4, 2, 6, 1, 5, 3, 7][usize::from(byte % 8)])
            });
            let channels = |places| low.shuffle(high, places).weighted_pairs(weights);
            Rgba { rb: channels([0, 2, 4, 6]), ga: channels([1, 3, 5, 7]) }
        };
        let after = |address: Int<'a>, stride: usize| address + level.load_u32(stride).scaled(4);
        let layer = |first: Int<'a>| match taps.get(1).and_then(|tap| tap.weight) {
            None => negated_row(first).map(|negated| negated.constant(0) - negated),
            Some(up) => {
                let (lower, upper, up) = (negated_row(first), negated_row(after(first, strides[0])), in_q15(up));
                lower.zip(upper, |lower, upper| (lower - upper).mul_q15(up) - lower)
            }
        };
        match self.key.dimension {
            Dimension::Three => taps[2].between(|next| layer(if next == 0 { words } else { after(words, strides[1]) })),
            _ => layer(words),
        }
    }

    fn depth(&self, depth: DepthSampling, level: Int<'a>, taps: &[Tap<'a>]) -> Rgba<'a> {
        let sampling = |offset: usize| self.texture.float(Texture::SAMPLING_OFFSET + offset);
        let depth_max = || sampling(offset_of!(Sampling, depth_max));
        let reference =
            depth.compare.map(|compare| (compare, encode(self.coords[2] * depth_max(), depth_max(), depth.float)));
        let places = |axis: usize| {
            (0..1 + usize::from(taps[axis].weight.is_some()))
                .map(move |next| self.depth_place(level, axis, taps[axis].texel - 1 + next as i32))
        };
        let columns: Vec<DepthPlace> = places(0).collect();
        let texel = |column: DepthPlace<'a>, row: Option<DepthPlace<'a>>| {
            let place = row.map_or(column, |row| column.with(row));
            let word = place.read(level);
            let word = place
                .is_border
                .map_or(word, |is_border| is_border.select(sampling(offset_of!(Sampling, depth_border)).cast(), word));
            Rgba::gray(match reference {
                Some((compare, reference)) => {
                    where_holds(word.cast::<I16x8>().constant(ONE).cast(), reference, compare, word).cast()
                }
                None if depth.float => word.cast::<F32x4>().to_fixed().doubled(),
                None => (word.to_float() / depth_max()).to_fixed().doubled(),
            })
        };
        let along_row = |row: Option<DepthPlace<'a>>| taps[0].between(|next| texel(columns[next], row));
        let Some(up) = taps.get(1) else { return Rgba::gray(along_row(None).rb) };
        let rows: Vec<DepthPlace> = places(1).collect();
        Rgba::gray(up.between(|next| along_row(Some(rows[next]))).rb)
    }

    /// A plane has no apron, so each texel is wrapped by itself.
    fn depth_place(&self, level: Int<'a>, axis: usize, texel: I32x4<'a>) -> DepthPlace<'a> {
        let last = level.word::<I32x4>(offset_of!(LevelView, last) + 4 * axis);
        let at = match self.key.wrap[axis] {
            Wrap::Repeat => texel.is_negative().select(last, texel).and_not(last.lt(texel)),
            _ => texel.max(texel.constant(0)).min(last),
        };
        let is_border = matches!(self.key.wrap[axis], Wrap::Clamp | Wrap::ClampToBorder).then(|| !at.eq(texel));
        let (tile, even, odd) = (at >> TILE_BITS, at & (TILE_SIZE - 2), at & 1);
        // The two halves of `sample_index`.
        match axis {
            0 => DepthPlace { tile, word: even << 1 | odd, is_border },
            _ => DepthPlace {
                tile: tile * level.word::<I32x4>(offset_of!(LevelView, row_stride)),
                word: even << TILE_BITS | odd << 1,
                is_border,
            },
        }
    }
}

/// What a column, a row or both add to a texel's place in a plane.
#[derive(Clone, Copy)]
struct DepthPlace<'a> {
    tile: I32x4<'a>,
    word: I32x4<'a>,
    is_border: Option<I32x4<'a>>,
}

impl<'a> DepthPlace<'a> {
    fn with(self, other: Self) -> Self {
        let is_border = [self.is_border, other.is_border].into_iter().flatten().reduce(|a, b| a | b);
        Self { tile: self.tile + other.tile, word: self.word | other.word, is_border }
    }

    fn read(self, level: Int<'a>) -> I32x4<'a> {
        let states: Int = level.load(offset_of!(LevelView, tile_states));
        let [is_live, fill] = Lanes(self.tile.to_ints().map(|tile| states + tile.scaled(8))).two_columns::<I32x4>(0);
        // A blank tile's memory is left alone, or it would have to be mapped.
        let index = is_live & (self.tile << (2 * TILE_BITS) | self.word);
        is_live.select(Lanes::of_words(level.load(offset_of!(LevelView, words)), index.to_ints()).words(0), fill)
    }
}
