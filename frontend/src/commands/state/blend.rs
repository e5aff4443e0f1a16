//! How a fragment's colour merges with the stored one.

use super::saturate;
use crate::Context;
use crate::base::{CompareFunc, Result};
use crate::commands::call::Dirty;

gl_enum! {
    /// The weight of the fragment's colour (the source) or of the stored one (the destination).
    pub enum BlendFactor {
        Zero: GL_ZERO = 0x0000,
        One: GL_ONE = 0x0001,
        SrcColor: GL_SRC_COLOR = 0x0300,
        OneMinusSrcColor: GL_ONE_MINUS_SRC_COLOR = 0x0301,
        SrcAlpha: GL_SRC_ALPHA = 0x0302,
        OneMinusSrcAlpha: GL_ONE_MINUS_SRC_ALPHA = 0x0303,
        DstAlpha: GL_DST_ALPHA = 0x0304,
        OneMinusDstAlpha: GL_ONE_MINUS_DST_ALPHA = 0x0305,
        DstColor: GL_DST_COLOR = 0x0306,
        OneMinusDstColor: GL_ONE_MINUS_DST_COLOR = 0x0307,
        /// For the source only.
        SrcAlphaSaturate: GL_SRC_ALPHA_SATURATE = 0x0308,
        ConstantColor: GL_CONSTANT_COLOR = 0x8001,
        OneMinusConstantColor: GL_ONE_MINUS_CONSTANT_COLOR = 0x8002,
        ConstantAlpha: GL_CONSTANT_ALPHA = 0x8003,
        OneMinusConstantAlpha: GL_ONE_MINUS_CONSTANT_ALPHA = 0x8004,
    }
}

gl_enum! {
    /// How the weighted colours combine. The minimum and the maximum ignore the weights.
    pub enum BlendEquation {
        Add: GL_FUNC_ADD = 0x8006,
        Min: GL_MIN = 0x8007,
        Max: GL_MAX = 0x8008,
        Subtract: GL_FUNC_SUBTRACT = 0x800A,
        ReverseSubtract: GL_FUNC_REVERSE_SUBTRACT = 0x800B,
    }
}

gl_enum! {
    /// A bitwise function of the fragment's colour and the stored one.
    pub enum LogicOp {
        Clear: GL_CLEAR = 0x1500,
        And: GL_AND = 0x1501,
        AndReverse: GL_AND_REVERSE = 0x1502,
        Copy: GL_COPY = 0x1503,
        AndInverted: GL_AND_INVERTED = 0x1504,
        Noop: GL_NOOP = 0x1505,
        Xor: GL_XOR = 0x1506,
        Or: GL_OR = 0x1507,
        Nor: GL_NOR = 0x1508,
        Equiv: GL_EQUIV = 0x1509,
        Invert: GL_INVERT = 0x150A,
        OrReverse: GL_OR_REVERSE = 0x150B,
        CopyInverted: GL_COPY_INVERTED = 0x150C,
        OrInverted: GL_OR_INVERTED = 0x150D,
        Nand: GL_NAND = 0x150E,
        Set: GL_SET = 0x150F,
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) struct ColorBufferState {
    pub alpha_func: CompareFunc,
    pub alpha_reference: f32,
    /// The source's and the destination's, for red, green and blue and then for alpha.
    pub factors: [[BlendFactor; 2]; 2],
    /// For red, green and blue, and for alpha.
    pub equations: [BlendEquation; 2],
    pub blend_color: [f32; 4],
    pub logic_op: LogicOp,
    pub mask: [bool; 4],
    pub index_mask: u32,
}

impl Default for ColorBufferState {
    fn default() -> Self {
        Self {
            alpha_func: CompareFunc::Always,
            alpha_reference: 0.0,
            factors: [[BlendFactor::One, BlendFactor::Zero]; 2],
            equations: [BlendEquation::Add; 2],
            blend_color: [0.0; 4],
            logic_op: LogicOp::Copy,
            mask: [true; 4],
            index_mask: !0,
        }
    }
}

/// # Blending and masks
impl Context {
    /// Sets the weights that [`Capability::Blend`](crate::Capability::Blend) gives every channel.
    #[doc(alias = "glBlendFunc")]
    pub fn blend_func(&mut self, source: BlendFactor, destination: BlendFactor) -> Result<()> {
        self.blend_func_separate(source, destination, source, destination)
    }

    /// Sets the weights for red, green and blue, and those for alpha.
    #[doc(alias = "glBlendFuncSeparate")]
    pub fn blend_func_separate(
        &mut self,
        source_rgb: BlendFactor,
        destination_rgb: BlendFactor,
        source_alpha: BlendFactor,
        destination_alpha: BlendFactor,
    ) -> Result<()> {
        self.command(move |gl| {
            let saturates = [destination_rgb, destination_alpha].contains(&BlendFactor::SrcAlphaSaturate);
            ensure!(!saturates, InvalidEnum, "SrcAlphaSaturate cannot weigh the destination");
            let factors = [[source_rgb, destination_rgb], [source_alpha, destination_alpha]];
            gl.update(Dirty::KEY, factors, |state| &mut state.color_buffer.factors);
            Ok(())
        })
    }

    /// Chooses how the weighted colours combine, at first by adding.
    #[doc(alias = "glBlendEquation")]
    pub fn blend_equation(&mut self, equation: BlendEquation) -> Result<()> {
        self.blend_equation_separate(equation, equation)
    }

    /// Chooses the equation for red, green and blue, and that for alpha.
    #[doc(alias = "glBlendEquationSeparateEXT")]
    pub fn blend_equation_separate(&mut self, rgb: BlendEquation, alpha: BlendEquation) -> Result<()> {
        self.set(Dirty::KEY, [rgb, alpha], |state| &mut state.color_buffer.equations)
    }

    /// Sets the colour of the constant blend factors.
    #[doc(alias = "glBlendColor")]
    pub fn blend_color(&mut self, color: [f32; 4]) -> Result<()> {
        self.set(Dirty::FRAGMENT, color.map(saturate), |state| &mut state.color_buffer.blend_color)
    }

    /// Chooses the function that [`Capability::ColorLogicOp`](crate::Capability::ColorLogicOp) puts in blending's
    /// place.
    #[doc(alias = "glLogicOp")]
    pub fn logic_op(&mut self, op: LogicOp) -> Result<()> {
        self.set(Dirty::KEY, op, |state| &mut state.color_buffer.logic_op)
    }

    /// Chooses which of red, green, blue and alpha drawing and clearing may change.
    #[doc(alias = "glColorMask")]
    pub fn color_mask(&mut self, mask: [bool; 4]) -> Result<()> {
        self.set(Dirty::KEY | Dirty::FRAGMENT, mask, |state| &mut state.color_buffer.mask)
    }

    /// Keeps a mask for queries. It changes no pixel, as there is no colour-index mode.
    #[doc(alias = "glIndexMask")]
    pub fn index_mask(&mut self, mask: u32) -> Result<()> {
        self.set(Dirty::empty(), mask, |state| &mut state.color_buffer.index_mask)
    }

    /// The colour mask as the bits of a pixel.
    #[inline]
    pub(crate) fn color_mask_bits(&self) -> u32 {
        u32::from_le_bytes(self.state.color_buffer.mask.map(|on| if on { u8::MAX } else { 0 }))
    }
}
