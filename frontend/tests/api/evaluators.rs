//! Bézier curves and surfaces, mostly seen through feedback.

use cullet::{
    AttribGroups, Capability, Context, ErrorCode, FeedbackType, ListMode, MapAxis, MapParameter, MapTarget, Parameter,
    PolygonMode, Primitive, Result,
};

use crate::feedback::{LINE, LINE_RESET, POINT, POLYGON, feedback_of};
use crate::pixels::{assert_near, on_each_backend};
use crate::support::{WHITE, assert_fails, assert_filled, context, floats};

fn axis(stride: usize, order: usize) -> MapAxis {
    MapAxis { domain: [0.0, 1.0], stride, order }
}

/// A flat patch over the whole viewport, with u along x and v along y.
fn square(gl: &mut Context) -> Result<()> {
    let corners = [[-1.0, -1.0, 0.0], [-1.0, 1.0, 0.0], [1.0, -1.0, 0.0], [1.0, 1.0, 0.0]];
    gl.map2(MapTarget::Map2Vertex3, axis(6, 2), axis(3, 2), corners.as_flattened())?;
    gl.enable(Capability::Map2Vertex3)
}

#[test]
fn a_curve_weights_its_points_by_bernstein_polynomials_and_leaves_the_current_values() {
    let values = feedback_of(FeedbackType::XyzColorTexture, |gl| {
        let points = [[-1.0, -1.0, 0.0, 99.0], [0.0, 1.0, 0.0, 99.0], [1.0, -1.0, 0.0, 99.0]];
        gl.map1(MapTarget::Map1Vertex3, MapAxis { domain: [2.0, 6.0], ..axis(4, 3) }, points.as_flattened())?;
        gl.map1(MapTarget::Map1Color4, axis(4, 1), &[0.2, 0.4, 0.6, 0.8])?;
        gl.map1(MapTarget::Map1TextureCoord1, axis(1, 1), &[9.0])?;
        gl.map1(MapTarget::Map1TextureCoord2, axis(2, 2), &[0.0, 1.0, 1.0, 1.0])?;
        use Capability::*;
        [Map1Vertex3, Map1Color4, Map1TextureCoord1, Map1TextureCoord2]
            .into_iter()
            .try_for_each(|map| gl.enable(map))?;
        gl.begin(Primitive::Points)?;
        gl.eval_coord1(3.0)?;
        gl.vertex([0.0, 0.0]);
        gl.end()
    });
    // A quarter of the way along, the weights are 9/16, 6/16 and 1/16.
    assert_near(&values[..12], &[POINT, 8.0, 12.0, 0.5, 0.2, 0.4, 0.6, 0.8, 3.0, 1.0, 0.0, 1.0]);
    assert_near(&values[12..], &[POINT, 16.0, 16.0, 0.5, 1.0, 1.0, 1.0, 1.0, 0.0, 0.0, 0.0, 1.0]);
}

#[test]
fn an_automatic_normal_is_that_of_the_rational_surface() {
    // The plane z = 0.75 x, whose normal is (-0.6, 0, 0.8), with a different w at each corner.
    let corners = [[0.0, 0.0, 0.0, 1.0], [0.0, 2.0, 0.0, 2.0], [3.0, 0.0, 2.25, 3.0], [5.0, 5.0, 3.75, 5.0]];
    for (domain, diffuse) in [([0.0, 1.0], 0.8 * 0.8), ([1.0, 0.0], 0.0)] {
        let values = feedback_of(FeedbackType::XyzColor, |gl| {
            gl.map2(MapTarget::Map2Vertex4, MapAxis { domain, ..axis(8, 2) }, axis(4, 2), corners.as_flattened())?;
            use Capability::*;
            [Map2Vertex4, Map2Normal, AutoNormal, Lighting, Light0].into_iter().try_for_each(|map| gl.enable(map))?;
            gl.begin(Primitive::Points)?;
            gl.eval_coord2(0.3, 0.6)?;
            gl.end()
        });
        assert_near(&values[4..5], &[0.04 + diffuse]);
    }
}

