//! Writes tiles into the caller's rows of pixels, from many threads at once.

#![allow(unsafe_code)]

use std::marker::PhantomData;

use cullet_pipeline::{Rect, TILE_SIZE, Tile, tile_rect};

use super::resolve::{QUAD_ROW, pixel_row, resolve, samples};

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
}

// SAFETY: different tiles write different bytes, and each phase hands a tile to one thread only.
unsafe impl Sync for Output<'_> {}

impl<'a> Output<'a> {
    pub fn new(PixelRows { bytes, stride, order, top_down }: PixelRows<'a>, rect: Rect) -> Self {
        let (row, later_rows) = (rect.width() as usize * order.size(), (rect.height() as usize).saturating_sub(1));
        let fits = later_rows
            .checked_mul(stride)
            .and_then(|start| start.checked_add(row))
            .is_some_and(|end| end <= bytes.len());
        assert!(rect.is_empty() || (fits && (row <= stride || later_rows == 0)), "the rows hold the rectangle");
        Self { bytes: bytes.as_mut_ptr(), borrow: PhantomData, stride, order, top_down, rect }
    }

    pub fn rect(&self) -> Rect {
        self.rect
    }

    /// Writes what the rectangle has of the tile in this column and row.
    pub fn write(&self, tile: Tile, column: usize, row: usize) {
        #[cfg(target_arch = "x86_64")]
        if is_x86_feature_detected!("avx2") {
            #[target_feature(enable = "avx2")]
            fn write_with_avx2(output: &Output, tile: Tile, pixels: Rect) {
                output.write_pixels(tile, pixels);
            }
            // SAFETY: the CPU has AVX2.
            return unsafe { write_with_avx2(self, tile, tile_rect(column, row).intersect(self.rect)) };
        }
        self.write_pixels(tile, tile_rect(column, row).intersect(self.rect));
    }

    #[inline(always)]
    fn write_pixels(&self, tile: Tile, pixels: Rect) {
        if pixels.is_empty() {
            return;
        }
        let columns = (pixels.x0 % TILE_SIZE) as usize..(pixels.x0 % TILE_SIZE) as usize + pixels.width() as usize;
        let mut resolved = [0; QUAD_ROW];
        for y in pixels.y0..pixels.y1 {
            let quad_row = (y % TILE_SIZE / 2) as usize;
            let row = match tile {
                Tile::Blank(value) => [value; TILE_SIZE as usize],
                Tile::Live(words) if samples(words) == 1 => pixel_row(&words.as_chunks().0[quad_row], y as usize),
                Tile::Live(words) => {
                    if y % 2 == 0 || y == pixels.y0 {
                        resolve(&words[quad_row * 4 * QUAD_ROW..][..4 * QUAD_ROW], true, &mut resolved);
                    }
                    pixel_row(&resolved, y as usize)
                }
            };
            let index = if self.top_down { self.rect.y1 - 1 - y } else { y - self.rect.y0 } as usize;
            let start = index * self.stride + (pixels.x0 - self.rect.x0) as usize * self.order.size();
            // SAFETY: these pixels lie in the rectangle, which `new` found to fit, and in this tile alone.
            let out =
                unsafe { std::slice::from_raw_parts_mut(self.bytes.add(start), columns.len() * self.order.size()) };
            convert(&row[columns.clone()], self.order, out);
        }
    }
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
