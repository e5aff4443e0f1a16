//! The ways in which vertices arrive: one call at a time, from slices, and from arrays.

mod array_draw;
mod array_state;
mod buffer;
mod component;
mod current;
mod faults;
mod immediate;
mod interleaved;
mod kept_draw;
mod mapping;
mod reader;
mod rows;
mod slices;
mod source;
mod waiting;

use arrayvec::ArrayVec;
use cullet_pipeline::Attribute;
use cullet_tiler::{Array, Geometry, Topology};

pub(crate) use self::array_state::ClientState;
pub use self::array_state::{ArrayPointer, ClientArray};
pub use self::buffer::{BufferParameter, BufferTarget};
pub(crate) use self::component::expand;
pub use self::component::{Component, ComponentType, IndexType, VertexIndex};
pub(crate) use self::current::{Current, EDGE_FLAG, SLOTS, SlotSet, Vector, is_same};
pub(crate) use self::immediate::Immediate;
pub use self::interleaved::InterleavedFormat;
pub(crate) use self::kept_draw::KeptDraw;
pub use self::mapping::MappedBuffer;
pub use self::reader::ClientMemory;
pub(crate) use self::rows::{Column, Rows};
pub use self::slices::{VertexArray, Vertices};
pub(crate) use self::source::Supplied;
use crate::Context;
use crate::base::Result;
use crate::commands::call::Purpose;

gl_enum! {
    /// What a run of vertices draws. Vertices that complete nothing are ignored.
    pub enum Primitive {
        Points: GL_POINTS = 0x0000,
        Lines: GL_LINES = 0x0001,
        LineLoop: GL_LINE_LOOP = 0x0002,
        LineStrip: GL_LINE_STRIP = 0x0003,
        Triangles: GL_TRIANGLES = 0x0004,
        TriangleStrip: GL_TRIANGLE_STRIP = 0x0005,
        TriangleFan: GL_TRIANGLE_FAN = 0x0006,
        Quads: GL_QUADS = 0x0007,
        QuadStrip: GL_QUAD_STRIP = 0x0008,
        /// A convex one.
        Polygon: GL_POLYGON = 0x0009,
    }
}

impl Primitive {
    /// For separate points, lines, triangles or quads: how many of `count` vertices complete none.
    #[inline]
    pub(crate) fn spare_vertices(self, count: u32) -> Option<u32> {
        match self {
            Self::Points => Some(0),
            Self::Lines => Some(count % 2),
            Self::Triangles => Some(count % 3),
            Self::Quads => Some(count % 4),
            _ => None,
        }
    }

    /// Whether no vertex belongs to two of its points, lines or facets.
    #[inline]
    fn is_separate(self) -> bool {
        self.spare_vertices(0).is_some()
    }

    #[inline]
    pub(crate) fn topology(self) -> Topology {
        match self {
            Self::Points => Topology::Points,
            Self::Lines => Topology::Lines,
            Self::LineLoop => Topology::LineLoop,
            Self::LineStrip => Topology::LineStrip,
            Self::Triangles => Topology::Triangles,
            Self::TriangleStrip => Topology::TriangleStrip,
            Self::TriangleFan => Topology::TriangleFan,
            Self::Quads => Topology::Quads,
            Self::QuadStrip => Topology::QuadStrip,
            Self::Polygon => Topology::Polygon,
        }
    }
}

/// The arrays of one draw.
pub(crate) type Arrays<'a> = ArrayVec<Array<'a>, { Attribute::COUNT }>;

impl Context {
    fn purpose(&self) -> Purpose {
        if self.is_tracing() { Purpose::Trace } else { Purpose::Draw }
    }

    /// Hands geometry to the engine under the current state.
    pub(crate) fn submit(&mut self, arrays: &[Array], geometry: Geometry) -> Result<()> {
        self.prepare(self.purpose(), Supplied::of(arrays))?;
        self.submit_prepared(arrays, geometry)
    }

    /// Prepares the state for a draw from arrays, and says which of them it reads.
    ///
    /// Even an array that is not read shapes the state, since it hides a current value.
    #[inline]
    fn prepare_for(&mut self, primitive: Primitive, supplied: Supplied) -> Result<SlotSet> {
        self.prepare(self.purpose(), supplied)?;
        Ok(self.slots_read(primitive.topology(), supplied.slots))
    }

    /// Every draw ends here.
    #[inline]
    fn submit_prepared(&mut self, arrays: &[Array], geometry: Geometry) -> Result<()> {
        match self.purpose() {
            Purpose::Draw => self.derived.target.draw(&mut self.renderer, arrays, geometry),
            Purpose::Trace => self.trace_draw(arrays, geometry),
        }
    }

    /// Fails if the framebuffer cannot be drawn to, for calls that may not come to [`Self::submit`].
    #[inline]
    fn check_target(&mut self) -> Result<()> {
        if self.is_tracing() { Ok(()) } else { self.validate_target() }
    }
}
