//! Where a shape's sides are among the cells of a tile. Every answer errs on the safe side.

use cullet_pipeline::numeric::SUBPIXELS;
use glam::{Vec4, Vec4Swizzles};

use super::cells::{CellGrid, CellSet, Cells};
use crate::tiles::shape::Shape;

/// Pixels by which a side may be misplaced. At the rim of the guard band, rounding moves it by a quarter of this.
const TOLERANCE: f32 = 1.0 / 32.0;
/// Where each cell's *probe* is, from its centre towards its upper right corner. Few sides pass through such a point.
const PROBE: [f32; 2] = [0.29, 0.67];

pub struct Sides {
    /// How far inside each side each cell's centre is. At 1 the whole cell is inside it, and at -1 outside.
    insets: [Cells; 4],
    least_inset: Cells,
    /// For each side, the least by which a probe is farther inside it than its cell's centre.
    to_probe: Vec4,
    /// The shape covers no sample outside these cells.
    pub touched: CellSet,
}

impl Sides {
    /// Only the cells of `boxed` count as touched.
    #[inline(always)]
    pub fn new(shape: &Shape, boxed: CellSet, grid: &CellGrid) -> Self {
        let in_pixels =
            |[a, b, c, d]: [i32; 4]| Vec4::new(a as f32, b as f32, c as f32, d as f32) * (1.0 / SUBPIXELS as f32) - 0.5;
        let [first, second, third, fourth] = shape.corners;
        let xs = in_pixels([first.x, second.x, third.x, fourth.x]);
        let ys = in_pixels([first.y, second.y, third.y, fourth.y]);

        // Each lane has one side's edge function, `a * x + b * y` from the side's start.
        let a = ys - ys.yzwx();
        let b = xs.yzwx() - xs;
        // The last term keeps a side of no length from dividing by zero.
        let across_half_a_cell =
            a.abs() * (grid.x.half_size + TOLERANCE) + b.abs() * (grid.y.half_size + TOLERANCE) + 1e-20;
        let scale = across_half_a_cell.recip();
        let (a, b) = (a * scale, b * scale);
        let inset =
            |side: usize| Cells::sums(b[side] * (grid.y.centers - ys[side]), a[side] * (grid.x.centers - xs[side]));
        let fourth = if shape.sides == 4 { inset(3) } else { Cells::INFINITY };
        let insets = [inset(0), inset(1), inset(2), fourth];
        let least_inset = insets[0].min(insets[1]).min(insets[2].min(insets[3]));
        let to_probe = a * (PROBE[0] * grid.x.half_size) + b * (PROBE[1] * grid.y.half_size);
        Self {
            insets,
            least_inset,
            to_probe: to_probe - (a.abs() + b.abs()) * TOLERANCE,
            touched: boxed & Cells::splat(-1.0).at_most(least_inset),
        }
    }

    /// The cells that one side may cross.
    #[inline(always)]
    pub fn crossed_by(&self, side: usize) -> CellSet {
        self.touched & self.insets[side].at_most(Cells::splat(1.0))
    }

    /// Cells that the shape is sure to fill.
    #[inline(always)]
    pub fn filled(&self) -> CellSet {
        self.touched & !self.least_inset.at_most(Cells::splat(1.0))
    }

    /// Cells whose probes the shape is sure to cover.
    #[inline(always)]
    pub fn probed(&self) -> CellSet {
        let at_probe = |side: usize| self.insets[side].plus(self.to_probe[side]);
        let least = at_probe(0).min(at_probe(1)).min(at_probe(2).min(at_probe(3)));
        self.touched & !least.at_most(Cells::splat(0.0))
    }
}
