//! What a draw is given: arrays of attributes, and the primitives that join their vertices.

mod array;
mod batcher;
mod buffer;
mod clustered;
mod elements;
mod mesh;
mod topology;

pub use array::{Array, Bytes};
pub(crate) use array::{formats, streams};
pub(crate) use batcher::{Batch, Batcher, padded};
pub use buffer::Buffer;
pub use clustered::ClusteredMesh;
pub(crate) use clustered::{BLOCK_VERTICES, BoundingBox, Cluster, Cone, Seams, Section};
pub use elements::{EdgeFlags, Elements, Geometry, IndexWidth, Indices};
pub use mesh::{Mesh, MeshBuilder};
pub use topology::Topology;

/// Whether a draw has used something yet.
#[derive(Debug, Default)]
pub(crate) struct Used(std::sync::atomic::AtomicBool);

impl Used {
    /// Whether this is the first time.
    pub fn mark(&self) -> bool {
        use std::sync::atomic::Ordering::Relaxed;
        // The load spares every later draw an atomic write.
        !self.0.load(Relaxed) && !self.0.swap(true, Relaxed)
    }
}
