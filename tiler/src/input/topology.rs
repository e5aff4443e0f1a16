//! How a sequence of vertices makes points, lines or triangles.

use std::ops::Range;

use cullet_pipeline::{Kind, Primitive};

/// GL's ten kinds of primitive.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[allow(missing_docs)]
pub enum Topology {
    Points,
    Lines,
    LineLoop,
    LineStrip,
    Triangles,
    TriangleStrip,
    TriangleFan,
    Quads,
    QuadStrip,
    Polygon,
}

impl Topology {
    /// What it is split into.
    #[inline]
    pub fn kind(self) -> Kind {
        match self {
            Self::Points => Kind::Point,
            Self::Lines | Self::LineLoop | Self::LineStrip => Kind::Line,
            _ => Kind::Triangle,
        }
    }

    /// How many points, lines or triangles this many vertices make.
    #[inline]
    pub fn primitives(self, vertices: u32) -> u32 {
        match self {
            Self::Points => vertices,
            Self::Lines => vertices / 2,
            Self::LineLoop if vertices > 1 => vertices,
            Self::LineLoop | Self::LineStrip => vertices.saturating_sub(1),
            Self::Triangles => vertices / 3,
            Self::TriangleStrip | Self::TriangleFan | Self::Polygon => vertices.saturating_sub(2),
            Self::Quads => vertices / 4 * 2,
            Self::QuadStrip => (vertices / 2).saturating_sub(1) * 2,
        }
    }

    /// The places of the vertices that some primitives use, and perhaps a few more. The hub of a fan or polygon, and
    /// the vertex that closes a loop, are not among them.
    #[inline(always)]
    pub(super) fn vertices_of(self, primitives: Range<u32>) -> Range<u32> {
        let Range { start, end } = primitives;
        match self {
            Self::Points => start..end,
            Self::Lines => 2 * start..2 * end,
            Self::LineLoop | Self::LineStrip => start..end + 1,
            Self::Triangles => 3 * start..3 * end,
            Self::TriangleStrip | Self::TriangleFan | Self::Polygon => start..end + 2,
            Self::Quads => start / 2 * 4..end.div_ceil(2) * 4,
            Self::QuadStrip => start / 2 * 2..end.div_ceil(2) * 2 + 2,
        }
    }

    /// Whether a vertex's edge flag can hide the edge that starts at it.
    #[inline]
    pub fn has_edge_flags(self) -> bool {
        matches!(self, Self::Triangles | Self::Quads | Self::Polygon)
    }

    /// The places of primitive `n`'s corners among `vertices`. The provoking one is last, and a line repeats it.
    #[inline(always)]
    pub fn corners(self, n: u32, vertices: u32) -> [u32; 3] {
        self.primitive(n, vertices).0
    }

    /// The places of primitive `n`'s corners among `vertices`, and its [flags](Primitive::flags).
    ///
    /// Quads and polygons are split as Mesa splits them, with the provoking vertex last in every triangle.
    #[inline(always)]
    pub(super) fn primitive(self, n: u32, vertices: u32) -> ([u32; 3], u16) {
        let restart_if = |restarts: bool| if restarts { Primitive::RESTARTS_STIPPLE } else { 0 };
        let line =
            |from: u32, to: u32, restarts: bool| ([from, to, to], Primitive::SECOND_PROVOKES | restart_if(restarts));
        // Bit `k` of `edges` says that the edge from corner `k` to the next is on the outline, and not a diagonal.
        let triangle = |corners: [u32; 3], edges: u16, restarts: bool| {
            (corners, Primitive::THIRD_PROVOKES | (edges * Primitive::EDGE) | restart_if(restarts))
        };
        let even = n.is_multiple_of(2);
        match self {
            Self::Points => ([n; 3], 0),
            Self::Lines => line(2 * n, 2 * n + 1, true),
            Self::LineLoop | Self::LineStrip => line(n, if n + 1 == vertices { 0 } else { n + 1 }, n == 0),
            Self::Triangles => triangle([3 * n, 3 * n + 1, 3 * n + 2], 0b111, true),
            // Every other triangle has its first two corners swapped, so that all face the same way.
            Self::TriangleStrip => triangle([n + n % 2, n + 1 - n % 2, n + 2], 0b111, true),
            Self::TriangleFan => triangle([0, n + 1, n + 2], 0b111, true),
            Self::Quads if even => triangle([2 * n, 2 * n + 1, 2 * n + 3], 0b101, true),
            Self::Quads => triangle([2 * n - 1, 2 * n, 2 * n + 1], 0b011, false),
            Self::QuadStrip if even => triangle([n + 2, n, n + 3], 0b101, true),
            Self::QuadStrip => triangle([n - 1, n, n + 2], 0b011, false),
            Self::Polygon => {
                let is_first = n == 0;
                let is_last = n + 3 == vertices;
                let edges = 0b001 | (u16::from(is_last) << 1) | (u16::from(is_first) << 2);
                triangle([n + 1, n + 2, 0], edges, is_first)
            }
        }
    }
}
