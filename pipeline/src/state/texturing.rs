//! How a texture is sampled, and how the sample changes a fragment's colour.

use crate::Compare;

/// One enabled texture unit. Every GL environment mode is a pair of combiners.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct TextureStage {
    /// How the unit's texture is read.
    pub sampler: SamplerKey,
    /// Makes red, green and blue.
    pub rgb: Combiner,
    /// Makes alpha from its arguments' alphas. It is ignored when `rgb` is [`Combine::Dot3Rgba`].
    pub alpha: Combiner,
}

/// How a texture is read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct SamplerKey {
    /// The texture's shape.
    pub dimension: Dimension,
    /// Coordinates are divided by q. Never for a cube.
    pub projective: bool,
    /// For s, t and r. An axis that the texture lacks has [`Wrap::Repeat`]; a cube's faces clamp.
    pub wrap: [Wrap; 3],
    /// The filter within a level when the texture is magnified.
    pub magnify: Filter,
    /// The filter within a level when the texture is minified.
    pub minify: Filter,
    /// The filter between levels.
    pub mipmap: Option<Filter>,
    /// Set for a depth texture, which has one or two dimensions.
    pub depth: Option<DepthSampling>,
}

impl SamplerKey {
    /// Whether the level of detail matters.
    #[inline]
    pub fn needs_lod(&self) -> bool {
        self.mipmap.is_some() || self.magnify != self.minify
    }

    /// The level of detail above which the texture is minified.
    #[inline]
    pub fn minify_threshold(&self) -> f32 {
        // GL puts the switch later here, so that a minified texture looks no sharper than a magnified one.
        let late = self.magnify == Filter::Linear && self.minify == Filter::Nearest && self.mipmap.is_some();
        if late { 0.5 } else { 0.0 }
    }

    /// Which of s, t, r and q it reads.
    pub fn components(&self) -> [bool; 4] {
        let shadow = self.depth.is_some_and(|depth| depth.compare.is_some());
        let has_r = shadow || matches!(self.dimension, Dimension::Three | Dimension::Cube);
        [true, self.dimension != Dimension::One, has_r, self.projective]
    }
}

/// A texture's shape.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[allow(missing_docs)]
pub enum Dimension {
    One,
    Two,
    Three,
    Cube,
}

impl Dimension {
    /// The axes along which texels are filtered.
    #[inline]
    pub const fn axes(self) -> usize {
        match self {
            Self::One => 1,
            Self::Two | Self::Cube => 2,
            Self::Three => 3,
        }
    }
}

/// What is outside 0..1. For a colour texture the [apron](crate::Texels) must agree with it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[allow(missing_docs)]
pub enum Wrap {
    Repeat,
    MirroredRepeat,
    ClampToEdge,
    /// Clamps the coordinate to 0..1, so that a linear filter goes halfway into the border.
    Clamp,
    ClampToBorder,
}

/// A filter along one axis.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[allow(missing_docs)]
pub enum Filter {
    Nearest,
    Linear,
}

/// How a depth texture becomes a colour.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct DepthSampling {
    /// Texels are floats, not fixed point.
    pub float: bool,
    /// Replaces each texel by whether `r compare texel` holds.
    pub compare: Option<Compare>,
    /// The channels that get the value.
    pub channels: DepthChannels,
}

/// Where a depth texture's value `d` goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum DepthChannels {
    /// `(d, d, d, 1)`
    Luminance,
    /// `(d, d, d, d)`
    Intensity,
    /// `(0, 0, 0, d)`
    Alpha,
}

/// A function of up to three colours, scaled and clamped.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Combiner {
    /// The function.
    pub function: Combine,
    /// Its arguments. Those beyond [`Combine::arity`] are [`Argument::PREVIOUS`].
    pub arguments: [Argument; 3],
    /// The result is doubled this many times: 0, 1 or 2.
    pub doublings: u8,
}

impl Combiner {
    /// Leaves the colour as it is.
    pub const PASS: Self = Self { function: Combine::Replace, arguments: [Argument::PREVIOUS; 3], doublings: 0 };
}

/// GL's combiner functions.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[allow(missing_docs)]
pub enum Combine {
    Replace,
    Modulate,
    Add,
    AddSigned,
    Interpolate,
    Subtract,
    Dot3Rgb,
    Dot3Rgba,
}

impl Combine {
    /// How many arguments it reads.
    #[inline]
    pub const fn arity(self) -> usize {
        match self {
            Self::Replace => 1,
            Self::Interpolate => 3,
            _ => 2,
        }
    }
}

/// One argument of a combiner.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Argument {
    /// The colour that it reads.
    pub source: Source,
    /// Every channel is that colour's alpha. Always false in an alpha combiner.
    pub alpha: bool,
    /// One minus the value.
    pub invert: bool,
}

impl Argument {
    /// The previous stage's colour, unchanged.
    pub const PREVIOUS: Self = Self::of(Source::Previous);

    /// A colour, unchanged.
    pub const fn of(source: Source) -> Self {
        Self { source, alpha: false, invert: false }
    }
}

/// A colour that a combiner can read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Source {
    /// The sample of this unit, which must be enabled.
    Texture(u8),
    /// The combiner's own unit's environment colour.
    Constant,
    /// The fragment's colour before texturing.
    Primary,
    /// The result of the last enabled unit before this one, or else the primary colour.
    Previous,
}
