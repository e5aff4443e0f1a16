//! A record's shape: its corners, and exact functions for its sides.

use cullet_pipeline::numeric::{GUARD_BAND, SUBPIXEL_BITS, SUBPIXELS};
use cullet_pipeline::{Kind, RecordLayout, Rect, TILE_SIZE};

use crate::geometry::{Bins, Run};

/// Across a tile an edge function changes by less than this, in the units of a [`Facet`](cullet_pipeline::Facet).
const EDGE_LIMIT: i64 = 1 << 30;
const LONGEST_SIDE: i64 = (GUARD_BAND[1] - GUARD_BAND[0]) as i64 * SUBPIXELS as i64;
const _: () = assert!(2 * (TILE_SIZE as i64 - 1) * LONGEST_SIDE < EDGE_LIMIT);

/// The words that every record starts with: its shape and its depths.
pub(super) type RecordHead = [u32; RecordLayout::WEIGHTS];

/// The head of the record that starts at this word.
#[inline]
pub(super) fn head(records: &[u32], start: u32) -> &RecordHead {
    records[start as usize..].first_chunk().expect("a record has a shape and depths")
}

/// The head of a large run's one record.
#[inline]
pub(super) fn head_of_large<'a>(bins: &'a Bins, run: &Run) -> &'a RecordHead {
    head(&bins.records, bins.starts[run.starts.start as usize])
}

/// A corner of a shape, in subpixels.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Point {
    pub x: i32,
    pub y: i32,
}

/// From one corner of a shape to the next, with the inside on the left.
#[derive(Clone, Copy)]
pub(super) struct Side {
    pub from: Point,
    pub to: Point,
}

/// A triangle, or the parallelogram of a line or point.
#[derive(Clone, Copy)]
pub(super) struct Shape {
    /// Counterclockwise. A triangle ends with its first corner again.
    pub corners: [Point; 4],
    pub sides: usize,
    /// Twice its area, in square subpixels.
    doubled_area: u64,
}

impl Shape {
    #[inline(always)]
    pub fn new(record: &RecordHead, kind: Kind) -> Self {
        let corner = |index: usize| {
            let word = RecordLayout::SHAPE + 2 * index;
            Point { x: record[word] as i32, y: record[word + 1] as i32 }
        };
        let (low, middle, high) = (corner(0), corner(1), corner(2));
        let product = |a: i32, b: i32| i64::from(a) * i64::from(b);
        let turn = product(middle.x - low.x, high.y - low.y) - product(high.x - low.x, middle.y - low.y);
        let is_clockwise = turn < 0;
        // Which way a shape turns is as good as random, so a branch would often be mispredicted.
        let in_order = |a: Point, b: Point| {
            (std::hint::select_unpredictable(is_clockwise, b, a), std::hint::select_unpredictable(is_clockwise, a, b))
        };
        if kind == Kind::Triangle {
            let (second, third) = in_order(middle, high);
            return Self { corners: [low, second, third, low], sides: 3, doubled_area: turn.unsigned_abs() };
        }
        let opposite = Point { x: low.x + high.x - middle.x, y: low.y + high.y - middle.y };
        let (second, fourth) = in_order(middle, opposite);
        Self { corners: [low, second, high, fourth], sides: 4, doubled_area: 2 * turn.unsigned_abs() }
    }

    /// Whether its area is less than that of a triangle with a `length` and `width` in pixels.
    #[inline(always)]
    pub fn is_smaller_than(&self, length: u32, width: u32) -> bool {
        self.doubled_area < (u64::from(length) * u64::from(width)) << (2 * SUBPIXEL_BITS)
    }

    #[inline(always)]
    pub fn side(&self, index: usize) -> Side {
        Side { from: self.corners[index], to: self.corners[(index + 1) % 4] }
    }
}

/// A side's edge function, `a * x + b * y + c`. That is not negative at the samples that the shape owns.
#[derive(Clone, Copy)]
pub(super) struct Edge {
    pub a: i64,
    pub b: i64,
    pub c: i64,
}

impl Edge {
    #[inline]
    pub fn new(Side { from, to }: Side) -> Self {
        let a = i64::from(from.y - to.y);
        let b = i64::from(to.x - from.x);
        // The fill rule: only a left or bottom side owns the samples on it. For the others, zero becomes negative.
        let is_left_or_bottom = (a > 0) | ((a == 0) & (b > 0));
        Self { a, b, c: -a * i64::from(from.x) - b * i64::from(from.y) - i64::from(!is_left_or_bottom) }
    }

    /// The same function of a tile's own columns and rows, as a [`Facet`](cullet_pipeline::Facet) has it.
    #[inline]
    pub fn in_tile(self, tile: Rect) -> [i32; 3] {
        let center = |pixel: i32| i64::from(pixel * SUBPIXELS + SUBPIXELS / 2);
        let at_first_center = self.a * center(tile.x0) + self.b * center(tile.y0) + self.c;
        // It steps by whole pixels. Neither the bits that this drops nor the limit can change a sign.
        let c = (at_first_center >> SUBPIXEL_BITS).clamp(-EDGE_LIMIT, EDGE_LIMIT);
        [self.a as i32, self.b as i32, c as i32]
    }
}

/// Whether an edge function from [`Edge::in_tile`] is negative in the whole tile.
#[inline]
pub(super) fn excludes_tile([a, b, c]: [i32; 3]) -> bool {
    let greatest = (a.max(0) + b.max(0)) * (TILE_SIZE - 1) + c;
    greatest < 0
}
