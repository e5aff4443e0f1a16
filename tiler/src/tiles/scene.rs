//! All that the tiles read, and the way from a run to its part of that.

use cullet_pipeline::{Kind, Uniforms};

use crate::Budgets;
use crate::geometry::{Bins, Grid, Run};
use crate::kernels::RasterStages;
use crate::queue::{Paint, Paints};

#[derive(Clone, Copy)]
pub(crate) struct Scene<'a> {
    pub paints: &'a Paints,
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
    pub fn paint_of(&self, run: &Run) -> &'a Paint {
        &self.paints[run.paint]
    }

    #[inline]
    pub fn stages_of(&self, paint: &'a Paint, kind: Kind) -> &'a RasterStages {
        paint.program.raster(kind)
    }

    #[inline]
    pub fn uniforms_of(&self, paint: &'a Paint) -> Uniforms<'a> {
        self.paints.uniforms(paint)
    }
}
