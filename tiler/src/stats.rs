//! Counts of what a renderer has done.

use std::ops::AddAssign;
use std::time::Duration;

use crate::PathCounts;

/// Counts since the renderer was made or they were last reset. Queued draws are counted when they are flushed.
///
/// A facet here is a triangle, after quads and polygons are split. Each one submitted is culled, clipped, empty or drawn.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[allow(missing_docs)]
pub struct Stats {
    pub facets_submitted: u64,
    /// Faced the wrong way.
    pub facets_culled: u64,
    /// Lay wholly outside the view volume, a clip plane or the scissor box.
    pub facets_clipped: u64,
    /// Had no area, or fell between the samples.
    pub facets_empty: u64,
    pub facets_drawn: u64,
    pub draws: u64,
    pub cache_hits: u64,
    pub cache_misses: u64,
    pub cache_evictions: u64,
    pub kernels_compiled: u64,
    pub compile_time: Duration,
    pub interpreted: Interpreted,
    pub paths: PathCounts,
}

/// How many jobs of a stage the interpreter took, by the reason.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Interpreted {
    /// It is the chosen back end.
    pub by_choice: u64,
    /// The kernel was not compiled yet.
    pub not_ready: u64,
    /// Compiling the kernel failed.
    pub compile_failed: u64,
    /// The host refused executable memory.
    pub no_executable_memory: u64,
    /// The `jit` feature is off.
    pub jit_not_built: u64,
}

impl AddAssign for Stats {
    fn add_assign(&mut self, other: Self) {
        macro_rules! add {
            ($($($field:ident).+),+) => { $(self.$($field).+ += other.$($field).+;)+ };
        }
        add!(facets_submitted, facets_culled, facets_clipped, facets_empty, facets_drawn, draws);
        add!(cache_hits, cache_misses, cache_evictions, kernels_compiled, compile_time, paths);
        add!(interpreted.by_choice, interpreted.not_ready, interpreted.compile_failed);
        add!(interpreted.no_executable_memory, interpreted.jit_not_built);
    }
}
