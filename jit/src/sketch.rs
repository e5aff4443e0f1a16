//! Reads depths from tiles that are kept as [`Sketch`]es: as the few triangles that were drawn on them.

use std::mem::offset_of;

use cullet_pipeline::{Facet, Rect, Sketch, TILE_SIZE};

use crate::depth::{DepthPlane, encode};
use crate::emit::{I32x4, Int, Typed, Var, WORD};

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
    let word = Var::new(fill);
    let remaining = Var::new(are_sketched);
    // Each round takes the lanes that look at one tile. Neighbours mostly share theirs, so there is mostly one round.
    e.repeat(|| {
        let chosen = (remaining.get() & tile).across(I32x4::max);
        let sketch = sketches + chosen.first().scaled(size_of::<Sketch>());
        let here = remaining.get() & tile.eq(chosen);
        remaining.update(|remaining| remaining ^ here);
        let drawn = within_rect(here, pixel, sketch, offset_of!(Sketch, pixels));

        let first = sketch + offset_of!(Sketch, facets);
        let end = first + sketch.load_u32(offset_of!(Sketch, count)).scaled(size_of::<Facet>());
        let in_tile = pixel.map(|at| at & (TILE_SIZE - 1));
        let [x, y] = pixel.map(I32x4::to_float);
        e.count(first, end, size_of::<Facet>(), |facet| {
            let covered = drawn.and_not(is_outside(facet, in_tile));
            let plane = DepthPlane { address: facet, offset: offset_of!(Facet, depth) };
            let depth = plane.row(y - plane.origin(1)).at(x - plane.origin(0));
            let depth = encode(depth, sketch.float(offset_of!(Sketch, depth_max)), float);
            // Flipping all the bits of both depths turns "less" into "greater".
            let flip = sketch.word::<I32x4>(offset_of!(Sketch, flip));
            word.update(|word| {
                let passes = covered & (depth ^ flip).lt(word ^ flip);
                passes.select(depth, word)
            });
        });
        remaining.get().any()
    });
    word.get()
}

/// The lanes of `mask` whose pixels lie in the [`Rect`] at an offset.
fn within_rect<'a>(mask: I32x4<'a>, [x, y]: [I32x4<'a>; 2], address: Int<'a>, offset: usize) -> I32x4<'a> {
    let is_before = |at: I32x4<'a>, side: usize| at.lt(address.word(offset + side));
    let mask = mask & is_before(x, offset_of!(Rect, x1));
    let mask = mask.and_not(is_before(x, offset_of!(Rect, x0)));
    let mask = mask & is_before(y, offset_of!(Rect, y1));
    mask.and_not(is_before(y, offset_of!(Rect, y0)))
}

/// The mask of the pixels of a tile that the [`Facet`] at an address does not cover.
fn is_outside<'a>(facet: Int<'a>, [x, y]: [I32x4<'a>; 2]) -> I32x4<'a> {
    let edge = |edge: usize| {
        let term = |term: usize| facet.word::<I32x4>(offset_of!(Facet, edges) + WORD * (3 * edge + term));
        term(0) * x + term(1) * y + term(2)
    };
    (edge(0) | edge(1) | edge(2)).is_negative()
}
