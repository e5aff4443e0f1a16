//! Writes tiles into the caller's rows of pixels, from many threads at once.

#![allow(unsafe_code)]

use std::marker::PhantomData;
use std::ops::Range;

use arrayvec::ArrayVec;
use cullet_pipeline::{Rect, TILE_SIZE, Tile, tile_rect};

use super::pixels::{self, QUAD_ROW, QuadRow};
use crate::system::prefetch;

/// The most tiles that go out together. Memory takes long rows much faster than short ones.
pub(super) const MAX_STRIP: usize = 8;
/// The most bytes that a row of one tile makes.
const TILE_ROW_BYTES: usize = 4 * TILE_SIZE as usize;
/// How long before a row is written its bytes are fetched.
const ROWS_AHEAD: i32 = 6;

/// The order of a pixel's bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum ChannelOrder {
    Rgba,
    /// RGBA, with an alpha of one whatever the plane has.
    OpaqueRgba,
    Bgra,
    Argb,
    Rgb,
    Bgr,
}

impl ChannelOrder {
    /// Bytes in a pixel.
    pub fn size(self) -> usize {
        if matches!(self, Self::Rgb | Self::Bgr) { 3 } else { 4 }
    }
}

/// Memory that takes a rectangle of pixels.
#[derive(Debug)]
pub struct PixelRows<'a> {
    /// From the first pixel of the first row to at least the last pixel of the last.
    pub bytes: &'a mut [u8],
    /// Bytes from one row to the next: at least those of a row.
    pub stride: usize,
    /// The order of a pixel's bytes.
    pub order: ChannelOrder,
    /// The first row is the top one.
    pub top_down: bool,
}

/// [`PixelRows`] that each tile writes its own part of.
pub(crate) struct Output<'a> {
    bytes: *mut u8,
    borrow: PhantomData<&'a mut [u8]>,
    stride: usize,
    order: ChannelOrder,
    top_down: bool,
    rect: Rect,
    /// The pixels are written with non-temporal stores, which bypass the cache.
    bypasses_cache: bool,
}

// SAFETY: only `write` touches the bytes, and its callers keep the threads on different tiles.
unsafe impl Sync for Output<'_> {}

impl<'a> Output<'a> {
    pub fn new(PixelRows { bytes, stride, order, top_down }: PixelRows<'a>, rect: Rect, bypasses_cache: bool) -> Self {
        let row_bytes = rect.width() as usize * order.size();
        let later_rows = (rect.height() as usize).saturating_sub(1);
        let end = later_rows.checked_mul(stride).and_then(|last_row| last_row.checked_add(row_bytes));
        let fits = end.is_some_and(|end| end <= bytes.len());
        let rows_overlap = later_rows > 0 && row_bytes > stride;
        assert!(rect.is_empty() || (fits && !rows_overlap), "the rows hold the rectangle");
        Self { bytes: bytes.as_mut_ptr(), borrow: PhantomData, stride, order, top_down, rect, bypasses_cache }
    }

    pub fn rect(&self) -> Rect {
        self.rect
    }

