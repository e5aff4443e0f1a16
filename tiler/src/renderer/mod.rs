//! The renderer: checks and queues draws, and reads their results.

mod draw;

use std::num::NonZeroUsize;
use std::sync::Arc;

use cullet_pipeline::{Rect, VectorWidth};

use crate::dispatch::Dispatch;
use crate::kernels::{Library, Programs};
use crate::queue::Ending;
use crate::system::{DefaultFloatMode, scaling};
use crate::tiles::{self, Output};
use crate::trace::Tracer;
use crate::{
    Array, Backend, Budgets, DrawState, Failure, Geometry, Listing, PixelRows, SharedPlane, SpecialPath, Stats, Target,
    Traced,
};

/// The most threads that a renderer uses.
pub const MAX_THREADS: usize = 256;

/// How a renderer works. None of it changes a pixel.
#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    /// What runs the stages.
    pub backend: Backend,
    /// The most threads, the caller's among them. `None` is one for each CPU that the process may use.
    /// With one, no thread is ever started.
    pub threads: Option<NonZeroUsize>,
    /// Gives the renderer a cache of its own, of this many kernels. `None` shares the process's.
    pub cache_capacity: Option<NonZeroUsize>,
    /// Kernels get the widest vectors that the CPU has, up to these.
    pub max_width: VectorWidth,
    /// Only tests change these.
    pub budgets: Budgets,
}

/// Draws into a [`Target`].
pub struct Renderer {
    /// The state of the next draw.
    pub state: DrawState,
    threads: usize,
    budgets: Budgets,
    target: Target,
    target_rect: Rect,
    pub(crate) programs: Programs,
    dispatch: Dispatch,
    tracer: Option<Tracer>,
    stats: Stats,
    /// How many pictures have been read, which is all that a renderer knows of frames.
    frames: u64,
    /// See [`Self::hold_until_drawn`].
    tokens: Vec<Arc<()>>,
}

impl Renderer {
    /// A renderer with no target.
    pub fn new(options: Options) -> Self {
        scaling::detect();
        let threads = options.threads.or_else(|| std::thread::available_parallelism().ok());
        let threads = threads.map_or(1, NonZeroUsize::get).min(MAX_THREADS);
        Self {
            state: DrawState::default(),
            threads,
            budgets: options.budgets,
            target: Target::default(),
            target_rect: Rect::default(),
            programs: Programs::new(Library::new(&options, threads > 1), options.backend),
            dispatch: Dispatch::new(threads, options.budgets),
            tracer: None,
            stats: Stats::default(),
            frames: 0,
            tokens: Vec::new(),
        }
    }

    /// Chooses the back end of later draws.
    pub fn set_backend(&mut self, backend: Backend) {
        self.programs.backend = backend;
        self.programs.forget();
    }

