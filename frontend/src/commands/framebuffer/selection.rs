//! Choosing the colour buffers that are drawn into and read from.

use crate::Context;
use crate::base::Result;
use crate::object::{ColorBuffer, Use};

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

    pub(super) fn select_color_buffer(&mut self, usage: Use, buffer: ColorBuffer) -> Result<()> {
        use ColorBuffer::{Back, BackLeft, Front, FrontAndBack, FrontLeft, Left};
        let name = self.framebuffers.bound[usage as usize];
        let exists = if name == 0 {
            matches!(buffer, FrontLeft | BackLeft | Front | Back | Left | FrontAndBack)
        } else {
            buffer.slot().is_some()
        };
        ensure!(exists || buffer == ColorBuffer::None, InvalidOperation, "framebuffer {name} has no buffer {buffer:?}");
        let old = self
            .framebuffers
            .selection_mut(name)
            .map(|selection| std::mem::replace(&mut selection[usage as usize], buffer));
        // The read buffer too decides whether a framebuffer is complete.
        if old != Some(buffer) {
            self.invalidate_target();
        }
        Ok(())
    }
}
