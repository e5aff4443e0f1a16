//! Draws the runs of one tile.

use std::sync::atomic::Ordering;

use cullet_pipeline::{Kind, Rect, Scratch, Tile, TileJob, TileMut};

use super::Scene;
use super::occlusion::{Occlusion, Verdict};
use super::sketch::sketch;
use crate::geometry::{Placement, Run};
use crate::{Interpreted, PathCounts, SpecialPath};

/// A tile of the colour, the depth and the stencil plane, each with those of its pixels that lie in the plane.
pub(super) type Planes<'a> = [Option<(TileMut<'a>, Rect)>; 3];

/// One thread's working memory.
pub(super) struct Painter {
    pub interpreted: Interpreted,
    pub paths: PathCounts,
    /// The tile's runs, and then those of them that may show.
    order: Vec<u32>,
    /// The records of runs that one job can draw together.
    starts: Vec<u32>,
    scratch: Box<Scratch>,
}

impl Painter {
    pub fn new() -> Self {
        Self {
            interpreted: Interpreted::default(),
            paths: PathCounts::default(),
            order: Vec::new(),
            starts: Vec::new(),
            scratch: bytemuck::zeroed_box(),
        }
    }

    pub fn paint(
        &mut self,
        scene: &Scene,
        runs: &[(usize, Run)],
        newest_first: impl Iterator<Item = u32>,
        tile: Rect,
        planes: &mut Planes,
    ) {
        self.order.clear();
        self.order.extend(newest_first);
        self.order.reverse();
        if let [None, Some((depth, _)), None] = planes
            && sketch(scene, self.order.iter().map(|&run| &runs[run as usize]), tile, depth)
        {
            self.paths.note_if(matches!(depth.get(), Tile::Sketched(..)), SpecialPath::Sketched);
            return;
        }
        self.drop_hidden(scene, runs, tile, planes);

        let job_of = |run: u32| {
            let (bins, run) = &runs[run as usize];
            (*bins, run.draw, run.kind)
        };
        for together in self.order.chunk_by(|&a, &b| job_of(a) == job_of(b)) {
            let (bins, draw, kind) = job_of(together[0]);
            let (bins, draw) = (&scene.bins[bins], &scene.queue.draws[draw as usize]);
            let mut work = 0;
            self.starts.clear();
            for (_, run) in together.iter().map(|&run| &runs[run as usize]) {
                self.starts.extend_from_slice(&bins.starts[run.starts.start as usize..run.starts.end as usize]);
                work += match run.placement {
                    Placement::Tile { pixels, .. } => pixels.into(),
                    Placement::Large(bounds) => bounds.rect().intersect(tile).area(),
                };
            }

            let (stages, uniforms) = (scene.programs[draw.program].raster(kind), scene.state.uniforms(&draw.versions));
            let fragment = &stages.shade_key.fragment;
            let mut used = [fragment.color.is_some(), fragment.depth.is_some(), fragment.stencil.is_some()].into_iter();
            let [color, depth, stencil] = planes.each_mut().map(|plane| match (plane, used.next()) {
                (Some((tile, _)), Some(true)) => {
                    self.paths.note_if(matches!(tile.get(), Tile::Sketched(..)), SpecialPath::SketchDrawnOn);
                    tile.words()
                }
                _ => &mut [],
            });
            let job = TileJob {
                uniforms: &uniforms,
                textures: scene.state.textures_of(&draw.versions),
                records: &bins.records,
                starts: &self.starts,
                pixels: uniforms.viewport.region(kind != Kind::Triangle).pixels.intersect(tile),
                color,
                depth,
                stencil,
                scratch: &mut self.scratch,
            };
            let passed = stages.shade.raster(&stages.cover, &stages.shade_key, job, work, &mut self.interpreted);
            if let Some(counter) = scene.state.sample_counter_of(&draw.versions) {
                counter.fetch_add(passed, Ordering::Relaxed);
            }
        }
    }

    /// Takes the runs that cannot change the tile's final contents out of `order`.
    fn drop_hidden(&mut self, scene: &Scene, runs: &[(usize, Run)], tile: Rect, planes: &mut Planes) {
        if !self.order.iter().any(|&run| matches!(runs[run as usize].1.placement, Placement::Large(_))) {
            return;
        }
        let mut occlusion = Occlusion::new(tile, planes);
        let (mut first, mut kept) = (0, 0);
        for index in 0..self.order.len() {
            let (bins, run) = &runs[self.order[index] as usize];
            match occlusion.judge(scene, &scene.bins[*bins], run, planes) {
                Verdict::Hidden(reason) => {
                    self.paths.note(reason);
                    continue;
                }
                Verdict::HidesAllBut(runs) => first = kept + 1 - runs,
                Verdict::MayShow => {}
            }
            self.order[kept] = self.order[index];
            kept += 1;
        }
        self.paths.note_if(first > 0, SpecialPath::HiddenUnderPatch);
        self.order.truncate(kept);
        self.order.drain(..first);
    }
}
