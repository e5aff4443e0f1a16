//! The description of each vertex array.

use cullet_pipeline::{Attribute, Format, TEXTURE_UNITS};

use super::buffer::BufferTarget;
use super::component::ComponentType;
use super::reader::{ClientMemory, Snapshot};
use crate::Context;
use crate::base::{GlEnum, Result};
use crate::commands::state::checked_index;
use crate::object::SharedBuffer;

gl_enum! {
    /// A vertex array, with the sizes and types that it may have.
    pub enum ClientArray {
        /// Positions: 2 to 4 of `i16`, `i32`, `f32` or `f64`.
        Vertex: GL_VERTEX_ARRAY = 0x8074,
        /// 3 of any type with a sign.
        Normal: GL_NORMAL_ARRAY = 0x8075,
        /// 3 or 4 of any type.
        Color: GL_COLOR_ARRAY = 0x8076,
        /// 3 of any type.
        SecondaryColor: GL_SECONDARY_COLOR_ARRAY = 0x845E,
        /// 1 `f32` or `f64`.
        FogCoord: GL_FOG_COORD_ARRAY = 0x8457,
        /// 1 `u8`.
        EdgeFlag: GL_EDGE_FLAG_ARRAY = 0x8079,
        /// 1 `u8`, `i16`, `i32`, `f32` or `f64`. It is never read, as there is no colour-index mode.
        Index: GL_INDEX_ARRAY = 0x8077,
        /// Those of the client's active texture unit: 1 to 4 of `i16`, `i32`, `f32` or `f64`.
        TextureCoord: GL_TEXTURE_COORD_ARRAY = 0x8078,
    }
}

impl ClientArray {
    /// The format of such an array, if GL allows it.
    pub(super) fn format(self, size: u32, component_type: ComponentType) -> Result<Format> {
        use ComponentType::*;
        let (sizes, types): (_, &[_]) = match self {
            Self::Vertex => (2..=4, &[Short, Int, Float, Double]),
            Self::Normal => (3..=3, &[Byte, Short, Int, Float, Double]),
            Self::Color => (3..=4, ComponentType::ALL),
            Self::SecondaryColor => (3..=3, ComponentType::ALL),
            Self::FogCoord => (1..=1, &[Float, Double]),
            Self::EdgeFlag => (1..=1, &[UnsignedByte]),
            Self::Index => (1..=1, &[UnsignedByte, Short, Int, Float, Double]),
            Self::TextureCoord => (1..=4, &[Short, Int, Float, Double]),
        };
        ensure!(types.contains(&component_type), InvalidEnum, "a {self:?} array cannot hold {component_type:?}");
        ensure!(sizes.contains(&size), InvalidValue, "a {self:?} array has {sizes:?} components, not {size}");
        Ok(self.unchecked_format(size, component_type))
    }

    #[inline]
    pub(super) fn unchecked_format(self, size: u32, component_type: ComponentType) -> Format {
        let scalar = component_type.scalar();
        let is_fraction = matches!(self, Self::Normal | Self::Color | Self::SecondaryColor);
        Format { scalar, components: size as u8, normalized: is_fraction && scalar.normalization().is_some() }
    }
}

gl_enum! {
    /// What [`Context::get_pointer`] reads.
    pub enum ArrayPointer {
        Vertex: GL_VERTEX_ARRAY_POINTER = 0x808E,
        Normal: GL_NORMAL_ARRAY_POINTER = 0x808F,
        Color: GL_COLOR_ARRAY_POINTER = 0x8090,
        SecondaryColor: GL_SECONDARY_COLOR_ARRAY_POINTER = 0x845D,
        FogCoord: GL_FOG_COORD_ARRAY_POINTER = 0x8456,
        EdgeFlag: GL_EDGE_FLAG_ARRAY_POINTER = 0x8093,
        Index: GL_INDEX_ARRAY_POINTER = 0x8091,
        TextureCoord: GL_TEXTURE_COORD_ARRAY_POINTER = 0x8092,
    }
}

/// Texture coordinates come last, with one array for each unit.
const FIRST_TEX_COORD: usize = ClientArray::TextureCoord as usize;
pub(super) const ARRAYS: usize = FIRST_TEX_COORD + TEXTURE_UNITS;

#[derive(Clone)]
pub(crate) struct ArrayState {
    pub kind: ClientArray,
    /// The engine's name for it, if it has one.
    pub attribute: Option<Attribute>,
    pub enabled: bool,
    pub size: u32,
    pub component_type: ComponentType,
    /// Zero if the elements touch.
    pub stride: u32,
    /// An offset into the buffer, or else an address in the client's memory.
    pub pointer: usize,
    pub buffer: Option<SharedBuffer>,
    /// Its buffer was deleted, and the offset that is left must not be taken for an address.
    pub orphaned: bool,
}

impl ArrayState {
    fn new(index: usize) -> Self {
        let kind = ClientArray::ALL[index.min(FIRST_TEX_COORD)];
        let (attribute, size) = match kind {
            ClientArray::Vertex => (Some(Attribute::POSITION), 4),
            ClientArray::Normal => (Some(Attribute::NORMAL), 3),
            ClientArray::Color => (Some(Attribute::COLOR), 4),
            ClientArray::SecondaryColor => (Some(Attribute::SECONDARY_COLOR), 3),
            ClientArray::FogCoord => (Some(Attribute::FOG_COORD), 1),
            ClientArray::EdgeFlag | ClientArray::Index => (None, 1),
            ClientArray::TextureCoord => (Some(Attribute::tex_coord(index - FIRST_TEX_COORD)), 4),
        };
        let is_flag = kind == ClientArray::EdgeFlag;
        let component_type = if is_flag { ComponentType::UnsignedByte } else { ComponentType::Float };
        Self {
            kind,
            attribute,
            enabled: false,
            size,
            component_type,
            stride: 0,
            pointer: 0,
            buffer: None,
            orphaned: false,
        }
    }
}

