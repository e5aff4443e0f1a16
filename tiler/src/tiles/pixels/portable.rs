//! The loops for any CPU. They are written for the compiler to vectorise.

use super::{ChannelOrder, QuadRow, pairs};

/// Red and blue, or after a shift green and alpha: two channels, each with a byte of room above it for a sum.
const TWO_CHANNELS: u32 = 0x00ff_00ff;
/// Added to both sums, this makes a division by four round to nearest.
const ROUNDING: u32 = 0x0002_0002;

pub fn first_samples(quads: &[u32], resolved: &mut [u32]) {
    for (pair, out) in pairs(quads, resolved) {
        *out = pair[0];
    }
}

pub fn average(quads: &[u32], resolved: &mut [u32]) {
    for (pair, out) in pairs(quads, resolved) {
        *out = std::array::from_fn(|pixel| {
            let samples = pair.map(|sample| sample[pixel]);
            let mean = |shift: u32| {
                let sums = samples.iter().fold(ROUNDING, |sums, sample| sums + ((sample >> shift) & TWO_CHANNELS));
                ((sums >> 2) & TWO_CHANNELS) << shift
            };
            mean(0) | mean(8)
        });
    }
}

pub fn pack(quads: &QuadRow, order: ChannelOrder, rows: [&mut [u8]; 2]) {
    let swap_red_and_blue = |pixel: u32| pixel.swap_bytes().rotate_right(8);
    let without_alpha = |pixel: u32| [pixel as u8, (pixel >> 8) as u8, (pixel >> 16) as u8];
    match order {
        ChannelOrder::Rgba => pack_with(quads, rows, u32::to_le_bytes),
        ChannelOrder::OpaqueRgba => pack_with(quads, rows, |pixel| (pixel | cullet_pipeline::OPAQUE).to_le_bytes()),
        ChannelOrder::Bgra => pack_with(quads, rows, |pixel| swap_red_and_blue(pixel).to_le_bytes()),
        ChannelOrder::Argb => pack_with(quads, rows, |pixel| pixel.rotate_left(8).to_le_bytes()),
        ChannelOrder::Rgb => pack_with(quads, rows, without_alpha),
        ChannelOrder::Bgr => pack_with(quads, rows, |pixel| without_alpha(swap_red_and_blue(pixel))),
    }
}

fn pack_with<const SIZE: usize>(quads: &QuadRow, rows: [&mut [u8]; 2], arrange: impl Fn(u32) -> [u8; SIZE]) {
    let [lower, upper] = rows.map(|row| row.as_chunks_mut::<SIZE>().0.as_chunks_mut::<2>().0);
    for ((lower, upper), quad) in lower.iter_mut().zip(upper).zip(quads.as_chunks::<4>().0) {
        *lower = [arrange(quad[0]), arrange(quad[1])];
        *upper = [arrange(quad[2]), arrange(quad[3])];
    }
}
