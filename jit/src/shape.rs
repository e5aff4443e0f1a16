//! The shape that each primitive has in the window, in subpixels.

use std::mem::offset_of;

use cullet_pipeline::numeric::{SUBPIXEL_BITS, SUBPIXELS};
use cullet_pipeline::{MAX_WIDTH, RasterUniforms, Style};

use crate::aliased_line::AliasedLine;
use crate::emit::{F32x4, I32x4, Int};

/// Four places in the window, as x and y in subpixels.
pub type Point<'a> = [I32x4<'a>; 2];

/// Four triangles or parallelograms, as records hold them.
pub struct Shape<'a> {
    /// From the lowest to the highest.
    pub corners: [Point<'a>; 3],
    /// See [`RecordLayout::trim`](cullet_pipeline::RecordLayout::trim). A triangle has none.
    pub trim: Vec<F32x4<'a>>,
}

pub fn add<'a>(a: Point<'a>, b: Point<'a>) -> Point<'a> {
    [a[0] + b[0], a[1] + b[1]]
}

pub fn subtract<'a>(a: Point<'a>, b: Point<'a>) -> Point<'a> {
    [a[0] - b[0], a[1] - b[1]]
}

/// `value`, with its sign changed in the lanes of `mask`: there its bits are flipped, and one is added.
pub fn negated_where<'a>(mask: I32x4<'a>, value: I32x4<'a>) -> I32x4<'a> {
    (value ^ mask) - mask
}

/// The least and the greatest coordinate along an axis.
pub fn extent<'a>(points: &[Point<'a>], axis: usize) -> [I32x4<'a>; 2] {
    let mut least = points[0][axis];
    let mut most = least;
    for point in &points[1..] {
        least = least.min(point[axis]);
        most = most.max(point[axis]);
    }
    [least, most]
}

/// A parallelogram's corner opposite its middle one.
pub fn fourth_corner<'a>([low, middle, high]: [Point<'a>; 3]) -> Point<'a> {
    subtract(add(low, high), middle)
}

/// The first pixel whose centre is at or after a coordinate plus `shift`.
pub fn next_center(at: I32x4, shift: i32) -> I32x4 {
    (at + (shift + SUBPIXELS / 2 - 1)).signed_shr(SUBPIXEL_BITS)
}

pub fn triangle<'a>(mut corners: [Point<'a>; 3]) -> Shape<'a> {
    // Three conditional swaps sort three corners.
    for (lower, upper) in [(0, 1), (1, 2), (0, 1)] {
        let [x0, y0] = corners[lower];
        let [x1, y1] = corners[upper];
        let swap = y1.lt(y0);
        corners[lower] = [swap.select(x1, x0), y0.min(y1)];
        corners[upper] = [swap.select(x0, x1), y0.max(y1)];
    }
    Shape { corners, trim: Vec::new() }
}

fn parallelogram<'a>(mut corner: Point<'a>, mut sides: [Point<'a>; 2], trim: [F32x4<'a>; 4]) -> Shape<'a> {
    // A side that falls is walked from its other end, so that the first corner is the lowest.
    for side in &mut sides {
        let falls = side[1].is_negative();
        corner = add(corner, side.map(|step| falls & step));
        *side = side.map(|step| negated_where(falls, step));
    }
    let middle = add(corner, sides[0]);
    Shape { corners: [corner, middle, add(middle, sides[1])], trim: trim.into() }
}

pub fn line<'a>(style: Style, raster: Int<'a>, ends: [Point<'a>; 2], stipple_count: F32x4<'a>) -> Shape<'a> {
    match style {
        Style::Aliased => aliased_line(AliasedLine::new(raster, ends), stipple_count),
        Style::Smooth | Style::Multisampled => rectangle(style, raster, ends, stipple_count),
    }
}

