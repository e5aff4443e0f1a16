//! A context goes on after a panic that the caller has caught.

use std::panic::{AssertUnwindSafe, catch_unwind};

use cullet::*;

use crate::support::{SQUARE, WHITE, assert_fails, assert_filled, context};

#[track_caller]
fn assert_panics(call: impl FnOnce() -> Result<()>) {
    assert!(catch_unwind(AssertUnwindSafe(call)).is_err());
}

struct Square;

impl ClientMemory for Square {
    fn bytes(&self, _address: usize, _len: usize) -> Option<&[u8]> {
        Some(bytemuck::cast_slice(&SQUARE))
    }
}

#[test]
fn a_panic_inside_a_draw_leaves_errors_and_client_memory_working() -> Result<()> {
    let gl = &mut context();
    gl.set_client_memory(Square);
    gl.array_pointer(ClientArray::Vertex, 2, ComponentType::Float, 0, 4)?;
    gl.enable_client_state(ClientArray::Vertex)?;
    assert_panics(|| gl.multi_draw_arrays(Primitive::Quads, std::iter::from_fn(|| panic!("on purpose"))));
    assert_fails(gl, ErrorCode::InvalidValue, |gl| gl.line_width(-1.0));
    gl.draw_arrays(Primitive::Quads, 0, 4)?;
    assert_filled(gl, WHITE);
    Ok(())
}

#[test]
fn a_panic_inside_a_list_leaves_recording_and_nesting_working() -> Result<()> {
    let gl = &mut context();
    gl.new_list(1, ListMode::Compile)?;
    gl.line_width(-1.0)?;
    gl.end_list()?;
    gl.set_error_callback(|_| panic!("on purpose"));

    gl.new_list(2, ListMode::CompileAndExecute)?;
    // More often than lists may nest.
    (0..70).for_each(|_| assert_panics(|| gl.call_list(1)));
    assert!(gl.is_recording());
    gl.end_list()?;

    gl.set_error_callback(|_| ());
    gl.get_error();
    assert_fails(gl, ErrorCode::InvalidValue, |gl| gl.call_list(1));
    Ok(())
}
