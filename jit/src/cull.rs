//! The cull stage: facing, the view volume, and triangles that fall between the samples.

mod between_samples;

use std::mem::offset_of;

use cullet_pipeline::numeric::SUBPIXEL_BITS;
use cullet_pipeline::{CullCounts, CullKey, Facing, LANES, Primitive, Rect, ScreenVertex};

use crate::arguments::{CullArguments, REGION_PIXELS, region};
use crate::emit::places::{INTERLEAVE_HIGH, INTERLEAVE_LOW};
use crate::emit::{GROUP, I32x4, Int, Lanes, Typed, Var, Vector, transpose};
use crate::shape::{Point, extent, subtract};

/// Bytes in a [`Primitive`].
pub const PRIMITIVE: usize = size_of::<Primitive>();
/// Bytes in the index of one of its corners.
pub const CORNER: usize = size_of::<u16>();
/// A doubled area that floats put below this fits in an `i32`, whatever their rounding error.
const SMALL_AREA: f32 = (1 << 30) as f32;

/// The places on the screen of one corner of four primitives.
pub fn corner_lanes<'a>(screen: Int<'a>, primitives: Int<'a>, corner: usize) -> Lanes<'a> {
    let vertex = |lane: usize| primitives.load_u16(lane * PRIMITIVE + CORNER * corner);
    Lanes([0, 1, 2, 3].map(|lane| screen + vertex(lane).scaled(size_of::<ScreenVertex>())))
}

/// Returns how many triangles survive.
pub fn emit<'a>(key: &CullKey, arguments: Int<'a>) -> Int<'a> {
    let e = arguments.emitter();
    let screen = arguments.load(offset_of!(CullArguments, screen));
    let first: Int = arguments.load(offset_of!(CullArguments, triangles));
    let count: Int = arguments.load(offset_of!(CullArguments, count));
    let survivors: Int = arguments.load(offset_of!(CullArguments, survivors));
    let filled = !key.facing.has_outlines();

    let region = region(arguments, false);
    let side = |field: usize| region.word::<I32x4>(REGION_PIXELS + field) << SUBPIXEL_BITS;
    // A triangle that only touches the region's border is beside it.
    let first_subpixel = [side(offset_of!(Rect, x0)) + 1, side(offset_of!(Rect, y0)) + 1];
    let last_subpixel = [side(offset_of!(Rect, x1)) - 1, side(offset_of!(Rect, y1)) - 1];

    let next = Var::new(survivors);
    let remaining = Var::new(count.splat());
    // These add up masks, so they count downward.
    let culled = Var::new(I32x4::of(e, [0]));
    let outside = Var::new(I32x4::of(e, [0]));
    e.count(first, first + count.scaled(PRIMITIVE), LANES * PRIMITIVE, |triangles| {
        let corners: [Point; 3] = [0, 1, 2].map(|corner| {
            let [x, y, ..] = transpose(corner_lanes(screen, triangles, corner).rows(0));
            [x, y]
        });
        let present = I32x4::of(e, [0, 1, 2, 3]).lt(remaining.get());
        remaining.update(|remaining| remaining - LANES as i32);
        // `OUTSIDE` is the least of all integers, so one comparison finds it at any corner.
        let least_x = corners[0][0].min(corners[1][0]).min(corners[2][0]);
        let needs_clipping = present & least_x.eq(least_x.constant(ScreenVertex::OUTSIDE));

        // A triangle's facing is judged only if all its corners have a place in the window.
        let (back, has_no_area) = facing(key.facing, corners);
        let mut judged = present.and_not(needs_clipping);
        if filled {
            judged = judged.and_not(has_no_area);
        }
        let not_culled = match (key.facing.front, key.facing.back) {
            (Some(_), Some(_)) => judged,
            (Some(_), None) => judged.and_not(back),
            (None, Some(_)) => judged & back,
            (None, None) => judged.constant(0),
        };
        // Here and below, `^` takes some lanes out of a mask that has them all.
        culled.update(|count| count + (judged ^ not_culled));

        e.when((not_culled | needs_clipping).any(), || {
            let stays = Var::new(not_culled);
            if filled {
                let extents = [0, 1].map(|axis| extent(&corners, axis));
                let is_beside = |axis: usize| {
                    let [least, most] = extents[axis];
                    most.lt(first_subpixel[axis]) | last_subpixel[axis].lt(least)
                };
                let beside = not_culled & (is_beside(0) | is_beside(1));
                outside.update(|count| count + beside);
                let in_view = not_culled ^ beside;
                stays.set(between_samples::drop_from(in_view, key, corners, extents, back));
            }
            let flags = Var::new(back & i32::from(Primitive::BACK));
            e.rarely(needs_clipping.any(), || {
                // With all three corners beyond the same plane, nothing would be left after clipping.
                let [a, b, c] = corners.map(planes_beyond);
                let may_show = needs_clipping & (a & b & c).eq(a.constant(0));
                outside.update(|count| count + (needs_clipping ^ may_show));
                stays.update(|stays| stays | may_show);
                flags.update(|flags| needs_clipping.select(flags.constant(Primitive::NEEDS_CLIPPING.into()), flags));
            });
            append(next, triangles, flags.get(), stays.get());
        });
    });

    let counts = offset_of!(CullArguments, counts);
    let total = |count: Var<I32x4<'a>>| -count.get().across(|a, b| a + b);
    arguments.store_lane(counts + offset_of!(CullCounts, culled), total(culled), 0);
    arguments.store_lane(counts + offset_of!(CullCounts, outside), total(outside), 0);
    (next.get() - survivors).divided(PRIMITIVE)
}

