//! What GL's calls do to the place where a context of GLX or EGL draws.

use cullet::Context;

use crate::{Error, Result, XSurface};

/// The window or the pixmap that a context draws to. It has none with a pbuffer, or with no surface.
#[derive(Clone, Copy)]
pub struct DrawTarget<'a>(pub Option<&'a XSurface>);

impl DrawTarget<'_> {
    /// `glFlush`.
    pub fn flush(self, gl: &mut Context) -> cullet::Result<()> {
        self.show(gl, XSurface::flush)
    }

    /// `glFinish`.
    pub fn finish(self, gl: &mut Context) -> cullet::Result<()> {
        self.show(gl, XSurface::finish)
    }

    /// After `glViewport`.
    pub fn viewport_changed(self, gl: &mut Context) {
        if let Some(shown) = self.0 {
            let _reported_at_the_next_swap = shown.viewport_changed(gl);
        }
    }

    /// Runs `on_screen` for a window or a pixmap, and otherwise only finishes the drawing.
    fn show(self, gl: &mut Context, on_screen: fn(&XSurface, &mut Context) -> Result<()>) -> cullet::Result<()> {
        let Some(shown) = self.0 else { return gl.finish() };
        match on_screen(shown, gl) {
            Err(Error::Gl(error)) => Err(error),
            // GL has no error for a window that is gone. The next swap does.
            _ => Ok(()),
        }
    }
}
