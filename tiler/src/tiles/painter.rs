//! Draws the runs of one tile.

use std::sync::atomic::Ordering;

use cullet_pipeline::{MAX_FACETS, Rect, Scratch, Sketch, Tile, TileJob};

use super::Scene;
use super::occlusion::Occlusion;
use super::pixels;
use super::sketch::sketch;
use super::strips::{PlaneTile, TargetTile};
use crate::geometry::{Placement, Run};
use crate::{Interpreted, PathCounts, SpecialPath};

/// One thread's working memory.
pub(super) struct Painter {
    pub interpreted: Interpreted,
    pub paths: PathCounts,
    /// The tile's runs, and then what may show of them.
    pub runs: Vec<Run>,
    occlusion: Occlusion,
    sketch: Box<Sketch>,
    /// The records of runs that one job can draw together.
    starts: Vec<u32>,
    scratch: Box<Scratch>,
}

impl Painter {
    pub fn new() -> Self {
        Self {
            interpreted: Interpreted::default(),
            paths: PathCounts::default(),
            runs: Vec::new(),
            occlusion: Occlusion::default(),
            sketch: bytemuck::zeroed_box(),
            starts: Vec::new(),
            scratch: bytemuck::zeroed_box(),
        }
    }

    /// Brings the tile up to date with [`Self::runs`]. On a target with colour, `tile` may be only a band of it.
    pub fn paint_tile(&mut self, scene: &Scene, tile: Rect, planes: &mut TargetTile) {
        let has_only_depth = planes.color.is_none() && planes.stencil.is_none();
        if !has_only_depth || self.records() > scene.budgets.plain_sketch_records {
            self.occlusion.drop_hidden(scene, &mut self.runs, tile, planes, &mut self.paths);
        }
        if let (true, Some(depth)) = (has_only_depth, &mut planes.depth) {
            // Some records may still miss the tile, but seldom half of them.
            let may_fit = self.records() <= 2 * MAX_FACETS;
            if may_fit && sketch(scene, &self.runs, tile, &mut depth.tile, &mut self.sketch) {
                self.paths.note_if(matches!(depth.tile.get(), Tile::Sketched(..)), SpecialPath::Sketched);
                return;
            }
            self.paths.note(SpecialPath::SketchRefused);
        }
        self.draw(scene, tile, planes);
    }

    fn records(&self) -> usize {
        self.runs.iter().map(|run| run.starts.len()).sum()
    }

    /// Draws the runs. Successive ones that differ only in their records make one job.
    fn draw(&mut self, scene: &Scene, tile: Rect, planes: &mut TargetTile) {
        let can_share_a_job = |a: &Run, b: &Run| a.seat == b.seat && a.paint == b.paint && a.kind == b.kind;
        for together in self.runs.chunk_by(can_share_a_job) {
            let first = &together[0];
            let bins = scene.bins_of(first);
            let mut cost = 0;
            self.starts.clear();
            for run in together {
                self.starts.extend_from_slice(bins.starts_of(run));
                cost += likely_pixels(run, tile);
            }

            let paint = scene.paint_of(first);
            let stages = scene.stages_of(paint, first.kind);
            let fragment = &stages.shade_key.fragment;
            let uniforms = scene.uniforms_of(paint);
            let job = TileJob {
                uniforms: &uniforms,
                textures: &paint.textures,
                records: &bins.records,
                starts: &self.starts,
                pixels: uniforms.viewport.pixels(first.kind).intersect(tile),
                color: words_if(fragment.color.is_some(), &mut planes.color, &mut self.paths),
                depth: words_if(fragment.depth.is_some(), &mut planes.depth, &mut self.paths),
                stencil: words_if(fragment.stencil.is_some(), &mut planes.stencil, &mut self.paths),
                scratch: &mut self.scratch,
            };
            let passed = stages.shade.raster(&stages.cover, &stages.shade_key, job, cost, &mut self.interpreted);
            if let Some(counter) = &paint.sample_counter {
                counter.fetch_add(passed, Ordering::Relaxed);
            }
        }
    }
}

/// Up to about how many pixels of the tile a run covers.
#[inline]
fn likely_pixels(run: &Run, tile: Rect) -> u64 {
    match run.placement {
        Placement::Tile { pixels, .. } => pixels.into(),
        Placement::Large(bounds) => bounds.rect().intersect(tile).area(),
    }
}

/// A tile's samples if a draw uses its plane, or else none: an unused plane keeps its fast clear.
#[inline]
fn words_if<'a>(is_used: bool, plane: &'a mut Option<PlaneTile>, paths: &mut PathCounts) -> &'a mut [u32] {
    match plane {
        Some(PlaneTile { tile, .. }) if is_used => {
            match tile.get() {
                Tile::Blank(value) => pixels::fill(tile.words_to_overwrite(), value),
                Tile::Sketched(..) => paths.note(SpecialPath::SketchDrawnOn),
                Tile::Live(_) => {}
            }
            tile.words()
        }
        _ => &mut [],
    }
}
