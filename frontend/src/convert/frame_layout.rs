//! How a whole frame lies in the caller's memory.

use cullet_tiler::PixelRows;

use crate::base::Result;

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

/// How [`Context::read_frame`](crate::Context::read_frame) lays out pixels.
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
    pub(crate) fn measure(self, size: [u32; 2]) -> Result<(usize, usize)> {
        let [width, height] = size.map(|side| side as usize);
        let row_len = width * self.channels.of_engine().1;
        let stride = self.stride.unwrap_or(row_len);
        ensure!(stride >= row_len, InvalidValue, "a stride of {stride} is less than a row's {row_len} bytes");
        Ok((stride, if size.contains(&0) { 0 } else { stride.saturating_mul(height - 1).saturating_add(row_len) }))
    }

    /// Checks that `pixels` hold a frame of this size, and describes them to the engine, unless the frame is empty.
    pub(crate) fn engine_rows(self, size: [u32; 2], pixels: &mut [u8]) -> Result<Option<PixelRows<'_>>> {
        let (stride, len) = self.measure(size)?;
        ensure!(pixels.len() >= len, InvalidOperation, "the frame needs {len} bytes, not {}", pixels.len());
        let (order, top_down) = (self.channels.of_engine().0, self.rows == RowOrder::TopDown);
        Ok((len > 0).then(|| PixelRows { bytes: &mut pixels[..len], stride, order, top_down }))
    }
}

/// RGBA from the top row down.
impl Default for FrameLayout {
    fn default() -> Self {
        Self::new(ChannelOrder::Rgba, RowOrder::TopDown)
    }
}
