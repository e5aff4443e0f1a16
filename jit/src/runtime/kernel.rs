//! A compiled kernel, and the checks on the jobs that it is given.

use cullet_pipeline::{
    BATCH_PRIMITIVES, CullCounts, CullJob, KernelKey, LANES, PositionJob, RecordLayout, SetupJob, VaryingJob,
    VectorWidth,
};

use super::executable::Executable;
use super::perf_map;
use crate::CompileError;
use crate::arguments::{CullArguments, SetupArguments, VertexArguments};
use crate::compile::{compile, guarded};
use crate::target::Target;

/// From a pointer to a stage's arguments to its result.
type Entry = unsafe extern "C" fn(*mut u8) -> u64;

/// The machine code of one key.
pub struct Kernel {
    pub(super) key: KernelKey,
    pub(super) width: VectorWidth,
    executable: Executable,
    /// Where in its pages the function starts.
    entry: usize,
}

impl Kernel {
    /// Compiles a key for this machine, as a stage of a pipeline with vectors of this `width`.
    pub fn compile(key: &KernelKey, width: VectorWidth) -> Result<Self, CompileError> {
        guarded(|| {
            let (_, code) = compile(key, width, &Target::host()?, false)?;
            let executable = Executable::new(&code.bytes).map_err(CompileError::no_memory)?;
            perf_map::announce(key, executable.code());
            Ok(Self { key: *key, width, executable, entry: code.entry })
        })
    }

    /// # Safety
    ///
    /// `arguments` are those of the kernel's stage, and all that they point to is as large as its key says.
    pub(super) unsafe fn call<T>(&self, arguments: &mut T) -> u64 {
        // SAFETY: the pages hold one function of this signature, in the host's C calling convention, from `entry` on.
        let entry = unsafe { std::mem::transmute::<*const u8, Entry>(self.executable.code()[self.entry..].as_ptr()) };
        // SAFETY: the caller's promise.
        unsafe { entry(std::ptr::from_mut(arguments).cast()) }
    }

    /// Runs a position kernel. Returns whether any vertex is outside the clip volume.
    ///
    /// # Safety
    ///
    /// The position stream holds a value in the key's format at each of the job's indices.
    pub unsafe fn position(&self, job: PositionJob) -> bool {
        let count = job.indices.len();
        assert!(matches!(self.key, KernelKey::Position(_)));
        assert!(is_whole_groups(count));
        assert!(count <= job.screen.len());
        let mut arguments = VertexArguments {
            uniforms: *job.uniforms,
            streams: job.streams,
            indices: job.indices.as_ptr(),
            count,
            needed: std::ptr::null(),
            results: job.screen.as_mut_ptr().cast(),
        };
        // SAFETY: the stage and the sizes are checked, and the caller answers for the indices.
        unsafe { self.call(&mut arguments) != 0 }
    }

    /// Runs a varying kernel.
    ///
    /// # Safety
    ///
    /// Each stream that the key has a format for holds a value in that format at each of the job's indices.
    pub unsafe fn varying(&self, job: VaryingJob) {
        let KernelKey::Varying(key) = &self.key else { panic!("not a varying kernel") };
        let count = job.indices.len();
        assert!(is_whole_groups(count));
        assert!(count / LANES <= job.needed.len());
        assert!(count * key.layout().stride() <= job.varyings.len());
        let mut arguments = VertexArguments {
            uniforms: *job.uniforms,
            streams: job.streams,
            indices: job.indices.as_ptr(),
            count,
            needed: job.needed.as_ptr(),
            results: job.varyings.as_mut_ptr().cast(),
        };
        // SAFETY: the stage and the sizes are checked, and the caller answers for the indices.
        unsafe { self.call(&mut arguments) };
    }

    /// Runs a cull kernel.
    ///
    /// # Safety
    ///
    /// Every corner, in the padding too, is one of the job's vertices.
    pub unsafe fn cull(&self, job: CullJob) -> CullCounts {
        assert!(matches!(self.key, KernelKey::Cull(_)));
        assert!((1..=BATCH_PRIMITIVES).contains(&job.count));
        assert!(job.count.next_multiple_of(LANES) <= job.triangles.len());
        let mut arguments = CullArguments {
            uniforms: *job.uniforms,
            triangles: job.triangles.as_ptr(),
            count: job.count,
            screen: job.screen.as_ptr(),
            survivors: job.survivors.as_mut_ptr(),
            counts: CullCounts::default(),
        };
        // SAFETY: the stage and the sizes are checked, and the caller answers for the corners.
        let survivors = unsafe { self.call(&mut arguments) } as u32;
        CullCounts { survivors, ..arguments.counts }
    }

    /// Runs a setup kernel.
    ///
    /// # Safety
    ///
    /// Every corner is one of the job's vertices, whose varyings are in the key's layout and are followed by its slack.
    /// Each primitive's provoking corner is one of its three.
    pub unsafe fn setup(&self, job: SetupJob) {
        let KernelKey::Setup(key) = &self.key else { panic!("not a setup kernel") };
        let count = job.primitives.len();
        assert!(is_whole_groups(count) && count <= BATCH_PRIMITIVES);
        assert!(count <= job.bounds.len());
        assert!(count * key.record.stride() + RecordLayout::SLACK <= job.records.len());
        let mut arguments = SetupArguments {
            uniforms: *job.uniforms,
            primitives: job.primitives.as_ptr(),
            count,
            stipple_counts: job.stipple_counts.as_ptr(),
            screen: job.vertices.screen.as_ptr(),
            varyings: job.vertices.varyings.as_ptr(),
            records: job.records.as_mut_ptr(),
            bounds: job.bounds.as_mut_ptr(),
        };
        // SAFETY: the stage and the sizes are checked, and the caller answers for the corners.
        unsafe { self.call(&mut arguments) };
    }
}

fn is_whole_groups(count: usize) -> bool {
    count > 0 && count.is_multiple_of(LANES)
}
