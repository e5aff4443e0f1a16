//! Runs draws: the kernel cache and its fallback, batches, bins, tiles and threads. It knows no GL.
//!
//! This crate is internal to [Cullet](https://docs.rs/cullet) and changes without notice.
//!
//! A [`Renderer`] gathers draws into *packets*, and its *engine* runs those in two parallel phases. One thread *leads*
//! the engine at a time: a worker while the caller goes on with its calls, and the caller once it needs the results.
//!
//! 1. The *geometry* phase takes *batches*, which are a few hundred vertices and the primitives that join them, through
//!    the position, cull, varying and setup stages. Setup leaves a *record* of each primitive, and the records are
//!    sorted by tile into *bins*.
//! 2. The *tile* phase draws each tile's records in the order of submission.
//!
//! A *kernel* is the generated code of one stage, and a *program* is the code of all the stages of a draw. The threads
//! of a phase are numbered from zero, which is the leader: that number is a thread's *seat*.

#![deny(unsafe_code)]

mod budgets;
mod dispatch;
mod engine;
mod failure;
mod geometry;
mod handover;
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
    Array, Buffer, Bytes, ClusteredMesh, EdgeFlags, Elements, Geometry, IndexWidth, Indices, Mesh, MeshBuilder,
    Topology,
};
pub use kernels::{Backend, Listing};
pub use renderer::{MAX_THREADS, Options, Renderer};
pub use shared_plane::{SharedPlane, Target};
pub use special_path::{PathCounts, SpecialPath};
pub use state::{DrawState, Watched};
pub use stats::{Interpreted, Stats};
pub use system::pages::new_texels;
pub use system::with_wide_vectors;
pub use tiles::{ChannelOrder, PixelRows};
pub use trace::{Traced, TracedVertex};
