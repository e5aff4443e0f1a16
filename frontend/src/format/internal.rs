//! Internal formats: one table of what each holds, and how that is stored.

use cullet_pipeline::numeric::DepthFormat;

use super::channels::{BaseFormat, Channel};
use super::texel::{Aspect, Encoding};

/// One row of the table.
#[derive(Clone, Copy)]
struct Description {
    base: BaseFormat,
    encoding: Encoding,
    naming: Naming,
}

/// What a format's name asks for besides its channels.
#[derive(Clone, Copy, PartialEq)]
enum Naming {
    Plain,
    /// It only counts components, as in OpenGL 1.0.
    Count,
    Compressed,
}

/// Defines the enum and its descriptions. A row ends in a [`BaseFormat`], an [`Encoding`] and a [`Naming`].
macro_rules! internal_formats {
    ($($variant:ident: $gl_name:ident = $value:literal => $base:ident, $encoding:ident, $naming:ident;)+) => {
        gl_enum! {
            /// What a texture or a renderbuffer holds.
            ///
            /// As GL allows, sizes are only requests: a colour channel or a stencil value has 8 bits, a 32-bit
            /// fixed-point depth has 24, and nothing is compressed. Only textures take the compressed formats and the
            /// counts of components, and only renderbuffers take the stencil formats.
            pub enum InternalFormat {
                $($variant: $gl_name = $value),+
            }
        }

        const DESCRIPTIONS: &[Description] = &[
            $(Description { base: BaseFormat::$base, encoding: Encoding::$encoding, naming: Naming::$naming }),+
        ];
    };
}

