//! Finds the vertices of a section that are equal, and those that have equal positions.

use std::collections::{HashMap, TryReserveError};

use cullet_pipeline::{BATCH_VERTICES, Primitive, Stream};

use super::{VertexShape, room_for, try_collect};
use crate::input::Batch;

/// A vertex is compared with only this many others at its position, since the tip of a cone can have thousands.
const MAX_COMPARISONS: usize = 8;
/// Seams are worth keeping if there is at least one more vertex for this many positions.
const POSITIONS_FOR_A_SEAM: usize = 4;

/// Primitives in the order of submission, on vertices that are listed once.
pub(super) struct Welded {
    /// Their corners are places in `indices`.
    pub primitives: Vec<Primitive>,
    /// Indices in the draw's arrays. With seams, each stands for all the vertices at its position.
    pub indices: Vec<u32>,
    pub seams: Option<Seams>,
}

/// The whole vertices of a section in which many share a position, as at every corner of a faceted model.
#[derive(Debug)]
pub(crate) struct Seams {
    /// For each primitive in the order of submission, its corners' places among them.
    pub corners: Vec<[u16; 3]>,
    /// Each one's place among the section's positions.
    pub positions: Vec<u16>,
    /// Each one's index in the draw's arrays. If the section has a copy of them, their places are their indices.
    pub indices: Option<Vec<u32>>,
}

#[derive(Clone, Copy)]
struct WholeVertex {
    index: u32,
    position: u16,
}

pub(super) fn weld<'a>(
    batches: impl Iterator<Item = Batch<'a>> + Clone,
    positions: &Stream,
    shape: VertexShape,
) -> Result<Welded, TryReserveError> {
    let mut primitives = room_for(batches.clone().map(|batch| batch.count).sum())?;
    let mut welder = Welder::new(*positions, shape, batches.clone().map(|batch| batch.indices.len()).sum())?;
    let mut places = [0; BATCH_VERTICES];
    for batch in batches {
        for (place, &index) in places.iter_mut().zip(batch.indices) {
            *place = welder.place(index);
        }
        for primitive in &batch.primitives[..batch.count] {
            let corners = primitive.corners.map(|corner| places[usize::from(corner)]);
            primitives.push(Primitive { corners, flags: primitive.flags });
        }
    }

    let Welder { vertices, position_indices, .. } = welder;
    let indices = try_collect(vertices.iter().map(|vertex| vertex.index))?;
    if POSITIONS_FOR_A_SEAM * (vertices.len() - position_indices.len()) <= position_indices.len() {
        return Ok(Welded { primitives, indices, seams: None });
    }
    let corners = try_collect(primitives.iter().map(|primitive| primitive.corners))?;
    for primitive in &mut primitives {
        primitive.corners = primitive.corners.map(|corner| vertices[usize::from(corner)].position);
    }
    let positions = try_collect(vertices.iter().map(|vertex| vertex.position))?;
    let seams = Seams { corners, positions, indices: Some(indices) };
    Ok(Welded { primitives, indices: position_indices, seams: Some(seams) })
}

/// The distinct vertices so far.
struct Welder<'a> {
    positions: Stream<'a>,
    shape: VertexShape,
    /// By a position's bytes, the latest of `vertices` that has it.
    latest: HashMap<&'a [u8], u16, foldhash::fast::FixedState>,
    vertices: Vec<WholeVertex>,
    /// For each of `vertices`, the one before it that has its position.
    earlier: Vec<Option<u16>>,
    /// For each distinct position, the index of a vertex that has it.
    position_indices: Vec<u32>,
}

impl<'a> Welder<'a> {
    fn new(positions: Stream<'a>, shape: VertexShape, most_vertices: usize) -> Result<Self, TryReserveError> {
        let mut latest = HashMap::default();
        latest.try_reserve(most_vertices)?;
        Ok(Self {
            positions,
            shape,
            latest,
            vertices: room_for(most_vertices)?,
            earlier: room_for(most_vertices)?,
            position_indices: room_for(most_vertices)?,
        })
    }

    /// The place among `vertices` of the vertex at an index, where it is added if it is new.
    fn place(&mut self, index: u32) -> u16 {
        let bytes = self.positions.vertex(index);
        let is_equal = |other: u32| {
            other == index || self.shape.bytes.is_some_and(|len| self.positions.vertex(other)[..len] == bytes[..len])
        };
        let new = self.vertices.len() as u16;
        let latest = self.latest.entry(&bytes[..self.shape.format.size()]).or_insert(new);
        let position = if *latest == new {
            self.earlier.push(None);
            self.position_indices.push(index);
            self.position_indices.len() as u16 - 1
        } else {
            let others = std::iter::successors(Some(*latest), |&other| self.earlier[usize::from(other)]);
            let twin = others.take(MAX_COMPARISONS).find(|&other| is_equal(self.vertices[usize::from(other)].index));
            if let Some(twin) = twin {
                return twin;
            }
            self.earlier.push(Some(*latest));
            self.vertices[usize::from(*latest)].position
        };
        *latest = new;
        self.vertices.push(WholeVertex { index, position });
        new
    }
}
