//! Hierarchical Z: finds the work in a tile that cannot show, before any of it is done.
//!
//! It follows bounds on the tile's depth from run to run. A large record is dropped if it misses the tile or is behind
//! those bounds. If a [`Patch`] fills the tile, is opaque and is in front of them, all that came before is dropped.

use cullet_pipeline::{ColorKey, DepthKey, Merge, Rect, ShadeKey, Tile};

use super::Scene;
use super::depth_range::{DepthRange, passing_depth};
use super::large::{LargeRecord, SampleBox};
use super::patch::Patch;
use super::strips::TargetTile;
use crate::SpecialPath;
use crate::geometry::{Placement, Run};

pub(super) enum Verdict {
    Hidden(SpecialPath),
    MayShow,
    /// Only this many runs, it and those just before it, still matter. The planes are ready for them to come first.
    HidesAllBut(usize),
}

/// What the runs so far have done to the tile.
#[derive(Clone, Copy)]
struct History {
    /// Holds for every sample.
    depths: DepthRange,
    wrote_color: bool,
    wrote_depth: bool,
    /// Something that drawing over it does not undo: a stencil value, or a count of samples.
    left_a_mark: bool,
}

/// A patch that may come to fill the tile.
struct Candidate {
    patch: Patch,
    draw: u32,
    /// The tile without it.
    before: History,
}

pub(super) struct Occlusion {
    tile: Rect,
    history: History,
    candidate: Option<Candidate>,
}

impl Occlusion {
    pub fn new(tile: Rect, planes: &TargetTile) -> Self {
        let depths = match planes.depth.as_ref().map(|depth| depth.tile.get()) {
            Some(Tile::Blank(depth)) => DepthRange::only(depth),
            _ => DepthRange::ANY,
        };
        let history = History { depths, wrote_color: false, wrote_depth: false, left_a_mark: false };
        Self { tile, history, candidate: None }
    }

    /// Takes the tile's next run.
    pub fn judge(&mut self, scene: &Scene, run: &Run, planes: &mut TargetTile) -> Verdict {
        let draw = scene.draw_of(run);
        let key = &scene.stages_of(draw, run.kind).shade_key;
        let Placement::Large(bounds) = run.placement else { return self.may_show(key, DepthRange::ANY) };
        let record = LargeRecord::new(scene.bins_of(run), run);
        let samples = SampleBox::new(bounds.rect().intersect(self.tile), key.fragment.samples);
        if record.misses(samples) {
            return Verdict::Hidden(SpecialPath::MissesTile);
        }

        let uniforms = scene.state.uniforms(&draw.versions);
        let mut depths = DepthRange::ANY;
        if let Some(test) = key.fragment.depth {
            depths = record.depths(samples, uniforms.raster.depth_max);
            // A sample that fails the depth test can still change the stencil value.
            if key.fragment.stencil.is_none() && depths.always_fails(test.compare, self.history.depths) {
                return Verdict::Hidden(SpecialPath::BehindTile);
            }
        }

        let pixels = uniforms.viewport.pixels(run.kind).intersect(self.tile);
        if !could_fill(key, pixels, planes) {
            return self.may_show(key, depths);
        }
        let all_samples = SampleBox::new(pixels, key.fragment.samples);
        if !self.patch_of(run.draw).add(&record, depths, all_samples) {
            return self.may_show(key, depths);
        }
        self.history.follow(key, depths);
        match self.candidate.take_if(|candidate| candidate.patch.fills_tile()) {
            Some(candidate) => self.judge_filling(&candidate, key, planes),
            None => Verdict::MayShow,
        }
    }

    /// For a run that is part of no patch.
    fn may_show(&mut self, key: &ShadeKey, depths: DepthRange) -> Verdict {
        self.candidate = None;
        self.history.follow(key, depths);
        Verdict::MayShow
    }

    /// The patch that a draw has begun, or else a new one.
    fn patch_of(&mut self, draw: u32) -> &mut Patch {
        if self.candidate.as_ref().is_some_and(|candidate| candidate.draw != draw) {
            self.candidate = None;
        }
        let new = || Candidate { patch: Patch::new(), draw, before: self.history };
        &mut self.candidate.get_or_insert_with(new).patch
    }

    /// For the run with which a patch fills the tile.
    fn judge_filling(&mut self, candidate: &Candidate, key: &ShadeKey, planes: &mut TargetTile) -> Verdict {
        let Candidate { patch, before, .. } = candidate;
        if let Some(DepthKey { write: true, compare, .. }) = key.fragment.depth {
            self.history.depths = self.history.depths.after_filling(compare, patch.depths);
        }
        let is_in_front = key.fragment.depth.is_none_or(|test| patch.depths.always_passes(test.compare, before.depths));
        if !is_in_front || !before.is_undone_by(key) {
            return Verdict::MayShow;
        }
        prepare_to_overwrite(key, planes);
        Verdict::HidesAllBut(patch.records)
    }
}

impl History {
    /// Whether a draw that passes at every sample leaves no trace of it.
    fn is_undone_by(&self, key: &ShadeKey) -> bool {
        let color_is_undone = match key.fragment.color {
            Some(color) => color == ColorKey { merge: Merge::Replace, masked: false },
            None => !self.wrote_color,
        };
        let depth_is_undone = match key.fragment.depth {
            Some(DepthKey { write: true, compare, .. }) => passing_depth(compare).is_some(),
            _ => !self.wrote_depth,
        };
        color_is_undone && depth_is_undone && !self.left_a_mark
    }

    /// Takes account of a run whose samples have these depths.
    fn follow(&mut self, key: &ShadeKey, depths: DepthRange) {
        self.wrote_color |= key.fragment.color.is_some();
        self.left_a_mark |= key.fragment.stencil.is_some() || key.fragment.count_samples;
        if let Some(DepthKey { write: true, compare, .. }) = key.fragment.depth {
            self.wrote_depth = true;
            self.depths = self.depths.after_drawing(compare, depths);
        }
    }
}

/// Whether shapes that cover all of `pixels` bring every sample of every plane's tile to the depth test.
fn could_fill(key: &ShadeKey, pixels: Rect, planes: &TargetTile) -> bool {
    let spans_planes = planes.iter().all(|plane| plane.pixels == pixels);
    spans_planes && key.is_solid() && key.fragment.stencil.is_none()
}

/// Readies the planes for a patch that now comes first and will write every sample.
fn prepare_to_overwrite(key: &ShadeKey, planes: &mut TargetTile) {
    // A fast clear's colour need not be written out.
    if key.fragment.color.is_some()
        && let Some(color) = &mut planes.color
    {
        color.tile.words_to_overwrite();
    }
    // With the earlier runs gone the depth test would meet older values, so it gets ones that it is sure to pass.
    if let Some(DepthKey { write: true, compare, .. }) = key.fragment.depth
        && let Some(passing) = passing_depth(compare)
        && let Some(depth) = &mut planes.depth
    {
        depth.tile.fill(passing);
    }
}
