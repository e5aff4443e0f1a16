//! The geometry phase: from batches of primitives to bins of records.

mod assembly;
mod binner;
mod clip;
mod phase;
mod plan;
mod shared;
mod stages;

pub(crate) use assembly::{Ready, Sink};
pub(crate) use binner::{Bins, Placement, Run};
pub(crate) use phase::{GeometryPhase, Inputs};
pub(crate) use plan::Work;
pub(crate) use stages::{Draw, Stages};
