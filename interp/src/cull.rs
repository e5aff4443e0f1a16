//! The cull stage: facing, the view volume, and triangles that fall between the samples.

use cullet_pipeline::numeric::SUBPIXELS;
use cullet_pipeline::{CullCounts, CullJob, CullKey, Primitive, Rect, ScreenVertex};

use crate::shape::{area, pixel_bounds};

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
        match fate(key, corners, job.uniforms.viewport.guarded.pixels) {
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
    let area = area(points);
    if filled && area == 0 {
        return Fate::Empty;
    }
    let back = key.facing.is_back(area);
    if key.facing.kind(back).is_none() {
        return Fate::Culled;
    }
    if filled {
        let bounds = pixel_bounds(&points, key.reach.into());
        if bounds.x1 <= pixels.x0 || bounds.x0 >= pixels.x1 || bounds.y1 <= pixels.y0 || bounds.y0 >= pixels.y1 {
            return Fate::Outside;
        }
        // Along either axis, samples lie in the middle of every pixel, or of every quarter of one.
        let spacing = if key.reach == 0 { SUBPIXELS } else { SUBPIXELS / 4 };
        let next_sample = points.map(|point| point.map(|at| (at + spacing / 2 - 1) & -spacing));
        if (0..2).any(|axis| next_sample.iter().all(|sample| sample[axis] == next_sample[0][axis])) {
            return Fate::Empty;
        }
    }
    Fate::Survives { flags: if back { Primitive::BACK } else { 0 } }
}
