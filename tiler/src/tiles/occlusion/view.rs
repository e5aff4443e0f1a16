//! The cells and the depth order that some successive draws share, and what is known in those terms.

use cullet_pipeline::{Kind, Rect, Samples, Tile};

use super::cell_box::CellBox;
use super::cells::CellGrid;
use super::distance::{DepthBounds, DepthOrder};
use super::role::Role;
use super::sides::Sides;
use crate::geometry::{Bins, Run};
use crate::tiles::shape::{self, RecordHead, Shape};

pub struct View {
    pixels: Rect,
    samples: Samples,
    pub grid: CellGrid,
    pub order: DepthOrder,
    pub bounds: DepthBounds,
}

impl View {
    /// One that suits no draw.
    #[inline]
    pub fn none() -> Self {
        let (pixels, samples) = (Rect::default(), Samples::One);
        Self {
            pixels,
            samples,
            grid: CellGrid::new(pixels, samples),
            order: DepthOrder::UNKNOWN,
            bounds: DepthBounds::UNKNOWN,
        }
    }

    /// `depths` are the stored ones, if they are known and worth reading.
    #[inline]
    pub fn new(role: &Role, depths: Option<Tile>) -> Self {
        let bounds = match (depths, &role.order) {
            (Some(Tile::Blank(word)), Some(order)) => DepthBounds::of_blank_tile(word, order),
            (Some(Tile::Live(words)), Some(order)) => DepthBounds::of_live_tile(words, order),
            _ => DepthBounds::UNKNOWN,
        };
        Self {
            pixels: role.pixels,
            samples: role.samples,
            grid: CellGrid::new(role.pixels, role.samples),
            order: role.order.unwrap_or(DepthOrder::UNKNOWN),
            bounds,
        }
    }

    #[inline]
    pub fn suits(&self, role: &Role) -> bool {
        let has_its_order = role.order.is_none_or(|order| order == self.order);
        self.pixels == role.pixels && self.samples == role.samples && has_its_order
    }

    /// Drops a run's hidden records from both its ends, and returns whether there were any. It stops at the first
    /// that may show, so that a mesh which is in view costs two tests.
    pub fn trim(&self, bins: &Bins, run: &mut Run) -> bool {
        let is_hidden = |&&start: &&u32| self.hides(shape::head(&bins.records, start), run.kind);
        let starts = bins.starts_of(run);
        let first = starts.iter().take_while(is_hidden).count();
        let last = starts.iter().skip(first + 1).rev().take_while(is_hidden).count();
        run.starts.start += first as u32;
        run.starts.end -= last as u32;
        first + last > 0
    }

    fn hides(&self, record: &RecordHead, kind: Kind) -> bool {
        let shape = Shape::new(record, kind);
        let cell_box = CellBox::of_shape(record, &shape, &self.grid);
        let in_view = cell_box.boxed() & cell_box.nearest(&self.order).at_most(self.bounds.hiding);
        in_view == 0 || Sides::new(&shape, in_view, &self.grid).touched == 0
    }
}
