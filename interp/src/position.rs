//! The position stage: object space to clip space, and on to the window.

use cullet_pipeline::numeric::{SUBPIXELS, W_RANGE};
use cullet_pipeline::{Attribute, CLIP_PLANES, PositionJob, PositionKey, ScreenVertex, Streams, Transform, Viewport};

use crate::fetch::fetch;
use crate::math::{Vec4, dot4, round, transform};

/// A vertex's x, y, z and w in clip space, then its distance from each user clip plane.
pub type ClipCoordinates = [f32; 4 + CLIP_PLANES];

/// The clip coordinates of the vertex at an index. Few vertices need them later, so the stage does not keep them.
pub fn clip_coordinates(key: &PositionKey, matrices: &Transform, streams: &Streams, index: u32) -> ClipCoordinates {
    let object = fetch(key.format, &streams[Attribute::POSITION.index()], index);
    let mut coordinates = [0.0; _];
    coordinates[..4].copy_from_slice(&transform(&matrices.clip_from_object, object));
    (0..key.clip_planes.into()).for_each(|plane| coordinates[4 + plane] = dot4(matrices.clip_planes[plane], object));
    coordinates
}

/// Fills in each vertex's place on the screen. Returns whether any is outside the clip volume.
pub fn position(key: &PositionKey, job: PositionJob) -> bool {
    let viewport = job.uniforms.viewport;
    let region = viewport.region(key.clips_to_view_volume);
    for (screen, &index) in job.screen.iter_mut().zip(job.indices) {
        let [x, y, z, w, distances @ ..] = clip_coordinates(key, job.uniforms.transform, job.streams, index);
        let in_view = [
            region.min[0] * w <= x,
            x <= region.max[0] * w,
            region.min[1] * w <= y,
            y <= region.max[1] * w,
            viewport.near * w <= z,
            z <= w,
            W_RANGE[0] <= w,
            w <= W_RANGE[1],
        ];
        let inside = in_view.into_iter().chain(distances.map(|distance| 0.0 <= distance));
        *screen = match inside.enumerate().fold(0, |beyond, (plane, inside)| beyond | i32::from(!inside) << plane) {
            0 => project(viewport, [x, y, z, w]),
            beyond => ScreenVertex { x: ScreenVertex::OUTSIDE, y: beyond, ..Default::default() },
        };
    }
    job.screen[..job.indices.len()].iter().any(|vertex| vertex.x == ScreenVertex::OUTSIDE)
}

fn project(viewport: &Viewport, clip: Vec4) -> ScreenVertex {
    let w_inverse = 1.0 / clip[3];
    let window =
        |axis: usize, unit: f32| clip[axis] * w_inverse * (viewport.scale[axis] * unit) + viewport.offset[axis] * unit;
    let unit = SUBPIXELS as f32;
    ScreenVertex { x: round(window(0, unit)), y: round(window(1, unit)), z: window(2, 1.0), w_inverse }
}
