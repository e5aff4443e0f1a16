//! The context: all of GL's state, and the engine that draws with it.

mod builder;
mod shared;

use std::fmt;
use std::sync::Arc;

use cullet_tiler::Renderer;

pub use self::builder::{ContextBuilder, DepthBuffer};
use self::shared::Shared;
use crate::base::{OrGl, Result};
use crate::commands::attrib::AttribStacks;
use crate::commands::call::{Dirty, Errors};
use crate::commands::capability::Enabled;
use crate::commands::evaluator::Evaluators;
use crate::commands::feedback::Feedback;
use crate::commands::framebuffer::Framebuffers;
use crate::commands::geometry::{ClientState, Current, Immediate};
use crate::commands::list::Lists;
use crate::commands::pixel::Pixels;
use crate::commands::state::{Matrices, Queries, State};
use crate::commands::texture::Texturing;
use crate::commands::validate::Derived;
use crate::object::Surface;

/// An OpenGL 1.5 context with, by default, a framebuffer of its own.
///
/// There is no current context: each is an ordinary value, which may move between threads. Drawing may go on after
/// a call has returned, but every call takes what it needs at once, so nothing stays borrowed.
///
/// The [crate's page](crate) draws a first picture, and says where to find what among these methods.
pub struct Context {
    // The large parts are boxed, since unoptimised code keeps several copies of a new context on its stack.
    pub(crate) renderer: Box<Renderer>,
    pub(crate) dirty: Dirty,
    pub(crate) derived: Derived,
    pub(crate) errors: Errors,
    pub(crate) shared: Arc<Shared>,
    pub(crate) enabled: Enabled,
    pub(crate) active_texture: usize,
    pub(crate) state: Box<State>,
    pub(crate) matrices: Matrices,
    pub(crate) queries: Queries,
    pub(crate) current: Current,
    pub(crate) immediate: Immediate,
    pub(crate) client: ClientState,
    pub(crate) lists: Lists,
    pub(crate) attrib_stacks: AttribStacks,
    pub(crate) pixel: Pixels,
    pub(crate) evaluators: Box<Evaluators>,
    pub(crate) feedback: Feedback,
    pub(crate) texturing: Texturing,
    pub(crate) framebuffers: Framebuffers,
}

/// # Making a context
impl Context {
    /// Starts to describe a context whose framebuffer has this many pixels.
    pub fn builder(width: u32, height: u32) -> ContextBuilder {
        ContextBuilder::new(width, height)
    }

    fn new(builder: &ContextBuilder) -> Result<Self> {
        let surface = (!builder.surfaceless).then(|| builder.build_surface()).transpose()?;
        let [width, height] = surface.as_ref().map_or([0, 0], Surface::size);
        Ok(Self {
            renderer: Box::new(Renderer::new(builder.renderer_options())),
            dirty: Dirty::all(),
            derived: Derived::default(),
            errors: Errors::default(),
            shared: builder.shared.as_ref().map(Shared::join).unwrap_or_default(),
            enabled: Enabled::default(),
            active_texture: 0,
            state: Box::new(State::new(width, height)),
            matrices: Matrices::default(),
            queries: Queries::default(),
            current: Current::default(),
            immediate: Immediate::default(),
            client: ClientState::default(),
            lists: Lists::default(),
            attrib_stacks: AttribStacks::default(),
            pixel: Pixels::default(),
            evaluators: Box::default(),
            feedback: Feedback::default(),
            texturing: Texturing::default(),
            framebuffers: Framebuffers::new(surface),
        })
    }

    /// Draws everything that is queued, and returns when that is done. Reading pixels does so too.
    ///
    /// Vertices from [`begin`](Self::begin) may be drawn after their calls have returned. If that has failed since the
    /// last call of this method or of [`get_error`](Self::get_error), so does this.
    #[doc(alias = "glFinish", alias = "glFlush")]
    pub fn finish(&mut self) -> Result<()> {
        self.immediate(|gl| gl.renderer.flush().or_gl())?;
        self.errors.take_late()
    }
}

impl fmt::Debug for Context {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.debug_struct("Context").field("stats", &self.renderer.stats()).finish_non_exhaustive()
    }
}
