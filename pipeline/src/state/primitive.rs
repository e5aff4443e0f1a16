//! What happens to a primitive between its vertices and its fragments.

use crate::TEXTURE_UNITS;

/// What the rasterizer draws.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[allow(missing_docs)]
pub enum Kind {
    Point,
    Line,
    Triangle,
}

impl Kind {
    /// Every kind, in the order of `kind as usize`.
    pub const ALL: [Self; 3] = [Self::Point, Self::Line, Self::Triangle];

    /// How many vertices one has.
    #[inline]
    pub const fn corners(self) -> usize {
        self as usize + 1
    }
}

/// Which facets are drawn, and as what.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Facing {
    /// A front face has a negative area in window coordinates, not a positive one. A zero area is a back face.
    pub clockwise: bool,
    /// What a front face is drawn as. `None` culls it.
    pub front: Option<Kind>,
    /// What a back face is drawn as. `None` culls it.
    pub back: Option<Kind>,
}

impl Default for Facing {
    fn default() -> Self {
        Self { clockwise: false, front: Some(Kind::Triangle), back: Some(Kind::Triangle) }
    }
}

impl Facing {
    /// Whether any facet is drawn as its *outline*: its edges or its corners.
    #[inline]
    pub fn has_outlines(self) -> bool {
        [self.front, self.back].iter().any(|kind| matches!(kind, Some(Kind::Point | Kind::Line)))
    }

    /// Whether a facet with this doubled area is a back face.
    #[inline]
    pub fn is_back(self, area: i64) -> bool {
        if self.clockwise { area >= 0 } else { area <= 0 }
    }

    /// What a front or back face is drawn as.
    #[inline]
    pub fn kind(self, back: bool) -> Option<Kind> {
        if back { self.back } else { self.front }
    }
}

/// The state of culling and rasterization.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct PrimitiveKey {
    /// Cull enable, cull mode, front face and polygon mode.
    pub facing: Facing,
    /// For each [`Kind`], whether facets that are drawn as it get polygon offset.
    pub offset: [bool; 3],
    /// A primitive has the colours of its provoking vertex.
    pub flat: bool,
    /// Points are antialiased discs.
    pub point_smooth: bool,
    /// Points are sprites, and then not smooth.
    pub point_sprite: Option<SpriteKey>,
    /// Lines are antialiased rectangles.
    pub line_smooth: bool,
    /// Lines are dashed.
    pub line_stipple: bool,
    /// Filled facets are drawn through a 32×32 mask.
    pub polygon_stipple: bool,
}

/// How a point sprite is textured. A sprite is a square whose side is the point's size, unrounded.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct SpriteKey {
    /// For each unit, whether its s and t run from 0 to 1 across the square, in place of the vertex's coordinates.
    pub replaces_coords: [bool; TEXTURE_UNITS],
    /// t runs from the bottom up, and not from the top down.
    pub t_runs_up: bool,
}
