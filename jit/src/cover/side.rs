//! Where a row of samples crosses one side of a shape.
//!
//! Floats give the place to a small fraction of a pixel, which nearly always settles the column. The few samples that
//! lie too close to the side for that are put to the exact edge function.

use cullet_pipeline::numeric::{SUBPIXEL_BITS, SUBPIXELS};

use crate::emit::{F32x4, I16x8, I32x4, Typed, Var, Vector};
use crate::shape::{Point, subtract};

/// A *crossing* is a column in the tile as a fixed-point number, with this many bits below the point.
const FRACTION_BITS: u32 = 16;
const FRACTION: i32 = (1 << FRACTION_BITS) - 1;
/// A shift by this takes subpixels to the units of a crossing.
const TO_CROSSING: u32 = FRACTION_BITS - SUBPIXEL_BITS;
/// Four roundings put an estimate out by under 2⁻²² of its corner's distance from the tile. The bound allows twice that.
const RELATIVE_ERROR_BITS: u32 = 21;
/// The other roundings add under two units of a crossing, and again the bound allows twice that.
const ABSOLUTE_ERROR: i32 = 4;

/// The left or the right side of four shapes: one edge or two, in subpixels from the tile's corner.
#[derive(Clone, Copy)]
pub struct Side<'a> {
    /// Where the edge that leads up to `corner` starts, if there is one.
    pub from: Option<Point<'a>>,
    pub corner: Point<'a>,
    pub to: Point<'a>,
}

/// Both sides of four shapes. Either may be the left one.
pub struct Sides<'a> {
    sides: [(Side<'a>, Estimate<'a>); 2],
    /// With a greater fraction than this, an estimate may be a column short.
    last_sure_fraction: I32x4<'a>,
}

/// A side in floats.
#[derive(Clone, Copy)]
struct Estimate<'a> {
    corner_y: F32x4<'a>,
    /// For a pixel's centre, one column on and less the error bound: cutting off the fraction then rounds up.
    corner_crossing: F32x4<'a>,
    /// What a subpixel up adds to the crossing, on each edge.
    slope_below: Option<F32x4<'a>>,
    slope_above: F32x4<'a>,
}

impl<'a> Sides<'a> {
    pub fn new(sides: [Side<'a>; 2]) -> Self {
        // The bound holds up to a column beyond the tile. Further out no error matters, as columns are cut to the tile.
        let distance = sides[0].corner[0].abs() | sides[1].corner[0].abs();
        let error_bound = (distance >> (RELATIVE_ERROR_BITS - TO_CROSSING)) + ABSOLUTE_ERROR;
        let shift = error_bound.constant((SUBPIXELS / 2) << TO_CROSSING) - error_bound;
        let last_sure_fraction = error_bound.constant(FRACTION) - error_bound - error_bound;
        Self { sides: sides.map(|side| (side, Estimate::new(side, shift))), last_sure_fraction }
    }

    /// For each side, the first column whose sample lies on it or to its right. A shape's lane has that of the lower
    /// row of the quads at height `y`, and then that of the upper. The sample is at `offset` from its pixel's centre.
    pub fn first_columns(&self, y: F32x4<'a>, offset: [i32; 2]) -> [I16x8<'a>; 2] {
        let heights = [0, SUBPIXELS].map(|row| y + (row + SUBPIXELS / 2 + offset[1]) as f32);
        let estimates = self.sides.map(|(_, estimate)| estimate.crossings(heights, offset[0]));
        let crossings = estimates.map(|rows| rows.map(Var::new));

        let fractions = estimates.as_flattened().iter().map(|crossing| crossing.cast::<I16x8>());
        let greatest = fractions.reduce(I16x8::unsigned_max).expect("there are four").cast::<I32x4>() & FRACTION;
        y.emitter().rarely(self.last_sure_fraction.lt(greatest).any(), || {
            for ((side, _), rows) in self.sides.iter().zip(crossings) {
                for (crossing, height) in rows.into_iter().zip(heights) {
                    crossing.update(|estimate| side.corrected(estimate, height.truncate(), offset[0]));
                }
            }
        });
        crossings.map(|[lower, upper]| (lower.get() >> FRACTION_BITS).cast::<I16x8>().with_high(upper.get().cast()))
    }
}

impl<'a> Estimate<'a> {
    fn new(Side { from, corner, to }: Side<'a>, shift: I32x4<'a>) -> Self {
        let slope = |from: Point<'a>, to: Point<'a>| {
            let [run, rise] = subtract(to, from).map(I32x4::to_float);
            run * (1 << TO_CROSSING) as f32 / rise
        };
        Self {
            corner_y: corner[1].to_float(),
            corner_crossing: ((corner[0] << TO_CROSSING) + shift).to_float(),
            slope_below: from.map(|from| slope(from, corner)),
            slope_above: slope(corner, to),
        }
    }

    /// Never too great, and too small by less than twice the error bound. Above and below the shape they mean nothing.
    fn crossings(self, heights: [F32x4<'a>; 2], sample_x: i32) -> [I32x4<'a>; 2] {
        let at_corner = match sample_x {
            0 => self.corner_crossing,
            _ => self.corner_crossing - (sample_x << TO_CROSSING) as f32,
        };
        heights.map(|y| {
            let rise = y - self.corner_y;
            let slope = match self.slope_below {
                Some(below) => rise.cast::<I32x4>().select_by_sign(below, self.slope_above),
                None => self.slope_above,
            };
            (slope * rise + at_corner).truncate()
        })
    }
}

impl<'a> Side<'a> {
    /// An estimated crossing at height `y`, moved a column on if the sample of its own is left of the side.
    ///
    /// This close to the edge the exact edge function fits in 32 bits, however far its terms wrap.
    fn corrected(self, estimate: I32x4<'a>, y: I32x4<'a>, sample_x: i32) -> I32x4<'a> {
        let sample = (estimate.signed_shr(FRACTION_BITS) << SUBPIXEL_BITS) + (SUBPIXELS / 2 + sample_x);
        let [run, rise] = subtract([sample, y], self.corner);
        let mut path = subtract(self.to, self.corner);
        if let Some(from) = self.from {
            let below = subtract(self.corner, from);
            path = [0, 1].map(|axis| rise.select_by_sign(below[axis], path[axis]));
        }
        let is_left_of_side = (run * path[1] - rise * path[0]).is_negative();
        // Subtracting a mask adds one.
        estimate - (is_left_of_side << FRACTION_BITS)
    }
}
