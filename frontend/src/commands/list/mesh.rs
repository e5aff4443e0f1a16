//! A run of a list's primitives, as one mesh.

use std::sync::Arc;

use arrayvec::ArrayVec;
use cullet_pipeline::{Attribute, Format, Kind};
use cullet_tiler::{Array, Buffer, Bytes, EdgeFlags, Geometry, Mesh, MeshBuilder};

use super::parts::Parts;
use super::weld::{MAX_WELDED_VERTICES, weld};
use crate::Context;
use crate::base::{OrGl, Result};
use crate::commands::geometry::{Arrays, Column, EDGE_FLAG, Rows, SLOTS, Vector};

/// Where an attribute lies in a vertex.
#[derive(Clone, Copy)]
struct Field {
    attribute: Attribute,
    format: Format,
    offset: u16,
}

pub(crate) struct ListMesh {
    /// Each vertex's fields side by side.
    vertices: Arc<Buffer>,
    stride: usize,
    /// Not on the heap, since a program may call more lists than the cache holds.
    fields: ArrayVec<Field, { Attribute::COUNT }>,
    /// Slots and values that all vertices share, and that are not to stay current.
    constants: Vec<(usize, Vector)>,
    /// Made for a caller whose edge flag is set.
    mesh: Arc<Mesh>,
    /// For any other caller, unless the vertices have edge flags of their own.
    parts: Option<Parts>,
}

impl ListMesh {
    /// `parts` join the first `count` of the rows.
    pub(super) fn new(rows: &Rows, count: u32, mut parts: Parts, constants: Vec<(usize, Vector)>) -> Result<Self> {
        let mut fields = ArrayVec::new();
        let mut stride = 0;
        for Column { attribute, format, .. } in rows.columns(count) {
            fields.push(Field { attribute, format, offset: stride as u16 });
            stride += format.size();
        }
        let mut bytes = pack(rows, count, &fields, stride)?;
        // Edge flags are not among the fields, and indexed draws have listed their vertices once already.
        let is_worth_welding = count <= MAX_WELDED_VERTICES && rows.place(EDGE_FLAG).is_none() && !parts.has_indices();
        if is_worth_welding && let Some(welded) = weld(&bytes, stride) {
            bytes = welded.bytes;
            parts.index_all(welded.indices);
        }
        let vertices = Arc::new(Buffer::from_vec(bytes));

        let own_flags = rows.place(EDGE_FLAG).map(|place| EdgeFlags::PerVertex {
            bytes: bytemuck::cast_slice(rows.vectors(0..count).get(place..).unwrap_or_default()),
            stride: rows.width() * size_of::<Vector>(),
        });
        let mut mesh = MeshBuilder::new(parts.kind().unwrap_or(Kind::Point));
        for elements in parts.elements(own_flags.unwrap_or(EdgeFlags::Constant(true))) {
            mesh.append(elements).or_gl()?;
        }
        let mesh = Arc::new(mesh.finish());
        Ok(Self { vertices, stride, fields, constants, mesh, parts: own_flags.is_none().then_some(parts) })
    }

    pub(super) fn draw(&self, gl: &mut Context) -> Result<()> {
        let mut hidden = ArrayVec::<_, SLOTS>::new();
        for &(slot, value) in &self.constants {
            hidden.push((slot, gl.current.slot(slot)));
            gl.current.set(slot, value);
        }
        let result = self.submit(gl);
        hidden.iter().for_each(|&(slot, value)| gl.current.set(slot, value));
        result
    }

    fn submit(&self, gl: &mut Context) -> Result<()> {
        let mut arrays = Arrays::new();
        for &Field { attribute, format, offset } in &self.fields {
            let bytes = Bytes::Shared(&self.vertices, offset.into());
            arrays.push(Array { attribute, format, stride: self.stride, bytes });
        }
        if !gl.current.edge_flag()
            && let Some(parts) = &self.parts
        {
            let mut elements = parts.elements(EdgeFlags::Constant(false));
            return elements.try_for_each(|elements| gl.submit(&arrays, Geometry::Elements(elements)));
        }
        gl.submit(&arrays, Geometry::Mesh(&self.mesh))
    }
}

/// The first `count` of the rows, with only the components that their formats have.
fn pack(rows: &Rows, count: u32, fields: &[Field], stride: usize) -> Result<Vec<u8>> {
    /// Vertices that stay in the cache while each field is copied.
    const BLOCK: usize = 256;
    let mut bytes = Vec::new();
    bytes.try_reserve_exact(size_class(count as usize * stride)).or_gl()?;
    for block in rows.vectors(0..count).chunks(BLOCK * rows.width()) {
        let start = bytes.len();
        bytes.resize(start + block.len() / rows.width() * stride, 0);
        let packed = &mut bytes[start..];
        for field in fields {
            let place = rows.place(field.attribute.index()).unwrap_or(0);
            let values = block.chunks_exact(rows.width()).map(|row| &row[place]);
            let targets = packed.chunks_exact_mut(stride).map(|vertex| &mut vertex[field.offset.into()..]);
            match field.format.components {
                2 => copy_components::<2>(values, targets),
                3 => copy_components::<3>(values, targets),
                _ => copy_components::<4>(values, targets),
            }
        }
    }
    Ok(bytes)
}

/// Rounds a size up, by less than an eighth. An allocator maps fresh pages for a block that is larger than any it has
/// freed, which for a list that grows a little in each frame would be every time.
fn size_class(bytes: usize) -> usize {
    let step = (bytes.next_power_of_two() / 16).max(1);
    bytes.next_multiple_of(step)
}

fn copy_components<'a, const N: usize>(
    values: impl Iterator<Item = &'a Vector>,
    targets: impl Iterator<Item = &'a mut [u8]>,
) {
    for (value, target) in values.zip(targets) {
        target[..N * size_of::<f32>()].copy_from_slice(bytemuck::cast_slice(&value[..N]));
    }
}
