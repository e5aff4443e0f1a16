//! Indexed triangles.

use bytemuck::{Pod, Zeroable};
use cullet::{Context, ListMode, Primitive, VertexArray, Vertices};

/// A corner of some triangles.
#[derive(Clone, Copy, Debug, Default, PartialEq, Pod, Zeroable)]
#[repr(C)]
pub struct Vertex {
    /// Where it is.
    pub position: [f32; 3],
    /// Of unit length, or zero if its triangles have no area.
    pub normal: [f32; 3],
    /// Its place in a texture.
    pub tex_coord: [f32; 2],
    /// Red, green, blue and alpha.
    pub color: [u8; 4],
}

/// Triangles that run counter-clockwise when seen from outside.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Mesh {
    /// The corners.
    pub vertices: Vec<Vertex>,
    /// Three to a triangle.
    pub indices: Vec<u32>,
}

impl Mesh {
    /// A sheet of `columns` by `rows` cells. `vertex` gets coordinates from 0 to 1.
    pub fn grid(columns: u32, rows: u32, vertex: impl Fn(f32, f32) -> Vertex) -> Self {
        let mut mesh = Self::default();
        for row in 0..=rows {
            for column in 0..=columns {
                mesh.vertices.push(vertex(column as f32 / columns as f32, row as f32 / rows as f32));
                if column < columns && row < rows {
                    let here = row * (columns + 1) + column;
                    let above = here + columns + 1;
                    mesh.indices.extend([here, here + 1, above + 1, here, above + 1, above]);
                }
            }
        }
        mesh
    }

    /// Makes a display list that draws the mesh, which is faster than passing the slices for every frame.
    pub fn compile(&self, gl: &mut Context) -> cullet::Result<u32> {
        let vertices = Vertices::new(VertexArray::field(&self.vertices, |vertex| &vertex.position))
            .normals(VertexArray::field(&self.vertices, |vertex| &vertex.normal))
            .colors(VertexArray::field(&self.vertices, |vertex| &vertex.color));
        let list = gl.gen_lists(1)?;
        gl.new_list(list, ListMode::Compile)?;
        gl.draw_indexed(Primitive::Triangles, &vertices, &self.indices)?;
        gl.end_list()?;
        Ok(list)
    }
}
