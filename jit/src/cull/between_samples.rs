//! Finds triangles that are sure to cover no sample, which in a dense mesh are most of them.
//!
//! There are two tests. A triangle's box may hold no sample at all. Or it may hold at most 2×2 pixel centres, which are
//! few enough to try against the edges.

use cullet_pipeline::numeric::{SUBPIXEL_BITS, SUBPIXELS};
use cullet_pipeline::{CullKey, Facing, Samples};

use crate::emit::{I8x16, I32x4, Typed, Var, Vector};
use crate::shape::{Point, subtract};

/// The mask of `triangles`, less those that fall between the samples. `extents` are their boxes along x and y.
pub fn drop_from<'a>(
    triangles: I32x4<'a>,
    key: &CullKey,
    corners: [Point<'a>; 3],
    extents: [[I32x4<'a>; 2]; 2],
    back: I32x4<'a>,
) -> I32x4<'a> {
    if key.max_sample_offset > 0 {
        return triangles.and_not(box_misses_four_samples(extents));
    }
    let rounding = triangles.constant(SUBPIXELS / 2 - 1);
    let whole_pixels = triangles.constant(-SUBPIXELS);
    // The start of the first pixel whose centre is at or after a coordinate.
    let next_pixel = |at: I32x4<'a>| (at + rounding) & whole_pixels;
    let [left, right] = extents[0].map(next_pixel);
    let [bottom, top] = extents[1].map(next_pixel);
    let box_is_empty = left.eq(right) | bottom.eq(top);
    let triangles = triangles.and_not(box_is_empty);

    let longer_side = (right - left).max(top - bottom);
    let tiny = triangles & longer_side.lt(longer_side.constant(3 * SUBPIXELS));
    let kept = Var::new(triangles);
    tiny.emitter().when(tiny.any(), || {
        let first_center = [left + SUBPIXELS / 2, bottom + SUBPIXELS / 2];
        let corners = corners.map(|corner| subtract(corner, first_center));
        let corners = counterclockwise(key.facing, back, corners);
        let empty = tiny & misses_four_centers(corners);
        kept.set(triangles.and_not(empty));
    });
    kept.get()
}

/// The mask of the boxes that hold none of any pixel's four samples, even on their border.
///
/// A subpixel's place in its pixel is a byte, so a lane has room to try all four samples at once.
fn box_misses_four_samples(extents: [[I32x4; 2]; 2]) -> I32x4 {
    const LOW_BYTE_FOUR_TIMES: [u8; 16] = [0, 0, 0, 0, 4, 4, 4, 4, 8, 8, 8, 8, 12, 12, 12, 12];
    const _: () = assert!(SUBPIXELS == 1 << u8::BITS);

    // How far beyond the box each sample comes next along an axis, or zero if that is inside it.
    let overshoot = |axis: usize| {
        let [least, most] = extents[axis];
        let place_of = |sample: usize| (SUBPIXELS / 2 + Samples::Four.offsets()[sample][axis]) as i8;
        let samples = I8x16::of(least.emitter(), [0, 1, 2, 3].map(place_of));
        let distances = samples - least.pick_bytes(LOW_BYTE_FOUR_TIMES).cast::<I8x16>();
        let size = (most - least).min(least.constant(SUBPIXELS - 1));
        distances.sub_to_zero(size.pick_bytes(LOW_BYTE_FOUR_TIMES).cast()).cast::<I32x4>()
    };
    let overshoots = (overshoot(0) | overshoot(1)).cast::<I8x16>();
    let samples_inside = overshoots.eq(overshoots.constant(0)).cast::<I32x4>();
    samples_inside.eq(samples_inside.constant(0))
}

/// Puts the corners of triangles that were not culled in counterclockwise order.
fn counterclockwise<'a>(facing: Facing, back: I32x4<'a>, [a, b, c]: [Point<'a>; 3]) -> [Point<'a>; 3] {
    let if_front = if facing.clockwise { [c, b] } else { [b, c] };
    let if_back = [if_front[1], if_front[0]];
    let by_facing = |corner: usize| [0, 1].map(|axis| back.select(if_back[corner][axis], if_front[corner][axis]));
    let [b, c] = match (facing.front, facing.back) {
        (Some(_), Some(_)) => [by_facing(0), by_facing(1)],
        (Some(_), None) => if_front,
        (None, _) => if_back,
    };
    [a, b, c]
}

/// The mask of counterclockwise triangles that have the origin outside them, and the other three centres of its 2×2.
fn misses_four_centers<'a>([a, b, c]: [Point<'a>; 3]) -> I32x4<'a> {
    let ab = edge_function(a, b);
    let bc = edge_function(b, c);
    let ca = edge_function(c, a);
    // Only the sign bits count: a centre is outside if any edge says so, and a triangle is empty if all centres are.
    let outside = [0, 1, 2, 3].map(|center| ab[center] | bc[center] | ca[center]);
    (outside[0] & outside[1] & outside[2] & outside[3]).is_negative()
}

/// An edge's function at the four centres. It is negative to the right of the edge.
fn edge_function<'a>(from: Point<'a>, to: Point<'a>) -> [I32x4<'a>; 4] {
    let lower_left = from[0] * to[1] - from[1] * to[0];
    let step_right = (from[1] - to[1]) << SUBPIXEL_BITS;
    let step_up = (to[0] - from[0]) << SUBPIXEL_BITS;
    let lower_right = lower_left + step_right;
    [lower_left, lower_right, lower_left + step_up, lower_right + step_up]
}
