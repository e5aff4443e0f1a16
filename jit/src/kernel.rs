//! Owns a kernel's executable memory, and calls it.

#![allow(unsafe_code)]

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

use cranelift_jit::{JITBuilder, JITModule};
use cranelift_module::{Linkage, Module};
use cullet_pipeline::{
    BATCH_PRIMITIVES, CullCounts, CullJob, KernelKey, LANES, Level, PositionJob, RecordLayout, SetupJob, ShadeKey,
    TILE_PIXELS, TILE_SIZE, TileJob, VaryingJob,
};

use crate::arguments::{CullArguments, SetupArguments, TileArguments, VertexArguments};
use crate::compile::compile;
use crate::target::Target;
use crate::{CompileError, backlog, span};

/// The machine code of one key. Its pages are written, then made executable and never writable again.
pub struct Kernel {
    key: KernelKey,
    entry: unsafe extern "C" fn(*mut u8) -> u64,
    _memory: Memory,
}

struct Memory(Option<JITModule>);

// SAFETY: nothing reaches the module through a shared reference.
unsafe impl Sync for Memory {}

impl Drop for Memory {
    fn drop(&mut self) {
        if let Some(module) = self.0.take() {
            // SAFETY: the code runs only while its kernel, which owns this, is borrowed.
            unsafe { module.free_memory() };
        }
    }
}

impl Kernel {
    /// Compiles a key for this machine.
    pub fn compile(key: &KernelKey) -> Result<Self, CompileError> {
        let target = Target::host()?;
        let (function, code) = compile(key, &target, false)?;
        let mut memory = Memory(None);
        let module = memory
            .0
            .insert(JITModule::new(JITBuilder::with_isa(target.isa, cranelift_module::default_libcall_names())));
        // Under `perf record`, Cranelift writes this name to the process's perf map.
        let name = format!(
            "cullet::{}::{:04x}",
            key.stage(),
            BuildHasherDefault::<DefaultHasher>::default().hash_one(key) as u16
        );
        let id = module.declare_function(&name, Linkage::Local, &function.signature).map_err(CompileError::failed)?;
        let refused = |error: cranelift_module::ModuleError| CompileError::NoExecutableMemory(error.to_string());
        module.define_function_bytes(id, code.buffer.alignment.into(), code.code_buffer(), &[]).map_err(refused)?;
        module.finalize_definitions().map_err(refused)?;
        // SAFETY: every kernel is built with this signature, in the host's C calling convention.
        let entry = unsafe {
            std::mem::transmute::<*const u8, unsafe extern "C" fn(*mut u8) -> u64>(module.get_finalized_function(id))
        };
        Ok(Self { key: *key, entry, _memory: memory })
    }

