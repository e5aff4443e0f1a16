//! What happens to a fragment.

use crate::{Source, TEXTURE_UNITS, TextureStage};

/// The state of the fragment stage, in the order in which it applies.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct FragmentKey {
    /// Where a pixel's samples are. It must agree with the target's planes.
    pub samples: Samples,
    /// The enabled texture units.
    pub textures: [Option<TextureStage>; TEXTURE_UNITS],
    /// Adds the secondary colour.
    pub color_sum: bool,
    /// Blends toward the fog colour.
    pub fog: Option<FogMode>,
    /// Alpha decides how many samples are covered. Only with [`Samples::Four`].
    pub alpha_to_coverage: bool,
    /// Alpha then becomes one. Only with [`Samples::Four`].
    pub alpha_to_one: bool,
    /// Bit `n` keeps sample `n` from being drawn. Only with [`Samples::Four`].
    pub dropped_samples: u8,
    /// Keeps a fragment if `alpha compare reference` holds.
    pub alpha_test: Option<Compare>,
    /// Needs a stencil plane.
    pub stencil: Option<StencilKey>,
    /// Needs a depth plane.
    pub depth: Option<DepthKey>,
    /// Counts the samples that pass the depth test.
    pub count_samples: bool,
    /// Needs a colour plane. `None` writes no colour.
    pub color: Option<ColorKey>,
}

impl FragmentKey {
    /// Whether a fragment's colour decides if it is drawn.
    #[inline]
    pub fn discards_by_alpha(&self) -> bool {
        self.alpha_test.is_some() || self.alpha_to_coverage
    }

    /// Whether a combiner reads this unit's texture.
    pub fn reads_texture(&self, unit: usize) -> bool {
        let combiners = self.textures.iter().flatten().flat_map(|stage| [stage.rgb, stage.alpha]);
        combiners.flat_map(|combiner| combiner.arguments).any(|argument| argument.source == Source::Texture(unit as u8))
    }

    /// Whether a fragment's colour is needed at all.
    #[inline]
    pub fn needs_color(&self) -> bool {
        self.color.is_some() || self.discards_by_alpha()
    }
}

/// A pixel's samples.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Samples {
    /// One, at the centre.
    #[default]
    One,
    /// Four, on a rotated grid.
    Four,
    /// Four, all at the centre: a multisampled target with multisampling switched off.
    FourCentered,
}

impl Samples {
    /// Each sample's offset from the pixel's centre, in subpixels.
    #[inline]
    pub const fn offsets(self) -> &'static [[i32; 2]] {
        match self {
            Self::One => &[[0, 0]],
            Self::Four => &[[-32, -96], [96, -32], [-96, 32], [32, 96]],
            Self::FourCentered => &[[0, 0]; 4],
        }
    }

    /// How many there are.
    #[inline]
    pub const fn count(self) -> usize {
        self.offsets().len()
    }

    /// The largest offset along either axis.
    #[inline]
    pub const fn max_offset(self) -> i32 {
        if matches!(self, Self::Four) { 96 } else { 0 }
    }
}

/// A test of an incoming value against a stored or reference one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[allow(missing_docs)]
pub enum Compare {
    Never,
    Less,
    Equal,
    LessOrEqual,
    Greater,
    NotEqual,
    GreaterOrEqual,
    Always,
}

impl Compare {
    /// Which of all the depths that a sample meets is left in it, if that does not depend on their order.
    #[inline]
    pub fn keeps(self) -> Option<Extreme> {
        match self {
            Self::Less | Self::LessOrEqual => Some(Extreme::Least),
            Self::Greater | Self::GreaterOrEqual => Some(Extreme::Greatest),
            _ => None,
        }
    }
}

/// One end of an order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Extreme {
    Least,
    Greatest,
}

/// How fog thickens with distance.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[allow(missing_docs)]
pub enum FogMode {
    Linear,
    Exp,
    Exp2,
}

/// The stencil test, `reference compare stored`, and what each outcome does to the stored value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[allow(missing_docs)]
pub struct StencilKey {
    pub compare: Compare,
    pub fail: StencilOp,
    pub depth_fail: StencilOp,
    pub pass: StencilOp,
}

/// A change to an 8-bit stencil value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[allow(missing_docs)]
pub enum StencilOp {
    Keep,
    Zero,
    Replace,
    Increment,
    Decrement,
    Invert,
    IncrementWrap,
    DecrementWrap,
}

/// The depth test.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct DepthKey {
    /// Keeps a sample if `depth compare stored` holds.
    pub compare: Compare,
    /// A sample that passes stores its depth.
    pub write: bool,
    /// The plane holds floats, not fixed point.
    pub float: bool,
}

/// How a colour is written to the target.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ColorKey {
    /// How it merges with the stored colour.
    pub merge: Merge,
    /// Only the bits of [`FragmentUniforms::color_mask`](crate::FragmentUniforms::color_mask) are written.
    pub masked: bool,
}

/// How a colour merges with the stored one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[allow(missing_docs)]
pub enum Merge {
    Replace,
    Blend {
        rgb: Blend,
        alpha: Blend,
    },
    /// A truth table, as the low four bits of GL's names: bit 0 is the result where the source and destination bits
    /// are both set, bit 1 where only the source is, bit 2 where only the destination is, and bit 3 where neither is.
    Logic(u8),
}

/// A blend of one group of channels. Both factors are [`BlendFactor::ONE`] for a minimum or maximum.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[allow(missing_docs)]
pub struct Blend {
    pub equation: BlendEquation,
    pub source: BlendFactor,
    pub destination: BlendFactor,
}

/// GL's blend equations.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[allow(missing_docs)]
pub enum BlendEquation {
    Add,
    Subtract,
    ReverseSubtract,
    Min,
    Max,
}

/// The weight of one side of a blend.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct BlendFactor {
    /// What it is taken from.
    pub weight: Weight,
    /// One minus that.
    pub invert: bool,
}

#[allow(missing_docs)]
impl BlendFactor {
    pub const ZERO: Self = Self { weight: Weight::Zero, invert: false };
    pub const ONE: Self = Self { weight: Weight::Zero, invert: true };
}

/// What a blend factor is taken from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[allow(missing_docs)]
pub enum Weight {
    Zero,
    SourceColor,
    SourceAlpha,
    DestinationColor,
    DestinationAlpha,
    ConstantColor,
    ConstantAlpha,
    /// `min(source alpha, 1 - destination alpha)`, in every channel. GL's factor for alpha is [`BlendFactor::ONE`].
    SourceAlphaSaturate,
}
