//! Which pixels an aliased line starts and ends in. The interpreter's namesake explains the diamond-exit rule.

use std::mem::offset_of;

use cullet_pipeline::numeric::SUBPIXELS;
use cullet_pipeline::{MAX_WIDTH, RasterUniforms};

use crate::emit::{I32x4, Int};
use crate::shape::{Point, negated_where, subtract, whole_pixels};

/// Four aliased lines, with their ends moved as the rule asks. All is in subpixels.
pub struct AliasedLine<'a> {
    pub ends: [Point<'a>; 2],
    /// The mask of those whose major axis is y.
    pub is_steep: I32x4<'a>,
    /// The mask of those that run toward lower coordinates on their major axis.
    pub is_backward: I32x4<'a>,
    /// Along the other axis.
    pub thickness: I32x4<'a>,
    /// How far each start was moved back along the major axis.
    pub lead_in: I32x4<'a>,
}

impl<'a> AliasedLine<'a> {
    pub fn new(raster: Int<'a>, [from, to]: [Point<'a>; 2]) -> Self {
        let path = subtract(to, from);
        let is_steep = path[0].abs().lt(path[1].abs());
        // From x and y to the major and the minor coordinate, and back again.
        let swap_if_steep = |[x, y]: Point<'a>| [is_steep.select(y, x), is_steep.select(x, y)];
        let [run, rise] = swap_if_steep(path);
        let is_backward = run.is_negative();
        let thickness = whole_pixels(raster.float(offset_of!(RasterUniforms, line_width)).clamp(0.0, MAX_WIDTH));
        let slope = rise.to_float() / run.abs().to_float().at_least(1.0);

        let move_back = |end: Point<'a>| {
            let [major, minor] = swap_if_steep(end);
            let along = negated_where(is_backward, from_center(major));
            // A wide line is a thin one through its lowest pixels, repeated upward.
            let across = from_center(minor - ((thickness - SUBPIXELS) >> 1));
            let is_in_diamond = (along.abs() + across.abs()).lt(along.constant(SUBPIXELS / 2));
            let overshoot = is_in_diamond & along.max(along.constant(0));
            let major = major - negated_where(is_backward, overshoot);
            let minor = minor - (overshoot.to_float() * slope).round();
            (swap_if_steep([major, minor]), overshoot)
        };
        let (start, lead_in) = move_back(from);
        let (end, _) = move_back(to);
        Self { ends: [start, end], is_steep, is_backward, thickness, lead_in }
    }
}

/// A coordinate's distance from the centre of its pixel.
fn from_center(at: I32x4) -> I32x4 {
    (at & (SUBPIXELS - 1)) - SUBPIXELS / 2
}
