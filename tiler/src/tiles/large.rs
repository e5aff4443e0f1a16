//! What can be told about a large record in one tile without drawing it.

use arrayvec::ArrayVec;
use cullet_pipeline::numeric::{SUBPIXEL_BITS, SUBPIXELS, encode_depth};
use cullet_pipeline::{DepthPlane, Facet, Kind, RecordLayout, Rect, Samples, TILE_SIZE};

use crate::geometry::{Bins, Run};

/// The box around the samples of some pixels: the least and greatest x, and the same for y, in subpixels.
#[derive(Clone, Copy)]
pub(super) struct SampleBox([[i32; 2]; 2]);

impl SampleBox {
    pub fn new(pixels: Rect, samples: Samples) -> Self {
        let inset = SUBPIXELS / 2 - samples.max_offset();
        let range = |first: i32, end: i32| [first * SUBPIXELS + inset, end * SUBPIXELS - inset];
        Self([range(pixels.x0, pixels.x1), range(pixels.y0, pixels.y1)])
    }
}

/// A corner of a shape, in subpixels.
type Point = (i64, i64);
/// From one corner of a shape to the next, with the inside on the left.
pub(super) type Side = [Point; 2];

/// A side as `a * x + b * y + c`. That is not negative at the samples that the shape owns.
#[derive(Clone, Copy)]
struct Edge {
    a: i64,
    b: i64,
    c: i64,
}

impl Edge {
    #[inline]
    fn new([from, to]: Side) -> Self {
        let (a, b) = (from.1 - to.1, to.0 - from.0);
        Self { a, b, c: -a * from.0 - b * from.1 - i64::from((a, b) <= (0, 0)) }
    }

    #[inline]
    fn at(self, x: i32, y: i32) -> i64 {
        self.a * i64::from(x) + self.b * i64::from(y) + self.c
    }

    /// Its value at the corner of a box where it is greatest, or least.
    #[inline]
    fn extreme(self, SampleBox([xs, ys]): SampleBox, greatest: bool) -> i64 {
        self.at(xs[usize::from((self.a > 0) == greatest)], ys[usize::from((self.b > 0) == greatest)])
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
        let words = &bins.records[bins.starts[run.starts.start as usize] as usize..][..RecordLayout::WEIGHTS];
        let corner = |index: usize| {
            let coordinate = |axis: usize| i64::from(words[RecordLayout::SHAPE + 2 * index + axis] as i32);
            (coordinate(0), coordinate(1))
        };
        let (low, middle, high) = (corner(0), corner(1), corner(2));
        let mut corners =
            ArrayVec::from([low, middle, high, (low.0 + high.0 - middle.0, low.1 + high.1 - middle.1), low]);
        if run.kind == Kind::Triangle {
            corners.swap_remove(3);
        }
        if (middle.0 - low.0) * (high.1 - low.1) < (high.0 - low.0) * (middle.1 - low.1) {
            corners.reverse();
        }
        Self { words, corners }
    }

    #[inline]
    fn sides(&self) -> impl Iterator<Item = Side> {
        self.corners.array_windows().copied()
    }

    /// `pixels` less the columns that it cannot reach in those rows. Of a long diagonal's box that leaves little.
    pub fn within_rows(&self, mut pixels: Rect) -> Rect {
        if pixels.width() <= 4 * TILE_SIZE as u32 {
            return pixels;
        }
        for Edge { a, b, c } in self.sides().map(Edge::new).filter(|edge| edge.a != 0) {
            let y = i64::from(if b > 0 { pixels.y1 } else { pixels.y0 } * SUBPIXELS);
            let crossing = -(b * y + c) as f64 / (a * i64::from(SUBPIXELS)) as f64;
            match a > 0 {
                true => pixels.x0 = pixels.x0.max((crossing - 1.0) as i32),
                false => pixels.x1 = pixels.x1.min((crossing + 2.0) as i32),
            }
        }
        pixels
    }

    /// Whether it is sure to cover no sample of a box.
    #[inline]
    pub fn misses(&self, samples: SampleBox) -> bool {
        self.sides().any(|side| Edge::new(side).extreme(samples, true) < 0)
    }

    pub fn covers_first_corner(&self, SampleBox([xs, ys]): SampleBox) -> bool {
        self.sides().all(|side| Edge::new(side).at(xs[0], ys[0]) >= 0)
    }

    /// Its sides that do not have all of a box on their inside.
    pub fn sides_across(&self, samples: SampleBox) -> impl Iterator<Item = Side> {
        self.sides().filter(move |&side| Edge::new(side).extreme(samples, false) < 0)
    }

    /// The least and greatest depth word that the shade stage gives in a box, if they can be told.
    /// Each of its operations is monotonic, so the corners bound them.
    pub fn depths(&self, SampleBox(sides): SampleBox, depth_max: f32) -> Option<[u32; 2]> {
        let plane = DepthPlane::of_record(self.words);
        let extreme = |greatest: bool| {
            let corner = [0, 1].map(|axis| sides[axis][usize::from((plane.steps[axis] > 0.0) == greatest)]);
            plane.at(corner.map(|subpixels| (subpixels - SUBPIXELS / 2) as f32 / SUBPIXELS as f32))
        };
        let (least, most) = (extreme(false), extreme(true));
        (least.is_finite() && most.is_finite()).then(|| [encode_depth(least, depth_max), encode_depth(most, depth_max)])
    }

    /// A triangle, for the sketch of a tile.
    pub fn facet(&self, tile: Rect) -> Facet {
        let center = |pixel: i32| pixel * SUBPIXELS + SUBPIXELS / 2;
        let edge = |index: usize| {
            let edge = Edge::new([self.corners[index], self.corners[index + 1]]);
            // Across a tile the other two terms stay under this limit, so it changes no sign.
            let at_corner = (edge.at(center(tile.x0), center(tile.y0)) >> SUBPIXEL_BITS).clamp(-1 << 30, 1 << 30);
            [edge.a as i32, edge.b as i32, at_corner as i32]
        };
        Facet { edges: [edge(0), edge(1), edge(2)], depth: DepthPlane::of_record(self.words) }
    }
}
