//! The renderer: queues draws, and decides when each phase runs.

use std::num::NonZeroUsize;

use cullet_pipeline::{Kind, Rect, VectorWidth};

use crate::geometry::{GeometryPhase, Grid, Inputs, Lent, Work};
use crate::input::{formats, streams};
use crate::kernels::{Library, Programs};
use crate::queue::Queue;
use crate::system::DefaultFloatMode;
use crate::tiles::{self, Output, Scene, TilePhase};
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
    queue: Queue,
    geometry: GeometryPhase,
    tiles: TilePhase,
    tracer: Option<Tracer>,
    stats: Stats,
}

impl Renderer {
    /// A renderer with no target.
    pub fn new(options: Options) -> Self {
        let threads = options.threads.or_else(|| std::thread::available_parallelism().ok());
        let threads = threads.map_or(1, NonZeroUsize::get).min(MAX_THREADS);
        Self {
            state: DrawState::default(),
            threads,
            budgets: options.budgets,
            target: Target::default(),
            target_rect: Rect::default(),
            programs: Programs::new(Library::new(&options, threads > 1), options.backend),
            queue: Queue::default(),
            geometry: GeometryPhase::default(),
            tiles: TilePhase::default(),
            tracer: None,
            stats: Stats::default(),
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
        stats += self.programs.library.stats();
        stats
    }

    /// Starts counting again.
    pub fn reset_stats(&mut self) {
        self.stats = Stats::default();
        self.programs.library.reset_stats();
    }

    /// The kernels of the last draw, as text.
    pub fn listings(&mut self) -> Result<Vec<Listing>, Failure> {
        self.programs.listings()
    }

    /// The keys of the last draw's kernels.
    pub fn kernel_keys(&self) -> Vec<cullet_pipeline::KernelKey> {
        self.programs.kernel_keys()
    }

    /// Chooses what later draws go to. Draws to another target are flushed first.
    pub fn set_target(&mut self, target: Target) -> Result<(), Failure> {
        if target == self.target {
            return Ok(());
        }
        let flushed = self.flush();
        self.target_rect = target.rect();
        self.target = target;
        flushed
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
            Geometry::Mesh(_) => None,
        };
        let geometry = mesh.as_ref().map_or(geometry, Geometry::Mesh);
        geometry.check(arrays)?;
        if self.count_draw(kind, count as u64) {
            return Ok(());
        }
        if let Some(reason) = self.why_queue_is_full() {
            self.stats.paths.note(reason);
            self.flush()?;
        }

        let program = self.programs.find(&mut self.state.key, &formats(arrays), kind)?;
        let versions = self.state.pin();
        let draw = self.queue.draws.len() as u32;
        let is_kept = self.queue.push(program, versions, arrays, geometry);
        let is_serial = self.programs[program].stipples_lines();
        let phases = count.div_ceil(self.budgets.phase_primitives);
        self.stats.paths.note_if(mesh.is_some(), SpecialPath::CachedMesh);
        self.stats.paths.note_if(!is_kept, SpecialPath::BorrowedArrays);
        self.stats.paths.note_if(phases > 1, SpecialPath::SplitDraw);

        let step = count.div_ceil(phases);
        for start in (0..count).step_by(step) {
            let work = Work { draw, primitives: start..count.min(start + step), is_serial };
            let fills_phase = self.geometry.add(work, &self.budgets);
            if fills_phase || !is_kept {
                self.run_geometry_now(Lent { streams: &streams(arrays), geometry })?;
            }
        }
        Ok(())
    }

    /// Runs the waiting geometry in the middle of a draw, and then the tiles too if the bins are full.
    fn run_geometry_now(&mut self, lent: Lent) -> Result<(), Failure> {
        let _float_mode = DefaultFloatMode::enter();
        self.run_geometry(Some(lent))?;
        if self.geometry.bin_bytes() > self.budgets.bin_bytes {
            self.stats.paths.note(SpecialPath::FullBins);
            self.run_tiles(None)?;
        }
        Ok(())
    }

    fn why_queue_is_full(&self) -> Option<SpecialPath> {
        if self.queue.draws.len() >= self.budgets.queued_draws {
            Some(SpecialPath::TooManyDraws)
        } else if self.programs.len() >= self.budgets.queued_programs {
            Some(SpecialPath::TooManyPrograms)
        } else if self.queue.fresh_bytes > self.budgets.queued_bytes {
            Some(SpecialPath::TooManyBytes)
        } else {
            None
        }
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
        self.flush_into(None)
    }

    /// Flushes, and copies `rect` of a colour plane out, with each pixel's samples averaged. The plane must hold it.
    pub fn read_color(&mut self, from: &SharedPlane, rect: Rect, into: PixelRows) -> Result<(), Failure> {
        let bypasses_cache = rect.area() > self.budgets.cached_pixels;
        self.stats.paths.note_if(bypasses_cache, SpecialPath::StreamedOut);
        let output = Output::new(into, rect, bypasses_cache);
        let is_being_drawn = !self.queue.draws.is_empty() && self.target.color.as_ref() == Some(from);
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
        let mut result = Ok(());
        if !self.queue.draws.is_empty() {
            let _float_mode = DefaultFloatMode::enter();
            // The tiles run even after a failure, since that is what empties the bins.
            let binned = self.run_geometry(None);
            let drawn = self.run_tiles(output);
            result = binned.and(drawn);
        }
        self.queue.clear();
        self.programs.clear();
        self.state.release();
        result
    }

    fn run_geometry(&mut self, lent: Option<Lent>) -> Result<(), Failure> {
        let grid = Grid::over(self.target_rect);
        let inputs = Inputs { queue: &self.queue, state: &self.state, programs: &self.programs, lent };
        self.geometry.run(&inputs, grid, self.threads, &self.budgets, &mut self.stats)
    }

    fn run_tiles(&mut self, output: Option<&Output>) -> Result<(), Failure> {
        self.geometry.drain(|bins, runs| {
            let scene = Scene {
                queue: &self.queue,
                state: &self.state,
                programs: &self.programs,
                bins,
                grid: Grid::over(self.target_rect),
                budgets: &self.budgets,
            };
            self.target.edit(|planes| self.tiles.run(&scene, runs, planes, output, self.threads))
        })?;
        self.tiles.collect_stats(&mut self.stats);
        Ok(())
    }
}
