//! The cull stage: facing, the view volume, and triangles that fall between the samples.

use std::mem::offset_of;

use cullet_pipeline::numeric::{SUBPIXEL_BITS, SUBPIXELS};
use cullet_pipeline::{CullCounts, CullKey, Facing, LANES, Primitive, ScreenVertex};

use crate::arguments::{CullArguments, REGION_PIXELS, region};
use crate::emit::{I32x4, Int, Lanes, Typed, Var, Vector};
use crate::shape::{Point, extent, subtract};

/// Bytes in a [`Primitive`].
pub const PRIMITIVE: usize = size_of::<Primitive>();

/// The places on the screen of one corner of four primitives.
pub fn corner_lanes<'a>(screen: Int<'a>, primitives: Int<'a>, corner: usize) -> Lanes<'a> {
    let vertex = |lane: usize| primitives.load_u16(lane * PRIMITIVE + 2 * corner);
    Lanes([0, 1, 2, 3].map(|lane| screen + vertex(lane).scaled(size_of::<ScreenVertex>())))
}

pub fn emit<'a>(key: &CullKey, arguments: Int<'a>) -> Int<'a> {
    let e = arguments.emitter();
    let screen = arguments.load(offset_of!(CullArguments, screen));
    let first: Int = arguments.load(offset_of!(CullArguments, triangles));
    let count: Int = arguments.load(offset_of!(CullArguments, count));
    let survivors: Int = arguments.load(offset_of!(CullArguments, survivors));
    let filled = !key.facing.has_outlines();

    let region = region(arguments, false);
    let side = |index: usize| region.word::<I32x4>(REGION_PIXELS + 4 * index) << SUBPIXEL_BITS;
    let (first_subpixel, last_subpixel) = ([side(0) + 1, side(1) + 1], [side(2) - 1, side(3) - 1]);

    let next = Var::new(survivors);
    let left = Var::new(count.splat());
    // Masks are minus one, so these count downward.
    let [culled, outside] = [(); 2].map(|()| Var::new(I32x4::of(e, [0])));
    e.count(first, first + count.scaled(PRIMITIVE), LANES * PRIMITIVE, |triangles| {
        let corners: [Point; 3] = [0, 1, 2].map(|corner| corner_lanes(screen, triangles, corner).two_columns(0));
        let present = I32x4::of(e, [0, 1, 2, 3]).lt(left.get());
        left.update(|left| left - LANES as i32);
        let least_x = corners[0][0].min(corners[1][0]).min(corners[2][0]);
        let needs_clipping = present & least_x.eq(least_x.constant(ScreenVertex::OUTSIDE));

        let (back, has_no_area) = facing(key.facing, corners);
        let judged = present.and_not(needs_clipping);
        let judged = if filled { judged.and_not(has_no_area) } else { judged };
        let facing_us = match (key.facing.front, key.facing.back) {
            (Some(_), Some(_)) => judged,
            (Some(_), None) => judged.and_not(back),
            (None, Some(_)) => judged & back,
            (None, None) => judged.constant(0),
        };
        culled.update(|count| count + (judged ^ facing_us));

        e.when((facing_us | needs_clipping).any(), || {
            let stays = Var::new(facing_us);
            if filled {
                let extents = [0, 1].map(|axis| extent(&corners, axis));
                let is_beside =
                    |axis: usize| extents[axis][1].lt(first_subpixel[axis]) | last_subpixel[axis].lt(extents[axis][0]);
                let beside = facing_us & (is_beside(0) | is_beside(1));
                outside.update(|count| count + beside);
                stays.set(with_samples(key, facing_us ^ beside, corners, extents, back));
            }
            let flags = Var::new(back & i32::from(Primitive::BACK));
            e.when(needs_clipping.any(), || {
                let [a, b, c] = corners.map(|[x, y]| x.eq(x.constant(ScreenVertex::OUTSIDE)) & y);
                let crosses = needs_clipping & (a & b & c).eq(a.constant(0));
                outside.update(|count| count + (needs_clipping ^ crosses));
                stays.update(|stays| stays | crosses);
                flags.update(|flags| needs_clipping.select(flags.constant(Primitive::NEEDS_CLIPPING.into()), flags));
            });
            append(next, triangles, flags.get(), stays.get());
        });
    });

    let counts = offset_of!(CullArguments, counts);
    let total = |count: Var<I32x4<'a>>| -count.get().across(|a, b| a + b);
    arguments.store_lane(counts + offset_of!(CullCounts, culled), total(culled), 0);
    arguments.store_lane(counts + offset_of!(CullCounts, outside), total(outside), 0);
    (next.get() - survivors) >> PRIMITIVE.ilog2() as usize
}

