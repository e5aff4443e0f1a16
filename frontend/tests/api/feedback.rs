//! Selection and feedback.

use cullet::{
    Capability, Context, ErrorCode, Face, FeedbackType, PixelFormat, PixelKind, PixelLayout, PixelType, PolygonMode,
    Primitive, Recording, RenderMode, Result,
};

use crate::pixels::{assert_near, drawn};
use crate::support::{assert_fails, context, primitive};

const PASS_THROUGH: f32 = 0x700 as f32;
pub const POINT: f32 = 0x701 as f32;
pub const LINE: f32 = 0x702 as f32;
pub const POLYGON: f32 = 0x703 as f32;
const BITMAP: f32 = 0x704 as f32;
const DRAW_PIXEL: f32 = 0x705 as f32;
const COPY_PIXEL: f32 = 0x706 as f32;
pub const LINE_RESET: f32 = 0x707 as f32;

/// Counter-clockwise, at (16, 16), (32, 16) and (16, 32) in the window.
const TRIANGLE: [[f32; 2]; 3] = [[0.0, 0.0], [1.0, 0.0], [0.0, 1.0]];

fn record(gl: &mut Context, mode: RenderMode, draw: impl FnOnce(&mut Context) -> Result<()>) -> Recording {
    gl.render_mode(mode).unwrap();
    draw(gl).unwrap();
    let recording = gl.render_mode(RenderMode::Render).unwrap();
    assert!(drawn(gl).is_empty());
    recording
}

/// The values that `draw` feeds back in a new context.
pub fn feedback_of(ty: FeedbackType, draw: impl FnOnce(&mut Context) -> Result<()>) -> Vec<f32> {
    let gl = &mut context();
    gl.feedback_buffer(4096, ty).unwrap();
    let recording = record(gl, RenderMode::Feedback, draw);
    assert_eq!(recording.count(), Some(recording.feedback().len()));
    recording.feedback().into()
}

#[test]
fn a_facet_is_judged_by_its_true_winding_however_small() {
    let gl = &mut context();
    gl.enable(Capability::CullFace).and(gl.select_buffer(16)).and(gl.feedback_buffer(16, FeedbackType::Xy)).unwrap();
    for (viewport_side, size) in [(32, 1e-5), (1, 1e-3), (32, 1e-25), (0, 1.0)] {
        gl.viewport(0, 0, viewport_side, viewport_side).unwrap();
        let front = TRIANGLE.map(|corner| corner.map(|at| at * size));
        let back = [front[0], front[2], front[1]];
        for (corners, is_reported) in [(front, true), (back, false)] {
            let draw = |gl: &mut Context| primitive(gl, Primitive::Triangles, &corners);
            assert_eq!(record(gl, RenderMode::Select, draw).count(), Some(is_reported.into()), "{corners:?}");
            assert_eq!(record(gl, RenderMode::Feedback, draw).count(), Some(8 * usize::from(is_reported)));
        }
    }
}

#[test]
fn each_feedback_type_has_its_values() {
    let cases: [(_, &[f32]); 5] = [
        (FeedbackType::Xy, &[24.0, 8.0]),
        (FeedbackType::Xyz, &[24.0, 8.0, 0.5]),
        (FeedbackType::XyzColor, &[24.0, 8.0, 0.5, 0.1, 0.2, 0.3, 1.0]),
        (FeedbackType::XyzColorTexture, &[24.0, 8.0, 0.5, 0.1, 0.2, 0.3, 1.0, 5.0, 6.0, 0.0, 1.0]),
        (FeedbackType::XyzwColorTexture, &[24.0, 8.0, 0.5, 2.0, 0.1, 0.2, 0.3, 1.0, 5.0, 6.0, 0.0, 1.0]),
    ];
    for (ty, vertex) in cases {
        let values = feedback_of(ty, |gl| {
            gl.begin(Primitive::Points)?;
            gl.color([0.1, 0.2, 0.3]);
            gl.tex_coord([5.0, 6.0]);
            gl.vertex([1.0, -1.0, 0.0, 2.0]);
            gl.end()
        });
        assert_near(&values, &[&[POINT], vertex].concat());
    }
}

