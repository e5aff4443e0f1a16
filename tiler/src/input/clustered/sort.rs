//! Sorts a section's primitives into clusters, along a Morton curve through their normals and places.

use std::collections::TryReserveError;

use glam::DVec3;

use super::bounds::{BoundingBox, Figure};
use super::{room_for, try_collect};

/// A key takes this many bits from each of six coordinates.
const COORDINATE_BITS: u32 = 7;
const COORDINATES: u32 = 6;
/// Under its key, an item holds the primitive's number.
const NUMBER_BITS: u32 = u16::BITS;
/// A triangle is *thin* if its inradius is this many powers of two under the section's usual one. Snapping may turn it
/// over, which would keep its whole cluster from being dropped, so thin ones get clusters of their own.
const THIN_OCTAVES: u64 = 3;
/// The largest cluster has this many times the primitives of the smallest.
const SIZE_RATIO: usize = 5;

/// For each value of a coordinate, its bits with room for those of the other coordinates between them.
const SPREAD: [u64; 1 << COORDINATE_BITS] = {
    let mut table = [0; _];
    let mut value = 1;
    while value < table.len() {
        table[value] = table[value / 2] << COORDINATES | value as u64 & 1;
        value += 1;
    }
    table
};

pub(super) struct Sorted {
    /// The primitives' numbers, cluster by cluster.
    pub numbers: Vec<u16>,
    /// How many each cluster has.
    pub lens: Vec<usize>,
}

/// Makes clusters of up to `max_len` of these figures, which are all in `bounds`.
pub(super) fn sort(figures: &[Figure], bounds: BoundingBox, max_len: usize) -> Result<Sorted, TryReserveError> {
    let scale = bounds.half.x.max(bounds.half.y).max(bounds.half.z).recip();
    let usual_octave = mean_octave(figures);
    let item = |(number, figure): (usize, &Figure)| {
        let is_thin = octave(figure.inradius) + THIN_OCTAVES < usual_octave;
        let place = (figure.centroid - bounds.center) * scale;
        let key = u64::from(is_thin) << (COORDINATES * COORDINATE_BITS) | morton(figure.normal) << 3 | morton(place);
        key << NUMBER_BITS | number as u64
    };
    let mut items = try_collect(figures.iter().enumerate().map(item))?;
    items.sort_unstable();

    let min_len = max_len.div_ceil(SIZE_RATIO);
    let mut lens = room_for(items.len() / min_len + 1)?;
    split(&items, min_len, max_len, &mut lens);
    Ok(Sorted { numbers: try_collect(items.iter().map(|&item| item as u16))?, lens })
}

/// Interleaves the bits of three coordinates from -1 to 1, and leaves room for three more.
fn morton(vector: DVec3) -> u64 {
    /// Where zero goes, from 0 to 1. On a cell's border, noise would scatter the normals of a face along an axis.
    const ZERO: f64 = 0.58;
    /// It keeps both ends inside.
    const SCALE: f64 = 0.375;
    let cell = |coordinate: f64| ((coordinate * SCALE + ZERO) * SPREAD.len() as f64) as u8;
    let spread = |coordinate: f64| SPREAD[usize::from(cell(coordinate)) % SPREAD.len()];
    spread(vector.x) << 2 | spread(vector.y) << 1 | spread(vector.z)
}

/// The biased exponent of a number that is not negative.
fn octave(value: f64) -> u64 {
    value.to_bits() >> (f64::MANTISSA_DIGITS - 1)
}

fn mean_octave(figures: &[Figure]) -> u64 {
    let octaves = figures.iter().filter(|figure| figure.inradius > 0.0).map(|figure| octave(figure.inradius));
    octaves.clone().sum::<u64>() / octaves.count().max(1) as u64
}

/// Cuts sorted items where the curve makes its longest jump, until the pieces are short enough.
fn split(mut items: &[u64], min_len: usize, max_len: usize, lens: &mut Vec<usize>) {
    while items.len() > max_len {
        let highest_difference = 1 << (items[0] ^ items[items.len() - 1]).ilog2();
        let jump = items.partition_point(|item| item & highest_difference == 0);
        let (before, after) = items.split_at(jump.clamp(min_len, items.len() - min_len));
        // `before` is short, or else has one bit less to differ in, so this goes no deeper than an item has bits.
        split(before, min_len, max_len, lens);
        items = after;
    }
    if !items.is_empty() {
        lens.push(items.len());
    }
}
