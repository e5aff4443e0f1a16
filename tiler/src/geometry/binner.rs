//! Runs setup, and sorts the records by tile.

use std::collections::TryReserveError;
use std::ops::Range;

use cullet_pipeline::{BATCH_PRIMITIVES, Bounds, Kind, LANES, RecordLayout, SetupJob};

use super::footprint::{self, Footprint};
use super::{Bins, Draw, Grid, Placement, Ready, Run, Sink, grow};
use crate::Stats;
use crate::system::pages;

/// Bins with this many words of records are likely to fill up, and get room for [`FULL_WORDS`] at once.
const MANY_WORDS: usize = 1 << 18;
const FULL_WORDS: usize = 8 * MANY_WORDS;
/// The most tiles that a record touches without being large.
const TILES_OF_A_RECORD: usize = 4;

/// A record in one of the tiles that it touches.
#[derive(Clone, Copy, Default)]
struct Entry {
    tile: u32,
    /// Its first word in [`Bins::records`].
    start: u32,
    /// How many entries of the group come before it in this tile.
    rank: u32,
}

/// Fills [`Bins`]. Records of one paint and kind, up to the next large one, form a *group*, which is sorted into runs.
pub(super) struct Binner {
    pub bins: Bins,
    seat: u16,
    columns: usize,
    paint: u32,
    kind: Kind,
    /// Room for what setup says about each primitive.
    bounds: Vec<Bounds>,
    footprints: Vec<Footprint>,
    /// The first `entry_count` are the group, in the order of submission.
    entries: Vec<Entry>,
    entry_count: usize,
    /// For each tile, how many of the entries it has. Between groups these are zero.
    counts: Vec<u32>,
    /// The tiles whose count is not zero.
    touched: Vec<u32>,
    /// About the pixels in the bounds of the group's records.
    pixels: u64,
}

impl Binner {
    pub fn new(seat: usize) -> Self {
        Self {
            bins: Bins::default(),
            seat: seat as u16,
            columns: 0,
            paint: 0,
            kind: Kind::Triangle,
            bounds: vec![Bounds::default(); BATCH_PRIMITIVES + LANES],
            footprints: vec![Footprint::default(); BATCH_PRIMITIVES],
            entries: Vec::new(),
            entry_count: 0,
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

    pub fn start_paint(&mut self, paint: u32) {
        if paint != self.paint {
            self.close_group();
            self.paint = paint;
        }
    }

    /// Makes a run for each tile of the group, with a counting sort: that keeps each tile's records in order.
    pub fn close_group(&mut self) {
        let entries = &self.entries[..std::mem::take(&mut self.entry_count)];
        if entries.is_empty() {
            return;
        }
        let counts = &mut self.counts[..];

        // Each tile gets its part of `starts`, and its count becomes the first place there.
        let mean_pixels = std::mem::take(&mut self.pixels) / entries.len() as u64 + 1;
        let mut end = self.bins.starts.len() as u32;
        for &tile in &self.touched {
            let first = end;
            let count = std::mem::replace(&mut counts[tile as usize], first);
            end += count;
            let placement = Placement::Tile { tile, pixels: (mean_pixels * u64::from(count)) as u32 };
            let run = Run { seat: self.seat, paint: self.paint, kind: self.kind, starts: first..end, placement };
            self.bins.runs.push(run);
        }

        self.bins.starts.resize(end as usize, 0);
        let starts = &mut self.bins.starts[..];
        for entry in entries {
            starts[(counts[entry.tile as usize] + entry.rank) as usize] = entry.start;
        }
        for tile in self.touched.drain(..) {
            counts[tile as usize] = 0;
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
        let all_entries = self.entry_count + new_entries;
        records.try_reserve(end.saturating_sub(records.len()))?;
        starts.try_reserve(all_entries)?;
        runs.try_reserve(all_entries)?;
        if self.entries.len() < all_entries {
            grow(&mut self.entries, all_entries.next_power_of_two())?;
        }
        if records.len() < end {
            records.resize(end, 0);
        }
        Ok(())
    }

    /// Adds the records of these primitives to the group, up to the first that is large. Returns that one's place.
    /// The record of the primitive at place `n` starts at word `first + n * stride`.
    fn bin_small(&mut self, primitives: Range<usize>, first: u32, stride: u32) -> Option<usize> {
        // The loop works on copies, which stay in registers.
        let (entries, counts) = (&mut self.entries[..], &mut self.counts[..]);
        let mut entry_count = self.entry_count;
        let mut start = first + primitives.start as u32 * stride;
        let mut large = None;
        for &footprint in &self.footprints[primitives] {
            let mut add = |tile: u32| {
                let rank = counts[tile as usize];
                counts[tile as usize] = rank + 1;
                entries[entry_count] = Entry { tile, start, rank };
                entry_count += 1;
                if rank == 0 {
                    std::hint::cold_path();
                    self.touched.push(tile);
                }
            };
            if footprint.0 == footprint.tile() {
                add(footprint.0);
            } else if footprint.has(Footprint::LARGE) {
                large = Some(((start - first) / stride) as usize);
                break;
            } else if !footprint.has(Footprint::EMPTY) {
                // It is in two or four tiles. Which two is as good as random, so there is no branch on it.
                let tile = footprint.tile();
                let right = u32::from(footprint.has(Footprint::WIDE));
                let up = u32::from(footprint.has(Footprint::TALL)) * self.columns as u32;
                add(tile);
                add(tile + right + up);
                if right * up != 0 {
                    add(tile + right);
                    add(tile + up);
                }
            }
            start += stride;
        }
        self.entry_count = entry_count;
        large
    }

    fn bin_large(&mut self, bounds: Bounds, start: u32) {
        // Runs are drawn in order, so the records before this one must have theirs first.
        self.close_group();
        let place = self.bins.starts.len() as u32;
        self.bins.starts.push(start);
        self.bins.runs.push(Run {
            seat: self.seat,
            paint: self.paint,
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
        self.pixels +=
            u64::from(footprint::find(&self.bounds[..ready.count], self.columns as u32, &mut self.footprints));
        let mut next = 0;
        while let Some(large) = self.bin_small(next..ready.count, first as u32, stride as u32) {
            self.bin_large(self.bounds[large], (first + large * stride) as u32);
            next = large + 1;
        }
    }
}
