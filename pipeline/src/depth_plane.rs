//! A primitive's depth at any place in the window.

use crate::RecordLayout;

/// Depth as a linear function of window position, in units of the depth buffer.
///
/// The interpreter, sketched tiles and hierarchical Z must agree on every bit of a depth, so they all evaluate it here.
/// The JIT's twin is `DepthPlane` in `jit/src/depth.rs`.
#[repr(C)]
#[derive(Clone, Copy, Debug, bytemuck::Zeroable)]
pub struct DepthPlane {
    /// See [`RecordLayout::ORIGIN`].
    pub origin: [f32; 2],
    /// The depth there.
    pub at_origin: f32,
    /// What one pixel to the right adds, and one pixel up.
    pub steps: [f32; 2],
}

// A record holds the same five words from its origin on, so generated code reads both alike.
const _: () = assert!(std::mem::offset_of!(DepthPlane, at_origin) == 4 * (RecordLayout::DEPTH - RecordLayout::ORIGIN));

impl DepthPlane {
    /// The plane of the record that starts at these words.
    #[inline]
    pub fn of_record(record: &[u32]) -> Self {
        let float = |word: usize| f32::from_bits(record[word]);
        Self {
            origin: [float(RecordLayout::ORIGIN), float(RecordLayout::ORIGIN + 1)],
            at_origin: float(RecordLayout::DEPTH),
            steps: [float(RecordLayout::DEPTH + 1), float(RecordLayout::DEPTH + 2)],
        }
    }

    /// The depth at a place, unclamped. Pixels' centres are at whole numbers.
    #[inline]
    pub fn at(&self, [x, y]: [f32; 2]) -> f32 {
        let along_row = self.at_origin + self.steps[1] * (y - self.origin[1]);
        along_row + self.steps[0] * (x - self.origin[0])
    }
}
