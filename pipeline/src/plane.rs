//! The memory that is drawn into: one word for each sample, in tiles.

use crate::{OutOfMemory, Rect, zeroed_words};

/// A tile's width and height, as a power of two.
pub const TILE_BITS: u32 = 6;
/// A tile's width and height.
pub const TILE_SIZE: i32 = 1 << TILE_BITS;
/// Pixels in a tile.
pub const TILE_PIXELS: usize = 1 << (2 * TILE_BITS);
/// A pixel whose colour has no alpha still stores this one, so that blending and readback need no special case.
pub const OPAQUE: u32 = 0xff00_0000;

const CACHE_LINE_WORDS: usize = 16;

/// Where a sample lies among its tile's words. `x` and `y` are the pixel's place in the plane.
///
/// A tile is rows of 2×2 quads. A quad is one vector for each sample, with its lower pixels first.
#[inline]
pub const fn sample_index(x: i32, y: i32, sample: usize, samples: usize) -> usize {
    let (x, y) = ((x & (TILE_SIZE - 1)) as usize, (y & (TILE_SIZE - 1)) as usize);
    let quad = y / 2 * (TILE_SIZE as usize / 2) + x / 2;
    (quad * samples + sample) * 4 + y % 2 * 2 + x % 2
}

/// Whether a tile's memory is in use. A clear only resets this, so a tile that nothing is drawn on costs nothing.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TileState {
    /// All ones if the tile's words hold its samples; zero if every sample is `fill`.
    live: u32,
    fill: u32,
}

impl TileState {
    const fn blank(fill: u32) -> Self {
        Self { live: 0, fill }
    }
}

/// A colour, depth or stencil buffer.
///
/// A colour has red in its low byte and alpha in its high one, a depth follows a
/// [`DepthFormat`](crate::numeric::DepthFormat), and a stencil value is under 256.
#[derive(Debug)]
pub struct Plane {
    width: u32,
    height: u32,
    samples: usize,
    states: Vec<TileState>,
    memory: Vec<u32>,
    /// The first word of `memory` that starts a cache line.
    start: usize,
}

/// One tile of a plane, to read.
#[derive(Clone, Copy, Debug)]
pub enum Tile<'a> {
    /// Every sample has this value.
    Blank(u32),
    /// The samples, in the order of [`sample_index`].
    Live(&'a [u32]),
}

/// One tile of a plane, to change.
#[derive(Debug)]
pub struct TileMut<'a> {
    state: &'a mut TileState,
    words: &'a mut [u32],
}

impl TileMut<'_> {
    /// Its contents.
    #[inline]
    pub fn get(&self) -> Tile<'_> {
        if self.state.live == 0 { Tile::Blank(self.state.fill) } else { Tile::Live(self.words) }
    }

    /// Its samples, written out first if it was blank.
    #[inline]
    pub fn words(&mut self) -> &mut [u32] {
        if self.state.live == 0 {
            self.words.fill(self.state.fill);
        }
        self.words_to_overwrite()
    }

    /// Its samples, for a caller that will write them all.
    #[inline]
    pub fn words_to_overwrite(&mut self) -> &mut [u32] {
        self.state.live = u32::MAX;
        self.words
    }

    /// Sets every sample.
    #[inline]
    pub fn fill(&mut self, value: u32) {
        *self.state = TileState::blank(value);
    }
}

impl Plane {
    /// A plane with `samples` (1 or 4) in each pixel, all `fill`. Neither side may exceed [`MAX_SIZE`](crate::MAX_SIZE).
    pub fn new(width: u32, height: u32, samples: usize, fill: u32) -> Result<Self, OutOfMemory> {
        let tiles = (width.div_ceil(TILE_SIZE as u32) * height.div_ceil(TILE_SIZE as u32)) as usize;
        let memory = zeroed_words(tiles * TILE_PIXELS * samples + CACHE_LINE_WORDS)?;
        let start = (memory.as_ptr().addr() / 4).wrapping_neg() % CACHE_LINE_WORDS;
        Ok(Self { width, height, samples, states: vec![TileState::blank(fill); tiles], memory, start })
    }