internal_formats! {
    Alpha: GL_ALPHA = 0x1906 => Alpha, Unorm8, Plain;
    Alpha4: GL_ALPHA4 = 0x803B => Alpha, Unorm8, Plain;
    Alpha8: GL_ALPHA8 = 0x803C => Alpha, Unorm8, Plain;
    Alpha12: GL_ALPHA12 = 0x803D => Alpha, Unorm8, Plain;
    Alpha16: GL_ALPHA16 = 0x803E => Alpha, Unorm8, Plain;
    CompressedAlpha: GL_COMPRESSED_ALPHA = 0x84E9 => Alpha, Unorm8, Compressed;
    OneComponent: ONE_COMPONENT = 1 => Luminance, Unorm8, Count;
    Luminance: GL_LUMINANCE = 0x1909 => Luminance, Unorm8, Plain;
    Luminance4: GL_LUMINANCE4 = 0x803F => Luminance, Unorm8, Plain;
    Luminance8: GL_LUMINANCE8 = 0x8040 => Luminance, Unorm8, Plain;
    Luminance12: GL_LUMINANCE12 = 0x8041 => Luminance, Unorm8, Plain;
    Luminance16: GL_LUMINANCE16 = 0x8042 => Luminance, Unorm8, Plain;
    CompressedLuminance: GL_COMPRESSED_LUMINANCE = 0x84EA => Luminance, Unorm8, Compressed;
    Sluminance: GL_SLUMINANCE = 0x8C46 => Luminance, Srgb8, Plain;
    Sluminance8: GL_SLUMINANCE8 = 0x8C47 => Luminance, Srgb8, Plain;
    CompressedSluminance: GL_COMPRESSED_SLUMINANCE = 0x8C4A => Luminance, Srgb8, Compressed;
    TwoComponents: TWO_COMPONENTS = 2 => LuminanceAlpha, Unorm8, Count;
    LuminanceAlpha: GL_LUMINANCE_ALPHA = 0x190A => LuminanceAlpha, Unorm8, Plain;
    Luminance4Alpha4: GL_LUMINANCE4_ALPHA4 = 0x8043 => LuminanceAlpha, Unorm8, Plain;
    Luminance6Alpha2: GL_LUMINANCE6_ALPHA2 = 0x8044 => LuminanceAlpha, Unorm8, Plain;
    Luminance8Alpha8: GL_LUMINANCE8_ALPHA8 = 0x8045 => LuminanceAlpha, Unorm8, Plain;
    Luminance12Alpha4: GL_LUMINANCE12_ALPHA4 = 0x8046 => LuminanceAlpha, Unorm8, Plain;
    Luminance12Alpha12: GL_LUMINANCE12_ALPHA12 = 0x8047 => LuminanceAlpha, Unorm8, Plain;
    Luminance16Alpha16: GL_LUMINANCE16_ALPHA16 = 0x8048 => LuminanceAlpha, Unorm8, Plain;
    CompressedLuminanceAlpha: GL_COMPRESSED_LUMINANCE_ALPHA = 0x84EB => LuminanceAlpha, Unorm8, Compressed;
    SluminanceAlpha: GL_SLUMINANCE_ALPHA = 0x8C44 => LuminanceAlpha, Srgb8, Plain;
    Sluminance8Alpha8: GL_SLUMINANCE8_ALPHA8 = 0x8C45 => LuminanceAlpha, Srgb8, Plain;
    CompressedSluminanceAlpha: GL_COMPRESSED_SLUMINANCE_ALPHA = 0x8C4B => LuminanceAlpha, Srgb8, Compressed;
    Intensity: GL_INTENSITY = 0x8049 => Intensity, Unorm8, Plain;
    Intensity4: GL_INTENSITY4 = 0x804A => Intensity, Unorm8, Plain;
    Intensity8: GL_INTENSITY8 = 0x804B => Intensity, Unorm8, Plain;
    Intensity12: GL_INTENSITY12 = 0x804C => Intensity, Unorm8, Plain;
    Intensity16: GL_INTENSITY16 = 0x804D => Intensity, Unorm8, Plain;
    CompressedIntensity: GL_COMPRESSED_INTENSITY = 0x84EC => Intensity, Unorm8, Compressed;
    ThreeComponents: THREE_COMPONENTS = 3 => Rgb, Unorm8, Count;
    Rgb: GL_RGB = 0x1907 => Rgb, Unorm8, Plain;
    R3G3B2: GL_R3_G3_B2 = 0x2A10 => Rgb, Unorm8, Plain;
    Rgb4: GL_RGB4 = 0x804F => Rgb, Unorm8, Plain;
    Rgb5: GL_RGB5 = 0x8050 => Rgb, Unorm8, Plain;
    Rgb8: GL_RGB8 = 0x8051 => Rgb, Unorm8, Plain;
    Rgb10: GL_RGB10 = 0x8052 => Rgb, Unorm8, Plain;
    Rgb12: GL_RGB12 = 0x8053 => Rgb, Unorm8, Plain;
    Rgb16: GL_RGB16 = 0x8054 => Rgb, Unorm8, Plain;
    CompressedRgb: GL_COMPRESSED_RGB = 0x84ED => Rgb, Unorm8, Compressed;
    Srgb: GL_SRGB = 0x8C40 => Rgb, Srgb8, Plain;
    Srgb8: GL_SRGB8 = 0x8C41 => Rgb, Srgb8, Plain;
    CompressedSrgb: GL_COMPRESSED_SRGB = 0x8C48 => Rgb, Srgb8, Compressed;
    FourComponents: FOUR_COMPONENTS = 4 => Rgba, Unorm8, Count;
    Rgba: GL_RGBA = 0x1908 => Rgba, Unorm8, Plain;
    Rgba2: GL_RGBA2 = 0x8055 => Rgba, Unorm8, Plain;
    Rgba4: GL_RGBA4 = 0x8056 => Rgba, Unorm8, Plain;
    Rgb5A1: GL_RGB5_A1 = 0x8057 => Rgba, Unorm8, Plain;
    Rgba8: GL_RGBA8 = 0x8058 => Rgba, Unorm8, Plain;
    Rgb10A2: GL_RGB10_A2 = 0x8059 => Rgba, Unorm8, Plain;
    Rgba12: GL_RGBA12 = 0x805A => Rgba, Unorm8, Plain;
    Rgba16: GL_RGBA16 = 0x805B => Rgba, Unorm8, Plain;
    CompressedRgba: GL_COMPRESSED_RGBA = 0x84EE => Rgba, Unorm8, Compressed;
    SrgbAlpha: GL_SRGB_ALPHA = 0x8C42 => Rgba, Srgb8, Plain;
    Srgb8Alpha8: GL_SRGB8_ALPHA8 = 0x8C43 => Rgba, Srgb8, Plain;
    CompressedSrgbAlpha: GL_COMPRESSED_SRGB_ALPHA = 0x8C49 => Rgba, Srgb8, Compressed;
    DepthComponent: GL_DEPTH_COMPONENT = 0x1902 => Depth, Depth24, Plain;
    DepthComponent16: GL_DEPTH_COMPONENT16 = 0x81A5 => Depth, Depth16, Plain;
    DepthComponent24: GL_DEPTH_COMPONENT24 = 0x81A6 => Depth, Depth24, Plain;
    DepthComponent32: GL_DEPTH_COMPONENT32 = 0x81A7 => Depth, Depth24, Plain;
    DepthComponent32F: GL_DEPTH_COMPONENT32F = 0x8CAC => Depth, DepthFloat, Plain;
    DepthStencil: GL_DEPTH_STENCIL = 0x84F9 => DepthStencil, Depth24, Plain;
    Depth24Stencil8: GL_DEPTH24_STENCIL8 = 0x88F0 => DepthStencil, Depth24, Plain;
    Depth32FStencil8: GL_DEPTH32F_STENCIL8 = 0x8CAD => DepthStencil, DepthFloat, Plain;
    StencilIndex: GL_STENCIL_INDEX = 0x1901 => Stencil, Stencil8, Plain;
    StencilIndex1: GL_STENCIL_INDEX1 = 0x8D46 => Stencil, Stencil8, Plain;
    StencilIndex4: GL_STENCIL_INDEX4 = 0x8D47 => Stencil, Stencil8, Plain;
    StencilIndex8: GL_STENCIL_INDEX8 = 0x8D48 => Stencil, Stencil8, Plain;
    StencilIndex16: GL_STENCIL_INDEX16 = 0x8D49 => Stencil, Stencil8, Plain;
}

