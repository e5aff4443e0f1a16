//! The renderer: queues draws, and decides when each phase runs.

use std::num::NonZeroUsize;

use cullet_pipeline::{Kind, Rect, Streams, TILE_SIZE};

use crate::geometry::{Bins, GeometryPhase, Inputs, PHASE_PRIMITIVES, Work};
use crate::input::{formats, streams};
use crate::kernels::{Library, Programs};
use crate::queue::Queue;
use crate::system::DefaultFloatMode;
use crate::tiles::{self, Output, Scene, TilePhase};
use crate::trace::Tracer;
use crate::{Array, Backend, DrawState, Failure, Geometry, Listing, PixelRows, Stats, Surface, Target, Traced};

/// The most threads that a renderer uses.
pub const MAX_THREADS: usize = 256;

// With the size of a geometry phase, these bound the working memory, whatever is drawn.
/// Bins that hold more than this are drawn.
const BIN_BYTES: usize = 6 << 20;
/// The most draws that wait.
const QUEUED_DRAWS: usize = 8192;
/// With more bytes of new buffers and meshes than this, the draws stop waiting: their user may be streaming.
const QUEUED_BYTES: usize = 16 << 20;
/// The most programs that waiting draws hold, and so keep the cache from freeing.
const QUEUED_PROGRAMS: usize = 256;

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
}

/// Draws into a [`Target`].
pub struct Renderer {
    /// The state of the next draw.
    pub state: DrawState,
    threads: usize,
    target: Target,
    target_rect: Rect,
    pub(crate) programs: Programs,
    queue: Queue,
    geometry: GeometryPhase,
    spare_bins: Vec<Bins>,
    tiles: TilePhase,
    tracer: Option<Tracer>,
    stats: Stats,
}

impl Renderer {
    /// A renderer with no target.
    pub fn new(options: Options) -> Self {
        let threads = options.threads.or_else(|| std::thread::available_parallelism().ok());
        let threads = threads.map_or(1, NonZeroUsize::get).min(MAX_THREADS);
        let programs = Programs::new(Library::new(&options, threads > 1), options.backend);
        let (state, target, target_rect, queue, geometry, spare_bins, tiles, stats) = Default::default();
        Self { state, threads, target, target_rect, programs, queue, geometry, spare_bins, tiles, tracer: None, stats }
    }

    /// Chooses the back end of later draws.
    pub fn set_backend(&mut self, backend: Backend) {
        self.programs.backend = backend;
        self.programs.forget();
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
        (self.target_rect, self.target) = (target.rect(), target);
        flushed
    }

    /// Queues a draw with the present state. `arrays` must hold the positions.
    pub fn draw(&mut self, arrays: &[Array], geometry: Geometry) -> Result<(), Failure> {
        let (kind, count) = (geometry.kind(), geometry.primitives());
        if count == 0 {
            return Ok(());
        }
        let mesh = if let Geometry::Elements(elements) = geometry { elements.cached_mesh()? } else { None };
        let geometry = mesh.as_ref().map_or(geometry, Geometry::Mesh);
        geometry.check(arrays)?;
        if self.count_draw(kind, count as u64) {
            return Ok(());
        }
        if self.queue.draws.len() == QUEUED_DRAWS
            || self.programs.len() == QUEUED_PROGRAMS
            || self.queue.fresh_bytes > QUEUED_BYTES
        {
            self.flush()?;
        }

        let program = self.programs.find(&mut self.state.key, &formats(arrays), kind)?;
        let versions = self.state.pin();
        let (draw, is_serial) = (self.queue.draws.len() as u32, self.programs[program].stipples_lines());
        let is_kept = self.queue.push(program, versions, arrays, geometry);
        let shares_vertices = geometry.shared_vertices().is_some();
        let step = if shares_vertices { count } else { count.div_ceil(count.div_ceil(PHASE_PRIMITIVES)) };
        for primitives in (0..count).step_by(step).map(|start| start..count.min(start + step)) {
            if self.geometry.add(Work { draw, primitives, shares_vertices, is_serial }, self.threads) || !is_kept {
                let _float_mode = DefaultFloatMode::enter();
                self.run_geometry(Some((&streams(arrays), geometry)))?;
                if self.geometry.bin_bytes() > BIN_BYTES {
                    self.run_tiles(None)?;
                }
            }
        }
        Ok(())
    }

