//! Which pixels an aliased line starts and ends in: GL's diamond-exit rule.
//!
//! Each pixel has a diamond around its centre that touches the middle of its sides, and a line draws the pixels whose
//! diamonds it leaves. Along its major axis that is one pixel for each centre from its start to just before its end,
//! with one exception: an end that has passed a centre but is still inside that diamond has not left it. Such an end
//! is moved back along the line to the centre, so that the line that starts there draws the pixel.

use cullet_pipeline::numeric::{SUBPIXEL_BITS, SUBPIXELS};
use cullet_pipeline::{MAX_WIDTH, RasterUniforms};

use crate::math::{clamp, max, round};
use crate::shape::{Point, whole_pixels};

/// An aliased line, with its ends moved as the rule asks. All is in subpixels.
pub struct AliasedLine {
    pub(crate) ends: [Point; 2],
    /// The axis along which it is longer.
    pub(crate) major: usize,
    /// It runs toward lower coordinates on that axis.
    pub(crate) is_backward: bool,
    /// Along the other axis.
    pub(crate) thickness: i32,
    /// How far its start was moved back along the major axis.
    pub(crate) lead_in: i32,
}

impl AliasedLine {
    /// The line between two vertices.
    pub fn new(raster: &RasterUniforms, [from, to]: [Point; 2]) -> Self {
        let path = [to[0] - from[0], to[1] - from[1]];
        let major = usize::from(path[0].abs() < path[1].abs());
        let minor = 1 - major;
        let forward = if path[major] < 0 { -1 } else { 1 };
        let thickness = whole_pixels(clamp(raster.line_width, 0.0, MAX_WIDTH));
        let slope = path[minor] as f32 / max(path[major].abs() as f32, 1.0);

        let overshoot = |end: Point| {
            let along = from_center(end[major]) * forward;
            // A wide line is a thin one through its lowest pixels, repeated upward.
            let across = from_center(end[minor] - (thickness - SUBPIXELS) / 2);
            let is_in_diamond = along.abs() + across.abs() < SUBPIXELS / 2;
            if is_in_diamond { along.max(0) } else { 0 }
        };
        let ends = [from, to].map(|end| {
            let mut moved = end;
            moved[major] -= overshoot(end) * forward;
            moved[minor] -= round(overshoot(end) as f32 * slope);
            moved
        });
        Self { ends, major, is_backward: forward < 0, thickness, lead_in: overshoot(from) }
    }

    /// The steps that it takes along its major axis, each of which moves the stipple pattern on.
    pub fn steps(&self) -> u32 {
        let next_pixel = |at: i32| (at + i32::from(self.is_backward) + SUBPIXELS / 2 - 1) >> SUBPIXEL_BITS;
        let [from, to] = self.ends.map(|end| next_pixel(end[self.major]));
        to.abs_diff(from)
    }
}

/// A coordinate's distance from the centre of its pixel.
fn from_center(at: i32) -> i32 {
    (at & (SUBPIXELS - 1)) - SUBPIXELS / 2
}
