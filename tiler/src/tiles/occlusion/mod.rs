//! Hierarchical Z: finds the work in a tile that cannot show, before any of it is done.
//!
//! It follows bounds on the depths in each of the tile's 4×4 [`cells`] from run to run. Large records tighten them
//! where they fill a cell, alone or as a [`Patch`]. Work is dropped in three ways:
//!
//! - A large record is dropped at once if it misses the tile or is behind the bounds.
//! - Any other run is *pending* until a barrier or the end of the tile, and is then held against the bounds again. So
//!   the order of opaque draws does not matter. Ties are never dropped, which keeps the pixels the same.
//! - If one opaque patch fills the tile in front of everything, all that came before is dropped, whatever its state.

mod cells;
mod distance;
mod footprint;
mod patch;
mod role;
mod view;

use cullet_pipeline::{Compare, Rect, TILE_PIXELS, Tile};

use self::cells::{CellSet, Cells};
use self::distance::DepthBounds;
use self::footprint::{Footprint, Sides};
use self::patch::{Filling, Patch};
use self::role::{History, Role};
use self::view::View;
use super::strips::TargetTile;
use super::{Scene, shape};
use crate::geometry::{Placement, Run};
use crate::{PathCounts, SpecialPath};

/// A large record that may yet turn out to be hidden.
struct PendingRecord {
    /// Its place among the tile's runs.
    run: usize,
    /// Where it may show.
    cells: CellSet,
    nearest: Cells,
}

/// One thread's working memory.
#[derive(Default)]
pub(super) struct Occlusion {
    pending_records: Vec<PendingRecord>,
    /// The places of runs of small records.
    pending_runs: Vec<usize>,
}

impl Occlusion {
    /// Takes what cannot change the tile's final contents out of its `runs`.
    pub fn drop_hidden(
        &mut self,
        scene: &Scene,
        runs: &mut Vec<Run>,
        tile: Rect,
        planes: &mut TargetTile,
        paths: &mut PathCounts,
    ) {
        let large_records = runs.iter().filter(|run| matches!(run.placement, Placement::Large(_))).count();
        if large_records == 0 {
            return;
        }
        let mut role = Role::new(scene, &runs[0], tile, planes);
        let mut survey = Survey {
            scene,
            runs,
            planes,
            paths,
            pending: self,
            large_records,
            view: View::new(&role, None),
            history: History::default(),
            patch: Patch::new(),
            cover: None,
            first_uncovered: 0,
        };
        survey.change_view(&role);
        for index in 0..survey.runs.len() {
            let run = &survey.runs[index];
            if (run.draw, run.kind) != (role.draw, role.kind) {
                role = Role::new(scene, run, tile, survey.planes);
                survey.start_draw(&role);
            }
            survey.take(index, &role);
        }
        survey.settle();
        let covered = survey.first_uncovered;
        paths.note_if(covered > 0, SpecialPath::HiddenUnderPatch);
        runs.drain(..covered);
        runs.retain(|run| !run.starts.is_empty());
    }
}

/// The present patch, if it may come to hide all that was before it.
struct Cover {
    first_run: usize,
    /// The bound on the depths that were stored before it.
    nearest_stored: Cells,
    /// The cells that it has filled, and in which it is sure to pass the depth test.
    cells: CellSet,
}

/// One pass over a tile's runs. A run is dropped by leaving it no record.
struct Survey<'a, 'p> {
    scene: &'a Scene<'a>,
    runs: &'a mut [Run],
    planes: &'a mut TargetTile<'p>,
    paths: &'a mut PathCounts,
    pending: &'a mut Occlusion,
    large_records: usize,
    view: View,
    history: History,
    patch: Patch,
    cover: Option<Cover>,
    /// The runs before this one are under a [`Cover`].
    first_uncovered: usize,
}

impl Survey<'_, '_> {
    fn start_draw(&mut self, role: &Role) {
        self.patch.end();
        if !self.view.suits(role) {
            self.settle();
            self.change_view(role);
        }
    }

    fn change_view(&mut self, role: &Role) {
        let is_worth_reading = |tile: &Tile| match tile {
            Tile::Live(words) => {
                let has_work = self.large_records * self.scene.budgets.words_for_a_large_record >= words.len();
                has_work && role.order.is_some() && role.pixels.area() == TILE_PIXELS as u64
            }
            _ => true,
        };
        let stored = self.planes.depth.as_ref().filter(|_| !self.history.wrote_depth);
        let stored = stored.map(|depth| depth.tile.get()).filter(is_worth_reading);
        self.paths.note_if(matches!(stored, Some(Tile::Live(_))), SpecialPath::DepthsReadBack);
        self.view = View::new(role, stored);
    }

