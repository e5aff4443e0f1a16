//! What can be told about a record in each cell of a tile without drawing it. Every answer errs on the safe side.

use cullet_pipeline::numeric::SUBPIXELS;
use cullet_pipeline::{DepthPlane, Kind};
use glam::{Vec4, Vec4Swizzles};

use super::cells::{self, Axis, CellGrid, CellSet, Cells};
use super::distance::DepthOrder;
use crate::tiles::shape::{RecordHead, Shape};

/// Pixels by which a side may be misplaced. At the rim of the guard band, rounding moves it by a quarter of this.
const TOLERANCE: f32 = 1.0 / 32.0;
/// Where each cell's *probe* is, from its centre towards its upper right corner. Few sides pass through such a point.
const PROBE: [f32; 2] = [0.29, 0.67];
/// A plane with lesser terms has finite depths everywhere.
const LARGEST_DEPTH_TERM: f32 = 1e30;

/// The part of each column or row of cells that is within a shape's box.
#[derive(Clone, Copy)]
struct Extents {
    starts: Vec4,
    ends: Vec4,
}

impl Extents {
    #[inline(always)]
    fn new(cells: &Axis, corners: Vec4) -> Self {
        let starts = cells.starts.max(Vec4::splat(corners.min_element()));
        let ends = cells.ends.min(Vec4::splat(corners.max_element()));
        Self { starts, ends }
    }

    /// A bit for each that is not empty.
    #[inline(always)]
    fn present(self) -> u32 {
        self.starts.cmple(self.ends).bitmask()
    }

    /// The least and the greatest that a depth plane's `step` adds within each.
    #[inline(always)]
    fn rises(self, step: f32, origin: f32) -> [Vec4; 2] {
        let at_start = step * (self.starts - origin);
        let at_end = step * (self.ends - origin);
        [at_start.min(at_end), at_start.max(at_end)]
    }
}

pub struct Footprint<'a> {
    record: &'a RecordHead,
    pub shape: Shape,
    /// Its corners, in the grid's units.
    xs: Vec4,
    ys: Vec4,
    columns: Extents,
    rows: Extents,
}

impl<'a> Footprint<'a> {
    #[inline(always)]
    pub fn new(record: &'a RecordHead, kind: Kind, grid: &CellGrid) -> Self {
        let shape = Shape::new(record, kind);
        let in_pixels =
            |[a, b, c, d]: [i32; 4]| Vec4::new(a as f32, b as f32, c as f32, d as f32) * (1.0 / SUBPIXELS as f32) - 0.5;
        let [a, b, c, d] = shape.corners;
        let xs = in_pixels([a.x, b.x, c.x, d.x]);
        let ys = in_pixels([a.y, b.y, c.y, d.y]);
        Self { record, shape, xs, ys, columns: Extents::new(&grid.x, xs), rows: Extents::new(&grid.y, ys) }
    }

    /// The cells that its box touches.
    #[inline(always)]
    pub fn boxed(&self) -> CellSet {
        cells::crossings(self.rows.present(), self.columns.present())
    }

    /// No sample that it covers is nearer than this.
    #[inline(always)]
    pub fn nearest(&self, order: &DepthOrder) -> Cells {
        self.distances(order).map_or(Cells::NEG_INFINITY, |[least, _]| least.min(Cells::splat(order.farthest)))
    }

    /// No sample that it covers is farther than this.
    #[inline(always)]
    pub fn farthest(&self, order: &DepthOrder) -> Cells {
        let greatest = self.distances(order).map_or(Cells::INFINITY, |[_, greatest]| greatest);
        greatest.max(Cells::splat(order.nearest)).min(Cells::splat(order.farthest))
    }

    /// The least and the greatest in each cell, unclamped. These are the operations of [`DepthPlane::at`]. Each is
    /// monotonic, so even with rounding the extremes are at the corners.
    #[inline(always)]
    fn distances(&self, order: &DepthOrder) -> Option<[Cells; 2]> {
        let DepthPlane { origin, at_origin, steps } = DepthPlane::of_record(self.record);
        let is_finite = at_origin.abs() + steps[0].abs() + steps[1].abs() < LARGEST_DEPTH_TERM;
        if !is_finite {
            return None;
        }
        let along_x = self.columns.rises(order.sign * steps[0], origin[0]);
        let along_y = self.rows.rises(order.sign * steps[1], origin[1]);
        let at_origin = order.sign * at_origin;
        Some([Cells::sums(at_origin + along_y[0], along_x[0]), Cells::sums(at_origin + along_y[1], along_x[1])])
    }

    #[inline(always)]
    pub fn sides(&self, grid: &CellGrid) -> Sides {
        let a = self.ys - self.ys.yzwx();
        let b = self.xs.yzwx() - self.xs;
        // The last term keeps a side of no length from dividing by zero.
        let across_half_a_cell =
            a.abs() * (grid.x.half_size + TOLERANCE) + b.abs() * (grid.y.half_size + TOLERANCE) + 1e-20;
        let scale = across_half_a_cell.recip();
        let (a, b) = (a * scale, b * scale);
        let inset = |side: usize| {
            Cells::sums(b[side] * (grid.y.centers - self.ys[side]), a[side] * (grid.x.centers - self.xs[side]))
        };
        let fourth = if self.shape.sides == 4 { inset(3) } else { Cells::INFINITY };
        let insets = [inset(0), inset(1), inset(2), fourth];
        let least_inset = insets[0].min(insets[1]).min(insets[2].min(insets[3]));
        let to_probe = a * (PROBE[0] * grid.x.half_size) + b * (PROBE[1] * grid.y.half_size);
        Sides {
            insets,
            least_inset,
            to_probe: to_probe - (a.abs() + b.abs()) * TOLERANCE,
            touched: self.boxed() & Cells::splat(-1.0).at_most(least_inset),
        }
    }
}

/// Where a shape's sides are among the cells.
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
