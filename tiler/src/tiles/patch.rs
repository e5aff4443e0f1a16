//! Finds out whether some large records fill a tile between them.
//!
//! A *patch* is successive large records of one draw, such as the two triangles of a wall. Where two shapes share a
//! side, the fill rule makes one begin exactly where the other ends. So once every side that crosses the tile has met
//! its twin, all the tile's samples are covered equally often, and one sample tells whether that is at all.

use arrayvec::ArrayVec;

use super::depth_range::DepthRange;
use super::large::{LargeRecord, SampleBox, Side};

/// A patch with more sides that wait for their twins is given up.
const MAX_OPEN_SIDES: usize = 12;

pub(super) struct Patch {
    /// Each is a run of its own.
    pub records: usize,
    pub depths: DepthRange,
    /// The sides that cross the tile and have not met their twins.
    open_sides: ArrayVec<Side, MAX_OPEN_SIDES>,
    covers_a_sample: bool,
}

impl Patch {
    pub fn new() -> Self {
        Self { records: 0, depths: DepthRange::EMPTY, open_sides: ArrayVec::new(), covers_a_sample: false }
    }

    /// Returns whether there was room. If not, the patch is of no more use.
    pub fn add(&mut self, record: &LargeRecord, depths: DepthRange, tile: SampleBox) -> bool {
        self.records += 1;
        self.depths = self.depths.union(depths);
        self.covers_a_sample |= record.covers_first_corner(tile);
        for side in record.sides_across(tile) {
            let twin = Side { from: side.to, to: side.from };
            if let Some(place) = self.open_sides.iter().position(|&open| open == twin) {
                self.open_sides.swap_remove(place);
            } else if self.open_sides.try_push(side).is_err() {
                return false;
            }
        }
        true
    }

    pub fn fills_tile(&self) -> bool {
        self.open_sides.is_empty() && self.covers_a_sample
    }
}
