//! A compiled kernel, and the checks on the jobs that it is given.

use cullet_pipeline::{
    BATCH_PRIMITIVES, CullCounts, CullJob, KernelKey, LANES, PositionJob, RecordLayout, SetupJob, VaryingJob,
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
    executable: Executable,
}

impl Kernel {
    /// Compiles a key for this machine.
    pub fn compile(key: &KernelKey) -> Result<Self, CompileError> {
        guarded(|| {
            let (_, compiled) = compile(key, &Target::host()?, false)?;
            let executable = Executable::new(compiled.code_buffer()).map_err(CompileError::no_memory)?;
            perf_map::announce(key, executable.code());
            Ok(Self { key: *key, executable })
        })
    }

    /// # Safety
    ///
    /// `arguments` are those of the kernel's stage, and all that they point to is as large as its key says.
    pub(super) unsafe fn call<T>(&self, arguments: &mut T) -> u64 {
        // SAFETY: the pages hold one function of this signature, in the host's C calling convention, from their start.
        let entry = unsafe { std::mem::transmute::<*const u8, Entry>(self.executable.code().as_ptr()) };
        // SAFETY: the caller's promise.
        unsafe { entry(std::ptr::from_mut(arguments).cast()) }
    }

    /// Runs a position kernel. Returns whether any vertex is outside the clip volume.
    ///
    /// # Safety
    ///
    /// The position stream holds a value in the key's format at each of the job's indices.
    pub unsafe fn position(&self, PositionJob { uniforms, streams, indices, screen }: PositionJob) -> bool {
        let (count, indices) = (indices.len(), indices.as_ptr());
        assert!(matches!(self.key, KernelKey::Position(_)) && is_whole_groups(count) && count <= screen.len());
        let (needed, results) = (std::ptr::null(), screen.as_mut_ptr().cast());
        // SAFETY: the stage and the sizes are checked, and the caller answers for the indices.
        unsafe {
            self.call(&mut VertexArguments { uniforms: *uniforms, streams, indices, count, needed, results }) != 0
        }
    }

    /// Runs a varying kernel.
    ///
    /// # Safety
    ///
    /// Each stream that the key has a format for holds a value in that format at each of the job's indices.
    pub unsafe fn varying(&self, VaryingJob { uniforms, streams, indices, needed, varyings }: VaryingJob) {
        let (KernelKey::Varying(key), count) = (&self.key, indices.len()) else { panic!("not a varying kernel") };
        assert!(
            is_whole_groups(count) && count / LANES <= needed.len() && count * key.layout().stride() <= varyings.len()
        );
        let (indices, needed, results) = (indices.as_ptr(), needed.as_ptr(), varyings.as_mut_ptr().cast());
        // SAFETY: the stage and the sizes are checked, and the caller answers for the indices.
        unsafe { self.call(&mut VertexArguments { uniforms: *uniforms, streams, indices, count, needed, results }) };
    }

    /// Runs a cull kernel.
    ///
    /// # Safety
    ///
    /// Every corner, in the padding too, is one of the job's vertices.
    pub unsafe fn cull(&self, CullJob { uniforms, triangles, count, screen, survivors }: CullJob) -> CullCounts {
        assert!(matches!(self.key, KernelKey::Cull(_)));
        assert!((1..=BATCH_PRIMITIVES).contains(&count) && count.next_multiple_of(LANES) <= triangles.len());
        let (triangles, screen, survivors) = (triangles.as_ptr(), screen.as_ptr(), survivors.as_mut_ptr());
        let mut arguments =
            CullArguments { uniforms: *uniforms, triangles, count, screen, survivors, counts: CullCounts::default() };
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
    pub unsafe fn setup(&self, SetupJob { uniforms, primitives, stipple_counts, vertices, records, bounds }: SetupJob) {
        let (KernelKey::Setup(key), count) = (&self.key, primitives.len()) else { panic!("not a setup kernel") };
        assert!((1..=BATCH_PRIMITIVES).contains(&count) && count.is_multiple_of(LANES));
        assert!(count <= bounds.len() && count * key.record.stride() + RecordLayout::SLACK <= records.len());
        let (primitives, stipple_counts) = (primitives.as_ptr(), stipple_counts.as_ptr());
        let (screen, varyings) = (vertices.screen.as_ptr(), vertices.varyings.as_ptr());
        let (records, bounds) = (records.as_mut_ptr(), bounds.as_mut_ptr());
        // SAFETY: the stage and the sizes are checked, and the caller answers for the corners.
        unsafe {
            self.call(&mut SetupArguments {
                uniforms: *uniforms,
                primitives,
                count,
                stipple_counts,
                screen,
                varyings,
                records,
                bounds,
            })
        };
    }
}

fn is_whole_groups(count: usize) -> bool {
    count > 0 && count.is_multiple_of(LANES)
}
