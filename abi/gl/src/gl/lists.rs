//! Display lists and the attribute stacks.

use cullet::{AttribGroups, ClientAttribGroups, ListNameType};

use crate::decode::size;

entry_points! { LISTS { gl, .. }
    Immediate {
        glGenLists(count: i32) -> u32 => gl.gen_lists(size(count)?);
        glDeleteLists(first: u32, count: i32) => gl.delete_lists(first, size(count)?);
        glIsList(name: u32) -> u8 => gl.is_list(name);
        glNewList(name: u32, mode: u32) => gl.new_list(name, mode.try_into()?);
        glEndList() => gl.end_list();

        glPushClientAttrib(groups: u32) => gl.push_client_attrib(ClientAttribGroups::from_bits_truncate(groups));
        glPopClientAttrib() => gl.pop_client_attrib();
    }
    Listed {
        glListBase(base: u32) => gl.list_base(base);
        glPushAttrib(groups: u32) => gl.push_attrib(AttribGroups::from_bits_truncate(groups));
        glPopAttrib() => gl.pop_attrib();
    }
    PerVertex {
        glCallList(name: u32) => gl.call_list(name);
        glCallLists(count: i32, ty: u32, names: *const u8) => {
            let ty = ListNameType::try_from(ty)?;
            gl.call_encoded_lists(ty, &names.slice((size(count)? as usize).saturating_mul(ty.size()))?)
        };
    }
}
