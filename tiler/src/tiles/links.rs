//! Lists each tile's runs.
//!
//! A *link* puts one run in the list of one tile. All lists are chained through one vector, newest first, so that a
//! tile needs no allocation of its own.

use cullet_pipeline::{Rect, TILE_PIXELS, TILE_SIZE, tiles_of};

use super::Scene;
use super::large::LargeRecord;
use crate::geometry::{Grid, Placement, Run};
use crate::{PathCounts, SpecialPath};

/// A record costs about as much as this many pixels before it covers any.
const RECORD_COST: u64 = 16;
/// The same for a tile, whose fast clear may have to be written out.
const TILE_COST: u64 = TILE_PIXELS as u64 / 8;
/// To shade a pixel takes about as long as to copy this many out.
const COPIES_FOR_A_PIXEL: u64 = 4;
const NO_LINK: u32 = u32::MAX;

struct Link {
    /// The run's place in [`Links::runs`].
    run: u32,
    /// The same tile's link that was submitted before it.
    previous: u32,
}

#[derive(Default)]
pub(super) struct Links {
    /// In the order of submission.
    pub runs: Vec<Run>,
    links: Vec<Link>,
    /// Each tile's newest link.
    newest: Vec<u32>,
    /// The tiles that have a link, or are to be copied out. Each is listed once.
    pub tiles: Vec<u32>,
    /// Roughly the work of those tiles, in pixels shaded.
    pub cost: u64,
}

impl Links {
    pub fn set_grid(&mut self, grid: Grid) {
        self.newest.resize(grid.tiles(), NO_LINK);
    }

    pub fn len(&self) -> usize {
        self.links.len()
    }

    /// Adds a run to the list of each tile that it may touch.
    #[inline]
    pub fn add(&mut self, scene: &Scene, run: &Run, paths: &mut PathCounts) {
        match run.placement {
            Placement::Tile { tile, pixels } => {
                self.cost += u64::from(pixels) + RECORD_COST * run.starts.len() as u64;
                self.link_next_run(tile as usize);
            }
            Placement::Large(bounds) => {
                self.link_large(&LargeRecord::new(scene.bins_of(run), run), bounds.rect(), scene.grid, paths);
            }
        }
        self.runs.push(run.clone());
    }

    fn link_large(&mut self, record: &LargeRecord, bounds: Rect, grid: Grid, paths: &mut PathCounts) {
        paths.note(SpecialPath::LargeRecord);
        for row in bounds.y0 / TILE_SIZE..=(bounds.y1 - 1) / TILE_SIZE {
            let band = bounds.intersect(Rect { y0: row * TILE_SIZE, y1: (row + 1) * TILE_SIZE, ..bounds });
            let touched = record.within_rows(band);
            paths.note_if(touched != band, SpecialPath::NarrowedBounds);
            self.cost += touched.area();
            tiles_of(touched).for_each(|(column, row)| self.link_next_run(grid.tile(column, row)));
        }
    }

    fn link_next_run(&mut self, tile: usize) {
        let previous = std::mem::replace(&mut self.newest[tile], self.links.len() as u32);
        if previous == NO_LINK {
            self.tiles.push(tile as u32);
            self.cost += TILE_COST;
        }
        self.links.push(Link { run: self.runs.len() as u32, previous });
    }

    /// Lists the tiles of `rect` that have no run, so that they are copied out too. No run may be added afterwards.
    pub fn add_output(&mut self, rect: Rect, grid: Grid) {
        for (column, row) in tiles_of(rect) {
            let tile = grid.tile(column, row);
            if self.newest[tile] == NO_LINK {
                self.tiles.push(tile as u32);
            }
        }
        self.cost += rect.area() / COPIES_FOR_A_PIXEL;
    }

    /// Makes `order` the places in [`Self::runs`] of a tile's runs, in the order of submission.
    pub fn list(&self, tile: usize, order: &mut Vec<u32>) {
        order.clear();
        let mut next = self.newest[tile];
        // `NO_LINK` is past the end.
        while let Some(link) = self.links.get(next as usize) {
            order.push(link.run);
            next = link.previous;
        }
        order.reverse();
    }

    pub fn clear(&mut self) {
        for tile in self.tiles.drain(..) {
            self.newest[tile as usize] = NO_LINK;
        }
        self.links.clear();
        self.runs.clear();
        self.cost = 0;
    }
}