    /// Writes what the rectangle has of up to [`MAX_STRIP`] tiles side by side.
    ///
    /// # Safety
    ///
    /// No other thread is writing any of the same tiles.
    pub unsafe fn write<'t>(&self, columns: Range<usize>, row: usize, tile: impl Fn(usize) -> Tile<'t>) {
        let strip = Rect { x1: columns.end as i32 * TILE_SIZE, ..tile_rect(columns.start, row) };
        if self.bypasses_cache {
            let tiles: ArrayVec<Tile, MAX_STRIP> = columns.map(tile).collect();
            // SAFETY: the caller answers for the tiles.
            return unsafe { self.stream_strip(&tiles, strip) };
        }
        for column in columns {
            // SAFETY: the caller answers for the tiles.
            unsafe { self.write_tile(tile(column), tile_rect(column, row)) };
        }
    }

    /// # Safety
    ///
    /// As for [`Self::write`].
    unsafe fn write_tile(&self, tile: Tile, place: Rect) {
        let part = place.intersect(self.rect);
        if part.is_empty() {
            return;
        }
        let mut quads = Quads::new(tile);
        let mut staged = [[0; TILE_ROW_BYTES]; 2];
        let whole_row = TILE_SIZE as usize * self.order.size();
        let bytes = self.bytes_within(place, part);
        for y in (part.y0 & !1..part.y1).step_by(2) {
            // Rows this short are too far apart for the CPU to foresee.
            for ahead in (y + ROWS_AHEAD..part.y1).take(2) {
                prefetch::bytes(self.address(part.x0, ahead), bytes.len());
            }
            let is_whole = bytes.len() == whole_row && part.y0 <= y && y + 1 < part.y1;
            if is_whole {
                // SAFETY: these are two different rows of the rectangle, in the caller's tile.
                let rows = unsafe { [self.row(part, y), self.row(part, y + 1)] };
                pixels::pack(quads.row(y), self.order, rows);
                continue;
            }
            pixels::pack(quads.row(y), self.order, staged.each_mut().map(|row| &mut row[..whole_row]));
            for y in y.max(part.y0)..part.y1.min(y + 2) {
                // SAFETY: this is a row of the rectangle, in the caller's tile.
                unsafe { self.row(part, y) }.copy_from_slice(&staged[y as usize % 2][bytes.clone()]);
            }
        }
    }

    /// Gathers whole rows of the strip first, since only whole cache lines can bypass the cache.
    ///
    /// # Safety
    ///
    /// As for [`Self::write`].
    #[inline(never)]
    unsafe fn stream_strip(&self, tiles: &[Tile], strip: Rect) {
        let part = strip.intersect(self.rect);
        if part.is_empty() {
            return;
        }
        let mut staged = [[0; MAX_STRIP * TILE_ROW_BYTES]; 2];
        let mut quads = Quads::new(Tile::Blank(0));
        let whole_row = TILE_SIZE as usize * self.order.size();
        let bytes = self.bytes_within(strip, part);
        for y in part.y0..part.y1 {
            for (index, &tile) in tiles.iter().enumerate() {
                // A live tile has new pixels in each row of quads. Those of a blank one stay as they are.
                if y == part.y0 || (y % 2 == 0 && matches!(tile, Tile::Live(_))) {
                    quads.set(tile);
                    let rows = staged.each_mut().map(|row| &mut row[index * whole_row..][..whole_row]);
                    pixels::pack(quads.row(y), self.order, rows);
                }
            }
            // SAFETY: this is a row of the rectangle, in the caller's tiles.
            pixels::stream(&staged[y as usize % 2][bytes.clone()], unsafe { self.row(part, y) });
        }
        pixels::end_streaming();
    }

    /// The bytes that `part` takes of a row of `whole`.
    fn bytes_within(&self, whole: Rect, part: Rect) -> Range<usize> {
        let offset = |x: i32| (x - whole.x0) as usize * self.order.size();
        offset(part.x0)..offset(part.x1)
    }

    /// Where a pixel of the rectangle goes.
    fn address(&self, x: i32, y: i32) -> *mut u8 {
        let row = if self.top_down { self.rect.y1 - 1 - y } else { y - self.rect.y0 };
        self.bytes.wrapping_add(row as usize * self.stride + (x - self.rect.x0) as usize * self.order.size())
    }

    /// The bytes of one row of `part`.
    ///
    /// # Safety
    ///
    /// Those pixels are in the rectangle, and nothing else uses their bytes while the result lives.
    unsafe fn row(&self, part: Rect, y: i32) -> &'a mut [u8] {
        let len = part.width() as usize * self.order.size();
        // SAFETY: `new` has found that the rectangle fits, and that its rows do not overlap.
        unsafe { std::slice::from_raw_parts_mut(self.address(part.x0, y), len) }
    }
}

/// A colour tile as rows of quads with one sample, however it is kept.
struct Quads<'t> {
    tile: Tile<'t>,
    /// The row of a tile that has none like it: its fill, or its samples' averages.
    made: QuadRow,
}

impl<'t> Quads<'t> {
    fn new(tile: Tile<'t>) -> Self {
        let mut quads = Self { tile, made: [0; QUAD_ROW] };
        quads.set(tile);
        quads
    }

    fn set(&mut self, tile: Tile<'t>) {
        self.tile = tile;
        if let Tile::Blank(fill) | Tile::Sketched(fill, _) = tile {
            self.made = [fill; QUAD_ROW];
        }
    }

    /// The row of quads that holds the plane's row `y`.
    #[inline]
    fn row(&mut self, y: i32) -> &QuadRow {
        let index = y as usize % TILE_SIZE as usize / 2;
        match self.tile {
            Tile::Live(words) if pixels::samples(words) == 1 => return &words.as_chunks().0[index],
            Tile::Live(words) => pixels::resolve(&words[index * 4 * QUAD_ROW..], true, &mut self.made),
            Tile::Blank(_) | Tile::Sketched(..) => {}
        }
        &self.made
    }
}
