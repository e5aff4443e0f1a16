//! The raster position is a vertex.

use cullet::{AttribGroups, Capability, MatrixMode, Parameter};

use super::*;
use crate::support::{RED, context, floats, integers};

#[test]
fn it_is_transformed_and_lit() -> Result<()> {
    let gl = &mut context();
    gl.matrix_mode(MatrixMode::Texture)?;
    gl.translate([1.0, 2.0, 3.0])?;
    gl.matrix_mode(MatrixMode::Projection)?;
    gl.frustum(-1.0, 1.0, -1.0, 1.0, 1.0, 3.0)?;
    gl.enable(Capability::Lighting)?;
    gl.enable(Capability::Light0)?;
    gl.normal([0.0, 0.866, 0.5]);
    gl.raster_pos([1.0, -1.0, -2.0, 1.0])?;
    assert_near(&floats(gl, Parameter::CURRENT_RASTER_POSITION), &[24.0, 8.0, 0.75, 2.0]);
    assert_near(&floats(gl, Parameter::CURRENT_RASTER_COLOR), &[0.44, 0.44, 0.44, 1.0]);
    assert_near(&floats(gl, Parameter::CURRENT_RASTER_TEXTURE_COORDS), &[1.0, 2.0, 3.0, 1.0]);
    assert_near(&floats(gl, Parameter::CURRENT_RASTER_DISTANCE), &[2.0]);
    Ok(())
}

#[test]
fn once_clipped_it_draws_nothing_and_stays_put() -> Result<()> {
    let gl = &mut context();
    gl.clip_plane(0, [0.0, -1.0, 0.0, 0.0])?;
    gl.enable(Capability::ClipPlane0)?;
    for position in [[1.01, 0.0, 0.0, 1.0], [0.0, 0.0, -1.01, 1.0], [0.0, 0.5, 0.0, 1.0], [f32::NAN; 4]] {
        gl.push_attrib(AttribGroups::CURRENT)?;
        gl.raster_pos(position)?;
        assert_eq!(integers(gl, Parameter::CURRENT_RASTER_POSITION_VALID), [0], "{position:?}");
        draw(gl, rgba(1, 1), &RED)?;
        gl.bitmap(1, 1, [0.0; 2], [5.0; 2], &[0xff])?;
        assert_eq!(floats(gl, Parameter::CURRENT_RASTER_POSITION), [0.0, 0.0, 0.0, 1.0]);
        gl.pop_attrib()?;
        assert_eq!(integers(gl, Parameter::CURRENT_RASTER_POSITION_VALID), [1]);
    }
    assert!(drawn(gl).is_empty());
    Ok(())
}

#[test]
fn a_window_position_skips_all_but_the_depth_range() -> Result<()> {
    let gl = &mut context();
    gl.enable(Capability::Lighting)?;
    gl.depth_range(0.25, 0.75)?;
    gl.color([2.0, 0.5, -1.0]);
    for (z, depth) in [(-1.0, 0.25), (0.5, 0.5), (9.0, 0.75)] {
        gl.window_pos([-7.5, 900.0, z])?;
        assert_eq!(floats(gl, Parameter::CURRENT_RASTER_POSITION), [-7.5, 900.0, depth, 1.0]);
    }
    assert_eq!(floats(gl, Parameter::CURRENT_RASTER_COLOR), [1.0, 0.5, 0.0, 1.0]);
    Ok(())
}
