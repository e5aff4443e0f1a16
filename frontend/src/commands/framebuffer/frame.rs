//! The default framebuffer, and the plain way to get its pixels.

use cullet_pipeline::OutOfMemory;
use cullet_tiler::{PixelRows, Target};

use crate::Context;
use crate::base::{OrGl, Result};
use crate::commands::call::Dirty;
use crate::format::InternalFormat;
use crate::image::Storage;
use crate::object::{Buffers, ColorBuffer, Layout, Selection, Use};

/// The order of a pixel's bytes in memory.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ChannelOrder {
    /// Red, green, blue, alpha, as in the `image` crate.
    Rgba,
    /// Blue, green, red, alpha, as in `softbuffer`'s words on a little-endian machine.
    Bgra,
    /// Alpha, red, green, blue.
    Argb,
    /// Three bytes: red, green, blue.
    Rgb,
    /// Three bytes: blue, green, red.
    Bgr,
}

impl ChannelOrder {
    /// The engine's name for it, and the bytes of a pixel.
    fn of_engine(self) -> (cullet_tiler::ChannelOrder, usize) {
        match self {
            Self::Rgba => (cullet_tiler::ChannelOrder::Rgba, 4),
            Self::Bgra => (cullet_tiler::ChannelOrder::Bgra, 4),
            Self::Argb => (cullet_tiler::ChannelOrder::Argb, 4),
            Self::Rgb => (cullet_tiler::ChannelOrder::Rgb, 3),
            Self::Bgr => (cullet_tiler::ChannelOrder::Bgr, 3),
        }
    }
}

/// The row that comes first in memory.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum RowOrder {
    /// The top one, as in most picture formats.
    TopDown,
    /// The bottom one, as in GL.
    BottomUp,
}

/// How [`Context::read_frame`] lays out pixels.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct FrameLayout {
    channels: ChannelOrder,
    rows: RowOrder,
    stride: Option<usize>,
}

impl FrameLayout {
    /// Rows with nothing between them.
    pub const fn new(channels: ChannelOrder, rows: RowOrder) -> Self {
        Self { channels, rows, stride: None }
    }

    /// Rows that start this many bytes apart. The bytes between them are left alone.
    #[must_use]
    pub const fn with_stride(self, stride: usize) -> Self {
        Self { stride: Some(stride), ..self }
    }

    /// For a frame of this size: the stride, and the bytes up to the end of the last pixel.
    fn measure(self, size: [u32; 2]) -> Result<(usize, usize)> {
        let [width, height] = size.map(|side| side as usize);
        let row_len = width * self.channels.of_engine().1;
        let stride = self.stride.unwrap_or(row_len);
        ensure!(stride >= row_len, InvalidValue, "a stride of {stride} is less than a row's {row_len} bytes");
        Ok((stride, if size.contains(&0) { 0 } else { stride.saturating_mul(height - 1).saturating_add(row_len) }))
    }
}

/// RGBA from the top row down.
impl Default for FrameLayout {
    fn default() -> Self {
        Self::new(ChannelOrder::Rgba, RowOrder::TopDown)
    }
}

/// The buffers that a default framebuffer has.
#[derive(Clone, Copy)]
pub(crate) struct FrameFormat {
    pub color: InternalFormat,
    pub depth: Option<InternalFormat>,
    pub stencil: Option<InternalFormat>,
    pub multisampled: bool,
}

/// The default framebuffer.
pub(super) struct Frame {
    pub color: Storage,
    pub depth: Option<Storage>,
    pub stencil: Option<Storage>,
    pub selection: Selection,
    pub has_changed: bool,
}

impl Frame {
    pub(super) fn new(format: FrameFormat, size: [u32; 2]) -> Result<Self> {
        Self::allocate(format.color, [format.depth, format.stencil], size, format.multisampled)
    }