/// The masks of back faces and of triangles with no area.
fn facing<'a>(facing: Facing, [a, b, c]: [Point<'a>; 3]) -> (I32x4<'a>, I32x4<'a>) {
    let ([bx, by], [cx, cy]) = (subtract(b, a), subtract(c, a));
    // The area can need 47 bits. Where it is small its low 32 are all of it; elsewhere floats get its sign right.
    let low_bits = bx * cy - cx * by;
    let estimate = bx.to_float() * cy.to_float() - cx.to_float() * by.to_float();
    let sign = estimate.abs().lt(estimate.constant((1 << 30) as f32)).select(low_bits, estimate.cast());
    let back = if facing.clockwise { sign.constant(-1).lt(sign) } else { sign.lt(sign.constant(1)) };
    (back, sign.eq(sign.constant(0)))
}

/// Those of `triangles` that may cover a sample: their box has one, and if it has up to 2×2 pixel centres, so have they.
fn with_samples<'a>(
    key: &CullKey,
    triangles: I32x4<'a>,
    corners: [Point<'a>; 3],
    extents: [[I32x4<'a>; 2]; 2],
    back: I32x4<'a>,
) -> I32x4<'a> {
    let spacing = if key.max_sample_offset == 0 { SUBPIXELS } else { SUBPIXELS / 4 };
    let (bias, whole) = (back.constant(spacing / 2 - 1), back.constant(-spacing));
    let [[left, right], [bottom, top]] = extents.map(|sides| sides.map(|at| (at + bias) & whole));
    let triangles = triangles.and_not(left.eq(right) | bottom.eq(top));
    if key.max_sample_offset != 0 {
        return triangles;
    }
    let (tiny, left_over) =
        (triangles & (right - left).max(top - bottom).lt(back.constant(3 * SUBPIXELS)), Var::new(triangles));
    tiny.emitter().when(tiny.any(), || {
        let first_center = [left, bottom].map(|at| at + SUBPIXELS / 2);
        let [a, b, c] = corners.map(|corner| subtract(corner, first_center));
        let swapped =
            |swap: I32x4<'a>, yes: Point<'a>, no: Point<'a>| [0, 1].map(|axis| swap.select(yes[axis], no[axis]));
        let (front_order, back_order) = if key.facing.clockwise { ([c, b], [b, c]) } else { ([b, c], [c, b]) };
        let [b, c] = match (key.facing.front, key.facing.back) {
            (Some(_), Some(_)) => [0, 1].map(|index| swapped(back, back_order[index], front_order[index])),
            (Some(_), None) => front_order,
            (None, _) => back_order,
        };
        // The corners now go counterclockwise, so a centre is outside where an edge's function is negative.
        let at_centers = [(a, b), (b, c), (c, a)].map(|(from, to)| {
            let first = from[0] * to[1] - from[1] * to[0];
            let (right, up) = ((from[1] - to[1]) << SUBPIXEL_BITS, (to[0] - from[0]) << SUBPIXEL_BITS);
            let second = first + right;
            [first, second, first + up, second + up]
        });
        let outside = [0, 1, 2, 3].map(|center| at_centers[0][center] | at_centers[1][center] | at_centers[2][center]);
        left_over.set(triangles.and_not(tiny & (outside[0] & outside[1] & outside[2] & outside[3]).is_negative()));
    });
    left_over.get()
}

/// Writes all four triangles, but moves on only past those that stay.
fn append<'a>(next: Var<Int<'a>>, triangles: Int<'a>, flags: I32x4<'a>, stays: I32x4<'a>) {
    let (flags, zero, stays) = (flags << 16, flags.constant(0), stays.bits().scaled(PRIMITIVE));
    for (pair, places) in [[0, 4, 1, 5], [2, 6, 3, 7]].into_iter().enumerate() {
        let flagged = triangles.load::<I32x4>(16 * pair) | zero.shuffle(flags, places);
        for half in 0..2 {
            next.get().store_pair(0, flagged, half as u8);
            next.update(|next| next + (stays >> (2 * pair + half) & PRIMITIVE));
        }
    }
}
