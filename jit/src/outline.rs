//! What trims a primitive inside its shape: stipple patterns, round points and antialiased edges.

use std::mem::offset_of;

use cullet_pipeline::{Kind, MAX_WIDTH, RasterUniforms, ShadeKey, Style};

use crate::emit::{F32x4, I32x4, Int, Typed, Vector};
use crate::interpolate::{Quad, shifted};

/// Takes samples out of `masks`, and returns any factor for alpha. `place` gives the quad's column and row in the tile.
pub fn trim<'a>(
    key: &ShadeKey,
    raster: Int<'a>,
    quad: &Quad<'a, '_>,
    place: impl Fn() -> [Int<'a>; 2],
    masks: &mut [I32x4<'a>],
) -> Option<I32x4<'a>> {
    let mut drop_where = |dropped: I32x4<'a>| masks.iter_mut().for_each(|mask| *mask = mask.and_not(dropped));
    let is_zero = |value: I32x4<'a>| value.eq(value.constant(0));
    let [x, y] = quad.offset;
    let coverage = match key.kind {
        Kind::Triangle if key.stipple => {
            let [column, row] = place().map(|at| at & 31);
            let rows = raster + row.scaled(4);
            let pixels =
                |row: usize| rows.load_u32(offset_of!(RasterUniforms, polygon_pattern) + 4 * row) >> column & 3;
            drop_where(is_zero((pixels(0) | pixels(1) << 2).splat() & I32x4::of(raster.emitter(), [1, 2, 4, 8])));
            return None;
        }
        Kind::Line if key.record.has_outline => {
            let along = quad.outline(0) * x + quad.outline(1) * y;
            if key.stipple {
                let stretch = ((along.at_least(0.0) + quad.outline(3))
                    / raster.float(offset_of!(RasterUniforms, line_repeat)))
                .truncate();
                // There is no shift by a different count in each lane, but a float's exponent is one.
                let bit = (((stretch & 15) + 127) << 23).cast::<F32x4>().truncate();
                drop_where(is_zero(bit & raster.word::<I32x4>(offset_of!(RasterUniforms, line_pattern))));
            }
            if key.style != Style::Smooth {
                return None;
            }
            let half_width = raster.float(offset_of!(RasterUniforms, line_width)).clamp(0.0, MAX_WIDTH) * 0.5;
            let across = quad.outline(0) * y - quad.outline(1) * x;
            inside(half_width - across.abs()) * inside(along.min(quad.outline(2) - along))
        }
        Kind::Point if key.style == Style::Smooth => inside(quad.outline(0) - (x * x + y * y).sqrt()),
        Kind::Point if key.style == Style::Multisampled => {
            let radius = quad.outline(0);
            for (mask, offset) in masks.iter_mut().zip(key.fragment.samples.offsets()) {
                let [x, y] = [0, 1].map(|axis| shifted(quad.offset[axis], offset[axis]));
                *mask = *mask & (x * x + y * y).lt(radius * radius);
            }
            return Some(quad.outline(1).to_fixed());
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
