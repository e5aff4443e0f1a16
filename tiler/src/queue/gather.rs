//! Copies the vertices of a short list of indices one by one, where that is far less than the range that they span.

use crate::{Array, IndexWidth};

/// To pick out a vertex takes about as long as to copy this many that lie side by side.
pub(super) const VERTICES_FOR_A_GATHERED: usize = 4;

/// Fills `to` with the entry of an array at each of some indices, which have been checked.
pub(super) fn gather(array: &Array, width: IndexWidth, indices: &[u8], to: &mut [u8]) {
    match width {
        IndexWidth::U8 => gather_by(array, indices.iter().map(|&index| index.into()), to),
        IndexWidth::U16 => gather_by(array, indices.as_chunks().0.iter().map(|&it| u16::from_ne_bytes(it).into()), to),
        IndexWidth::U32 => gather_by(array, indices.as_chunks().0.iter().map(|&it| u32::from_ne_bytes(it)), to),
    }
}

fn gather_by(array: &Array, indices: impl Iterator<Item = u32>, to: &mut [u8]) {
    // The usual sizes are named, so that their copies are no calls.
    match array.format.size() {
        4 => copy_entries(array, 4, indices, to),
        8 => copy_entries(array, 8, indices, to),
        12 => copy_entries(array, 12, indices, to),
        16 => copy_entries(array, 16, indices, to),
        size => copy_entries(array, size, indices, to),
    }
}

#[inline(always)]
fn copy_entries(array: &Array, size: usize, indices: impl Iterator<Item = u32>, to: &mut [u8]) {
    let entries = array.bytes.get();
    for (entry, index) in to.chunks_exact_mut(size).zip(indices) {
        entry.copy_from_slice(&entries[index as usize * array.stride..][..size]);
    }
}
