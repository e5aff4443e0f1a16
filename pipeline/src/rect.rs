//! Rectangles of pixels.

/// The pixels with `x0 <= x < x1` and `y0 <= y < y1`. Row 0 is the bottom one, as in GL.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, bytemuck::Zeroable)]
#[allow(missing_docs)]
pub struct Rect {
    pub x0: i32,
    pub y0: i32,
    pub x1: i32,
    pub y1: i32,
}

impl Rect {
    /// The rectangle with this lower left corner and size. The far corner saturates.
    #[inline]
    pub fn new(x: i32, y: i32, width: u32, height: u32) -> Self {
        Self { x0: x, y0: y, x1: x.saturating_add_unsigned(width), y1: y.saturating_add_unsigned(height) }
    }

    /// The pixels that are in both.
    #[inline]
    pub fn intersect(self, other: Self) -> Self {
        Self {
            x0: self.x0.max(other.x0),
            y0: self.y0.max(other.y0),
            x1: self.x1.min(other.x1),
            y1: self.y1.min(other.y1),
        }
    }

    /// Whether it holds no pixel.
    #[inline]
    pub fn is_empty(self) -> bool {
        self.x0 >= self.x1 || self.y0 >= self.y1
    }

    /// Pixels in a row.
    #[inline]
    pub fn width(self) -> u32 {
        self.x1.max(self.x0).abs_diff(self.x0)
    }

    /// Pixels in a column.
    #[inline]
    pub fn height(self) -> u32 {
        self.y1.max(self.y0).abs_diff(self.y0)
    }

    /// Pixels in all.
    #[inline]
    pub fn area(self) -> u64 {
        u64::from(self.width()) * u64::from(self.height())
    }
}
