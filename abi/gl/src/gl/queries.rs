//! Capabilities, hints, queries of state, and occlusion queries.

use std::ptr::with_exposed_provenance_mut;

use cullet::{Capability, ClientArray, Context, Parameter, Result};

use crate::decode::{counted, generate};

const FEEDBACK_BUFFER_POINTER: u32 = 0x0DF0;
const SELECTION_BUFFER_POINTER: u32 = 0x0DF3;

entry_points! { QUERIES { gl, selection, feedback, .. }
    Listed {
        glEnable(name: u32) => switch(gl, name, Context::enable, Context::enable_client_state)?;
        glDisable(name: u32) => switch(gl, name, Context::disable, Context::disable_client_state)?;
        glHint(target: u32, mode: u32) => gl.hint(target.try_into()?, mode.try_into()?);

        glBeginQuery | glBeginQueryARB (target: u32, query: u32) => gl.begin_query(target.try_into()?, query);
        glEndQuery | glEndQueryARB (target: u32) => gl.end_query(target.try_into()?);
    }
    Immediate {
        glGetError() -> u32 => Ok(gl.get_error().map_or(0, |error| u32::from(error.code())));
        glGetString(name: u32) -> *const u8 => gl.get_c_string(name.try_into()?).map(|text| text.as_ptr().cast());
        glIsEnabled(name: u32) -> u8 => switch(gl, name, Context::is_enabled, Context::is_client_state_enabled)?;
        glGetBooleanv(name: u32, out: *mut u8) => out.answer(gl.get(Parameter::from(name)));
        glGetIntegerv(name: u32, out: *mut i32) => out.answer(gl.get(Parameter::from(name)));
        glGetFloatv(name: u32, out: *mut f32) => out.answer(gl.get(Parameter::from(name)));
        glGetDoublev(name: u32, out: *mut f64) => out.answer(gl.get(Parameter::from(name)));
        glGetPointerv | glGetPointervEXT | glGetPointervKHR (name: u32, out: *mut *mut u8) => match name {
            FEEDBACK_BUFFER_POINTER => Ok(feedback.raw().cast()),
            SELECTION_BUFFER_POINTER => Ok(selection.raw().cast()),
            _ => gl.get_pointer(name.try_into()?).map(with_exposed_provenance_mut),
        }.map(|pointer| out.set(pointer));

        glGenQueries | glGenQueriesARB (count: i32, out: *mut u32)
            => generate(count, out, |names| gl.gen_queries(names))?;
        glDeleteQueries | glDeleteQueriesARB (count: i32, names: *const u32)
            => gl.delete_queries(&counted(count, &names)?);
        glIsQuery | glIsQueryARB (query: u32) -> u8 => gl.is_query(query);
        glGetQueryiv | glGetQueryivARB (target: u32, name: u32, out: *mut i32)
            => out.answer(gl.get_query(target.try_into()?, name.try_into()?));
        glGetQueryObjectiv | glGetQueryObjectivARB | glGetQueryObjectivEXT (query: u32, name: u32, out: *mut i32)
            => gl.get_query_object(query, name.try_into()?).map(|count| out.set(count.try_into().unwrap_or(i32::MAX)));
        glGetQueryObjectuiv | glGetQueryObjectuivARB (query: u32, name: u32, out: *mut u32)
            => gl.get_query_object(query, name.try_into()?).map(|count| out.set(count.try_into().unwrap_or(u32::MAX)));
    }
}

/// Does one call for a capability and the other for an array, which `GL_EXT_vertex_array` lets `glEnable` name.
#[inline]
fn switch<T>(
    gl: &mut Context,
    name: u32,
    for_capability: impl FnOnce(&mut Context, Capability) -> T,
    for_array: impl FnOnce(&mut Context, ClientArray) -> T,
) -> Result<T> {
    match Capability::try_from(name) {
        Ok(capability) => Ok(for_capability(gl, capability)),
        Err(error) => ClientArray::try_from(name).map(|array| for_array(gl, array)).map_err(|_| error),
    }
}
