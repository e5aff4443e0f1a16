//! What trims a primitive inside its shape: stipple patterns, round points and antialiased edges.

use std::mem::offset_of;

use cullet_pipeline::{Kind, MAX_WIDTH, RasterUniforms, ShadeKey, Style};

use crate::emit::{F32x4, I32x4, Int, Typed, Vector};
use crate::interpolate::{Row, shifted};

/// Takes samples out of `masks`, and returns any factor for alpha. `place` gives the quad's column and row in the tile.
pub fn trim<'a>(
    key: &ShadeKey,
    raster: impl Fn() -> Int<'a>,
    row: &Row<'a>,
    x: F32x4<'a>,
    place: impl Fn() -> [Int<'a>; 2],
    masks: &mut [I32x4<'a>],
) -> Option<I32x4<'a>> {
    let mut drop_where = |dropped: I32x4<'a>| masks.iter_mut().for_each(|mask| *mask = mask.and_not(dropped));
    let is_zero = |value: I32x4<'a>| value.eq(value.constant(0));
    let y = row.y;
    let coverage = match key.kind {
        Kind::Triangle if key.stipple => {
            let [column, row] = place().map(|at| at & 31);
            let rows = raster() + row.scaled(4);
            let pixels =
                |row: usize| rows.load_u32(offset_of!(RasterUniforms, polygon_pattern) + 4 * row) >> column & 3;
            drop_where(is_zero((pixels(0) | pixels(1) << 2).splat() & I32x4::of(x.emitter(), [1, 2, 4, 8])));
            return None;
        }
        Kind::Line if key.record.has_trim => {
            let along = row.trim_value(0) * x + row.trim_value(1) * y;
            if key.stipple {
                let stretch = ((along.at_least(0.0) + row.trim_value(3))
                    / raster().float(offset_of!(RasterUniforms, line_repeat)))
                .truncate();
                // There is no shift by a different count in each lane, but a float's exponent is one.
                let bit = (((stretch & 15) + 127) << 23).cast::<F32x4>().truncate();
                drop_where(is_zero(bit & raster().word::<I32x4>(offset_of!(RasterUniforms, line_pattern))));
            }
            if key.style != Style::Smooth {
                return None;
            }
            let half_width = raster().float(offset_of!(RasterUniforms, line_width)).clamp(0.0, MAX_WIDTH) * 0.5;
            let across = row.trim_value(0) * y - row.trim_value(1) * x;
            inside(half_width - across.abs()) * inside(along.min(row.trim_value(2) - along))
        }
        Kind::Point if key.style == Style::Smooth => inside(row.trim_value(0) - (x * x + y * y).sqrt()),
        Kind::Point if key.style == Style::Multisampled => {
            let radius = row.trim_value(0);
            for (mask, offset) in masks.iter_mut().zip(key.fragment.samples.offsets()) {
                let [x, y] = [0, 1].map(|axis| shifted([x, y][axis], offset[axis]));
                *mask = *mask & (x * x + y * y).lt(radius * radius);
            }
            return Some(row.trim_value(1).to_fixed());
        }
        _ => return None,
    };
    let coverage = coverage.to_fixed();
    drop_where(is_zero(coverage));
    Some(coverage)
}

/// The share of a pixel that is covered when its centre is this far inside an edge.
fn inside(distance: F32x4) -> F32x4 {
    (distance + 0.5).clamp(0.0, 1.0)
}
