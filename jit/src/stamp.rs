//! A *stamp* is the pixels that the shade stage takes at once: a quad for each group of a vector, side by side.
//!
//! They belong to one record and are different pixels, so a stamp needs one set of varyings, and no care for the order
//! of its quads. The price is that the last stamp of a span may be half empty.

use crate::emit::{GROUP, I32x4, Int, Typed, group_of};

/// A stamp's words in one plane's tile, where each quad has four for each sample.
#[derive(Clone, Copy)]
pub struct StampWords<'a> {
    pub address: Int<'a>,
    pub samples: usize,
}

/// The words of one of a stamp's samples.
#[derive(Clone, Copy)]
pub struct SampleWords<'a> {
    stamp: StampWords<'a>,
    sample: usize,
}

impl<'a> StampWords<'a> {
    pub fn sample(self, sample: usize) -> SampleWords<'a> {
        SampleWords { stamp: self, sample }
    }
}

impl<'a> SampleWords<'a> {
    fn offset(self, quad: usize) -> usize {
        GROUP * (quad * self.stamp.samples + self.sample)
    }

    pub fn load(self) -> I32x4<'a> {
        let StampWords { address, samples } = self.stamp;
        if samples == 1 {
            return address.load(0);
        }
        address.emitter().by_group(|quad| address.load_group(self.offset(quad)))
    }

    pub fn store(self, words: I32x4<'a>) {
        let StampWords { address, samples } = self.stamp;
        if samples == 1 {
            return address.store(0, words);
        }
        for quad in 0..address.emitter().groups() {
            address.store_group(self.offset(quad), group_of(words, quad));
        }
    }
}
