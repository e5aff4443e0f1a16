//! Point sprites: their squares and their texture coordinates.

use super::*;
use crate::support::{assert_fails, context};
use crate::texture::{show, upload};

fn replace_coords(gl: &mut Context, is_on: bool) -> Result<()> {
    gl.tex_env(TexEnvTarget::PointSprite, TexEnvParameter::CoordReplace, is_on)
}

/// Shows a texture of 2×2 texels, whose first row is red and green and whose second is blue and white.
fn four_colors(gl: &mut Context) -> Result<()> {
    upload(gl, 0, InternalFormat::Rgba, 2, &[RED, GREEN, BLUE, WHITE])?;
    show(gl, TextureTarget::Texture2D, TextureFilter::Nearest)
}

/// The box has these colours at its lower left, lower right, upper left and upper right.
#[track_caller]
fn assert_quarters(gl: &mut Context, colors: [Rgba; 4]) {
    let color = |x: i32, y: i32| colors[2 * usize::from(y >= 16) + usize::from(x >= 16)];
    assert_pixels(gl, colors, |x, y| if is_in_box(x, y) { color(x, y) } else { BLANK });
}

#[test]
fn a_sprite_is_a_square_of_its_exact_size_even_if_points_are_smooth() {
    on_each_backend(|gl| {
        enable(gl, &[Capability::PointSprite, Capability::PointSmooth])?;
        for (size, center) in [(4.4, [10.4, 9.6]), (4.6, [10.0, 9.4]), (1.3, [5.1, 5.45]), (9.0, [1.2, 30.7f32])] {
            gl.point_size(size).and(wipe(gl)).and(primitive(gl, Primitive::Points, &[center]))?;
            let is_inside = |pixel: i32, axis: usize| (pixel as f32 + 0.5 - center[axis]).abs() < size / 2.0;
            assert_covers(gl, (size, center), |x, y| is_inside(x, 0) && is_inside(y, 1));
        }
        Ok(())
    });
}

#[test]
fn replaced_coordinates_run_across_the_sprite_from_its_origin() {
    for samples in [1, 4] {
        on_each_backend_of(builder().samples(samples), |gl| {
            four_colors(gl).and(gl.point_size(16.0)).and(gl.enable(Capability::PointSprite))?;
            gl.tex_coord([1.5, 0.5, 0.0, 2.0]);
            let draw = |gl: &mut Context| primitive(gl, Primitive::Points, &[[16.0, 16.0]]);
            draw(gl)?;
            assert_quarters(gl, [GREEN; 4]);

            // Neither the texture matrix nor the vertex's own q applies.
            gl.matrix_mode(MatrixMode::Texture).and(gl.translate([0.5, 0.5, 0.0]))?;
            replace_coords(gl, true).and(draw(gl))?;
            assert_quarters(gl, [BLUE, WHITE, RED, GREEN]);
            gl.point_parameter(PointParameter::SpriteCoordOrigin, SpriteOrigin::LowerLeft).and(draw(gl))?;
            assert_quarters(gl, [RED, GREEN, BLUE, WHITE]);

            gl.load_identity().and(primitive(gl, Primitive::Quads, &BOX))?;
            assert_quarters(gl, [GREEN; 4]);
            Ok(())
        });
    }
}

#[test]
fn each_unit_replaces_its_coordinates_or_keeps_them() {
    on_each_backend(|gl| {
        gl.point_size(16.0).and(gl.enable(Capability::PointSprite))?;
        four_colors(gl)?;
        gl.tex_coord([0.75, 0.25]);
        gl.active_texture(1).and(four_colors(gl)).and(replace_coords(gl, true))?;
        gl.tex_env(TexEnvTarget::TextureEnv, TexEnvParameter::Mode, TexEnvMode::Add)?;
        primitive(gl, Primitive::Points, &[[16.0, 16.0]])?;
        assert_quarters(gl, [[0, 255, 255, 255], WHITE, [255, 255, 0, 255], GREEN]);
        Ok(())
    });
}

#[test]
fn a_sprite_takes_the_mipmap_level_of_its_size() {
    on_each_backend(|gl| {
        for (level, color) in [RED, GREEN, BLUE].into_iter().enumerate() {
            let side = 4 >> level;
            upload(gl, level as u32, InternalFormat::Rgba, side, &vec![color; (side * side) as usize])?;
        }
        show(gl, TextureTarget::Texture2D, TextureFilter::Nearest)?;
        gl.tex_parameter(TextureTarget::Texture2D, TexParameter::MinFilter, TextureFilter::NearestMipmapNearest)?;
        replace_coords(gl, true).and(gl.enable(Capability::PointSprite))?;
        for (size, color) in [(4.0, RED), (2.0, GREEN), (1.0, BLUE)] {
            gl.point_size(size).and(primitive(gl, Primitive::Points, &[[8.4, 8.4]]))?;
            assert_eq!(crate::texture::pixel_at(gl, 8, 8)?, color, "at size {size}");
        }
        Ok(())
    });
}

#[test]
fn sprite_state_is_checked_and_belongs_to_the_point_group() -> Result<()> {
    let gl = &mut context();
    assert_fails(gl, ErrorCode::InvalidValue, |gl| {
        gl.tex_env(TexEnvTarget::PointSprite, TexEnvParameter::CoordReplace, 2)
    });
    assert_fails(gl, ErrorCode::InvalidEnum, |gl| {
        gl.tex_env(TexEnvTarget::TextureEnv, TexEnvParameter::CoordReplace, true)
    });
    assert_fails(gl, ErrorCode::InvalidValue, |gl| gl.point_parameter(PointParameter::SpriteCoordOrigin, 7));

    let state = |gl: &mut Context| -> Result<_> {
        let replaces = gl.get_tex_env(TexEnvTarget::PointSprite, TexEnvParameter::CoordReplace)?.to_bool();
        Ok([replaces, gl.is_enabled(Capability::PointSprite)?])
    };
    gl.push_attrib(AttribGroups::POINT).and(replace_coords(gl, true)).and(gl.enable(Capability::PointSprite))?;
    assert_eq!(state(gl)?, [true; 2]);
    gl.pop_attrib()?;
    assert_eq!(state(gl)?, [false; 2]);
    Ok(())
}
