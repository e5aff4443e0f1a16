//! The position stage: object space to clip space, and on to the window.

use cullet_pipeline::numeric::{SUBPIXELS, W_RANGE};
use cullet_pipeline::{Attribute, PositionKey, ScreenVertex, VertexJob, Viewport};

use crate::fetch::fetch;
use crate::math::{Vec4, dot4, round, transform};

/// Fills in each vertex's clip coordinates, clip distances and place on the screen.
/// Returns whether any vertex is outside the clip volume.
pub fn position(key: &PositionKey, job: VertexJob) -> bool {
    let (matrices, viewport) = (job.uniforms.transform, job.uniforms.viewport);
    let region = viewport.region(key.exact);
    for (vertex, &index) in job.indices.iter().enumerate() {
        let object = fetch(key.format, &job.streams[Attribute::POSITION.index()], index);
        let clip @ [x, y, z, w] = transform(&matrices.clip_from_object, object);
        let inside = [
            region.min[0] * w <= x,
            x <= region.max[0] * w,
            region.min[1] * w <= y,
            y <= region.max[1] * w,
            viewport.near * w <= z,
            z <= w,
            W_RANGE[0] <= w,
            w <= W_RANGE[1],
        ];
        let mut beyond = inside.iter().enumerate().fold(0, |code, (plane, &inside)| code | i32::from(!inside) << plane);
        for (plane, &equation) in matrices.clip_planes[..key.clip_planes.into()].iter().enumerate() {
            let distance = dot4(equation, object);
            job.vertices.clip[4 + plane][vertex] = distance;
            beyond |= if 0.0 <= distance { 0 } else { 1 << (inside.len() + plane) };
        }
        (0..4).for_each(|axis| job.vertices.clip[axis][vertex] = clip[axis]);
        job.vertices.screen[vertex] = match beyond {
            0 => project(viewport, clip),
            _ => ScreenVertex { x: ScreenVertex::OUTSIDE, y: beyond, ..Default::default() },
        };
    }
    job.vertices.screen[..job.indices.len()].iter().any(|vertex| vertex.x == ScreenVertex::OUTSIDE)
}

fn project(viewport: &Viewport, clip: Vec4) -> ScreenVertex {
    let w_inverse = 1.0 / clip[3];
    let window =
        |axis: usize, unit: f32| clip[axis] * w_inverse * (viewport.scale[axis] * unit) + viewport.offset[axis] * unit;
    let unit = SUBPIXELS as f32;
    ScreenVertex { x: round(window(0, unit)), y: round(window(1, unit)), z: window(2, 1.0), w_inverse }
}
