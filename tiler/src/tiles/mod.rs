//! The tile phase: from bins to pixels, and from tiles to the caller's rows.
//!
//! `links` lists each tile's runs, `plan` divides the tiles into `strips` and `bands`, and `phase` hands those to each
//! thread's `workspace`. In each tile the `painter` drops the runs that `occlusion` finds hidden, and keeps the rest as a
//! `sketch` or else draws them.

mod bands;
mod large;
mod links;
mod occlusion;
mod output;
mod painter;
mod phase;
mod pixels;
mod plan;
mod scene;
mod shape;
mod sketch;
mod strips;
mod transfer;
mod workspace;

pub(crate) use output::Output;
pub use output::{ChannelOrder, PixelRows};
pub(crate) use phase::TilePhase;
pub(crate) use scene::Scene;
pub(crate) use transfer::{copy, read};
