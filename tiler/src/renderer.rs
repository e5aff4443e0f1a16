//! The renderer: checks and queues draws, and reads their results.

use std::num::NonZeroUsize;

use cullet_pipeline::{Kind, Rect, VectorWidth};

use crate::dispatch::Dispatch;
use crate::geometry::Lent;
use crate::kernels::{Library, Programs};
use crate::queue::{Ending, NewDraw};
use crate::system::{DefaultFloatMode, scaling};
use crate::tiles::{self, Output};
use crate::trace::Tracer;
use crate::{
    Array, Backend, Budgets, DrawState, Failure, Geometry, Listing, PixelRows, SharedPlane, SpecialPath, Stats, Target,
    Topology, Traced,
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
        let ended = self.end_draws(Ending::NewTarget(target.clone()));
        self.target_rect = target.rect();
        self.target = target;
        ended
    }

    /// Sets the bits of `mask` to those of `value` in `rect` of a plane: at once, unless draws are queued.
    pub fn clear(&mut self, plane: SharedPlane, rect: Rect, value: u32, mask: u32) -> Result<(), Failure> {
        scaling::note_work();
        if self.dispatch.is_idle() {
            return Ok(plane.edit(|plane| plane.clear(rect, value, mask))?);
        }
        self.end_draws(Ending::Clear { plane, rect, value, mask })
    }

    fn end_draws(&mut self, ending: Ending) -> Result<(), Failure> {
        self.dispatch.queue.open.ending = Some(ending);
        if self.threads == 1 || self.dispatch.is_idle() {
            return self.flush_into(None);
        }
        self.stats.paths.note(SpecialPath::QueuedEnding);
        self.dispatch.send_ending(self.target_rect.area(), &mut self.stats)
    }

    /// Queues a draw with the present state. `arrays` must hold the positions.
    pub fn draw(&mut self, arrays: &[Array], geometry: Geometry) -> Result<(), Failure> {
        let kind = geometry.kind();
        let count = geometry.primitives();
        if count == 0 {
            return Ok(());
        }
        let mesh = match geometry {
            Geometry::Elements(elements) => elements.cached_mesh()?,
            Geometry::Mesh(_) | Geometry::Clustered(_) => None,
        };
        let geometry = mesh.as_ref().map_or(geometry, Geometry::Mesh);
        geometry.check(arrays)?;
        if self.count_draw(kind, count as u64) {
            return Ok(());
        }
        self.stats.paths.note_if(mesh.is_some(), SpecialPath::CachedMesh);
        let clustered = geometry.clustered(arrays, self.frames, &self.budgets);
        let geometry = clustered.as_ref().map_or(geometry, Geometry::Clustered);
        self.queue_draw(arrays, geometry, kind, count)
    }

    #[inline]
    fn queue_draw(&mut self, arrays: &[Array], geometry: Geometry, kind: Kind, count: usize) -> Result<(), Failure> {
        if self.programs.used() >= self.budgets.queued_programs {
            self.stats.paths.note(SpecialPath::TooManyPrograms);
            self.flush()?;
        }
        let (program, has_new_program) = self.programs.find(&mut self.state.key, arrays, kind)?;
        let is_chained = program.stipples_lines() && has_long_outlines(geometry);
        let is_serial = is_chained && count > self.budgets.chained_primitives;
        // Whatever the packets before it report, the draw is queued: it is the one that has the new program.
        let sent = if is_serial { self.dispatch.open_serial_packet(&mut self.stats) } else { Ok(()) };

        let max_copied_bytes = self.budgets.copied_bytes_for(count, self.threads);
        let draw =
            NewDraw { program, has_new_program, arrays, geometry, primitives: count, is_chained, max_copied_bytes };
        if !self.dispatch.push(draw, &mut self.state, &mut self.stats.paths) {
            self.stats.paths.note(SpecialPath::BorrowedArrays);
            return sent.and(self.dispatch.catch_up(Some(Lent { arrays, geometry })));
        }
        if is_serial || self.dispatch.queue.has_full_packet(&self.budgets) {
            return sent.and(self.dispatch.send(true, &mut self.stats));
        }
        sent
    }

    /// Counts a draw. Returns whether that is all there is to do, because the state lets nothing of it show.
    fn count_draw(&mut self, kind: Kind, primitives: u64) -> bool {
        let facing = self.state.key.get().primitive.facing;
        let facets = if kind == Kind::Triangle { primitives } else { 0 };
        self.stats.draws += 1;
        self.stats.facets_submitted += facets;
        if facets > 0 && facing.front.is_none() && facing.back.is_none() {
            self.stats.facets_culled += facets;
            self.stats.paths.note(SpecialPath::AllFacesCulled);
            return true;
        }
        let draws_points_or_lines = kind != Kind::Triangle || facing.has_outlines();
        let pixels = self.state.viewport.get().region(draws_points_or_lines).pixels;
        if pixels.is_empty() || self.target_rect.is_empty() {
            self.stats.facets_clipped += facets;
            self.stats.paths.note(SpecialPath::NoPixels);
            return true;
        }
        assert_eq!(pixels.intersect(self.target_rect), pixels, "the viewport's pixels are in the target");
        false
    }

    /// Hands `sink` the primitives that a draw would rasterize, and draws nothing.
    pub fn trace(&mut self, arrays: &[Array], geometry: Geometry, sink: &mut dyn FnMut(Traced)) -> Result<(), Failure> {
        if geometry.primitives() == 0 {
            return Ok(());
        }
        let _float_mode = DefaultFloatMode::enter();
        self.tracer.get_or_insert_with(Tracer::new).trace(&self.state, arrays, geometry, sink)
    }

    /// Finishes every queued draw.
    pub fn flush(&mut self) -> Result<(), Failure> {
        if self.dispatch.is_idle() { Ok(()) } else { self.flush_into(None) }
    }

    /// Flushes, and copies `rect` of a colour plane out, with each pixel's samples averaged. The plane must hold it.
    pub fn read_color(&mut self, from: &SharedPlane, rect: Rect, into: PixelRows) -> Result<(), Failure> {
        self.frames += 1;
        let read = self.flush_and_read(from, rect, into);
        scaling::note_read(self.threads);
        read
    }

    fn flush_and_read(&mut self, from: &SharedPlane, rect: Rect, into: PixelRows) -> Result<(), Failure> {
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
        tiles::read(&from.snapshot(), &output, self.threads, &self.budgets);
        Ok(())
    }

    /// Flushes, and copies `rect`, as far as both have it, to the same place in a plane with one sample.
    /// A pixel gets the `average` colour of its samples, or else the first.
    pub fn copy(&mut self, from: &SharedPlane, to: &SharedPlane, rect: Rect, average: bool) -> Result<(), Failure> {
        self.flush()?;
        self.stats.paths.note(SpecialPath::TileCopy);
        let from = from.snapshot();
        Ok(to.edit(|to| tiles::copy(&from, to, rect, average, self.threads, &self.budgets))?)
    }

    fn flush_into(&mut self, output: Option<&Output>) -> Result<(), Failure> {
        let refusals = self.stats.interpreted.no_executable_memory;
        let flushed = self.dispatch.flush(output, &mut self.stats);
        // A host that has refused the memory for a kernel is asked again at a later look-up.
        if self.stats.interpreted.no_executable_memory > refusals {
            self.programs.forget();
        }
        self.programs.release();
        flushed
    }
}

/// Whether a stipple pattern may run on across more than the two triangles of a quad.
fn has_long_outlines(geometry: Geometry) -> bool {
    match geometry {
        Geometry::Elements(elements) => {
            matches!(elements.topology, Topology::LineStrip | Topology::LineLoop | Topology::Polygon)
        }
        Geometry::Mesh(_) | Geometry::Clustered(_) => true,
    }
}
