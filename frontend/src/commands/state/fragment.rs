//! The tests that a fragment must pass.

use cullet_pipeline as pipeline;

use super::{infallible, saturate};
use crate::Context;
use crate::base::{CompareFunc, Result};
use crate::commands::call::Dirty;

gl_enum! {
    /// A change to a stored stencil value.
    pub enum StencilOp {
        Keep: GL_KEEP = 0x1E00,
        Zero: GL_ZERO = 0x0000,
        Replace: GL_REPLACE = 0x1E01,
        Increment: GL_INCR = 0x1E02,
        Decrement: GL_DECR = 0x1E03,
        Invert: GL_INVERT = 0x150A,
        IncrementWrap: GL_INCR_WRAP = 0x8507,
        DecrementWrap: GL_DECR_WRAP = 0x8508,
    }
}

impl StencilOp {
    pub(crate) fn key(self) -> pipeline::StencilOp {
        match self {
            Self::Keep => pipeline::StencilOp::Keep,
            Self::Zero => pipeline::StencilOp::Zero,
            Self::Replace => pipeline::StencilOp::Replace,
            Self::Increment => pipeline::StencilOp::Increment,
            Self::Decrement => pipeline::StencilOp::Decrement,
            Self::Invert => pipeline::StencilOp::Invert,
            Self::IncrementWrap => pipeline::StencilOp::IncrementWrap,
            Self::DecrementWrap => pipeline::StencilOp::DecrementWrap,
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) struct StencilState {
    pub func: CompareFunc,
    pub reference: u8,
    pub value_mask: u32,
    pub write_mask: u32,
    /// On a failed stencil test, on a failed depth test, and on passing both.
    pub ops: [StencilOp; 3],
}

impl Default for StencilState {
    fn default() -> Self {
        Self { func: CompareFunc::Always, reference: 0, value_mask: !0, write_mask: !0, ops: [StencilOp::Keep; 3] }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) struct DepthState {
    pub func: CompareFunc,
    pub write: bool,
}

impl Default for DepthState {
    fn default() -> Self {
        Self { func: CompareFunc::Less, write: true }
    }
}

/// # Fragment tests
impl Context {
    /// Has [`Capability::SampleCoverage`](crate::Capability::SampleCoverage) keep this share of a pixel's samples,
    /// or with `invert` the others.
    #[doc(alias = "glSampleCoverage")]
    pub fn sample_coverage(&mut self, value: f32, invert: bool) -> Result<()> {
        self.set(Dirty::KEY, (saturate(value), invert), |state| &mut state.sample_coverage)
    }

    /// Has the alpha test keep a fragment if `alpha func reference` holds.
    #[doc(alias = "glAlphaFunc")]
    pub fn alpha_func(&mut self, func: CompareFunc, reference: f32) -> Result<()> {
        self.command(infallible(move |gl| {
            gl.update(Dirty::KEY, func, |state| &mut state.color_buffer.alpha_func);
            gl.update(Dirty::FRAGMENT, saturate(reference), |state| &mut state.color_buffer.alpha_reference);
        }))
    }

    /// Has the stencil test keep a fragment if `reference & mask func stored & mask` holds. The reference is clamped
    /// to 0..=255.
    #[doc(alias = "glStencilFunc")]
    pub fn stencil_func(&mut self, func: CompareFunc, reference: i32, mask: u32) -> Result<()> {
        self.command(infallible(move |gl| {
            gl.update(Dirty::KEY, func, |state| &mut state.stencil.func);
            gl.update(Dirty::FRAGMENT, reference.clamp(0, 255) as u8, |state| &mut state.stencil.reference);
            gl.update(Dirty::FRAGMENT, mask, |state| &mut state.stencil.value_mask);
        }))
    }

    /// Chooses what happens to the stored value when the stencil test fails, when the depth test then fails, and
    /// when both pass.
    #[doc(alias = "glStencilOp")]
    pub fn stencil_op(&mut self, fail: StencilOp, depth_fail: StencilOp, pass: StencilOp) -> Result<()> {
        self.set(Dirty::KEY, [fail, depth_fail, pass], |state| &mut state.stencil.ops)
    }

    /// Chooses the bits of the stencil buffer that drawing and clearing may change.
    #[doc(alias = "glStencilMask")]
    pub fn stencil_mask(&mut self, mask: u32) -> Result<()> {
        self.set(Dirty::KEY | Dirty::FRAGMENT, mask, |state| &mut state.stencil.write_mask)
    }

    /// Has the depth test keep a fragment if `depth func stored` holds, at first [`CompareFunc::Less`].
    #[doc(alias = "glDepthFunc")]
    pub fn depth_func(&mut self, func: CompareFunc) -> Result<()> {
        self.set(Dirty::KEY, func, |state| &mut state.depth.func)
    }

    /// Chooses whether drawing and clearing may change the depth buffer.
    #[doc(alias = "glDepthMask")]
    pub fn depth_mask(&mut self, write: bool) -> Result<()> {
        self.set(Dirty::KEY, write, |state| &mut state.depth.write)
    }
}
