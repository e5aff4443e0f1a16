//! Judges clusters by their bounds. One is dropped only if the stages would make no pixel of any of its primitives.

use arrayvec::ArrayVec;
use cullet_pipeline::numeric::W_RANGE;
use cullet_pipeline::{CLIP_PLANES, Kind, StageKeys, Uniforms};

use super::facing::FacingTest;
use super::linear::{Linear, ROUNDING};
use crate::input::{BoundingBox, Cluster};

/// The clip volume's sides, near and far planes and least w, the user's planes, and the sides of the pixels.
const MAX_PLANES: usize = 7 + CLIP_PLANES + 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Verdict {
    MayShow,
    Outside,
    FacesAway,
}

struct HalfSpace {
    /// Negative outside.
    distance: Linear,
    /// What crosses it is clipped. The clipper snaps new corners, so nothing is then known of the facing.
    clips: bool,
}

/// What one draw can show of one section.
pub(super) struct View {
    /// Those that the section is not wholly inside.
    planes: ArrayVec<HalfSpace, MAX_PLANES>,
    facing: Option<FacingTest>,
}

impl View {
    /// There is none if the section's clip coordinates may not be finite.
    pub fn new(keys: &StageKeys, uniforms: &Uniforms, section: &BoundingBox) -> Option<Self> {
        let Uniforms { transform, viewport, .. } = uniforms;
        let matrix = &transform.clip_from_object;
        let row = |row: usize| Linear::new([0, 4, 8, 12].map(|column| matrix[column + row]), section);
        let [x, y, z, w] = [row(0)?, row(1)?, row(2)?, row(3)?];

        let mut planes = ArrayVec::new();
        let mut add = |distance: Linear, clips: bool| {
            let is_inside = distance.over(section).least > 0.0;
            if !is_inside {
                planes.push(HalfSpace { distance, clips });
            }
        };
        let region = viewport.region(keys.position.clips_to_view_volume);
        for (axis, coordinate) in [x, y].into_iter().enumerate() {
            add(coordinate - w * region.min[axis].into(), true);
            add(w * region.max[axis].into() - coordinate, true);
        }
        add(z - w * viewport.near.into(), true);
        add(w - z, true);
        add(Linear { constant: w.constant - f64::from(W_RANGE[0]), ..w }, true);
        for &equation in &transform.clip_planes[..keys.position.clip_planes.into()] {
            add(Linear::new(equation, section)?, true);
        }

        // Unlike a wide line or point, a filled facet stays between its corners.
        if !keys.position.clips_to_view_volume {
            let pixels = region.pixels;
            for (axis, coordinate, sides) in [(0, x, [pixels.x0, pixels.x1]), (1, y, [pixels.y0, pixels.y1])] {
                let [first, end] = sides.map(f64::from);
                let offset = f64::from(viewport.offset[axis]);
                let scaled = coordinate * viewport.scale[axis].into();
                // Snapping needs no margin: every sample is many subpixels from its pixel's border.
                let margin = ROUNDING * (2.0 * offset.abs() + end);
                add(scaled - w * (first - margin - offset), false);
                add(w * (end + margin - offset) - scaled, false);
            }
        }

        let facing = match keys.kind {
            Kind::Triangle => FacingTest::new(keys.cull.facing, viewport, [x, y, w], section),
            Kind::Point | Kind::Line => None,
        };
        Some(Self { planes, facing })
    }

    /// Whether all of a box is outside.
    pub fn excludes(&self, bounds: &BoundingBox) -> bool {
        self.planes.iter().any(|plane| plane.distance.over(bounds).most < 0.0)
    }

    #[inline]
    pub fn judge(&self, cluster: &Cluster) -> Verdict {
        let mut is_whole = true;
        for plane in &self.planes {
            let distance = plane.distance.over(&cluster.bounds);
            if distance.most < 0.0 {
                return Verdict::Outside;
            }
            is_whole &= !plane.clips || distance.least > 0.0;
        }
        match (&self.facing, &cluster.cone) {
            (Some(facing), Some(cone)) if is_whole && facing.culls(&cluster.bounds, cone) => Verdict::FacesAway,
            _ => Verdict::MayShow,
        }
    }
}
