//! What a draw's state means for hierarchical Z.

use cullet_pipeline::{ColorKey, Compare, DepthKey, Kind, Merge, Rect, Samples};

use super::distance::DepthOrder;
use crate::geometry::Run;
use crate::tiles::Scene;
use crate::tiles::strips::TargetTile;

const REPLACES_COLOR: ColorKey = ColorKey { merge: Merge::Replace, masked: false };

pub struct Role {
    paint: u32,
    kind: Kind,
    /// Those of the tile that it may touch.
    pub pixels: Rect,
    pub samples: Samples,
    pub order: Option<DepthOrder>,
    color: Option<ColorKey>,
    /// With no depth test, this is `Always`.
    pub compare: Compare,
    pub writes_depth: bool,
    /// Something that drawing over it does not undo: a stencil value, or a count of samples.
    leaves_a_mark: bool,
    /// A fragment that is behind the stored depth has no effect.
    pub can_be_hidden: bool,
    /// Every sample inside a shape gets to the depth test.
    pub is_solid: bool,
    /// It may keep something of what it draws over, so what comes before it must really be drawn.
    pub is_barrier: bool,
}

impl Role {
    #[inline]
    pub fn new(scene: &Scene, run: &Run, tile: Rect, planes: &TargetTile) -> Self {
        let paint = scene.paint_of(run);
        let key = &scene.stages_of(paint, run.kind).shade_key;
        let uniforms = scene.uniforms_of(paint);
        let fragment = &key.fragment;
        let (compare, write) = match fragment.depth {
            Some(DepthKey { compare, write, .. }) => (compare, write),
            None => (Compare::Always, false),
        };
        let order = DepthOrder::new(compare, uniforms.raster.depth_max);
        let writes_depth = write && !matches!(compare, Compare::Never | Compare::Equal);
        let leaves_a_mark = fragment.stencil.is_some() || fragment.count_samples;
        let is_opaque = planes.color.is_none() || fragment.color == Some(REPLACES_COLOR);
        Self {
            paint: run.paint,
            kind: run.kind,
            pixels: uniforms.viewport.pixels(run.kind).intersect(tile),
            samples: fragment.samples,
            order,
            color: fragment.color,
            compare,
            writes_depth,
            leaves_a_mark,
            // A sample that fails the depth test can still change the stencil value.
            can_be_hidden: fragment.stencil.is_none() && (order.is_some() || compare == Compare::Equal),
            is_solid: key.is_solid() && fragment.stencil.is_none(),
            is_barrier: leaves_a_mark || (writes_depth && !(is_opaque && order.is_some())),
        }
    }

    /// Whether another run has the same role.
    #[inline]
    pub fn is_of(&self, run: &Run) -> bool {
        self.paint == run.paint && self.kind == run.kind
    }

    /// Whether a patch of it that passes at every sample leaves no trace of the tile's `traces`.
    #[inline]
    pub fn could_undo(&self, traces: Traces, planes: &TargetTile) -> bool {
        let color_is_undone = match self.color {
            Some(color) => color == REPLACES_COLOR,
            None => !traces.wrote_color,
        };
        let depth_is_undone = self.writes_depth || !traces.wrote_depth;
        let can_pass = self.order.is_some() || self.compare == Compare::Always;
        let is_traceless = color_is_undone && depth_is_undone && !traces.left_a_mark && !self.leaves_a_mark;
        is_traceless && can_pass && planes.iter().all(|plane| plane.pixels == self.pixels)
    }

    /// Readies the planes for a patch of it that now comes first and will write every sample.
    pub fn prepare_to_overwrite(&self, planes: &mut TargetTile) {
        // A fast clear's colour need not be written out.
        if let (Some(_), Some(color)) = (self.color, &mut planes.color) {
            color.tile.words_to_overwrite();
        }
        // With the earlier runs gone the depth test would meet older values, so it gets ones that it is sure to pass.
        if let (true, Some(depth)) = (self.writes_depth, &mut planes.depth) {
            let keeps_greater = self.order.is_some_and(|order| order.sign < 0.0);
            // Kernels compare depths as signed numbers.
            depth.tile.fill(if keeps_greater { 0 } else { i32::MAX as u32 });
        }
    }
}

/// What the runs so far have done to a tile.
#[derive(Clone, Copy, Default)]
pub struct Traces {
    wrote_color: bool,
    pub wrote_depth: bool,
    left_a_mark: bool,
}

impl Traces {
    #[inline]
    pub fn follow(&mut self, role: &Role) {
        self.wrote_color |= role.color.is_some();
        self.wrote_depth |= role.writes_depth;
        self.left_a_mark |= role.leaves_a_mark;
    }
}
