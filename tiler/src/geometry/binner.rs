//! Runs setup, and sorts the records by tile.

use std::collections::TryReserveError;

use cullet_pipeline::{BATCH_PRIMITIVES, Bounds, Kind, LANES, RecordLayout, SetupJob, TILE_BITS, TILE_SIZE};

use super::{Bins, Draw, Grid, Placement, Ready, Run, Sink};
use crate::Stats;
use crate::system::pages;

/// Bins with this many words of records are likely to fill up, and get room for [`FULL_WORDS`] at once.
const MANY_WORDS: usize = 1 << 18;
const FULL_WORDS: usize = 8 * MANY_WORDS;
/// The most tiles that a record touches without being large.
const TILES_OF_A_RECORD: usize = 4;

/// A record in one of the tiles that it touches.
struct Entry {
    tile: u32,
    /// Its first word in [`Bins::records`].
    start: u32,
}

/// Fills [`Bins`]. Records of one draw and kind, up to the next large one, form a *group*, which is sorted into runs.
pub(super) struct Binner {
    pub bins: Bins,
    seat: u16,
    columns: usize,
    draw: u32,
    kind: Kind,
    /// Room for what setup says about each primitive.
    bounds: Vec<Bounds>,
    /// The group, in the order of submission.
    entries: Vec<Entry>,
    /// For each tile, the counting sort's counter. Between groups these are zero.
    counts: Vec<u32>,
    /// The tiles whose count is not zero.
    touched: Vec<u32>,
    /// The pixels in the bounds of the group's records.
    pixels: u64,
}

impl Binner {
    pub fn new(seat: usize) -> Self {
        Self {
            bins: Bins::default(),
            seat: seat as u16,
            columns: 0,
            draw: 0,
            kind: Kind::Triangle,
            bounds: vec![Bounds::default(); BATCH_PRIMITIVES + LANES],
            entries: Vec::new(),
            counts: Vec::new(),
            touched: Vec::new(),
            pixels: 0,
        }
    }

    pub fn set_grid(&mut self, grid: Grid) {
        self.columns = grid.columns;
        if self.counts.len() < grid.tiles() {
            self.counts.resize(grid.tiles(), 0);
        }
    }

    pub fn start_draw(&mut self, draw: u32) {
        if draw != self.draw {
            self.close_group();
            self.draw = draw;
        }
    }

    /// Makes a run for each tile of the group, with a counting sort: that keeps each tile's records in order.
    pub fn close_group(&mut self) {
        if self.entries.is_empty() {
            return;
        }
        for entry in &self.entries {
            let count = &mut self.counts[entry.tile as usize];
            if *count == 0 {
                self.touched.push(entry.tile);
            }
            *count += 1;
        }

        // Each tile gets its part of `starts`, and its count becomes the next free place there.
        let mean_pixels = std::mem::take(&mut self.pixels) / self.entries.len() as u64 + 1;
        let mut end = self.bins.starts.len() as u32;
        for &tile in &self.touched {
            let first = end;
            let count = std::mem::replace(&mut self.counts[tile as usize], first);
            end += count;
            let placement = Placement::Tile { tile, pixels: (mean_pixels * u64::from(count)) as u32 };
            let run = Run { seat: self.seat, draw: self.draw, kind: self.kind, starts: first..end, placement };
            self.bins.runs.push(run);
        }

        self.bins.starts.resize(end as usize, 0);
        for entry in self.entries.drain(..) {
            let place = &mut self.counts[entry.tile as usize];
            self.bins.starts[*place as usize] = entry.start;
            *place += 1;
        }
        for tile in self.touched.drain(..) {
            self.counts[tile as usize] = 0;
        }
    }

    /// Makes room for `count` more records, which end at word `end`, and for all that sorting them can take.
    fn reserve(&mut self, count: usize, end: usize) -> Result<(), TryReserveError> {
        let Bins { records, starts, runs, .. } = &mut self.bins;
        let is_filling_up = end > MANY_WORDS && records.capacity() < FULL_WORDS;
        if is_filling_up && records.try_reserve_exact(FULL_WORDS).is_ok() {
            let unused = records.as_ptr_range().end..records.as_ptr().wrapping_add(records.capacity());
            pages::prefer_huge(unused);
        }
        let new_entries = TILES_OF_A_RECORD * count;
        let all_entries = self.entries.len() + new_entries;
        records.try_reserve(end.saturating_sub(records.len()))?;
        starts.try_reserve(all_entries)?;
        runs.try_reserve(all_entries)?;
        self.entries.try_reserve(new_entries)?;
        if records.len() < end {
            records.resize(end, 0);
        }
        Ok(())
    }

    #[inline(always)]
    fn bin(&mut self, bounds: Bounds, start: u32) {
        let [x0, y0, x1, y1] = bounds.0.map(i32::from);
        let (width, height) = (x1 - x0, y1 - y0);
        if width <= 0 || height <= 0 {
            return;
        }
        // The first and last column and row of tiles.
        let [left, bottom, right, top] = [x0, y0, x1 - 1, y1 - 1].map(|at| (at >> TILE_BITS) as u32);
        if right - left > 1 || top - bottom > 1 || width.min(height) >= TILE_SIZE {
            self.bin_large(bounds, start);
            return;
        }
        self.pixels += (width * height) as u64;
        let columns = self.columns as u32;
        let entry = |column: u32, row: u32| Entry { tile: row * columns + column, start };
        self.entries.push(entry(left, bottom));
        if left != right {
            self.entries.push(entry(right, bottom));
        }
        if bottom != top {
            self.entries.push(entry(left, top));
            if left != right {
                self.entries.push(entry(right, top));
            }
        }
    }

    fn bin_large(&mut self, bounds: Bounds, start: u32) {
        // Runs are drawn in order, so the records before this one must have theirs first.
        self.close_group();
        let place = self.bins.starts.len() as u32;
        self.bins.starts.push(start);
        self.bins.runs.push(Run {
            seat: self.seat,
            draw: self.draw,
            kind: self.kind,
            starts: place..place + 1,
            placement: Placement::Large(bounds),
        });
    }
}

impl Sink for Binner {
    const NEEDS_SAMPLES: bool = true;

    fn accept(&mut self, draw: &Draw, ready: Ready, stats: &mut Stats) {
        if ready.kind != self.kind {
            self.close_group();
            self.kind = ready.kind;
        }
        let stages = draw.program.raster(ready.kind);
        let stride = stages.setup_key.record.stride();
        let first = self.bins.record_words;
        // Setup writes records for the padding too. The next ones go over them.
        let end = first + ready.primitives.len() * stride + RecordLayout::SLACK;
        if self.bins.is_out_of_memory || self.reserve(ready.count, end).is_err() {
            self.bins.is_out_of_memory = true;
            return;
        }
        let job = SetupJob {
            uniforms: &draw.uniforms,
            primitives: ready.primitives,
            stipple_counts: ready.stipple_counts,
            vertices: ready.vertices,
            records: &mut self.bins.records[first..],
            bounds: &mut self.bounds,
        };
        stages.setup.setup(&stages.setup_key, job, &mut stats.interpreted);
        self.bins.record_words += ready.count * stride;
        for index in 0..ready.count {
            self.bin(self.bounds[index], (first + index * stride) as u32);
        }
    }
}
