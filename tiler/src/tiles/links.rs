//! Lists each tile's runs.
//!
//! A *link* puts one run in the list of one tile. Each seat links its own runs, during the geometry phase, and the thread
//! that draws a tile merges the seats' lists. A seat's lists are chained through one vector, newest first, so that a
//! tile needs no allocation of its own.

use std::ops::Range;

use cullet_pipeline::{Rect, TILE_SIZE, tiles_of};

use super::large::LargeRecord;
use crate::geometry::{Bins, FinishedJob, Grid, Placement, Run};
use crate::{PathCounts, SpecialPath};

/// A record costs about as much as this many pixels before it covers any.
const RECORD_COST: u64 = 16;
const NO_LINK: u32 = u32::MAX;

struct Link {
    /// The run's place in [`Bins::runs`].
    run: u32,
    /// The number of the job that made the run.
    job: u32,
    /// The same tile's link that this seat made before it.
    previous: u32,
}

/// One seat's list for one tile.
#[derive(Clone, Copy)]
struct List {
    newest: u32,
    /// Roughly the work of its runs, in pixels shaded.
    cost: u32,
}

const EMPTY: List = List { newest: NO_LINK, cost: 0 };

/// The runs that one job has made.
#[derive(Clone)]
pub(super) struct JobRuns {
    pub number: u32,
    pub seat: usize,
    /// Its part of [`Bins::runs`].
    pub runs: Range<usize>,
}

/// The links to the runs of one seat. It is aligned so as to share no cache line with the next.
#[derive(Default)]
#[repr(align(128))]
pub(super) struct Links {
    links: Vec<Link>,
    /// By tile.
    lists: Vec<List>,
    /// The tiles that have a link.
    tiles: Vec<u32>,
    /// Roughly the work of all the lists, in pixels shaded.
    pub cost: u64,
    pub jobs: Vec<JobRuns>,
    /// Some runs of `jobs` have no links, since there would have been too many.
    pub is_incomplete: bool,
    pub paths: PathCounts,
}

impl Links {
    pub fn len(&self) -> usize {
        self.links.len()
    }

    pub fn add_job(&mut self, FinishedJob { number, seat, bins, runs }: FinishedJob, grid: Grid, max_links: usize) {
        if runs.is_empty() {
            return;
        }
        self.jobs.push(JobRuns { number, seat, runs: runs.clone() });
        self.lists.resize(grid.tiles(), EMPTY);
        for run in runs {
            if self.len() > max_links {
                self.is_incomplete = true;
                return;
            }
            self.add(bins, run, number, grid);
        }
    }

    /// Adds the run at this place of [`Bins::runs`] to the list of each tile that it may touch.
    #[inline]
    pub fn add(&mut self, bins: &Bins, place: usize, job: u32, grid: Grid) {
        let run = &bins.runs[place];
        match run.placement {
            Placement::Tile { tile, pixels } => {
                let cost = u64::from(pixels) + RECORD_COST * run.starts.len() as u64;
                self.link(tile as usize, place, job, cost);
            }
            Placement::Large(bounds) => self.link_large(&LargeRecord::new(bins, run), bounds.rect(), place, job, grid),
        }
    }

    fn link_large(&mut self, record: &LargeRecord, bounds: Rect, run: usize, job: u32, grid: Grid) {
        self.paths.note(SpecialPath::LargeRecord);
        for row in bounds.y0 / TILE_SIZE..=(bounds.y1 - 1) / TILE_SIZE {
            let rows = bounds.intersect(Rect { y0: row * TILE_SIZE, y1: (row + 1) * TILE_SIZE, ..bounds });
            let touched = record.within_rows(rows);
            self.paths.note_if(touched != rows, SpecialPath::NarrowedBounds);
            let cost = u64::from(touched.width().min(TILE_SIZE as u32) * touched.height());
            tiles_of(touched).for_each(|(column, row)| self.link(grid.tile(column, row), run, job, cost));
        }
    }

    #[inline]
    fn link(&mut self, tile: usize, run: usize, job: u32, cost: u64) {
        let list = &mut self.lists[tile];
        let previous = std::mem::replace(&mut list.newest, self.links.len() as u32);
        if previous == NO_LINK {
            self.tiles.push(tile as u32);
        }
        list.cost = (u64::from(list.cost) + cost).min(u32::MAX.into()) as u32;
        self.cost += cost;
        self.links.push(Link { run: run as u32, job, previous });
    }

    /// Each tile that has a link, and the cost of its list.
    pub fn costs(&self) -> impl Iterator<Item = (usize, u64)> {
        self.tiles.iter().map(|&tile| (tile as usize, self.lists[tile as usize].cost.into()))
    }

    /// A tile's links, newest first.
    #[inline]
    fn of_tile(&self, tile: usize) -> impl Iterator<Item = &Link> {
        // `NO_LINK` is past the end.
        let newest = self.lists.get(tile).and_then(|list| self.links.get(list.newest as usize));
        std::iter::successors(newest, |link| self.links.get(link.previous as usize))
    }

    /// Forgets the links, but not the jobs.
    pub fn unlink(&mut self) {
        for tile in self.tiles.drain(..) {
            self.lists[tile as usize] = EMPTY;
        }
        self.links.clear();
        self.cost = 0;
        self.is_incomplete = false;
    }
}

/// Where a run is. These sort in the order of submission.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct RunPlace {
    job: u32,
    run: u32,
    seat: u32,
}

/// Room to merge the seats' lists for a tile.
#[derive(Default)]
pub(super) struct Merger {
    places: Vec<RunPlace>,
}

impl Merger {
    /// Makes `runs` those of a tile, in the order of submission. `links` and `bins` are by seat.
    #[inline]
    pub fn gather(&mut self, tile: usize, links: &[Links], bins: &[Bins], runs: &mut Vec<Run>) {
        self.places.clear();
        for (seat, links) in (0..).zip(links) {
            self.places.extend(links.of_tile(tile).map(|link| RunPlace { job: link.job, run: link.run, seat }));
        }
        // The list of a single seat is in reverse order, which the sort notices at once.
        self.places.sort_unstable();
        runs.clear();
        runs.extend(self.places.iter().map(|place| bins[place.seat as usize].runs[place.run as usize].clone()));
    }
}
