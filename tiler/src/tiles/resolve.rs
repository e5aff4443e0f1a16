//! From the quads of a tile to plain pixels. These loops are written for the compiler to vectorise.

use cullet_pipeline::{TILE_PIXELS, TILE_SIZE};

/// The words of one row of quads with one sample.
pub(super) const QUAD_ROW: usize = 2 * TILE_SIZE as usize;

/// The samples in each pixel of a tile.
pub(super) fn samples(tile: &[u32]) -> usize {
    tile.len() / TILE_PIXELS
}

/// Leaves each pixel of some quads with one sample: the `average` colour of its four, or else the first.
#[inline]
pub(super) fn resolve(quads: &[u32], average: bool, resolved: &mut [u32]) {
    for (quad, out) in quads.as_chunks::<16>().0.iter().zip(resolved.as_chunks_mut::<4>().0) {
        *out = std::array::from_fn(|pixel| {
            let samples = [quad[pixel], quad[pixel + 4], quad[pixel + 8], quad[pixel + 12]];
            // Two channels at a time, each with a byte of room above it.
            let mean = |shift: u32| {
                (samples.iter().fold(0x0002_0002, |sum, sample| sum + (sample >> shift & 0x00ff_00ff)) >> 2
                    & 0x00ff_00ff)
                    << shift
            };
            if average { mean(0) | mean(8) } else { samples[0] }
        });
    }
}

/// The lower (0) or upper (1) pixels of a row of quads.
#[inline]
pub(super) fn pixel_row(quads: &[u32; QUAD_ROW], which: usize) -> [u32; TILE_SIZE as usize] {
    let mut row = [0; TILE_SIZE as usize];
    let pairs = quads.as_chunks::<2>().0.as_chunks::<2>().0;
    row.as_chunks_mut::<2>().0.iter_mut().zip(pairs).for_each(|(out, quad)| *out = quad[which & 1]);
    row
}
