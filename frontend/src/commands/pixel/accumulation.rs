//! The commands on the accumulation buffer.

use cullet_pipeline::Rect;

use crate::Context;
use crate::base::{OrGl, Result, Value};
use crate::commands::call::parameters;
use crate::format::PixelKind;
use crate::image::Accumulation;
use crate::object::{Buffers, Surface, Use};

gl_enum! {
    /// What [`Context::accum`] does to each pixel of the accumulation buffer with its value.
    pub enum AccumOp {
        /// Adds the read buffer's colour times the value.
        Accum: GL_ACCUM = 0x0100,
        /// Sets it to the read buffer's colour times the value.
        Load: GL_LOAD = 0x0101,
        /// Writes it, times the value, into the draw buffer.
        Return: GL_RETURN = 0x0102,
        /// Multiplies it by the value.
        Mult: GL_MULT = 0x0103,
        /// Adds the value.
        Add: GL_ADD = 0x0104,
    }
}

/// # Accumulation
impl Context {
    /// Works on the accumulation buffer inside the scissor box. Its channels saturate at -1 and 1.
    ///
    /// The context must have been [built with one](crate::ContextBuilder::accumulation), and no framebuffer object may
    /// be bound. If it has been given surfaces, it must draw to and read from the same one, which has one.
    #[doc(alias = "glAccum")]
    pub fn accum(&mut self, operation: AccumOp, value: f32) -> Result<()> {
        self.command(move |gl| {
            let buffers = gl.draw_buffers()?;
            let surface = gl.accumulating_surface().cloned();
            let surface =
                surface.ok_or_else(|| error!(InvalidOperation, "the framebuffer has no accumulation buffer"))?;
            gl.read_buffers()?;
            let is_read = gl.framebuffers.bound_surface(Use::Read) == Some(&surface);
            ensure!(is_read, InvalidOperation, "the read framebuffer is not the one with the accumulation buffer");
            if gl.is_tracing() {
                return Ok(());
            }
            let part = gl.scissor_within(buffers.layout.rect);
            let mut sums = surface.accumulation(buffers.layout.rect)?;
            match operation {
                AccumOp::Accum => sums.accumulate(part, &gl.read_region(part, PixelKind::Color)?, 1.0, value),
                AccumOp::Load => sums.accumulate(part, &gl.read_region(part, PixelKind::Color)?, 0.0, value),
                AccumOp::Return => gl.return_accumulation(&mut sums, &buffers, part, value)?,
                AccumOp::Mult => sums.scale_and_bias(part, value, 0.0),
                AccumOp::Add => sums.scale_and_bias(part, 1.0, value),
            }
            Ok(())
        })
    }

    /// Sets the colour that [`clear`](Self::clear) fills the accumulation buffer with, clamped to -1..1.
    #[doc(alias = "glClearAccum")]
    pub fn clear_accum(&mut self, color: [f32; 4]) -> Result<()> {
        self.command(move |gl| {
            gl.pixel.accumulation_clear_color = color.map(|channel| channel.clamp(-1.0, 1.0));
            Ok(())
        })
    }
}

impl Context {
    /// Clears `part` of the accumulation buffer, if the draw framebuffer has one. Its pixels are those of `whole`.
    pub(crate) fn clear_accumulation(&mut self, whole: Rect, part: Rect) -> Result<()> {
        if let Some(surface) = self.accumulating_surface() {
            surface.accumulation(whole)?.clear(part, self.pixel.accumulation_clear_color);
        }
        Ok(())
    }

    /// The surface that is drawn into, if it has an accumulation buffer.
    fn accumulating_surface(&self) -> Option<&Surface> {
        self.framebuffers.bound_surface(Use::Draw).filter(|surface| surface.format().has_accumulation)
    }

    fn return_accumulation(&mut self, sums: &mut Accumulation, into: &Buffers, part: Rect, scale: f32) -> Result<()> {
        let mask = self.color_mask_bits() & into.layout.color_mask();
        self.renderer.flush().or_gl()?;
        into.colors().try_for_each(|color| color.edit(|plane| sums.write_into(part, scale, plane, mask)).or_gl())
    }

    fn accumulation_bits(&self) -> u32 {
        self.accumulating_surface().map_or(0, |_| Accumulation::BITS)
    }
}

parameters! {
    fn accumulation_parameter(gl) {
        ACCUM_CLEAR_VALUE = 0x0B80 => Value::normalized(gl.pixel.accumulation_clear_color),
        ACCUM_RED_BITS = 0x0D58 => gl.accumulation_bits(),
        ACCUM_GREEN_BITS = 0x0D59 => gl.accumulation_bits(),
        ACCUM_BLUE_BITS = 0x0D5A => gl.accumulation_bits(),
        ACCUM_ALPHA_BITS = 0x0D5B => gl.accumulation_bits(),
    }
}
