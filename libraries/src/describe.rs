//! Cullet's own query, for what no GL string tells. `cullet-gl --check` prints its answer.

use cullet::Result;
use cullet_abi_gl::pointer::Out;
use cullet_abi_gl::{api_entry_points, current, dispatch};

api_entry_points! { TABLE, dispatch::call_or_zero;
    cullet_describe_engine(text: *mut u8, size: usize) -> usize => describe_engine(text, size);
}

/// Writes the current context's back end, vector width and threads as `snprintf` would, and gives the whole length.
fn describe_engine(text: Out<u8>, size: usize) -> Result<usize> {
    let line = current::engine_info().ok_or_else(dispatch::no_context)?.to_string();
    if let Some(room) = size.checked_sub(1) {
        text.fill(line.bytes().take(room).chain([0]));
    }
    Ok(line.len())
}