#[test]
fn a_mesh_is_points_lines_or_quads_over_the_grid() {
    let mesh = |mode| {
        feedback_of(FeedbackType::Xy, |gl| {
            square(gl)?;
            gl.map_grid2(4, [0.0, 1.0], 2, [0.0, 0.5])?;
            gl.eval_mesh2(mode, 1..=3, 1..=2)
        })
    };
    let points = [8.0, 16.0].map(|y| [8.0, 16.0, 24.0].map(|x| [POINT, x, y]));
    assert_eq!(mesh(PolygonMode::Point), points.as_flattened().as_flattened());
    let rows = [8.0, 16.0].map(|y| [LINE_RESET, 8.0, y, 16.0, y, LINE, 16.0, y, 24.0, y]);
    let columns = [8.0, 16.0, 24.0].map(|x| [LINE_RESET, x, 8.0, x, 16.0]);
    assert_eq!(mesh(PolygonMode::Line), [rows.as_flattened(), columns.as_flattened()].concat());
    assert_eq!(mesh(PolygonMode::Fill).chunks(8).map(|record| record[0]).collect::<Vec<_>>(), [POLYGON; 4]);

    let curve = feedback_of(FeedbackType::Xy, |gl| {
        gl.map1(MapTarget::Map1Vertex3, axis(3, 2), &[-1.0, 0.0, 0.0, 1.0, 0.0, 0.0])?;
        gl.enable(Capability::Map1Vertex3)?;
        gl.map_grid1(2, [1.0, 0.0])?;
        gl.eval_mesh1(PolygonMode::Line, 0..=1)
    });
    assert_eq!(curve, [LINE_RESET, 32.0, 16.0, 16.0, 16.0]);
}

#[test]
fn a_listed_mesh_and_listed_points_leave_no_cracks() {
    on_each_backend(|gl| {
        gl.new_list(1, ListMode::Compile)?;
        square(gl)?;
        gl.map_grid2(7, [0.0, 1.0], 13, [0.0, 1.0])?;
        gl.eval_mesh2(PolygonMode::Fill, 0..=7, 0..=12)?;
        gl.begin(Primitive::QuadStrip)?;
        (0..16).try_for_each(|corner| gl.eval_point2(corner / 2, 12 + corner % 2))?;
        gl.end()?;
        gl.end_list()?;
        gl.call_list(1)?;
        assert_filled(gl, WHITE);
        Ok(())
    });
}

#[test]
fn maps_and_grids_read_back_and_bad_ones_change_nothing() -> Result<()> {
    let (gl, target) = (&mut context(), MapTarget::Map2TextureCoord1);
    assert_eq!(gl.get_map(MapTarget::Map1Normal, MapParameter::Coeff)?, [0.0, 0.0, 1.0]);
    let v = MapAxis { domain: [3.0, -4.0], ..axis(2, 3) };
    assert_eq!(target.points_len(&[axis(1, 2), v]), 6);
    gl.map2(target, axis(1, 2), v, &[1.0, 2.0, 3.0, 4.0, 5.0, 6.0])?;
    for u in [axis(0, 2), axis(1, 0), axis(1, 31), MapAxis { domain: [1.0; 2], ..v }] {
        assert_fails(gl, ErrorCode::InvalidValue, |gl| gl.map2(target, u, v, &[0.0; 99]));
    }
    assert_fails(gl, ErrorCode::InvalidOperation, |gl| gl.map2(target, axis(usize::MAX, 3), v, &[0.0; 99]));
    assert_fails(gl, ErrorCode::InvalidEnum, |gl| gl.map1(target, v, &[0.0; 99]));
    assert_eq!(gl.get_map(target, MapParameter::Coeff)?, [1.0, 3.0, 5.0, 2.0, 4.0, 6.0]);
    assert_eq!(gl.get_map(target, MapParameter::Order)?, [2.0, 3.0]);
    assert_eq!(gl.get_map(target, MapParameter::Domain)?, [0.0, 1.0, 3.0, -4.0]);

    gl.map_grid2(2, [3.0, 4.0], 5, [6.0, 7.0])?;
    gl.push_attrib(AttribGroups::EVAL)?;
    gl.map_grid2(1, [0.0; 2], 1, [0.0; 2])?;
    gl.pop_attrib()?;
    assert_fails(gl, ErrorCode::InvalidValue, |gl| gl.map_grid2(9, [0.0; 2], 0, [0.0; 2]));
    assert_eq!(floats(gl, Parameter::MAP2_GRID_DOMAIN), [3.0, 4.0, 6.0, 7.0]);
    assert_eq!(floats(gl, Parameter::MAP2_GRID_SEGMENTS), [2.0, 5.0]);
    assert_fails(gl, ErrorCode::InvalidEnum, |gl| gl.eval_mesh1(PolygonMode::Fill, 0..=1));
    assert_fails(gl, ErrorCode::OutOfMemory, |gl| gl.eval_mesh2(PolygonMode::Fill, i32::MIN..=i32::MAX, 0..=i32::MAX));
    Ok(())
}
