//! What can be told about a large record in one tile without drawing it.

use arrayvec::ArrayVec;
use cullet_pipeline::numeric::{SUBPIXEL_BITS, SUBPIXELS, encode_depth};
use cullet_pipeline::{DepthPlane, Facet, Kind, RecordLayout, Rect, Samples, TILE_SIZE};

use super::depth_range::DepthRange;
use crate::geometry::{Bins, Run};

/// Bounds up to this width are not worth narrowing.
const NARROW_ENOUGH: u32 = 4 * TILE_SIZE as u32;
/// Across a tile an edge function changes by less than this, in the units of a [`Facet`].
const EDGE_LIMIT: i64 = 1 << 30;

/// The box around the samples of some pixels, in subpixels.
#[derive(Clone, Copy)]
pub(super) struct SampleBox {
    /// The least and the greatest.
    xs: [i32; 2],
    ys: [i32; 2],
}

impl SampleBox {
    pub fn new(pixels: Rect, samples: Samples) -> Self {
        let inset = SUBPIXELS / 2 - samples.max_offset();
        let range = |first: i32, end: i32| [first * SUBPIXELS + inset, end * SUBPIXELS - inset];
        Self { xs: range(pixels.x0, pixels.x1), ys: range(pixels.y0, pixels.y1) }
    }

    #[inline]
    fn corner(self, is_right: bool, is_top: bool) -> [i32; 2] {
        [self.xs[usize::from(is_right)], self.ys[usize::from(is_top)]]
    }
}

/// A corner of a shape, in subpixels.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Point {
    x: i64,
    y: i64,
}

/// From one corner of a shape to the next, with the inside on the left.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Side {
    pub from: Point,
    pub to: Point,
}

/// A side's edge function, `a * x + b * y + c`. That is not negative at the samples that the shape owns.
#[derive(Clone, Copy)]
struct Edge {
    a: i64,
    b: i64,
    c: i64,
}

impl Edge {
    #[inline]
    fn new(Side { from, to }: Side) -> Self {
        let a = from.y - to.y;
        let b = to.x - from.x;
        // The fill rule: only a left or bottom side owns the samples on it. For the others, zero becomes negative.
        let is_left_or_bottom = (a, b) > (0, 0);
        Self { a, b, c: -a * from.x - b * from.y - i64::from(!is_left_or_bottom) }
    }

    #[inline]
    fn at(self, [x, y]: [i32; 2]) -> i64 {
        self.a * i64::from(x) + self.b * i64::from(y) + self.c
    }

    #[inline]
    fn greatest_in(self, samples: SampleBox) -> i64 {
        self.at(samples.corner(self.a > 0, self.b > 0))
    }

    #[inline]
    fn least_in(self, samples: SampleBox) -> i64 {
        self.at(samples.corner(self.a <= 0, self.b <= 0))
    }
}

pub(super) struct LargeRecord<'a> {
    words: &'a [u32],
    /// Counterclockwise, and the first once more.
    corners: ArrayVec<Point, 5>,
}

impl<'a> LargeRecord<'a> {
    #[inline]
    pub fn new(bins: &'a Bins, run: &Run) -> Self {
        let start = bins.starts[run.starts.start as usize] as usize;
        let words = &bins.records[start..][..RecordLayout::WEIGHTS];
        let corner = |index: usize| {
            let coordinate = |axis: usize| i64::from(words[RecordLayout::SHAPE + 2 * index + axis] as i32);
            Point { x: coordinate(0), y: coordinate(1) }
        };
        let (low, middle, high) = (corner(0), corner(1), corner(2));
        // A line or a point is a parallelogram.
        let opposite = Point { x: low.x + high.x - middle.x, y: low.y + high.y - middle.y };
        let mut corners = ArrayVec::from([low, middle, high, opposite, low]);
        if run.kind == Kind::Triangle {
            corners.swap_remove(3);
        }
        let is_clockwise = (middle.x - low.x) * (high.y - low.y) < (high.x - low.x) * (middle.y - low.y);
        if is_clockwise {
            corners.reverse();
        }
        Self { words, corners }
    }

    #[inline]
    fn sides(&self) -> impl Iterator<Item = Side> {
        self.corners.array_windows().map(|&[from, to]| Side { from, to })
    }

    /// `pixels` less the columns that it cannot touch in those rows. Of a long diagonal's box that leaves little.
    pub fn within_rows(&self, mut pixels: Rect) -> Rect {
        if pixels.width() <= NARROW_ENOUGH {
            return pixels;
        }
        for Edge { a, b, c } in self.sides().map(Edge::new) {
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

    /// Whether it is sure to cover no sample of a box.
    #[inline]
    pub fn misses(&self, samples: SampleBox) -> bool {
        self.sides().any(|side| Edge::new(side).greatest_in(samples) < 0)
    }

    pub fn covers_first_corner(&self, samples: SampleBox) -> bool {
        self.sides().all(|side| Edge::new(side).at([samples.xs[0], samples.ys[0]]) >= 0)
    }

    /// Its sides that do not have all of a box on their inside.
    pub fn sides_across(&self, samples: SampleBox) -> impl Iterator<Item = Side> {
        self.sides().filter(move |&side| Edge::new(side).least_in(samples) < 0)
    }

    /// Bounds on the depth words that the shade stage gives in a box.
    /// Each of its operations is monotonic, so even with rounding the extremes are at the corners.
    pub fn depths(&self, samples: SampleBox, depth_max: f32) -> DepthRange {
        let plane = DepthPlane::of_record(self.words);
        let depth_at =
            |corner: [i32; 2]| plane.at(corner.map(|subpixels| (subpixels - SUBPIXELS / 2) as f32 / SUBPIXELS as f32));
        let [rises_to_right, rises_to_top] = plane.steps.map(|step| step > 0.0);
        let least = depth_at(samples.corner(!rises_to_right, !rises_to_top));
        let most = depth_at(samples.corner(rises_to_right, rises_to_top));
        if !least.is_finite() || !most.is_finite() {
            return DepthRange::ANY;
        }
        DepthRange { least: encode_depth(least, depth_max), most: encode_depth(most, depth_max) }
    }

    /// A triangle, for the sketch of a tile.
    pub fn facet(&self, tile: Rect) -> Facet {
        let first_center = [tile.x0, tile.y0].map(|pixel| pixel * SUBPIXELS + SUBPIXELS / 2);
        let edge = |index: usize| {
            let edge = Edge::new(Side { from: self.corners[index], to: self.corners[index + 1] });
            // A facet steps by whole pixels. Neither the bits that this drops nor the limit can change a sign.
            let at_first_center = (edge.at(first_center) >> SUBPIXEL_BITS).clamp(-EDGE_LIMIT, EDGE_LIMIT);
            [edge.a as i32, edge.b as i32, at_first_center as i32]
        };
        Facet { edges: [edge(0), edge(1), edge(2)], depth: DepthPlane::of_record(self.words) }
    }
}
