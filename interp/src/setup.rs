//! The setup stage: from a primitive's vertices to its record.

use cullet_pipeline::numeric::SUBPIXELS;
use cullet_pipeline::{
    Bounds, Kind, OffsetKey, Primitive, RasterUniforms, RecordLayout, ScreenVertex, SetupJob, SetupKey,
};

use crate::math::{max, pack, unpack};
use crate::shape::{self, Point, doubled_area, four_corners, pixel_bounds};

/// How the second and the third corner's weights change in one pixel along x and along y.
type Slopes = [[f32; 2]; 2];

/// Writes a record and bounds for each primitive.
pub fn setup(key: &SetupKey, job: SetupJob) {
    let (raster, layout) = (job.uniforms.raster, key.record);
    let pixels = job.uniforms.viewport.region(key.kind != Kind::Triangle).pixels;
    let screen = |corner: u16| job.vertices.screen[usize::from(corner)];
    let varyings = |corner: u16| &job.vertices.varyings[usize::from(corner) * key.vertex.stride()..];
    for (index, primitive) in job.primitives.iter().enumerate() {
        let [a, b, c] = primitive.corners;
        let used = match key.kind {
            Kind::Point => [a, a, a],
            Kind::Line => [a, b, a],
            Kind::Triangle => [a, b, c],
        };
        let corners = used.map(screen);
        let points = corners.map(|corner| [corner.x, corner.y]);
        let (shape, slopes) = match key.kind {
            Kind::Point => {
                let size = key.vertex.point_size.then(|| f32::from_bits(varyings(a)[key.vertex.size()]));
                let size = size.unwrap_or(raster.point_size);
                if key.sprite.is_some() {
                    let (shape, side) = shape::sprite(raster, points[0], size);
                    (shape, [[1.0 / side, 0.0], [0.0, 1.0 / side]])
                } else {
                    (shape::point(key.style, raster, points[0], size), Slopes::default())
                }
            }
            Kind::Line => {
                let ends = [points[0], points[1]];
                (shape::line(key.style, raster, ends, job.stipple_counts[index]), line_slopes(ends))
            }
            Kind::Triangle => (shape::triangle(points), triangle_slopes(points)),
        };
        let around = &four_corners(shape.corners)[..if key.kind == Kind::Triangle { 3 } else { 4 }];
        let bounds = pixel_bounds(around, key.max_sample_offset.into()).intersect(pixels);
        job.bounds[index] = Bounds([bounds.x0, bounds.y0, bounds.x1, bounds.y1].map(|side| side as i16));

        let record = &mut job.records[index * layout.stride()..][..layout.stride()];
        (0..6).for_each(|word| record[RecordLayout::SHAPE + word] = shape.corners[word / 2][word % 2] as u32);
        store(record, RecordLayout::ORIGIN, &points[0].map(|at| at as f32 * (1.0 / SUBPIXELS as f32) - 0.5));
        let mut depth = depth_plane(raster, corners, slopes);
        if let Some(OffsetKey { float }) = key.offset {
            depth[0] += polygon_offset(raster, primitive.corners.map(screen), float);
        }
        store(record, RecordLayout::DEPTH, &depth);
        if layout.interpolates() {
            store(record, RecordLayout::WEIGHTS, weight_planes(corners, slopes).as_flattened());
        }
        let first_color = key.vertex.colors(primitive.has(Primitive::BACK));
        let sources = if layout.flat { [primitive.provoking(); 3] } else { used };
        store_colors(record, layout, sources.map(|corner| &varyings(corner)[first_color..]));
        store_floats(record, key, used.map(|corner| &varyings(corner)[key.vertex.first_float()..]));
        if layout.has_trim {
            store(record, layout.trim(), &shape.trim);
        }
    }
}

fn store(record: &mut [u32], at: usize, values: &[f32]) {
    record[at..].iter_mut().zip(values).for_each(|(word, value)| *word = value.to_bits());
}

fn triangle_slopes(points @ [a, b, c]: [Point; 3]) -> Slopes {
    let scale = SUBPIXELS as f32 / doubled_area(points) as f32;
    [[c[1] - a[1], a[0] - c[0]], [a[1] - b[1], b[0] - a[0]]].map(|normal| normal.map(|step| step as f32 * scale))
}

/// A pixel takes its values from the nearest point of the line.
fn line_slopes([from, to]: [Point; 2]) -> Slopes {
    let [x, y] = [0, 1].map(|axis| (to[axis] - from[axis]) as f32);
    let scale = SUBPIXELS as f32 / (x * x + y * y);
    [[x * scale, y * scale], [0.0; 2]]
}

/// The steps in x and y of a value that the second and third corner have this much more of than the first.
fn steps(slopes: Slopes, [second, third]: [f32; 2]) -> [f32; 2] {
    [0, 1].map(|axis| second * slopes[0][axis] + third * slopes[1][axis])
}

fn depth_plane(raster: &RasterUniforms, corners: [ScreenVertex; 3], slopes: Slopes) -> [f32; 3] {
    let [a, b, c] = corners.map(|corner| corner.z);
    let [x, y] = steps(slopes, [b - a, c - a]);
    [a, x, y].map(|value| value * raster.depth_max)
}

fn polygon_offset(raster: &RasterUniforms, facet: [ScreenVertex; 3], float: bool) -> f32 {
    let points = facet.map(|corner| [corner.x, corner.y]);
    let [_, x, y] = depth_plane(raster, facet, triangle_slopes(points));
    let steepness = if doubled_area(points) == 0 { 0.0 } else { max(x.abs(), y.abs()) };
    let deepest = max(max(facet[0].z, facet[1].z), facet[2].z);
    // Interpolation rounds too, so in fixed point it takes two steps to be sure of a difference.
    let resolution = if float { f32::from_bits(deepest.to_bits() & 0x7f80_0000) * f32::EPSILON } else { 2.0 };
    steepness * raster.offset_factor + resolution * raster.offset_units
}

fn weight_planes([a, b, c]: [ScreenVertex; 3], slopes: Slopes) -> [[f32; 2]; 3] {
    let (second, third) = (b.w_inverse / a.w_inverse, c.w_inverse / a.w_inverse);
    [
        slopes[0].map(|step| step * second),
        slopes[1].map(|step| step * third),
        steps(slopes, [second - 1.0, third - 1.0]),
    ]
}

fn store_colors(record: &mut [u32], layout: RecordLayout, corners: [&[u32]; 3]) {
    let words = usize::from(layout.color_words);
    for at in (0..words).step_by(2) {
        let first = unpack(&corners[0][at..]);
        for (index, corner) in corners[..if layout.flat { 1 } else { 3 }].iter().enumerate() {
            let color = unpack(&corner[at..]);
            let stored =
                if index == 0 { first } else { std::array::from_fn(|channel| color[channel] - first[channel]) };
            record[layout.colors() + index * words + at..][..2].copy_from_slice(&pack(stored));
        }
    }
}

fn store_floats(record: &mut [u32], key: &SetupKey, corners: [&[u32]; 3]) {
    let (layout, count) = (key.record, usize::from(key.record.floats));
    for at in 0..count {
        let [a, b, c] = corners.map(|corner| f32::from_bits(corner[at]));
        let replacement = key.sprite.and_then(|sprite| sprite.replacement(at));
        for (index, value) in replacement.unwrap_or([a, b - a, c - a]).into_iter().enumerate() {
            record[layout.first_float() + index * count + at] = value.to_bits();
        }
    }
}
