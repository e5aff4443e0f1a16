//! Every stage of Cullet's pipeline in plain scalar Rust, for any key.
//!
//! This crate is internal to [Cullet](https://docs.rs/cullet) and changes without notice.
//!
//! It is the reference for the generated code, which must give the same bits, and it shares no logic with that. Each
//! file has a namesake in `cullet-jit`. The order of every floating-point operation here is part of the contract.

#![forbid(unsafe_code)]

mod aliased_line;
mod blend;
mod combine;
mod cover;
mod cull;
mod depth;
mod fetch;
mod interpolate;
mod lighting;
mod math;
mod position;
mod sample;
mod setup;
mod shade;
mod shape;
mod stencil;
mod texel;
mod trim;
mod varying;

pub use aliased_line::AliasedLine;
pub use cull::cull;
pub use fetch::fetch;
pub use position::{ClipCoordinates, clip_coordinates, position};
pub use setup::setup;
pub use shade::raster;
pub use shape::{Point, doubled_area};
pub use varying::varying;
