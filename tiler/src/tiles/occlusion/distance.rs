//! Bounds on a tile's stored depths.
//!
//! A *distance* is a depth with the sign that makes the lesser one pass the test, so that `LESS` and `GREATER` need the
//! same code. A record's distances are floats that the shade stage has yet to round.

use cullet_pipeline::numeric::DepthFormat;
use cullet_pipeline::{Compare, Extreme, TILE_PIXELS, TILE_SIZE};

use super::cells::{CellSet, Cells, SIDE};

/// How depths become distances.
#[derive(Clone, Copy, PartialEq)]
pub struct DepthOrder {
    /// 1 or -1.
    pub sign: f32,
    /// The ends of the range that distances are clamped to.
    pub nearest: f32,
    pub farthest: f32,
    /// Distances that differ by more than this are stored as different words. It is zero if words are floats.
    pub resolution: f32,
}

impl DepthOrder {
    /// Until a draw has told which way the test goes.
    pub const UNKNOWN: Self = Self { sign: 0.0, nearest: 0.0, farthest: 0.0, resolution: 0.0 };

    /// `None` unless the test keeps the lesser or the greater depth.
    #[inline]
    pub fn new(compare: Compare, depth_max: f32) -> Option<Self> {
        let resolution = if depth_max == DepthFormat::Float.max() { 0.0 } else { 1.0 };
        Some(match compare.keeps()? {
            Extreme::Least => Self { sign: 1.0, nearest: 0.0, farthest: depth_max, resolution },
            Extreme::Greatest => Self { sign: -1.0, nearest: -depth_max, farthest: 0.0, resolution },
        })
    }

    fn distance_of(&self, word: u32) -> f32 {
        let depth = if self.resolution == 0.0 { f32::from_bits(word) } else { word as f32 };
        self.sign * depth
    }
}

#[derive(Clone, Copy)]
pub struct DepthBounds {
    /// No stored depth is nearer.
    pub nearest: Cells,
    /// A sample that is farther than this is behind the stored one, and does not tie with it.
    pub hiding: Cells,
    /// Something that was drawn has brought `hiding` nearer.
    pub has_occluder: bool,
}

impl DepthBounds {
    pub const UNKNOWN: Self = Self { nearest: Cells::NEG_INFINITY, hiding: Cells::INFINITY, has_occluder: false };

    pub fn of_blank_tile(word: u32, order: &DepthOrder) -> Self {
        let distance = order.distance_of(word);
        Self { nearest: Cells::splat(distance), hiding: Cells::splat(distance + order.resolution), has_occluder: false }
    }

    /// Reads all of a tile's words. The cells must span the whole tile.
    pub fn of_live_tile(words: &[u32], order: &DepthOrder) -> Self {
        // Flipping all the bits reverses the order of integers.
        let flip = if order.sign < 0.0 { !0 } else { 0 };
        let mut farthest = [[i32::MIN; SIDE]; SIDE];
        let words_in_a_row_of_quads = 2 * TILE_SIZE as usize * (words.len() / TILE_PIXELS);
        for (row, farthest) in words.chunks_exact(words.len() / SIDE).zip(&mut farthest) {
            for quads in row.chunks_exact(words_in_a_row_of_quads) {
                for (part, farthest) in quads.chunks_exact(quads.len() / SIDE).zip(&mut *farthest) {
                    *farthest = part.iter().map(|&word| word as i32 ^ flip).fold(*farthest, i32::max);
                }
            }
        }
        let distances = farthest.map(|row| row.map(|word| order.distance_of((word ^ flip) as u32)).into());
        Self { nearest: Cells::NEG_INFINITY, hiding: Cells(distances).plus(order.resolution), has_occluder: true }
    }

    /// Every sample of `cells` has met a fragment that was no farther than `farthest`.
    #[inline(always)]
    pub fn occlude(&mut self, cells: CellSet, farthest: Cells, order: &DepthOrder) {
        self.hiding.lower(cells, farthest.plus(order.resolution));
        self.has_occluder |= cells != 0;
    }
}
