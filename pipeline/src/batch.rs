//! A *batch*: the vertices and primitives that one thread works on at a time, sized to stay in its first-level cache.

use bytemuck::Zeroable;

/// The most vertices in a batch.
pub const BATCH_VERTICES: usize = 512;
/// The most primitives that a stage is given at once.
pub const BATCH_PRIMITIVES: usize = 1024;
/// Kernels work on this many vertices or primitives at once, so lists of them are padded to a multiple of it.
pub const LANES: usize = 4;

/// A vertex in the window.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default, PartialEq, Zeroable)]
pub struct ScreenVertex {
    /// In subpixels, or [`Self::OUTSIDE`].
    pub x: i32,
    /// In subpixels. If the vertex is outside, it has a bit for each plane of the clip volume that the vertex is beyond.
    pub y: i32,
    /// Depth, from 0 to 1.
    pub z: f32,
    /// One over clip-space w.
    pub w_inverse: f32,
}

impl ScreenVertex {
    /// The x of a vertex outside the clip volume, whose depth and `w_inverse` mean nothing.
    pub const OUTSIDE: i32 = i32::MIN;

    /// A bit for each plane of the clip volume that it is beyond.
    #[inline]
    pub fn planes_beyond(self) -> i32 {
        if self.x == Self::OUTSIDE { self.y } else { 0 }
    }
}

/// A triangle, a line from the first corner to the second, or a point at the first corner.
///
/// A line or point that stands for a facet keeps all three of the facet's corners, for polygon offset.
#[repr(C, align(8))]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Zeroable)]
pub struct Primitive {
    /// Indices into [`Vertices`].
    pub corners: [u16; 3],
    /// The constants of this type. The high byte is spare, and the cull stage keeps it.
    pub flags: u16,
}

impl Primitive {
    /// These bits hold which corner gives a flat primitive its colours.
    pub const PROVOKING: u16 = 3;
    /// The value of those bits for the second corner.
    pub const SECOND_PROVOKES: u16 = 1;
    /// The value of those bits for the third corner.
    pub const THIRD_PROVOKES: u16 = 2;
    /// Shifted left by `n`, marks the edge from corner `n` to the next as part of the facet's outline.
    pub const EDGE: u16 = 1 << 2;
    /// The stipple pattern starts again at this primitive.
    pub const RESTARTS_STIPPLE: u16 = 1 << 5;
    /// It shows its back. The cull stage sets this.
    pub const BACK: u16 = 1 << 6;
    /// A corner is outside the clip volume, so its facing is not yet known. The cull stage sets this.
    pub const NEEDS_CLIPPING: u16 = 1 << 7;

    /// The vertex that gives a flat primitive its colours.
    #[inline]
    pub fn provoking(self) -> u16 {
        self.corners[usize::from(self.flags & Self::PROVOKING)]
    }

    /// Whether any of these flags is set.
    #[inline]
    pub fn has(self, flags: u16) -> bool {
        self.flags & flags != 0
    }
}

/// What the position and varying stages have made of some vertices.
#[derive(Clone, Copy, Debug)]
pub struct Vertices<'a> {
    /// Their places.
    pub screen: &'a [ScreenVertex],
    /// What fragments interpolate, in a [`VertexLayout`](crate::VertexLayout), and that layout's slack.
    pub varyings: &'a [u32],
}

/// The pixels that a primitive may touch, as `x0`, `y0`, `x1`, `y1`. They are in the target unless there are none.
#[repr(C, align(8))]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Bounds(pub [i16; 4]);

impl Bounds {
    /// The same pixels.
    #[inline]
    pub fn rect(self) -> crate::Rect {
        let [x0, y0, x1, y1] = self.0.map(i32::from);
        crate::Rect { x0, y0, x1, y1 }
    }
}
