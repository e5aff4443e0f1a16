//! The surfaces that make up a context's default framebuffer.

use crate::Context;
use crate::base::{OrGl, Result};
use crate::convert::FrameLayout;
use crate::object::{ColorBuffer, Surface, SurfaceBuffer, Use};

/// A context's side of the default framebuffer.
pub(super) struct Frame {
    /// One for each [`Use`].
    pub surfaces: [Option<Surface>; 2],
    /// The colour buffer for each [`Use`], once one has been chosen.
    pub chosen: [Option<ColorBuffer>; 2],
    /// The draw surface's version, when that was last looked at.
    seen_version: u64,
    has_had_surface: bool,
    pub has_changed: bool,
    pub front_has_changed: bool,
}

impl Frame {
    pub fn new(surface: Option<Surface>) -> Self {
        Self {
            has_had_surface: surface.is_some(),
            surfaces: [surface.clone(), surface],
            chosen: [None; 2],
            seen_version: 0,
            has_changed: false,
            front_has_changed: false,
        }
    }

    pub fn surface(&self, usage: Use) -> Result<&Surface> {
        let surface = self.surfaces[usage as usize].as_ref();
        surface.ok_or_else(|| error!(InvalidFramebufferOperation, "the context has no surface"))
    }

    pub fn selected(&self, usage: Use) -> ColorBuffer {
        self.chosen[usage as usize].unwrap_or(match &self.surfaces[usage as usize] {
            None => ColorBuffer::None,
            Some(surface) if surface.is_double_buffered() => ColorBuffer::Back,
            Some(_) => ColorBuffer::Front,
        })
    }

    /// Whether the draw surface has been resized or swapped since the last call.
    #[inline]
    pub fn take_new_images(&mut self) -> bool {
        let Some(surface) = &self.surfaces[Use::Draw as usize] else { return false };
        let version = surface.version();
        std::mem::replace(&mut self.seen_version, version) != version
    }

    /// Notes that the selected buffers are about to be written.
    pub fn note_change(&mut self) {
        let selected = self.selected(Use::Draw);
        let has_back = self.surfaces[Use::Draw as usize].as_ref().is_some_and(Surface::is_double_buffered);
        self.has_changed = true;
        self.front_has_changed |= selected.includes_front() || (selected.includes_back() && !has_back);
    }

    pub fn forget_changes(&mut self) {
        (self.has_changed, self.front_has_changed) = (false, false);
    }
}

/// # Surfaces
impl Context {
    /// Finishes drawing, and makes the default framebuffer one that draws to `draw` and reads from `read`.
    ///
    /// Without a surface its status is [`Undefined`](crate::FramebufferStatus::Undefined), and using it fails with
    /// [`InvalidFramebufferOperation`](crate::ErrorCode::InvalidFramebufferOperation). Framebuffer objects still work.
    ///
    /// The first draw surface of a [surfaceless](crate::ContextBuilder::surfaceless) context sets its viewport and
    /// scissor box. Until a [draw](Self::draw_buffer) or [read buffer](Self::read_buffer) is chosen, that is the back
    /// buffer of a surface that has one, and otherwise the front.
    #[doc(alias = "glXMakeContextCurrent", alias = "eglMakeCurrent")]
    pub fn set_surfaces(&mut self, draw: Option<&Surface>, read: Option<&Surface>) -> Result<()> {
        self.immediate(|gl| {
            gl.renderer.flush().or_gl()?;
            if gl.draw_surface() != draw {
                gl.release_target()?;
                gl.framebuffers.frame.forget_changes();
            }
            gl.framebuffers.frame.surfaces = [draw.cloned(), read.cloned()];
            if let (Some(surface), false) = (draw, gl.framebuffers.frame.has_had_surface) {
                gl.framebuffers.frame.has_had_surface = true;
                let [width, height] = surface.size();
                gl.viewport(0, 0, width, height)?;
                gl.scissor(0, 0, width, height)?;
            }
            Ok(())
        })
    }

    /// The surface that the default framebuffer draws to: at first the one that the context was built with.
    pub fn draw_surface(&self) -> Option<&Surface> {
        self.framebuffers.frame.surfaces[Use::Draw as usize].as_ref()
    }

    /// Finishes drawing and does [`Surface::read`], on any surface, with this context's threads.
    ///
    /// The fastest way to show a picture is to read the back buffer like this, and then to swap.
    pub fn read_surface(
        &mut self,
        surface: &Surface,
        buffer: SurfaceBuffer,
        layout: FrameLayout,
        pixels: &mut [u8],
    ) -> Result<[u32; 2]> {
        self.immediate(|gl| {
            surface.read_with(buffer, layout, pixels, |plane, rect, rows| {
                gl.renderer.read_color(plane, rect, rows).or_gl()
            })
        })
    }
}
