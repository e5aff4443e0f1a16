//! The pixel store: where each row of an image lies in the caller's memory.

use std::ops::Range;

use crate::base::Result;
use crate::format::{Element, PixelLayout, PixelType};

/// The settings for one direction.
#[derive(Clone, Copy, Debug)]
pub(crate) struct PixelStore {
    pub swap_bytes: bool,
    pub lsb_first: bool,
    /// Zero stands for the image's width.
    pub row_length: u32,
    /// Zero stands for the image's height.
    pub image_height: u32,
    /// Pixels, rows and images.
    pub skip: [u32; 3],
    pub alignment: u32,
}

impl Default for PixelStore {
    fn default() -> Self {
        Self { swap_bytes: false, lsb_first: false, row_length: 0, image_height: 0, skip: [0; 3], alignment: 4 }
    }
}

/// Where the pixels of one image lie, in bytes from the caller's pointer.
#[derive(Clone, Copy, Debug)]
pub(super) struct Addressing {
    pub element: Element,
    pub row_stride: usize,
    image_stride: usize,
    /// The byte that holds the first pixel.
    start: usize,
    /// In a bitmap, the bits before that pixel.
    first_bit: usize,
    pixel_bits: usize,
    lsb_first: bool,
    /// Just past the last pixel.
    end: usize,
}

impl PixelStore {
    /// `None` if the image would reach past the end of memory.
    fn address(&self, layout: &PixelLayout) -> Option<Addressing> {
        // No product of three 32-bit numbers and a pixel's size overflows these.
        let [width, height, depth] = layout.size.map(u128::from);
        let [skip_pixels, skip_rows, skip_images] = self.skip.map(u128::from);
        let pixel_bits = layout.pixel_bits() as u128;
        let or_own = |setting: u32, own: u128| if setting == 0 { own } else { setting.into() };
        let row_stride =
            (or_own(self.row_length, width) * pixel_bits).div_ceil(8).next_multiple_of(self.alignment.into());
        let image_stride = if layout.is_volume { row_stride * or_own(self.image_height, height) } else { 0 };
        let start = skip_images * image_stride + skip_rows * row_stride + skip_pixels * pixel_bits / 8;
        let first_bit = skip_pixels * pixel_bits % 8;
        let last_row = start + depth.saturating_sub(1) * image_stride + height.saturating_sub(1) * row_stride;
        let end = if layout.is_empty() { 0 } else { last_row + (first_bit + width * pixel_bits).div_ceil(8) };
        let fit = |bytes: u128| isize::try_from(bytes).ok().map(isize::cast_unsigned);
        Some(Addressing {
            element: Element { scalar: layout.ty.scalar(), swapped: self.swap_bytes },
            row_stride: fit(row_stride)?,
            image_stride: fit(image_stride)?,
            start: fit(start)?,
            first_bit: first_bit as usize,
            pixel_bits: pixel_bits as usize,
            lsb_first: self.lsb_first,
            end: fit(end)?,
        })
    }

    /// Checks `layout`, and that `len` bytes hold it.
    pub(super) fn locate(&self, layout: &PixelLayout, len: usize) -> Result<Addressing> {
        layout.check()?;
        let Some(addressing) = self.address(layout) else {
            return Err(error!(InvalidValue, "an image of size {:?} does not fit in memory", layout.size));
        };
        ensure!(addressing.end <= len, InvalidOperation, "the image takes {} bytes, not {len}", addressing.end);
        Ok(addressing)
    }

    pub(crate) fn len(&self, layout: &PixelLayout) -> usize {
        self.locate(layout, usize::MAX).map_or(0, |addressing| addressing.end)
    }
}

impl Addressing {
    /// The bytes that hold `len` pixels from `[x, y, z]` to the right.
    #[inline]
    pub fn span(&self, [x, y, z]: [u32; 3], len: usize) -> Range<usize> {
        let row = self.start + z as usize * self.image_stride + y as usize * self.row_stride;
        let first = self.first_bit + x as usize * self.pixel_bits;
        row + first / 8..row + (first + len * self.pixel_bits).div_ceil(8)
    }

    /// For each pixel of a bitmap from column `x` on: its byte within [`Self::span`], and its bit.
    #[inline]
    pub fn bits(self, x: u32) -> impl Iterator<Item = (usize, u8)> {
        let first = (self.first_bit + x as usize) % 8;
        (first..).map(move |bit| (bit / 8, if self.lsb_first { 1 << (bit % 8) } else { 0x80 >> (bit % 8) }))
    }

    /// The addressing of the same image with nothing before or between its rows, if that takes fewer bytes.
    pub fn compacted(self, layout: &PixelLayout) -> Option<Self> {
        let [width, height, depth] = layout.size.map(|side| side as usize);
        let row_stride = self.span([0; 3], width).len();
        let image_stride = row_stride.checked_mul(height)?;
        let end = image_stride.checked_mul(depth)?;
        (end < self.end).then_some(Self { row_stride, image_stride, start: 0, end, ..self })
    }

    /// The bytes from the caller's pointer to the end of the last pixel.
    pub fn len(&self) -> usize {
        self.end
    }

    /// Whether each component is a float in the host's byte order.
    pub fn is_floats(&self, ty: PixelType) -> bool {
        ty == PixelType::Float && !self.element.swapped
    }

    /// Whether each component is one byte, and they lie in the format's order.
    pub fn is_bytes(&self, ty: PixelType) -> bool {
        let low_byte_first = cfg!(target_endian = "little") != self.element.swapped;
        match ty {
            PixelType::UnsignedByte => true,
            PixelType::UnsignedInt8888Rev => low_byte_first,
            PixelType::UnsignedInt8888 => !low_byte_first,
            _ => false,
        }
    }
}
