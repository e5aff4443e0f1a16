//! A *stamp* is the pixels that the shade stage takes at once: a quad for each group of a vector, side by side.
//!
//! They belong to one record and are different pixels, so a stamp needs one set of varyings, and no care for the order
//! of its quads. The price is that the last stamp of a span may be half empty.

use cullet_pipeline::PAIR_PIXELS;

use crate::emit::{GROUP, I32x4, Int, Typed, WORD};

/// Bytes in one sample of a pair of quads.
const SAMPLE_BYTES: usize = PAIR_PIXELS * WORD;

/// A stamp's words in one plane's tile. See [`sample_index`](cullet_pipeline::sample_index).
#[derive(Clone, Copy)]
pub struct StampWords<'a>(Int<'a>);

/// The words of one of a stamp's samples.
#[derive(Clone, Copy)]
pub struct SampleWords<'a> {
    stamp: Int<'a>,
    offset: usize,
}

impl<'a> StampWords<'a> {
    /// `offset` is the bytes of all the quads before it in the tile.
    pub fn new(tile: Int<'a>, offset: Int<'a>, samples: usize) -> Self {
        if samples == 1 || tile.emitter().vector_bytes() == SAMPLE_BYTES {
            return Self(tile + offset);
        }
        // A narrow stamp may be the second quad of its pair, whose words come between those of the first.
        let skipped_quad_bytes = offset & (samples * GROUP);
        Self(tile + (offset - skipped_quad_bytes) + skipped_quad_bytes.divided(samples))
    }

    pub fn sample(self, sample: usize) -> SampleWords<'a> {
        SampleWords { stamp: self.0, offset: SAMPLE_BYTES * sample }
    }
}

impl<'a> SampleWords<'a> {
    pub fn load(self) -> I32x4<'a> {
        self.stamp.load(self.offset)
    }

    pub fn store(self, words: I32x4<'a>) {
        self.stamp.store(self.offset, words);
    }
}
