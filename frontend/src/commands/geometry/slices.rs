//! Drawing straight from Rust's slices.

use bytemuck::Pod;
use cullet_pipeline::{Attribute, TEXTURE_UNITS};
use cullet_tiler::{Array, Bytes, Indices};

use super::Primitive;
use super::array_state::ClientArray;
use super::component::{Component, ComponentType, VertexIndex};
use super::source::Source;
use crate::Context;
use crate::base::Result;
use crate::commands::state::checked_index;

/// One attribute of many vertices, borrowed.
///
/// It is made from a slice, array or `Vec` of `[T; N]`, or with [`VertexArray::field`] from one of structs.
#[derive(Clone, Copy, Debug)]
pub struct VertexArray<'a> {
    bytes: &'a [u8],
    stride: usize,
    len: usize,
    components: u32,
    component_type: ComponentType,
}

impl<'a> VertexArray<'a> {
    /// The `[T; N]` that `field` picks from each vertex. If that lies outside the vertex, the array is empty.
    ///
    /// ```
    /// use cullet::{VertexArray, Vertices};
    ///
    /// #[repr(C)]
    /// #[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable)]
    /// struct Vertex {
    ///     position: [f32; 3],
    ///     color: [u8; 4],
    /// }
    ///
    /// let mesh = [Vertex { position: [0.0; 3], color: [255; 4] }; 3];
    /// let vertices = Vertices::new(VertexArray::field(&mesh, |vertex| &vertex.position))
    ///     .colors(VertexArray::field(&mesh, |vertex| &vertex.color));
    /// ```
    pub fn field<V: Pod, T: Component, const N: usize>(vertices: &'a [V], field: impl FnOnce(&V) -> &[T; N]) -> Self {
        let offset_in =
            |vertex: &V| std::ptr::from_ref(field(vertex)).addr().checked_sub(std::ptr::from_ref(vertex).addr());
        let offset = vertices.first().and_then(offset_in).filter(|&offset| offset < size_of::<V>());
        let (bytes, len) = match offset {
            Some(offset) => (&bytemuck::cast_slice(vertices)[offset..], vertices.len()),
            None => Default::default(),
        };
        let components = u32::try_from(N).unwrap_or(u32::MAX);
        Self { bytes, stride: size_of::<V>(), len, components, component_type: T::TYPE }
    }

    fn describe(&self, kind: ClientArray, attribute: Attribute) -> Result<Array<'a>> {
        let format = kind.format(self.components, self.component_type)?;
        Ok(Array { attribute, format, stride: self.stride, bytes: Bytes::Borrowed(self.bytes) })
    }
}

impl<'a, T: Component, const N: usize> From<&'a [[T; N]]> for VertexArray<'a> {
    fn from(vertices: &'a [[T; N]]) -> Self {
        Self::field(vertices, |vertex| vertex)
    }
}

impl<'a, T: Component, const N: usize, const LEN: usize> From<&'a [[T; N]; LEN]> for VertexArray<'a> {
    fn from(vertices: &'a [[T; N]; LEN]) -> Self {
        vertices.as_slice().into()
    }
}

impl<'a, T: Component, const N: usize> From<&'a Vec<[T; N]>> for VertexArray<'a> {
    fn from(vertices: &'a Vec<[T; N]>) -> Self {
        vertices.as_slice().into()
    }
}

/// Borrowed vertices for [`Context::draw`]: positions, and any other attributes.
///
/// Each array may have the sizes and types that [`ClientArray`] lists. Attributes without one take their current
/// values.
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct Vertices<'a> {
    positions: VertexArray<'a>,
    normals: Option<VertexArray<'a>>,
    colors: Option<VertexArray<'a>>,
    secondary_colors: Option<VertexArray<'a>>,
    fog_coords: Option<VertexArray<'a>>,
    tex_coords: [Option<VertexArray<'a>>; TEXTURE_UNITS],
    /// The greatest unit that was named, which a draw refuses if it does not exist.
    last_unit: u32,
    edge_flags: Option<&'a [bool]>,
}

impl<'a> Vertices<'a> {
    /// Vertices at these positions.
    pub fn new(positions: impl Into<VertexArray<'a>>) -> Self {
        Self {
            positions: positions.into(),
            normals: None,
            colors: None,
            secondary_colors: None,
            fog_coords: None,
            tex_coords: [None; TEXTURE_UNITS],
            last_unit: 0,
            edge_flags: None,
        }
    }

