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
    /// Were wholly outside the view volume, a clip plane or the scissor box.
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
        self.facets_submitted += other.facets_submitted;
        self.facets_culled += other.facets_culled;
        self.facets_clipped += other.facets_clipped;
        self.facets_empty += other.facets_empty;
        self.facets_drawn += other.facets_drawn;
        self.draws += other.draws;
        self.cache_hits += other.cache_hits;
        self.cache_misses += other.cache_misses;
        self.cache_evictions += other.cache_evictions;
        self.kernels_compiled += other.kernels_compiled;
        self.compile_time += other.compile_time;
        self.interpreted += other.interpreted;
        self.paths += other.paths;
    }
}

impl AddAssign for Interpreted {
    fn add_assign(&mut self, other: Self) {
        self.by_choice += other.by_choice;
        self.not_ready += other.not_ready;
        self.compile_failed += other.compile_failed;
        self.no_executable_memory += other.no_executable_memory;
        self.jit_not_built += other.jit_not_built;
    }
}
