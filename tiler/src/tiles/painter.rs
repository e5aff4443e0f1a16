//! Draws the runs of one tile.

use std::sync::atomic::Ordering;

use cullet_pipeline::{Rect, Scratch, Tile, TileJob, tile_rect};

use super::Scene;
use super::links::Links;
use super::occlusion::{Occlusion, Verdict};
use super::pixels;
use super::sketch::sketch;
use super::strips::{PlaneTile, Strip, TargetTile};
use crate::geometry::{Placement, Run};
use crate::{Interpreted, PathCounts, SpecialPath};

/// One thread's working memory.
pub(super) struct Painter {
    pub interpreted: Interpreted,
    pub paths: PathCounts,
    /// The places in [`Links::runs`] of the tile's runs, and then of those of them that may show.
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

    pub fn paint_strip(&mut self, scene: &Scene, links: &Links, strip: &mut Strip) {
        self.paths.note_if(strip.tiles.len() > 1, SpecialPath::LongStrip);
        for (column, planes) in (strip.first_column..).zip(&mut strip.tiles) {
            links.list(scene.grid.tile(column, strip.row), &mut self.order);
            let tile = tile_rect(column, strip.row);
            if !self.try_to_sketch(scene, &links.runs, tile, planes) {
                self.drop_hidden(scene, &links.runs, tile, planes);
                self.draw(scene, &links.runs, tile, planes);
            }
        }
    }

    /// Returns whether the target has only depth and the runs could be sketched, which leaves nothing to draw.
    fn try_to_sketch(&mut self, scene: &Scene, runs: &[Run], tile: Rect, planes: &mut TargetTile) -> bool {
        let TargetTile { color: None, depth: Some(depth), stencil: None } = planes else { return false };
        if !sketch(scene, self.order.iter().map(|&run| &runs[run as usize]), tile, &mut depth.tile) {
            self.paths.note(SpecialPath::SketchRefused);
            return false;
        }
        self.paths.note_if(matches!(depth.tile.get(), Tile::Sketched(..)), SpecialPath::Sketched);
        true
    }

    /// Takes the runs that cannot change the tile's final contents out of `order`.
    fn drop_hidden(&mut self, scene: &Scene, runs: &[Run], tile: Rect, planes: &mut TargetTile) {
        let has_large_record =
            self.order.iter().any(|&run| matches!(runs[run as usize].placement, Placement::Large(_)));
        if !has_large_record {
            return;
        }
        let mut occlusion = Occlusion::new(tile, planes);
        // The runs that are not hidden move to the front of `order`. Of those, a later patch hides the first `covered`.
        let mut kept = 0;
        let mut covered = 0;
        for index in 0..self.order.len() {
            let run = self.order[index];
            match occlusion.judge(scene, &runs[run as usize], planes) {
                Verdict::Hidden(reason) => {
                    self.paths.note(reason);
                    continue;
                }
                Verdict::HidesAllBut(patch_runs) => covered = kept + 1 - patch_runs,
                Verdict::MayShow => {}
            }
            self.order[kept] = run;
            kept += 1;
        }
        self.paths.note_if(covered > 0, SpecialPath::HiddenUnderPatch);
        self.order.truncate(kept);
        self.order.drain(..covered);
    }

    /// Draws the runs of `order`. Successive ones that differ only in their records make one job.
    fn draw(&mut self, scene: &Scene, runs: &[Run], tile: Rect, planes: &mut TargetTile) {
        let can_share_a_job = |&a: &u32, &b: &u32| {
            let (a, b) = (&runs[a as usize], &runs[b as usize]);
            a.seat == b.seat && a.draw == b.draw && a.kind == b.kind
        };
        for together in self.order.chunk_by(can_share_a_job) {
            let first = &runs[together[0] as usize];
            let bins = scene.bins_of(first);
            let mut cost = 0;
            self.starts.clear();
            for &run in together {
                let run = &runs[run as usize];
                self.starts.extend_from_slice(bins.starts_of(run));
                cost += likely_pixels(run, tile);
            }

            let draw = scene.draw_of(first);
            let stages = scene.stages_of(draw, first.kind);
            let fragment = &stages.shade_key.fragment;
            let uniforms = scene.state.uniforms(&draw.versions);
            let job = TileJob {
                uniforms: &uniforms,
                textures: scene.state.textures_of(&draw.versions),
                records: &bins.records,
                starts: &self.starts,
                pixels: uniforms.viewport.pixels(first.kind).intersect(tile),
                color: words_if(fragment.color.is_some(), &mut planes.color, &mut self.paths),
                depth: words_if(fragment.depth.is_some(), &mut planes.depth, &mut self.paths),
                stencil: words_if(fragment.stencil.is_some(), &mut planes.stencil, &mut self.paths),
                scratch: &mut self.scratch,
            };
            let passed = stages.shade.raster(&stages.cover, &stages.shade_key, job, cost, &mut self.interpreted);
            if let Some(counter) = scene.state.sample_counter_of(&draw.versions) {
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