#[test]
fn feedback_keeps_the_order_of_clipped_primitives_markers_and_pixels() {
    let values = feedback_of(FeedbackType::Xy, |gl| {
        primitive(gl, Primitive::Triangles, &TRIANGLE)?;
        gl.pass_through(42.0)?;
        primitive(gl, Primitive::LineStrip, &[[0.0, 0.0], [0.5, 0.0], [0.5, 9.0]])?;
        gl.bitmap(1, 1, [0.0; 2], [3.0, 4.0], &[0xff])?;
        gl.draw_pixels(PixelLayout::new(1, 1, PixelFormat::Red, PixelType::Byte), &[1])?;
        gl.copy_pixels(0, 0, 1, 1, PixelKind::Color)
    });
    let records: [&[f32]; 5] = [
        &[POLYGON, 3.0, 16.0, 16.0, 32.0, 16.0, 16.0, 32.0],
        &[PASS_THROUGH, 42.0],
        &[LINE_RESET, 16.0, 16.0, 24.0, 16.0],
        &[LINE, 24.0, 16.0, 24.0, 32.0],
        &[BITMAP, 0.0, 0.0, DRAW_PIXEL, 3.0, 4.0, COPY_PIXEL, 3.0, 4.0],
    ];
    assert_near(&values, &records.concat());
}

#[test]
fn both_modes_honour_culling_and_polygon_mode() -> Result<()> {
    for (culled, hits) in [(Face::Back, 1), (Face::Front, 0), (Face::FrontAndBack, 0)] {
        let draw = |gl: &mut Context| {
            gl.enable(Capability::CullFace)?;
            gl.cull_face(culled)?;
            gl.polygon_mode(Face::Front, PolygonMode::Point)?;
            primitive(gl, Primitive::Triangles, &TRIANGLE)
        };
        let corners = [POINT, 16.0, 32.0, POINT, 16.0, 16.0, POINT, 32.0, 16.0];
        assert_eq!(feedback_of(FeedbackType::Xy, draw), corners.repeat(hits));
        let gl = &mut context();
        gl.select_buffer(9)?;
        assert_eq!(record(gl, RenderMode::Select, draw).count(), Some(hits));
    }
    Ok(())
}

#[test]
fn a_hit_has_the_names_and_the_depths_inside_the_view_volume() -> Result<()> {
    let gl = &mut context();
    gl.select_buffer(64)?;
    let recording = record(gl, RenderMode::Select, |gl| {
        gl.push_name(1)?;
        gl.push_name(2)?;
        gl.begin(Primitive::Lines)?;
        gl.vertex([0.0, 0.0, 0.0]);
        gl.vertex([0.0, 0.0, 2.0]);
        gl.end()?;
        gl.load_name(3)?;
        gl.rect([2.0; 2], [3.0; 2])?;
        gl.pop_name()?;
        // Too small to cover a pixel's centre.
        gl.rect([0.0; 2], [0.01; 2])?;
        gl.init_names()?;
        gl.raster_pos([0.0, 0.0, -1.0, 1.0])
    });
    let half = 1 << 31;
    assert_eq!(recording.selection(), [2, half, u32::MAX, 1, 2, 1, half, half, 1, 0, 0, 0]);
    assert_eq!(recording.count(), Some(3));
    Ok(())
}

#[test]
fn a_full_buffer_keeps_what_fits_and_says_so() -> Result<()> {
    let gl = &mut context();
    let draw = |gl: &mut Context| primitive(gl, Primitive::Points, &[[0.0; 2]]);
    for (capacity, selected, fed_back) in [(2, None, None), (3, Some(1), Some(3))] {
        gl.select_buffer(capacity)?;
        gl.feedback_buffer(capacity, FeedbackType::Xy)?;
        let (hits, values) = (record(gl, RenderMode::Select, draw), record(gl, RenderMode::Feedback, draw));
        assert_eq!((hits.count(), hits.selection().len()), (selected, capacity));
        assert_eq!((values.count(), values.feedback()), (fed_back, &[POINT, 16.0, 16.0][..capacity]));
    }
    Ok(())
}

#[test]
fn misuse_is_refused() -> Result<()> {
    let gl = &mut context();
    assert_fails(gl, ErrorCode::InvalidOperation, |gl| gl.render_mode(RenderMode::Select));
    assert_fails(gl, ErrorCode::InvalidOperation, |gl| gl.render_mode(RenderMode::Feedback));
    gl.pop_name()?;
    gl.select_buffer(usize::MAX)?;
    gl.render_mode(RenderMode::Select)?;
    assert_fails(gl, ErrorCode::InvalidOperation, |gl| gl.select_buffer(1));
    assert_fails(gl, ErrorCode::InvalidOperation, |gl| gl.load_name(1));
    assert_fails(gl, ErrorCode::StackUnderflow, Context::pop_name);
    (0..128).try_for_each(|name| gl.push_name(name))?;
    assert_fails(gl, ErrorCode::StackOverflow, |gl| gl.push_name(0));
    Ok(())
}
