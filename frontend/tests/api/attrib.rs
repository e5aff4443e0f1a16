//! The attribute stacks.

use cullet::*;

use crate::support::*;

type Change = fn(&mut Context) -> Result<()>;

/// A piece of each group's state, and a call that changes it.
fn samples() -> Vec<(AttribGroups, Parameter, Change)> {
    vec![
        (AttribGroups::CURRENT, Parameter::CURRENT_FOG_COORD, |gl| {
            gl.fog_coord(2.0);
            Ok(())
        }),
        (AttribGroups::POINT, Parameter::POINT_SIZE, |gl| gl.point_size(2.0)),
        (AttribGroups::LINE, Parameter::LINE_WIDTH, |gl| gl.line_width(2.0)),
        (AttribGroups::POLYGON, Parameter::CULL_FACE_MODE, |gl| gl.cull_face(Face::Front)),
        (AttribGroups::POLYGON, Parameter::FRONT_FACE, |gl| gl.front_face(Winding::Clockwise)),
        (AttribGroups::POLYGON | AttribGroups::ENABLE, Capability::CullFace.into(), |gl| {
            gl.enable(Capability::CullFace)
        }),
        (AttribGroups::LIGHTING, Parameter::SHADE_MODEL, |gl| gl.shade_model(ShadeModel::Flat)),
        (AttribGroups::FOG, Parameter::FOG_END, |gl| gl.fog(FogParameter::End, 2.0)),
        (AttribGroups::DEPTH_BUFFER, Parameter::DEPTH_WRITEMASK, |gl| gl.depth_mask(false)),
        (AttribGroups::STENCIL_BUFFER, Parameter::STENCIL_WRITEMASK, |gl| gl.stencil_mask(2)),
        (AttribGroups::VIEWPORT, Parameter::DEPTH_RANGE, |gl| gl.depth_range(1.0, 0.0)),
        (AttribGroups::TRANSFORM, Parameter::MATRIX_MODE, |gl| gl.matrix_mode(MatrixMode::Projection)),
        (AttribGroups::COLOR_BUFFER, Parameter::LOGIC_OP_MODE, |gl| gl.logic_op(LogicOp::Xor)),
        (AttribGroups::HINT, HintTarget::Fog.into(), |gl| gl.hint(HintTarget::Fog, HintMode::Nicest)),
        (AttribGroups::LIST, Parameter::LIST_BASE, |gl| gl.list_base(2)),
        (AttribGroups::TEXTURE, Parameter::ACTIVE_TEXTURE, |gl| gl.active_texture(2)),
        (AttribGroups::SCISSOR, Parameter::SCISSOR_BOX, |gl| gl.scissor(1, 2, 3, 4)),
        (AttribGroups::MULTISAMPLE, Parameter::SAMPLE_COVERAGE_VALUE, |gl| gl.sample_coverage(0.5, false)),
    ]
}

#[test]
fn each_group_restores_its_own_state_and_no_other() -> Result<()> {
    for group in AttribGroups::all() {
        for (owners, parameter, change) in samples() {
            let mut gl = context();
            let before = gl.get(parameter)?;
            gl.push_attrib(group)?;
            change(&mut gl)?;
            gl.pop_attrib()?;
            assert_eq!(gl.get(parameter)? == before, owners.contains(group), "{group:?}, {parameter:?}");
        }
    }
    Ok(())
}

#[test]
fn a_pop_reaches_the_next_draw() -> Result<()> {
    let gl = &mut context();
    gl.color(GREEN);
    gl.push_attrib(AttribGroups::all())?;
    gl.color(RED);
    gl.enable(Capability::CullFace)?;
    gl.front_face(Winding::Clockwise)?;
    gl.viewport(0, 0, 1, 1)?;
    gl.color_mask([false; 4])?;
    primitive(gl, Primitive::Quads, &SQUARE)?;
    gl.pop_attrib()?;
    primitive(gl, Primitive::Quads, &SQUARE)?;
    assert_filled(gl, GREEN);
    Ok(())
}

#[test]
fn materials_go_with_the_lighting() -> Result<()> {
    let mut gl = context();
    gl.push_attrib(AttribGroups::LIGHTING)?;
    gl.enable(Capability::ColorMaterial)?;
    gl.color([0.5; 4]);
    gl.pop_attrib()?;
    assert_eq!(gl.get_material(Face::Front, MaterialParameter::Diffuse)?, [0.8f32, 0.8, 0.8, 1.0].into());
    assert_eq!(floats(&mut gl, Parameter::CURRENT_COLOR), [0.5; 4]);
    Ok(())
}

#[test]
fn the_client_stack_restores_arrays_but_no_deleted_buffer() -> Result<()> {
    let gl = &mut context();
    gl.bind_buffer(BufferTarget::ElementArray, 1)?;
    gl.bind_buffer(BufferTarget::Array, 2)?;
    gl.interleaved_arrays(InterleavedFormat::T2fC4ubV3f, 0, 100)?;
    gl.push_client_attrib(ClientAttribGroups::VERTEX_ARRAY)?;
    gl.delete_buffers(&[1])?;
    gl.bind_buffer(BufferTarget::Array, 0)?;
    gl.interleaved_arrays(InterleavedFormat::V2f, 0, 0)?;
    gl.pop_client_attrib()?;
    assert!(gl.is_client_state_enabled(ClientArray::Color)?);
    assert_eq!(gl.get_pointer(ArrayPointer::Vertex)?, 112);
    assert_eq!(integers(gl, Parameter::VERTEX_ARRAY_STRIDE), [24]);
    assert_eq!(integers(gl, Parameter::VERTEX_ARRAY_BUFFER_BINDING), [2]);
    assert_eq!(integers(gl, Parameter::ELEMENT_ARRAY_BUFFER_BINDING), [0]);
    Ok(())
}
