//! Reads a depth texture from the plane that it was drawn in.

use std::mem::offset_of;

use cullet_pipeline::numeric::ONE;
use cullet_pipeline::{DepthSampling, LevelView, Sampling, TILE_BITS, TILE_SIZE, Texture, TileState, Wrap};

use crate::depth::encode;
use crate::emit::{F32x4, I16x8, I32x4, Int, Lanes, Typed, Var, Vector, WORD};
use crate::math::where_holds;
use crate::sample::Sampler;
use crate::sketch;

/// A wrapped column or row.
#[derive(Clone, Copy)]
struct Place<'a> {
    at: I32x4<'a>,
    is_border: Option<I32x4<'a>>,
}

impl<'a> Place<'a> {
    /// With `Repeat`, `texel` is at most one outside the level, which ends at `last`.
    fn wrapped(mode: Wrap, texel: I32x4<'a>, last: I32x4<'a>) -> Self {
        let at = if mode == Wrap::Repeat {
            // Before the first texel comes the last, and after the last comes texel 0.
            let not_negative = texel.is_negative().select(last, texel);
            not_negative.and_not(last.lt(texel))
        } else {
            texel.max(texel.constant(0)).min(last)
        };
        let has_border = matches!(mode, Wrap::Clamp | Wrap::ClampToBorder);
        Self { at, is_border: has_border.then(|| !at.eq(texel)) }
    }
}

/// The texels around where four pixels look.
pub struct DepthTexels<'a> {
    key: DepthSampling,
    /// The address of the [`Sampling`].
    sampling: Int<'a>,
    level: Int<'a>,
    /// One or two columns, and as many rows.
    places: [Vec<Place<'a>>; 2],
    reference: Option<I32x4<'a>>,
}

impl<'a> DepthTexels<'a> {
    /// `first` is the column of the first texel and any row, from -1 on.
    pub fn new(
        sampler: Sampler<'a, '_>,
        level: Int<'a>,
        first: &[I32x4<'a>],
        is_linear: bool,
        reference: Option<F32x4<'a>>,
    ) -> Self {
        let key = sampler.key.depth.expect("the texture holds depths");
        let sampling = sampler.texture + Texture::SAMPLING_OFFSET;
        // A plane has no apron, so each texel is wrapped by itself.
        let wrap = |axis: usize, texel: I32x4<'a>| {
            let last = level.word(offset_of!(LevelView, last) + WORD * axis);
            Place::wrapped(sampler.key.wrap[axis], texel, last)
        };
        let places = [0, 1].map(|axis| match first.get(axis) {
            Some(&texel) if is_linear => vec![wrap(axis, texel), wrap(axis, texel + 1)],
            Some(&texel) => vec![wrap(axis, texel)],
            None => vec![Place { at: first[0].constant(0), is_border: None }],
        });
        let reference = reference.map(|r| {
            let depth_max = sampling.float(offset_of!(Sampling, depth_max));
            encode(r * depth_max, depth_max, key.float)
        });
        Self { key, sampling, level, places, reference }
    }

    /// The first (0) or second (1) texel along each axis, or the result of comparing with it, in 1.15 fixed point.
    pub fn value(&self, column: usize, row: usize) -> I16x8<'a> {
        let column = self.places[0][column];
        let row = self.places[1][row];
        let mut word = self.read(column.at, row.at);
        let is_border = match (column.is_border, row.is_border) {
            (Some(column), Some(row)) => Some(column | row),
            (column, row) => column.or(row),
        };
        if let Some(is_border) = is_border {
            word = is_border.select(self.sampling.word(offset_of!(Sampling, depth_border)), word);
        }
        match self.key.compare.zip(self.reference) {
            Some((compare, reference)) => {
                // Used as a mask, `ONE` stays where the comparison holds.
                let one = word.cast::<I16x8>().constant(ONE);
                where_holds(one.cast(), reference, compare, word).cast()
            }
            None if self.key.float => word.cast::<F32x4>().to_fixed().doubled(),
            None => (word.to_float() / self.sampling.float(offset_of!(Sampling, depth_max))).to_fixed().doubled(),
        }
    }

    /// The word of each texel, however its tile is kept. See [`TileState`].
    fn read(&self, x: I32x4<'a>, y: I32x4<'a>) -> I32x4<'a> {
        let e = x.emitter();
        let level = self.level;
        let tile = (y >> TILE_BITS) * level.word::<I32x4>(offset_of!(LevelView, row_stride)) + (x >> TILE_BITS);
        let states: Int = level.load(offset_of!(LevelView, tile_states));
        let states = Lanes(tile.to_ints().map(|tile| states + tile.scaled(size_of::<TileState>())));
        let [kind, fill] = states.two_columns::<I32x4>(0);
        let word = Var::new(fill);

        let is_live = kind.eq(kind.constant(TileState::LIVE as i32));
        e.when(is_live.any(), || {
            let index = word_index(tile, x, y);
            // The other lanes read word 0 and leave their own tiles' memory alone, or it would have to be mapped.
            let words = Lanes::of_words(level.load(offset_of!(LevelView, words)), (is_live & index).to_ints());
            word.set(is_live.select(words.words(0), fill));
        });
        let is_sketched = kind.eq(kind.constant(TileState::SKETCHED as i32));
        e.when(is_sketched.any(), || {
            let sketches = level.load(offset_of!(LevelView, sketches));
            word.update(|word| sketch::draw_over(word, sketches, is_sketched, tile, [x, y], self.key.float));
        });
        word.get()
    }
}

/// Where a texel lies among its plane's words: its tile's first, plus [`sample_index`](cullet_pipeline::sample_index).
///
/// From the highest bits down, that is the tile, the row of quads, the quad, and the row and column in the quad.
fn word_index<'a>(tile: I32x4<'a>, x: I32x4<'a>, y: I32x4<'a>) -> I32x4<'a> {
    let quad_start = |at: I32x4<'a>| at & (TILE_SIZE - 2);
    let tile_start = tile << (2 * TILE_BITS);
    let row_of_quads = tile_start | (quad_start(y) << TILE_BITS);
    let row_in_quad = row_of_quads | ((quad_start(x) | (y & 1)) << 1);
    row_in_quad | (x & 1)
}
