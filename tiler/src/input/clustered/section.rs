//! A stretch of a mesh, in the order of its clusters.

use std::collections::TryReserveError;
use std::ops::Range;

use cullet_pipeline::{LANES, Primitive, Stream};
use glam::DVec3;

use super::bounds::{BoundingBox, Cone, Figure};
use super::copy::VertexCopy;
use super::sort::{Sorted, sort};
use super::weld::{Seams, Welded};
use super::{VertexShape, room_for, try_collect};

/// A section's positions are transformed or skipped this many at a time.
pub(crate) const BLOCK_VERTICES: usize = 16;
/// More vertices than this are hardly shared, and a copy of them would take several times the memory of the mesh.
const MOST_COPIED_FOR_A_PRIMITIVE: usize = 2;

/// Primitives that are dropped together or not at all.
#[derive(Debug)]
pub(crate) struct Cluster {
    pub bounds: BoundingBox,
    pub cone: Option<Cone>,
    /// Its part of [`Section::primitives`].
    pub primitives: Range<u16>,
    /// Its part of [`Section::blocks`].
    pub blocks: Range<u16>,
}

#[derive(Debug, Default)]
pub(crate) struct Section {
    /// Not finite if any position is not, or has a w other than one.
    pub bounds: BoundingBox,
    pub clusters: Vec<Cluster>,
    /// For one cluster after the other, the blocks of positions that it uses.
    pub blocks: Vec<u16>,
    /// Cluster by cluster, and then padding. Their corners are places in `indices`, and each has a [tag](Self::tag).
    pub primitives: Vec<Primitive>,
    /// For each of `primitives`, its place in the order of submission.
    pub numbers: Vec<u16>,
    /// For each position, the index of a vertex that has it. They are in the order of their first use, in whole blocks.
    pub indices: Vec<u32>,
    /// Just those positions, for the position stage, if they are worth copying.
    pub positions: Option<VertexCopy>,
    /// Its whole vertices, if they are worth copying. Its indices are then those of the copy.
    pub copy: Option<VertexCopy>,
    pub seams: Option<Seams>,
}

impl Section {
    /// Tags repeat after this many primitives.
    pub const TAGS: usize = 1 << u8::BITS;

    /// The low bits of a primitive's place in [`Self::primitives`]. They pass through the cull stage in spare flags.
    #[inline]
    pub fn tag(primitive: Primitive) -> u8 {
        (primitive.flags >> u8::BITS) as u8
    }

    #[inline]
    pub fn without_tag(primitive: Primitive) -> Primitive {
        Primitive { flags: primitive.flags & u16::from(u8::MAX), ..primitive }
    }

    /// The most vertices that its primitives' corners can refer to.
    pub fn vertices(&self) -> usize {
        let whole_vertices = self.seams.as_ref().map_or(0, |seams| seams.positions.len());
        self.indices.len().max(whole_vertices)
    }

