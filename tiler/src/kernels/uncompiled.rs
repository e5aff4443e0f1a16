//! Stands in for `compiled.rs` when the `jit` feature is off: the interpreter takes every job.

use cullet_pipeline::{
    CullCounts, CullJob, CullKey, KernelKey, PositionJob, PositionKey, SetupJob, SetupKey, ShadeKey, TileJob,
    VaryingJob, VaryingKey, VectorWidth,
};

use crate::{Backend, Failure, Interpreted, Listing, Options, Stats};

fn not_built() -> Failure {
    Failure::Compile("Cullet was built without its `jit` feature".into())
}

pub(crate) struct Library {
    pub width: VectorWidth,
}

impl Library {
    pub fn new(_: &Options, _: bool) -> Self {
        Self { width: VectorWidth::Bits128 }
    }

    pub fn find(&mut self, _: KernelKey, backend: Backend) -> Result<Code, Failure> {
        if backend == Backend::Jit { Err(not_built()) } else { Ok(Code { chosen: backend == Backend::Interpreter }) }
    }

    pub fn keep(&mut self, _: &std::sync::Arc<super::Program>) {}

    pub fn stats(&self) -> Stats {
        Stats::default()
    }

    pub fn reset_stats(&mut self) {}

    pub fn obstacle() -> Option<&'static str> {
        Some("the JIT is not built")
    }

    pub fn listing(&self, _: KernelKey) -> Result<Listing, Failure> {
        Err(not_built())
    }
}

pub(crate) struct Code {
    chosen: bool,
}

impl Code {
    pub const INTERPRETER: Self = Self { chosen: true };

    fn count(&self, tally: &mut Interpreted) {
        if self.chosen {
            tally.by_choice += 1;
        } else {
            tally.jit_not_built += 1;
        }
    }

    pub fn position(&self, key: &PositionKey, job: PositionJob, tally: &mut Interpreted) -> bool {
        self.count(tally);
        cullet_interp::position(key, job)
    }

    pub fn cull(&self, key: &CullKey, job: CullJob, tally: &mut Interpreted) -> CullCounts {
        self.count(tally);
        cullet_interp::cull(key, job)
    }

    pub fn varying(&self, key: &VaryingKey, job: VaryingJob, tally: &mut Interpreted) {
        self.count(tally);
        cullet_interp::varying(key, job);
    }

    pub fn setup(&self, key: &SetupKey, job: SetupJob, tally: &mut Interpreted) {
        self.count(tally);
        cullet_interp::setup(key, job);
    }

    pub fn raster(&self, _cover: &Self, key: &ShadeKey, job: TileJob, _pixels: u64, tally: &mut Interpreted) -> u64 {
        self.count(tally);
        cullet_interp::raster(key, job)
    }
}
