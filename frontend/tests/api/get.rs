//! Queries of state, and the conversions between their types.

use cullet::*;

use crate::support::*;

#[test]
fn cull_state_reads_as_all_four_types() -> Result<()> {
    let mut gl = context();
    gl.cull_face(Face::FrontAndBack)?;
    gl.front_face(Winding::Clockwise)?;
    gl.enable(Capability::CullFace)?;
    let expected =
        [(Parameter::CULL_FACE_MODE, 0x408), (Parameter::FRONT_FACE, 0x900), (Capability::CullFace.into(), 1)];
    for (parameter, number) in expected {
        let value = gl.get(parameter)?;
        assert!(value.booleans().eq([true]) && value.integers().eq([number]));
        assert!(value.floats().eq([number as f32]) && value.doubles().eq([f64::from(number)]));
    }
    Ok(())
}

#[test]
fn integers_round_floats_and_span_colours() -> Result<()> {
    let gl = &mut context();
    gl.fog(FogParameter::Start, -2.6)?;
    gl.color([1.0, 0.0, -1.0, 0.5]);
    gl.stencil_mask(0xffff_fff0)?;
    assert_eq!(integers(gl, Parameter::FOG_START), [-3]);
    assert_eq!(integers(gl, Parameter::CURRENT_COLOR), [i32::MAX, 0, -i32::MAX, i32::MAX / 2]);
    assert_eq!(integers(gl, Parameter::STENCIL_WRITEMASK), [-16]);
    Ok(())
}

#[test]
fn integer_colours_and_normals_are_fractions() -> Result<()> {
    let gl = &mut context();
    gl.color([255u8, 0, 255]);
    gl.normal([i16::MAX, i16::MIN, i16::MAX]);
    gl.tex_coord([3i16]);
    gl.light(1, LightParameter::Ambient, [i32::MAX, i32::MIN, i32::MAX, i32::MAX])?;
    assert_eq!(floats(gl, Parameter::CURRENT_COLOR), [1.0, 0.0, 1.0, 1.0]);
    assert_eq!(floats(gl, Parameter::CURRENT_NORMAL), [1.0, -1.0, 1.0]);
    assert_eq!(floats(gl, Parameter::CURRENT_TEXTURE_COORDS), [3.0, 0.0, 0.0, 1.0]);
    assert_eq!(gl.get_light(1, LightParameter::Ambient)?, [1.0, -1.0, 1.0, 1.0].into());
    Ok(())
}

#[test]
fn lights_and_planes_are_kept_in_eye_space() -> Result<()> {
    let mut gl = context();
    gl.translate([0.0, 0.0, -4.0])?;
    gl.scale([2.0; 3])?;
    gl.light(0, LightParameter::Position, [1.0, 0.0, 1.0, 1.0])?;
    gl.light(0, LightParameter::SpotDirection, [0.0, 1.0, 0.0])?;
    gl.clip_plane(5, [0.0, 0.0, 1.0, 0.0])?;
    gl.load_identity()?;
    assert_eq!(gl.get_light(0, LightParameter::Position)?, [2.0, 0.0, -2.0, 1.0].into());
    assert_eq!(gl.get_light(0, LightParameter::SpotDirection)?, [0.0, 2.0, 0.0].into());
    assert_eq!(gl.get_clip_plane(5)?, [0.0, 0.0, 0.5, 2.0]);
    Ok(())
}

#[test]
fn each_texture_unit_has_its_own_state() -> Result<()> {
    let gl = &mut context();
    gl.active_texture(3)?;
    gl.enable(Capability::TextureGenQ)?;
    gl.matrix_mode(MatrixMode::Texture)?;
    gl.translate([5.0, 0.0, 0.0])?;
    for (unit, on, shift) in [(3, true, 5.0), (0, false, 0.0)] {
        gl.active_texture(unit)?;
        assert_eq!(gl.is_enabled(Capability::TextureGenQ)?, on);
        assert_eq!(floats(gl, Parameter::TEXTURE_MATRIX)[12], shift);
        assert_eq!(floats(gl, Parameter::TRANSPOSE_TEXTURE_MATRIX)[3], shift);
    }
    Ok(())
}

#[test]
fn a_material_keeps_the_last_colour_that_it_tracked() -> Result<()> {
    let mut gl = context();
    gl.color_material(Face::Back, MaterialParameter::Emission)?;
    gl.enable(Capability::ColorMaterial)?;
    gl.color([0.25; 4]);
    gl.material(Face::Back, MaterialParameter::Emission, [1.0; 4])?;
    gl.disable(Capability::ColorMaterial)?;
    gl.color([0.5; 4]);
    assert_eq!(gl.get_material(Face::Back, MaterialParameter::Emission)?, [0.25; 4].into());
    assert_eq!(gl.get_material(Face::Front, MaterialParameter::Emission)?, [0.0, 0.0, 0.0, 1.0].into());
    Ok(())
}

#[test]
fn the_strings_name_cullet_and_its_version_of_gl() -> Result<()> {
    let mut gl = context();
    assert_eq!(gl.get_string(StringName::Renderer)?, "Cullet");
    assert!(gl.get_string(StringName::Version)?.starts_with("1.5 "));
    assert!(gl.get_string(StringName::Extensions)?.split(' ').all(|name| name.starts_with("GL_")));
    assert_fails(&mut gl, ErrorCode::InvalidEnum, |gl| gl.get(0xdead_u32));
    Ok(())
}

#[test]
fn a_query_counts_only_its_own_draws() -> Result<()> {
    let mut gl = context();
    for (name, right) in [(1, 1.0), (2, 1.0), (1, 0.0)] {
        gl.begin_query(QueryTarget::SamplesPassed, name)?;
        gl.rect([-1.0, -1.0], [right, 1.0])?;
        gl.end_query(QueryTarget::SamplesPassed)?;
        gl.rect([-1.0, -1.0], [1.0, 1.0])?;
    }
    assert_eq!(gl.get_query_object(1, QueryObjectParameter::Result)?, (SIDE * SIDE / 2) as u64);
    assert_eq!(gl.get_query_object(2, QueryObjectParameter::Result)?, (SIDE * SIDE) as u64);
    Ok(())
}

#[test]
fn the_ends_of_a_signed_range_are_exactly_one_and_minus_one() {
    fn ends<T: cullet::Component>(least: T, greatest: T) -> Vec<f32> {
        let gl = &mut crate::support::context();
        gl.normal([least, greatest, greatest]);
        crate::support::floats(gl, Parameter::CURRENT_NORMAL)
    }
    for normal in [ends(i8::MIN, i8::MAX), ends(i16::MIN, i16::MAX), ends(i32::MIN, i32::MAX)] {
        assert_eq!(normal, [-1.0, 1.0, 1.0]);
    }
}
