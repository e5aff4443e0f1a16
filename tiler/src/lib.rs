//! Runs draws: the kernel cache and its fallback, batches, bins, tiles and threads. It knows no GL.
//!
//! This crate is internal to [Cullet](https://docs.rs/cullet) and changes without notice.
//!
//! A [`Renderer`] works in two parallel phases. The *geometry* phase takes batches of primitives through the position,
//! cull, varying and setup stages into bins. The *tile* phase then draws each tile's bins in the order of submission.
//! Both run inside the caller's own calls: between calls only a compile can be under way.

#![deny(unsafe_code)]

mod budgets;
mod failure;
mod geometry;
mod input;
mod kernels;
mod queue;
mod renderer;
mod shared_plane;
mod special_path;
mod state;
mod stats;
mod system;
mod tiles;
mod trace;

pub use budgets::Budgets;
pub use failure::Failure;
pub use input::{
    Array, Buffer, Bytes, EdgeFlags, Elements, Geometry, IndexWidth, Indices, Mesh, MeshBuilder, Topology,
};
pub use kernels::{Backend, Listing};
pub use renderer::{MAX_THREADS, Options, Renderer};
pub use shared_plane::{SharedPlane, Target};
pub use special_path::{PathCounts, SpecialPath};
pub use state::{DrawState, Versioned, Watched};
pub use stats::{Interpreted, Stats};
pub use tiles::{ChannelOrder, PixelRows};
pub use trace::{Traced, TracedVertex};
