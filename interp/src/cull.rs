//! The cull stage: facing, the view volume, and triangles that fall between the samples.

use cullet_pipeline::numeric::SUBPIXELS;
use cullet_pipeline::{CullCounts, CullJob, CullKey, Primitive, Rect, Samples, ScreenVertex};

use crate::shape::{Point, doubled_area};

enum Fate {
    Survives { flags: u16 },
    Culled,
    Outside,
    Empty,
}

/// Lists the triangles that may show, each marked as a back face or as in need of clipping.
pub fn cull(key: &CullKey, job: CullJob) -> CullCounts {
    let mut counts = CullCounts::default();
    for triangle in &job.triangles[..job.count] {
        let corners = triangle.corners.map(|corner| job.screen[usize::from(corner)]);
        match fate(key, corners, job.uniforms.viewport.guard_band.pixels) {
            Fate::Survives { flags } => {
                job.survivors[counts.survivors as usize] = Primitive { flags: triangle.flags | flags, ..*triangle };
                counts.survivors += 1;
            }
            Fate::Culled => counts.culled += 1,
            Fate::Outside => counts.outside += 1,
            Fate::Empty => {}
        }
    }
    counts
}

fn fate(key: &CullKey, corners: [ScreenVertex; 3], pixels: Rect) -> Fate {
    let [a, b, c] = corners.map(ScreenVertex::planes_beyond);
    if a & b & c != 0 {
        return Fate::Outside;
    }
    if a | b | c != 0 {
        return Fate::Survives { flags: Primitive::NEEDS_CLIPPING };
    }

    // An outline shows even where the facet itself would cover nothing.
    let filled = !key.facing.has_outlines();
    let points = corners.map(|corner| [corner.x, corner.y]);
    let area = doubled_area(points);
    if filled && area == 0 {
        return Fate::Empty;
    }
    let back = key.facing.is_back(area);
    if key.facing.kind(back).is_none() {
        return Fate::Culled;
    }
    if filled {
        let limits = [[pixels.x0, pixels.x1], [pixels.y0, pixels.y1]].map(|sides| sides.map(|side| side * SUBPIXELS));
        let is_beside = |axis: usize| {
            let [first, end] = limits[axis];
            points.iter().all(|point| point[axis] <= first) || points.iter().all(|point| point[axis] >= end)
        };
        if is_beside(0) || is_beside(1) {
            return Fate::Outside;
        }
        if falls_between_samples(points, key.max_sample_offset) {
            return Fate::Empty;
        }
    }
    Fate::Survives { flags: if back { Primitive::BACK } else { 0 } }
}

/// Whether a triangle is sure to cover no sample: its box has none, or has up to 2×2 pixel centres that all lie outside it.
fn falls_between_samples(points: [Point; 3], max_sample_offset: u8) -> bool {
    let extents = [0, 1].map(|axis| {
        let [a, b, c] = points.map(|point| point[axis]);
        (a.min(b).min(c), a.max(b).max(c))
    });
    // Along one axis, the first place from `at` on where a pixel has its sample with this offset.
    let next_sample = |at: i32, offset: i32| at + (SUBPIXELS / 2 + offset - at).rem_euclid(SUBPIXELS);
    if max_sample_offset > 0 {
        let is_in_box =
            |offset: &Point| (0..2).all(|axis| next_sample(extents[axis].0, offset[axis]) <= extents[axis].1);
        return !Samples::Four.offsets().iter().any(is_in_box);
    }

    let [xs, ys] = extents.map(|(least, most)| (next_sample(least, 0)..most).step_by(SUBPIXELS as usize));
    if xs.len() == 0 || ys.len() == 0 {
        return true;
    }
    let is_outside = |sample: Point| {
        (0..3).any(|edge| doubled_area([points[edge], points[(edge + 1) % 3], sample]) * doubled_area(points) < 0)
    };
    let centers = |first: Option<i32>| first.into_iter().flat_map(|first| [first, first + SUBPIXELS]);
    xs.len().max(ys.len()) <= 2
        && centers(xs.clone().next()).all(|x| centers(ys.clone().next()).all(|y| is_outside([x, y])))
}
