//! Buffer objects.

use std::ptr::{null_mut, with_exposed_provenance_mut};

use crate::decode::{counted, exactly, generate, length};

const BUFFER_MAP_POINTER: u32 = 0x88BD;

entry_points! { BUFFERS { gl, .. }
    Immediate {
        glGenBuffers | glGenBuffersARB (count: i32, out: *mut u32)
            => generate(count, out, |names| gl.gen_buffers(names))?;
        glDeleteBuffers | glDeleteBuffersARB (count: i32, names: *const u32)
            => gl.delete_buffers(&counted(count, &names)?);
        glIsBuffer | glIsBufferARB (name: u32) -> u8 => gl.is_buffer(name);
        glBindBuffer | glBindBufferARB (target: u32, name: u32) => gl.bind_buffer(target.try_into()?, name);

        glBufferData | glBufferDataARB (target: u32, len: isize, data: *const u8, usage: u32) => {
            let (target, len, usage) = (target.try_into()?, length(len)?, usage.try_into()?);
            match data.bytes(len) {
                Some(bytes) => gl.buffer_data(target, bytes, usage),
                None => gl.buffer_data_zeroed(target, len, usage),
            }
        };
        glBufferSubData | glBufferSubDataARB (target: u32, offset: isize, len: isize, data: *const u8)
            => gl.buffer_sub_data(target.try_into()?, length(offset)?, &data.slice(length(len)?)?);
        glGetBufferSubData | glGetBufferSubDataARB (target: u32, offset: isize, len: isize, data: *mut u8)
            => gl.get_buffer_sub_data(target.try_into()?, length(offset)?, { data }.bytes(length(len)?));

        glMapBuffer | glMapBufferARB | glMapBufferOES (target: u32, access: u32) -> *mut u8
            => gl.map_buffer(target.try_into()?, access.try_into()?).map(|mut bytes| bytes.as_mut_ptr());
        glUnmapBuffer | glUnmapBufferARB | glUnmapBufferOES (target: u32) -> u8
            => gl.unmap_buffer(target.try_into()?).map(|()| true);
        glGetBufferParameteriv | glGetBufferParameterivARB (target: u32, name: u32, out: *mut i32)
            => out.answer(gl.get_buffer_parameter(target.try_into()?, name.try_into()?));
        glGetBufferPointerv | glGetBufferPointervARB | glGetBufferPointervOES (
            target: u32, name: u32, out: *mut *mut u8,
        ) => {
            exactly(BUFFER_MAP_POINTER, name)?;
            let address = gl.get_buffer_pointer(target.try_into()?);
            address.map(|address| out.set(address.map_or(null_mut(), with_exposed_provenance_mut)))
        };
    }
}