/// As [`ScreenVertex::planes_beyond`].
fn planes_beyond([x, y]: Point) -> I32x4 {
    x.eq(x.constant(ScreenVertex::OUTSIDE)) & y
}

/// The masks of back faces and of triangles with no area.
fn facing<'a>(facing: Facing, [a, b, c]: [Point<'a>; 3]) -> (I32x4<'a>, I32x4<'a>) {
    let [bx, by] = subtract(b, a);
    let [cx, cy] = subtract(c, a);
    // The area can need 47 bits, but only its sign matters. Where it is small, its low 32 bits are all of it. Elsewhere
    // the estimate has the right sign, and a float's bits, read as an integer, have the sign of the float.
    let low_bits = bx * cy - cx * by;
    let estimate = bx.to_float() * cy.to_float() - cx.to_float() * by.to_float();
    let is_small = estimate.abs().lt(estimate.constant(SMALL_AREA));
    let sign = is_small.select(low_bits, estimate.cast());
    // `sign >= 0` or `sign <= 0`, as in `Facing::is_back`.
    let back = if facing.clockwise { sign.constant(-1).lt(sign) } else { sign.lt(sign.constant(1)) };
    let has_no_area = sign.eq(sign.constant(0));
    (back, has_no_area)
}

/// Adds the triangles that stay to the list, without a branch: it writes all four, but moves on only past those.
fn append<'a>(next: Var<Int<'a>>, triangles: Int<'a>, flags: I32x4<'a>, stays: I32x4<'a>) {
    // A primitive is two words, and its flags are the high half of the second.
    let flags = flags << 16;
    let zero = flags.constant(0);
    // Shifted right by a lane's number, this has that lane's bit where it is worth one primitive's bytes.
    let advances = stays.bits().scaled(PRIMITIVE);
    for (pair, places) in [INTERLEAVE_LOW, INTERLEAVE_HIGH].into_iter().enumerate() {
        let flagged = triangles.load::<I32x4>(GROUP * pair) | zero.shuffle(flags, places);
        for half in 0..2 {
            let lane = 2 * pair + half;
            next.get().store_pair(0, flagged, half as u8);
            next.update(|next| next + ((advances >> lane) & PRIMITIVE));
        }
    }
}
