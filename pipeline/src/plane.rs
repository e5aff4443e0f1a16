//! The memory that is drawn into: one word for each sample, in tiles.

use crate::{
    LevelView, OutOfMemory, PAIR_PIXELS, Rect, Sketch, TILE_BITS, TILE_PIXELS, TILE_SIZE, Tile, TileMut, TileState,
    TilesMut, sample_index, tile_rect, tiles_of, zeroed,
};

/// The columns of a pair of quads.
const PAIR_WIDTH: i32 = PAIR_PIXELS as i32 / 2;

/// A pixel whose colour has no alpha still stores this one, so that blending and readback need no special case.
pub const OPAQUE: u32 = 0xff00_0000;

const CACHE_LINE_WORDS: usize = 16;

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
    sketches: Vec<Sketch>,
    memory: Vec<u32>,
    /// The first word of `memory` that starts a cache line.
    start: usize,
}

impl Plane {
    /// A plane with `samples` (1 or 4) in each pixel, all `fill`. Neither side may exceed [`MAX_SIZE`](crate::MAX_SIZE).
    pub fn new(width: u32, height: u32, samples: usize, fill: u32) -> Result<Self, OutOfMemory> {
        let tiles = (width.div_ceil(TILE_SIZE as u32) * height.div_ceil(TILE_SIZE as u32)) as usize;
        let memory = zeroed::<u32>(tiles * TILE_PIXELS * samples + CACHE_LINE_WORDS)?;
        let words_into_line = memory.as_ptr().addr() / size_of::<u32>() % CACHE_LINE_WORDS;
        let start = (CACHE_LINE_WORDS - words_into_line) % CACHE_LINE_WORDS;
        Ok(Self {
            width,
            height,
            samples,
            states: vec![TileState::blank(fill); tiles],
            sketches: zeroed(tiles)?,
            memory,
            start,
        })
    }

    /// A copy, which touches only the tiles in use.
    pub fn try_clone(&self) -> Result<Self, OutOfMemory> {
        let mut copy = Self::new(self.width, self.height, self.samples, 0)?;
        for (index, mut tile) in copy.tiles_mut().enumerate() {
            tile.set(self.tile(index));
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

    /// A tile, to read.
    #[inline]
    pub fn tile(&self, index: usize) -> Tile<'_> {
        let len = TILE_PIXELS * self.samples;
        self.states[index].view(&self.memory[self.start + index * len..][..len], &self.sketches[index])
    }

    /// A tile, to change.
    #[inline]
    pub fn tile_mut(&mut self, index: usize) -> TileMut<'_> {
        let len = TILE_PIXELS * self.samples;
        let words = &mut self.memory[self.start + index * len..][..len];
        TileMut { state: &mut self.states[index], words, sketch: &mut self.sketches[index] }
    }

