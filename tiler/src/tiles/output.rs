//! Writes tiles into the caller's rows of pixels, from many threads at once.

#![allow(unsafe_code)]

use std::marker::PhantomData;
use std::ops::Range;

use cullet_pipeline::{Rect, TILE_SIZE, Tile, tile_rect};

use super::resolve::pixel_rows;

/// The most tiles that go out together. Memory takes long rows much faster than short ones.
pub(super) const MAX_STRIP: usize = 8;

/// The order of a pixel's bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum ChannelOrder {
    Rgba,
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
        // The last tile stands in for those that a short strip lacks.
        let tiles: [Tile; MAX_STRIP] = std::array::from_fn(|index| tile((columns.start + index).min(columns.end - 1)));
        let tiles = &tiles[..columns.len()];
        #[cfg(target_arch = "x86_64")]
        if is_x86_feature_detected!("avx2") {
            // SAFETY: the CPU has AVX2, and the caller answers for the tiles.
            return unsafe { self.write_with_avx2(tiles, strip) };
        }
        // SAFETY: the caller answers for the tiles.
        unsafe { self.write_portably(tiles, strip) };
    }

    /// The same code, inlined where the compiler may use AVX2.
    ///
    /// # Safety
    ///
    /// As for [`Self::write`].
    #[cfg(target_arch = "x86_64")]
    #[target_feature(enable = "avx2")]
    unsafe fn write_with_avx2(&self, tiles: &[Tile], strip: Rect) {
        // SAFETY: the caller's promise.
        unsafe { self.write_strip(tiles, strip) };
    }

    /// A function of its own, or its large frame would be on the stack beneath that of the one above.
    ///
    /// # Safety
    ///
    /// As for [`Self::write`].
    #[inline(never)]
    unsafe fn write_portably(&self, tiles: &[Tile], strip: Rect) {
        // SAFETY: the caller's promise.
        unsafe { self.write_strip(tiles, strip) };
    }

    /// # Safety
    ///
    /// As for [`Self::write`].
    #[inline(always)]
    unsafe fn write_strip(&self, tiles: &[Tile], strip: Rect) {
        let pixels = strip.intersect(self.rect);
        if pixels.is_empty() {
            return;
        }
        let columns = (pixels.x0 - strip.x0) as usize..(pixels.x1 - strip.x0) as usize;
        // The strip's lower and upper pixels in one row of quads.
        let mut rows = [[[0; TILE_SIZE as usize]; MAX_STRIP]; 2];
        let mut converted = [0; 4 * MAX_STRIP * TILE_SIZE as usize];
        for y in pixels.y0..pixels.y1 {
            let [lower, upper] = &mut rows;
            for ((&tile, lower), upper) in tiles.iter().zip(lower).zip(upper) {
                // A live tile has new pixels in each row of quads. Those of a blank one stay as they are.
                if y == pixels.y0 || (y % 2 == 0 && matches!(tile, Tile::Live(_))) {
                    pixel_rows(tile, (y % TILE_SIZE / 2) as usize, lower, upper);
                }
            }
            let row = &rows[y as usize % 2].as_flattened()[columns.clone()];
            let index = if self.top_down { self.rect.y1 - 1 - y } else { y - self.rect.y0 } as usize;
            let start = index * self.stride + (pixels.x0 - self.rect.x0) as usize * self.order.size();
            // SAFETY: these pixels are in the rectangle, which `new` found to fit, and in the caller's tiles.
            let out = unsafe { std::slice::from_raw_parts_mut(self.bytes.add(start), row.len() * self.order.size()) };
            match (self.bypasses_cache, self.order) {
                (false, _) => convert(row, self.order, out),
                (true, ChannelOrder::Rgba) if cfg!(target_endian = "little") => stream(bytemuck::cast_slice(row), out),
                (true, _) => {
                    convert(row, self.order, &mut converted);
                    stream(&converted[..out.len()], out);
                }
            }
        }
        // SAFETY: this only orders the streamed stores before whatever tells another thread of them.
        #[cfg(target_arch = "x86_64")]
        unsafe {
            std::arch::x86_64::_mm_sfence()
        };
    }
}

/// Copies past the cache, so that `to` need not be read first. A fence must follow.
#[cfg(target_arch = "x86_64")]
#[inline(always)]
fn stream(from: &[u8], to: &mut [u8]) {
    use std::arch::x86_64::{__m128i, _mm_stream_si128};

    const CACHE_LINE: usize = 64;
    // A cache line that is written only in part has to be read all the same, so the head and tail are plain copies.
    let (head, rest) = to.split_at_mut(to.as_ptr().align_offset(CACHE_LINE).min(to.len()));
    let (lines, tail) = rest.as_chunks_mut::<CACHE_LINE>();
    let (from_head, from_rest) = from.split_at(head.len());
    let (from_lines, from_tail) = from_rest.as_chunks::<CACHE_LINE>();
    for (line, from) in lines.iter_mut().zip(from_lines) {
        for (index, vector) in bytemuck::cast::<_, [__m128i; 4]>(*from).into_iter().enumerate() {
            // SAFETY: the line is aligned, and four vectors long.
            unsafe { _mm_stream_si128(line.as_mut_ptr().cast::<__m128i>().add(index), vector) };
        }
    }
    head.copy_from_slice(from_head);
    tail.copy_from_slice(from_tail);
}

#[cfg(not(target_arch = "x86_64"))]
fn stream(from: &[u8], to: &mut [u8]) {
    to.copy_from_slice(from);
}

#[inline(always)]
fn convert(pixels: &[u32], order: ChannelOrder, out: &mut [u8]) {
    #[inline(always)]
    fn each<const N: usize>(pixels: &[u32], out: &mut [u8], arrange: impl Fn(u32) -> [u8; N]) {
        out.as_chunks_mut().0.iter_mut().zip(pixels).for_each(|(out, &pixel)| *out = arrange(pixel));
    }
    let swap_red_and_blue = |pixel: u32| pixel.swap_bytes().rotate_right(8);
    let without_alpha = |pixel: u32| [pixel as u8, (pixel >> 8) as u8, (pixel >> 16) as u8];
    match order {
        ChannelOrder::Rgba => each(pixels, out, u32::to_le_bytes),
        ChannelOrder::Bgra => each(pixels, out, |pixel| swap_red_and_blue(pixel).to_le_bytes()),
        ChannelOrder::Argb => each(pixels, out, |pixel| pixel.rotate_left(8).to_le_bytes()),
        ChannelOrder::Rgb => each(pixels, out, without_alpha),
        ChannelOrder::Bgr => each(pixels, out, |pixel| without_alpha(swap_red_and_blue(pixel))),
    }
}
