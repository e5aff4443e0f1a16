//! Proves that all of a cluster's triangles face away, even after their corners are snapped.
//!
//! Take a triangle with unit normal `n`, doubled area `a` and a corner `p`, all in object space. In the window its
//! doubled area is `a * n·eye(p) / (w0 * w1 * w2)`, where `eye(p)` is linear in `p`. That holds for any matrix, be it
//! mirrored, oblique or singular. Moving each corner by up to `shift` along either axis changes that area by at most
//! `shift * perimeter + 4 * shift²`, with the perimeter measured along the window's axes. If the area is greater than
//! this, the cull stage finds the same sign.

use cullet_pipeline::numeric::SUBPIXELS;
use cullet_pipeline::{Facing, Viewport};
use glam::DVec3;

use super::linear::{Linear, ROUNDING};
use crate::input::{BoundingBox, Cone};

/// The most that snapping moves a coordinate, in subpixels.
const SNAP: f64 = 0.5;
/// A triangle's doubled area is more than this many times the square of its inradius.
const AREA_FOR_AN_INRADIUS: f64 = 10.0;
/// Covers the rounding of this test itself.
const SAFETY: f64 = 1.05;

pub(super) struct FacingTest {
    /// Over w, these are subpixels from the viewport's centre.
    x: Linear,
    y: Linear,
    w: Linear,
    /// The magnitudes of the centre's coordinates, summed, in subpixels.
    center: f64,
    /// The lengths of the gradients of x and y, summed, and that of w's.
    xy_slope: f64,
    w_slope: f64,
    /// `eye(p)` is `eye + p * eye_slope`. It is turned so that the faces that are culled have a positive area.
    eye: DVec3,
    eye_slope: f64,
    /// One that holds for the whole section, if that is in front of the eye. It settles most clusters.
    common: Option<Tolerance>,
}

/// What snapping and rounding can do to the area of a triangle in some box, as a polynomial in its inradius.
#[derive(Clone, Copy)]
struct Tolerance {
    linear: f64,
    constant: f64,
}

impl Tolerance {
    /// Whether a triangle whose `n·eye(p)` is at least `alignment` keeps its facing. Both sides are divided by `a`,
    /// which is the perimeter times the inradius, and multiplied by the inradius².
    #[inline]
    fn allows(self, alignment: f64, inradius: f64) -> bool {
        alignment * inradius * inradius > self.linear * inradius + self.constant
    }
}

impl FacingTest {
    /// The test for a section's clip coordinates, if any face is culled.
    pub fn new(facing: Facing, viewport: &Viewport, [x, y, w]: [Linear; 3], section: &BoundingBox) -> Option<Self> {
        let culled_sign = [1, -1].into_iter().find(|&area| facing.kind(facing.is_back(area)).is_none())? as f64;
        let subpixels = |pixels: f32| f64::from(pixels) * f64::from(SUBPIXELS);
        let x = x * subpixels(viewport.scale[0]);
        let y = y * subpixels(viewport.scale[1]);
        let xy = x.gradient.cross(y.gradient);
        let yw = y.gradient.cross(w.gradient);
        let wx = w.gradient.cross(x.gradient);
        let mut test = Self {
            x,
            y,
            w,
            center: subpixels(viewport.offset[0]).abs() + subpixels(viewport.offset[1]).abs(),
            xy_slope: x.gradient.length() + y.gradient.length(),
            w_slope: w.gradient.length(),
            eye: (yw * x.constant + wx * y.constant + xy * w.constant) * culled_sign,
            eye_slope: xy.dot(w.gradient) * culled_sign,
            common: None,
        };
        if w.over(section).least > 0.0 {
            test.common = Some(test.tolerance(section));
        }
        Some(test)
    }

    /// Whether all of a cluster is sure to be culled. It must be wholly inside the clip volume.
    #[inline]
    pub fn culls(&self, bounds: &BoundingBox, cone: &Cone) -> bool {
        let eye = self.eye + bounds.center * self.eye_slope;
        let along_axis = cone.axis.dot(eye);
        if along_axis <= 0.0 {
            return false;
        }
        // The least `n·eye(p)` of any triangle.
        let across_axis = cone.axis.cross(eye).length();
        let alignment = along_axis * cone.cosine - across_axis * cone.sine - self.eye_slope.abs() * cone.plane_distance;
        if alignment <= 0.0 {
            return false;
        }
        let allows = |tolerance: Tolerance| tolerance.allows(alignment, cone.inradius);
        self.common.is_some_and(allows) || allows(self.tolerance(bounds))
    }

    /// The box must be in front of the eye.
    fn tolerance(&self, bounds: &BoundingBox) -> Tolerance {
        let w = self.w.over(bounds);
        let w_inverse = w.least.recip();
        // No corner is farther from the viewport's centre, and no edge is longer than `stretch` times its true length.
        let distance = (self.x.over(bounds).magnitude() + self.y.over(bounds).magnitude()) * w_inverse;
        let stretch = (self.xy_slope + distance * self.w_slope) * w_inverse;
        let clip_error = self.x.error + self.y.error + distance * self.w.error;
        let shift = SNAP + clip_error * w_inverse + ROUNDING * (distance + self.center);
        let scale = SAFETY * w.most * w.most * w.most;
        Tolerance { linear: scale * shift * stretch, constant: scale * 4.0 / AREA_FOR_AN_INRADIUS * shift * shift }
    }
}
