//! Runs setup, and sorts the records by tile.

use std::ops::Range;

use cullet_pipeline::{BATCH_PRIMITIVES, Bounds, Kind, LANES, RecordLayout, SetupJob, TILE_BITS, TILE_SIZE};

use super::{Draw, Ready, Sink};
use crate::Stats;
use crate::system::pages;

/// Bins with this many words of records are likely to fill up, and get room for that at once.
const MANY_WORDS: usize = 1 << 18;

/// Records of one draw and kind, in order.
#[derive(Clone, Debug)]
pub(crate) struct Run {
    pub draw: u32,
    pub kind: Kind,
    /// Its part of [`Bins::starts`].
    pub starts: Range<u32>,
    pub placement: Placement,
}

/// Where a run is drawn.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Placement {
    /// In this tile, where it covers up to about this many pixels.
    Tile { tile: u32, pixels: u32 },
    /// In every tile of these bounds. Such a run is one record, which each tile looks at before it draws it.
    Large(Bounds),
}

/// What one thread has set up.
#[derive(Default)]
pub(crate) struct Bins {
    /// Only the first `record_words` are in use: the rest stay, so that setup can write without a fill before it.
    pub records: Vec<u32>,
    record_words: usize,
    /// Where each run's records start.
    pub starts: Vec<u32>,
    pub runs: Vec<Run>,
    pub is_out_of_memory: bool,
}

impl Bins {
    pub fn bytes(&self) -> usize {
        4 * self.record_words + size_of_val(&*self.starts) + size_of_val(&*self.runs)
    }

    pub fn clear(&mut self) {
        self.record_words = 0;
        self.starts.clear();
        self.runs.clear();
    }
}

/// Fills [`Bins`]. The records of one draw and kind form a *group*, which a counting sort turns into runs.
pub(super) struct Binner {
    pub bins: Bins,
    columns: usize,
    draw: u32,
    kind: Kind,
    bounds: Vec<Bounds>,
    /// The group's tiles and record starts, in the order of submission.
    entries: Vec<[u32; 2]>,
    /// The group's entries in each tile. Between groups these are zero.
    counts: Vec<u32>,
    /// The tiles whose count is not zero.
    touched: Vec<u32>,
    /// The pixels in the bounds of the group's records.
    pixels: u64,
}

impl Binner {
    pub fn new() -> Self {
        let (bins, entries, counts, touched) = Default::default();
        let bounds = vec![Bounds::default(); BATCH_PRIMITIVES + LANES];
        Self { bins, columns: 0, draw: 0, kind: Kind::Triangle, bounds, entries, counts, touched, pixels: 0 }
    }

    pub fn set_grid(&mut self, [columns, rows]: [usize; 2]) {
        self.columns = columns;
        if self.counts.len() < columns * rows {
            self.counts.resize(columns * rows, 0);
        }
    }

    pub fn start_draw(&mut self, draw: u32) {
        self.close_group();
        self.draw = draw;
    }

    /// Makes runs of all that was accepted so far.
    pub fn close_group(&mut self) {
        if self.entries.is_empty() {
            return;
        }
        for &[tile, _] in &self.entries {
            let count = &mut self.counts[tile as usize];
            if *count == 0 {
                self.touched.push(tile);
            }
            *count += 1;
        }
        let mean_pixels = std::mem::take(&mut self.pixels) / self.entries.len() as u64 + 1;
        let mut end = self.bins.starts.len() as u32;
        for &tile in &self.touched {
            let (start, count) = (end, std::mem::replace(&mut self.counts[tile as usize], end));
            end += count;
            let placement = Placement::Tile { tile, pixels: (mean_pixels * u64::from(count)) as u32 };
            self.bins.runs.push(Run { draw: self.draw, kind: self.kind, starts: start..end, placement });
        }
        self.bins.starts.resize(end as usize, 0);
        for [tile, start] in self.entries.drain(..) {
            let place = &mut self.counts[tile as usize];
            self.bins.starts[*place as usize] = start;
            *place += 1;
        }
        self.touched.drain(..).for_each(|tile| self.counts[tile as usize] = 0);
    }

    /// Makes room for `count` more records, which end at word `end`.
    fn reserve(&mut self, count: usize, end: usize) -> bool {
        let Bins { records, starts, runs, is_out_of_memory, .. } = &mut self.bins;
        let entries = self.entries.len() + 4 * count;
        if end > MANY_WORDS && records.capacity() < 8 * MANY_WORDS && records.try_reserve_exact(8 * MANY_WORDS).is_ok()
        {
            pages::prefer_huge(records.as_ptr_range().end..records.as_ptr().wrapping_add(records.capacity()));
        }
        *is_out_of_memory |= records.try_reserve(end.saturating_sub(records.len())).is_err()
            || starts.try_reserve(entries).is_err()
            || runs.try_reserve(entries).is_err()
            || self.entries.try_reserve(4 * count).is_err();
        if !*is_out_of_memory && records.len() < end {
            records.resize(end, 0);
        }
        !*is_out_of_memory
    }

    #[inline(always)]
    fn bin(&mut self, bounds: Bounds, start: u32) {
        let [x0, y0, x1, y1] = bounds.0.map(i32::from);
        let (width, height) = (x1 - x0, y1 - y0);
        if width <= 0 || height <= 0 {
            return;
        }
        let [left, bottom, right, top] = [x0, y0, x1 - 1, y1 - 1].map(|at| (at >> TILE_BITS) as u32);
        if right - left > 1 || top - bottom > 1 || width.min(height) >= TILE_SIZE {
            return self.bin_large(bounds, start);
        }
        self.pixels += (width * height) as u64;
        let columns = self.columns as u32;
        self.entries.push([bottom * columns + left, start]);
        if (left, bottom) != (right, top) {
            let others = [
                (left != right, bottom, right),
                (bottom != top, top, left),
                (left != right && bottom != top, top, right),
            ];
            self.entries.extend(
                others.into_iter().filter(|other| other.0).map(|(_, row, column)| [row * columns + column, start]),
            );
        }
    }

    fn bin_large(&mut self, bounds: Bounds, start: u32) {
        self.close_group();
        let place = self.bins.starts.len() as u32;
        self.bins.starts.push(start);
        self.bins.runs.push(Run {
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
        let (first, stride) = (self.bins.record_words, stages.setup_key.record.stride());
        if !self.reserve(ready.count, first + ready.primitives.len() * stride + RecordLayout::SLACK) {
            return;
        }
        let Ready { primitives, stipple_counts, vertices, count, .. } = ready;
        let (records, bounds) = (&mut self.bins.records[first..], &mut self.bounds[..]);
        let job = SetupJob { uniforms: &draw.uniforms, primitives, stipple_counts, vertices, records, bounds };
        stages.setup.setup(&stages.setup_key, job, &mut stats.interpreted);
        self.bins.record_words += count * stride;
        for index in 0..count {
            self.bin(self.bounds[index], (first + index * stride) as u32);
        }
    }
}
