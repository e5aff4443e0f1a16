//! The cover stage: which samples lie inside a shape.

use cullet_pipeline::numeric::SUBPIXELS;
use cullet_pipeline::{CoverKey, RecordLayout, Rect};

use crate::shape::{Point, doubled_area, four_corners, pixel_bounds};

/// A side of a shape as `a * x + b * y + c`, which is not negative inside.
#[derive(Clone, Copy, Default)]
struct Edge {
    a: i64,
    b: i64,
    c: i64,
}

impl Edge {
    /// The inside is on the left. A sample on the edge itself belongs to the shape that lies right of it or above it.
    fn new(from: Point, to: Point) -> Self {
        let (a, b) = (i64::from(from[1] - to[1]), i64::from(to[0] - from[0]));
        let owns_its_samples = a > 0 || (a == 0 && b > 0);
        Self { a, b, c: -a * i64::from(from[0]) - b * i64::from(from[1]) - i64::from(!owns_its_samples) }
    }
}

/// The samples that one record covers.
pub struct Coverage {
    edges: [Edge; 4],
    samples: &'static [[i32; 2]],
    /// No sample outside these pixels is covered.
    pub bounds: Rect,
}

impl Coverage {
    pub fn new(key: CoverKey, record: &[u32], pixels: Rect) -> Self {
        let corners = [0, 2, 4].map(|word| [0, 1].map(|axis| record[RecordLayout::SHAPE + word + axis] as i32));
        let around = &mut four_corners(corners)[..if key.parallelogram { 4 } else { 3 }];
        if doubled_area(corners) < 0 {
            around.reverse();
        }
        let mut edges = [Edge::default(); 4];
        for (index, &corner) in around.iter().enumerate() {
            edges[index] = Edge::new(corner, around[(index + 1) % around.len()]);
        }
        Self {
            edges,
            samples: key.samples.offsets(),
            bounds: pixel_bounds(around, key.samples.max_offset()).intersect(pixels),
        }
    }

    /// A bit for each of a pixel's samples that is covered.
    pub fn mask(&self, x: i32, y: i32) -> u8 {
        if !(self.bounds.x0..self.bounds.x1).contains(&x) || !(self.bounds.y0..self.bounds.y1).contains(&y) {
            return 0;
        }
        let center = [x, y].map(|pixel| pixel * SUBPIXELS + SUBPIXELS / 2);
        self.samples.iter().enumerate().fold(0, |mask, (sample, offset)| {
            let [x, y] = [0, 1].map(|axis| i64::from(center[axis] + offset[axis]));
            mask | u8::from(self.edges.iter().all(|edge| edge.a * x + edge.b * y + edge.c >= 0)) << sample
        })
    }
}