    /// Counts a draw. Returns whether that is all there is to do, because the state lets nothing of it show.
    fn count_draw(&mut self, kind: Kind, primitives: u64) -> bool {
        let (facing, viewport) = (self.state.key.get().primitive.facing, self.state.viewport.get());
        let facets = if kind == Kind::Triangle { primitives } else { 0 };
        self.stats.draws += 1;
        self.stats.facets_submitted += facets;
        if facets > 0 && (facing.front, facing.back) == (None, None) {
            self.stats.facets_culled += facets;
            return true;
        }
        let pixels = viewport.region(kind != Kind::Triangle || facing.has_outlines()).pixels;
        if pixels.is_empty() || self.target_rect.is_empty() {
            self.stats.facets_clipped += facets;
            return true;
        }
        assert_eq!(pixels.intersect(self.target_rect), pixels, "the viewport's pixels lie in the target");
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

    /// Flushes, and copies `rect` of a colour plane out, with each pixel's samples averaged. `rect` must lie in the plane.
    pub fn read_color(&mut self, from: &Surface, rect: Rect, into: PixelRows) -> Result<(), Failure> {
        let output = Output::new(into, rect);
        if !self.queue.draws.is_empty()
            && self.target.color.as_ref() == Some(from)
            && rect.intersect(self.target_rect) == rect
        {
            // Each tile then goes out while it is still in the cache.
            return self.flush_into(Some(&output));
        }
        self.flush()?;
        tiles::read(&from.snapshot(), &output, self.threads);
        Ok(())
    }

    /// Flushes, and copies `rect`, as far as both have it, to the same place in a plane with one sample.
    /// A pixel gets the `average` colour of its samples, or else the first.
    pub fn copy(&mut self, from: &Surface, to: &Surface, rect: Rect, average: bool) -> Result<(), Failure> {
        self.flush()?;
        let from = from.snapshot();
        Ok(to.edit(|to| tiles::copy(&from, to, rect, average, self.threads))?)
    }

    fn flush_into(&mut self, output: Option<&Output>) -> Result<(), Failure> {
        let mut result = Ok(());
        if !self.queue.draws.is_empty() {
            let _float_mode = DefaultFloatMode::enter();
            result = self.run_geometry(None).and(self.run_tiles(output));
        }
        self.queue.clear();
        self.programs.clear();
        self.state.release();
        result
    }

    fn grid(&self) -> [usize; 2] {
        [self.target_rect.width(), self.target_rect.height()].map(|side| side.div_ceil(TILE_SIZE as u32) as usize)
    }

    fn run_geometry(&mut self, lent: Option<(&Streams, Geometry)>) -> Result<(), Failure> {
        let (inputs, grid) =
            (Inputs { queue: &self.queue, state: &self.state, programs: &self.programs, lent }, self.grid());
        self.geometry.run(&inputs, grid, self.threads, &mut self.stats)
    }

    fn run_tiles(&mut self, output: Option<&Output>) -> Result<(), Failure> {
        let (grid, threads) = (self.grid(), self.threads);
        self.geometry.drain(&mut self.spare_bins, |bins, runs| {
            let scene = Scene { queue: &self.queue, state: &self.state, programs: &self.programs, bins, grid };
            self.target.edit(|planes| self.tiles.run(&scene, runs, planes, output, threads))
        })?;
        self.tiles.collect_stats(&mut self.stats);
        Ok(())
    }
}