/// The client's attribute group of vertex arrays.
#[derive(Clone)]
pub(crate) struct ArrayGroup {
    pub(super) arrays: [ArrayState; ARRAYS],
    pub active_texture: usize,
    /// By [`BufferTarget`](crate::BufferTarget).
    pub buffers: [Option<SharedBuffer>; 2],
}

impl Default for ArrayGroup {
    fn default() -> Self {
        Self { arrays: std::array::from_fn(ArrayState::new), active_texture: 0, buffers: [None, None] }
    }
}

impl ArrayGroup {
    fn index(&self, array: ClientArray) -> usize {
        array as usize + if array == ClientArray::TextureCoord { self.active_texture } else { 0 }
    }

    pub fn array(&self, array: ClientArray) -> &ArrayState {
        &self.arrays[self.index(array)]
    }

    fn array_mut(&mut self, array: ClientArray) -> &mut ArrayState {
        &mut self.arrays[self.index(array)]
    }

    /// Puts zero in each binding whose buffer is `gone`.
    pub fn unbind(&mut self, gone: impl Fn(&SharedBuffer) -> bool) {
        for array in &mut self.arrays {
            array.orphaned |= array.buffer.take_if(|buffer| gone(buffer)).is_some();
        }
        for binding in &mut self.buffers {
            binding.take_if(|buffer| gone(buffer));
        }
    }
}

#[derive(Default)]
pub(crate) struct ClientState {
    group: ArrayGroup,
    /// A draw takes it out while it runs.
    pub(super) snapshot: Option<Box<Snapshot>>,
    pub(super) memory: Option<Box<dyn ClientMemory>>,
}

impl ClientState {
    pub fn group(&self) -> &ArrayGroup {
        &self.group
    }

    pub fn edit(&mut self) -> &mut ArrayGroup {
        if let Some(snapshot) = &mut self.snapshot {
            snapshot.clear();
        }
        &mut self.group
    }
}

/// # Vertex arrays
///
/// These calls describe arrays in buffer objects for [`draw_arrays`](Self::draw_arrays) and
/// [`draw_elements`](Self::draw_elements). None goes into a display list. To draw from slices, use
/// [`draw`](Self::draw).
impl Context {
    /// Describes an array whose elements are `size` components each, and start `stride` bytes apart, or touch if that
    /// is zero.
    ///
    /// `pointer` is an offset into the buffer that is now bound to [`BufferTarget::Array`](crate::BufferTarget::Array).
    /// If none is, it is an address for the context's [`ClientMemory`].
    #[doc(alias("glVertexPointer", "glNormalPointer", "glColorPointer", "glSecondaryColorPointer"))]
    #[doc(alias("glFogCoordPointer", "glEdgeFlagPointer", "glIndexPointer", "glTexCoordPointer"))]
    pub fn array_pointer(
        &mut self,
        array: ClientArray,
        size: u32,
        component_type: ComponentType,
        stride: u32,
        pointer: usize,
    ) -> Result<()> {
        self.immediate(|gl| {
            array.format(size, component_type)?;
            let group = gl.client.edit();
            let buffer = group.buffers[BufferTarget::Array as usize].clone();
            let array = group.array_mut(array);
            *array = ArrayState { size, component_type, stride, pointer, buffer, orphaned: false, ..*array };
            Ok(())
        })
    }

    /// The `pointer` that an array was given.
    #[doc(alias = "glGetPointerv")]
    pub fn get_pointer(&mut self, array: ArrayPointer) -> Result<usize> {
        self.immediate(|gl| Ok(gl.client.group.array(ClientArray::ALL[array as usize]).pointer))
    }

    /// Has draws read an array.
    #[doc(alias = "glEnableClientState")]
    pub fn enable_client_state(&mut self, array: ClientArray) -> Result<()> {
        self.set_client_state(array, true)
    }

    /// Has draws take the current value in an array's place.
    #[doc(alias = "glDisableClientState")]
    pub fn disable_client_state(&mut self, array: ClientArray) -> Result<()> {
        self.set_client_state(array, false)
    }

    /// Whether draws read an array.
    pub fn is_client_state_enabled(&mut self, array: ClientArray) -> Result<bool> {
        self.immediate(|gl| Ok(gl.client.group.array(array).enabled))
    }

    /// Chooses the unit that [`ClientArray::TextureCoord`] stands for.
    #[doc(alias = "glClientActiveTexture")]
    pub fn client_active_texture(&mut self, unit: u32) -> Result<()> {
        self.immediate(|gl| {
            gl.client.group.active_texture = checked_index(unit, TEXTURE_UNITS, "texture unit")?;
            Ok(())
        })
    }

    pub(super) fn set_client_state(&mut self, array: ClientArray, enabled: bool) -> Result<()> {
        self.immediate(|gl| {
            if gl.client.group.array(array).enabled != enabled {
                gl.client.edit().array_mut(array).enabled = enabled;
            }
            Ok(())
        })
    }
}
