//! Gathers primitives into a model, where equal vertices are one.

use std::collections::HashMap;

use cullet::Primitive;
use glam::Vec3;

use super::geometry::{Normals, triangulate};
use crate::mesh::Vertex;
use crate::model::{Model, Part, Texture};

/// A vertex's bytes, as floats cannot be a key.
type VertexBytes = [u8; size_of::<Vertex>()];

/// A model in the making.
#[derive(Default)]
pub struct Builder {
    /// Each with the number of its normal, which is not known until the end. Lines and points have none.
    vertices: Vec<(Vertex, Option<usize>)>,
    vertex_indices: HashMap<(VertexBytes, Option<usize>), u32>,
    parts: Vec<Part>,
    part_indices: HashMap<(Primitive, Option<usize>), usize>,
    normals: Normals,
}

impl Builder {
    /// Adds a face, a polyline or some points.
    pub fn add(&mut self, primitive: Primitive, corners: &[Vertex], texture: Option<usize>) {
        let indices = match primitive {
            Primitive::Triangles => self.face(corners),
            Primitive::Lines => corners.windows(2).flatten().map(|&end| self.index(end, None)).collect(),
            _ => corners.iter().map(|&point| self.index(point, None)).collect(),
        };
        let part = *self.part_indices.entry((primitive, texture)).or_insert_with(|| {
            self.parts.push(Part { primitive, indices: Vec::new(), texture });
            self.parts.len() - 1
        });
        self.parts[part].indices.extend(indices);
    }

    fn face(&mut self, corners: &[Vertex]) -> Vec<u32> {
        let positions: Vec<Vec3> = corners.iter().map(|corner| corner.position.into()).collect();
        let mut indices = Vec::new();
        for &triangle in triangulate(&positions).as_chunks::<3>().0 {
            let normals = self.normals.add(triangle.map(|corner| positions[corner]));
            for (corner, normal) in triangle.into_iter().zip(normals) {
                indices.push(self.index(corners[corner], Some(normal)));
            }
        }
        indices
    }

    fn index(&mut self, vertex: Vertex, normal: Option<usize>) -> u32 {
        *self.vertex_indices.entry((bytemuck::cast(vertex), normal)).or_insert_with(|| {
            self.vertices.push((vertex, normal));
            self.vertices.len() as u32 - 1
        })
    }

    /// Fills in the normals.
    pub fn finish(self, textures: Vec<Texture>) -> Model {
        let with_normal = |&(vertex, number): &(Vertex, Option<usize>)| match number {
            Some(number) => Vertex { normal: self.normals.get(number).into(), ..vertex },
            None => vertex,
        };
        Model { vertices: self.vertices.iter().map(with_normal).collect(), parts: self.parts, textures }
    }
}