    /// Every tile, row by row.
    #[inline]
    pub fn tiles_mut(&mut self) -> TilesMut<'_> {
        let tile_words = TILE_PIXELS * self.samples;
        TilesMut {
            states: &mut self.states,
            words: &mut self.memory[self.start..],
            sketches: &mut self.sketches,
            tile_words,
        }
    }

    /// One sample of a pixel inside the plane.
    #[inline]
    pub fn get(&self, x: i32, y: i32, sample: usize) -> u32 {
        self.tile(self.tile_index(x, y)).get(x, y, sample)
    }

    /// Reads one sample of each pixel from `(x, y)` to the right. They must all be inside the plane.
    pub fn read_row(&self, x: i32, y: i32, sample: usize, row: &mut [u32]) {
        // The rest then starts with a whole pair of quads.
        let (head, row) = row.split_at_mut(((-x).rem_euclid(PAIR_WIDTH) as usize).min(row.len()));
        (x..).zip(&mut *head).for_each(|(x, out)| *out = self.get(x, y, sample));
        for (x, part) in tile_stretches(x + head.len() as i32, row.len()) {
            match self.tile(self.tile_index(x, y)) {
                Tile::Blank(value) => row[part].fill(value),
                Tile::Live(words) => {
                    let first = sample_index(x, y, sample, self.samples);
                    match self.samples {
                        1 => read_pairs::<PAIR_PIXELS>(words, first, &mut row[part]),
                        _ => read_pairs::<{ 4 * PAIR_PIXELS }>(words, first, &mut row[part]),
                    }
                }
                tile => {
                    for (x, out) in (x..).zip(&mut row[part]) {
                        *out = tile.get(x, y, sample);
                    }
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
            if samples == 1 && mask == u32::MAX && x % 2 == 0 && part.len() % 2 == 0 {
                // Each quad takes two pixels side by side.
                let quads = words[sample_index(x, y, 0, 1)..].chunks_mut(4);
                quads.zip(row[part].as_chunks::<2>().0).for_each(|(quad, pair)| quad[..2].copy_from_slice(pair));
                continue;
            }
            for (x, value) in (x..).zip(&row[part]) {
                for sample in 0..samples {
                    merge(&mut words[sample_index(x, y, sample, samples)], *value, mask);
                }
            }
        }
    }

    /// Sets the bits of `mask` to those of `value` in every sample of `rect`, as far as that is in the plane.
    ///
    /// A tile that ends up with one value in all its samples gets a fast clear.
    pub fn clear(&mut self, rect: Rect, value: u32, mask: u32) {
        let rect = rect.intersect(self.rect());
        let samples = self.samples;
        if rect == self.rect() && mask == u32::MAX {
            self.states.fill(TileState::blank(value));
            return;
        }
        for (column, row) in tiles_of(rect) {
            let whole = tile_rect(column, row).intersect(self.rect());
            let part = whole.intersect(rect);
            let mut tile = self.tile_mut(row * self.columns() + column);
            match tile.get() {
                Tile::Blank(old) if merged(old, value, mask) == old => {}
                Tile::Blank(old) if part == whole => tile.fill(merged(old, value, mask)),
                _ if part == whole && mask == u32::MAX => tile.fill(value),
                _ => clear_part(tile.words(), samples, part, value, mask),
            }
        }
    }

    /// The allocation that holds its tiles' words.
    pub fn memory(&self) -> &[u32] {
        &self.memory
    }

    /// Where generated code finds its tiles. The sizes are left at zero.
    pub(crate) fn layout(&self) -> LevelView {
        LevelView {
            words: self.memory[self.start..].as_ptr().expose_provenance(),
            tile_states: self.states.as_ptr().expose_provenance(),
            sketches: self.sketches.as_ptr().expose_provenance(),
            row_stride: self.columns() as i32,
            ..LevelView::default()
        }
    }
}

/// Cuts `len` pixels from column `x` on at the tiles' borders: each part's first column, and its place among them.
fn tile_stretches(x: i32, len: usize) -> impl Iterator<Item = (i32, std::ops::Range<usize>)> {
    let row = Rect::new(x, 0, len as u32, 1);
    tiles_of(row).map(move |(column, _)| {
        let part = tile_rect(column, 0).intersect(row);
        (part.x0, (part.x0 - x) as usize..(part.x1 - x) as usize)
    })
}

/// Fills `row` from the word at `first`, where a row of a pair of quads starts, on. A pair has `PAIR` words.
fn read_pairs<const PAIR: usize>(words: &[u32], first: usize, row: &mut [u32]) {
    let pairs = &words.as_chunks::<PAIR>().0[first / PAIR..];
    let row_of = |pair: &[u32; PAIR]| {
        let [a, b, _, _, c, d] = *pair[first % PAIR..].first_chunk().expect("the row is in the pair");
        [a, b, c, d]
    };
    let (whole, rest) = row.as_chunks_mut::<{ PAIR_WIDTH as usize }>();
    if !rest.is_empty() {
        rest.copy_from_slice(&row_of(&pairs[whole.len()])[..rest.len()]);
    }
    for (out, pair) in whole.iter_mut().zip(pairs) {
        *out = row_of(pair);
    }
}

/// `old` with the bits of `mask` taken from `value`.
fn merged(old: u32, value: u32, mask: u32) -> u32 {
    (old & !mask) | (value & mask)
}

fn merge(word: &mut u32, value: u32, mask: u32) {
    *word = merged(*word, value, mask);
}

/// Clears some of a tile's pixels. Whole pairs of quads in a row are adjacent words, so only the rim goes one by one.
fn clear_part(words: &mut [u32], samples: usize, part: Rect, value: u32, mask: u32) {
    let [x0, x1] = [part.x0 + PAIR_WIDTH - 1, part.x1].map(|x| x & -PAIR_WIDTH);
    let pairs = Rect { x0, y0: (part.y0 + 1) & !1, x1, y1: part.y1 & !1 };
    for y in part.y0..part.y1 {
        // The columns in which this row is part of whole pairs. Their lower row clears both.
        let inner = if x0 < x1 && (pairs.y0..pairs.y1).contains(&y) { x0..x1 } else { part.x0..part.x0 };
        if y % 2 == 0 && !inner.is_empty() {
            let first = sample_index(inner.start, y, 0, samples);
            for word in &mut words[first..][..inner.len() * 2 * samples] {
                merge(word, value, mask);
            }
        }
        for x in (part.x0..inner.start).chain(inner.end..part.x1) {
            for sample in 0..samples {
                merge(&mut words[sample_index(x, y, sample, samples)], value, mask);
            }
        }
    }
}