/// One column of pixels for each step along the major axis, the first in and the last out.
fn aliased_line<'a>(line: AliasedLine<'a>, stipple_count: F32x4<'a>) -> Shape<'a> {
    let [from, to] = line.ends;
    let is_major = [!line.is_steep, line.is_steep];
    let is_backward = is_major.map(|is_major| is_major & line.is_backward);
    let across = [0, 1].map(|axis| is_major[1 - axis] & line.thickness);
    // A mask is minus one: a backward line moves a subpixel up, and its direction is -1.
    let corner = [0, 1].map(|axis| from[axis] - (across[axis] >> 1) - is_backward[axis]);
    let [x, y] = [0, 1].map(|axis| (is_backward[axis] | (is_major[axis] & 1)).to_float());
    let lead_in = line.lead_in.to_float() * (1.0 / SUBPIXELS as f32);
    parallelogram(corner, [subtract(to, from), across], [x, y, x.constant(0.0), stipple_count + lead_in])
}

fn rectangle<'a>(style: Style, raster: Int<'a>, [from, to]: [Point<'a>; 2], stipple_count: F32x4<'a>) -> Shape<'a> {
    let path = subtract(to, from);
    let width = raster.float(offset_of!(RasterUniforms, line_width)).clamp(0.0, MAX_WIDTH);
    let [x, y] = path.map(I32x4::to_float);
    let length = (x * x + y * y).sqrt().at_least(1.0);
    let direction = [x / length, y / length];
    // Antialiasing reaches half a pixel past the rectangle.
    let fringe = if style == Style::Smooth { SUBPIXELS as f32 / 2.0 } else { 0.0 };
    let half_width = width * (SUBPIXELS as f32 / 2.0) + fringe;
    let across = [-(direction[1] * half_width).round(), (direction[0] * half_width).round()];
    let along = direction.map(|step| (step * fringe).round());
    let trim = [direction[0], direction[1], length * (1.0 / SUBPIXELS as f32), stipple_count];
    let corner = subtract(subtract(from, across), along);
    let long_side = add(path, add(along, along));
    let short_side = add(across, across);
    parallelogram(corner, [long_side, short_side], trim)
}

pub fn point<'a>(style: Style, raster: Int<'a>, center: Point<'a>, size: F32x4<'a>) -> Shape<'a> {
    let size = limited_size(raster, size);
    let drawn = match style {
        Style::Multisampled => {
            raster.float(offset_of!(RasterUniforms, point_fade_size)).max(size).min(size.constant(MAX_WIDTH))
        }
        _ => size,
    };
    let radius = drawn * 0.5;
    let fade = size / drawn;
    let half_side = match style {
        Style::Aliased => whole_pixels(size) >> 1,
        Style::Smooth | Style::Multisampled => ((radius + 0.5) * SUBPIXELS as f32).round(),
    };
    square(center, half_side, [radius, fade * fade, radius.constant(0.0), radius.constant(0.0)])
}

/// Point sprites, and their sides in pixels.
pub fn sprite<'a>(raster: Int<'a>, center: Point<'a>, size: F32x4<'a>) -> (Shape<'a>, F32x4<'a>) {
    let side = limited_size(raster, size).at_least(1.0);
    let half_side = (side * (SUBPIXELS as f32 / 2.0)).round();
    let no_trim = [side.constant(0.0); 4];
    (square(center, half_side, no_trim), side)
}

fn limited_size<'a>(raster: Int<'a>, size: F32x4<'a>) -> F32x4<'a> {
    let [least, most] = raster.floats(offset_of!(RasterUniforms, point_size_range));
    size.max(least).min(most).clamp(0.0, MAX_WIDTH)
}

fn square<'a>(center: Point<'a>, half_side: I32x4<'a>, trim: [F32x4<'a>; 4]) -> Shape<'a> {
    let side = half_side + half_side;
    let zero = half_side.constant(0);
    // The extra subpixel gives a point on the border between pixels to the one above and to the right.
    let corner = center.map(|at| at - half_side + 1);
    parallelogram(corner, [[side, zero], [zero, side]], trim)
}

/// The subpixels across an aliased point or line.
pub fn whole_pixels(width: F32x4) -> I32x4 {
    (width + 0.5).at_least(1.0).truncate() << SUBPIXEL_BITS
}
