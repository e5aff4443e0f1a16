//! What trims a primitive inside its shape: stipple patterns, round points and antialiased edges.

use std::mem::offset_of;

use cullet_pipeline::{Kind, MAX_WIDTH, RasterUniforms, ShadeKey, Style};

use crate::emit::{F32x4, I32x4, Int, Typed, Vector, WORD};
use crate::interpolate::{Row, shifted};
use crate::math::{EXPONENT_BIAS, MANTISSA_BITS};

// The values at `RecordLayout::trim`, for a line and for a point.
const DIRECTION_X: usize = 0;
const DIRECTION_Y: usize = 1;
const LENGTH: usize = 2;
const STIPPLE_COUNT: usize = 3;
const RADIUS: usize = 0;
const FADE: usize = 1;

/// A polygon's stipple pattern is this many pixels wide and high.
const POLYGON_PATTERN_SIZE: usize = 32;
const LINE_PATTERN_BITS: i32 = 16;

/// Takes samples out of `masks`, and returns any factor for alpha. `place` gives the stamp's column and row in the tile.
pub fn trim<'a>(
    key: &ShadeKey,
    raster: impl Fn() -> Int<'a>,
    row: &Row<'a>,
    x: F32x4<'a>,
    place: impl Fn() -> [Int<'a>; 2],
    masks: &mut [I32x4<'a>],
) -> Option<I32x4<'a>> {
    let y = row.y;
    let coverage = match key.kind {
        Kind::Triangle if key.stipple => {
            let [column, row] = place();
            let pattern = x.emitter().by_group(|quad| polygon_pattern(&raster, [column + 2 * quad, row]));
            drop_where_zero(masks, pattern);
            return None;
        }
        Kind::Line if key.record.has_trim => {
            let along = row.trim_value(DIRECTION_X) * x + row.trim_value(DIRECTION_Y) * y;
            if key.stipple {
                let count = along.at_least(0.0) + row.trim_value(STIPPLE_COUNT);
                drop_where_zero(masks, line_pattern(&raster, count));
            }
            if key.style != Style::Smooth {
                return None;
            }
            let half_width = raster().float(offset_of!(RasterUniforms, line_width)).clamp(0.0, MAX_WIDTH) * 0.5;
            let across = row.trim_value(DIRECTION_X) * y - row.trim_value(DIRECTION_Y) * x;
            let between_sides = inside(half_width - across.abs());
            let between_ends = inside(along.min(row.trim_value(LENGTH) - along));
            between_sides * between_ends
        }
        Kind::Point if key.style == Style::Smooth => inside(row.trim_value(RADIUS) - (x * x + y * y).sqrt()),
        Kind::Point if key.style == Style::Multisampled => {
            let radius = row.trim_value(RADIUS);
            for (mask, &[sample_x, sample_y]) in masks.iter_mut().zip(key.fragment.samples.offsets()) {
                let x = shifted(x, sample_x);
                let y = shifted(y, sample_y);
                *mask = *mask & (x * x + y * y).lt(radius * radius);
            }
            return Some(row.trim_value(FADE).to_fixed());
        }
        _ => return None,
    };
    let coverage = coverage.to_fixed();
    drop_where_zero(masks, coverage);
    Some(coverage)
}

fn drop_where_zero<'a>(masks: &mut [I32x4<'a>], value: I32x4<'a>) {
    let is_zero = value.eq(value.constant(0));
    for mask in masks {
        *mask = mask.and_not(is_zero);
    }
}

/// Not zero for those pixels of the quad at this column and row that the polygon's pattern draws.
fn polygon_pattern<'a>(raster: impl Fn() -> Int<'a>, place: [Int<'a>; 2]) -> I32x4<'a> {
    // Both are even, so the quad never straddles the pattern's edge.
    let [column, row] = place.map(|at| at & (POLYGON_PATTERN_SIZE - 1));
    let rows = raster() + row.scaled(WORD);
    let two_pixels = |row: usize| {
        let bits = rows.load_u32(offset_of!(RasterUniforms, polygon_pattern) + WORD * row);
        (bits >> column) & 0b11
    };
    let quad = two_pixels(0) | (two_pixels(1) << 2);
    quad.splat() & I32x4::of(quad.emitter(), [0b0001, 0b0010, 0b0100, 0b1000])
}

/// Not zero where the line's pattern draws, `count` pixels from its start.
fn line_pattern<'a>(raster: impl Fn() -> Int<'a>, count: F32x4<'a>) -> I32x4<'a> {
    let repeat = raster().float(offset_of!(RasterUniforms, line_repeat));
    let index = (count / repeat).truncate() & (LINE_PATTERN_BITS - 1);
    // There is no shift by a different count in each lane. But the float with this exponent is `1 << index`.
    let bit = ((index + EXPONENT_BIAS) << MANTISSA_BITS).cast::<F32x4>().truncate();
    bit & raster().word::<I32x4>(offset_of!(RasterUniforms, line_pattern))
}

/// The share of a pixel that is covered when its centre is this far inside an edge.
fn inside(distance: F32x4) -> F32x4 {
    (distance + 0.5).clamp(0.0, 1.0)
}
