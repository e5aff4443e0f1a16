//! What trims a primitive inside its shape: stipple patterns, round points and antialiased edges.

use cullet_pipeline::numeric::SUBPIXELS;
use cullet_pipeline::{Kind, MAX_WIDTH, RasterUniforms, ShadeKey, Style};

use crate::interpolate::Pixel;
use crate::math::{clamp, max, min, to_fixed, truncate};

/// A bit for each of the pixel's samples that stays, and any factor for its alpha.
pub fn trim(key: &ShadeKey, raster: &RasterUniforms, pixel: &Pixel, [column, row]: [i32; 2]) -> (u8, Option<i16>) {
    let all_if = |stays: bool| if stays { u8::MAX } else { 0 };
    let [x, y] = pixel.offset;
    match key.kind {
        Kind::Triangle if key.stipple => {
            (all_if(raster.polygon_pattern[row as usize % 32] >> (column % 32) & 1 == 1), None)
        }
        Kind::Line if key.record.has_trim => {
            let [direction_x, direction_y, length, stipple_count] = pixel.trim_values();
            let along = direction_x * x + direction_y * y;
            let stretch = truncate((max(along, 0.0) + stipple_count) / raster.line_repeat) & 15;
            let in_dash = !key.stipple || raster.line_pattern >> stretch & 1 == 1;
            let coverage = (key.style == Style::Smooth).then(|| {
                let half_width = clamp(raster.line_width, 0.0, MAX_WIDTH) * 0.5;
                let across = direction_x * y - direction_y * x;
                to_fixed(inside(half_width - across.abs()) * inside(min(along, length - along)))
            });
            (all_if(in_dash && coverage != Some(0)), coverage)
        }
        Kind::Point if key.style == Style::Smooth => {
            let coverage = to_fixed(inside(pixel.trim_values()[0] - (x * x + y * y).sqrt()));
            (all_if(coverage != 0), Some(coverage))
        }
        Kind::Point if key.style == Style::Multisampled => {
            let [radius, fade, ..] = pixel.trim_values();
            let mask = key.fragment.samples.offsets().iter().enumerate().fold(0, |mask, (sample, offset)| {
                let [x, y] = [0, 1].map(|axis| pixel.offset[axis] + offset[axis] as f32 / SUBPIXELS as f32);
                mask | u8::from(x * x + y * y < radius * radius) << sample
            });
            (mask, Some(to_fixed(fade)))
        }
        _ => (u8::MAX, None),
    }
}

/// The share of a pixel that is covered when its centre is this far inside an edge.
fn inside(distance: f32) -> f32 {
    clamp(distance + 0.5, 0.0, 1.0)
}
