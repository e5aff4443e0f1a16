//! A mesh that is drawn again and again with the same positions, arranged so that much of it need not be looked at.
//!
//! Its primitives are cut into *sections*, in the order of submission. Within a section equal positions are *welded*
//! into one, and the primitives are sorted into *clusters* that lie close together and face the same way. A section is
//! culled in the order of its clusters, and its survivors are then put back in their own order if that can show: in
//! blending, and wherever depths are equal.

mod bounds;
mod copy;
mod history;
mod section;
mod sort;
mod weld;

use std::collections::TryReserveError;
use std::ops::Range;
use std::sync::{Arc, OnceLock};

pub(crate) use bounds::{BoundingBox, Cone};
use cullet_pipeline::{BATCH_PRIMITIVES, Format, Stream};
pub(super) use history::{Debt, History};
pub(crate) use section::{BLOCK_VERTICES, Cluster, Section};
pub(crate) use weld::Seams;

use crate::{Budgets, Mesh};

/// The most primitives that a section is meant to have. It may have a batch more, and a corner must still fit in 16 bits.
pub(crate) const MAX_SECTION: usize = 1 << 14;
const _: () = assert!(3 * (MAX_SECTION + BATCH_PRIMITIVES) < u16::MAX as usize);
/// Longer sections weld more. But a section is one thread's work, so a mesh is given this many if it can fill them.
const LEAST_SECTIONS: usize = 4;
/// Only the sections among this many of a mesh's first primitives copy their vertices. More would not stay in any cache.
const MOST_COPIED_PRIMITIVES: usize = 1 << 19;

/// How to read the vertices that a mesh is clustered for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct VertexShape {
    /// That of the positions.
    format: Format,
    /// If every attribute is within so many bytes from the position on, vertices that have the same there are equal.
    bytes: Option<usize>,
}

/// A mesh, with the sections that it has for one array of positions.
#[derive(Debug)]
pub struct ClusteredMesh {
    mesh: Arc<Mesh>,
    shape: VertexShape,
    /// Section `n` has the batches that start among the `n`th so many primitives.
    section_len: usize,
    cluster_len: usize,
    /// Each is made by the thread that first draws it.
    sections: Vec<OnceLock<Section>>,
}

impl ClusteredMesh {
    fn new(mesh: Arc<Mesh>, shape: VertexShape, budgets: &Budgets) -> Result<Self, TryReserveError> {
        let primitives = mesh.primitives();
        let longest = primitives.div_ceil(LEAST_SECTIONS).clamp(budgets.least_section, MAX_SECTION);
        // With an odd number, one of two threads would wait for a whole section.
        let count = if primitives > longest { primitives.div_ceil(longest).next_multiple_of(2) } else { 1 };
        let mut sections = room_for(count)?;
        sections.resize_with(count, OnceLock::new);
        let section_len = primitives.div_ceil(count);
        Ok(Self { mesh, shape, section_len, cluster_len: budgets.cluster_primitives, sections })
    }

    /// The same primitives, in batches.
    pub(crate) fn mesh(&self) -> &Mesh {
        &self.mesh
    }

    /// The numbers of the sections that start among these primitives.
    pub(crate) fn sections(&self, primitives: Range<usize>) -> Range<usize> {
        primitives.start.div_ceil(self.section_len)..primitives.end.div_ceil(self.section_len)
    }

    /// The primitives among which a section's batches start.
    pub(crate) fn primitives_of(&self, section: usize) -> Range<usize> {
        section * self.section_len..(section + 1) * self.section_len
    }

    /// A section, unless there is no memory to make it. `positions` must be those that the mesh is clustered for.
    pub(crate) fn section(&self, number: usize, positions: &Stream) -> Option<&Section> {
        let slot = self.sections.get(number)?;
        if slot.get().is_none() {
            // Two threads may both make it. That is better than to wait, perhaps for a thread that `fork` left behind.
            let batches = self.mesh.batches(self.primitives_of(number));
            let welded = weld::weld(batches, positions, self.shape).ok()?;
            let may_copy = self.primitives_of(number).start < MOST_COPIED_PRIMITIVES;
            let section = Section::new(welded, positions, self.shape, self.cluster_len, may_copy).ok()?;
            let _is_second = slot.set(section);
        }
        slot.get()
    }
}

/// An empty list that can take `len` items without allocating.
fn room_for<T>(len: usize) -> Result<Vec<T>, TryReserveError> {
    let mut items = Vec::new();
    items.try_reserve_exact(len)?;
    Ok(items)
}

/// As `collect`, but it fails if there is no memory.
fn try_collect<T>(items: impl ExactSizeIterator<Item = T>) -> Result<Vec<T>, TryReserveError> {
    let mut list = room_for(items.len())?;
    list.extend(items);
    Ok(list)
}
