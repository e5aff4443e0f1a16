//! The pixel store: where each row of an image lies in the caller's memory.

use std::ops::Range;

use super::element::Element;
use crate::{Context, PixelLayout, PixelType, Result, Value};

gl_enum! {
    /// A setting of how images lie in memory. *Unpack* is for those that the context reads, and *pack* for those
    /// that it writes.
    pub enum PixelStoreParameter {
        UnpackSwapBytes: GL_UNPACK_SWAP_BYTES = 0x0CF0,
        UnpackLsbFirst: GL_UNPACK_LSB_FIRST = 0x0CF1,
        UnpackRowLength: GL_UNPACK_ROW_LENGTH = 0x0CF2,
        UnpackSkipRows: GL_UNPACK_SKIP_ROWS = 0x0CF3,
        UnpackSkipPixels: GL_UNPACK_SKIP_PIXELS = 0x0CF4,
        UnpackAlignment: GL_UNPACK_ALIGNMENT = 0x0CF5,
        UnpackSkipImages: GL_UNPACK_SKIP_IMAGES = 0x806D,
        UnpackImageHeight: GL_UNPACK_IMAGE_HEIGHT = 0x806E,
        PackSwapBytes: GL_PACK_SWAP_BYTES = 0x0D00,
        PackLsbFirst: GL_PACK_LSB_FIRST = 0x0D01,
        PackRowLength: GL_PACK_ROW_LENGTH = 0x0D02,
        PackSkipRows: GL_PACK_SKIP_ROWS = 0x0D03,
        PackSkipPixels: GL_PACK_SKIP_PIXELS = 0x0D04,
        PackAlignment: GL_PACK_ALIGNMENT = 0x0D05,
        PackSkipImages: GL_PACK_SKIP_IMAGES = 0x806B,
        PackImageHeight: GL_PACK_IMAGE_HEIGHT = 0x806C,
    }
}

/// The settings for one direction.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Store {
    swap_bytes: bool,
    lsb_first: bool,
    /// Zero stands for the image's width.
    row_length: u32,
    /// Zero stands for the image's height.
    image_height: u32,
    /// Pixels, rows and images.
    skip: [u32; 3],
    alignment: u32,
}

impl Default for Store {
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

impl Store {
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

    fn len(&self, layout: &PixelLayout) -> usize {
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

/// # Pixel store
impl Context {
    /// Sets how images lie in memory. Counts must not be negative, and an alignment is 1, 2, 4 or 8.
    #[doc(alias = "glPixelStore", alias = "glPixelStorei", alias = "glPixelStoref")]
    pub fn pixel_store(&mut self, parameter: PixelStoreParameter, value: impl Into<Value>) -> Result<()> {
        use PixelStoreParameter::*;
        let value = value.into();
        let count = || {
            let count = value.integer()?;
            u32::try_from(count).map_err(|_| error!(InvalidValue, "{parameter:?} cannot be {count}"))
        };
        self.immediate(|gl| {
            let unpacks = (parameter as usize) < PackSwapBytes as usize;
            let store = if unpacks { &mut gl.pixel.unpack } else { &mut gl.pixel.pack };
            match parameter {
                UnpackSwapBytes | PackSwapBytes => store.swap_bytes = value.boolean()?,
                UnpackLsbFirst | PackLsbFirst => store.lsb_first = value.boolean()?,
                UnpackRowLength | PackRowLength => store.row_length = count()?,
                UnpackImageHeight | PackImageHeight => store.image_height = count()?,
                UnpackSkipPixels | PackSkipPixels => store.skip[0] = count()?,
                UnpackSkipRows | PackSkipRows => store.skip[1] = count()?,
                UnpackSkipImages | PackSkipImages => store.skip[2] = count()?,
                UnpackAlignment | PackAlignment => {
                    let bytes = count()?;
                    ensure!(matches!(bytes, 1 | 2 | 4 | 8), InvalidValue, "alignment {bytes} is not 1, 2, 4 or 8");
                    store.alignment = bytes;
                }
            }
            Ok(())
        })
    }

    /// How many bytes a slice needs for the context to read this image from it, under the current pixel store.
    ///
    /// It is 0 if the image is empty, or if a call would refuse the layout whatever the slice.
    pub fn unpack_len(&self, layout: PixelLayout) -> usize {
        self.pixel.unpack.len(&layout)
    }

    /// Like [`unpack_len`](Self::unpack_len), for an image that the context writes.
    pub fn pack_len(&self, layout: PixelLayout) -> usize {
        self.pixel.pack.len(&layout)
    }
}

parameters! {
    fn store_parameter(gl) {
        UNPACK_SWAP_BYTES = 0x0CF0 => gl.pixel.unpack.swap_bytes,
        UNPACK_LSB_FIRST = 0x0CF1 => gl.pixel.unpack.lsb_first,
        UNPACK_ROW_LENGTH = 0x0CF2 => gl.pixel.unpack.row_length,
        UNPACK_SKIP_ROWS = 0x0CF3 => gl.pixel.unpack.skip[1],
        UNPACK_SKIP_PIXELS = 0x0CF4 => gl.pixel.unpack.skip[0],
        UNPACK_ALIGNMENT = 0x0CF5 => gl.pixel.unpack.alignment,
        UNPACK_SKIP_IMAGES = 0x806D => gl.pixel.unpack.skip[2],
        UNPACK_IMAGE_HEIGHT = 0x806E => gl.pixel.unpack.image_height,
        PACK_SWAP_BYTES = 0x0D00 => gl.pixel.pack.swap_bytes,
        PACK_LSB_FIRST = 0x0D01 => gl.pixel.pack.lsb_first,
        PACK_ROW_LENGTH = 0x0D02 => gl.pixel.pack.row_length,
        PACK_SKIP_ROWS = 0x0D03 => gl.pixel.pack.skip[1],
        PACK_SKIP_PIXELS = 0x0D04 => gl.pixel.pack.skip[0],
        PACK_ALIGNMENT = 0x0D05 => gl.pixel.pack.alignment,
        PACK_SKIP_IMAGES = 0x806B => gl.pixel.pack.skip[2],
        PACK_IMAGE_HEIGHT = 0x806C => gl.pixel.pack.image_height,
    }
}
