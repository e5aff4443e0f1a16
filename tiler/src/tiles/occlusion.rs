//! Finds the work in a tile that cannot show, before any of it is done.
//!
//! It follows bounds on the tile's depth from run to run. A large record is dropped if it misses the tile or lies behind
//! those bounds. If the large records of one draw fill the tile, are opaque and lie in front of the bounds, all that came
//! before them is dropped.

use arrayvec::ArrayVec;
use cullet_pipeline::{ColorKey, Compare, DepthKey, Merge, Rect, ShadeKey, Tile};

use super::Scene;
use super::large::{LargeRecord, SampleBox, Side};
use super::painter::Planes;
use crate::SpecialPath;
use crate::geometry::{Bins, Placement, Run};

/// The least and the greatest of some depth words.
type Depths = [u32; 2];
/// Kernels compare depths as signed numbers.
const ANY_DEPTH: Depths = [0, i32::MAX as u32];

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
    depths: Depths,
    wrote_color: bool,
    wrote_depth: bool,
    /// Something that drawing over it does not undo.
    left_a_mark: bool,
}

/// Solid records of one draw, in a row, that may fill the tile between them.
///
/// Where two shapes share a side, one begins exactly where the other ends. So once every side that crosses the tile has
/// met its twin, all samples are covered equally often.
struct Patch {
    draw: u32,
    before: History,
    runs: usize,
    depths: Depths,
    open_sides: ArrayVec<Side, 12>,
    covers_a_sample: bool,
}

pub(super) struct Occlusion {
    tile: Rect,
    history: History,
    patch: Option<Patch>,
}

impl Occlusion {
    pub fn new(tile: Rect, planes: &Planes) -> Self {
        let depths = match planes[1].as_ref().map(|(depth, _)| depth.get()) {
            Some(Tile::Blank(depth)) => [depth; 2],
            _ => ANY_DEPTH,
        };
        Self {
            tile,
            history: History { depths, wrote_color: false, wrote_depth: false, left_a_mark: false },
            patch: None,
        }
    }

    pub fn judge(&mut self, scene: &Scene, bins: &Bins, run: &Run, planes: &mut Planes) -> Verdict {
        let draw = &scene.queue.draws[run.draw as usize];
        let key = &scene.programs[draw.program].raster(run.kind).shade_key;
        let Placement::Large(bounds) = run.placement else { return self.may_show(key, ANY_DEPTH) };
        let record = LargeRecord::new(bins, run);
        let samples = SampleBox::new(bounds.rect().intersect(self.tile), key.fragment.samples);
        if record.misses(samples) {
            return Verdict::Hidden(SpecialPath::MissesTile);
        }

        let (uniforms, mut depths) = (scene.state.uniforms(&draw.versions), ANY_DEPTH);
        if let Some(test) = key.fragment.depth {
            depths = record.depths(samples, uniforms.raster.depth_max).unwrap_or(ANY_DEPTH);
            if key.fragment.stencil.is_none() && always_holds(depths, opposite(test.compare), self.history.depths) {
                return Verdict::Hidden(SpecialPath::BehindTile);
            }
        }
        let pixels = uniforms.viewport.region(key.cover().parallelogram).pixels.intersect(self.tile);
        let spans_planes = planes.iter().flatten().all(|(_, rect)| *rect == pixels);
        if !spans_planes || !key.is_solid() || key.fragment.stencil.is_some() {
            return self.may_show(key, depths);
        }

        self.patch.take_if(|patch| patch.draw != run.draw);
        let patch = self.patch.get_or_insert_with(|| Patch::new(run.draw, self.history));
        if !patch.add(&record, depths, SampleBox::new(pixels, key.fragment.samples)) {
            return self.may_show(key, depths);
        }
        self.history.follow(key, depths);
        let Some(patch) = self.patch.take_if(|patch| patch.open_sides.is_empty() && patch.covers_a_sample) else {
            return Verdict::MayShow;
        };
        self.history.follow_filling(key, patch.depths);
        let always_passes =
            key.fragment.depth.is_none_or(|test| always_holds(patch.depths, test.compare, patch.before.depths));
        if !always_passes || !patch.before.is_undone_by(key) {
            return Verdict::MayShow;
        }
        prepare_to_overwrite(key, planes);
        Verdict::HidesAllBut(patch.runs)
    }

    /// For a run that is part of no patch.
    fn may_show(&mut self, key: &ShadeKey, depths: Depths) -> Verdict {
        self.patch = None;
        self.history.follow(key, depths);
        Verdict::MayShow
    }
}

impl Patch {
    fn new(draw: u32, before: History) -> Self {
        Self { draw, before, runs: 0, depths: [u32::MAX, 0], open_sides: ArrayVec::new(), covers_a_sample: false }
    }

    /// Returns whether there was room.
    fn add(&mut self, record: &LargeRecord, [least, most]: Depths, tile: SampleBox) -> bool {
        self.runs += 1;
        self.depths = [self.depths[0].min(least), self.depths[1].max(most)];
        self.covers_a_sample |= record.covers_first_corner(tile);
        record.sides_across(tile).all(|[from, to]| match self.open_sides.iter().position(|&open| open == [to, from]) {
            Some(twin) => self.open_sides.swap_pop(twin).is_some(),
            None => self.open_sides.try_push([from, to]).is_ok(),
        })
    }
}

impl History {
    /// Whether a draw that reaches every sample leaves no trace of it.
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

    /// Takes account of a run whose samples have these depths.
    fn follow(&mut self, key: &ShadeKey, [least, most]: Depths) {
        self.wrote_color |= key.fragment.color.is_some();
        self.left_a_mark |= key.fragment.stencil.is_some() || key.fragment.count_samples;
        let Some(DepthKey { write: true, compare, .. }) = key.fragment.depth else { return };
        self.wrote_depth = true;
        let [near, far] = self.depths;
        self.depths = match compare {
            Compare::Never | Compare::Equal => [near, far],
            Compare::Less | Compare::LessOrEqual => [near.min(least), far],
            Compare::Greater | Compare::GreaterOrEqual => [near, far.max(most)],
            Compare::NotEqual | Compare::Always => [near.min(least), far.max(most)],
        };
    }

    /// Narrows the bounds, now that every sample has been tested against one of these depths.
    fn follow_filling(&mut self, key: &ShadeKey, [least, most]: Depths) {
        let Some(DepthKey { write: true, compare, .. }) = key.fragment.depth else { return };
        let [near, far] = self.depths;
        self.depths = match compare {
            Compare::Never | Compare::Equal => [near, far],
            Compare::Less | Compare::LessOrEqual => [near, far.min(most)],
            Compare::Greater | Compare::GreaterOrEqual => [near.max(least), far],
            Compare::NotEqual | Compare::Always => [least, most],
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
