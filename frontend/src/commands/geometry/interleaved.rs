//! GL's named layouts of whole vertices.

use super::array_state::ClientArray;
use super::component::ComponentType;
use crate::Context;
use crate::base::Result;

gl_enum! {
    /// The attributes of a vertex, in order: texture coordinates (T), colour (C), normal (N) and position (V), each
    /// with its number of floats or unsigned bytes.
    pub enum InterleavedFormat {
        V2f: GL_V2F = 0x2A20,
        V3f: GL_V3F = 0x2A21,
        C4ubV2f: GL_C4UB_V2F = 0x2A22,
        C4ubV3f: GL_C4UB_V3F = 0x2A23,
        C3fV3f: GL_C3F_V3F = 0x2A24,
        N3fV3f: GL_N3F_V3F = 0x2A25,
        C4fN3fV3f: GL_C4F_N3F_V3F = 0x2A26,
        T2fV3f: GL_T2F_V3F = 0x2A27,
        T4fV4f: GL_T4F_V4F = 0x2A28,
        T2fC4ubV3f: GL_T2F_C4UB_V3F = 0x2A29,
        T2fC3fV3f: GL_T2F_C3F_V3F = 0x2A2A,
        T2fN3fV3f: GL_T2F_N3F_V3F = 0x2A2B,
        T2fC4fN3fV3f: GL_T2F_C4F_N3F_V3F = 0x2A2C,
        T4fC4fN3fV4f: GL_T4F_C4F_N3F_V4F = 0x2A2D,
    }
}

impl InterleavedFormat {
    /// The size and type of each attribute. One that is absent has size zero.
    fn parts(self) -> [(ClientArray, u32, ComponentType); 4] {
        let [tex_coords, colors, normals, positions] = match self {
            Self::V2f => [0, 0, 0, 2],
            Self::V3f => [0, 0, 0, 3],
            Self::C4ubV2f => [0, 4, 0, 2],
            Self::C4ubV3f => [0, 4, 0, 3],
            Self::C3fV3f => [0, 3, 0, 3],
            Self::N3fV3f => [0, 0, 3, 3],
            Self::C4fN3fV3f => [0, 4, 3, 3],
            Self::T2fV3f => [2, 0, 0, 3],
            Self::T4fV4f => [4, 0, 0, 4],
            Self::T2fC4ubV3f => [2, 4, 0, 3],
            Self::T2fC3fV3f => [2, 3, 0, 3],
            Self::T2fN3fV3f => [2, 0, 3, 3],
            Self::T2fC4fN3fV3f => [2, 4, 3, 3],
            Self::T4fC4fN3fV4f => [4, 4, 3, 4],
        };
        let has_bytes = matches!(self, Self::C4ubV2f | Self::C4ubV3f | Self::T2fC4ubV3f);
        [
            (ClientArray::TextureCoord, tex_coords, ComponentType::Float),
            (ClientArray::Color, colors, if has_bytes { ComponentType::UnsignedByte } else { ComponentType::Float }),
            (ClientArray::Normal, normals, ComponentType::Float),
            (ClientArray::Vertex, positions, ComponentType::Float),
        ]
    }
}

/// # Interleaved arrays
impl Context {
    /// Describes and enables the arrays of a named layout, as [`array_pointer`](Self::array_pointer) would. It
    /// disables all others but the texture coordinates of other units.
    #[doc(alias = "glInterleavedArrays")]
    pub fn interleaved_arrays(&mut self, format: InterleavedFormat, stride: u32, mut pointer: usize) -> Result<()> {
        self.immediate(|gl| {
            let bytes =
                |(_, size, component_type): (_, u32, ComponentType)| size * component_type.scalar().size() as u32;
            let stride = if stride == 0 { format.parts().map(bytes).iter().sum() } else { stride };
            for array in [ClientArray::EdgeFlag, ClientArray::Index, ClientArray::SecondaryColor, ClientArray::FogCoord]
            {
                gl.disable_client_state(array)?;
            }
            for part @ (array, size, component_type) in format.parts() {
                gl.set_client_state(array, size > 0)?;
                if size > 0 {
                    gl.array_pointer(array, size, component_type, stride, pointer)?;
                    pointer = pointer.saturating_add(bytes(part) as usize);
                }
            }
            Ok(())
        })
    }
}