    #[inline(always)]
    fn take(&mut self, index: usize, role: &Role) {
        let is_full = self.pending.pending_records.len() >= self.scene.budgets.pending_records;
        if role.is_barrier || is_full {
            self.settle();
        }
        match self.runs[index].placement {
            Placement::Large(_) => self.take_large(index, role),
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
            self.pending.pending_runs.push(index);
        }
        if role.writes_depth {
            self.view.bounds.nearest = Cells::NEG_INFINITY;
        }
        // They are of the patch's own draw, if that goes on, so it can still fill cells. But it cannot come first.
        self.cover = None;
        self.history.follow(role);
    }

    #[inline(always)]
    fn take_large(&mut self, index: usize, role: &Role) {
        let run = &mut self.runs[index];
        let bins = self.scene.bins_of(run);
        let record = shape::head(&bins.records, bins.starts[run.starts.start as usize]);
        let footprint = Footprint::new(record, run.kind, &self.view.grid);
        let nearest = footprint.nearest(&self.view.order);
        let in_view = if role.can_be_hidden { nearest.at_most(self.view.bounds.hiding) } else { cells::ALL };
        if in_view & footprint.boxed() == 0 {
            self.paths.note(SpecialPath::BehindTile);
            return drop_run(run);
        }
        let sides = footprint.sides(&self.view.grid);
        if in_view & sides.touched == 0 {
            self.paths.note(if sides.touched == 0 { SpecialPath::MissesTile } else { SpecialPath::BehindTile });
            return drop_run(run);
        }

        if role.can_be_hidden {
            self.pending.pending_records.push(PendingRecord { run: index, cells: in_view & sides.touched, nearest });
        }
        if role.is_solid {
            self.add_to_patch(index, role, &footprint, &sides);
        }
        if role.writes_depth {
            self.view.bounds.nearest.lower(sides.touched, nearest);
        }
        self.history.follow(role);
    }

    #[inline(always)]
    fn add_to_patch(&mut self, index: usize, role: &Role, footprint: &Footprint, sides: &Sides) {
        if !self.patch.takes(&footprint.shape) {
            self.patch.restart();
            let cover = || Cover { first_run: index, nearest_stored: self.view.bounds.nearest, cells: 0 };
            self.cover = role.could_undo(self.history, self.planes).then(cover);
        }
        let occludes = role.writes_depth && role.order.is_some();
        if !occludes && self.cover.is_none() {
            return;
        }
        let View { order, bounds, .. } = &mut self.view;
        let farthest = footprint.farthest(order);
        let filling = self.patch.add(&footprint.shape, sides, farthest);
        if occludes {
            // What it fills by itself counts even where the patch has other layers.
            bounds.occlude(sides.filled(), farthest, order);
        }
        let Some(filling) = filling else { return };
        if occludes {
            bounds.occlude(filling.cells, filling.farthest, order);
        }
        self.extend_cover(role, &filling);
    }

    fn extend_cover(&mut self, role: &Role, filling: &Filling) {
        let Some(cover) = &mut self.cover else { return };
        let passes = match role.compare {
            Compare::Always => cells::ALL,
            Compare::LessOrEqual | Compare::GreaterOrEqual => filling.farthest.at_most(cover.nearest_stored),
            _ => !cover.nearest_stored.at_most(filling.farthest.plus(self.view.order.resolution)),
        };
        cover.cells |= filling.cells & passes;
        if cover.cells == cells::ALL {
            self.first_uncovered = cover.first_run;
            self.cover = None;
            role.prepare_to_overwrite(self.planes);
        }
    }

    /// Drops those of the pending runs that the bounds now hide. The others will be drawn.
    fn settle(&mut self) {
        for record in self.pending.pending_records.drain(..) {
            if record.cells & record.nearest.at_most(self.view.bounds.hiding) == 0 {
                self.paths.note(SpecialPath::BehindLaterRecords);
                drop_run(&mut self.runs[record.run]);
            }
        }
        for index in self.pending.pending_runs.drain(..) {
            if self.view.bounds.has_occluder && index >= self.first_uncovered {
                let run = &mut self.runs[index];
                let is_trimmed = self.view.trim(self.scene.bins_of(run), run);
                self.paths.note_if(is_trimmed, SpecialPath::HiddenSmallRecords);
            }
        }
    }
}

fn drop_run(run: &mut Run) {
    run.starts.end = run.starts.start;
}
