//! The way from clip space to the window.

use cullet_pipeline::{CLIP_PLANES, MAX_SIZE, Rect};

use super::{checked_index, saturate};
use crate::Context;
use crate::base::{Result, Value};
use crate::commands::call::Dirty;

/// The farthest that a viewport starts from the origin.
const MAX_ORIGIN: i32 = 2 * MAX_SIZE as i32;

gl_enum! {
    /// The corner of the viewport where clip-space x and y are least.
    #[derive(Default)]
    pub enum ClipOrigin {
        #[default]
        LowerLeft: GL_LOWER_LEFT = 0x8CA1,
        UpperLeft: GL_UPPER_LEFT = 0x8CA2,
    }
}

gl_enum! {
    /// The range of z over w between the near and far planes.
    #[derive(Default)]
    pub enum ClipDepthMode {
        #[default]
        NegativeOneToOne: GL_NEGATIVE_ONE_TO_ONE = 0x935E,
        ZeroToOne: GL_ZERO_TO_ONE = 0x935F,
    }
}

/// A box of pixels as the user gave it, which a [`Rect`] may be too narrow to hold.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Area {
    pub x: i32,
    pub y: i32,
    pub width: u32,
    pub height: u32,
}

impl Area {
    pub fn rect(self) -> Rect {
        Rect::new(self.x, self.y, self.width, self.height)
    }

    pub fn value(self) -> Value {
        [self.x, self.y, self.width.cast_signed(), self.height.cast_signed()].into()
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) struct ViewportState {
    pub area: Area,
    pub depth_range: [f32; 2],
}

/// # Viewport and clipping
impl Context {
    /// Maps the view volume onto the pixels from this lower left corner. The corner is clamped to ±32,768,
    /// and the size to 16,384.
    #[doc(alias = "glViewport")]
    pub fn viewport(&mut self, x: i32, y: i32, width: u32, height: u32) -> Result<()> {
        let [x, y] = [x, y].map(|coordinate| coordinate.clamp(-MAX_ORIGIN, MAX_ORIGIN));
        let area = Area { x, y, width: width.min(MAX_SIZE), height: height.min(MAX_SIZE) };
        self.set(Dirty::VIEWPORT, area, |state| &mut state.viewport.area)
    }

    /// Sets the depths of the near and far planes, which are clamped to 0..=1 and may be in either order.
    #[doc(alias = "glDepthRange")]
    pub fn depth_range(&mut self, near: f32, far: f32) -> Result<()> {
        self.set(Dirty::VIEWPORT, [near, far].map(saturate), |state| &mut state.viewport.depth_range)
    }

    /// Sets the box, from its lower left corner, outside which
    /// [`Capability::ScissorTest`](crate::Capability::ScissorTest) lets no pixel change.
    #[doc(alias = "glScissor")]
    pub fn scissor(&mut self, x: i32, y: i32, width: u32, height: u32) -> Result<()> {
        self.set(Dirty::VIEWPORT, Area { x, y, width, height }, |state| &mut state.scissor)
    }

    /// Chooses the conventions of clip space. Moving the origin does not change which faces are front ones.
    #[doc(alias = "glClipControl")]
    pub fn clip_control(&mut self, origin: ClipOrigin, depth: ClipDepthMode) -> Result<()> {
        self.set(Dirty::VIEWPORT | Dirty::KEY, (origin, depth), |state| &mut state.clip_control)
    }

    /// Sets one of the six clip planes, in the current object space. Once enabled, it keeps the points whose dot
    /// product with `equation` is not negative.
    #[doc(alias = "glClipPlane")]
    pub fn clip_plane(&mut self, index: u32, equation: [f32; 4]) -> Result<()> {
        self.command(move |gl| {
            let index = checked_index(index, CLIP_PLANES, "clip plane")?;
            let plane = gl.matrices.model_view.top.push_forward(equation);
            gl.update(Dirty::TRANSFORM, plane, |state| &mut state.clip_planes[index]);
            Ok(())
        })
    }

    /// A clip plane, in eye space.
    #[doc(alias = "glGetClipPlane")]
    pub fn get_clip_plane(&mut self, index: u32) -> Result<[f32; 4]> {
        self.immediate(|gl| Ok(gl.state.clip_planes[checked_index(index, CLIP_PLANES, "clip plane")?]))
    }
}
