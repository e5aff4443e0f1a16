//! The pixel formats and types of the caller's buffer.

use cullet::{ChannelOrder, Result};
use cullet_abi_gl::error;

use crate::consts::*;

/// The channels of a pixel, which a context keeps for life.
#[derive(Clone, Copy)]
pub struct Format {
    /// The `OSMESA_` constant.
    pub name: u32,
    pub order: ChannelOrder,
    pub channels: usize,
}

impl Format {
    pub fn new(name: u32) -> Result<Self> {
        let (order, channels) = match name {
            OSMESA_RGBA => (ChannelOrder::Rgba, 4),
            OSMESA_BGRA => (ChannelOrder::Bgra, 4),
            OSMESA_ARGB => (ChannelOrder::Argb, 4),
            OSMESA_RGB | OSMESA_RGB_565 => (ChannelOrder::Rgb, 3),
            OSMESA_BGR => (ChannelOrder::Bgr, 3),
            OSMESA_COLOR_INDEX => return Err(error!(InvalidEnum, "there are no colour-index contexts")),
            _ => return Err(error!(InvalidEnum, "{name:#x} is not a pixel format")),
        };
        Ok(Self { name, order, channels })
    }
}

/// How the channels are stored. The discriminants are GL's.
#[derive(Clone, Copy, PartialEq)]
#[repr(u32)]
pub enum Storage {
    Bytes = 0x1401,
    Shorts = 0x1403,
    Floats = 0x1406,
    Packed565 = 0x8363,
}

impl Storage {
    pub fn new(ty: u32, format: Format) -> Result<Self> {
        let allowed: &[Self] = match format.name {
            OSMESA_RGB_565 => &[Self::Packed565],
            _ => &[Self::Bytes, Self::Shorts, Self::Floats],
        };
        let storage = allowed.iter().copied().find(|&storage| storage as u32 == ty);
        storage.ok_or_else(|| error!(InvalidEnum, "type {ty:#x} does not suit pixel format {:#x}", format.name))
    }

    pub fn pixel_size(self, format: Format) -> usize {
        match self {
            Self::Bytes => format.channels,
            Self::Shorts => 2 * format.channels,
            Self::Floats => 4 * format.channels,
            Self::Packed565 => 2,
        }
    }

    /// Stores a row that has a byte for each channel.
    pub fn convert(self, from: &[u8], to: &mut [u8]) {
        match self {
            Self::Bytes => to[..from.len()].copy_from_slice(from),
            Self::Shorts => map_chunks(from, to, |[level]| [level, level]),
            Self::Floats => map_chunks(from, to, |[level]| (f32::from(level) / 255.0).to_ne_bytes()),
            Self::Packed565 => map_chunks(from, to, |[red, green, blue]| {
                // The top bits, as in Mesa, and as the context gives them to `glReadPixels`.
                (u16::from(red >> 3) << 11 | u16::from(green >> 2) << 5 | u16::from(blue >> 3)).to_ne_bytes()
            }),
        }
    }
}

fn map_chunks<const N: usize, const M: usize>(from: &[u8], to: &mut [u8], convert: impl Fn([u8; N]) -> [u8; M]) {
    for (from, to) in from.as_chunks().0.iter().zip(to.as_chunks_mut().0) {
        *to = convert(*from);
    }
}
