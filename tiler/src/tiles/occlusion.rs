//! Finds the work in a tile that cannot show, before any of it is done.
//!
//! It follows bounds on the tile's depth from run to run. A wide record is dropped if it misses the tile or lies behind
//! those bounds. If it fills the tile, is opaque and lies in front of them, all that came before it is dropped.

use cullet_pipeline::{ColorKey, Compare, DepthKey, Merge, Rect, ShadeKey, Tile};

use super::Scene;
use super::painter::Planes;
use super::wide::{SampleBox, WideRecord};
use crate::geometry::{Bins, Reach, Run};

/// The least and the greatest of some depth words.
type Depths = [u32; 2];
/// Kernels compare depths as signed numbers.
const ANY_DEPTH: Depths = [0, i32::MAX as u32];

pub(super) enum Verdict {
    Hidden,
    MayShow,
    /// The planes have been made ready for it to be drawn first.
    HidesAllBefore,
}

pub(super) struct Occlusion {
    tile: Rect,
    /// Holds for every sample of the tile after the runs so far.
    depths: Depths,
    wrote_color: bool,
    wrote_depth: bool,
    /// A run so far has done something that drawing over it does not undo.
    left_a_mark: bool,
}

impl Occlusion {
    pub fn new(tile: Rect, planes: &Planes) -> Self {
        let depths = match planes[1].as_ref().map(|(depth, _)| depth.get()) {
            Some(Tile::Blank(depth)) => [depth; 2],
            _ => ANY_DEPTH,
        };
        Self { tile, depths, wrote_color: false, wrote_depth: false, left_a_mark: false }
    }

    pub fn judge(&mut self, scene: &Scene, bins: &Bins, run: &Run, planes: &mut Planes) -> Verdict {
        let draw = &scene.queue.draws[run.draw as usize];
        let key = &scene.programs[draw.program].raster(run.kind).shade_key;
        let Reach::Wide(bounds) = run.reach else {
            self.follow(key, ANY_DEPTH, false);
            return Verdict::MayShow;
        };
        let (record, pixels) = (WideRecord::new(bins, run), bounds.rect().intersect(self.tile));
        let samples = SampleBox::new(pixels, key.fragment.samples);
        let Some(is_covered) = record.covers(samples) else { return Verdict::Hidden };

        let (mut depths, mut always_passes) = (ANY_DEPTH, true);
        if let Some(test) = key.fragment.depth {
            depths = record.depths(samples, scene.state.uniforms(&draw.versions).raster.depth_max).unwrap_or(ANY_DEPTH);
            if key.fragment.stencil.is_none() && always_holds(depths, opposite(test.compare), self.depths) {
                return Verdict::Hidden;
            }
            always_passes = always_holds(depths, test.compare, self.depths);
        }
        let spans_planes = planes.iter().flatten().all(|(_, rect)| *rect == pixels);
        let fills = is_covered && spans_planes && key.is_solid() && key.fragment.stencil.is_none();
        let hides = fills && always_passes && self.is_undone_by(key);
        if hides {
            prepare_to_overwrite(key, planes);
        }
        self.follow(key, depths, fills);
        if hides { Verdict::HidesAllBefore } else { Verdict::MayShow }
    }

    /// Whether a draw that reaches every sample leaves no trace of the runs so far.
    fn is_undone_by(&self, key: &ShadeKey) -> bool {
        let color = match key.fragment.color {
            Some(color) => color == ColorKey { merge: Merge::Replace, masked: false },
            None => !self.wrote_color,
        };
        let depth = match key.fragment.depth {
            Some(DepthKey { write: true, compare, .. }) => passing_depth(compare).is_some(),
            _ => !self.wrote_depth,
        };
        color && depth && !self.left_a_mark
    }

    /// Takes account of a run whose samples have these `depths`.
    fn follow(&mut self, key: &ShadeKey, [least, most]: Depths, fills: bool) {
        self.wrote_color |= key.fragment.color.is_some();
        self.left_a_mark |= key.fragment.stencil.is_some() || key.fragment.count_samples;
        let Some(DepthKey { write: true, compare, .. }) = key.fragment.depth else { return };
        self.wrote_depth = true;
        let [near, far] = self.depths;
        self.depths = match compare {
            Compare::Never | Compare::Equal => [near, far],
            Compare::Less | Compare::LessOrEqual => [near.min(least), if fills { far.min(most) } else { far }],
            Compare::Greater | Compare::GreaterOrEqual => [if fills { near.max(least) } else { near }, far.max(most)],
            Compare::NotEqual | Compare::Always if fills => [least, most],
            Compare::NotEqual | Compare::Always => [near.min(least), far.max(most)],
        };
    }
}

/// With the earlier runs gone the depth test would meet older values, so it gets ones that it is sure to pass.
fn prepare_to_overwrite(key: &ShadeKey, [color, depth, _]: &mut Planes) {
    if let (Some(_), Some((color, _))) = (key.fragment.color, color) {
        color.words_to_overwrite();
    }
    if let (Some(DepthKey { write: true, compare, .. }), Some((depth, _))) = (key.fragment.depth, depth) {
        passing_depth(compare).into_iter().for_each(|value| depth.fill(value));
    }
}

/// A stored depth that lets through every sample that passes against any.
fn passing_depth(compare: Compare) -> Option<u32> {
    match compare {
        Compare::Less | Compare::LessOrEqual | Compare::NotEqual | Compare::Always => Some(ANY_DEPTH[1]),
        Compare::Greater | Compare::GreaterOrEqual => Some(ANY_DEPTH[0]),
        Compare::Never | Compare::Equal => None,
    }
}

fn opposite(compare: Compare) -> Compare {
    match compare {
        Compare::Never => Compare::Always,
        Compare::Less => Compare::GreaterOrEqual,
        Compare::Equal => Compare::NotEqual,
        Compare::LessOrEqual => Compare::Greater,
        Compare::Greater => Compare::LessOrEqual,
        Compare::NotEqual => Compare::Equal,
        Compare::GreaterOrEqual => Compare::Less,
        Compare::Always => Compare::Never,
    }
}

/// Whether `a compare b` is sure to hold for any two depths from these ranges.
fn always_holds([a_least, a_most]: Depths, compare: Compare, [b_least, b_most]: Depths) -> bool {
    match compare {
        Compare::Never | Compare::Equal => false,
        Compare::Less => a_most < b_least,
        Compare::LessOrEqual => a_most <= b_least,
        Compare::Greater => a_least > b_most,
        Compare::GreaterOrEqual => a_least >= b_most,
        Compare::NotEqual => a_most < b_least || a_least > b_most,
        Compare::Always => true,
    }
}
