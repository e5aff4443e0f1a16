//! Bounds on a record's depths in each cell of a tile, from its box alone.

use cullet_pipeline::numeric::SUBPIXELS;
use cullet_pipeline::{Bounds, DepthPlane};
use glam::Vec4;

use super::cells::{self, Axis, CellGrid, CellSet, Cells};
use super::distance::DepthOrder;
use crate::tiles::shape::{RecordHead, Shape};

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
    fn new(cells: &Axis, [least, greatest]: [f32; 2]) -> Self {
        let starts = cells.starts.max(Vec4::splat(least));
        let ends = cells.ends.min(Vec4::splat(greatest));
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

pub struct CellBox<'a> {
    record: &'a RecordHead,
    columns: Extents,
    rows: Extents,
}

impl<'a> CellBox<'a> {
    /// For a large record, whose run has its `bounds`.
    #[inline(always)]
    pub fn within(record: &'a RecordHead, bounds: Bounds, grid: &CellGrid) -> Self {
        let [x0, y0, x1, y1] = bounds.0.map(f32::from);
        // Those are the pixels whose samples it may cover. The shape itself may reach almost to the next ones.
        Self { record, columns: Extents::new(&grid.x, [x0 - 1.0, x1]), rows: Extents::new(&grid.y, [y0 - 1.0, y1]) }
    }

    #[inline(always)]
    pub fn of_shape(record: &'a RecordHead, shape: &Shape, grid: &CellGrid) -> Self {
        let in_pixels = |subpixels: i32| subpixels as f32 / SUBPIXELS as f32 - 0.5;
        let range = |[a, b, c, d]: [i32; 4]| [in_pixels(a.min(b).min(c.min(d))), in_pixels(a.max(b).max(c.max(d)))];
        let columns = Extents::new(&grid.x, range(shape.corners.map(|corner| corner.x)));
        let rows = Extents::new(&grid.y, range(shape.corners.map(|corner| corner.y)));
        Self { record, columns, rows }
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
}
