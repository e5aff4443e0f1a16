//! Internal formats: what an image's texels mean.

use cullet_pipeline::OPAQUE;
use cullet_pipeline::numeric::DepthFormat;

gl_enum! {
    /// What a texture or a renderbuffer holds.
    ///
    /// As GL allows, sizes are only requests: a colour channel or a stencil value has 8 bits, a 32-bit fixed-point
    /// depth has 24, and nothing is compressed. Only textures take the compressed formats and the counts of
    /// components, and only renderbuffers take the stencil formats.
    pub enum InternalFormat {
        Alpha: GL_ALPHA = 0x1906,
        Alpha4: GL_ALPHA4 = 0x803B,
        Alpha8: GL_ALPHA8 = 0x803C,
        Alpha12: GL_ALPHA12 = 0x803D,
        Alpha16: GL_ALPHA16 = 0x803E,
        CompressedAlpha: GL_COMPRESSED_ALPHA = 0x84E9,
        OneComponent: ONE_COMPONENT = 1,
        Luminance: GL_LUMINANCE = 0x1909,
        Luminance4: GL_LUMINANCE4 = 0x803F,
        Luminance8: GL_LUMINANCE8 = 0x8040,
        Luminance12: GL_LUMINANCE12 = 0x8041,
        Luminance16: GL_LUMINANCE16 = 0x8042,
        CompressedLuminance: GL_COMPRESSED_LUMINANCE = 0x84EA,
        Sluminance: GL_SLUMINANCE = 0x8C46,
        Sluminance8: GL_SLUMINANCE8 = 0x8C47,
        CompressedSluminance: GL_COMPRESSED_SLUMINANCE = 0x8C4A,
        TwoComponents: TWO_COMPONENTS = 2,
        LuminanceAlpha: GL_LUMINANCE_ALPHA = 0x190A,
        Luminance4Alpha4: GL_LUMINANCE4_ALPHA4 = 0x8043,
        Luminance6Alpha2: GL_LUMINANCE6_ALPHA2 = 0x8044,
        Luminance8Alpha8: GL_LUMINANCE8_ALPHA8 = 0x8045,
        Luminance12Alpha4: GL_LUMINANCE12_ALPHA4 = 0x8046,
        Luminance12Alpha12: GL_LUMINANCE12_ALPHA12 = 0x8047,
        Luminance16Alpha16: GL_LUMINANCE16_ALPHA16 = 0x8048,
        CompressedLuminanceAlpha: GL_COMPRESSED_LUMINANCE_ALPHA = 0x84EB,
        SluminanceAlpha: GL_SLUMINANCE_ALPHA = 0x8C44,
        Sluminance8Alpha8: GL_SLUMINANCE8_ALPHA8 = 0x8C45,
        CompressedSluminanceAlpha: GL_COMPRESSED_SLUMINANCE_ALPHA = 0x8C4B,
        Intensity: GL_INTENSITY = 0x8049,
        Intensity4: GL_INTENSITY4 = 0x804A,
        Intensity8: GL_INTENSITY8 = 0x804B,
        Intensity12: GL_INTENSITY12 = 0x804C,
        Intensity16: GL_INTENSITY16 = 0x804D,
        CompressedIntensity: GL_COMPRESSED_INTENSITY = 0x84EC,
        ThreeComponents: THREE_COMPONENTS = 3,
        Rgb: GL_RGB = 0x1907,
        R3G3B2: GL_R3_G3_B2 = 0x2A10,
        Rgb4: GL_RGB4 = 0x804F,
        Rgb5: GL_RGB5 = 0x8050,
        Rgb8: GL_RGB8 = 0x8051,
        Rgb10: GL_RGB10 = 0x8052,
        Rgb12: GL_RGB12 = 0x8053,
        Rgb16: GL_RGB16 = 0x8054,
        CompressedRgb: GL_COMPRESSED_RGB = 0x84ED,
        Srgb: GL_SRGB = 0x8C40,
        Srgb8: GL_SRGB8 = 0x8C41,
        CompressedSrgb: GL_COMPRESSED_SRGB = 0x8C48,
        FourComponents: FOUR_COMPONENTS = 4,
        Rgba: GL_RGBA = 0x1908,
        Rgba2: GL_RGBA2 = 0x8055,
        Rgba4: GL_RGBA4 = 0x8056,
        Rgb5A1: GL_RGB5_A1 = 0x8057,
        Rgba8: GL_RGBA8 = 0x8058,
        Rgb10A2: GL_RGB10_A2 = 0x8059,
        Rgba12: GL_RGBA12 = 0x805A,
        Rgba16: GL_RGBA16 = 0x805B,
        CompressedRgba: GL_COMPRESSED_RGBA = 0x84EE,
        SrgbAlpha: GL_SRGB_ALPHA = 0x8C42,
        Srgb8Alpha8: GL_SRGB8_ALPHA8 = 0x8C43,
        CompressedSrgbAlpha: GL_COMPRESSED_SRGB_ALPHA = 0x8C49,
        DepthComponent: GL_DEPTH_COMPONENT = 0x1902,
        DepthComponent16: GL_DEPTH_COMPONENT16 = 0x81A5,
        DepthComponent24: GL_DEPTH_COMPONENT24 = 0x81A6,
        DepthComponent32: GL_DEPTH_COMPONENT32 = 0x81A7,
        DepthComponent32F: GL_DEPTH_COMPONENT32F = 0x8CAC,
        DepthStencil: GL_DEPTH_STENCIL = 0x84F9,
        Depth24Stencil8: GL_DEPTH24_STENCIL8 = 0x88F0,
        Depth32FStencil8: GL_DEPTH32F_STENCIL8 = 0x8CAD,
        StencilIndex: GL_STENCIL_INDEX = 0x1901,
        StencilIndex1: GL_STENCIL_INDEX1 = 0x8D46,
        StencilIndex4: GL_STENCIL_INDEX4 = 0x8D47,
        StencilIndex8: GL_STENCIL_INDEX8 = 0x8D48,
        StencilIndex16: GL_STENCIL_INDEX16 = 0x8D49,
    }
}