    /// A copy, which touches only the tiles in use.
    pub fn try_clone(&self) -> Result<Self, OutOfMemory> {
        let mut copy = Self::new(self.width, self.height, self.samples, 0)?;
        for (index, mut tile) in copy.tiles_mut().enumerate() {
            match self.tile(index) {
                Tile::Blank(value) => tile.fill(value),
                Tile::Live(words) => tile.words_to_overwrite().copy_from_slice(words),
            }
        }
        Ok(copy)
    }

    /// Pixels in a row.
    #[inline]
    pub fn width(&self) -> u32 {
        self.width
    }

    /// Pixels in a column.
    #[inline]
    pub fn height(&self) -> u32 {
        self.height
    }

    /// Samples in a pixel.
    #[inline]
    pub fn samples(&self) -> usize {
        self.samples
    }

    /// All its pixels.
    #[inline]
    pub fn rect(&self) -> Rect {
        Rect::new(0, 0, self.width, self.height)
    }

    /// Tiles in a row.
    #[inline]
    pub fn columns(&self) -> usize {
        self.width.div_ceil(TILE_SIZE as u32) as usize
    }

    /// The index of the tile that holds a pixel.
    #[inline]
    pub fn tile_index(&self, x: i32, y: i32) -> usize {
        (y >> TILE_BITS) as usize * self.columns() + (x >> TILE_BITS) as usize
    }

    /// The pixels of a tile that lie in the plane.
    #[inline]
    pub fn tile_rect(&self, index: usize) -> Rect {
        tile_rect(index % self.columns(), index / self.columns()).intersect(self.rect())
    }

    /// A tile, to read.
    #[inline]
    pub fn tile(&self, index: usize) -> Tile<'_> {
        let (state, len) = (self.states[index], TILE_PIXELS * self.samples);
        if state.live == 0 {
            Tile::Blank(state.fill)
        } else {
            Tile::Live(&self.memory[self.start + index * len..][..len])
        }
    }

    /// A tile, to change.
    #[inline]
    pub fn tile_mut(&mut self, index: usize) -> TileMut<'_> {
        let len = TILE_PIXELS * self.samples;
        TileMut { state: &mut self.states[index], words: &mut self.memory[self.start + index * len..][..len] }
    }

    /// Every tile, row by row.
    #[inline]
    pub fn tiles_mut(&mut self) -> impl Iterator<Item = TileMut<'_>> + Send {
        let words = self.memory[self.start..].chunks_exact_mut(TILE_PIXELS * self.samples);
        self.states.iter_mut().zip(words).map(|(state, words)| TileMut { state, words })
    }

    /// One sample of a pixel inside the plane.
    #[inline]
    pub fn get(&self, x: i32, y: i32, sample: usize) -> u32 {
        match self.tile(self.tile_index(x, y)) {
            Tile::Blank(value) => value,
            Tile::Live(words) => words[sample_index(x, y, sample, self.samples)],
        }
    }

    /// Reads one sample of each pixel from `(x, y)` to the right. They must all lie inside the plane.
    pub fn read_row(&self, x: i32, y: i32, sample: usize, row: &mut [u32]) {
        for (x, part) in tile_stretches(x, row.len()) {
            match self.tile(self.tile_index(x, y)) {
                Tile::Blank(value) => row[part].fill(value),
                Tile::Live(words) => {
                    (x..)
                        .zip(&mut row[part])
                        .for_each(|(x, out)| *out = words[sample_index(x, y, sample, self.samples)]);
                }
            }
        }
    }

    /// Writes the bits of `mask` in every sample of each pixel from `(x, y)` to the right, all inside the plane.
    pub fn write_row(&mut self, x: i32, y: i32, row: &[u32], mask: u32) {
        let samples = self.samples;
        for (x, part) in tile_stretches(x, row.len()) {
            let mut tile = self.tile_mut(self.tile_index(x, y));
            let words = tile.words();
            for (x, value) in (x..).zip(&row[part]) {
                for sample in 0..samples {
                    merge(&mut words[sample_index(x, y, sample, samples)], *value, mask);
                }
            }
        }
    }

    /// Sets the bits of `mask` to those of `value` in every sample of `rect`, as far as that lies in the plane.
    pub fn clear(&mut self, rect: Rect, value: u32, mask: u32) {
        let (rect, samples) = (rect.intersect(self.rect()), self.samples);
        if rect == self.rect() && mask == u32::MAX {
            return self.states.fill(TileState::blank(value));
        }
        for (column, row) in tiles_of(rect) {
            let whole = tile_rect(column, row).intersect(self.rect());
            let part = whole.intersect(rect);
            let mut tile = self.tile_mut(row * self.columns() + column);
            match tile.get() {
                Tile::Blank(old) if (old ^ value) & mask == 0 => {}
                Tile::Blank(old) if part == whole => tile.fill(old & !mask | value & mask),
                _ if part == whole && mask == u32::MAX => tile.fill(value),
                _ => clear_part(tile.words(), samples, part, value, mask),
            }
        }
    }

    /// Where generated code finds the tiles' states and their words.
    pub(crate) fn addresses(&self) -> (usize, usize) {
        (self.states.as_ptr().expose_provenance(), self.memory[self.start..].as_ptr().expose_provenance())
    }
}

