//! All that the tiles read, and the way from a run to its part of that.

use cullet_pipeline::Kind;

use crate::geometry::{Bins, Grid, Run};
use crate::kernels::{Programs, RasterStages};
use crate::queue::{Queue, QueuedDraw};
use crate::{Budgets, DrawState};

pub(crate) struct Scene<'a> {
    pub queue: &'a Queue,
    pub state: &'a DrawState,
    pub programs: &'a Programs,
    /// By seat.
    pub bins: &'a [Bins],
    pub grid: Grid,
    pub budgets: &'a Budgets,
}

impl<'a> Scene<'a> {
    #[inline]
    pub fn bins_of(&self, run: &Run) -> &'a Bins {
        &self.bins[usize::from(run.seat)]
    }

    #[inline]
    pub fn draw_of(&self, run: &Run) -> &'a QueuedDraw {
        &self.queue.draws[run.draw as usize]
    }

    #[inline]
    pub fn stages_of(&self, draw: &QueuedDraw, kind: Kind) -> &'a RasterStages {
        self.programs[draw.program].raster(kind)
    }
}
