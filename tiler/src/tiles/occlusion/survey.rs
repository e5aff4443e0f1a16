//! One pass over a tile's runs, which follows the bounds and drops what they hide.

use cullet_pipeline::{Bounds, Compare, Rect, TILE_PIXELS, Tile};

use super::cell_box::CellBox;
use super::cells::{self, CellSet, Cells};
use super::distance::DepthBounds;
use super::patch::{Filling, Patch};
use super::role::{Role, Traces};
use super::sides::Sides;
use super::view::View;
use crate::geometry::{Placement, Run};
use crate::tiles::Scene;
use crate::tiles::shape::{self, Shape};
use crate::tiles::strips::TargetTile;
use crate::{PathCounts, SpecialPath};

/// A large record that may yet turn out to be hidden.
struct PendingRecord {
    /// Its place among the tile's runs.
    run: usize,
    /// Where it may show.
    cells: CellSet,
    nearest: Cells,
}

/// The runs since the last barrier that can be hidden.
#[derive(Default)]
pub struct Pending {
    records: Vec<PendingRecord>,
    /// The places of runs of small records.
    runs: Vec<usize>,
}

/// The present patch, if it may come to hide all that was before it.
struct Overdraw {
    first_run: usize,
    /// The bound on the depths that were stored before it.
    nearest_stored: Cells,
    /// The cells that it has filled, and in which it is sure to pass the depth test.
    cells: CellSet,
}

/// A run is dropped by leaving it no record.
pub struct Survey<'a, 'p> {
    scene: &'a Scene<'a>,
    runs: &'a mut [Run],
    planes: &'a mut TargetTile<'p>,
    paths: &'a mut PathCounts,
    pending: &'a mut Pending,
    large_records: usize,
    view: View,
    traces: Traces,
    patch: Patch,
    overdraw: Option<Overdraw>,
    /// The runs before this one are under an [`Overdraw`].
    first_uncovered: usize,
}

impl<'a, 'p> Survey<'a, 'p> {
    #[inline(always)]
    pub fn new(
        scene: &'a Scene<'a>,
        runs: &'a mut [Run],
        large_records: usize,
        planes: &'a mut TargetTile<'p>,
        pending: &'a mut Pending,
        paths: &'a mut PathCounts,
    ) -> Self {
        Self {
            scene,
            runs,
            planes,
            paths,
            pending,
            large_records,
            view: View::none(),
            traces: Traces::default(),
            patch: Patch::new(),
            overdraw: None,
            first_uncovered: 0,
        }
    }

    /// Returns how many of the first runs are hidden, besides those that it has left empty.
    #[inline(always)]
    pub fn run(&mut self, tile: Rect) -> usize {
        let mut role = self.start_draw(0, tile);
        for index in 0..self.runs.len() {
            if !role.is_of(&self.runs[index]) {
                role = self.start_draw(index, tile);
            }
            self.take(index, &role);
        }
        self.settle();
        self.first_uncovered
    }

    /// For the run at `index`, whose state is new.
    #[inline(always)]
    fn start_draw(&mut self, index: usize, tile: Rect) -> Role {
        let role = Role::new(self.scene, &self.runs[index], tile, self.planes);
        self.patch.end();
        if !self.view.suits(&role) {
            self.settle();
            self.change_view(&role);
        }
        role
    }

    fn change_view(&mut self, role: &Role) {
        let is_worth_reading = |tile: &Tile| match tile {
            Tile::Live(words) => {
                let has_work = self.large_records * self.scene.budgets.words_for_a_large_record >= words.len();
                has_work && role.order.is_some() && role.pixels.area() == TILE_PIXELS as u64
            }
            _ => true,
        };
        let stored = self.planes.depth.as_ref().filter(|_| !self.traces.wrote_depth);
        let stored = stored.map(|depth| depth.tile.get()).filter(is_worth_reading);
        self.paths.note_if(matches!(stored, Some(Tile::Live(_))), SpecialPath::DepthsReadBack);
        self.view = View::new(role, stored);
    }

    #[inline(always)]
    fn take(&mut self, index: usize, role: &Role) {
        let is_full = self.pending.records.len() >= self.scene.budgets.pending_records;
        if role.is_barrier || is_full {
            self.settle();
        }
        match self.runs[index].placement {
            Placement::Large(bounds) => self.take_large(index, bounds, role),
            Placement::Tile { .. } => self.take_small(index, role),
        }
        if role.writes_depth && role.order.is_none() {
            self.view.bounds = DepthBounds::UNKNOWN;
        }
        if role.is_barrier {
            self.settle();
        }
    }

