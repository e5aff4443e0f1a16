//! Hierarchical Z: finds the work in a tile that cannot show, before any of it is done.
//!
//! It follows bounds on the depths in each of the tile's 4×4 [`cells`] from run to run. Large records tighten them
//! where they fill a cell, alone or as a [`patch`]. Work is dropped in three ways:
//!
//! - A large record is dropped at once if it misses the tile or is behind the bounds.
//! - Any other run is *pending* until a barrier or the end of the tile, and is then held against the bounds again. So
//!   the order of opaque draws does not matter. Ties are never dropped, which keeps the pixels the same.
//! - If one opaque patch fills the tile in front of everything, all that came before is dropped, whatever its state.

mod cell_box;
mod cells;
mod distance;
mod patch;
mod role;
mod sides;
mod survey;
mod view;

use cullet_pipeline::Rect;

use self::survey::{Pending, Survey};
use super::Scene;
use super::strips::TargetTile;
use crate::geometry::{Placement, Run};
use crate::system::with_wide_vectors;
use crate::{Budgets, PathCounts, SpecialPath};

/// One thread's working memory.
#[derive(Default)]
pub(super) struct Occlusion {
    pending: Pending,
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
        let large_records = runs.iter().filter(|run| is_large_both_ways(run, scene.budgets)).count();
        if large_records == 0 {
            return;
        }
        let covered = with_wide_vectors(
            #[inline(always)]
            || Survey::new(scene, runs, large_records, planes, &mut self.pending, paths).run(tile),
        );
        paths.note_if(covered > 0, SpecialPath::HiddenUnderPatch);
        runs.drain(..covered);
        runs.retain(|run| !run.starts.is_empty());
    }
}

/// A tile is worth looking through only for such a record. One in a narrow box hides nothing, and seldom misses a tile.
#[inline]
fn is_large_both_ways(run: &Run, budgets: &Budgets) -> bool {
    let Placement::Large(bounds) = run.placement else { return false };
    let pixels = bounds.rect();
    pixels.width().min(pixels.height()) >= budgets.narrowest_occluder
}
