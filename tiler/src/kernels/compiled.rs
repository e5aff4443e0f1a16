//! Runs a stage's job in its kernel, or in the interpreter if there is none to be had.
//!
//! Every kernel's safety contract requires a job that is valid for its key. The renderer checks each index against its
//! array before it queues a draw; a batch's corners come from the batcher and the clipper; and records come from the
//! setup stage of the same [`Program`](super::Program). The interpreter, which checks every access, takes the same jobs.

#![allow(unsafe_code)]

use std::sync::{Arc, Mutex};
use std::time::Instant;

use cullet_jit::{CompileError, Kernel};
use cullet_pipeline::{
    CullCounts, CullJob, CullKey, KernelKey, PositionJob, PositionKey, SetupJob, SetupKey, ShadeKey, TileJob,
    VaryingJob, VaryingKey, VectorWidth,
};

use super::cache::{Cache, Slot};
use super::{Program, background};
use crate::system::{fork, lock};
use crate::{Backend, Failure, Interpreted, Listing, Options, Stats};

/// Roughly the nanoseconds that the interpreter spends on a vertex, a primitive or a pixel.
const ITEM_COST: u64 = 120;

/// One renderer's way into a kernel cache.
pub(crate) struct Library {
    /// `None` is the process's.
    pub(super) cache: Option<Cache>,
    pub width: VectorWidth,
    compiles_in_background: bool,
    /// Shared with whichever thread compiles this renderer's misses.
    stats: Arc<Mutex<Stats>>,
}

impl Library {
    pub fn new(options: &Options, compiles_in_background: bool) -> Self {
        cullet_jit::detect_profiler();
        let width = options.max_width.min(cullet_jit::widest_vectors());
        Self { cache: options.cache_capacity.map(Cache::new), width, compiles_in_background, stats: Arc::default() }
    }

    pub fn find(&mut self, key: KernelKey, backend: Backend) -> Result<Code, Failure> {
        if backend == Backend::Interpreter {
            return Ok(Code::INTERPRETER);
        }
        let (slot, is_new) = match &mut self.cache {
            Some(cache) => cache.find(key, self.width, &self.stats),
            None => Cache::with_shared(|cache| cache.find(key, self.width, &self.stats)),
        };
        if backend == Backend::Jit {
            slot.wait().as_ref().map_err(|error| Failure::Compile(error.to_string()))?;
        } else if is_new && self.compiles_in_background {
            background::compile(&slot);
        }
        Ok(Code(Some(slot)))
    }

    /// Has the cache keep a program whose every kernel was a hit.
    pub fn keep(&mut self, program: &Arc<Program>) {
        match &mut self.cache {
            Some(cache) => cache.keep(program),
            None => Cache::with_shared(|cache| cache.keep(program)),
        }
    }

    pub fn stats(&self) -> Stats {
        let _no_fork = fork::postpone();
        *lock(&self.stats)
    }

    pub fn reset_stats(&mut self) {
        self.stats = Arc::default();
    }

    /// Why there can be no kernels, if that is so. It compiles a small one to find out.
    pub fn obstacle() -> Option<&'static str> {
        let _no_fork = fork::postpone();
        let key = CullKey { facing: cullet_pipeline::Facing::default(), max_sample_offset: 0 };
        match Kernel::compile(&KernelKey::Cull(key), VectorWidth::Bits128) {
            Ok(_) => None,
            Err(CompileError::NoExecutableMemory(_)) => Some("the host refuses executable memory"),
            Err(CompileError::Failed(_)) => Some("kernels do not compile for this host"),
        }
    }

    pub fn listing(&self, key: KernelKey) -> Result<Listing, Failure> {
        let _no_fork = fork::postpone();
        let failure = |error: CompileError| Failure::Compile(error.to_string());
        let start = Instant::now();
        let _kernel = Kernel::compile(&key, self.width).map_err(failure)?;
        let compile_time = start.elapsed();
        let cullet_jit::Listing { ir, assembly } = cullet_jit::listing(&key, self.width).map_err(failure)?;
        Ok(Listing { stage: key.stage(), key: format!("{key:?}"), compile_time, ir, assembly })
    }
}

/// The code of one stage. It keeps its kernel alive, even after the cache has let go of it.
pub(crate) struct Code(Option<Arc<Slot>>);

impl Code {
    pub const INTERPRETER: Self = Self(None);

    /// The kernel for a job of this many items, or else the reason counted in `tally`.
    #[inline]
    fn kernel(&self, items: u64, tally: &mut Interpreted) -> Option<&Kernel> {
        let Some(slot) = &self.0 else {
            tally.by_choice += 1;
            return None;
        };
        match slot.get(items * ITEM_COST) {
            Some(Ok(kernel)) => return Some(kernel),
            Some(Err(CompileError::NoExecutableMemory(_))) => tally.no_executable_memory += 1,
            Some(Err(CompileError::Failed(_))) => tally.compile_failed += 1,
            None => tally.not_ready += 1,
        }
        None
    }

    pub fn position(&self, key: &PositionKey, job: PositionJob, tally: &mut Interpreted) -> bool {
        match self.kernel(job.indices.len() as u64, tally) {
            // SAFETY: every index was checked against the position array.
            Some(kernel) => unsafe { kernel.position(job) },
            None => cullet_interp::position(key, job),
        }
    }

    pub fn cull(&self, key: &CullKey, job: CullJob, tally: &mut Interpreted) -> CullCounts {
        match self.kernel(job.count as u64, tally) {
            // SAFETY: the triangles are a batch's, whose corners are places among its vertices.
            Some(kernel) => unsafe { kernel.cull(job) },
            None => cullet_interp::cull(key, job),
        }
    }

    pub fn varying(&self, key: &VaryingKey, job: VaryingJob, tally: &mut Interpreted) {
        match self.kernel(job.indices.len() as u64, tally) {
            // SAFETY: the key's formats are those of the draw's arrays, and every index was checked against each.
            Some(kernel) => unsafe { kernel.varying(job) },
            None => cullet_interp::varying(key, job),
        }
    }

    pub fn setup(&self, key: &SetupKey, job: SetupJob, tally: &mut Interpreted) {
        match self.kernel(job.primitives.len() as u64, tally) {
            // SAFETY: corners are places among a batch's vertices or the clipper's, and both have slack after them.
            Some(kernel) => unsafe { kernel.setup(job) },
            None => cullet_interp::setup(key, job),
        }
    }

    /// Covers and shades about this many `pixels`. Returns the samples that passed, if the key counts them.
    pub fn raster(&self, cover: &Self, key: &ShadeKey, job: TileJob, pixels: u64, tally: &mut Interpreted) -> u64 {
        if let Some(shade) = self.kernel(pixels, tally)
            && let Some(cover) = cover.kernel(pixels, tally)
        {
            // SAFETY: each start is that of a record which setup wrote in this key's layout.
            unsafe { shade.raster(cover, job) }
        } else {
            cullet_interp::raster(key, job)
        }
    }
}