    fn take_small(&mut self, index: usize, role: &Role) {
        if role.can_be_hidden {
            self.pending.runs.push(index);
        }
        if role.writes_depth {
            self.view.bounds.nearest = Cells::NEG_INFINITY;
        }
        self.traces.follow(role);
    }

    #[inline(always)]
    fn take_large(&mut self, index: usize, bounds: Bounds, role: &Role) {
        let run = &mut self.runs[index];
        let record = shape::head_of_large(self.scene.bins_of(run), run);
        let cell_box = CellBox::within(record, bounds, &self.view.grid);
        let nearest = cell_box.nearest(&self.view.order);
        let in_view = if role.can_be_hidden { nearest.at_most(self.view.bounds.hiding) } else { cells::ALL };
        if in_view & cell_box.boxed() == 0 {
            self.paths.note(SpecialPath::BehindTile);
            return drop_run(run);
        }
        let shape = Shape::new(record, run.kind);
        let sides = Sides::new(&shape, cell_box.boxed(), &self.view.grid);
        if in_view & sides.touched == 0 {
            self.paths.note(if sides.touched == 0 { SpecialPath::MissesTile } else { SpecialPath::BehindTile });
            return drop_run(run);
        }

        if role.can_be_hidden {
            self.pending.records.push(PendingRecord { run: index, cells: in_view & sides.touched, nearest });
        }
        let length = bounds.rect().width().max(bounds.rect().height());
        if role.is_solid && !shape.is_smaller_than(length, self.scene.budgets.narrowest_occluder) {
            self.add_to_patch(index, role, &cell_box, &shape, &sides);
        }
        if role.writes_depth {
            self.view.bounds.nearest.lower(sides.touched, nearest);
        }
        self.traces.follow(role);
    }

    #[inline(always)]
    fn add_to_patch(&mut self, index: usize, role: &Role, cell_box: &CellBox, shape: &Shape, sides: &Sides) {
        if !self.patch.takes(shape) {
            self.patch.restart();
            let overdraw = || Overdraw { first_run: index, nearest_stored: self.view.bounds.nearest, cells: 0 };
            self.overdraw = role.could_undo(self.traces, self.planes).then(overdraw);
        }
        let occludes = role.writes_depth && role.order.is_some();
        if !occludes && self.overdraw.is_none() {
            return;
        }
        let View { order, bounds, .. } = &mut self.view;
        let farthest = cell_box.farthest(order);
        let filling = self.patch.add(shape, sides, farthest);
        if occludes {
            // What it fills by itself counts even where the patch has other layers.
            bounds.occlude(sides.filled(), farthest, order);
        }
        let Some(filling) = filling else { return };
        if occludes {
            bounds.occlude(filling.cells, filling.farthest, order);
        }
        self.extend_overdraw(role, &filling);
    }

    #[inline(always)]
    fn extend_overdraw(&mut self, role: &Role, filling: &Filling) {
        let Some(overdraw) = &mut self.overdraw else { return };
        let passes = match role.compare {
            Compare::Always => cells::ALL,
            Compare::LessOrEqual | Compare::GreaterOrEqual => filling.farthest.at_most(overdraw.nearest_stored),
            _ => !overdraw.nearest_stored.at_most(filling.farthest.plus(self.view.order.resolution)),
        };
        overdraw.cells |= filling.cells & passes;
        if overdraw.cells == cells::ALL {
            self.first_uncovered = overdraw.first_run;
            self.overdraw = None;
            role.prepare_to_overwrite(self.planes);
        }
    }

    /// Drops those of the pending runs that the bounds now hide. The others will be drawn.
    #[inline(always)]
    fn settle(&mut self) {
        if !self.pending.records.is_empty() || !self.pending.runs.is_empty() {
            self.settle_pending();
        }
    }

    fn settle_pending(&mut self) {
        for record in self.pending.records.drain(..) {
            if record.cells & record.nearest.at_most(self.view.bounds.hiding) == 0 {
                self.paths.note(SpecialPath::BehindLaterRecords);
                drop_run(&mut self.runs[record.run]);
            }
        }
        let mut runs_in_view = 0;
        for index in self.pending.runs.drain(..).filter(|&index| index >= self.first_uncovered) {
            if !self.view.bounds.has_occluder || runs_in_view == self.scene.budgets.runs_in_view {
                break;
            }
            let run = &mut self.runs[index];
            let is_trimmed = self.view.trim(self.scene.bins_of(run), run);
            self.paths.note_if(is_trimmed, SpecialPath::HiddenSmallRecords);
            runs_in_view = if is_trimmed { 0 } else { runs_in_view + 1 };
        }
    }
}

fn drop_run(run: &mut Run) {
    run.starts.end = run.starts.start;
}
