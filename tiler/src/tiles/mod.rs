//! The tile phase: from bins to pixels, and from tiles to the caller's rows.

mod large;
mod occlusion;
mod output;
mod painter;
mod phase;
mod resolve;
mod sketch;
mod transfer;

pub(crate) use output::Output;
pub use output::{ChannelOrder, PixelRows};
pub(crate) use phase::{Scene, TilePhase};
pub(crate) use transfer::{copy, read};
