//! Clearing buffers.

use cullet_pipeline::Rect;
use cullet_tiler::SharedPlane;

use crate::Context;
use crate::base::{OrGl, Result};
use crate::format::encode_color;
use crate::object::{Buffers, Use};

bitflags::bitflags! {
    /// A set of a framebuffer's buffers. The bits are GL's.
    #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
    pub struct BufferMask: u32 {
        /// `GL_COLOR_BUFFER_BIT`.
        const COLOR = 0x4000;
        /// `GL_DEPTH_BUFFER_BIT`.
        const DEPTH = 0x0100;
        /// `GL_STENCIL_BUFFER_BIT`.
        const STENCIL = 0x0400;
        /// `GL_ACCUM_BUFFER_BIT`.
        const ACCUM = 0x0200;
    }
}

#[derive(Clone, Copy)]
pub(super) struct ClearValues {
    pub color: [f32; 4],
    pub index: f32,
    pub depth: f32,
    pub stencil: i32,
}

impl Default for ClearValues {
    fn default() -> Self {
        Self { color: [0.0; 4], index: 0.0, depth: 1.0, stencil: 0 }
    }
}

/// # Clearing
impl Context {
    /// Fills buffers with their clear values. The scissor test and the write masks apply.
    #[doc(alias = "glClear")]
    pub fn clear(&mut self, buffers: BufferMask) -> Result<()> {
        self.command(move |gl| {
            ensure!(BufferMask::all().contains(buffers), InvalidValue, "{:#x} is not a set of buffers", buffers.bits());
            if buffers.contains(BufferMask::COLOR) {
                gl.discard_back_if_all_is_cleared();
            }
            let Buffers { layout, target, second_color, .. } = gl.draw_buffers()?;
            if gl.is_tracing() {
                return Ok(());
            }
            let (rect, values) = (gl.scissor_within(layout.rect), gl.framebuffers.clear);
            if let (true, Some(base)) = (buffers.contains(BufferMask::COLOR), layout.color) {
                let value = base.reduce(encode_color(values.color));
                for color in [target.color, second_color] {
                    gl.clear_surface(color, rect, value, gl.color_mask_bits(), base.mask())?;
                }
            }
            if let (true, Some(format)) = (buffers.contains(BufferMask::DEPTH) && gl.state.depth.write, layout.depth) {
                gl.clear_surface(target.depth, rect, format.encode(values.depth), u32::MAX, u32::MAX)?;
            }
            if buffers.contains(BufferMask::STENCIL) {
                gl.clear_surface(
                    target.stencil,
                    rect,
                    values.stencil as u32 & 0xff,
                    gl.state.stencil.write_mask,
                    0xff,
                )?;
            }
            if buffers.contains(BufferMask::ACCUM) {
                gl.clear_accumulation(layout.rect, rect)?;
            }
            Ok(())
        })
    }

    /// Sets the colour that [`clear`](Self::clear) writes, at first transparent black.
    #[doc(alias = "glClearColor")]
    pub fn clear_color(&mut self, color: [f32; 4]) -> Result<()> {
        self.set_clear_value(move |values| values.color = color.map(|channel| channel.clamp(0.0, 1.0)))
    }

    /// Sets the depth that [`clear`](Self::clear) writes, at first 1.
    #[doc(alias = "glClearDepth")]
    pub fn clear_depth(&mut self, depth: f32) -> Result<()> {
        self.set_clear_value(move |values| values.depth = depth.clamp(0.0, 1.0))
    }

    /// Sets the stencil value that [`clear`](Self::clear) writes, at first 0.
    #[doc(alias = "glClearStencil")]
    pub fn clear_stencil(&mut self, stencil: i32) -> Result<()> {
        self.set_clear_value(move |values| values.stencil = stencil)
    }

    /// Sets a value that can only be queried, as no buffer holds colour indices.
    #[doc(alias = "glClearIndex")]
    pub fn clear_index(&mut self, index: f32) -> Result<()> {
        self.set_clear_value(move |values| values.index = index)
    }

    fn set_clear_value(&mut self, set: impl Fn(&mut ClearValues) + Send + Sync + 'static) -> Result<()> {
        self.command(move |gl| {
            set(&mut gl.framebuffers.clear);
            Ok(())
        })
    }

    /// Spares the first clear after a swap the copy that keeps the back buffer's picture.
    fn discard_back_if_all_is_cleared(&self) {
        let surface = self.framebuffers.bound_surface(Use::Draw);
        let Some(surface) = surface.filter(|surface| surface.is_double_buffered()) else { return };
        let [width, height] = surface.size();
        let whole = Rect::new(0, 0, width, height);
        let clears_every_pixel = self.scissor_within(whole) == whole && !self.is_tracing();
        let clears_every_channel = surface.format().color.base().mask() & !self.color_mask_bits() == 0;
        if clears_every_pixel && clears_every_channel && self.framebuffers.selected(Use::Draw).includes_back() {
            surface.discard_back();
        }
    }

    /// Outside the bits that are `in_use`, `value` is what every sample has already. Writing those too makes the mask
    /// whole, and then a clear only sets flags.
    fn clear_surface(
        &mut self,
        shared: Option<SharedPlane>,
        rect: Rect,
        value: u32,
        mask: u32,
        in_use: u32,
    ) -> Result<()> {
        let Some(shared) = shared.filter(|_| mask & in_use != 0 && !rect.is_empty()) else { return Ok(()) };
        self.finish_for_sharers()?;
        self.renderer.clear(shared, rect, value, mask | !in_use).or_gl()
    }
}
