//! The pixels that each primitive may touch.
//!
//! A [`Bounds`] is two words: the first pixel's x and y as 16 bits each, and those of the end. A vector holds two.

use std::mem::offset_of;

use cullet_pipeline::{Bounds, Kind};

use super::Group;
use crate::arguments::SetupArguments;
use crate::cull::PRIMITIVE;
use crate::emit::places::{INTERLEAVE_HIGH, INTERLEAVE_LOW};
use crate::emit::{GROUP, I16x8, I32x4, Int, Vector};
use crate::shape::{Shape, extent, fourth_corner, next_center};

// A primitive's offset in its list is also that of its bounds in theirs.
const _: () = assert!(size_of::<Bounds>() == PRIMITIVE);

/// `i16::MIN` as both x and y.
const NO_LEAST: i32 = 0x8000_8000_u32.cast_signed();
/// `i16::MAX` as both x and y.
const NO_MOST: i32 = 0x7fff_7fff;

// One vector has four first columns and then four end columns, and the other has the rows. These pair each x with its y.
const FIRST_PIXELS: [u8; 16] = [0, 1, 16, 17, 2, 3, 18, 19, 4, 5, 20, 21, 6, 7, 22, 23];
const END_PIXELS: [u8; 16] = [8, 9, 24, 25, 10, 11, 26, 27, 12, 13, 28, 29, 14, 15, 30, 31];

/// The least and the greatest value for each field of two bounds, which cut them to the rectangle in `pixels`.
///
/// A first pixel has only a least, and an end only a greatest. So one `max` and one `min` intersect the rectangles.
pub fn limits(pixels: I32x4) -> [I32x4; 2] {
    // The first pixel is now lane 0, and the end lane 1.
    let pixels = pixels.narrow(pixels).cast::<I32x4>();
    let least = pixels.shuffle(pixels.constant(NO_LEAST), [0, 4, 0, 4]);
    let most = pixels.constant(NO_MOST).shuffle(pixels, [0, 5, 0, 5]);
    [least, most]
}

impl<'a> Group<'a, '_> {
    pub(super) fn store_bounds(&self, shape: &Shape<'a>, [least, most]: [I16x8<'a>; 2]) {
        let mut corners = Vec::from(shape.corners);
        if self.key.kind != Kind::Triangle {
            corners.push(fourth_corner(shape.corners));
        }
        let [left, right] = extent(&corners, 0);
        let [[_, bottom], _, [_, top]] = shape.corners;

        // A pixel counts if any of its samples may be in the box, so the box grows by their greatest offset.
        let margin = i32::from(self.key.max_sample_offset);
        let columns = next_center(left, -margin).narrow(next_center(right, margin));
        let rows = next_center(bottom, -margin).narrow(next_center(top, margin));
        let firsts = columns.shuffle_bytes(rows, FIRST_PIXELS);
        let ends = columns.shuffle_bytes(rows, END_PIXELS);

        let address = self.arguments.load::<Int>(offset_of!(SetupArguments, bounds)) + self.offset;
        for (offset, places) in [(0, INTERLEAVE_LOW), (GROUP, INTERLEAVE_HIGH)] {
            let two_bounds = firsts.shuffle(ends, places);
            address.store(offset, two_bounds.max(least).min(most));
        }
    }
}
