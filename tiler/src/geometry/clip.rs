//! Cuts lines and triangles to the clip volume.
//!
//! Thanks to the guard band few primitives come here, so both back ends share this, and it can afford `f64`.

use arrayvec::ArrayVec;
use cullet_pipeline::numeric::{GUARD_BAND, ONE, SUBPIXELS, W_RANGE};
use cullet_pipeline::{CLIP_PLANES, MAX_VERTEX_WORDS, Primitive, Region, ScreenVertex, VertexLayout, Vertices};

use super::Draw;

/// The planes of the view volume, in the order of the position stage's bits: the least and greatest x, y, z and w.
const VIEW_PLANES: usize = 8;
/// Each plane can add a corner.
pub(super) const MAX_CORNERS: usize = 3 + VIEW_PLANES + CLIP_PLANES;

/// A corner of a clipped polygon.
#[derive(Clone, Copy)]
pub(super) struct Corner {
    pub vertex: u16,
    /// The edge from here to the next corner is part of the outline.
    pub starts_edge: bool,
}

pub(super) type Polygon = ArrayVec<Corner, MAX_CORNERS>;

/// A point of a primitive.
#[derive(Clone, Copy, Default)]
struct Point {
    /// See [`cullet_interp::ClipCoordinates`].
    clip: [f64; 4 + CLIP_PLANES],
    /// The share that each of the primitive's corners has in it.
    weights: [f64; 3],
    /// The vertex that it is, unless a plane made it.
    vertex: Option<u16>,
    starts_edge: bool,
}

/// The most vertices that the clipper keeps at a time.
const MADE_VERTICES: usize = 256;

/// The corners of clipped primitives.
#[derive(bytemuck::Zeroable)]
pub(super) struct MadeVertices {
    screen: [ScreenVertex; MADE_VERTICES],
    varyings: [u32; MADE_VERTICES * MAX_VERTEX_WORDS + VertexLayout::SLACK],
    pub clip: [[f32; 4]; MADE_VERTICES],
    len: usize,
}

impl MadeVertices {
    pub fn get(&self) -> Vertices<'_> {
        Vertices { screen: &self.screen, varyings: &self.varyings }
    }

    /// Whether another primitive might not fit.
    pub fn is_full(&self) -> bool {
        self.len + MAX_CORNERS > MADE_VERTICES
    }

    pub fn clear(&mut self) {
        self.len = 0;
    }
}

pub(super) struct Clipper<'a> {
    draw: &'a Draw<'a>,
    region: &'a Region,
    /// Each given vertex's index in the draw's arrays.
    indices: &'a [u32],
    given: Vertices<'a>,
    made: &'a mut MadeVertices,
}

impl<'a> Clipper<'a> {
    pub fn new(draw: &'a Draw, indices: &'a [u32], given: Vertices<'a>, made: &'a mut MadeVertices) -> Self {
        Self {
            draw,
            region: draw.uniforms.viewport.region(draw.program.keys.position.clips_to_view_volume),
            indices,
            given,
            made,
        }
    }

    /// The ends of what is left of a line.
    pub fn line(mut self, line: Primitive) -> Option<[u16; 2]> {
        let ([from, to, _], planes) = self.start(line)?;
        let mut ends = [from, to];
        for plane in planes {
            let distances = ends.each_ref().map(|end| self.distance(plane, end));
            match distances.map(|distance| distance >= 0.0) {
                [true, true] => {}
                [true, false] => ends[1] = self.crossing(plane, (&ends[0], distances[0]), (&ends[1], distances[1])),
                [false, true] => ends[0] = self.crossing(plane, (&ends[1], distances[1]), (&ends[0], distances[0])),
                [false, false] => return None,
            }
        }
        Some(ends.map(|end| self.vertex(&end, line)))
    }

    /// What is left of a triangle: no corners, or three and more.
    pub fn triangle(mut self, triangle: Primitive) -> Polygon {
        let Some((corners, planes)) = self.start(triangle) else { return Polygon::new() };
        let (mut points, mut spare) = (&mut ArrayVec::from_iter(corners), &mut ArrayVec::new());
        for plane in planes {
            self.cut(plane, points, spare);
            std::mem::swap(&mut points, &mut spare);
        }
        let corners = points.iter().filter(|_| points.len() >= 3);
        corners.map(|point| Corner { vertex: self.vertex(point, triangle), starts_edge: point.starts_edge }).collect()
    }

    /// A primitive's corners and the planes that cut it, unless it has a coordinate that is no number.
    fn start(&self, primitive: Primitive) -> Option<([Point; 3], impl Iterator<Item = usize> + use<>)> {
        let [a, b, c] = primitive.corners.map(|corner| self.planes_beyond(corner));
        let Draw { program, uniforms, streams } = self.draw;
        let points: [Point; 3] = std::array::from_fn(|corner| {
            let vertex = primitive.corners[corner];
            let index = self.indices[usize::from(vertex)];
            Point {
                clip: cullet_interp::clip_coordinates(&program.keys.position, uniforms.transform, streams, index)
                    .map(f64::from),
                weights: std::array::from_fn(|other| f64::from(other == corner)),
                vertex: Some(vertex),
                starts_edge: primitive.has(Primitive::EDGE << corner),
            }
        });
        let is_finite = points.iter().all(|point| point.clip.iter().all(|coordinate| coordinate.is_finite()));
        // Depth first: behind the eye, the sides of the volume are inside out.
        let order = [4, 5, 6, 7, 0, 1, 2, 3].into_iter().chain(VIEW_PLANES..VIEW_PLANES + CLIP_PLANES);
        is_finite.then(|| (points, order.filter(move |plane| (a | b | c) >> plane & 1 == 1)))
    }

