//! Reads a depth texture from the plane that it was drawn in.

use std::mem::offset_of;

use cullet_pipeline::numeric::ONE;
use cullet_pipeline::{DepthSampling, LevelView, Sampling, TILE_BITS, TILE_SIZE, Texture, TileState, Wrap};

use crate::depth::encode;
use crate::emit::{Addresses, F32x4, I16x8, I32x4, Int, Lanes, Typed, Var, Vector, WORD, unzip};
use crate::math::where_holds;
use crate::sample::Sampler;
use crate::sketch::{self, TexelGrid};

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

/// The texels around where a stamp's pixels look.
pub struct DepthTexels<'a> {
    key: DepthSampling,
    /// The address of the [`Sampling`].
    sampling: Int<'a>,
    /// One or two columns, and as many rows.
    places: [Vec<Place<'a>>; 2],
    /// Row by row.
    words: Vec<I32x4<'a>>,
    reference: Option<I32x4<'a>>,
}

impl<'a> DepthTexels<'a> {
    /// `first` is the column of the first texel and any row, from -1 on.
    pub fn new(
        sampler: Sampler<'a, '_>,
        level: &Addresses<'a>,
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
        let [columns, rows] = places.each_ref().map(|places| places.iter().map(|place| place.at).collect());
        let words = read(level, &TexelGrid { columns, rows }, key.float);
        let reference = reference.map(|r| {
            let depth_max = sampling.float(offset_of!(Sampling, depth_max));
            encode(r * depth_max, depth_max, key.float)
        });
        Self { key, sampling, places, words, reference }
    }

    /// The first (0) or second (1) texel along each axis, or the result of comparing with it, in 1.15 fixed point.
    pub fn value(&self, column: usize, row: usize) -> I16x8<'a> {
        let mut word = self.words[row * self.places[0].len() + column];
        let column = self.places[0][column];
        let row = self.places[1][row];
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
}

/// The word of each texel, row by row.
///
/// A pixel's texels are nearly always in one tile. So in each round a pixel looks at one tile for all its texels, and
/// keeps the words of those that do lie there.
fn read<'a>(level: &Addresses<'a>, texels: &TexelGrid<'a>, float: bool) -> Vec<I32x4<'a>> {
    /// The tile of a texel that has been read.
    const DONE: i32 = -1;

    let tiles_in_row = level.word::<I32x4>(offset_of!(LevelView, row_stride));
    let tiles = texels.sums(|x| x >> TILE_BITS, |y| (y >> TILE_BITS) * tiles_in_row);
    if let [tile] = tiles[..] {
        return read_in_tile(level, tile, texels, float);
    }
    let greatest = |tiles: &[I32x4<'a>]| tiles.iter().copied().reduce(I32x4::max).expect("there is a texel");
    let next = Var::new(greatest(&tiles));
    let zero = tiles_in_row.constant(0);
    let words: Vec<_> = tiles.iter().map(|_| Var::new(zero)).collect();
    let tiles: Vec<_> = tiles.into_iter().map(Var::new).collect();
    zero.emitter().repeat(|| {
        // A pixel that has finished looks at tile 0, and keeps nothing.
        let chosen = next.get().max(zero);
        for ((word, tile), found) in words.iter().zip(&tiles).zip(read_in_tile(level, chosen, texels, float)) {
            let is_here = tile.get().eq(chosen);
            word.update(|word| is_here.select(found, word));
            tile.update(|tile| tile | is_here);
        }
        next.set(greatest(&tiles.iter().map(|tile| tile.get()).collect::<Vec<_>>()));
        zero.constant(DONE).lt(next.get()).any()
    });
    words.into_iter().map(Var::get).collect()
}

/// The word that each texel has if it lies in its pixel's `tile`, however that is kept. See [`TileState`].
fn read_in_tile<'a>(level: &Addresses<'a>, tile: I32x4<'a>, texels: &TexelGrid<'a>, float: bool) -> Vec<I32x4<'a>> {
    let e = tile.emitter();
    let stored_tile = tile.stored();
    let [kind, fill]: [I32x4; 2] = unzip(e.by_groups(|quad| {
        let states: Int = level.of(quad).load(offset_of!(LevelView, tile_states));
        Lanes(stored_tile.lanes(quad).map(|tile| states + tile.scaled(size_of::<TileState>()))).pairs(0)
    }));
    let words: Vec<_> = (0..texels.count()).map(|_| Var::new(fill)).collect();

    let is_live = kind.eq(kind.constant(TileState::LIVE as i32));
    e.when(is_live.any(), || {
        // The other lanes read in tile 0 and leave their own tiles' memory alone, or it would have to be mapped.
        let tile_start = is_live & (tile << (2 * TILE_BITS));
        let indices = texels.sums(column_offset, |y| tile_start + row_offset(y));
        let indices: Vec<_> = indices.into_iter().map(I32x4::stored).collect();
        for (word, indices) in words.iter().zip(indices) {
            let first = |quad: usize| level.of(quad).load(offset_of!(LevelView, words));
            let live = e.by_group(|quad| Lanes::of_words(first(quad), indices.lanes(quad)).words(0));
            word.set(is_live.select(live, fill));
        }
    });
    let is_sketched = kind.eq(kind.constant(TileState::SKETCHED as i32));
    e.when(is_sketched.any(), || sketch::draw_over(&words, level, is_sketched, tile, texels, float));
    words.into_iter().map(Var::get).collect()
}

/// What a column adds to [`sample_index`](cullet_pipeline::sample_index): four for a quad, and one within it.
fn column_offset(x: I32x4) -> I32x4 {
    (x & (TILE_SIZE - 1)) + (x & (TILE_SIZE - 2))
}

/// What a row adds: two rows of the tile for a row of quads, and two within the quad.
fn row_offset(y: I32x4) -> I32x4 {
    ((y & (TILE_SIZE - 2)) << TILE_BITS) + ((y & 1) << 1)
}
