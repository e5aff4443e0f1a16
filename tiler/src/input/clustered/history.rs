//! Decides which meshes to cluster.
//!
//! Clustering costs as much as some tens of draws save, so a mesh must first be seen to last. The buffer that holds
//! the positions keeps the tally and the result, and so forgets both when its bytes change. The decision depends only
//! on the calls that were made, never on their timing.

use std::collections::HashMap;
use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering};

use cullet_pipeline::Attribute;

use super::{ClusteredMesh, VertexShape};
use crate::{Array, Budgets, Bytes, EdgeFlags, Elements, Geometry, Indices, Mesh, Topology};

/// The first draw of a mesh in a frame counts as this many: it shows that the mesh outlives a frame.
const DRAWS_FOR_A_FRAME: u32 = 32;
/// A range of vertices must be drawn this many times as often as a mesh, since it may be part of a stream.
const PATIENCE_WITH_RANGES: u32 = 4;
/// About what the sections, and the mesh that they keep, take for each primitive.
const BYTES_FOR_A_PRIMITIVE: usize = 64;

/// Some primitives, and where their vertices are in a buffer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Key {
    primitives: Primitives,
    offset: usize,
    stride: usize,
    shape: VertexShape,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Primitives {
    Mesh { id: u64 },
    Range { topology: Topology, first: u32, count: u32 },
}

#[derive(Debug)]
struct Entry {
    draws: u32,
    /// That of the last draw.
    frame: u64,
    clustered: Option<Arc<ClusteredMesh>>,
}

/// What has been drawn with the positions in one buffer.
#[derive(Debug, Default)]
pub(crate) struct History {
    entries: HashMap<Key, Entry, foldhash::fast::RandomState>,
    /// The last mesh to be clustered. Most buffers have only one, which this finds with no hashing.
    last: Option<(Key, Arc<ClusteredMesh>)>,
    /// About the memory that it takes.
    bytes: usize,
}

/// The draws with which a mesh has yet to repay its clusterings. A buffer that lasts just long enough to be clustered,
/// time after time, would otherwise cost more than it saves. A race between contexts only loses a count.
#[derive(Debug, Default)]
pub(crate) struct Debt(AtomicU32);

impl Debt {
    fn pay(&self) {
        if let Some(rest) = self.0.load(Ordering::Relaxed).checked_sub(1) {
            self.0.store(rest, Ordering::Relaxed);
        }
    }

    /// Adds the cost of one clustering, unless more than that is owed.
    fn try_borrow(&self, draws: u32) -> bool {
        let owed = self.0.load(Ordering::Relaxed);
        if owed <= draws {
            self.0.store(owed + draws, Ordering::Relaxed);
        }
        owed <= draws
    }
}

impl Geometry<'_> {
    /// Notes a draw in a frame, and returns the clustered form of its primitives if they have earned one.
    /// The draw must have passed [`Self::check`].
    #[inline]
    pub(crate) fn clustered(&self, arrays: &[Array], frame: u64, budgets: &Budgets) -> Option<Arc<ClusteredMesh>> {
        if self.primitives() < budgets.least_clustered {
            return None;
        }
        let positions = arrays.iter().find(|array| array.attribute == Attribute::POSITION)?;
        let Bytes::Shared(buffer, offset) = positions.bytes else { return None };
        // What a range borrows is copied from its first vertex on, but for a mesh it would be from vertex zero.
        let has_borrowed_array = || arrays.iter().any(|array| matches!(array.bytes, Bytes::Borrowed(_)));
        let primitives = match *self {
            Self::Mesh(mesh) => Primitives::Mesh { id: mesh.id() },
            Self::Elements(Elements {
                topology,
                indices: Indices::Range { first, count },
                edge_flags: EdgeFlags::Constant(true),
            }) if !has_borrowed_array() => Primitives::Range { topology, first, count },
            _ => return None,
        };
        let shape = VertexShape { format: positions.format, bytes: interleaved_bytes(arrays, positions) };
        let key = Key { primitives, offset, stride: positions.stride, shape };
        buffer.with_history(|history, max_bytes| history.note_draw(key, *self, frame, max_bytes, budgets))
    }
}

/// How many bytes from a vertex's position on hold all its attributes, if the arrays are interleaved like that.
fn interleaved_bytes(arrays: &[Array], positions: &Array) -> Option<usize> {
    let Bytes::Shared(position_buffer, start) = positions.bytes else { return None };
    let mut bytes = 0;
    for array in arrays {
        let Bytes::Shared(buffer, offset) = array.bytes else { return None };
        if !Arc::ptr_eq(buffer, position_buffer) || array.stride != positions.stride {
            return None;
        }
        bytes = bytes.max(offset.checked_sub(start)? + array.format.size());
    }
    (bytes <= positions.stride).then_some(bytes)
}

impl History {
    fn note_draw(
        &mut self,
        key: Key,
        geometry: Geometry,
        frame: u64,
        max_bytes: usize,
        budgets: &Budgets,
    ) -> Option<Arc<ClusteredMesh>> {
        if let Geometry::Mesh(mesh) = geometry {
            mesh.debt().pay();
        }
        if let Some((last_key, clustered)) = &self.last
            && *last_key == key
        {
            return Some(clustered.clone());
        }
        let is_full = self.bytes > max_bytes;
        let entry = match self.entries.get_mut(&key) {
            Some(entry) => entry,
            None => self.add(key, frame, max_bytes)?,
        };
        if entry.clustered.is_some() {
            return entry.clustered.clone();
        }
        entry.draws = entry.draws.saturating_add(if frame == entry.frame { 1 } else { DRAWS_FOR_A_FRAME });
        entry.frame = frame;

        let mesh = match geometry {
            _ if is_full => return None,
            Geometry::Mesh(mesh) if entry.draws >= budgets.draws_before_clustering => {
                mesh.debt().try_borrow(budgets.draws_to_repay_clustering).then(|| mesh.clone())?
            }
            Geometry::Elements(range) if entry.draws >= PATIENCE_WITH_RANGES * budgets.draws_before_clustering => {
                Arc::new(Mesh::of(range).ok()?)
            }
            _ => return None,
        };
        let clustered = Arc::new(ClusteredMesh::new(mesh, key.shape, budgets).ok()?);
        entry.clustered = Some(clustered.clone());
        self.last = Some((key, clustered.clone()));
        self.bytes += BYTES_FOR_A_PRIMITIVE * geometry.primitives();
        Some(clustered)
    }

    fn add(&mut self, key: Key, frame: u64, max_bytes: usize) -> Option<&mut Entry> {
        // Only a caller that keeps drawing new primitives on the same vertices gets this far.
        if self.bytes > max_bytes {
            *self = Self::default();
        }
        self.entries.try_reserve(1).ok()?;
        self.bytes += size_of::<(Key, Entry)>();
        Some(self.entries.entry(key).or_insert(Entry { draws: 0, frame, clustered: None }))
    }
}
