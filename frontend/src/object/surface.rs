//! Surfaces: default framebuffers, which any number of contexts may draw to.

use std::fmt;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, MutexGuard};

use cullet_pipeline::Rect;
use cullet_tiler::PixelRows;

use super::color_buffer::ColorBuffer;
use super::layout::{Buffers, Use};
use super::surface_images::{SurfaceFormat, SurfaceImages};
use crate::base::{Lock, Result};
use crate::convert::FrameLayout;
use crate::image::Accumulation;

/// One of the colour buffers of a [`Surface`]. If that is not double-buffered, both name the same one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum SurfaceBuffer {
    /// The one that is shown.
    Front,
    /// The one that the next picture is drawn in.
    Back,
}

/// A default framebuffer that no one context owns, such as that of a window.
///
/// [`ContextBuilder::build_surface`](crate::ContextBuilder::build_surface) makes one, and
/// [`Context::set_surfaces`](crate::Context::set_surfaces) has a context use it. Clones are handles to the same
/// buffers, and compare equal.
///
/// Its methods see what contexts have [finished](crate::Context::finish). Several contexts may draw to it, even at
/// once from different threads, but their drawing has no order unless each finishes before the next starts.
///
/// ```
/// use cullet::{BufferMask, Context, FrameLayout, SurfaceBuffer};
///
/// let window = Context::builder(1, 1).double_buffered(true).build_surface()?;
/// let mut gl = Context::builder(0, 0).surfaceless(true).build()?;
/// gl.set_surfaces(Some(&window), Some(&window))?;
/// gl.clear_color([1.0, 0.0, 0.0, 1.0])?;
/// gl.clear(BufferMask::COLOR)?;
/// gl.finish()?;
/// window.swap_buffers();
///
/// let mut pixels = [0; 4];
/// window.read(SurfaceBuffer::Front, FrameLayout::default(), &mut pixels)?;
/// assert_eq!(pixels, [255, 0, 0, 255]);
/// # Ok::<(), cullet::Error>(())
/// ```
#[derive(Clone)]
pub struct Surface(Arc<State>);

/// The locks are taken in the order of the fields, and before that of any plane.
struct State {
    format: SurfaceFormat,
    /// Grows, under the lock of `images`, whenever a buffer gets another image.
    version: AtomicU64,
    accumulation: Lock<Accumulation>,
    images: Lock<SurfaceImages>,
}

impl Surface {
    pub(crate) fn new(format: SurfaceFormat, size: [u32; 2]) -> Result<Self> {
        let images = Lock::new(SurfaceImages::new(format, size)?);
        Ok(Self(Arc::new(State { format, version: AtomicU64::new(0), accumulation: Lock::default(), images })))
    }

    /// Its width and height.
    pub fn size(&self) -> [u32; 2] {
        self.0.images.lock().size()
    }

    /// Whether it has a back buffer apart from the front one.
    pub fn is_double_buffered(&self) -> bool {
        self.0.format.double_buffered
    }

    /// Gives it another size, and with that undefined contents. The size that it already has changes nothing.
    ///
    /// Contexts follow from their next command on. Their viewports and scissor boxes stay as they are.
    ///
    /// # Errors
    ///
    /// [`InvalidValue`](crate::ErrorCode::InvalidValue) for a side above 16,384, and
    /// [`OutOfMemory`](crate::ErrorCode::OutOfMemory) if the buffers are refused.
    pub fn resize(&self, width: u32, height: u32) -> Result<()> {
        let mut images = self.0.images.lock();
        if images.size() != [width, height] {
            *images = SurfaceImages::new(self.0.format, [width, height])?;
            self.0.version.fetch_add(1, Ordering::Relaxed);
        }
        Ok(())
    }

    /// Makes the back buffer's picture the front one. Without a back buffer it does nothing.
    ///
    /// The back buffer keeps its picture too. That costs a copy, unless the next thing drawn is a clear of all its
    /// colour. Drawing that a context has not finished may end up in either buffer.
    #[doc(alias = "glXSwapBuffers", alias = "eglSwapBuffers")]
    pub fn swap_buffers(&self) {
        let mut images = self.0.images.lock();
        if images.swap() {
            self.0.version.fetch_add(1, Ordering::Relaxed);
        }
    }

    /// Copies a buffer's colours to `pixels`, as [`Context::read_frame`](crate::Context::read_frame) does, on the
    /// calling thread alone. Returns the size that they have, since another thread may resize the surface.
    ///
    /// A context that has drawing to finish does better to call [`read_surface`](crate::Context::read_surface).
    ///
    /// # Errors
    ///
    /// [`InvalidOperation`](crate::ErrorCode::InvalidOperation) if `pixels` is too short, and
    /// [`InvalidValue`](crate::ErrorCode::InvalidValue) if the stride is less than a row.
    pub fn read(&self, buffer: SurfaceBuffer, layout: FrameLayout, pixels: &mut [u8]) -> Result<[u32; 2]> {
        self.read_with(buffer, layout, pixels, |plane, rect, rows| {
            plane.read_color(rect, rows);
            Ok(())
        })
    }

    /// Like [`Self::read`], with `copy` to move the pixels.
    pub(crate) fn read_with(
        &self,
        buffer: SurfaceBuffer,
        layout: FrameLayout,
        pixels: &mut [u8],
        copy: impl FnOnce(&cullet_tiler::SharedPlane, Rect, PixelRows) -> Result<()>,
    ) -> Result<[u32; 2]> {
        let buffers = self.read_buffers(match buffer {
            SurfaceBuffer::Front => ColorBuffer::Front,
            SurfaceBuffer::Back => ColorBuffer::Back,
        });
        let rect = buffers.layout.rect;
        let size = [rect.width(), rect.height()];
        if let (Some(plane), Some(rows)) = (&buffers.target.color, layout.engine_rows(size, pixels)?) {
            copy(plane, rect, rows)?;
        }
        Ok(size)
    }

    pub(crate) fn format(&self) -> SurfaceFormat {
        self.0.format
    }

    /// Buffers that were asked for after this was read are its own for as long as it stays the same.
    #[inline]
    pub(crate) fn version(&self) -> u64 {
        self.0.version.load(Ordering::Relaxed)
    }

    pub(crate) fn read_buffers(&self, selected: ColorBuffer) -> Buffers {
        self.0.images.lock().buffers(Use::Read, selected)
    }

    pub(crate) fn draw_buffers(&self, selected: ColorBuffer) -> Result<Buffers> {
        let mut images = self.0.images.lock();
        images.restore_back()?;
        Ok(images.buffers(Use::Draw, selected))
    }

    /// Notes that the whole back buffer is about to be overwritten.
    pub(crate) fn discard_back(&self) {
        self.0.images.lock().discard_back();
    }

    /// Its accumulation buffer, to go with colour buffers that have the pixels of `whole`.
    pub(crate) fn accumulation(&self, whole: Rect) -> Result<MutexGuard<'_, Accumulation>> {
        let mut accumulation = self.0.accumulation.lock();
        accumulation.fit(whole)?;
        Ok(accumulation)
    }
}

impl PartialEq for Surface {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl Eq for Surface {}

impl fmt::Debug for Surface {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter
            .debug_struct("Surface")
            .field("size", &self.size())
            .field("double_buffered", &self.is_double_buffered())
            .finish_non_exhaustive()
    }
}
