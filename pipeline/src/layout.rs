//! Where the stages put the values that they hand on. Offsets and sizes count 32-bit words.

use crate::TEXTURE_UNITS;

/// The most words that a vertex's varyings take.
pub const MAX_VERTEX_WORDS: usize = 28;

/// The values that are interpolated across a primitive.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Varyings {
    /// None, the primary colour, or that and the secondary one. Each is a [`Color`](crate::numeric::Color).
    pub colors: u8,
    /// Which of each unit's s, t, r and q there are. They are the first floats.
    pub tex_coords: [[bool; 4]; TEXTURE_UNITS],
    /// The distance for fog, which is the last float.
    pub fog: bool,
}

impl Varyings {
    /// The place among the floats of a unit's first coordinate.
    pub fn first_tex_coord(&self, unit: usize) -> usize {
        self.tex_coords[..unit].as_flattened().iter().filter(|&&present| present).count()
    }

    /// How many floats there are.
    pub fn floats(&self) -> usize {
        self.first_tex_coord(TEXTURE_UNITS) + usize::from(self.fog)
    }
}

/// A vertex's varyings: its front colours, its back colours, its floats and its point size.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct VertexLayout {
    /// Words in one side's colours.
    pub color_words: u8,
    /// It has back colours.
    pub two_sided: bool,
    /// How many floats it has.
    pub floats: u8,
    /// It has a point size.
    pub point_size: bool,
}

impl VertexLayout {
    /// Setup may read this far past the last vertex.
    pub const SLACK: usize = 4;

    /// Where the colours of a front or back face start.
    #[inline]
    pub fn colors(self, back: bool) -> usize {
        if back && self.two_sided { self.color_words.into() } else { 0 }
    }

    /// Where the floats start.
    #[inline]
    pub fn first_float(self) -> usize {
        self.colors(true) + usize::from(self.color_words)
    }

    /// Where the point size is.
    #[inline]
    pub fn size(self) -> usize {
        self.first_float() + usize::from(self.floats)
    }

    /// Words in a vertex, without padding.
    #[inline]
    pub fn words(self) -> usize {
        self.size() + usize::from(self.point_size)
    }

    /// Words from one vertex to the next: whole vectors, unless a vertex is no more than half of one.
    #[inline]
    pub fn stride(self) -> usize {
        let words = self.words();
        if words <= 2 { words } else { words.next_multiple_of(4) }
    }
}

/// A *record*: all that setup tells the rasterizer about one primitive.
///
/// A value is stored as it is at the first corner, then as the second and third corners' differences from that.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct RecordLayout {
    /// Words in the colours.
    pub color_words: u8,
    /// The colours are constant, and have no differences.
    pub flat: bool,
    /// How many floats there are.
    pub floats: u8,
    /// It has the four floats of [`Self::trim`].
    pub has_trim: bool,
}

impl RecordLayout {
    /// Three corners as x and y in subpixels, from the lowest to the highest. They are a triangle, or half of the
    /// parallelogram of a line or point, whose fourth corner is opposite the middle one.
    pub const SHAPE: usize = 0;
    /// The first corner's x and y in pixels, less a half. Every plane is measured from here.
    pub const ORIGIN: usize = 6;
    /// Depth at the origin, then its steps in x and y.
    pub const DEPTH: usize = 8;
    /// Steps in x and y of three planes: the second corner's weight and the third's, which start at zero, and the
    /// divisor that corrects both for perspective, which starts at one. Only if [`Self::interpolates`].
    pub const WEIGHTS: usize = 11;
    const WEIGHT_WORDS: usize = 6;
    const TRIM_WORDS: usize = 4;
    /// Setup may write this far past its last record, and the rasterizer may read as far.
    pub const SLACK: usize = 4;

    /// Whether anything but depth varies across the primitive.
    #[inline]
    pub fn interpolates(self) -> bool {
        self.floats > 0 || (self.color_words > 0 && !self.flat)
    }

    /// Where the colours start.
    #[inline]
    pub fn colors(self) -> usize {
        Self::WEIGHTS + if self.interpolates() { Self::WEIGHT_WORDS } else { 0 }
    }

    /// Where the floats start.
    #[inline]
    pub fn first_float(self) -> usize {
        let corners = if self.flat { 1 } else { 3 };
        self.colors() + corners * usize::from(self.color_words)
    }

    /// Where the values start that *trim* a shape to a disc, a smooth line or dashes.
    ///
    /// There a line has its direction's x and y, its length and its stipple count, and a point its radius and alpha.
    #[inline]
    pub fn trim(self) -> usize {
        self.first_float() + 3 * usize::from(self.floats)
    }

    /// Words from one record to the next.
    #[inline]
    pub fn stride(self) -> usize {
        self.trim() + if self.has_trim { Self::TRIM_WORDS } else { 0 }
    }
}
