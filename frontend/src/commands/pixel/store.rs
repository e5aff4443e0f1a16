//! Setting how images lie in the caller's memory.

use crate::Context;
use crate::base::{Result, Value};
use crate::commands::call::parameters;
use crate::format::PixelLayout;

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
