//! The loops that move whole rows of a tile: filling, resolving, and turning quads into the caller's pixels.
//!
//! Resolving and packing are written once for any CPU and once for AVX2, and a test holds the two together.

#![allow(unsafe_code)]

#[cfg(target_arch = "x86_64")]
mod avx2;
mod portable;
#[cfg(test)]
mod tests;

use cullet_pipeline::{PAIR_PIXELS, TILE_PIXELS, TILE_SIZE};

use super::ChannelOrder;
use crate::system::with_wide_vectors;

/// The words of one row of quads with one sample.
pub(super) const QUAD_ROW: usize = 2 * TILE_SIZE as usize;
pub(super) type QuadRow = [u32; QUAD_ROW];
/// One sample of two quads.
type PairSample = [u32; PAIR_PIXELS];

/// Calls the function of this name that suits the CPU.
macro_rules! dispatch {
    ($function:ident($($argument:expr),*)) => {{
        #[cfg(target_arch = "x86_64")]
        if is_x86_feature_detected!("avx2") {
            // SAFETY: the CPU has AVX2, which is all that these functions ask for.
            return unsafe { avx2::$function($($argument),*) };
        }
        portable::$function($($argument),*)
    }};
}

/// The samples in each pixel of a tile.
pub(super) fn samples(tile: &[u32]) -> usize {
    tile.len() / TILE_PIXELS
}

/// Sets all of a tile's words.
#[inline]
pub(super) fn fill(tile: &mut [u32], value: u32) {
    with_wide_vectors(
        #[inline(always)]
        || tile.fill(value),
    );
}

/// Each pair of quads by sample, with its place among the resolved ones.
#[inline]
fn pairs<'a>(
    quads: &'a [u32],
    resolved: &'a mut [u32],
) -> impl Iterator<Item = (&'a [PairSample; 4], &'a mut PairSample)> {
    quads.as_chunks().0.as_chunks().0.iter().zip(resolved.as_chunks_mut().0)
}

/// Leaves each pixel of an even number of quads with one sample: the `average` colour of its four, or else the first.
#[inline]
pub(super) fn resolve(quads: &[u32], average: bool, resolved: &mut [u32]) {
    if !average {
        return portable::first_samples(quads, resolved);
    }
    dispatch!(average(quads, resolved))
}

/// Writes the lower and the upper pixels of a row of quads. Each of `rows` is as long as a tile is wide.
#[inline]
pub(super) fn pack(quads: &QuadRow, order: ChannelOrder, rows: [&mut [u8]; 2]) {
    dispatch!(pack(quads, order, rows))
}

/// Copies past the cache, so that `to` need not be read first. [`end_streaming`] must follow.
#[cfg(target_arch = "x86_64")]
#[inline]
pub(super) fn stream(from: &[u8], to: &mut [u8]) {
    use std::arch::x86_64::{__m128i, _mm_stream_si128};

    use crate::system::prefetch::CACHE_LINE;

    // A cache line that is written only in part has to be read all the same, so the head and tail are plain copies.
    let (head, rest) = to.split_at_mut(to.as_ptr().align_offset(CACHE_LINE).min(to.len()));
    let (lines, tail) = rest.as_chunks_mut::<CACHE_LINE>();
    let (from_head, from_rest) = from.split_at(head.len());
    let (from_lines, from_tail) = from_rest.as_chunks::<CACHE_LINE>();
    for (line, from) in lines.iter_mut().zip(from_lines) {
        for (index, vector) in bytemuck::cast::<_, [__m128i; 4]>(*from).into_iter().enumerate() {
            // SAFETY: the line is aligned, and four vectors long.
            unsafe { _mm_stream_si128(line.as_mut_ptr().cast::<__m128i>().add(index), vector) };
        }
    }
    head.copy_from_slice(from_head);
    tail.copy_from_slice(from_tail);
}

#[cfg(not(target_arch = "x86_64"))]
pub(super) fn stream(from: &[u8], to: &mut [u8]) {
    to.copy_from_slice(from);
}

/// Orders the streamed stores before whatever tells another thread of them.
pub(super) fn end_streaming() {
    // SAFETY: a fence touches no memory.
    #[cfg(target_arch = "x86_64")]
    unsafe {
        std::arch::x86_64::_mm_sfence()
    };
}
