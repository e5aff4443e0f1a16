//! Selection and feedback: the render modes in which primitives are recorded after clipping and culling, not drawn.

mod buffer;
mod selection;
mod tokens;

use cullet_pipeline::Demand;
use cullet_tiler::{Array, Geometry, TracedVertex};

use self::selection::{MAX_NAMES, Selection};
pub use self::tokens::FeedbackType;
pub(crate) use self::tokens::Token;
use self::tokens::Tokens;
use crate::Context;
use crate::base::{OrGl, Result};
use crate::commands::call::{Dirty, parameters};

gl_enum! {
    /// What becomes of primitives.
    #[derive(Default)]
    pub enum RenderMode {
        /// They are drawn.
        #[default]
        Render: GL_RENDER = 0x1C00,
        /// Their vertices are recorded.
        Feedback: GL_FEEDBACK = 0x1C01,
        /// The names under which any of them lay in the view volume are recorded.
        Select: GL_SELECT = 0x1C02,
    }
}

/// What was recorded in a render mode, as [`Context::render_mode`] returns it on leaving that mode.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Recording {
    selection: Vec<u32>,
    feedback: Vec<f32>,
    count: usize,
    overflowed: bool,
}

impl Recording {
    /// The number of hits or of feedback values, or `None` if they did not all fit in the buffer.
    pub fn count(&self) -> Option<usize> {
        (!self.overflowed).then_some(self.count)
    }

    /// After selection, a record for each hit: the number of names, the least and the greatest depth as fractions of
    /// `u32::MAX`, and the names from the bottom of the stack up.
    pub fn selection(&self) -> &[u32] {
        &self.selection
    }

    /// After feedback, a record for each primitive: one of GL's tokens, such as `GL_POLYGON_TOKEN`, for a polygon the
    /// number of its vertices, and then the values that the [`FeedbackType`] names for each vertex.
    pub fn feedback(&self) -> &[f32] {
        &self.feedback
    }
}

/// The render mode, and what each mode records.
#[derive(Default)]
pub(crate) struct Feedback {
    mode: RenderMode,
    selection: Selection,
    tokens: Tokens,
}

impl Feedback {
    /// What is recorded of a vertex besides its position.
    pub fn demand(&self) -> Demand {
        if self.mode == RenderMode::Feedback { self.tokens.ty.demand() } else { Demand::default() }
    }

    /// A raster position that is not clipped away is a hit.
    pub fn record_raster_position(&mut self, vertex: &TracedVertex) {
        if self.mode == RenderMode::Select {
            self.selection.hit(vertex);
        }
    }

    /// Feeds back an image or a bitmap that is drawn at `vertex`.
    pub fn record_pixels(&mut self, token: Token, vertex: &TracedVertex) -> Result<()> {
        if self.mode == RenderMode::Feedback { self.tokens.record(token, &[*vertex]) } else { Ok(()) }
    }
}

/// # Selection and feedback
impl Context {
    /// Enters a render mode, and returns what the last one recorded. Selection needs a
    /// [`select_buffer`](Self::select_buffer) first, and feedback a [`feedback_buffer`](Self::feedback_buffer).
    ///
    /// ```
    /// # use cullet::{Context, RenderMode};
    /// # let mut gl = Context::builder(64, 48).build()?;
    /// gl.select_buffer(64)?;
    /// gl.render_mode(RenderMode::Select)?;
    /// gl.push_name(7)?;
    /// gl.raster_pos([0.0, 0.0, -1.0, 1.0])?;
    /// assert_eq!(gl.render_mode(RenderMode::Render)?.selection(), [1, 0, 0, 7]);
    /// # Ok::<(), cullet::Error>(())
    /// ```
    #[doc(alias = "glRenderMode")]
    pub fn render_mode(&mut self, mode: RenderMode) -> Result<Recording> {
        self.immediate(|gl| {
            let state = &mut gl.feedback;
            let has_buffer = match mode {
                RenderMode::Render => true,
                RenderMode::Feedback => state.tokens.buffer.is_sized(),
                RenderMode::Select => state.selection.buffer.is_sized(),
            };
            ensure!(has_buffer, InvalidOperation, "render mode {mode:?} needs a buffer first");
            let recording = match state.mode {
                RenderMode::Render => Recording::default(),
                RenderMode::Feedback => state.tokens.finish(),
                RenderMode::Select => state.selection.finish()?,
            };
            state.mode = mode;
            gl.dirty |= Dirty::DRAW_STATE;
            Ok(recording)
        })
    }
}

impl Context {
    /// Whether draws go to [`Self::trace_draw`].
    #[inline]
    pub(crate) fn is_tracing(&self) -> bool {
        self.feedback.mode != RenderMode::Render
    }

    /// Records a draw. The state must be validated for tracing.
    pub(crate) fn trace_draw(&mut self, arrays: &[Array], geometry: Geometry) -> Result<()> {
        let (state, mut outcome) = (&mut self.feedback, Ok(()));
        let traced = self.renderer.trace(arrays, geometry, &mut |primitive| {
            if state.mode == RenderMode::Select {
                primitive.vertices.iter().for_each(|vertex| state.selection.hit(vertex));
            } else if outcome.is_ok() {
                outcome = state.tokens.record(Token::of(&primitive), primitive.vertices);
            }
        });
        traced.or_gl().and(outcome)
    }
}

parameters! {
    fn feedback_parameter(gl) {
        RENDER_MODE = 0x0C40 => gl.feedback.mode,
        MAX_NAME_STACK_DEPTH = 0x0D37 => MAX_NAMES as u32,
        NAME_STACK_DEPTH = 0x0D70 => gl.feedback.selection.depth(),
        FEEDBACK_BUFFER_SIZE = 0x0DF1 => gl.feedback.tokens.buffer.size(),
        FEEDBACK_BUFFER_TYPE = 0x0DF2 => gl.feedback.tokens.ty,
        SELECTION_BUFFER_SIZE = 0x0DF4 => gl.feedback.selection.buffer.size(),
    }
}