    /// # Safety
    ///
    /// `arguments` are those of the kernel's stage, and all that they point to is as large as its key says.
    unsafe fn call<T>(&self, arguments: &mut T) -> u64 {
        // SAFETY: the caller's promise.
        unsafe { (self.entry)(std::ptr::from_mut(arguments).cast()) }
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

    /// Runs a shade kernel on what `cover` finds. Returns the samples that passed, if the key counts them.
    ///
    /// # Safety
    ///
    /// At each of the job's starts lies a record that setup made in the key's layout.
    pub unsafe fn raster(&self, cover: &Self, job: TileJob) -> u64 {
        let KernelKey::Shade(key) = &self.key else { panic!("not a shade kernel") };
        assert!(matches!(cover.key, KernelKey::Cover(cover) if cover == key.cover()) && suits(key, &job));
        let (spans, backlog) = job.scratch.0.split_at_mut(span::CAPACITY * span::MAX_SIZE);
        assert!(backlog.len() >= backlog::SIZE);
        let (starts, spans) = (job.starts.as_ptr_range(), spans.as_mut_ptr());
        let [x, y] = [job.pixels.x0, job.pixels.y0].map(|first| first & -TILE_SIZE);
        let mut arguments = TileArguments {
            uniforms: *job.uniforms,
            textures: job.textures.each_ref().map(Option::as_deref),
            records: job.records.as_ptr(),
            starts: starts.start,
            starts_end: starts.start,
            pixels: job.pixels,
            first_quad: [[x, x + 1, x, x + 1], [y, y, y + 1, y + 1]],
            backlog: backlog.as_mut_ptr(),
            spans,
            spans_end: spans,
            color: job.color.as_mut_ptr(),
            depth: job.depth.as_mut_ptr(),
            stencil: job.stencil.as_mut_ptr(),
        };
        let mut passed = 0;
        let record_bytes = 4 * key.record.stride();
        prefetch(job.records, job.starts.iter().take(RECORDS_AT_ONCE), record_bytes);
        while arguments.starts < starts.end {
            if arguments.starts >= arguments.starts_end {
                let done = (arguments.starts.addr() - starts.start.addr()) / 4;
                let (now, later) = job.starts[done..].split_at((job.starts.len() - done).min(RECORDS_AT_ONCE));
                prefetch(job.records, later.iter().take(RECORDS_AT_ONCE), record_bytes);
                arguments.starts_end = now.as_ptr_range().end;
            }
            // SAFETY: the caller answers for the records, and the kernel stops before it could overrun the spans.
            unsafe { cover.call(&mut arguments) };
            if arguments.spans_end != spans {
                // SAFETY: the spans lie in the job's pixels, and `suits` has checked the tiles and the textures.
                passed += unsafe { self.call(&mut arguments) };
            }
        }
        passed
    }
}

/// Records are drawn this many at a time, while as many more are on their way into the cache.
const RECORDS_AT_ONCE: usize = 8 * LANES;

/// A tile's records lie scattered among those of other tiles, where no CPU guesses them, and Cranelift cannot prefetch.
fn prefetch<'a>(records: &[u32], starts: impl Iterator<Item = &'a u32>, record_bytes: usize) {
    for first in starts.map(|&start| records.as_ptr().wrapping_add(start as usize).cast::<i8>()) {
        for _address in [0, record_bytes / 2, record_bytes - 1].map(|offset| first.wrapping_add(offset)) {
            // SAFETY: a prefetch reads nothing that the program can see, and never faults.
            #[cfg(target_arch = "x86_64")]
            unsafe {
                std::arch::x86_64::_mm_prefetch::<{ std::arch::x86_64::_MM_HINT_T1 }>(_address)
            };
        }
    }
}

fn is_whole_groups(count: usize) -> bool {
    count > 0 && count.is_multiple_of(LANES)
}

/// Whether a job's pixels lie in one tile, and it has the planes and the kinds of texture that a key uses.
fn suits(ShadeKey { fragment, .. }: &ShadeKey, job: &TileJob) -> bool {
    let pixels = job.pixels;
    let in_one_tile = |first: i32, end: i32| (0..end).contains(&first) && end - (first & -TILE_SIZE) <= TILE_SIZE;
    let has = |used: bool, words: &[u32]| !used || words.len() == TILE_PIXELS * fragment.samples.count();
    let has_textures = fragment.textures.iter().zip(job.textures).all(|(stage, texture)| {
        let Some(sampler) = stage.as_ref().map(|stage| &stage.sampler) else { return true };
        match texture.as_ref().map(|texture| &texture.levels()[0]) {
            Some(Level::Color(texels)) => sampler.depth.is_none() && texels.dimension() == sampler.dimension,
            Some(Level::Depth(_)) => sampler.depth.is_some(),
            None => false,
        }
    });
    in_one_tile(pixels.x0, pixels.x1)
        && in_one_tile(pixels.y0, pixels.y1)
        && has(fragment.color.is_some(), job.color)
        && has(fragment.depth.is_some(), job.depth)
        && has(fragment.stencil.is_some(), job.stencil)
        && has_textures
}
