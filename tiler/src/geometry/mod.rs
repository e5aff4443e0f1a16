//! The geometry phase: from batches of primitives to bins of records.
//!
//! `plan` divides the waiting draws into jobs, and `phase` hands those to the threads. A thread takes each batch of its
//! job through `stages`, then through `assembly` and `clip` if it needs them, and last through the `binner`.

mod assembly;
mod binner;
mod bins;
mod clip;
mod phase;
mod plan;
mod sink;
mod stages;

pub(crate) use bins::{Bins, Grid, Placement, Run};
pub(crate) use phase::{FinishedJob, GeometryPhase, Inputs, Lent};
pub(crate) use sink::{Ready, Sink};
pub(crate) use stages::{Draw, Stages};
