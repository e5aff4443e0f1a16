//! The channels that a format has.

/// A part of a texel.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Channel {
    Red,
    Green,
    Blue,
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
            Channel::Red | Channel::Green | Channel::Blue => matches!(self, Self::Rgb | Self::Rgba),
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
}
