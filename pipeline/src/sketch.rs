//! A *sketch* is a depth tile that is kept as the few triangles that were drawn on it, in place of its samples.
//!
//! Most of a shadow map is a floor, and few of its texels are ever looked at. A sketch gives exactly the depths that
//! drawing would have stored, but only where they are read.

use std::cmp::Ordering;
use std::ops::Range;

use bytemuck::Zeroable;

use crate::numeric::encode_depth;
use crate::{DepthPlane, Rect, TILE_SIZE, sample_index};

/// The most triangles in a sketch. Every read goes through them all.
pub const MAX_FACETS: usize = 16;

/// One triangle of a sketch.
#[repr(C)]
#[derive(Clone, Copy, Debug, Zeroable)]
pub struct Facet {
    /// For each edge, the `a`, `b` and `c` for which `a * x + b * y + c` is not negative at covered pixels of the tile.
    pub edges: [[i32; 3]; 3],
    /// Its depths.
    pub depth: DepthPlane,
}

/// Triangles that were drawn on a blank tile, each sample keeping its least or its greatest depth.
#[repr(C)]
#[derive(Clone, Copy, Debug, Zeroable)]
pub struct Sketch {
    /// The pixels that could be drawn.
    pub pixels: Rect,
    /// [`DepthFormat::max`](crate::numeric::DepthFormat::max).
    pub depth_max: f32,
    /// [`Self::KEEP_LEAST`] or [`Self::KEEP_GREATEST`]. An exclusive or with it makes the depth to keep the lesser.
    pub flip: i32,
    /// From 1 to [`MAX_FACETS`].
    pub count: u32,
    /// The first `count` are in use.
    pub facets: [Facet; MAX_FACETS],
}

impl Sketch {
    /// Flips no bit.
    pub const KEEP_LEAST: i32 = 0;
    /// Flips every bit, which reverses the order of integers.
    pub const KEEP_GREATEST: i32 = !0;

    /// The depth word of a pixel of the plane, in a tile that was all `fill`.
    pub fn depth(&self, fill: u32, x: i32, y: i32) -> u32 {
        if Rect::new(x, y, 1, 1).intersect(self.pixels).is_empty() {
            return fill;
        }
        let mut stored = fill;
        for facet in self.facets[..self.count as usize].iter().filter(|facet| facet.covers(x, y)) {
            stored = self.test(facet, x, y, stored);
        }
        stored
    }

    /// Draws the facets on a tile's words.
    pub(crate) fn draw(&self, words: &mut [u32]) {
        for facet in &self.facets[..self.count as usize] {
            for y in self.pixels.y0..self.pixels.y1 {
                for x in facet.columns(self.pixels, y) {
                    let stored = &mut words[sample_index(x, y, 0, 1)];
                    *stored = self.test(facet, x, y, *stored);
                }
            }
        }
    }

    /// What a pixel of a facet leaves in place of a `stored` word.
    #[inline]
    fn test(&self, facet: &Facet, x: i32, y: i32, stored: u32) -> u32 {
        let word = encode_depth(facet.depth.at([x as f32, y as f32]), self.depth_max);
        let passes = (word as i32 ^ self.flip) < (stored as i32 ^ self.flip);
        if passes { word } else { stored }
    }
}

impl Facet {
    fn covers(&self, x: i32, y: i32) -> bool {
        self.edges.iter().all(|[a, b, c]| a * (x % TILE_SIZE) + b * (y % TILE_SIZE) + c >= 0)
    }

    /// The columns of `pixels` that it covers in one row.
    fn columns(&self, pixels: Rect, y: i32) -> Range<i32> {
        let mut columns = pixels.x0..pixels.x1;
        for [a, b, c] in self.edges {
            let at_first = a * (pixels.x0 % TILE_SIZE) + b * (y % TILE_SIZE) + c;
            match a.cmp(&0) {
                Ordering::Greater => columns.start = columns.start.max(pixels.x0 - at_first.div_euclid(a)),
                Ordering::Less => columns.end = columns.end.min(pixels.x0 + at_first.div_euclid(-a) + 1),
                Ordering::Equal if at_first < 0 => return 0..0,
                Ordering::Equal => {}
            }
        }
        columns
    }
}
