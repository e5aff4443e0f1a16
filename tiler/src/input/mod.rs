//! What a draw is given: arrays of attributes, and the primitives that join their vertices.

mod array;
mod batcher;
mod buffer;
mod elements;
mod mesh;
mod topology;

pub use array::{Array, Bytes};
pub(crate) use array::{formats, streams};
pub(crate) use batcher::{Batch, Batcher, padded};
pub use buffer::Buffer;
pub use elements::{EdgeFlags, Elements, Geometry, IndexWidth, Indices};
pub use mesh::{Mesh, MeshBuilder};
pub use topology::Topology;
