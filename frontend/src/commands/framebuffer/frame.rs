//! The default framebuffer, and the plain way to get its pixels.

use cullet_pipeline::OutOfMemory;

use crate::Context;
use crate::base::{OrGl, Result};
use crate::commands::call::Dirty;
use crate::convert::{FrameLayout, RowOrder};
use crate::object::{ColorBuffer, SurfaceBuffer, Use};

/// # The default framebuffer
///
/// These calls mean the context's own framebuffer, whichever is bound. After [`set_surfaces`](Self::set_surfaces) that
/// is its draw surface, and of two colour buffers they mean the back one.
impl Context {
    /// Its width and height, which are zero if there is none.
    pub fn size(&self) -> [u32; 2] {
        self.draw_surface().map_or([0, 0], |surface| surface.size())
    }

    /// Gives it another size, and with that undefined contents. The viewport and the scissor box stay as they are.
    pub fn resize(&mut self, width: u32, height: u32) -> Result<()> {
        self.immediate(|gl| {
            if gl.size() != [width, height] {
                gl.framebuffers.frame.surface(Use::Draw)?.resize(width, height)?;
                gl.framebuffers.frame.forget_changes();
            }
            Ok(())
        })
    }

    /// Finishes drawing and copies its colours to `pixels`, a byte to a channel, with the samples of each averaged.
    ///
    /// This is the fastest way to get a picture. Neither the pixel store nor pixel transfer applies.
    ///
    /// ```
    /// use cullet::{BufferMask, Context, FrameLayout};
    ///
    /// let mut gl = Context::builder(2, 1).build()?;
    /// gl.clear_color([1.0, 0.0, 0.0, 1.0])?;
    /// gl.clear(BufferMask::COLOR)?;
    /// let mut pixels = [0; 8];
    /// gl.read_frame(FrameLayout::default(), &mut pixels)?;
    /// assert_eq!(pixels, [255, 0, 0, 255, 255, 0, 0, 255]);
    /// # Ok::<(), cullet::Error>(())
    /// ```
    pub fn read_frame(&mut self, layout: FrameLayout, pixels: &mut [u8]) -> Result<()> {
        self.immediate(|gl| {
            let surface = gl.framebuffers.frame.surface(Use::Draw)?.clone();
            gl.read_surface(&surface, SurfaceBuffer::Back, layout, pixels).map(drop)
        })
    }

    /// Like [`read_frame`](Self::read_frame), into a new vector that ends with the last pixel. A program that draws
    /// many frames does better to read each into the same memory.
    pub fn read_frame_to_vec(&mut self, layout: FrameLayout) -> Result<Vec<u8>> {
        self.immediate(|gl| {
            let (_, len) = layout.measure(gl.size())?;
            let mut pixels = bytemuck::try_zeroed_vec(len).map_err(|()| OutOfMemory).or_gl()?;
            gl.read_frame(layout, &mut pixels).map(|()| pixels)
        })
    }

    /// Finishes drawing and copies the first depth of each pixel to `depths`, as it is stored: an integer of 16 or
    /// 24 bits, or the bits of an `f32`.
    pub fn read_frame_depth(&mut self, rows: RowOrder, depths: &mut [u32]) -> Result<()> {
        self.immediate(|gl| {
            let buffers = gl.framebuffers.frame.surface(Use::Draw)?.read_buffers(ColorBuffer::None);
            let (width, height) = (buffers.layout.rect.width() as usize, buffers.layout.rect.height() as usize);
            let depth =
                buffers.target.depth.ok_or_else(|| error!(InvalidOperation, "the context has no depth buffer"))?;
            let len = width * height;
            ensure!(depths.len() >= len, InvalidOperation, "the frame has {len} depths, not {}", depths.len());
            gl.renderer.flush().or_gl()?;
            let plane = depth.snapshot();
            for (index, row) in depths[..len].chunks_exact_mut(width.max(1)).enumerate() {
                let y = if rows == RowOrder::TopDown { height - 1 - index } else { index };
                plane.read_row(0, y as i32, 0, row);
            }
            Ok(())
        })
    }

    /// Whether this context may have written to it since the last call of this method. If not, it need not be read
    /// again.
    pub fn take_frame_changed(&mut self) -> Result<bool> {
        self.take_change(|gl| &mut gl.framebuffers.frame.has_changed)
    }

    /// Like [`take_frame_changed`](Self::take_frame_changed), for the front colour buffer alone. A window system asks
    /// at each flush, since what is drawn there must be shown without a swap.
    pub fn take_front_changed(&mut self) -> Result<bool> {
        self.take_change(|gl| &mut gl.framebuffers.frame.front_has_changed)
    }

    fn take_change(&mut self, flag: impl FnOnce(&mut Self) -> &mut bool) -> Result<bool> {
        self.immediate(|gl| {
            let has_changed = std::mem::take(flag(gl));
            if has_changed {
                // The next draw must ask for its buffers, to be noticed.
                gl.dirty |= Dirty::TARGET;
            }
            Ok(has_changed)
        })
    }
}
