//! The geometry phase: from batches of primitives to bins of records.
//!
//! `plan` divides the waiting draws into jobs, and `phase` hands those to the threads. In `stages` a thread culls each
//! batch of its job, or has `clusters` cull each section. What is left goes through `survivors`, then through `assembly`
//! and `clip` if it needs them, and last through the `binner`.

mod assembly;
mod binner;
mod bins;
mod clip;
mod clusters;
mod compact;
mod footprint;
mod phase;
mod plan;
mod sink;
mod stages;
mod survivors;

pub(crate) use bins::{Bins, Grid, Placement, Run};
pub(crate) use phase::{FinishedJob, GeometryPhase, Inputs, Lent};
pub(crate) use sink::{Ready, Sink};
pub(crate) use stages::{Draw, Stages};

/// Makes working memory at least `len` long.
fn grow<T: Clone + Default>(items: &mut Vec<T>, len: usize) -> Result<(), std::collections::TryReserveError> {
    if items.len() < len {
        items.try_reserve_exact(len - items.len())?;
        items.resize(len, T::default());
    }
    Ok(())
}
