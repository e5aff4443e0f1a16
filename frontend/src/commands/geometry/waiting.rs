//! Drawing the vertices that wait after begin and end.
//!
//! A draw has a cost of its own, so primitives that follow one another become one. Separate points, lines, triangles
//! or quads just make a longer run. Short strips, fans, loops and polygons are *joined*: split into the lines or
//! triangles that the engine would make of them, in one list of indices.

use std::ops::Range;

use cullet_pipeline::Kind;
use cullet_tiler::{Array, Bytes, EdgeFlags, Elements, Geometry, IndexWidth, Indices, SpecialPath, Topology};

use super::current::{EDGE_FLAG, Vector};
use super::immediate::{CHUNK, Phase};
use super::rows::Column;
use super::{Arrays, Primitive};
use crate::Context;
use crate::base::Result;
use crate::commands::capability::Capability;
use crate::commands::state::PolygonMode;

/// The indices of a primitive with more vertices than this would cost more than its own draw.
const MAX_JOINED_VERTICES: u32 = 96;
/// Rows that have grown beyond this, for a primitive that cannot be split, are not kept.
const MAX_IDLE_BYTES: usize = 1 << 20;

/// A primitive that has ended, and waits to be joined.
pub(super) struct Part {
    topology: Topology,
    vertices: Range<u32>,
}

impl Context {
    /// Whether the last primitive, which has ended, may be joined with another of its kind.
    #[inline]
    pub(super) fn may_join(&self, last: Primitive) -> bool {
        // Splitting loses which edges are a facet's outline, and where a stipple pattern restarts.
        let splits_unseen = match last.topology().kind() {
            Kind::Point => false,
            Kind::Line => !self.enabled.has(Capability::LineStipple),
            Kind::Triangle => self.state.polygon.modes == [PolygonMode::Fill; 2],
        };
        let vertices = self.immediate.rows.count() - self.immediate.start;
        splits_unseen && vertices <= MAX_JOINED_VERTICES && !self.is_tracing()
    }

    /// Sets the last primitive aside, so that another can start after it.
    #[inline]
    pub(super) fn set_aside(&mut self, last: Primitive) {
        let immediate = &mut self.immediate;
        let vertices = immediate.start..immediate.rows.count();
        immediate.start = vertices.end;
        if !vertices.is_empty() {
            immediate.parts.push(Part { topology: last.topology(), vertices });
        }
    }

    /// Fails between begin and end. Otherwise draws the waiting vertices, so that state may change.
    #[inline]
    pub(crate) fn leave_primitives(&mut self) -> Result<()> {
        if self.immediate.phase == Phase::Idle { Ok(()) } else { self.draw_waiting() }
    }

    #[inline(never)]
    fn draw_waiting(&mut self) -> Result<()> {
        let Phase::Waiting(last) = self.immediate.phase else {
            return Err(error!(InvalidOperation, "the call is not allowed between begin and end"));
        };
        self.immediate.phase = Phase::Idle;
        if self.immediate.parts.is_empty() {
            self.draw_only(last);
        } else {
            self.set_aside(last);
            self.draw_parts();
        }
        self.forget_vertices();
        self.immediate.rows.trim(MAX_IDLE_BYTES);
        Ok(())
    }

    /// Draws what it can of a full chunk, and keeps the vertices that the open primitive still needs.
    #[cold]
    pub(super) fn make_room(&mut self, open: Primitive) {
        if !self.immediate.parts.is_empty() {
            self.draw_parts();
            let start = std::mem::take(&mut self.immediate.start);
            return self.immediate.rows.keep(start..CHUNK, 0);
        }
        // How many vertices stay at the start, and how many of the last follow them.
        let (first, last) = match open {
            Primitive::Points | Primitive::Lines | Primitive::Triangles | Primitive::Quads => {
                self.draw_only(open);
                return self.forget_vertices();
            }
            Primitive::TriangleStrip | Primitive::QuadStrip => (0, 2),
            Primitive::TriangleFan => (1, 1),
            // A new strip would restart the stipple, which feedback reports too.
            Primitive::LineStrip if !self.enabled.has(Capability::LineStipple) && !self.is_tracing() => (0, 1),
            Primitive::LineStrip | Primitive::LineLoop | Primitive::Polygon => return,
        };
        self.draw_only(open);
        self.immediate.rows.keep(CHUNK - last..CHUNK, first);
    }

