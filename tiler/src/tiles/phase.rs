//! Lists each tile's runs, and shares the tiles among the threads.

use std::sync::Mutex;

use arrayvec::ArrayVec;
use cullet_pipeline::{Plane, Rect, TILE_PIXELS, TILE_SIZE, TileMut, tile_rect, tiles_of};

use super::large::LargeRecord;
use super::output::{MAX_STRIP, Output};
use super::painter::{Painter, Planes};
use crate::geometry::{Bins, Placement, Run};
use crate::kernels::Programs;
use crate::queue::Queue;
use crate::system::{lock, pool};
use crate::{Budgets, DrawState, PathCounts, SpecialPath, Stats};

/// A record costs about as much as this many pixels before it covers any.
const RECORD_COST: u64 = 16;
const NO_LINK: u32 = u32::MAX;

/// All that the tiles read.
pub(crate) struct Scene<'a> {
    pub queue: &'a Queue,
    pub state: &'a DrawState,
    pub programs: &'a Programs,
    pub bins: &'a [Bins],
    /// Tiles in a row and in a column.
    pub grid: [usize; 2],
    pub budgets: &'a Budgets,
}

/// A run in the list of one tile.
struct Link {
    /// The run's place in [`TilePhase::runs`].
    run: u32,
    /// The link that was submitted before it.
    previous: u32,
}

#[derive(Default)]
pub(crate) struct TilePhase {
    /// Each with the bins that it lies in.
    runs: Vec<(usize, Run)>,
    links: Vec<Link>,
    /// Each tile's newest link.
    newest: Vec<u32>,
    /// The tiles that have a link, or are to be copied out.
    tiles: Vec<u32>,
    /// Roughly the work of the links.
    pixels: u64,
    painters: Vec<Mutex<Painter>>,
    paths: PathCounts,
}

impl TilePhase {
    /// Draws `runs` into the colour, depth and stencil planes, and copies the colour to any `output`.
    pub fn run(
        &mut self,
        scene: &Scene,
        runs: &mut dyn Iterator<Item = (usize, &Run)>,
        mut planes: [Option<&mut Plane>; 3],
        output: Option<&Output>,
        threads: usize,
    ) {
        let [columns, rows] = scene.grid;
        self.newest.resize(columns * rows, NO_LINK);
        for (bins, run) in runs {
            if self.links.len() > scene.budgets.links {
                self.paths.note(SpecialPath::TooManyLinks);
                self.paint(scene, &mut planes, None, threads);
            }
            match run.placement {
                Placement::Tile { tile, pixels } => {
                    self.pixels += u64::from(pixels) + RECORD_COST * run.starts.len() as u64;
                    self.link(tile as usize);
                }
                Placement::Large(bounds) => {
                    self.link_large(&LargeRecord::new(&scene.bins[bins], run), bounds.rect(), columns);
                }
            }
            self.runs.push((bins, run.clone()));
        }
        if let Some(output) = output {
            let unlinked = tiles_of(output.rect())
                .map(|(column, row)| row * columns + column)
                .filter(|&tile| self.newest[tile] == NO_LINK);
            self.tiles.extend(unlinked.map(|tile| tile as u32));
            self.pixels += output.rect().area() / 4;
        }
        self.paint(scene, &mut planes, output, threads);
    }

    /// Adds the next run, which is a large record, to the list of each tile that it may touch.
    fn link_large(&mut self, record: &LargeRecord, bounds: Rect, columns: usize) {
        self.paths.note(SpecialPath::LargeRecord);
        for row in bounds.y0 / TILE_SIZE..=(bounds.y1 - 1) / TILE_SIZE {
            let band = bounds.intersect(Rect { y0: row * TILE_SIZE, y1: (row + 1) * TILE_SIZE, ..bounds });
            let touched = record.within_rows(band);
            self.paths.note_if(touched != band, SpecialPath::NarrowedBounds);
            self.pixels += touched.area();
            tiles_of(touched).for_each(|(column, row)| self.link(row * columns + column));
        }
    }

