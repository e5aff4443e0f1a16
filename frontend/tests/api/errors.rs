//! Errors: their codes, their order, and that a failed call changes nothing.

use std::sync::mpsc;

use cullet::ErrorCode::*;
use cullet::*;

use crate::support::*;

#[test]
fn only_the_first_error_is_kept() {
    let mut gl = context();
    assert!(gl.pop_matrix().is_err() && gl.line_width(0.0).is_err());
    assert_eq!(gl.get_error().map(|error| error.code()), Some(StackUnderflow));
    assert_eq!(gl.get_error(), None);
}

#[test]
fn a_wrong_enumerant_is_named() {
    assert_eq!(Face::try_from(0x0408), Ok(Face::FrontAndBack));
    let error = Winding::try_from(u32::from(Face::Front)).unwrap_err();
    assert_eq!(error.to_string(), "0x0404 is not a valid Winding (GL_INVALID_ENUM)");
}

#[test]
fn state_cannot_change_inside_a_primitive() -> Result<()> {
    let mut gl = context();
    gl.begin(Primitive::Points)?;
    let calls = [gl.cull_face(Face::Front), gl.front_face(Winding::Clockwise), gl.enable(Capability::CullFace)];
    assert!(calls.into_iter().all(|call| call.unwrap_err().code() == InvalidOperation));
    assert_eq!(gl.get_error(), None, "asking is not allowed either");
    gl.end()?;
    assert_eq!(gl.get_error().map(|error| error.code()), Some(InvalidOperation));
    assert_eq!(gl.get(Parameter::CULL_FACE_MODE)?, Face::Back.into());
    assert_eq!(gl.get(Parameter::FRONT_FACE)?, Winding::CounterClockwise.into());
    assert!(!gl.is_enabled(Capability::CullFace)?);
    assert_fails(&mut gl, InvalidOperation, Context::end);
    Ok(())
}

#[test]
fn numbers_out_of_range_are_refused() -> Result<()> {
    let gl = &mut context();
    assert_fails(gl, InvalidValue, |gl| gl.point_size(f32::NAN));
    assert_fails(gl, InvalidValue, |gl| gl.fog(FogParameter::Density, -1.0));
    assert_fails(gl, InvalidValue, |gl| gl.light(0, LightParameter::SpotCutoff, 91.0));
    assert_fails(gl, InvalidValue, |gl| gl.material(Face::Front, MaterialParameter::Shininess, 129.0));
    assert_fails(gl, InvalidValue, |gl| gl.frustum(-1.0, 1.0, -1.0, 1.0, 0.0, 1.0));
    assert_fails(gl, InvalidValue, |gl| gl.ortho(1.0, 1.0, -1.0, 1.0, 0.0, 1.0));
    assert_fails(gl, InvalidEnum, |gl| gl.light(8, LightParameter::SpotCutoff, 1.0));
    assert_fails(gl, InvalidEnum, |gl| gl.light(0, LightParameter::Diffuse, 1.0));
    assert_fails(gl, InvalidEnum, |gl| gl.multi_tex_coord(4, [0.0]));
    assert_fails(gl, InvalidEnum, |gl| gl.tex_gen(TexCoord::R, TexGenParameter::Mode, TexGenMode::SphereMap));
    assert_eq!(floats(gl, Parameter::POINT_SIZE), [1.0]);
    assert_eq!(floats(gl, Parameter::FOG_DENSITY), [1.0]);
    assert_eq!(gl.get_light(0, LightParameter::SpotCutoff)?.to_f32(), 180.0);
    assert_eq!(gl.get_tex_gen(TexCoord::R, TexGenParameter::Mode)?, TexGenMode::EyeLinear.into());
    Ok(())
}

#[test]
fn stacks_hold_what_they_say() {
    let gl = &mut context();
    for _ in 1..integers(gl, Parameter::MAX_MODELVIEW_STACK_DEPTH)[0] {
        gl.push_matrix().unwrap();
    }
    assert_fails(gl, StackOverflow, Context::push_matrix);
    assert_fails(gl, StackUnderflow, Context::pop_attrib);
    for _ in 0..integers(gl, Parameter::MAX_ATTRIB_STACK_DEPTH)[0] {
        gl.push_attrib(AttribGroups::empty()).unwrap();
    }
    assert_fails(gl, StackOverflow, |gl| gl.push_attrib(AttribGroups::all()));
}

#[test]
fn the_callback_hears_each_error_of_a_list_once() -> Result<()> {
    let (mut gl, (sender, heard)) = (context(), mpsc::channel());
    gl.set_error_callback(move |error| sender.send(error.code()).unwrap());
    gl.new_list(1, ListMode::Compile)?;
    gl.ortho(0.0, 0.0, 0.0, 0.0, 0.0, 0.0)?;
    gl.record_error(Face::try_from(0).unwrap_err());
    gl.end()?;
    gl.end_list()?;
    assert_eq!(gl.get_error(), None);
    assert_fails(&mut gl, InvalidValue, |gl| gl.call_list(1));
    assert_eq!(heard.try_iter().collect::<Vec<_>>(), [InvalidValue, InvalidEnum, InvalidOperation]);
    Ok(())
}

#[test]
fn a_refused_allocation_leaves_the_context_usable() -> Result<()> {
    let gl = &mut context();
    gl.bind_buffer(BufferTarget::Array, 1)?;
    gl.buffer_data(BufferTarget::Array, &[7u8; 3], BufferUsage::StaticDraw)?;
    for len in [usize::MAX, usize::MAX / 4] {
        assert_fails(gl, OutOfMemory, |gl| gl.buffer_data_zeroed(BufferTarget::Array, len, BufferUsage::StaticDraw));
    }
    assert_eq!(*gl.map_buffer(BufferTarget::Array, BufferAccess::ReadOnly)?, [7; 3]);
    Ok(())
}

#[test]
fn the_builder_states_its_limits() {
    assert_eq!(Context::builder(16_385, 1).build().unwrap_err().code(), InvalidValue);
    assert_eq!(Context::builder(1, 1).samples(5).build().unwrap_err().code(), InvalidValue);
}
