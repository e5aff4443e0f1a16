//! The accumulation buffer.

use cullet::{AccumOp, BufferMask, Capability, ErrorCode, Parameter};

use super::*;
use crate::support::{assert_fails, assert_filled, context, integers};

#[test]
fn each_operation_follows_its_formula() -> Result<()> {
    let gl = &mut builder().build()?;
    gl.clear_color([0.8, 0.4, 0.0, 1.0])?;
    gl.clear_accum([-0.5, 0.0, 0.2, -9.0])?;
    gl.clear(BufferMask::COLOR | BufferMask::ACCUM)?;
    gl.accum(AccumOp::Accum, 0.5)?;
    gl.accum(AccumOp::Mult, -1.0)?;
    gl.accum(AccumOp::Add, 0.3)?;
    gl.accum(AccumOp::Return, 2.0)?;
    assert_filled(gl, [204, 51, 51, 255]);
    gl.accum(AccumOp::Load, 0.25)?;
    gl.accum(AccumOp::Return, 1.0)?;
    assert_filled(gl, [51, 13, 13, 64]);
    Ok(())
}

#[test]
fn it_obeys_the_scissor_box_and_the_color_mask() -> Result<()> {
    let gl = &mut builder().build()?;
    gl.clear_accum([1.0; 4])?;
    gl.enable(Capability::ScissorTest)?;
    gl.scissor(30, 3, 9, 2)?;
    gl.clear(BufferMask::ACCUM)?;
    gl.scissor(0, 4, 32, 32)?;
    gl.color_mask([false, true, false, false])?;
    gl.accum(AccumOp::Return, 1.0)?;
    assert_eq!(drawn(gl), [[30, 4], [31, 4]]);
    assert_eq!(colors(gl, [30, 4], 1, 1), [[0, 255, 0, 0]]);
    Ok(())
}

#[test]
fn only_a_context_that_asked_has_one() -> Result<()> {
    assert_eq!(integers(&mut builder().build()?, Parameter::ACCUM_RED_BITS), [16]);
    let gl = &mut context();
    assert_eq!(integers(gl, Parameter::ACCUM_RED_BITS), [0]);
    assert_fails(gl, ErrorCode::InvalidOperation, |gl| gl.accum(AccumOp::Load, 1.0));
    gl.clear(BufferMask::ACCUM)
}
