//! The primitives of a draw, as the user gives them.

use std::ops::{Range, RangeInclusive};
use std::sync::Arc;

use cullet_pipeline::{Kind, Primitive};

use super::array::check_entry;
use super::buffer::MeshKey;
use super::{Batch, Batcher};
use crate::system::with_wide_vectors;
use crate::{Array, Bytes, ClusteredMesh, Failure, Mesh, Topology};

/// The primitives of a draw.
#[derive(Clone, Copy, Debug)]
pub enum Geometry<'a> {
    /// Still to be split into batches.
    Elements(Elements<'a>),
    /// Split already.
    Mesh(&'a Arc<Mesh>),
    /// Arranged for the draw's positions. Only a renderer makes one.
    Clustered(&'a Arc<ClusteredMesh>),
}

/// A sequence of vertices and how they are joined.
#[derive(Clone, Copy, Debug)]
#[allow(missing_docs)]
pub struct Elements<'a> {
    pub topology: Topology,
    pub indices: Indices<'a>,
    pub edge_flags: EdgeFlags<'a>,
}

/// Which vertices of the arrays make the sequence.
#[derive(Clone, Copy, Debug)]
#[allow(missing_docs)]
pub enum Indices<'a> {
    Range { first: u32, count: u32 },
    List { width: IndexWidth, count: u32, bytes: Bytes<'a> },
}

/// The type of an index, in the host's byte order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[allow(missing_docs)]
pub enum IndexWidth {
    U8 = 1,
    U16 = 2,
    U32 = 4,
}

impl IndexWidth {
    /// From the least to the greatest of some indices. Each width has its own loop, which the compiler vectorises.
    pub fn range_of(self, bytes: &[u8]) -> RangeInclusive<u32> {
        with_wide_vectors(
            #[inline(always)]
            || match self {
                Self::U8 => range_of(bytes.iter().copied(), 0, u8::MAX),
                Self::U16 => range_of(bytes.as_chunks().0.iter().copied().map(u16::from_ne_bytes), 0, u16::MAX),
                Self::U32 => range_of(bytes.as_chunks().0.iter().copied().map(u32::from_ne_bytes), 0, u32::MAX),
            },
        )
    }
}

#[inline(always)]
fn range_of<T: Copy + Ord + Into<u32>>(indices: impl Iterator<Item = T>, zero: T, max: T) -> RangeInclusive<u32> {
    let (mut least, mut greatest) = (max, zero);
    for index in indices {
        least = least.min(index);
        greatest = greatest.max(index);
    }
    least.into()..=greatest.into()
}

/// Whether the edge that starts at each vertex is part of its facet's outline.
#[derive(Clone, Copy, Debug)]
#[allow(missing_docs)]
pub enum EdgeFlags<'a> {
    Constant(bool),
    /// A byte for each vertex, zero for no.
    PerVertex {
        bytes: &'a [u8],
        stride: usize,
    },
}

impl Geometry<'_> {
    pub(crate) fn kind(&self) -> Kind {
        match self {
            Self::Elements(elements) => elements.topology.kind(),
            Self::Mesh(mesh) => mesh.kind(),
            Self::Clustered(clustered) => clustered.mesh().kind(),
        }
    }

    /// How many points, lines or triangles it has.
    pub(crate) fn primitives(&self) -> usize {
        match self {
            Self::Elements(elements) => elements.primitives() as usize,
            Self::Mesh(mesh) => mesh.primitives(),
            Self::Clustered(clustered) => clustered.mesh().primitives(),
        }
    }

    /// Whether `arrays`, and its own, hold every entry that it reads. It must have a primitive.
    pub(crate) fn check(&self, arrays: &[Array]) -> Result<(), Failure> {
        let last_index = match self {
            Self::Elements(elements) => elements.last_index()?,
            Self::Mesh(mesh) => mesh.last_index(),
            Self::Clustered(clustered) => clustered.mesh().last_index(),
        };
        arrays.iter().try_for_each(|array| array.check(last_index))
    }

    /// Visits the batches that start in this range of its primitives.
    pub(crate) fn batches(&self, primitives: Range<usize>, batcher: &mut Batcher, visit: &mut dyn FnMut(Batch)) {
        match self {
            Self::Elements(elements) => {
                elements.assemble(primitives.start as u32..primitives.end as u32, batcher, visit);
                batcher.finish(visit);
            }
            Self::Mesh(mesh) => mesh.batches(primitives).for_each(visit),
            Self::Clustered(clustered) => clustered.mesh().batches(primitives).for_each(visit),
        }
    }
}