    /// Adds the next run to a tile's list.
    fn link(&mut self, tile: usize) {
        let previous = std::mem::replace(&mut self.newest[tile], self.links.len() as u32);
        if previous == NO_LINK {
            self.tiles.push(tile as u32);
            self.pixels += TILE_PIXELS as u64 / 8;
        }
        self.links.push(Link { run: self.runs.len() as u32, previous });
    }

    fn paint(&mut self, scene: &Scene, planes: &mut [Option<&mut Plane>; 3], output: Option<&Output>, threads: usize) {
        let threads = scene.budgets.threads_for(std::mem::take(&mut self.pixels), threads).min(self.tiles.len()).max(1);
        self.painters.resize_with(self.painters.len().max(threads), || Mutex::new(Painter::new()));
        self.tiles.sort_unstable();

        // Neighbours are handed out together, as far as that leaves enough pieces to keep the threads even.
        let columns = scene.grid[0];
        let strip = (self.tiles.len() / (scene.budgets.strips_for_a_thread * threads)).clamp(1, MAX_STRIP);
        self.paths.note_if(threads > 1, SpecialPath::ParallelTiles);
        let neighbours =
            self.tiles.chunk_by(|&left, &right| left + 1 == right && !(right as usize).is_multiple_of(columns));
        let mut cursors = planes.each_mut().map(|plane| plane.as_deref_mut().map(cursor));
        let strips = Mutex::new(neighbours.flat_map(|tiles| tiles.chunks(strip)).map(|tiles| {
            let (first, row) = (tiles[0] as usize % columns, tiles[0] as usize / columns);
            let mut planes_of =
                |column: usize| cursors.each_mut().map(|cursor| cursor.as_mut().map(|cursor| cursor(column, row)));
            (first, row, (first..first + tiles.len()).map(&mut planes_of).collect::<ArrayVec<Planes, MAX_STRIP>>())
        }));
        pool::run(threads, &|seat| {
            let mut painter = lock(&self.painters[seat]);
            while let Some((first, row, mut strip)) = { lock(&strips).next() } {
                painter.paths.note_if(strip.len() > 1, SpecialPath::LongStrip);
                for (column, planes) in (first..).zip(&mut strip) {
                    let link = |link: u32| self.links.get(link as usize);
                    let newest_first =
                        std::iter::successors(link(self.newest[row * columns + column]), |later| link(later.previous));
                    painter.paint(scene, &self.runs, newest_first.map(|link| link.run), tile_rect(column, row), planes);
                }
                if let Some(output) = output {
                    let color =
                        |column: usize| strip[column - first][0].as_ref().expect("the colour is what goes out").0.get();
                    // SAFETY: a tile is listed once, so it is in one strip, and this thread has taken that.
                    #[allow(unsafe_code)]
                    unsafe {
                        output.write(first..first + strip.len(), row, color)
                    };
                }
            }
        });

        self.tiles.drain(..).for_each(|tile| self.newest[tile as usize] = NO_LINK);
        self.links.clear();
        self.runs.clear();
    }

    /// Adds what the threads have counted to `stats`.
    pub fn collect_stats(&mut self, stats: &mut Stats) {
        stats.paths += std::mem::take(&mut self.paths);
        for painter in &self.painters {
            let mut painter = lock(painter);
            let (interpreted, paths) = (std::mem::take(&mut painter.interpreted), std::mem::take(&mut painter.paths));
            *stats += Stats { interpreted, paths, ..Stats::default() };
        }
    }
}

/// Hands out a plane's tiles, each with its pixels, by column and row. They must be asked for in order.
fn cursor<'a>(plane: &'a mut Plane) -> impl FnMut(usize, usize) -> (TileMut<'a>, Rect) + Send {
    let (columns, rect, mut next) = (plane.columns(), plane.rect(), 0);
    let mut tiles = plane.tiles_mut();
    move |column, row| {
        let index = row * columns + column;
        let skipped = index - std::mem::replace(&mut next, index + 1);
        (tiles.nth(skipped).expect("every plane spans the grid"), tile_rect(column, row).intersect(rect))
    }
}
