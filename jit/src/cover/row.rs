//! The spans of four shapes in one row of quads, in the form that [`span`] describes.
//!
//! Once found, columns fit in 16 bits. So each shape's lane holds two: for the quads' lower row of pixels, and then for
//! their upper row. Columns and heights count from the tile's corner.

use cullet_pipeline::numeric::{SUBPIXEL_BITS, SUBPIXELS};
use cullet_pipeline::{Samples, TILE_BITS};

use super::side::Sides;
use crate::emit::{I16x8, I32x4, Typed, Vector};
use crate::span;

/// What is the same for all the shapes of a job.
#[derive(Clone, Copy)]
pub struct Columns<'a> {
    /// Those that may be drawn.
    pub first: I16x8<'a>,
    pub end: I16x8<'a>,
    /// See [`span::stretch_offsets`].
    pub stretch_offsets: I16x8<'a>,
    pub stamp_quads: usize,
}

/// Four shapes, within the pixels that may be drawn.
pub struct Shapes<'a> {
    pub samples: Samples,
    pub sides: Sides<'a>,
    /// In subpixels, the least height at which a sample may be covered, and the first above it at which none is.
    pub bottom: I16x8<'a>,
    pub top: I16x8<'a>,
    pub columns: Columns<'a>,
}

/// The columns around some stretches. Without any, `first` has all its bits set and `end` none.
#[derive(Clone, Copy)]
struct Extent<'a> {
    first: I16x8<'a>,
    end: I16x8<'a>,
}

impl<'a> Shapes<'a> {
    /// The words of each shape's span in the row of quads at height `y`, four at a time.
    pub fn spans(&self, record: &dyn Fn() -> I32x4<'a>, y: I32x4<'a>) -> Vec<[I32x4<'a>; 4]> {
        let height = y.to_float();
        let both_rows = y.doubled();
        let mut stretches = Vec::new();
        let mut extent: Option<Extent> = None;
        for &offset in span::distinct(self.samples) {
            let (stretch, around) = self.stretch(self.sides.first_columns(height, offset), both_rows, offset[1]);
            stretches.push(stretch);
            extent = Some(extent.map_or(around, |extent| extent.union(around)));
        }
        let extent = extent.expect("a pixel has a sample");
        let Extent { first, end } = extent.union(Extent { first: extent.first.swapped(), end: extent.end.swapped() });

        // A stamp starts at a multiple of its width, so none reaches out of the tile.
        let first = first & -(2 * self.columns.stamp_quads as i16);
        let places = (first.with_high(end) + (both_rows >> (SUBPIXEL_BITS + 1 - TILE_BITS))).cast();
        let is_empty = end.eq(end.constant(0)).cast::<I32x4>();
        let kept_bytes = is_empty.constant(span::size(self.samples) as i32).and_not(is_empty);
        let record = record();
        match stretches[..] {
            // The fourth word is padding.
            [a, b, c, d] => vec![[record, places, kept_bytes, kept_bytes], [a, b, c, d]],
            _ => vec![[record, places, kept_bytes, stretches[0]]],
        }
    }

    /// One sample's word in each shape's span, from where the sides cross its rows in the quads at height `y`.
    fn stretch(&self, [a, b]: [I16x8<'a>; 2], y: I16x8<'a>, sample_y: i32) -> (I32x4<'a>, Extent<'a>) {
        // A sample on the left side is the first inside, and one on the right side the first outside: the fill rule.
        let first = a.min(b).max(self.columns.first);
        let end = a.max(b).min(self.columns.end);

        let heights = y + I16x8::of(y.emitter(), [0, SUBPIXELS].map(|row| (row + SUBPIXELS / 2 + sample_y) as i16));
        let is_in_shape = heights.lt(self.top).and_not(heights.lt(self.bottom));
        let has_pixels = is_in_shape & first.lt(end);
        let len = has_pixels & (end - first);
        let stretch = ((first << 8) | len) + self.columns.stretch_offsets;
        (stretch.cast(), Extent { first: first | (has_pixels ^ !0), end: has_pixels & end })
    }
}

impl Extent<'_> {
    fn union(self, other: Self) -> Self {
        Self { first: self.first.unsigned_min(other.first), end: self.end.unsigned_max(other.end) }
    }
}
