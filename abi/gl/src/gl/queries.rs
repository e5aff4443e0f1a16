//! Capabilities, hints, queries of state, and occlusion queries.

use std::ffi::{CStr, CString};
use std::ptr::with_exposed_provenance_mut;
use std::sync::OnceLock;

use cullet::{Capability, ClientArray, Context, Parameter, Result, StringName, Value};

use crate::debug_output::DebugOutput;
use crate::decode::{counted, generate};

const FEEDBACK_BUFFER_POINTER: u32 = 0x0DF0;
const SELECTION_BUFFER_POINTER: u32 = 0x0DF3;

entry_points! { QUERIES { gl, selection, feedback, debug, .. }
    Listed {
        glEnable(name: u32) => switch(gl, name, Context::enable, Context::enable_client_state)
            .or_else(|error| debug.set_enabled(name, true).map(Ok).ok_or(error))?;
        glDisable(name: u32) => switch(gl, name, Context::disable, Context::disable_client_state)
            .or_else(|error| debug.set_enabled(name, false).map(Ok).ok_or(error))?;
        glHint(target: u32, mode: u32) => gl.hint(target.try_into()?, mode.try_into()?);

        glBeginQuery | glBeginQueryARB (target: u32, query: u32) => gl.begin_query(target.try_into()?, query);
        glEndQuery | glEndQueryARB (target: u32) => gl.end_query(target.try_into()?);
    }
    Immediate {
        glGetError() -> u32 => Ok(gl.get_error().map_or(0, |error| u32::from(error.code())));
        glGetString(name: u32) -> *const u8 => string(gl, name.try_into()?).map(|text| text.as_ptr().cast());
        glIsEnabled(name: u32) -> u8 => switch(gl, name, Context::is_enabled, Context::is_client_state_enabled)
            .or_else(|error| debug.is_enabled(name).map(Ok).ok_or(error))?;
        glGetBooleanv(name: u32, out: *mut u8) => out.answer(get(gl, debug, name));
        glGetIntegerv(name: u32, out: *mut i32) => out.answer(get(gl, debug, name));
        glGetFloatv(name: u32, out: *mut f32) => out.answer(get(gl, debug, name));
        glGetDoublev(name: u32, out: *mut f64) => out.answer(get(gl, debug, name));
        glGetPointerv | glGetPointervEXT | glGetPointervKHR (name: u32, out: *mut *mut u8) => match name {
            FEEDBACK_BUFFER_POINTER => Ok(feedback.raw().cast()),
            SELECTION_BUFFER_POINTER => Ok(selection.raw().cast()),
            _ => match debug.get_pointer(name) {
                Some(address) => Ok(address),
                None => gl.get_pointer(name.try_into()?),
            }.map(with_exposed_provenance_mut),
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

#[inline]
fn get(gl: &mut Context, debug: &DebugOutput, name: u32) -> Result<Value> {
    debug.get(name).map_or_else(|| gl.get(Parameter::from(name)), |number| Ok(number.into()))
}

/// The extensions are the context's, and the one that only C has.
fn string(gl: &mut Context, name: StringName) -> Result<&'static CStr> {
    static EXTENSIONS: OnceLock<CString> = OnceLock::new();
    let text = gl.get_c_string(name)?;
    if name != StringName::Extensions {
        return Ok(text);
    }
    Ok(EXTENSIONS.get_or_init(|| CString::new([b"GL_ARB_debug_output ", text.to_bytes()].concat()).unwrap_or_default()))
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
