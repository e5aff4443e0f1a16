//! How texels are stored: a 32-bit word for each aspect, whatever channels the format has.
//!
//! A new kind of storage is a new [`Encoding`], with its conversions here.

use cullet_pipeline::OPAQUE;
use cullet_pipeline::numeric::DepthFormat;
use cullet_tiler::with_wide_vectors;

use super::channels::BaseFormat;

/// How a format's channels become numbers. Where depth goes with stencil, it describes the depth.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Encoding {
    /// A byte for each of red, green, blue and alpha, with red the lowest.
    Unorm8,
    /// The same, with red, green and blue on the sRGB curve.
    Srgb8,
    Depth16,
    Depth24,
    DepthFloat,
    Stencil8,
}

impl Encoding {
    /// The bits of one channel.
    pub fn bits(self) -> u32 {
        match self {
            Self::Unorm8 | Self::Srgb8 | Self::Stencil8 => 8,
            Self::Depth16 => 16,
            Self::Depth24 => 24,
            Self::DepthFloat => 32,
        }
    }

    pub fn is_float(self) -> bool {
        self == Self::DepthFloat
    }

    pub fn depth_format(self) -> Option<DepthFormat> {
        match self {
            Self::Depth16 => Some(DepthFormat::Fixed16),
            Self::Depth24 => Some(DepthFormat::Fixed24),
            Self::DepthFloat => Some(DepthFormat::Float),
            Self::Unorm8 | Self::Srgb8 | Self::Stencil8 => None,
        }
    }
}

/// One word of each texel.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Aspect {
    Color,
    Depth(DepthFormat),
    Stencil,
}

impl Aspect {
    /// Its word in a new image: black, at the far plane, or with no stencil bit set.
    pub fn initial_word(self, base: BaseFormat) -> u32 {
        match self {
            Self::Color => base.reduce(0),
            Self::Depth(format) => format.encode(1.0),
            Self::Stencil => 0,
        }
    }
}

impl BaseFormat {
    /// The bits of an RGBA8 word that it keeps. Luminance and intensity are red.
    pub(crate) fn mask(self) -> u32 {
        match self {
            Self::Alpha => 0xff00_0000,
            Self::Luminance | Self::Intensity => 0x0000_00ff,
            Self::LuminanceAlpha => 0xff00_00ff,
            Self::Rgb => 0x00ff_ffff,
            _ => u32::MAX,
        }
    }

    /// A colour as it is read back: the channels that the format lacks are black and opaque.
    #[inline]
    pub(crate) fn reduce(self, color: u32) -> u32 {
        color & self.mask() | OPAQUE & !self.mask()
    }

    /// A colour as it is sampled: luminance and intensity are repeated.
    #[inline]
    pub(crate) fn expand(self, color: u32) -> u32 {
        match self {
            Self::Luminance | Self::LuminanceAlpha => self.reduce(color) | ((color & 0xff) * 0x0001_0101),
            Self::Intensity => (color & 0xff) * 0x0101_0101,
            _ => self.reduce(color),
        }
    }

    pub(crate) fn expand_all(self, colors: &mut [u32]) {
        if self == Self::Rgba {
            return;
        }
        // The same as `expand`, with no choices left in the loop.
        let missing = self.expand(0);
        let from_red = self.expand(1) ^ missing;
        let kept = self.mask() & !0xff;
        with_wide_vectors(
            #[inline(always)]
            move || colors.iter_mut().for_each(|color| *color = ((*color & 0xff) * from_red) | *color & kept | missing),
        );
    }
}

/// The channels of a stored colour, from 0 to 1.
pub(crate) fn decode_color(word: u32) -> [f32; 4] {
    word.to_le_bytes().map(|byte| f32::from(byte) / 255.0)
}

/// The stored colour nearest to these channels, which are clamped.
pub(crate) fn encode_color(color: [f32; 4]) -> u32 {
    u32::from_le_bytes(color.map(|channel| (channel * 255.0 + 0.5) as u8))
}

/// The depth that a stored word stands for.
pub(crate) fn decode_exact_depth(format: DepthFormat, word: u32) -> f64 {
    match format {
        DepthFormat::Float => f32::from_bits(word).into(),
        _ => f64::from(word) / f64::from(format.max()),
    }
}

/// The stored word nearest to a depth from 0 to 1. Unlike the engine's `encode_depth` it works in `f64`, so that a
/// word which is read out and written back stays the same.
pub(crate) fn encode_exact_depth(format: DepthFormat, depth: f64) -> u32 {
    match format {
        DepthFormat::Float => (depth as f32).to_bits(),
        _ => (depth * f64::from(format.max()) + 0.5) as u32,
    }
}

/// A stored colour as a buffer with 5, 6 and 5 bits gives it back: the top bits of each channel, repeated below.
pub(crate) fn narrow_to_565(word: u32) -> u32 {
    let [red, green, blue, alpha] = word.to_le_bytes();
    let narrow = |level: u8, bits: u32| level & !(u8::MAX >> bits) | level >> bits;
    u32::from_le_bytes([narrow(red, 5), narrow(green, 6), narrow(blue, 5), alpha])
}

#[cfg(test)]
mod tests {
    use super::BaseFormat::*;

    #[test]
    fn a_row_is_expanded_as_each_of_its_colours_is() {
        let colors: [u32; 77] = std::array::from_fn(|index| (index as u32).wrapping_mul(0x9e37_79b9));
        for base in [Alpha, Luminance, LuminanceAlpha, Intensity, Rgb, Rgba] {
            let mut row = colors;
            base.expand_all(&mut row);
            assert_eq!(row, colors.map(|color| base.expand(color)), "{base:?}");
        }
    }
}
