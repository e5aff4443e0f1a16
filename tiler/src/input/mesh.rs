//! Primitives that are kept in batches, to be drawn again and again.

use std::ops::Range;
use std::sync::atomic::{AtomicU64, Ordering};

use cullet_pipeline::{BATCH_PRIMITIVES, BATCH_VERTICES, Kind, LANES, Primitive};

use super::clustered::Debt;
use super::{Batch, Batcher, Used};
use crate::system::prefetch;
use crate::{Elements, Failure};

/// Points, lines or triangles, split into batches.
#[derive(Debug)]
pub struct Mesh {
    kind: Kind,
    batches: Vec<Extent>,
    indices: Vec<u32>,
    primitives: Vec<Primitive>,
    last_index: u32,
    used: Used,
    /// No other mesh ever has it.
    id: u64,
    debt: Debt,
}

/// Where one batch is in a mesh.
#[derive(Clone, Debug)]
struct Extent {
    /// Its part of [`Mesh::indices`].
    indices: Range<usize>,
    /// The first of its primitives in the mesh's list, which has padding.
    start: usize,
    /// Its primitives' numbers, which count no padding.
    numbers: Range<usize>,
}

impl Extent {
    /// Its part of [`Mesh::primitives`], with the padding.
    #[inline]
    fn primitives(&self) -> Range<usize> {
        self.start..self.start + self.numbers.len().next_multiple_of(LANES)
    }
}

impl Mesh {
    pub(super) fn of(elements: Elements) -> Result<Self, Failure> {
        let mut builder = MeshBuilder::new(elements.topology.kind());
        builder.append(elements)?;
        Ok(builder.finish())
    }

    /// What it is made of.
    pub fn kind(&self) -> Kind {
        self.kind
    }

    /// How many points, lines or triangles it has.
    pub fn primitives(&self) -> usize {
        self.batches.last().map_or(0, |batch| batch.numbers.end)
    }

    pub(crate) fn last_index(&self) -> u32 {
        self.last_index
    }

    pub(super) fn id(&self) -> u64 {
        self.id
    }

    pub(super) fn debt(&self) -> &Debt {
        &self.debt
    }

    /// The memory that it takes.
    pub(super) fn bytes(&self) -> usize {
        size_of::<Self>() + size_of_val(&*self.batches) + size_of_val(&*self.indices) + size_of_val(&*self.primitives)
    }

    /// The memory that it takes the first time, and then zero.
    pub(crate) fn take_fresh_bytes(&self) -> usize {
        if self.used.mark() { self.bytes() } else { 0 }
    }

    /// Asks for its first batch.
    #[inline]
    pub(crate) fn prefetch(&self) {
        prefetch::start_of(&*self.batches);
        prefetch::start_of(&*self.indices);
        prefetch::start_of(&*self.primitives);
    }

    /// The batches whose first primitive is among these.
    pub(crate) fn batches(&self, numbers: Range<usize>) -> impl Iterator<Item = Batch<'_>> + Clone {
        let first = self.batches.partition_point(|batch| batch.numbers.start < numbers.start);
        self.batches[first..].iter().take_while(move |batch| batch.numbers.start < numbers.end).map(|batch| Batch {
            indices: &self.indices[batch.indices.clone()],
            primitives: &self.primitives[batch.primitives()],
            count: batch.numbers.len(),
        })
    }

    fn push(&mut self, batch: Batch) {
        let first_index = self.indices.len();
        let first_number = self.primitives();
        self.batches.push(Extent {
            indices: first_index..first_index + batch.indices.len(),
            start: self.primitives.len(),
            numbers: first_number..first_number + batch.count,
        });
        self.indices.extend_from_slice(batch.indices);
        self.primitives.extend_from_slice(batch.primitives);
    }
}

/// Makes one mesh from many sequences of vertices.
pub struct MeshBuilder {
    mesh: Mesh,
    batcher: Box<Batcher>,
}

impl MeshBuilder {
    /// An empty mesh.
    pub fn new(kind: Kind) -> Self {
        static MESHES: AtomicU64 = AtomicU64::new(0);
        let mesh = Mesh {
            kind,
            batches: Vec::new(),
            indices: Vec::new(),
            primitives: Vec::new(),
            last_index: 0,
            used: Used::default(),
            id: MESHES.fetch_add(1, Ordering::Relaxed),
            debt: Debt::default(),
        };
        Self { mesh, batcher: Batcher::new() }
    }

    /// Adds primitives of the mesh's kind.
    pub fn append(&mut self, elements: Elements) -> Result<(), Failure> {
        assert_eq!(elements.topology.kind(), self.mesh.kind);
        let count = elements.primitives();
        if count == 0 {
            return Ok(());
        }
        self.mesh.last_index = self.mesh.last_index.max(elements.last_index()?);
        // Room is claimed a stretch at a time, so that only this can fail. At worst each primitive has three vertices
        // of its own, each batch is padded, and the batcher still holds a whole batch from before.
        for start in (0..count).step_by(BATCH_PRIMITIVES) {
            let stretch = start..count.min(start.saturating_add(BATCH_PRIMITIVES as u32));
            self.mesh.batches.try_reserve(3 * stretch.len() / BATCH_VERTICES + 3)?;
            self.mesh.indices.try_reserve(4 * stretch.len() + BATCH_VERTICES)?;
            self.mesh.primitives.try_reserve(2 * stretch.len() + BATCH_PRIMITIVES)?;
            elements.assemble(stretch, &mut self.batcher, &mut |batch| self.mesh.push(batch));
        }
        Ok(())
    }

    /// The mesh.
    pub fn finish(mut self) -> Mesh {
        self.batcher.finish(&mut |batch| self.mesh.push(batch));
        self.mesh.batches.shrink_to_fit();
        self.mesh.indices.shrink_to_fit();
        self.mesh.primitives.shrink_to_fit();
        self.mesh
    }
}