impl InternalFormat {
    pub(crate) fn base(self) -> BaseFormat {
        use InternalFormat::*;
        match self {
            Alpha | Alpha4 | Alpha8 | Alpha12 | Alpha16 | CompressedAlpha => BaseFormat::Alpha,
            OneComponent | Luminance | Luminance4 | Luminance8 | Luminance12 | Luminance16 | CompressedLuminance
            | Sluminance | Sluminance8 | CompressedSluminance => BaseFormat::Luminance,
            TwoComponents
            | LuminanceAlpha
            | Luminance4Alpha4
            | Luminance6Alpha2
            | Luminance8Alpha8
            | Luminance12Alpha4
            | Luminance12Alpha12
            | Luminance16Alpha16
            | CompressedLuminanceAlpha
            | SluminanceAlpha
            | Sluminance8Alpha8
            | CompressedSluminanceAlpha => BaseFormat::LuminanceAlpha,
            Intensity | Intensity4 | Intensity8 | Intensity12 | Intensity16 | CompressedIntensity => {
                BaseFormat::Intensity
            }
            ThreeComponents | Rgb | R3G3B2 | Rgb4 | Rgb5 | Rgb8 | Rgb10 | Rgb12 | Rgb16 | CompressedRgb | Srgb
            | Srgb8 | CompressedSrgb => BaseFormat::Rgb,
            FourComponents | Rgba | Rgba2 | Rgba4 | Rgb5A1 | Rgba8 | Rgb10A2 | Rgba12 | Rgba16 | CompressedRgba
            | SrgbAlpha | Srgb8Alpha8 | CompressedSrgbAlpha => BaseFormat::Rgba,
            DepthComponent | DepthComponent16 | DepthComponent24 | DepthComponent32 | DepthComponent32F => {
                BaseFormat::Depth
            }
            DepthStencil | Depth24Stencil8 | Depth32FStencil8 => BaseFormat::DepthStencil,
            StencilIndex | StencilIndex1 | StencilIndex4 | StencilIndex8 | StencilIndex16 => BaseFormat::Stencil,
        }
    }

    pub(crate) fn is_srgb(self) -> bool {
        (u32::from(Self::Srgb)..=u32::from(Self::CompressedSluminanceAlpha)).contains(&u32::from(self))
    }

    /// Whether it only counts components, as in OpenGL 1.0.
    pub(crate) fn is_count(self) -> bool {
        u32::from(self) <= 4
    }

    /// The format that a query reports: itself, or its base format if it asks for compression.
    pub(crate) fn uncompressed(self) -> Self {
        use InternalFormat::*;
        match self {
            CompressedAlpha => Alpha,
            CompressedLuminance | CompressedSluminance => Luminance,
            CompressedLuminanceAlpha | CompressedSluminanceAlpha => LuminanceAlpha,
            CompressedIntensity => Intensity,
            CompressedRgb | CompressedSrgb => Rgb,
            CompressedRgba | CompressedSrgbAlpha => Rgba,
            _ => self,
        }
    }

    pub(crate) fn depth_format(self) -> Option<DepthFormat> {
        match self {
            Self::DepthComponent16 => Some(DepthFormat::Fixed16),
            Self::DepthComponent32F | Self::Depth32FStencil8 => Some(DepthFormat::Float),
            _ => self.base().has(Channel::Depth).then_some(DepthFormat::Fixed24),
        }
    }

    /// The bits that are really stored.
    pub(crate) fn bits(self, channel: Channel) -> u32 {
        match (channel, self.depth_format()) {
            _ if !self.base().has(channel) => 0,
            (Channel::Depth, Some(DepthFormat::Fixed16)) => 16,
            (Channel::Depth, Some(DepthFormat::Fixed24)) => 24,
            (Channel::Depth, Some(DepthFormat::Float)) => 32,
            _ => 8,
        }
    }
}

/// A part of a texel.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Channel {
    /// Each of red, green and blue.
    Rgb,
    Alpha,
    Luminance,
    Intensity,
    Depth,
    Stencil,
}

/// The channels that a format has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum BaseFormat {
    Alpha,
    Luminance,
    LuminanceAlpha,
    Intensity,
    Rgb,
    Rgba,
    Depth,
    DepthStencil,
    Stencil,
}

impl BaseFormat {
    pub(crate) fn has(self, channel: Channel) -> bool {
        match channel {
            Channel::Rgb => matches!(self, Self::Rgb | Self::Rgba),
            Channel::Alpha => matches!(self, Self::Alpha | Self::LuminanceAlpha | Self::Rgba),
            Channel::Luminance => matches!(self, Self::Luminance | Self::LuminanceAlpha),
            Channel::Intensity => self == Self::Intensity,
            Channel::Depth => matches!(self, Self::Depth | Self::DepthStencil),
            Channel::Stencil => matches!(self, Self::Stencil | Self::DepthStencil),
        }
    }

    pub(crate) fn is_color(self) -> bool {
        !self.has(Channel::Depth) && !self.has(Channel::Stencil)
    }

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

    pub(super) fn expand_all(self, colors: &mut [u32]) {
        if self != Self::Rgba {
            colors.iter_mut().for_each(|color| *color = self.expand(*color));
        }
    }
}