impl InternalFormat {
    #[inline]
    fn description(self) -> Description {
        DESCRIPTIONS[self as usize]
    }

    #[inline]
    pub(crate) fn base(self) -> BaseFormat {
        self.description().base
    }

    #[inline]
    pub(crate) fn encoding(self) -> Encoding {
        self.description().encoding
    }

    pub(crate) fn is_srgb(self) -> bool {
        self.encoding() == Encoding::Srgb8
    }

    pub(crate) fn depth_format(self) -> Option<DepthFormat> {
        self.encoding().depth_format()
    }

    /// Whether it only counts components, as in OpenGL 1.0.
    pub(crate) fn is_count(self) -> bool {
        self.description().naming == Naming::Count
    }

    pub(crate) fn suits_renderbuffers(self) -> bool {
        self.description().naming == Naming::Plain
    }

    /// The format that a query reports: itself, or its base format if it asks for compression.
    pub(crate) fn uncompressed(self) -> Self {
        if self.description().naming != Naming::Compressed {
            return self;
        }
        match self.base() {
            BaseFormat::Alpha => Self::Alpha,
            BaseFormat::Luminance => Self::Luminance,
            BaseFormat::LuminanceAlpha => Self::LuminanceAlpha,
            BaseFormat::Intensity => Self::Intensity,
            BaseFormat::Rgb => Self::Rgb,
            BaseFormat::Rgba => Self::Rgba,
            BaseFormat::Depth | BaseFormat::DepthStencil | BaseFormat::Stencil => self,
        }
    }

    /// The bits that are really stored.
    pub(crate) fn bits(self, channel: Channel) -> u32 {
        match channel {
            _ if !self.base().has(channel) => 0,
            Channel::Stencil => Encoding::Stencil8.bits(),
            _ => self.encoding().bits(),
        }
    }

    /// The words that each texel is stored in.
    pub(crate) fn aspects(self) -> impl Iterator<Item = Aspect> {
        let color = self.base().is_color().then_some(Aspect::Color);
        let depth = self.depth_format().map(Aspect::Depth);
        let stencil = self.base().has(Channel::Stencil).then_some(Aspect::Stencil);
        [color, depth, stencil].into_iter().flatten()
    }
}