    fn planes_beyond(&self, vertex: u16) -> i32 {
        self.given.screen[usize::from(vertex)].planes_beyond()
    }

    /// The coordinate that a plane limits, and the limit at a point. An even plane is a lower limit, as is a user's.
    fn limit(&self, plane: usize, point: &Point) -> (usize, f64) {
        let (axis, upper, w) = (plane / 2, plane % 2, point.clip[3]);
        match axis {
            0 | 1 => (axis, f64::from([self.region.min, self.region.max][upper][axis]) * w),
            2 => (axis, f64::from([self.draw.uniforms.viewport.near, 1.0][upper]) * w),
            3 => (axis, W_RANGE[upper].into()),
            _ => (4 + plane - VIEW_PLANES, 0.0),
        }
    }

    /// How far inside a plane a point is.
    fn distance(&self, plane: usize, point: &Point) -> f64 {
        let (axis, limit) = self.limit(plane, point);
        let distance =
            if plane < VIEW_PLANES && plane % 2 == 1 { limit - point.clip[axis] } else { point.clip[axis] - limit };
        // The position stage has the last word on a vertex, or a neighbour that is not clipped would not join up.
        match point.vertex.map(|vertex| self.planes_beyond(vertex) >> plane & 1) {
            Some(0) => distance.max(0.0),
            Some(_) => distance.min(-f64::MIN_POSITIVE),
            None => distance,
        }
    }

    /// Always measured from the inside, so that the triangles on both sides of an edge get the same point.
    fn crossing(&self, plane: usize, (inside, depth): (&Point, f64), (outside, height): (&Point, f64)) -> Point {
        let share = depth / (depth - height);
        let between = |from: f64, to: f64| from + (to - from) * share;
        let mut point = Point {
            clip: std::array::from_fn(|axis| between(inside.clip[axis], outside.clip[axis])),
            weights: std::array::from_fn(|corner| between(inside.weights[corner], outside.weights[corner])),
            ..Point::default()
        };
        // Between huge coordinates the sum above is mostly rounding error.
        let (axis, limit) = self.limit(plane, &point);
        point.clip[axis] = limit;
        point
    }

    fn cut(&self, plane: usize, points: &[Point], kept: &mut ArrayVec<Point, MAX_CORNERS>) {
        kept.clear();
        // Rounding can make a degenerate polygon cross a plane more than twice. What does not fit then has no area.
        let mut keep = |point: Point| _ = kept.try_push(point);
        for (index, from) in points.iter().enumerate() {
            let to = points.get(index + 1).unwrap_or(&points[0]);
            let (start, end) = ((from, self.distance(plane, from)), (to, self.distance(plane, to)));
            match (start.1 >= 0.0, end.1 >= 0.0) {
                (true, true) => keep(*from),
                (true, false) => {
                    keep(*from);
                    // As in Mesa, an outline runs along a user's plane but not along the sides of the view.
                    keep(Point { starts_edge: plane >= VIEW_PLANES, ..self.crossing(plane, start, end) });
                }
                (false, true) => keep(Point { starts_edge: from.starts_edge, ..self.crossing(plane, end, start) }),
                (false, false) => {}
            }
        }
    }

    /// A vertex at a point of `primitive`.
    fn vertex(&mut self, point: &Point, primitive: Primitive) -> u16 {
        let (keys, new) = (&self.draw.program.keys, self.made.len);
        let original = point.vertex.filter(|&vertex| self.planes_beyond(vertex) == 0);
        self.made.screen[new] =
            original.map_or_else(|| self.project(point), |vertex| self.given.screen[usize::from(vertex)]);
        self.made.clip[new] = std::array::from_fn(|axis| point.clip[axis] as f32);
        self.made.len += 1;

        let layout = keys.varying.layout();
        for word in 0..layout.size() + usize::from(layout.point_size) {
            let of = |corner: u16| self.given.varyings[usize::from(corner) * layout.stride() + word];
            let mix = |value: fn(u32) -> f64| {
                (0..3).map(|corner| value(of(primitive.corners[corner])) * point.weights[corner]).sum::<f64>()
            };
            let channel = |value: fn(u32) -> f64| ((mix(value) + 0.5) as u32).min(ONE as u32);
            self.made.varyings[new * layout.stride() + word] = match (word < layout.first_float(), original) {
                (true, _) if keys.flat => of(primitive.provoking()),
                (_, Some(vertex)) => of(vertex),
                (true, None) => channel(|pair| (pair & 0xffff).into()) | channel(|pair| (pair >> 16).into()) << 16,
                (false, None) => (mix(|bits| f32::from_bits(bits).into()) as f32).to_bits(),
            };
        }
        new as u16
    }

    fn project(&self, point: &Point) -> ScreenVertex {
        let viewport = self.draw.uniforms.viewport;
        // Unlike `clamp`, this turns NaN into a number.
        let held = |value: f64, low: f32, high: f32| value.max(low.into()).min(high.into());
        let w_inverse = 1.0 / held(point.clip[3], W_RANGE[0], W_RANGE[1]);
        let window = |axis: usize, low: f32, high: f32| {
            held(point.clip[axis] * w_inverse, low, high) * f64::from(viewport.scale[axis])
                + f64::from(viewport.offset[axis])
        };
        let snapped = |axis: usize| {
            let pixels = held(window(axis, self.region.min[axis], self.region.max[axis]), GUARD_BAND[0], GUARD_BAND[1]);
            (pixels * f64::from(SUBPIXELS)).round_ties_even() as i32
        };
        ScreenVertex {
            x: snapped(0),
            y: snapped(1),
            z: window(2, viewport.near, 1.0) as f32,
            w_inverse: w_inverse as f32,
        }
    }
}
