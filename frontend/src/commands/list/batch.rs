//! A run of a list's primitives, as one indexed mesh.

use std::ops::Range;
use std::sync::Arc;

use arrayvec::ArrayVec;
use cullet_pipeline::{Attribute, Format, Kind};
use cullet_tiler::{Array, Buffer, Bytes, EdgeFlags, Elements, Geometry, IndexWidth, Indices, Mesh, MeshBuilder};
use foldhash::HashMap;

use super::Op;
use super::vertices::{for_each_vertex, primitives_of, values_of};
use crate::Context;
use crate::base::{OrGl, Result};
use crate::commands::geometry::{Arrays, EDGE_FLAG, Primitive, SLOTS, SlotSet, Vector, narrowest_format};

pub(crate) struct Batch {
    /// Each attribute's format and offset in a vertex.
    layout: Vec<(Attribute, Format, usize)>,
    /// Slots and values that all vertices share, and that are not to stay current.
    constants: Vec<(usize, Vector)>,
    primitives: Primitives,
    /// Made for a caller whose edge flag is set.
    mesh: Arc<Mesh>,
}

/// The primitives as they were given.
struct Primitives {
    /// The distinct vertices, each with its attributes side by side.
    vertices: Arc<Buffer>,
    stride: usize,
    /// The offset of the edge flag in a vertex, unless the caller's applies.
    edge_flag: Option<usize>,
    /// Each primitive's part of `indices`.
    ranges: Vec<(Primitive, Range<usize>)>,
    indices: Vec<u32>,
}

impl Primitives {
    fn elements(&self, callers_flag: bool) -> impl Iterator<Item = Elements<'_>> {
        self.ranges.iter().filter(|(_, range)| !range.is_empty()).map(move |(primitive, range)| {
            let bytes = Bytes::Borrowed(bytemuck::cast_slice(&self.indices[range.clone()]));
            let edge_flags = match self.edge_flag {
                Some(offset) => EdgeFlags::PerVertex { bytes: &self.vertices.bytes()[offset..], stride: self.stride },
                None => EdgeFlags::Constant(callers_flag),
            };
            let indices = Indices::List { width: IndexWidth::U32, count: range.len() as u32, bytes };
            Elements { topology: primitive.topology(), indices, edge_flags }
        })
    }
}

/// The distinct vertices of `width` words each, and the index of each given one among them.
fn deduplicate(words: &[u32], width: usize) -> Result<(Buffer, Vec<u32>)> {
    let count = words.len() / width;
    let (mut known, mut distinct, mut indices) = (HashMap::<&[u32], u32>::default(), Vec::new(), Vec::new());
    known.try_reserve(count).and(distinct.try_reserve(words.len())).and(indices.try_reserve_exact(count)).or_gl()?;
    for vertex in words.chunks_exact(width) {
        let next = known.len() as u32;
        indices.push(*known.entry(vertex).or_insert_with(|| {
            distinct.extend_from_slice(vertex);
            next
        }));
    }
    Ok((Buffer::from_bytes(bytemuck::cast_slice(&distinct)).or_gl()?, indices))
}

impl Batch {
    /// Its vertices hold the slots of `varying`.
    pub(super) fn new(run: &[Op], varying: SlotSet, constants: Vec<(usize, Vector)>) -> Result<Self> {
        let (mut layout, mut stride) = (Vec::new(), 0);
        for attribute in varying.attributes() {
            let format = narrowest_format(attribute, values_of(run, attribute));
            layout.push((attribute, format, stride));
            stride += format.size();
        }
        let edge_flag = varying.contains(EDGE_FLAG).then_some(stride);
        let width = stride / size_of::<u32>() + usize::from(edge_flag.is_some());

        let ranges = primitives_of(run);
        let count = ranges.last().map_or(0, |(_, vertices)| vertices.end);
        ensure!(u32::try_from(count).is_ok(), OutOfMemory, "{count} vertices are too many for a list");
        let mut words = Vec::new();
        words.try_reserve_exact(count * width).or_gl()?;
        for_each_vertex(run, |_, values| {
            for (attribute, format, _) in &layout {
                words.extend(values[attribute.index()][..format.components.into()].iter().map(|value| value.to_bits()));
            }
            words.extend(edge_flag.map(|_| values[EDGE_FLAG][0].to_bits()));
        });
        let (vertices, indices) = deduplicate(&words, width)?;

        let primitives =
            Primitives { vertices: Arc::new(vertices), stride: width * size_of::<u32>(), edge_flag, ranges, indices };
        let mut mesh =
            MeshBuilder::new(primitives.ranges.first().map_or(Kind::Point, |(first, _)| first.topology().kind()));
        primitives.elements(true).try_for_each(|elements| mesh.append(elements)).or_gl()?;
        Ok(Self { layout, constants, primitives, mesh: Arc::new(mesh.finish()) })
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
        let Primitives { ref vertices, stride, edge_flag, .. } = self.primitives;
        let array = |&(attribute, format, offset): &(Attribute, Format, usize)| Array {
            attribute,
            format,
            stride,
            bytes: Bytes::Shared(vertices, offset.min(vertices.len())),
        };
        let arrays: Arrays = self.layout.iter().map(array).collect();
        if edge_flag.is_some() || gl.current.edge_flag() {
            gl.submit(&arrays, Geometry::Mesh(&self.mesh))
        } else {
            self.primitives.elements(false).try_for_each(|elements| gl.submit(&arrays, Geometry::Elements(elements)))
        }
    }
}
