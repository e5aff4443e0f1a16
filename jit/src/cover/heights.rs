//! The heights between which a shape is within some columns. A long diagonal is there in only a few of a tile's rows.

use cullet_pipeline::numeric::SUBPIXELS;

use crate::emit::{F32x4, I32x4};
use crate::shape::Point;

/// Subpixels that allow for rounding, which at the rim of the guard band comes to a few.
const MARGIN: f32 = SUBPIXELS as f32 / 4.0;
/// Beyond every shape, and still an integer.
const FAR: f32 = (1 << 28) as f32;

/// A height that is below, and one that is above, all of some upward `edges` between `left` and `right`.
pub fn within_columns<'a>(edges: &[[Point<'a>; 2]], [left, right]: [I32x4<'a>; 2]) -> [I32x4<'a>; 2] {
    let [left, right] = [left.to_float() - MARGIN, right.to_float() + MARGIN];
    let mut lowest = left.constant(FAR);
    let mut highest = left.constant(-FAR);
    for edge in edges {
        let [[from_x, from_y], [to_x, to_y]] = edge.map(|corner| corner.map(I32x4::to_float));
        // How far along it each border is. For an upright edge these are infinite, or NaN if it is in the margin.
        let run = to_x - from_x;
        let [a, b] = [left, right].map(|border| (border - from_x) / run);
        let enters = a.min(b).at_least(0.0);
        let leaves = a.max(b).min(a.constant(1.0));
        let is_within = enters.le(leaves);
        let height = |along: F32x4<'a>| from_y + along * (to_y - from_y);
        lowest = is_within.select(lowest.min(height(enters)), lowest);
        highest = is_within.select(highest.max(height(leaves)), highest);
    }
    [(lowest - MARGIN).truncate(), (highest + MARGIN).truncate()]
}