    /// Draws all the vertices as one primitive.
    fn draw_only(&mut self, primitive: Primitive) {
        let count = self.immediate.rows.count();
        if count > 0 {
            self.draw_rows(count, primitive.topology(), Indices::Range { first: 0, count });
        }
    }

    /// Draws the primitives that were set aside, and forgets them.
    fn draw_parts(&mut self) {
        self.renderer.note_path(SpecialPath::JoinedPrimitives);
        let immediate = &mut self.immediate;
        let mut indices = std::mem::take(&mut immediate.indices);
        let is_lines = immediate.parts[0].topology.kind() == Kind::Line;
        indices.clear();
        for part in immediate.parts.drain(..) {
            if is_lines { part.split::<2>(&mut indices) } else { part.split::<3>(&mut indices) }
        }
        let bytes = Bytes::Borrowed(bytemuck::cast_slice(&indices));
        let list = Indices::List { width: IndexWidth::U16, count: indices.len() as u32, bytes };
        let topology = if is_lines { Topology::Lines } else { Topology::Triangles };
        self.draw_rows(self.immediate.start, topology, list);
        self.immediate.indices = indices;
    }

    /// Draws from the first `count` vertices, of which there is at least one.
    fn draw_rows(&mut self, count: u32, topology: Topology, indices: Indices) {
        let columns = self.immediate.rows.columns(count);
        self.immediate.is_drawing = true;
        let vectors = self.immediate.rows.take_vectors();

        let rows = &self.immediate.rows;
        let stride = rows.width() * size_of::<Vector>();
        let bytes_from = |place: usize| bytemuck::cast_slice(&vectors[place..count as usize * rows.width()]);
        let mut arrays = Arrays::new();
        for &Column { attribute, format, place } in &columns {
            arrays.push(Array { attribute, format, stride, bytes: Bytes::Borrowed(bytes_from(place.into())) });
        }
        let edge_flags = match rows.place(EDGE_FLAG) {
            Some(place) => EdgeFlags::PerVertex { bytes: bytes_from(place), stride },
            None => EdgeFlags::Constant(self.current.edge_flag()),
        };
        let geometry = Geometry::Elements(Elements { topology, indices, edge_flags });
        if let Err(error) = self.recovering(|gl| gl.submit(&arrays, geometry)) {
            self.fail_late(error);
        }
        drop(arrays);
        self.immediate.rows.put_back(vectors);
        self.immediate.is_drawing = false;
    }

    /// Forgets the vertices. The latest values become current.
    pub(super) fn forget_vertices(&mut self) {
        self.immediate.rows.clear(|slot, value| self.current.set(slot, value));
        self.immediate.parts.clear();
        self.immediate.start = 0;
    }
}

impl Part {
    /// Adds the `CORNERS` indices of each of its lines or triangles to a list.
    fn split<const CORNERS: usize>(&self, indices: &mut Vec<u16>) {
        const { assert!(CHUNK <= 1 << u16::BITS) };
        let vertices = self.vertices.len() as u32;
        let old_len = indices.len();
        indices.resize(old_len + CORNERS * self.topology.primitives(vertices) as usize, 0);
        let (primitives, _) = indices[old_len..].as_chunks_mut::<CORNERS>();
        for (number, primitive) in (0..).zip(primitives) {
            let corners = self.topology.corners(number, vertices);
            *primitive = std::array::from_fn(|corner| (self.vertices.start + corners[corner]) as u16);
        }
    }
}