    fn allocate(
        color: InternalFormat,
        others: [Option<InternalFormat>; 2],
        size: [u32; 2],
        multisampled: bool,
    ) -> Result<Self> {
        let storage = |format| Storage::new(format, size, multisampled);
        let [depth, stencil] = others.map(|format| format.map(storage).transpose());
        let selection = [ColorBuffer::Front; 2];
        Ok(Self { color: storage(color)?, depth: depth?, stencil: stencil?, selection, has_changed: false })
    }

    pub(super) fn buffers(&self, usage: Use) -> Buffers {
        let color = Some(&self.color).filter(|_| self.selection[usage as usize] != ColorBuffer::None);
        let layout = Layout {
            rect: self.color.properties.rect(),
            multisampled: self.color.properties.multisampled,
            color: color.map(|color| color.properties.format.base()),
            depth: self.depth.as_ref().and_then(|depth| depth.properties.format.depth_format()),
            stencil: self.stencil.is_some(),
        };
        let target = Target {
            color: color.and_then(|color| color.planes.color.clone()),
            depth: self.depth.as_ref().and_then(|depth| depth.planes.depth.clone()),
            stencil: self.stencil.as_ref().and_then(|stencil| stencil.planes.stencil.clone()),
        };
        Buffers { layout, target, is_default: true }
    }
}

/// # The default framebuffer
///
/// These calls mean the context's own framebuffer, whichever is bound.
impl Context {
    /// Its width and height.
    pub fn size(&self) -> [u32; 2] {
        self.framebuffers.frame.color.properties.size
    }

    /// Gives it another size, and with that undefined contents. The viewport and the scissor box stay as they are.
    pub fn resize(&mut self, width: u32, height: u32) -> Result<()> {
        self.immediate(|gl| {
            if gl.size() != [width, height] {
                let old = &mut gl.framebuffers.frame;
                let color = old.color.properties;
                let others =
                    [&old.depth, &old.stencil].map(|storage| storage.as_ref().map(|storage| storage.properties.format));
                let new = Frame::allocate(color.format, others, [width, height], color.multisampled)?;
                *old = Frame { selection: old.selection, ..new };
                gl.invalidate_target();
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
            let (order, (stride, len)) = (layout.channels.of_engine().0, layout.measure(gl.size())?);
            let Storage { properties, planes } = &gl.framebuffers.frame.color;
            let Some(color) = planes.color.as_ref().filter(|_| len > 0) else { return Ok(()) };
            ensure!(pixels.len() >= len, InvalidOperation, "the frame needs {len} bytes, not {}", pixels.len());
            let rows =
                PixelRows { bytes: &mut pixels[..len], stride, order, top_down: layout.rows == RowOrder::TopDown };
            gl.renderer.read_color(color, properties.rect(), rows).or_gl()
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
            let [width, height] = gl.size().map(|side| side as usize);
            let surface = gl.framebuffers.frame.depth.as_ref().and_then(|depth| depth.planes.depth.as_ref());
            let surface = surface.ok_or_else(|| error!(InvalidOperation, "the context has no depth buffer"))?;
            let len = width * height;
            ensure!(depths.len() >= len, InvalidOperation, "the frame has {len} depths, not {}", depths.len());
            gl.renderer.flush().or_gl()?;
            let plane = surface.snapshot();
            for (index, row) in depths[..len].chunks_exact_mut(width.max(1)).enumerate() {
                let y = if rows == RowOrder::TopDown { height - 1 - index } else { index };
                plane.read_row(0, y as i32, 0, row);
            }
            Ok(())
        })
    }

    /// Whether it may have been written to since the last call of this method. If not, it need not be read again.
    pub fn take_frame_changed(&mut self) -> Result<bool> {
        self.immediate(|gl| {
            let has_changed = std::mem::take(&mut gl.framebuffers.frame.has_changed);
            if has_changed {
                // The next draw must ask for its buffers, to be noticed.
                gl.dirty |= Dirty::TARGET;
            }
            Ok(has_changed)
        })
    }
}
