//! What can be told about a wide record in one tile without drawing it.

use cullet_pipeline::numeric::{SUBPIXEL_BITS, SUBPIXELS, encode_depth};
use cullet_pipeline::{Facet, Kind, RecordLayout, Rect, Samples};

use crate::geometry::{Bins, Run};

/// The box around the samples of some pixels: the least and greatest x, and the same for y, in subpixels.
#[derive(Clone, Copy)]
pub(super) struct SampleBox([[i32; 2]; 2]);

impl SampleBox {
    pub fn new(pixels: Rect, samples: Samples) -> Self {
        let inset = SUBPIXELS / 2 - samples.reach();
        let range = |first: i32, end: i32| [first * SUBPIXELS + inset, end * SUBPIXELS - inset];
        Self([range(pixels.x0, pixels.x1), range(pixels.y0, pixels.y1)])
    }
}

/// A side of a shape, as `a * x + b * y + c`. That is not negative at the samples that the shape owns.
#[derive(Clone, Copy, Default)]
struct Edge {
    a: i64,
    b: i64,
    c: i64,
}

pub(super) struct WideRecord<'a> {
    words: &'a [u32],
    /// A triangle's fourth lets everything through.
    edges: [Edge; 4],
}

impl<'a> WideRecord<'a> {
    #[inline]
    pub fn new(bins: &'a Bins, run: &Run) -> Self {
        let words = &bins.records[bins.starts[run.starts.start as usize] as usize..][..RecordLayout::WEIGHTS];
        let corner = |index: usize| {
            let coordinate = |axis: usize| i64::from(words[RecordLayout::SHAPE + 2 * index + axis] as i32);
            (coordinate(0), coordinate(1))
        };
        let (low, middle, high) = (corner(0), corner(1), corner(2));
        let winding = ((middle.0 - low.0) * (high.1 - low.1) - (high.0 - low.0) * (middle.1 - low.1)).signum();
        let edge = |from: (i64, i64), to: (i64, i64)| {
            let (a, b) = (winding * (from.1 - to.1), winding * (to.0 - from.0));
            Edge { a, b, c: -a * from.0 - b * from.1 - i64::from((a, b) <= (0, 0)) }
        };
        let fourth = (low.0 + high.0 - middle.0, low.1 + high.1 - middle.1);
        let (third, last) = match run.kind {
            Kind::Triangle => (edge(high, low), Edge::default()),
            _ => (edge(high, fourth), edge(fourth, low)),
        };
        Self { words, edges: [edge(low, middle), edge(middle, high), third, last] }
    }

    fn float(&self, at: usize) -> f32 {
        f32::from_bits(self.words[at])
    }

    /// `None` if it is sure to miss a box, or else whether it covers all of it.
    #[inline]
    pub fn covers(&self, SampleBox([xs, ys]): SampleBox) -> Option<bool> {
        self.edges.iter().try_fold(true, |is_covered, &Edge { a, b, c }| {
            let (left, right) = (a * i64::from(xs[0]), a * i64::from(xs[1]));
            let (bottom, top) = (b * i64::from(ys[0]), b * i64::from(ys[1]));
            let (least, most) = (left.min(right) + bottom.min(top) + c, left.max(right) + bottom.max(top) + c);
            (most >= 0).then_some(is_covered && least >= 0)
        })
    }

    /// The least and greatest depth word that the shade stage gives in a box, if they can be told.
    /// Each of its operations is monotonic, so the corners bound them.
    pub fn depths(&self, SampleBox(sides): SampleBox, depth_max: f32) -> Option<[u32; 2]> {
        let steps = |axis: usize| {
            let offset =
                |at: i32| (at - SUBPIXELS / 2) as f32 / SUBPIXELS as f32 - self.float(RecordLayout::ORIGIN + axis);
            let step = |side: usize| self.float(RecordLayout::DEPTH + 1 + axis) * offset(sides[axis][side]);
            let (first, last) = (step(0), step(1));
            if first < last { (first, last) } else { (last, first) }
        };
        let (x, y, origin) = (steps(0), steps(1), self.float(RecordLayout::DEPTH));
        let (least, most) = (origin + y.0 + x.0, origin + y.1 + x.1);
        (least.is_finite() && most.is_finite()).then(|| [encode_depth(least, depth_max), encode_depth(most, depth_max)])
    }

    /// A triangle, for the sketch of a tile.
    pub fn facet(&self, tile: Rect) -> Facet {
        let center = |pixel: i32| i64::from(pixel * SUBPIXELS + SUBPIXELS / 2);
        let edge = |index: usize| {
            let Edge { a, b, c } = self.edges[index];
            // Across a tile the other two terms stay under this limit, so it changes no sign.
            let at_corner = ((a * center(tile.x0) + b * center(tile.y0) + c) >> SUBPIXEL_BITS).clamp(-1 << 30, 1 << 30);
            [a as i32, b as i32, at_corner as i32]
        };
        let (origin, depth) = (|at| self.float(RecordLayout::ORIGIN + at), |at| self.float(RecordLayout::DEPTH + at));
        Facet {
            edges: [edge(0), edge(1), edge(2)],
            origin: [origin(0), origin(1)],
            depth: [depth(0), depth(1), depth(2)],
        }
    }
}
