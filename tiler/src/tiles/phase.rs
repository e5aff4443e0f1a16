//! Shares the tiles among the threads.

use std::sync::Mutex;

use cullet_pipeline::Plane;

use super::Scene;
use super::links::Links;
use super::output::{MAX_STRIP, Output};
use super::painter::Painter;
use super::strips::{Strip, strips};
use crate::geometry::Run;
use crate::shared_plane::Planes;
use crate::system::{WorkList, lock, pool};
use crate::{PathCounts, SpecialPath, Stats};

#[derive(Default)]
pub(crate) struct TilePhase {
    links: Links,
    /// By seat.
    painters: Vec<Mutex<Painter>>,
    paths: PathCounts,
}

impl TilePhase {
    /// Draws `runs` into the planes, and copies the colour to any `output`.
    pub fn run(
        &mut self,
        scene: &Scene,
        runs: &mut dyn Iterator<Item = &Run>,
        mut planes: Planes<&mut Plane>,
        output: Option<&Output>,
        threads: usize,
    ) {
        self.links.set_grid(scene.grid);
        for run in runs {
            if self.links.len() > scene.budgets.links {
                self.paths.note(SpecialPath::TooManyLinks);
                self.paint(scene, &mut planes, None, threads);
            }
            self.links.add(scene, run, &mut self.paths);
        }
        if let Some(output) = output {
            self.links.add_output(output.rect(), scene.grid);
        }
        self.paint(scene, &mut planes, output, threads);
    }

    /// Draws the runs that are linked so far, and forgets them.
    fn paint(&mut self, scene: &Scene, planes: &mut Planes<&mut Plane>, output: Option<&Output>, threads: usize) {
        let tiles = self.links.tiles.len();
        let threads = scene.budgets.threads_for(self.links.cost, threads).min(tiles).max(1);
        self.paths.note_if(threads > 1, SpecialPath::ParallelTiles);
        if self.painters.len() < threads {
            self.painters.resize_with(threads, || Mutex::new(Painter::new()));
        }

        // Neighbours are handed out together, as far as that leaves enough strips to keep the threads even.
        let strip_len = (tiles / (scene.budgets.strips_for_a_thread * threads)).clamp(1, MAX_STRIP);
        self.links.tiles.sort_unstable();
        let strips = WorkList::new(strips(&self.links.tiles, scene.grid.columns, strip_len, planes));
        pool::run(threads, &|seat| {
            let mut painter = lock(&self.painters[seat]);
            while let Some(mut strip) = strips.take() {
                painter.paint_strip(scene, &self.links, &mut strip);
                if let Some(output) = output {
                    copy_out(&strip, output);
                }
            }
        });
        drop(strips);
        self.links.clear();
    }

    /// Adds what the threads have counted to `stats`.
    pub fn collect_stats(&mut self, stats: &mut Stats) {
        stats.paths += std::mem::take(&mut self.paths);
        for painter in &self.painters {
            let mut painter = lock(painter);
            stats.interpreted += std::mem::take(&mut painter.interpreted);
            stats.paths += std::mem::take(&mut painter.paths);
        }
    }
}

fn copy_out(strip: &Strip, output: &Output) {
    let columns = strip.first_column..strip.first_column + strip.tiles.len();
    let color_tile = |column: usize| {
        let color = strip.tiles[column - strip.first_column].color.as_ref();
        color.expect("the colour is what goes out").tile.get()
    };
    // SAFETY: a tile is listed once, so it is in one strip, and this thread has taken that.
    #[allow(unsafe_code)]
    unsafe {
        output.write(columns, strip.row, color_tile)
    };
}
