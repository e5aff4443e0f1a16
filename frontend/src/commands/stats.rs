//! What a context has done, and with what code.

use std::fmt;
use std::time::Duration;

use crate::Context;
use crate::base::{OrGl, Result};

/// Counts that answer "why is my model invisible?" and "why is this slow?". `Display` writes them as a short report.
///
/// Facets are counted as triangles, so a quad is two.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Stats {
    /// Draws that reached the engine. Primitives that follow one another may be one draw.
    pub draws: u64,
    /// All facets.
    pub facets_submitted: u64,
    /// Facets that faced the wrong way. Many suggest the wrong [`front_face`](Context::front_face).
    pub facets_culled: u64,
    /// Facets wholly outside the view volume or a clip plane. Many suggest the wrong matrices.
    pub facets_clipped: u64,
    /// Facets too small or too thin to cover a sample.
    pub facets_empty: u64,
    /// Facets that reached the rasterizer. If they do not show, a fragment test or a mask hides them.
    pub facets_drawn: u64,
    /// Kernels that the cache had.
    pub cache_hits: u64,
    /// Kernels that the cache lacked.
    pub cache_misses: u64,
    /// Kernels that the cache dropped. Many call for a greater [capacity](crate::ContextBuilder::cache_capacity).
    pub cache_evictions: u64,
    /// Kernels that were compiled.
    pub kernels_compiled: u64,
    /// The time that compiling took.
    pub compile_time: Duration,
    /// Work that the interpreter took.
    pub interpreted: InterpretedWork,
}

/// How often the interpreter stood in for generated code, by cause.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct InterpretedWork {
    /// The back end was [`Backend::Interpreter`](crate::Backend::Interpreter).
    pub by_choice: u64,
    /// The kernel was still compiling, and the work was too small to wait for it.
    pub not_ready: u64,
    /// The kernel could not be compiled.
    pub compile_failed: u64,
    /// The host refused executable memory.
    pub no_executable_memory: u64,
    /// The `jit` Cargo feature is off.
    pub jit_not_built: u64,
}

impl fmt::Display for Stats {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let Self { draws, facets_submitted, facets_culled, facets_clipped, facets_empty, facets_drawn, .. } = self;
        write!(formatter, "facets: {facets_submitted} submitted in {draws} draws, {facets_drawn} drawn, ")?;
        writeln!(formatter, "{facets_culled} culled, {facets_clipped} clipped away, {facets_empty} without a sample")?;
        let Self { cache_hits, cache_misses, cache_evictions, kernels_compiled, compile_time, interpreted, .. } = self;
        write!(formatter, "kernels: {kernels_compiled} compiled in {compile_time:.1?}, ")?;
        write!(formatter, "{cache_hits} cache hits, {cache_misses} misses, {cache_evictions} evictions")?;
        let causes = [
            (interpreted.by_choice, "by choice"),
            (interpreted.not_ready, "while compiling"),
            (interpreted.compile_failed, "as compiling failed"),
            (interpreted.no_executable_memory, "for lack of executable memory"),
            (interpreted.jit_not_built, "as the JIT is not built"),
        ];
        let mut causes = causes.into_iter().filter(|&(count, _)| count > 0);
        causes.try_for_each(|(count, cause)| write!(formatter, "\ninterpreted: {count} {cause}"))
    }
}

/// The code that was generated for one stage of a draw. The texts are for people, and change between versions.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct KernelListing {
    /// The stage's name.
    pub stage: String,
    /// The state that the code is specialised to.
    pub key: String,
    /// Cranelift's intermediate representation.
    pub ir: String,
    /// The machine code, disassembled.
    pub assembly: String,
    /// How long it takes to compile.
    pub compile_time: Duration,
}

/// # Looking inside
impl Context {
    /// Draws what is queued, and returns the counts since the context was made or they were reset.
    pub fn stats(&mut self) -> Stats {
        self.finish_unless_open();
        let stats = self.renderer.stats();
        Stats {
            draws: stats.draws,
            facets_submitted: stats.facets_submitted,
            facets_culled: stats.facets_culled,
            facets_clipped: stats.facets_clipped,
            facets_empty: stats.facets_empty,
            facets_drawn: stats.facets_drawn,
            cache_hits: stats.cache_hits,
            cache_misses: stats.cache_misses,
            cache_evictions: stats.cache_evictions,
            kernels_compiled: stats.kernels_compiled,
            compile_time: stats.compile_time,
            interpreted: InterpretedWork {
                by_choice: stats.interpreted.by_choice,
                not_ready: stats.interpreted.not_ready,
                compile_failed: stats.interpreted.compile_failed,
                no_executable_memory: stats.interpreted.no_executable_memory,
                jit_not_built: stats.interpreted.jit_not_built,
            },
        }
    }

    /// Draws what is queued, and sets the counts to zero.
    pub fn reset_stats(&mut self) {
        self.finish_unless_open();
        self.renderer.reset_stats();
    }

    /// The generated code of each stage of the last draw. It fails without the `jit` Cargo feature.
    pub fn kernel_listings(&mut self) -> Result<Vec<KernelListing>> {
        let listings = self.immediate(|gl| gl.renderer.listings().or_gl())?;
        let convert = |listing: cullet_tiler::Listing| KernelListing {
            stage: listing.stage.to_string(),
            key: listing.key,
            ir: listing.ir,
            assembly: listing.assembly,
            compile_time: listing.compile_time,
        };
        Ok(listings.into_iter().map(convert).collect())
    }

    /// The keys of [`Self::kernel_listings`], without compiling them. It is for Cullet's own tests, and is not stable.
    #[doc(hidden)]
    pub fn kernel_keys(&mut self) -> Vec<cullet_pipeline::KernelKey> {
        self.finish_unless_open();
        self.renderer.kernel_keys()
    }

    /// How often the engine took each of its special paths. It is for Cullet's own tests, and is not stable.
    #[doc(hidden)]
    pub fn special_paths(&mut self) -> cullet_tiler::PathCounts {
        self.finish_unless_open();
        self.renderer.stats().paths
    }

    fn finish_unless_open(&mut self) {
        if self.leave_primitives().is_ok() {
            let _reported = self.immediate(|gl| gl.renderer.flush().or_gl());
        }
    }
}
