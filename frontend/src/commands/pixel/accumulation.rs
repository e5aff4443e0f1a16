//! The accumulation buffer, in which pictures are summed.

use cullet_pipeline::Rect;

use crate::Context;
use crate::base::{OrGl, Result, Value};
use crate::commands::call::{Parameter, parameters};
use crate::convert::Source;
use crate::format::{PixelKind, decode_color, encode_color};
use crate::object::Buffers;

/// A channel is a signed 16-bit number, and this stands for 1.
const ONE: f32 = i16::MAX as f32;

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

/// It belongs to the context's own framebuffer, and takes memory only once it is used.
pub(super) struct Accumulation {
    exists: bool,
    pub clear_color: [f32; 4],
    /// The size of the framebuffer that `pixels` were made for.
    rect: Rect,
    pixels: Vec<[i16; 4]>,
}

impl Accumulation {
    pub fn new(exists: bool) -> Self {
        Self { exists, clear_color: [0.0; 4], rect: Rect::default(), pixels: Vec::new() }
    }

    /// The rows of `part` in a framebuffer of the size of `whole`, from the bottom up.
    fn rows(&mut self, whole: Rect, part: Rect) -> Result<impl Iterator<Item = &mut [[i16; 4]]>> {
        if self.rect != whole {
            let pixels = bytemuck::try_zeroed_vec(whole.area() as usize);
            (self.pixels, self.rect) = (pixels.map_err(|()| cullet_pipeline::OutOfMemory).or_gl()?, whole);
        }
        let part = if part.is_empty() { Rect::default() } else { part };
        let rows = self.pixels.chunks_exact_mut(whole.width().max(1) as usize);
        Ok(rows
            .take(part.y1 as usize)
            .skip(part.y0 as usize)
            .map(move |row| &mut row[part.x0 as usize..part.x1 as usize]))
    }
}

fn encode(channel: f32) -> i16 {
    let scaled = (channel * ONE).clamp(-ONE, ONE);
    (scaled + 0.5_f32.copysign(scaled)) as i16
}

fn decode(channel: i16) -> f32 {
    f32::from(channel) / ONE
}

/// # Accumulation
impl Context {
    /// Works on the accumulation buffer inside the scissor box. Its channels saturate at -1 and 1.
    ///
    /// The context must have been [built with one](crate::ContextBuilder::accumulation), and no framebuffer object may
    /// be bound.
    #[doc(alias = "glAccum")]
    pub fn accum(&mut self, operation: AccumOp, value: f32) -> Result<()> {
        self.command(move |gl| {
            let buffers = gl.draw_buffers()?;
            let exists = gl.pixel.accumulation.exists && buffers.is_default && gl.read_buffers()?.is_default;
            ensure!(exists, InvalidOperation, "the framebuffer has no accumulation buffer");
            if gl.is_tracing() {
                return Ok(());
            }
            let (whole, part) = (buffers.layout.rect, gl.scissor_within(buffers.layout.rect));
            let (scale, bias) = match operation {
                AccumOp::Accum => return gl.accumulate(whole, part, 1.0, value),
                AccumOp::Load => return gl.accumulate(whole, part, 0.0, value),
                AccumOp::Return => return gl.return_accumulation(&buffers, part, value),
                AccumOp::Mult => (value, 0.0),
                AccumOp::Add => (1.0, value),
            };
            for channel in gl.pixel.accumulation.rows(whole, part)?.flat_map(|row| row.as_flattened_mut()) {
                *channel = encode(decode(*channel) * scale + bias);
            }
            Ok(())
        })
    }

    /// Sets the colour that [`clear`](Self::clear) fills the accumulation buffer with, clamped to -1..1.
    #[doc(alias = "glClearAccum")]
    pub fn clear_accum(&mut self, color: [f32; 4]) -> Result<()> {
        self.command(move |gl| {
            gl.pixel.accumulation.clear_color = color.map(|channel| channel.clamp(-1.0, 1.0));
            Ok(())
        })
    }
}

impl Context {
    /// Clears `part` of the accumulation buffer, if there is one. The context's own framebuffer must be bound.
    pub(crate) fn clear_accumulation(&mut self, part: Rect) -> Result<()> {
        if self.pixel.accumulation.exists {
            let (whole, color) = (self.draw_buffers()?.layout.rect, self.pixel.accumulation.clear_color.map(encode));
            self.pixel.accumulation.rows(whole, part.intersect(whole))?.for_each(|row| row.fill(color));
        }
        Ok(())
    }

    fn accumulate(&mut self, whole: Rect, part: Rect, old_weight: f32, new_weight: f32) -> Result<()> {
        let (region, mut words) = (self.read_region(part, PixelKind::Color)?, vec![0; part.width() as usize]);
        for (y, row) in (0..).zip(self.pixel.accumulation.rows(whole, part)?) {
            region.rgba8([0, y, 0], &mut words);
            for (sum, color) in row.iter_mut().zip(words.iter().copied().map(decode_color)) {
                *sum = std::array::from_fn(|at| encode(decode(sum[at]) * old_weight + color[at] * new_weight));
            }
        }
        Ok(())
    }

    fn return_accumulation(&mut self, buffers: &Buffers, part: Rect, scale: f32) -> Result<()> {
        let Some(surface) = &buffers.target.color else { return Ok(()) };
        let (mask, mut words) = (self.color_mask_bits() & buffers.layout.color_mask(), Vec::new());
        self.renderer.flush().or_gl()?;
        let rows = self.pixel.accumulation.rows(buffers.layout.rect, part)?;
        let written = surface.edit(|plane| {
            for (y, row) in (part.y0..part.y1).zip(rows) {
                words.clear();
                words.extend(row.iter().map(|sum| encode_color(sum.map(|channel| decode(channel) * scale))));
                plane.write_row(part.x0, y, &words, mask);
            }
        });
        written.or_gl()
    }

    fn accumulation_bits(&self) -> u32 {
        let is_bound = self.framebuffer_parameter(Parameter::DRAW_FRAMEBUFFER_BINDING) == Some(0.into());
        if self.pixel.accumulation.exists && is_bound { i16::BITS } else { 0 }
    }
}

parameters! {
    fn accumulation_parameter(gl) {
        ACCUM_CLEAR_VALUE = 0x0B80 => Value::normalized(gl.pixel.accumulation.clear_color),
        ACCUM_RED_BITS = 0x0D58 => gl.accumulation_bits(),
        ACCUM_GREEN_BITS = 0x0D59 => gl.accumulation_bits(),
        ACCUM_BLUE_BITS = 0x0D5A => gl.accumulation_bits(),
        ACCUM_ALPHA_BITS = 0x0D5B => gl.accumulation_bits(),
    }
}
