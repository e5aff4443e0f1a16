//! What the geometry phase leaves for the tile phase.
//!
//! Setup describes each primitive in a *record*. A *run* lists records of one paint that are drawn one after the other
//! in the same tile. A *large* record, which touches more than 2×2 tiles or may cover a whole one, is not sorted by
//! tile: it is a run of its own, for all its tiles. Each thread keeps its records and runs in its own [`Bins`].

use std::ops::Range;

use cullet_pipeline::{Bounds, Kind, Rect, TILE_SIZE};

/// The target's tiles, which are numbered row by row.
#[derive(Clone, Copy)]
pub(crate) struct Grid {
    pub columns: usize,
    pub rows: usize,
}

impl Grid {
    pub fn over(target: Rect) -> Self {
        let tiles = |pixels: u32| pixels.div_ceil(TILE_SIZE as u32) as usize;
        Self { columns: tiles(target.width()), rows: tiles(target.height()) }
    }

    pub fn tiles(self) -> usize {
        self.columns * self.rows
    }

    #[inline]
    pub fn tile(self, column: usize, row: usize) -> usize {
        row * self.columns + column
    }
}

/// Records of one paint and kind, in order.
#[derive(Clone, Debug)]
pub(crate) struct Run {
    /// The seat of the thread whose bins hold the records.
    pub seat: u16,
    /// The place of its paint among the [`Paints`](crate::queue::Paints).
    pub paint: u32,
    pub kind: Kind,
    /// Its part of [`Bins::starts`].
    pub starts: Range<u32>,
    pub placement: Placement,
}

const _: () = assert!(crate::MAX_THREADS <= u16::MAX as usize);

/// Where a run is drawn.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Placement {
    /// In this tile, where it covers up to about this many pixels.
    Tile { tile: u32, pixels: u32 },
    /// In every tile of these bounds. The run is one large record, which each tile looks at before it draws it.
    Large(Bounds),
}

/// What one thread has set up.
#[derive(Default)]
pub(crate) struct Bins {
    /// Only the first `record_words` are in use: the rest stay, so that setup can write without a fill before it.
    pub records: Vec<u32>,
    pub(super) record_words: usize,
    /// For one run after the other, the word of `records` at which each of its records starts.
    pub starts: Vec<u32>,
    pub runs: Vec<Run>,
    pub is_out_of_memory: bool,
}

impl Bins {
    /// Where a run's records start.
    #[inline]
    pub fn starts_of(&self, run: &Run) -> &[u32] {
        &self.starts[run.starts.start as usize..run.starts.end as usize]
    }

    pub fn bytes(&self) -> usize {
        size_of::<u32>() * self.record_words + size_of_val(&*self.starts) + size_of_val(&*self.runs)
    }

    pub fn clear(&mut self) {
        self.record_words = 0;
        self.starts.clear();
        self.runs.clear();
    }
}
