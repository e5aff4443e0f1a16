//! The shape that each primitive has in the window, in subpixels.

use cullet_pipeline::numeric::{SUBPIXEL_BITS, SUBPIXELS};
use cullet_pipeline::{MAX_WIDTH, RasterUniforms, Rect, Style};

use crate::AliasedLine;
use crate::math::{clamp, max, min, round};

/// A place in the window, in subpixels.
pub type Point = [i32; 2];

/// A triangle or parallelogram, as a record holds it.
pub struct Shape {
    /// From the lowest to the highest.
    pub corners: [Point; 3],
    /// See [`RecordLayout::trim`](cullet_pipeline::RecordLayout::trim).
    pub trim: [f32; 4],
}

/// Twice a triangle's area in square subpixels, positive if the corners go counterclockwise.
pub fn doubled_area([a, b, c]: [Point; 3]) -> i64 {
    let from_a = |point: Point| [i64::from(point[0] - a[0]), i64::from(point[1] - a[1])];
    let (b, c) = (from_a(b), from_a(c));
    b[0] * c[1] - c[0] * b[1]
}

/// A parallelogram's corners in order around it.
pub fn four_corners([low, middle, high]: [Point; 3]) -> [Point; 4] {
    [low, middle, high, [low[0] + high[0] - middle[0], low[1] + high[1] - middle[1]]]
}

/// The pixels that have a sample in the box around `points`, if samples lie up to `max_offset` from the centre.
pub fn pixel_bounds(points: &[Point], max_offset: i32) -> Rect {
    let next_center = |at: i32| (at + SUBPIXELS / 2 - 1) >> SUBPIXEL_BITS;
    let least =
        |axis: usize| next_center(points.iter().fold(i32::MAX, |least, point| least.min(point[axis])) - max_offset);
    let most =
        |axis: usize| next_center(points.iter().fold(i32::MIN, |most, point| most.max(point[axis])) + max_offset);
    Rect { x0: least(0), y0: least(1), x1: most(0), y1: most(1) }
}

pub fn triangle(mut corners: [Point; 3]) -> Shape {
    for (lower, upper) in [(0, 1), (1, 2), (0, 1)] {
        if corners[upper][1] < corners[lower][1] {
            corners.swap(lower, upper);
        }
    }
    Shape { corners, trim: [0.0; 4] }
}

fn parallelogram(mut corner: Point, mut sides: [Point; 2], trim: [f32; 4]) -> Shape {
    for side in sides.iter_mut().filter(|side| side[1] < 0) {
        corner = add(corner, *side);
        *side = side.map(|step| -step);
    }
    let middle = add(corner, sides[0]);
    Shape { corners: [corner, middle, add(middle, sides[1])], trim }
}

pub fn line(style: Style, raster: &RasterUniforms, ends: [Point; 2], stipple_count: f32) -> Shape {
    match style {
        Style::Aliased => aliased_line(AliasedLine::new(raster, ends), stipple_count),
        Style::Smooth | Style::Multisampled => rectangle(style, raster, ends, stipple_count),
    }
}

/// One column of pixels for each step along the major axis, the first in and the last out.
fn aliased_line(line: AliasedLine, stipple_count: f32) -> Shape {
    let ([from, to], major, minor) = (line.ends, line.major, 1 - line.major);
    let mut across = [0; 2];
    across[minor] = line.thickness;
    let mut corner = from;
    corner[minor] -= line.thickness / 2;
    // The fill rule keeps the lower end of a shape, but a line keeps its start.
    corner[major] += i32::from(line.is_backward);

    // The pattern is measured from the first vertex, and starts this far before it.
    let lead_in = line.lead_in as f32 * (1.0 / SUBPIXELS as f32);
    let mut trim = [0.0, 0.0, 0.0, stipple_count + lead_in];
    trim[major] = if line.is_backward { -1.0 } else { 1.0 };
    parallelogram(corner, [[to[0] - from[0], to[1] - from[1]], across], trim)
}

fn rectangle(style: Style, raster: &RasterUniforms, [from, to]: [Point; 2], stipple_count: f32) -> Shape {
    let path = [to[0] - from[0], to[1] - from[1]];
    let width = clamp(raster.line_width, 0.0, MAX_WIDTH);
    let [x, y] = path.map(|step| step as f32);
    let length = max((x * x + y * y).sqrt(), 1.0);
    let direction = [x / length, y / length];
    // Antialiasing reaches half a pixel past the rectangle.
    let fringe = if style == Style::Smooth { SUBPIXELS as f32 / 2.0 } else { 0.0 };
    let half_width = width * (SUBPIXELS as f32 / 2.0) + fringe;
    let across = [-round(direction[1] * half_width), round(direction[0] * half_width)];
    let along = direction.map(|step| round(step * fringe));
    let corner = [0, 1].map(|axis| from[axis] - across[axis] - along[axis]);
    let trim = [direction[0], direction[1], length * (1.0 / SUBPIXELS as f32), stipple_count];
    parallelogram(corner, [add(path, add(along, along)), add(across, across)], trim)
}

pub fn point(style: Style, raster: &RasterUniforms, center: Point, size: f32) -> Shape {
    let size = limited_size(raster, size);
    let drawn = if style == Style::Multisampled { min(max(raster.point_fade_size, size), MAX_WIDTH) } else { size };
    let (radius, fade) = (drawn * 0.5, size / drawn);
    let half = if style == Style::Aliased { whole_pixels(size) / 2 } else { round((radius + 0.5) * SUBPIXELS as f32) };
    square(center, half, [radius, fade * fade, 0.0, 0.0])
}

/// A point sprite, and its side in pixels. Unlike an aliased point's, that is not rounded.
pub fn sprite(raster: &RasterUniforms, center: Point, size: f32) -> (Shape, f32) {
    let side = max(limited_size(raster, size), 1.0);
    (square(center, round(side * (SUBPIXELS as f32 / 2.0)), [0.0; 4]), side)
}

fn limited_size(raster: &RasterUniforms, size: f32) -> f32 {
    clamp(clamp(size, raster.point_size_range[0], raster.point_size_range[1]), 0.0, MAX_WIDTH)
}

fn square(center: Point, half_side: i32, trim: [f32; 4]) -> Shape {
    // The extra subpixel gives a point on the border between pixels to the one above and to the right.
    let corner = center.map(|at| at - half_side + 1);
    parallelogram(corner, [[2 * half_side, 0], [0, 2 * half_side]], trim)
}

/// The subpixels across an aliased point or line.
pub fn whole_pixels(width: f32) -> i32 {
    ((width + 0.5) as i32).max(1) << SUBPIXEL_BITS
}

fn add(a: Point, b: Point) -> Point {
    [a[0] + b[0], a[1] + b[1]]
}
