//! Reads depths from tiles that are kept as [`Sketch`]es.

use std::mem::offset_of;

use cullet_pipeline::{Facet, Sketch, TILE_SIZE};

use crate::depth::{DepthPlane, encode};
use crate::emit::{I32x4, Int, Typed, Var};

/// `fill` with the sketch of each pixel's `tile` drawn over it, in the lanes that `are_sketched`. One at least is.
pub fn draw_over<'a>(
    fill: I32x4<'a>,
    sketches: Int<'a>,
    are_sketched: I32x4<'a>,
    tile: I32x4<'a>,
    pixel: [I32x4<'a>; 2],
    float: bool,
) -> I32x4<'a> {
    let e = fill.emitter();
    let (word, left) = (Var::new(fill), Var::new(are_sketched));
    // Neighbouring pixels mostly look at one tile, so this mostly runs once.
    e.repeat(|| {
        let chosen = (left.get() & tile).across(I32x4::max);
        let sketch = sketches + chosen.first().scaled(size_of::<Sketch>());
        let here = left.get() & tile.eq(chosen);
        left.update(|left| left ^ here);
        let bound = |side: usize| sketch.word::<I32x4>(offset_of!(Sketch, pixels) + 4 * side);
        let drawn = [0, 1]
            .into_iter()
            .fold(here, |drawn, axis| (drawn & pixel[axis].lt(bound(2 + axis))).and_not(pixel[axis].lt(bound(axis))));

        let first = sketch + offset_of!(Sketch, facets);
        let end = first + sketch.load_u32(offset_of!(Sketch, count)).scaled(size_of::<Facet>());
        let (in_tile, centers) = (pixel.map(|at| at & (TILE_SIZE - 1)), pixel.map(I32x4::to_float));
        e.count(first, end, size_of::<Facet>(), |facet| {
            let edge = |edge: usize| {
                let term = |term: usize| facet.word::<I32x4>(offset_of!(Facet, edges) + 12 * edge + 4 * term);
                term(0) * in_tile[0] + term(1) * in_tile[1] + term(2)
            };
            let covered = drawn.and_not((edge(0) | edge(1) | edge(2)).is_negative());
            let plane = DepthPlane { address: facet, offset: offset_of!(Facet, depth) };
            let depth = plane.row(centers[1] - plane.origin(1)).at(centers[0] - plane.origin(0));
            let depth = encode(depth, sketch.float(offset_of!(Sketch, depth_max)), float);
            let flip = sketch.word::<I32x4>(offset_of!(Sketch, flip));
            word.update(|word| (covered & (depth ^ flip).lt(word ^ flip)).select(depth, word));
        });
        left.get().any()
    });
    word.get()
}
