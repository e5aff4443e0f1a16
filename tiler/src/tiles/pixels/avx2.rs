//! The loops for AVX2. A vector is eight words, and most instructions work within each of its two halves.

use std::arch::x86_64::*;

use bytemuck::cast;

use super::{ChannelOrder, QuadRow, pairs};

/// Puts a vector's quarters in the order 0, 2, 1, 3.
const SWAP_MIDDLE_QUARTERS: i32 = 0b11_01_10_00;
/// A quarter in 1.15 fixed point.
const QUARTER: i16 = 1 << 13;

/// For each of four pixels' bytes in an order, its place among them as they are stored.
fn byte_places(order: ChannelOrder) -> &'static [u8; 16] {
    match order {
        ChannelOrder::Rgba | ChannelOrder::OpaqueRgba => &[0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15],
        ChannelOrder::Bgra => &[2, 1, 0, 3, 6, 5, 4, 7, 10, 9, 8, 11, 14, 13, 12, 15],
        ChannelOrder::Argb => &[3, 0, 1, 2, 7, 4, 5, 6, 11, 8, 9, 10, 15, 12, 13, 14],
        // The last four are not used.
        ChannelOrder::Rgb => &[0, 1, 2, 4, 5, 6, 8, 9, 10, 12, 13, 14, 0, 0, 0, 0],
        ChannelOrder::Bgr => &[2, 1, 0, 6, 5, 4, 10, 9, 8, 14, 13, 12, 0, 0, 0, 0],
    }
}

#[target_feature(enable = "avx2")]
pub fn average(quads: &[u32], resolved: &mut [u32]) {
    let ones = _mm256_set1_epi8(1);
    let quarter = _mm256_set1_epi16(QUARTER);
    for (pair, out) in pairs(quads, resolved) {
        let sample = |index: usize| -> __m256i { cast(pair[index]) };
        // Each argument interleaves the bytes of two samples, and multiplying by one adds such neighbours.
        let mean = |first_two, last_two| {
            let sum = _mm256_add_epi16(_mm256_maddubs_epi16(first_two, ones), _mm256_maddubs_epi16(last_two, ones));
            _mm256_mulhrs_epi16(sum, quarter)
        };
        let lower = mean(_mm256_unpacklo_epi8(sample(0), sample(1)), _mm256_unpacklo_epi8(sample(2), sample(3)));
        let upper = mean(_mm256_unpackhi_epi8(sample(0), sample(1)), _mm256_unpackhi_epi8(sample(2), sample(3)));
        *out = cast(_mm256_packus_epi16(lower, upper));
    }
}

#[target_feature(enable = "avx2")]
pub fn pack(quads: &QuadRow, order: ChannelOrder, rows: [&mut [u8]; 2]) {
    if order == ChannelOrder::OpaqueRgba {
        let opaque = cast([cullet_pipeline::OPAQUE; 8]);
        return pack_with::<32>(quads, rows, |pixels| _mm256_or_si256(pixels, opaque));
    }
    let places = _mm256_broadcastsi128_si256(cast(*byte_places(order)));
    if order.size() == 4 {
        return pack_with::<32>(quads, rows, |pixels| _mm256_shuffle_epi8(pixels, places));
    }
    // Each half then ends in a word that is not used.
    let close_gap = _mm256_setr_epi32(0, 1, 2, 4, 5, 6, 7, 7);
    pack_with::<24>(quads, rows, |pixels| _mm256_permutevar8x32_epi32(_mm256_shuffle_epi8(pixels, places), close_gap));
}

/// `arrange` makes the `SIZE` bytes of eight pixels.
#[target_feature(enable = "avx2")]
#[inline]
fn pack_with<const SIZE: usize>(quads: &QuadRow, rows: [&mut [u8]; 2], arrange: impl Fn(__m256i) -> __m256i) {
    let store = |pairs: __m256i, out: &mut [u8; SIZE]| {
        let pixels = _mm256_permute4x64_epi64::<SWAP_MIDDLE_QUARTERS>(pairs);
        let bytes: [u8; 32] = cast(arrange(pixels));
        out.copy_from_slice(&bytes[..SIZE]);
    };
    let [lower, upper] = rows.map(|row| &mut row.as_chunks_mut::<SIZE>().0[..8]);
    for ((lower, upper), four_quads) in lower.iter_mut().zip(upper).zip(quads.as_chunks::<16>().0) {
        // A quad is a lower pair of pixels and then an upper pair.
        let [left, right]: [__m256i; 2] = cast(*four_quads);
        store(_mm256_unpacklo_epi64(left, right), lower);
        store(_mm256_unpackhi_epi64(left, right), upper);
    }
}