    /// Why the interpreter takes all the work, or `None` if kernels do it.
    pub fn why_interpreted(&self) -> Option<&'static str> {
        match self.programs.backend {
            Backend::Auto => Library::obstacle(),
            Backend::Jit => None,
            Backend::Interpreter => Some("it was chosen"),
        }
    }

    /// The width of its kernels' vectors.
    pub fn vector_width(&self) -> VectorWidth {
        self.programs.library.width
    }

    /// The most threads that draw, the caller's among them.
    pub fn threads(&self) -> usize {
        self.threads
    }

    /// What has been done so far.
    pub fn stats(&self) -> Stats {
        let mut stats = self.stats;
        stats += self.programs.stats();
        stats
    }

    /// Counts a shortcut that the caller has taken.
    #[inline]
    pub fn note_path(&mut self, path: SpecialPath) {
        self.stats.paths.note(path);
    }

    /// Starts counting again.
    pub fn reset_stats(&mut self) {
        self.stats = Stats::default();
        self.programs.reset_stats();
    }

    /// The kernels of the last draw, as text.
    pub fn listings(&mut self) -> Result<Vec<Listing>, Failure> {
        self.programs.listings()
    }

    /// The keys of the last draw's kernels.
    pub fn kernel_keys(&self) -> Vec<cullet_pipeline::KernelKey> {
        self.programs.kernel_keys()
    }

    /// Chooses what later draws go to. Those to the old target may not be done until the next flush.
    pub fn set_target(&mut self, target: Target) -> Result<(), Failure> {
        if target == self.target {
            return Ok(());
        }
        let old_rect = std::mem::replace(&mut self.target_rect, target.rect());
        self.target = target.clone();
        self.end_draws(Ending::NewTarget(target), old_rect)
    }

    /// Sets the bits of `mask` to those of `value` in `rect` of a plane: at once, unless draws are queued.
    pub fn clear(&mut self, plane: SharedPlane, rect: Rect, value: u32, mask: u32) -> Result<(), Failure> {
        scaling::note_work();
        if self.dispatch.is_idle() {
            return Ok(plane.edit(|plane| plane.clear(rect, value, mask))?);
        }
        self.end_draws(Ending::Clear { plane, rect, value, mask }, self.target_rect)
    }

    /// `drawn` is the rectangle of the target that the queued draws go to.
    fn end_draws(&mut self, ending: Ending, drawn: Rect) -> Result<(), Failure> {
        self.dispatch.queue.open.end_with(ending);
        if self.threads == 1 || self.dispatch.is_idle() {
            return self.flush_into(None);
        }
        self.stats.paths.note(SpecialPath::QueuedEnding);
        self.dispatch.send_ending(drawn.area(), &mut self.stats)
    }

    /// Hands `sink` the primitives that a draw would rasterize, and draws nothing.
    pub fn trace(&mut self, arrays: &[Array], geometry: Geometry, sink: &mut dyn FnMut(Traced)) -> Result<(), Failure> {
        if geometry.primitives() == 0 {
            return Ok(());
        }
        let _float_mode = DefaultFloatMode::enter();
        self.tracer.get_or_insert_with(Tracer::new).trace(&self.state, arrays, geometry, sink)
    }

    /// Keeps a token until the queued draws are done, so that others can tell from its count that they may not be.
    pub fn hold_until_drawn(&mut self, token: Arc<()>) {
        // Nobody can look at one that has no other holder.
        self.tokens.retain(|held| Arc::strong_count(held) > 1 && !Arc::ptr_eq(held, &token));
        if !self.dispatch.is_idle() {
            self.tokens.push(token);
        }
    }

    /// Finishes every queued draw.
    pub fn flush(&mut self) -> Result<(), Failure> {
        if self.dispatch.is_idle() { Ok(()) } else { self.flush_into(None) }
    }

    /// Reads a picture with [`Self::copy_color`], which ends a frame.
    pub fn read_color(&mut self, from: &SharedPlane, rect: Rect, into: PixelRows) -> Result<(), Failure> {
        self.frames += 1;
        let read = self.copy_color(from, rect, into);
        scaling::note_read(self.threads);
        read
    }

    /// Flushes, and copies `rect` of a colour plane out, with each pixel's samples averaged. The plane must hold it.
    pub fn copy_color(&mut self, from: &SharedPlane, rect: Rect, into: PixelRows) -> Result<(), Failure> {
        let bypasses_cache = rect.area() > self.budgets.cached_pixels;
        self.stats.paths.note_if(bypasses_cache, SpecialPath::StreamedOut);
        let output = Output::new(into, rect, bypasses_cache);
        let is_being_drawn = !self.dispatch.is_idle() && self.target.color.as_ref() == Some(from);
        if is_being_drawn && rect.intersect(self.target_rect) == rect {
            // Each tile then goes out while it is still in the cache.
            self.stats.paths.note(SpecialPath::ReadWhileDrawing);
            return self.flush_into(Some(&output));
        }
        self.flush()?;
        scaling::time_engine(|| tiles::read(&from.snapshot(), &output, self.threads, &self.budgets));
        Ok(())
    }

    /// Flushes, and copies `rect`, as far as both have it, to the same place in a plane with one sample.
    /// A pixel gets the `average` colour of its samples, or else the first.
    pub fn copy(&mut self, from: &SharedPlane, to: &SharedPlane, rect: Rect, average: bool) -> Result<(), Failure> {
        self.flush()?;
        self.stats.paths.note(SpecialPath::TileCopy);
        let from = from.snapshot();
        Ok(scaling::time_engine(|| to.edit(|to| tiles::copy(&from, to, rect, average, self.threads, &self.budgets)))?)
    }

    fn flush_into(&mut self, output: Option<&Output>) -> Result<(), Failure> {
        let refusals = self.stats.interpreted.no_executable_memory;
        let flushed = self.dispatch.flush(output, &mut self.stats);
        // A host that has refused the memory for a kernel is asked again at a later look-up.
        if self.stats.interpreted.no_executable_memory > refusals {
            self.programs.forget();
        }
        self.programs.release();
        self.tokens.clear();
        flushed
    }
}