impl Elements<'_> {
    fn count(&self) -> u32 {
        let (Indices::Range { count, .. } | Indices::List { count, .. }) = self.indices;
        count
    }

    pub(super) fn primitives(&self) -> u32 {
        self.topology.primitives(self.count())
    }

    /// The greatest index, once the list of indices and the edge flags are found to be long enough.
    pub(super) fn last_index(&self) -> Result<u32, Failure> {
        let last_place = self.count() - 1;
        let last = match self.indices {
            Indices::Range { first, .. } => first.checked_add(last_place).ok_or(Failure::IndexOutOfRange {
                index: u64::from(first) + u64::from(last_place),
                vertices: 1 << 32,
            })?,
            Indices::List { width, count, bytes } => {
                check_entry(last_place.into(), bytes.get().len(), width as usize, width as usize)?;
                *width.range_of(&bytes.get()[..count as usize * width as usize]).end()
            }
        };
        if let EdgeFlags::PerVertex { bytes, stride } = self.edge_flags {
            check_entry(last.into(), bytes.len(), stride, 1)?;
        }
        Ok(last)
    }

    /// The mesh that the indices' buffer keeps for them, if they are in one.
    pub(crate) fn cached_mesh(&self) -> Result<Option<Arc<Mesh>>, Failure> {
        let Indices::List { width, count, bytes: Bytes::Shared(buffer, offset) } = self.indices else {
            return Ok(None);
        };
        // A mesh holds its edge flags, and its key does not.
        let EdgeFlags::Constant(true) = self.edge_flags else { return Ok(None) };
        buffer.mesh(MeshKey { topology: self.topology, width, offset, count }, || Mesh::of(*self)).map(Some)
    }

    /// Adds some of its primitives to `batcher`, and visits each batch that fills up.
    pub(super) fn assemble(&self, mut primitives: Range<u32>, batcher: &mut Batcher, visit: &mut dyn FnMut(Batch)) {
        loop {
            primitives.start = self.fill(primitives.clone(), batcher);
            if primitives.is_empty() {
                return;
            }
            batcher.finish(visit);
        }
    }

    /// Adds as many of these primitives as the batch has room for. Returns the number of the next.
    ///
    /// The common cases are named, so that each gets a loop with no choices left in it.
    fn fill(&self, primitives: Range<u32>, batcher: &mut Batcher) -> u32 {
        use Topology::*;
        let hides_edges = self.topology.has_edge_flags() && !matches!(self.edge_flags, EdgeFlags::Constant(true));
        match self.indices {
            Indices::Range { first, count } if !hides_edges && self.topology != LineLoop => match self.topology {
                Triangles => batcher.fill_in_sequence(Triangles, primitives, first, count),
                TriangleStrip => batcher.fill_in_sequence(TriangleStrip, primitives, first, count),
                Quads => batcher.fill_in_sequence(Quads, primitives, first, count),
                other => batcher.fill_in_sequence(other, primitives, first, count),
            },
            Indices::Range { first, .. } => self.fill_with(primitives, batcher, hides_edges, |place| first + place),
            Indices::List { width, bytes, .. } => {
                let bytes = bytes.get();
                let (shorts, _) = bytes.as_chunks::<2>();
                let (words, _) = bytes.as_chunks::<4>();
                let byte = |place: u32| bytes[place as usize].into();
                let short = |place: u32| u16::from_ne_bytes(shorts[place as usize]).into();
                let word = |place: u32| u32::from_ne_bytes(words[place as usize]);
                match width {
                    IndexWidth::U8 => self.fill_with(primitives, batcher, hides_edges, byte),
                    IndexWidth::U16 => self.fill_with(primitives, batcher, hides_edges, short),
                    IndexWidth::U32 => self.fill_with(primitives, batcher, hides_edges, word),
                }
            }
        }
    }

    /// `index` gives the index of the vertex at a place of the sequence.
    fn fill_with(
        &self,
        primitives: Range<u32>,
        batcher: &mut Batcher,
        hides_edges: bool,
        index: impl Fn(u32) -> u32,
    ) -> u32 {
        let count = self.count();
        if self.topology == Topology::Triangles && !hides_edges {
            return batcher.fill(primitives, |n| {
                let ([a, b, c], flags) = Topology::Triangles.primitive(n, count);
                ([index(a), index(b), index(c)], flags)
            });
        }
        batcher.fill(primitives, |n| {
            let ([a, b, c], mut flags) = self.topology.primitive(n, count);
            let corners = [index(a), index(b), index(c)];
            if hides_edges {
                for (edge, &corner) in corners.iter().enumerate() {
                    if !self.edge_flag(corner) {
                        flags &= !(Primitive::EDGE << edge);
                    }
                }
            }
            (corners, flags)
        })
    }

    fn edge_flag(&self, index: u32) -> bool {
        match self.edge_flags {
            EdgeFlags::Constant(flag) => flag,
            EdgeFlags::PerVertex { bytes, stride } => bytes[index as usize * stride] != 0,
        }
    }
}
