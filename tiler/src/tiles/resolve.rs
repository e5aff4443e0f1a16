//! From the quads of a tile to plain pixels. These loops are written for the compiler to vectorise.

use cullet_pipeline::{TILE_PIXELS, TILE_SIZE, Tile};

/// The words of one row of quads with one sample.
pub(super) const QUAD_ROW: usize = 2 * TILE_SIZE as usize;

/// Red and blue, or after a shift green and alpha: two channels, each with a byte of room above it for a sum.
const TWO_CHANNELS: u32 = 0x00ff_00ff;
/// Added to both sums, this makes a division by four round to nearest.
const ROUNDING: u32 = 0x0002_0002;

/// The samples in each pixel of a tile.
pub(super) fn samples(tile: &[u32]) -> usize {
    tile.len() / TILE_PIXELS
}

/// Leaves each pixel of some quads with one sample: the `average` colour of its four, or else the first.
#[inline(always)]
pub(super) fn resolve(quads: &[u32], average: bool, resolved: &mut [u32]) {
    for (quad, out) in quads.as_chunks::<16>().0.iter().zip(resolved.as_chunks_mut::<4>().0) {
        *out = std::array::from_fn(|pixel| {
            let samples = [quad[pixel], quad[pixel + 4], quad[pixel + 8], quad[pixel + 12]];
            let mean = |shift: u32| {
                let sums = samples.iter().fold(ROUNDING, |sums, sample| sums + ((sample >> shift) & TWO_CHANNELS));
                ((sums >> 2) & TWO_CHANNELS) << shift
            };
            if average { mean(0) | mean(8) } else { samples[0] }
        });
    }
}

type Row = [u32; TILE_SIZE as usize];

/// The two rows of pixels in one row of a colour tile's quads.
#[inline(always)]
pub(super) fn pixel_rows(tile: Tile, quad_row: usize, lower: &mut Row, upper: &mut Row) {
    let mut resolved;
    let quads: &[u32; QUAD_ROW] = match tile {
        Tile::Live(words) if samples(words) == 1 => &words.as_chunks().0[quad_row],
        Tile::Live(words) => {
            resolved = [0; QUAD_ROW];
            resolve(&words[quad_row * 4 * QUAD_ROW..], true, &mut resolved);
            &resolved
        }
        Tile::Blank(fill) | Tile::Sketched(fill, _) => {
            *lower = [fill; _];
            *upper = [fill; _];
            return;
        }
    };
    // Four quads at a time. Each is a lower pair of pixels and then an upper pair.
    let outputs = lower.as_chunks_mut::<8>().0.iter_mut().zip(upper.as_chunks_mut::<8>().0);
    for ((lower, upper), quads) in outputs.zip(quads.as_chunks::<16>().0) {
        let pairs: [u64; 8] = bytemuck::cast(*quads);
        *lower = bytemuck::cast([pairs[0], pairs[2], pairs[4], pairs[6]]);
        *upper = bytemuck::cast([pairs[1], pairs[3], pairs[5], pairs[7]]);
    }
}
