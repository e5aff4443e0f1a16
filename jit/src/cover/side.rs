//! Where a row of samples crosses one side of a shape.

use cullet_pipeline::numeric::{SUBPIXEL_BITS, SUBPIXELS};

use crate::emit::{F32x4, I32x4};
use crate::shape::{Point, subtract};

/// Added to every column so that none is negative, and truncating an estimate rounds it down. It leaves a column's low
/// byte as it is, and the sum fits in 16 bits without a sign.
pub const COLUMN_BIAS: i32 = 1 << 15;

/// The direction of an edge that goes up.
#[derive(Clone, Copy)]
struct Direction<'a> {
    /// From its lower end to its upper, in subpixels.
    path: Point<'a>,
    /// Columns for each subpixel up.
    slope: F32x4<'a>,
}

impl<'a> Direction<'a> {
    fn new(from: Point<'a>, to: Point<'a>) -> Self {
        let path = subtract(to, from);
        let slope = path[0].to_float() / (path[1] << SUBPIXEL_BITS).to_float();
        Self { path, slope }
    }
}

/// The left or the right side of a shape: one edge or two, measured from a corner that is on both.
#[derive(Clone, Copy)]
pub struct Side<'a> {
    /// The corner's height, in subpixels.
    y: I32x4<'a>,
    /// Subpixels from the corner to the centre of biased column 0.
    to_first_center: I32x4<'a>,
    /// The corner's x in pixels, with the bias.
    column: F32x4<'a>,
    /// The edge that leads up to the corner, if there is one.
    below: Option<Direction<'a>>,
    above: Direction<'a>,
}

impl<'a> Side<'a> {
    pub fn new(from: Option<Point<'a>>, corner: Point<'a>, to: Point<'a>) -> Self {
        let [x, y] = corner;
        Self {
            y,
            to_first_center: x.constant(SUBPIXELS / 2 - COLUMN_BIAS * SUBPIXELS) - x,
            column: x.to_float() * (1.0 / SUBPIXELS as f32) + COLUMN_BIAS as f32,
            below: from.map(|from| Direction::new(from, corner)),
            above: Direction::new(corner, to),
        }
    }

    /// The first biased column whose sample at height `y` lies on the side or to the right of it.
    ///
    /// Floats estimate which pixel the side crosses. The answer is that pixel or the next, as samples lie far enough
    /// inside their pixels for the estimate's error. The exact edge function then decides: this close to the edge it
    /// fits in 32 bits, however far its terms wrap.
    pub fn first_column(self, y: I32x4<'a>, sample_x: i32) -> I32x4<'a> {
        let rise = y - self.y;
        let Direction { path, slope } = self.direction_at(rise);
        let estimate = (self.column + slope * rise.to_float()).truncate();
        let mut run = (estimate << SUBPIXEL_BITS) + self.to_first_center;
        if sample_x != 0 {
            run = run + sample_x;
        }
        let is_left_of_side = (run * path[1] - rise * path[0]).is_negative();
        // Subtracting a mask adds one.
        estimate - is_left_of_side
    }

    /// The direction of the edge that lies this far above the corner.
    fn direction_at(self, rise: I32x4<'a>) -> Direction<'a> {
        let Some(below) = self.below else { return self.above };
        let is_below = rise.is_negative();
        Direction {
            path: [0, 1].map(|axis| is_below.select(below.path[axis], self.above.path[axis])),
            slope: is_below.select(below.slope, self.above.slope),
        }
    }
}
