//! Which tiles a large record may touch.

use cullet_pipeline::numeric::SUBPIXELS;
use cullet_pipeline::{Kind, Rect, TILE_SIZE};

use super::shape::{self, Edge, RecordHead, Shape};
use crate::geometry::{Bins, Run};

/// Bounds up to this width are not worth narrowing.
const NARROW_ENOUGH: u32 = 4 * TILE_SIZE as u32;

pub(super) struct LargeRecord<'a> {
    head: &'a RecordHead,
    kind: Kind,
}

impl<'a> LargeRecord<'a> {
    #[inline]
    pub fn new(bins: &'a Bins, run: &Run) -> Self {
        Self { head: shape::head_of_large(bins, run), kind: run.kind }
    }

    /// `pixels` less the columns that it cannot touch in those rows. Of a long diagonal's box that leaves little.
    #[inline]
    pub fn within_rows(&self, mut pixels: Rect) -> Rect {
        if pixels.width() <= NARROW_ENOUGH {
            return pixels;
        }
        let shape = Shape::new(self.head, self.kind);
        for side in 0..shape.sides {
            let Edge { a, b, c } = Edge::new(shape.side(side));
            if a == 0 {
                continue;
            }
            // The column at which the side crosses the top or the bottom of the rows, whichever leaves more inside.
            let row = if b > 0 { pixels.y1 } else { pixels.y0 };
            let crossing = -(b * i64::from(row * SUBPIXELS) + c) as f64 / (a * i64::from(SUBPIXELS)) as f64;
            // A pixel to spare allows for rounding.
            if a > 0 {
                pixels.x0 = pixels.x0.max((crossing - 1.0) as i32);
            } else {
                pixels.x1 = pixels.x1.min((crossing + 2.0) as i32);
            }
        }
        pixels
    }
}
