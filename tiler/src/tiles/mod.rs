//! The tile phase: from bins to pixels, and from tiles to the caller's rows.
//!
//! `links` lists each tile's runs, `strips` divides the tiles, and `phase` hands those to the threads. In each tile the
//! `painter` keeps the runs as a `sketch`, or else drops those that `occlusion` finds hidden and draws the rest.

mod depth_range;
mod large;
mod links;
mod occlusion;
mod output;
mod painter;
mod patch;
mod phase;
mod pixels;
mod scene;
mod sketch;
mod strips;
mod transfer;

pub(crate) use output::Output;
pub use output::{ChannelOrder, PixelRows};
pub(crate) use phase::TilePhase;
pub(crate) use scene::Scene;
pub(crate) use transfer::{copy, read};
