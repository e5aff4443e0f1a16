//! Which tiles a record touches, as one word that vector code can make for many records at once.

use cullet_pipeline::{Bounds, TILE_BITS, TILE_SIZE};

use crate::system::with_wide_vectors;

/// The number of a record's lower left tile, and the flags of this type. With no flag it is in just that tile.
#[derive(Clone, Copy, Default)]
pub(super) struct Footprint(pub u32);

impl Footprint {
    /// It is in the tiles to the right too.
    pub const WIDE: u32 = 1 << 28;
    /// It is in the tiles above too.
    pub const TALL: u32 = 1 << 29;
    /// It is a large record. Nothing else is set.
    pub const LARGE: u32 = 1 << 30;
    /// It has no pixels. Nothing else is set.
    pub const EMPTY: u32 = 1 << 31;

    #[inline]
    pub fn tile(self) -> u32 {
        self.0 % Self::WIDE
    }

    #[inline]
    pub fn has(self, flags: u32) -> bool {
        self.0 & flags != 0
    }
}

/// Finds the footprint of each of `bounds` in a grid. Returns the pixels in the bounds of those that are not large.
pub(super) fn find(bounds: &[Bounds], columns: u32, footprints: &mut [Footprint]) -> u32 {
    with_wide_vectors(
        #[inline(always)]
        move || {
            let mut pixels = 0;
            for (footprint, bounds) in footprints.iter_mut().zip(bounds) {
                let [x0, y0, x1, y1] = bounds.0.map(i32::from);
                let (width, height) = (x1 - x0, y1 - y0);
                let (left, bottom) = (x0 >> TILE_BITS, y0 >> TILE_BITS);
                let more_columns = (((x1 - 1) >> TILE_BITS) - left) as u32;
                let more_rows = (((y1 - 1) >> TILE_BITS) - bottom) as u32;
                let is_empty = width.min(height) <= 0;
                let is_large = ((more_columns | more_rows) > 1) | (width.min(height) >= TILE_SIZE);

                let tile = (bottom * columns as i32 + left) as u32;
                let small = tile | ((more_columns & 1) * Footprint::WIDE) | ((more_rows & 1) * Footprint::TALL);
                let special = if is_empty { Footprint::EMPTY } else { Footprint::LARGE };
                footprint.0 = if is_empty | is_large { special } else { small };
                pixels += if is_empty | is_large { 0 } else { (width * height) as u32 };
            }
            pixels
        },
    )
}