    /// Adds normals.
    pub fn normals(self, normals: impl Into<VertexArray<'a>>) -> Self {
        Self { normals: Some(normals.into()), ..self }
    }

    /// Adds colours.
    pub fn colors(self, colors: impl Into<VertexArray<'a>>) -> Self {
        Self { colors: Some(colors.into()), ..self }
    }

    /// Adds secondary colours.
    pub fn secondary_colors(self, colors: impl Into<VertexArray<'a>>) -> Self {
        Self { secondary_colors: Some(colors.into()), ..self }
    }

    /// Adds fog coordinates.
    pub fn fog_coords(self, coords: impl Into<VertexArray<'a>>) -> Self {
        Self { fog_coords: Some(coords.into()), ..self }
    }

    /// Adds the texture coordinates of one unit.
    pub fn tex_coords(mut self, unit: u32, coords: impl Into<VertexArray<'a>>) -> Self {
        if let Some(slot) = self.tex_coords.get_mut(unit as usize) {
            *slot = Some(coords.into());
        }
        Self { last_unit: self.last_unit.max(unit), ..self }
    }

    /// Adds edge flags.
    pub fn edge_flags(self, flags: &'a [bool]) -> Self {
        Self { edge_flags: Some(flags), ..self }
    }

    fn source(&self) -> Result<Source<'a>> {
        checked_index(self.last_unit, TEXTURE_UNITS, "texture unit")?;
        let edge_flags = self.edge_flags.map(|flags| (bytemuck::cast_slice(flags), 1));
        let mut source = Source { edge_flags, ..Source::default() };
        let mut add = |array: &Option<VertexArray<'a>>, kind, attribute| {
            array.iter().try_for_each(|array| array.describe(kind, attribute).map(|array| source.arrays.push(array)))
        };
        add(&self.normals, ClientArray::Normal, Attribute::NORMAL)?;
        add(&self.colors, ClientArray::Color, Attribute::COLOR)?;
        add(&self.secondary_colors, ClientArray::SecondaryColor, Attribute::SECONDARY_COLOR)?;
        add(&self.fog_coords, ClientArray::FogCoord, Attribute::FOG_COORD)?;
        for (unit, coords) in self.tex_coords.iter().enumerate() {
            add(coords, ClientArray::TextureCoord, Attribute::tex_coord(unit))?;
        }
        add(&Some(self.positions), ClientArray::Vertex, Attribute::POSITION)?;
        Ok(source)
    }
}

fn checked_count(len: usize) -> Result<u32> {
    u32::try_from(len).map_err(|_| error!(InvalidValue, "{len} vertices are too many for one draw"))
}

/// # Drawing from slices
///
/// These calls neither read nor change the context's [array state](Self::array_pointer). They copy what they use, so
/// a large mesh that is drawn again and again is faster from a buffer object or a display list.
impl Context {
    /// Draws all the vertices in order. No array that the draw reads may be shorter than that of the positions.
    ///
    /// ```
    /// use cullet::{Context, Primitive, Vertices};
    ///
    /// let positions: [[f32; 2]; 3] = [[-1.0, -1.0], [1.0, -1.0], [0.0, 1.0]];
    /// let colors: [[u8; 3]; 3] = [[255, 0, 0], [0, 255, 0], [0, 0, 255]];
    /// let mut gl = Context::builder(64, 64).build()?;
    /// gl.draw(Primitive::Triangles, &Vertices::new(&positions).colors(&colors))?;
    /// assert_eq!(gl.stats().facets_drawn, 1);
    /// # Ok::<(), cullet::Error>(())
    /// ```
    pub fn draw(&mut self, primitive: Primitive, vertices: &Vertices) -> Result<()> {
        self.array_command(|gl| {
            let indices = Indices::Range { first: 0, count: checked_count(vertices.positions.len)? };
            gl.draw_from(primitive, &vertices.source()?, indices)
        })
    }

    /// Draws the vertices that `indices` pick. If one lies past the end of an array that is read, nothing is drawn.
    pub fn draw_indexed<I: VertexIndex>(
        &mut self,
        primitive: Primitive,
        vertices: &Vertices,
        indices: &[I],
    ) -> Result<()> {
        self.array_command(|gl| {
            let (count, bytes) = (checked_count(indices.len())?, Bytes::Borrowed(bytemuck::cast_slice(indices)));
            gl.draw_from(primitive, &vertices.source()?, Indices::List { width: I::TYPE.width(), count, bytes })
        })
    }
}
