//! The state of vertex arrays, by GL's names.

use super::unit_name;
use crate::commands::call::parameters;
use crate::commands::geometry::BufferTarget;
use crate::commands::geometry::ClientArray::*;
use crate::object::SharedBuffer;

/// `GL_EXT_vertex_array` lets a program promise that some elements will not change. No such promise is kept.
const STATIC_ELEMENTS: u32 = 0;

fn name_of(buffer: &Option<SharedBuffer>) -> u32 {
    buffer.as_ref().map_or(0, |buffer| buffer.name)
}

parameters! {
    fn array_parameter(gl) {
        CLIENT_ACTIVE_TEXTURE = 0x84E1 => unit_name(gl.client.group().active_texture),
        ARRAY_BUFFER_BINDING = 0x8894 => name_of(&gl.client.group().buffers[BufferTarget::Array as usize]),
        ELEMENT_ARRAY_BUFFER_BINDING = 0x8895 =>
            name_of(&gl.client.group().buffers[BufferTarget::ElementArray as usize]),
        VERTEX_ARRAY_SIZE = 0x807A => gl.client.group().array(Vertex).size,
        VERTEX_ARRAY_TYPE = 0x807B => gl.client.group().array(Vertex).component_type,
        VERTEX_ARRAY_STRIDE = 0x807C => gl.client.group().array(Vertex).stride,
        VERTEX_ARRAY_BUFFER_BINDING = 0x8896 => name_of(&gl.client.group().array(Vertex).buffer),
        NORMAL_ARRAY_TYPE = 0x807E => gl.client.group().array(Normal).component_type,
        NORMAL_ARRAY_STRIDE = 0x807F => gl.client.group().array(Normal).stride,
        NORMAL_ARRAY_BUFFER_BINDING = 0x8897 => name_of(&gl.client.group().array(Normal).buffer),
        COLOR_ARRAY_SIZE = 0x8081 => gl.client.group().array(Color).size,
        COLOR_ARRAY_TYPE = 0x8082 => gl.client.group().array(Color).component_type,
        COLOR_ARRAY_STRIDE = 0x8083 => gl.client.group().array(Color).stride,
        COLOR_ARRAY_BUFFER_BINDING = 0x8898 => name_of(&gl.client.group().array(Color).buffer),
        INDEX_ARRAY_TYPE = 0x8085 => gl.client.group().array(Index).component_type,
        INDEX_ARRAY_STRIDE = 0x8086 => gl.client.group().array(Index).stride,
        INDEX_ARRAY_BUFFER_BINDING = 0x8899 => name_of(&gl.client.group().array(Index).buffer),
        TEXTURE_COORD_ARRAY_SIZE = 0x8088 => gl.client.group().array(TextureCoord).size,
        TEXTURE_COORD_ARRAY_TYPE = 0x8089 => gl.client.group().array(TextureCoord).component_type,
        TEXTURE_COORD_ARRAY_STRIDE = 0x808A => gl.client.group().array(TextureCoord).stride,
        TEXTURE_COORD_ARRAY_BUFFER_BINDING = 0x889A => name_of(&gl.client.group().array(TextureCoord).buffer),
        EDGE_FLAG_ARRAY_STRIDE = 0x808C => gl.client.group().array(EdgeFlag).stride,
        EDGE_FLAG_ARRAY_BUFFER_BINDING = 0x889B => name_of(&gl.client.group().array(EdgeFlag).buffer),
        SECONDARY_COLOR_ARRAY_SIZE = 0x845A => gl.client.group().array(SecondaryColor).size,
        SECONDARY_COLOR_ARRAY_TYPE = 0x845B => gl.client.group().array(SecondaryColor).component_type,
        SECONDARY_COLOR_ARRAY_STRIDE = 0x845C => gl.client.group().array(SecondaryColor).stride,
        SECONDARY_COLOR_ARRAY_BUFFER_BINDING = 0x889C => name_of(&gl.client.group().array(SecondaryColor).buffer),
        FOG_COORD_ARRAY_TYPE = 0x8454 => gl.client.group().array(FogCoord).component_type,
        FOG_COORD_ARRAY_STRIDE = 0x8455 => gl.client.group().array(FogCoord).stride,
        FOG_COORD_ARRAY_BUFFER_BINDING = 0x889D => name_of(&gl.client.group().array(FogCoord).buffer),
        VERTEX_ARRAY_COUNT_EXT = 0x807D => STATIC_ELEMENTS,
        NORMAL_ARRAY_COUNT_EXT = 0x8080 => STATIC_ELEMENTS,
        COLOR_ARRAY_COUNT_EXT = 0x8084 => STATIC_ELEMENTS,
        INDEX_ARRAY_COUNT_EXT = 0x8087 => STATIC_ELEMENTS,
        TEXTURE_COORD_ARRAY_COUNT_EXT = 0x808B => STATIC_ELEMENTS,
        EDGE_FLAG_ARRAY_COUNT_EXT = 0x808D => STATIC_ELEMENTS,
    }
}