    pub(super) fn new(
        welded: Welded,
        positions: &Stream,
        shape: VertexShape,
        cluster_len: usize,
        may_copy: bool,
    ) -> Result<Self, TryReserveError> {
        let Welded { primitives, indices, mut seams } = welded;
        let point_at = |&index: &u32| point(cullet_interp::fetch(shape.format, positions, index));
        let points = try_collect(indices.iter().map(point_at))?;
        let corners = |primitive: &Primitive| primitive.corners.map(|corner| points[usize::from(corner)]);
        let figures = try_collect(primitives.iter().map(|primitive| Figure::new(corners(primitive))))?;
        let bounds = BoundingBox::around(points.iter().copied());
        let Sorted { numbers, lens } = sort(&figures, bounds, cluster_len)?;

        let mut section = Self {
            bounds,
            clusters: room_for(lens.len())?,
            primitives: room_for(primitives.len() + LANES)?,
            indices: room_for(indices.len().next_multiple_of(BLOCK_VERTICES))?,
            ..Self::default()
        };
        // For each welded position, its place in the section.
        let mut places = try_collect(indices.iter().map(|_| None))?;
        for len in lens {
            let first = section.primitives.len();
            let members = numbers[first..first + len].iter().map(|&number| usize::from(number));
            for number in members.clone() {
                section.push_primitive(primitives[number], &indices, &mut places);
            }
            let bounds = BoundingBox::around(members.clone().flat_map(|number| corners(&primitives[number])));
            let cone = Cone::around(members.map(|number| &figures[number]), bounds.center);
            let blocks = section.push_blocks(first)?;
            section.clusters.push(Cluster { bounds, cone, primitives: first as u16..(first + len) as u16, blocks });
        }
        section.primitives.extend([Primitive::default(); LANES]);
        section.numbers = numbers;
        let last_index = section.indices.last().copied().unwrap_or(0);
        section.indices.resize(section.indices.len().next_multiple_of(BLOCK_VERTICES), last_index);
        if may_copy && indices.len() <= MOST_COPIED_FOR_A_PRIMITIVE * primitives.len() {
            section.positions = Some(VertexCopy::new(&section.indices, positions, shape.format.size())?);
            if let Some(stride) = shape.bytes.filter(|&bytes| bytes > shape.format.size()) {
                section.copy_vertices(seams.as_mut(), &places, positions, stride)?;
            }
        }
        for position in seams.iter_mut().flat_map(|seams| &mut seams.positions) {
            // A batch may list a vertex that none of its primitives uses.
            *position = places[usize::from(*position)].unwrap_or(0);
        }
        Ok(Self { seams, ..section })
    }

    /// Copies its whole vertices, and changes the indices to match. `places` has each welded position's place.
    fn copy_vertices(
        &mut self,
        seams: Option<&mut Seams>,
        places: &[Option<u16>],
        positions: &Stream,
        stride: usize,
    ) -> Result<(), TryReserveError> {
        let Some(seams) = seams else {
            self.copy = Some(VertexCopy::new(&self.indices, positions, stride)?);
            (0..).zip(&mut self.indices).for_each(|(place, index)| *index = place);
            return Ok(());
        };
        // Whole vertices are in the order of submission, so a copy is better only if it leaves out many repeats.
        let is_worth_copying = seams.positions.len() <= MOST_COPIED_FOR_A_PRIMITIVE * seams.corners.len();
        let Some(indices) = seams.indices.take_if(|_| is_worth_copying) else { return Ok(()) };
        self.copy = Some(VertexCopy::new(&indices, positions, stride)?);
        self.indices.fill(0);
        for (index, &position) in (0..).zip(&seams.positions) {
            if let Some(place) = places[usize::from(position)] {
                self.indices[usize::from(place)] = index;
            }
        }
        Ok(())
    }

    /// Adds a welded primitive, and those of its positions that are new.
    fn push_primitive(&mut self, primitive: Primitive, indices: &[u32], places: &mut [Option<u16>]) {
        let corners = primitive.corners.map(|corner| {
            *places[usize::from(corner)].get_or_insert_with(|| {
                self.indices.push(indices[usize::from(corner)]);
                self.indices.len() as u16 - 1
            })
        });
        let tag = (self.primitives.len() % Self::TAGS) as u16;
        self.primitives.push(Primitive { corners, flags: primitive.flags | tag << u8::BITS });
    }

    /// Lists the blocks that the primitives from `first` on use.
    fn push_blocks(&mut self, first: usize) -> Result<Range<u16>, TryReserveError> {
        let start = self.blocks.len();
        for corner in self.primitives[first..].iter().flat_map(|primitive| primitive.corners) {
            let block = corner / BLOCK_VERTICES as u16;
            if !self.blocks[start..].contains(&block) {
                self.blocks.try_reserve(1)?;
                self.blocks.push(block);
            }
        }
        Ok(start as u16..self.blocks.len() as u16)
    }
}

/// A position as the bounds see it. One that they cannot describe is at infinity, where nothing is dropped.
fn point(position: [f32; 4]) -> DVec3 {
    let is_ordinary = position[3] == 1.0 && position.iter().all(|coordinate| coordinate.is_finite());
    if is_ordinary { DVec3::from_slice(&position.map(f64::from)) } else { DVec3::splat(f64::INFINITY) }
}
