//! Reading the framebuffer into the caller's memory.

use cullet_pipeline::Rect;
use cullet_tiler::{SharedPlane, Target};

use crate::Context;
use crate::base::{OrGl, Result};
use crate::convert::Luminance;
use crate::format::{PixelFormat, PixelKind, PixelLayout};
use crate::image::Region;
use crate::object::Buffers;

/// # Reading pixels
impl Context {
    /// Reads the rectangle of the read framebuffer that has its lower left corner at `(x, y)`, bottom row first.
    ///
    /// Bytes for pixels outside the framebuffer stay as they are.
    ///
    /// ```
    /// # use cullet::{Context, PixelFormat, PixelLayout, PixelType};
    /// # let mut gl = Context::builder(64, 48).build()?;
    /// let layout = PixelLayout::new(64, 48, PixelFormat::Rgb, PixelType::UnsignedByte);
    /// let mut pixels = vec![0; gl.pack_len(layout)];
    /// gl.read_pixels(0, 0, layout, &mut pixels)?;
    /// # Ok::<(), cullet::Error>(())
    /// ```
    #[doc(alias = "glReadPixels")]
    pub fn read_pixels(&mut self, x: i32, y: i32, layout: PixelLayout, pixels: &mut [u8]) -> Result<()> {
        self.immediate(|gl| {
            let mut packer = gl.pixel.pack.packer(layout, pixels)?;
            layout.check_flat()?;
            ensure!(layout.format != PixelFormat::ColorIndex, InvalidOperation, "a framebuffer holds no indices");
            let buffers = gl.readable(layout.format.kind())?;
            let rect = Rect::new(x, y, layout.size[0], layout.size[1]);
            let part = rect.intersect(buffers.layout.rect);
            if part.is_empty() {
                return Ok(());
            }
            let (left, bottom, width) = (part.x0.abs_diff(x), part.y0.abs_diff(y), part.width() as usize);
            if let Some(surface) = gl.unconverted_colors(&buffers)
                && let Some(rows) = packer.engine_rows([left, bottom, 0], part)
            {
                return gl.renderer.read_color(surface, part, rows).or_gl();
            }
            let (region, transfer) = (gl.read_region(rect, layout.format.kind())?, &gl.pixel.transfer);
            for at in (0..part.height()).map(|row| [left, bottom + row, 0]) {
                packer.write_row(&region, transfer, Luminance::Sum, at, width);
            }
            Ok(())
        })
    }
}

impl Context {
    /// The colour plane, if its pixels are read just as it stores them.
    pub(crate) fn unconverted_colors<'a>(&self, buffers: &'a Buffers) -> Option<&'a SharedPlane> {
        buffers.target.color.as_ref().filter(|_| !buffers.layout.is_565 && self.pixel.transfer.keeps_colors())
    }

    /// The surfaces of the read framebuffer that hold `buffer`, which must all be there.
    pub(crate) fn readable(&mut self, buffer: PixelKind) -> Result<Buffers> {
        let mut buffers = self.read_buffers()?;
        let is_resolved = buffers.is_default || !buffers.layout.multisampled;
        ensure!(is_resolved, InvalidOperation, "a multisampled framebuffer object must be blitted before it is read");
        let Target { color, depth, stencil } = &mut buffers.target;
        let needs = [buffer == PixelKind::Color, buffer.has_depth(), buffer.has_stencil()];
        for (surface, is_needed) in [color, depth, stencil].into_iter().zip(needs) {
            ensure!(surface.is_some() || !is_needed, InvalidOperation, "there is no {buffer:?} buffer to read");
            surface.take_if(|_| !is_needed);
        }
        Ok(buffers)
    }

    /// Draws what is queued, and gives `rect` of the read framebuffer.
    pub(crate) fn read_region(&mut self, rect: Rect, buffer: PixelKind) -> Result<Region> {
        let Buffers { layout, target, .. } = self.readable(buffer)?;
        self.renderer.flush().or_gl()?;
        Ok(Region::new(&target, layout.depth, rect, layout.rect).with_565(layout.is_565))
    }
}
