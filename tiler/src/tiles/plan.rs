//! Divides the tiles into jobs of about equal work: cheap neighbours go together, and a costly tile is cut into bands.

use std::cmp::Reverse;
use std::ops::Range;

use cullet_pipeline::{Rect, TILE_PIXELS, tiles_of};

use super::links::Links;
use super::output::MAX_STRIP;
use crate::Budgets;
use crate::geometry::Grid;

/// A tile costs about as much as this many pixels before any is drawn, since its fast clear may have to be written out.
const TILE_COST: u64 = TILE_PIXELS as u64 / 8;
/// To shade a pixel takes about as long as to copy this many out, whatever their samples.
const COPIES_FOR_A_PIXEL: u64 = 4;
/// A tile is cut up if it is more than this part of a thread's share.
const BANDS_FOR_A_THREAD: u64 = 2;
/// A band is then two rows of quads. Thinner ones would have most of their records in common.
const MAX_BANDS: u64 = 16;

/// Tiles side by side.
pub(super) struct PlannedStrip {
    pub tiles: Range<usize>,
    /// More than one only for a single tile.
    pub bands: usize,
    cost: u64,
}

#[derive(Clone, Copy)]
pub(super) struct Job {
    /// A place in [`Plan::strips`].
    pub strip: usize,
    pub band: usize,
}

#[derive(Default)]
pub(super) struct Plan {
    /// By tile, its work in pixels shaded. Between plans these are zero.
    costs: Vec<u64>,
    /// The tiles that have work, and the sum of it.
    tiles: Vec<u32>,
    total: u64,
    /// In the order of their tiles.
    pub strips: Vec<PlannedStrip>,
    /// In the order in which they are taken.
    pub jobs: Vec<Job>,
}

impl Plan {
    /// Notes the tiles that have links or are to be copied out. Returns their work, in pixels shaded.
    pub fn add_tiles(&mut self, links: &[Links], output: Option<Rect>, grid: Grid) -> u64 {
        self.costs.resize(grid.tiles(), 0);
        for (tile, cost) in links.iter().flat_map(Links::costs) {
            let first_cost = if self.costs[tile] == 0 { TILE_COST } else { 0 };
            self.add(tile, first_cost + cost);
        }
        for (column, row) in output.into_iter().flat_map(tiles_of) {
            self.add(grid.tile(column, row), TILE_PIXELS as u64 / COPIES_FOR_A_PIXEL);
        }
        self.total
    }

    #[inline]
    fn add(&mut self, tile: usize, cost: u64) {
        if self.costs[tile] == 0 {
            self.tiles.push(tile as u32);
        }
        self.costs[tile] += cost;
        self.total += cost;
    }

    /// Turns the tiles into jobs for this many threads.
    pub fn divide(&mut self, grid: Grid, threads: usize, may_cut: bool, budgets: &Budgets) {
        let share = std::mem::take(&mut self.total) / threads as u64;
        let max_strip_cost = share / budgets.strips_for_a_thread;
        let band_cost = (share / BANDS_FOR_A_THREAD).max(budgets.pixels_for_a_band);
        let max_bands = if may_cut && threads > 1 { MAX_BANDS } else { 1 };
        self.sort_tiles();
        self.strips.clear();
        for tile in self.tiles.drain(..).map(|tile| tile as usize) {
            let cost = std::mem::take(&mut self.costs[tile]);
            let bands = if cost > band_cost { cost.div_ceil(band_cost).min(max_bands) as usize } else { 1 };
            let can_join = |strip: &PlannedStrip| {
                let has_room = strip.tiles.len() < MAX_STRIP && strip.cost + cost <= max_strip_cost;
                let is_whole = strip.bands == 1 && bands == 1;
                has_room && is_whole && strip.tiles.end == tile && !tile.is_multiple_of(grid.columns)
            };
            match self.strips.last_mut() {
                Some(strip) if can_join(strip) => {
                    strip.tiles.end += 1;
                    strip.cost += cost;
                }
                _ => self.strips.push(PlannedStrip { tiles: tile..tile + 1, bands, cost }),
            }
        }

        self.jobs.clear();
        for (strip, planned) in self.strips.iter().enumerate() {
            self.jobs.extend((0..planned.bands).map(|band| Job { strip, band }));
        }
        if threads > 1 {
            // The long jobs go first, so that none is left for the end. Those of about one length stay in order.
            self.jobs.sort_unstable_by_key(|job| {
                let strip = &self.strips[job.strip];
                (Reverse((strip.cost / strip.bands as u64 + 1).ilog2()), job.strip, job.band)
            });
        }
    }

    fn sort_tiles(&mut self) {
        /// With more than one tile in this many, to look at them all is faster than to sort.
        const SPARSE: usize = 16;
        if self.tiles.len() * SPARSE < self.costs.len() {
            self.tiles.sort_unstable();
        } else {
            self.tiles.clear();
            self.tiles.extend((0..).zip(&self.costs).filter(|&(_, &cost)| cost > 0).map(|(tile, _)| tile));
        }
    }
}