/// The pixels of the tile in this column and row.
#[inline]
pub fn tile_rect(column: usize, row: usize) -> Rect {
    Rect::new(column as i32 * TILE_SIZE, row as i32 * TILE_SIZE, TILE_SIZE as u32, TILE_SIZE as u32)
}

/// The column and row of each tile that `rect` touches. It must have no pixel left of or below zero.
#[inline]
pub fn tiles_of(rect: Rect) -> impl Iterator<Item = (usize, usize)> {
    let range = move |from: i32, to: i32| match rect.is_empty() {
        true => 0..0,
        false => (from >> TILE_BITS) as usize..((to - 1) >> TILE_BITS) as usize + 1,
    };
    range(rect.y0, rect.y1).flat_map(move |row| range(rect.x0, rect.x1).map(move |column| (column, row)))
}

/// Cuts `len` pixels from column `x` on at the tiles' borders: each part's first column, and its place among them.
fn tile_stretches(x: i32, len: usize) -> impl Iterator<Item = (i32, std::ops::Range<usize>)> {
    let row = Rect::new(x, 0, len as u32, 1);
    tiles_of(row).map(move |(column, _)| {
        let part = tile_rect(column, 0).intersect(row);
        (part.x0, (part.x0 - x) as usize..(part.x1 - x) as usize)
    })
}

fn merge(word: &mut u32, value: u32, mask: u32) {
    *word = *word & !mask | value & mask;
}

fn clear_part(words: &mut [u32], samples: usize, part: Rect, value: u32, mask: u32) {
    let quads = Rect { x0: (part.x0 + 1) & !1, y0: (part.y0 + 1) & !1, x1: part.x1 & !1, y1: part.y1 & !1 };
    for y in part.y0..part.y1 {
        let inner = if (quads.y0..quads.y1).contains(&y) { quads.x0..quads.x1 } else { part.x0..part.x0 };
        if y % 2 == 0 && !inner.is_empty() {
            let run = &mut words[sample_index(inner.start, y, 0, samples)..][..inner.len() * 2 * samples];
            run.iter_mut().for_each(|word| merge(word, value, mask));
        }
        for x in (part.x0..inner.start).chain(inner.end..part.x1) {
            (0..samples).for_each(|sample| merge(&mut words[sample_index(x, y, sample, samples)], value, mask));
        }
    }
}
