//! The 64×64 tiles that a plane is made of.
//!
//! A *fast clear* only notes a tile's value, which leaves the tile *blank*. Its samples are written out, and it becomes
//! *live*, when something is drawn on it. So a tile that nothing is drawn on costs nothing.

use crate::{Rect, Sketch};

/// A tile's width and height, as a power of two.
pub const TILE_BITS: u32 = 6;
/// A tile's width and height.
pub const TILE_SIZE: i32 = 1 << TILE_BITS;
/// Pixels in a tile.
pub const TILE_PIXELS: usize = 1 << (2 * TILE_BITS);
/// The pixels of two neighbouring quads.
pub const PAIR_PIXELS: usize = 8;

/// Where a sample is among its tile's words. `x` and `y` are the pixel's place in the plane.
///
/// A tile is rows of 2×2 quads, each with its lower pixels first. Two neighbouring quads are a *pair*, which has eight
/// words for one sample after the other.
#[inline]
pub const fn sample_index(x: i32, y: i32, sample: usize, samples: usize) -> usize {
    let (x, y) = ((x & (TILE_SIZE - 1)) as usize, (y & (TILE_SIZE - 1)) as usize);
    let quad = y / 2 * (TILE_SIZE as usize / 2) + x / 2;
    let lane = y % 2 * 2 + x % 2;
    (quad / 2 * samples + sample) * PAIR_PIXELS + quad % 2 * 4 + lane
}

/// The pixels of the tile in this column and row.
#[inline]
pub fn tile_rect(column: usize, row: usize) -> Rect {
    Rect::new(column as i32 * TILE_SIZE, row as i32 * TILE_SIZE, TILE_SIZE as u32, TILE_SIZE as u32)
}

/// The column and row of each tile that `rect` touches. It must have no pixel left of or below zero.
#[inline]
pub fn tiles_of(rect: Rect) -> impl Iterator<Item = (usize, usize)> {
    let range = move |from: i32, to: i32| {
        if rect.is_empty() {
            return 0..0;
        }
        let first = (from >> TILE_BITS) as usize;
        let last = ((to - 1) >> TILE_BITS) as usize;
        first..last + 1
    };
    range(rect.y0, rect.y1).flat_map(move |row| range(rect.x0, rect.x1).map(move |column| (column, row)))
}

/// How a tile's samples are kept. This is all that a fast clear writes.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TileState {
    kind: u32,
    fill: u32,
}

impl TileState {
    /// The kind of a tile whose every sample is its fill.
    pub const BLANK: u32 = 0;
    /// The kind of a tile whose words hold its samples.
    pub const LIVE: u32 = 1;
    /// The kind of a tile that is its fill with its [`Sketch`] drawn over that.
    pub const SKETCHED: u32 = 2;

    pub(crate) const fn blank(fill: u32) -> Self {
        Self { kind: Self::BLANK, fill }
    }

    #[inline]
    pub(crate) fn view<'a>(self, words: &'a [u32], sketch: &'a Sketch) -> Tile<'a> {
        match self.kind {
            Self::BLANK => Tile::Blank(self.fill),
            Self::LIVE => Tile::Live(words),
            _ => Tile::Sketched(self.fill, sketch),
        }
    }
}

/// One tile of a plane, to read.
#[derive(Clone, Copy, Debug)]
pub enum Tile<'a> {
    /// Every sample has this value.
    Blank(u32),
    /// The samples, in the order of [`sample_index`].
    Live(&'a [u32]),
    /// This depth, with triangles drawn over it.
    Sketched(u32, &'a Sketch),
}

impl Tile<'_> {
    /// One sample of a pixel, given by its place in the plane.
    #[inline]
    pub fn get(self, x: i32, y: i32, sample: usize) -> u32 {
        match self {
            Self::Blank(value) => value,
            Self::Live(words) => words[sample_index(x, y, sample, words.len() / TILE_PIXELS)],
            Self::Sketched(fill, sketch) => sketch.depth(fill, x, y),
        }
    }
}

/// One tile of a plane, to change.
#[derive(Debug)]
pub struct TileMut<'a> {
    pub(crate) state: &'a mut TileState,
    pub(crate) words: &'a mut [u32],
    pub(crate) sketch: &'a mut Sketch,
}

impl TileMut<'_> {
    /// Its contents.
    #[inline]
    pub fn get(&self) -> Tile<'_> {
        self.state.view(self.words, self.sketch)
    }

    /// Its samples, written out first if need be.
    #[inline]
    pub fn words(&mut self) -> &mut [u32] {
        if self.state.kind != TileState::LIVE {
            self.write_out();
        }
        self.words
    }

    fn write_out(&mut self) {
        self.words.fill(self.state.fill);
        if self.state.kind == TileState::SKETCHED {
            self.sketch.draw(self.words);
        }
        self.state.kind = TileState::LIVE;
    }

    /// Its samples, for a caller that will write them all.
    #[inline]
    pub fn words_to_overwrite(&mut self) -> &mut [u32] {
        self.state.kind = TileState::LIVE;
        self.words
    }

    /// Where its sketch would be kept. Those of the next tiles in its plane follow.
    #[inline]
    pub fn sketch_address(&self) -> *const Sketch {
        self.sketch
    }

    /// Sets every sample, with a fast clear.
    #[inline]
    pub fn fill(&mut self, value: u32) {
        *self.state = TileState::blank(value);
    }

    /// Takes on the contents of a tile in the same place of a plane with as many samples.
    pub fn set(&mut self, tile: Tile) {
        match tile {
            Tile::Blank(value) => self.fill(value),
            Tile::Live(words) => self.words_to_overwrite().copy_from_slice(words),
            Tile::Sketched(fill, sketch) => {
                let count = sketch.count as usize;
                assert!(self.words.len() == TILE_PIXELS && count > 0);
                // The rest of it is left untouched, and so out of the cache.
                self.sketch.facets[..count].copy_from_slice(&sketch.facets[..count]);
                self.sketch.pixels = sketch.pixels;
                self.sketch.depth_max = sketch.depth_max;
                self.sketch.flip = sketch.flip;
                self.sketch.count = sketch.count;
                *self.state = TileState { kind: TileState::SKETCHED, fill };
            }
        }
    }
}
