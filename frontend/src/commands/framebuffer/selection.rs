//! Choosing the colour buffers that are drawn into and read from.

use std::sync::Arc;

use crate::Context;
use crate::base::Result;
use crate::commands::call::Saved;
use crate::object::{ColorBuffer, FramebufferObject, Use};

/// # Colour buffers
impl Context {
    /// Chooses the bound framebuffer's colour buffer for drawing and clearing.
    #[doc(alias = "glDrawBuffer")]
    pub fn draw_buffer(&mut self, buffer: ColorBuffer) -> Result<()> {
        self.command(move |gl| gl.select_color_buffer(Use::Draw, buffer))
    }

    /// Chooses the bound framebuffer's colour buffer for reading and copying.
    #[doc(alias = "glReadBuffer")]
    pub fn read_buffer(&mut self, buffer: ColorBuffer) -> Result<()> {
        self.command(move |gl| gl.select_color_buffer(Use::Read, buffer))
    }

    fn select_color_buffer(&mut self, usage: Use, buffer: ColorBuffer) -> Result<()> {
        let name = self.framebuffers.bound_name(usage);
        let exists =
            if name == 0 { buffer.includes_front() || buffer.includes_back() } else { buffer.slot().is_some() };
        ensure!(exists || buffer == ColorBuffer::None, InvalidOperation, "framebuffer {name} has no buffer {buffer:?}");
        match self.framebuffers.object(usage).cloned() {
            Some(object) => self.select_in_object(&object, usage, buffer),
            None => self.select_in_frame(usage, Some(buffer)),
        }
        Ok(())
    }

    fn select_in_object(&mut self, object: &FramebufferObject, usage: Use, buffer: ColorBuffer) {
        let old = std::mem::replace(&mut object.state.lock().selection[usage as usize], buffer);
        // The read buffer too decides whether a framebuffer is complete.
        if old != buffer {
            self.invalidate_target();
        }
    }

    fn select_in_frame(&mut self, usage: Use, buffer: Option<ColorBuffer>) {
        if std::mem::replace(&mut self.framebuffers.frame.chosen[usage as usize], buffer) != buffer {
            self.invalidate_target();
        }
    }

    /// The choice goes to the framebuffer that is bound by then. If that is of the other kind, for which the choice
    /// was never meant, it goes back to the one that had it.
    pub(super) fn save_selection(&self, usage: Use, saved: &mut Saved) {
        let Some(object) = self.framebuffers.object(usage) else {
            let chosen = self.framebuffers.frame.chosen[usage as usize];
            return saved.push(move |gl| gl.select_in_frame(usage, chosen));
        };
        let (object, buffer) = (Arc::downgrade(object), self.framebuffers.selected(usage));
        saved.push(move |gl| {
            if let Some(object) = gl.framebuffers.object(usage).cloned().or_else(|| object.upgrade()) {
                gl.select_in_object(&object, usage, buffer);
            }
        });
    }
}
