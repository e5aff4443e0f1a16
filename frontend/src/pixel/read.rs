//! Reading the framebuffer into the caller's memory.

use cullet_pipeline::Rect;

use super::packer::Luminance;
use crate::error::OrGl;
use crate::{Context, PixelFormat, PixelLayout, Result};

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
            if gl.pixel.transfer.keeps_colors()
                && let Some(surface) = &buffers.target.color
                && let Some(rows) = packer.engine_rows([left, bottom, 0], part)
            {
                return gl.renderer.read_color(surface, part, rows).or_gl();
            }
            let (region, transfer) = (gl.read_region(rect, layout.format.kind())?, &gl.pixel.transfer);
            let is_plain_depth = layout.format == PixelFormat::DepthComponent && transfer.keeps_depths();
            for at in (0..part.height()).map(|row| [left, bottom + row, 0]) {
                match packer.floats(at, width) {
                    Some(floats) if is_plain_depth => region.float_depths(at, floats),
                    _ => packer.write_row(&region, transfer, Luminance::Sum, at, width),
                }
            }
            Ok(())
        })
    }
}
