//! Finds the equal vertices of a small mesh.
//!
//! The engine does that for a mesh that is drawn again, but only for one that is worth clustering.

use foldhash::HashMap;

/// The engine welds no mesh with fewer vertices than about this. Welding so many takes microseconds.
pub(super) const MAX_WELDED_VERTICES: u32 = 384;

/// Vertices that are listed once.
pub(super) struct Welded {
    pub bytes: Vec<u8>,
    /// For each of the given vertices, its index among these.
    pub indices: Vec<u32>,
}

/// `None` if all the vertices, of `stride` bytes each, differ.
pub(super) fn weld(vertices: &[u8], stride: usize) -> Option<Welded> {
    let count = vertices.len() / stride;
    let mut known = HashMap::with_capacity_and_hasher(count, Default::default());
    let mut bytes = Vec::with_capacity(vertices.len());
    let mut indices = Vec::with_capacity(count);
    for vertex in vertices.chunks_exact(stride) {
        let next = known.len() as u32;
        let index = *known.entry(vertex).or_insert(next);
        if index == next {
            bytes.extend_from_slice(vertex);
        }
        indices.push(index);
    }
    bytes.shrink_to_fit();
    (known.len() < count).then_some(Welded { bytes, indices })
}
