//! Cuts lines and triangles to the clip volume.
//!
//! Thanks to the guard band few primitives come here, so both back ends share this, and it can afford `f64`.

mod vertex;

use arrayvec::ArrayVec;
use cullet_pipeline::numeric::W_RANGE;
use cullet_pipeline::{CLIP_PLANES, Primitive, Region, Vertices};
pub(super) use vertex::MadeVertices;

use super::Draw;

/// Planes are numbered as the position stage's bits are: the least and greatest x, y, z and w, and then the user's.
const VIEW_PLANES: usize = 8;
/// The bits of the near and far planes and those of w.
const DEPTH_PLANES: i32 = 0xf0;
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
    /// x, y, z and w, and then its distance from each user plane: see [`cullet_interp::ClipCoordinates`].
    clip: [f64; 4 + CLIP_PLANES],
    /// The share that each of the primitive's corners has in it.
    weights: [f64; 3],
    /// The vertex that it is, unless a plane made it.
    vertex: Option<u16>,
    starts_edge: bool,
}

/// One end of an edge that a plane may cut.
#[derive(Clone, Copy)]
struct End<'a> {
    point: &'a Point,
    /// How far inside the plane it is.
    distance: f64,
}

impl End<'_> {
    fn is_inside(self) -> bool {
        self.distance >= 0.0
    }
}

/// Clips one primitive.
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
        let mut corners = ArrayVec::new();
        self.corners(line, &mut corners)?;
        let mut points = [corners[0], corners[1]];
        for plane in self.cutting_planes(line) {
            let [from, to] = points.each_ref().map(|point| self.measure(plane, point));
            match (from.is_inside(), to.is_inside()) {
                (true, true) => {}
                (true, false) => points[1] = self.crossing(plane, from, to),
                (false, true) => points[0] = self.crossing(plane, to, from),
                (false, false) => return None,
            }
        }
        Some(points.map(|point| self.vertex(&point, line)))
    }

    /// What is left of a triangle: no corners, or three and more.
    pub fn triangle(mut self, triangle: Primitive) -> Polygon {
        let mut polygon = Polygon::new();
        // References, so that a swap moves no points.
        let mut points = &mut ArrayVec::new();
        let mut spare = &mut ArrayVec::new();
        if self.corners(triangle, points).is_none() {
            return polygon;
        }
        for plane in self.cutting_planes(triangle) {
            self.cut(plane, points, spare);
            std::mem::swap(&mut points, &mut spare);
        }
        if points.len() >= 3 {
            for point in points {
                polygon.push(Corner { vertex: self.vertex(point, triangle), starts_edge: point.starts_edge });
            }
        }
        polygon
    }

    /// Adds a primitive's corners to `points`, unless a coordinate is not finite. The position stage keeps no clip
    /// coordinates, so they are computed again.
    fn corners(&self, primitive: Primitive, points: &mut ArrayVec<Point, MAX_CORNERS>) -> Option<()> {
        let Draw { program, uniforms, streams } = self.draw;
        for (corner, vertex) in primitive.corners.into_iter().enumerate() {
            let index = self.indices[usize::from(vertex)];
            let clip = cullet_interp::clip_coordinates(&program.keys.position, uniforms.transform, streams, index);
            if !clip.iter().fold(true, |are_finite, coordinate| are_finite & coordinate.is_finite()) {
                return None;
            }
            points.push(Point {
                clip: std::array::from_fn(|axis| clip[axis].into()),
                weights: std::array::from_fn(|other| f64::from(other == corner)),
                vertex: Some(vertex),
                starts_edge: primitive.has(Primitive::EDGE << corner),
            });
        }
        Some(())
    }

    /// The planes that any of a primitive's corners is beyond, in the order in which they cut.
    fn cutting_planes(&self, primitive: Primitive) -> impl Iterator<Item = usize> + use<> {
        let [a, b, c] = primitive.corners;
        let mut left = self.planes_beyond(a) | self.planes_beyond(b) | self.planes_beyond(c);
        // The near and far planes and those of w cut first: behind the eye, the sides of the volume are inside out.
        std::iter::from_fn(move || {
            let first_to_cut = if left & DEPTH_PLANES != 0 { left & DEPTH_PLANES } else { left };
            if first_to_cut == 0 {
                return None;
            }
            let plane = first_to_cut.trailing_zeros();
            left ^= 1 << plane;
            Some(plane as usize)
        })
    }

    fn planes_beyond(&self, vertex: u16) -> i32 {
        self.given.screen[usize::from(vertex)].planes_beyond()
    }

    /// Which of [`Point::clip`] a plane limits, and the limit at a point.
    fn limit(&self, plane: usize, point: &Point) -> (usize, f64) {
        let axis = plane / 2;
        let lower_or_upper = |lower: f32, upper: f32| f64::from(if is_upper_limit(plane) { upper } else { lower });
        let w = point.clip[3];
        match axis {
            0 | 1 => (axis, lower_or_upper(self.region.min[axis], self.region.max[axis]) * w),
            2 => (axis, lower_or_upper(self.draw.uniforms.viewport.near, 1.0) * w),
            3 => (axis, lower_or_upper(W_RANGE[0], W_RANGE[1])),
            _ => (4 + plane - VIEW_PLANES, 0.0),
        }
    }

    fn measure<'p>(&self, plane: usize, point: &'p Point) -> End<'p> {
        let (axis, limit) = self.limit(plane, point);
        let mut distance = if is_upper_limit(plane) { limit - point.clip[axis] } else { point.clip[axis] - limit };
        // The position stage has the last word on a vertex, or a neighbour that is not clipped would not join up.
        if let Some(vertex) = point.vertex {
            let is_beyond = self.planes_beyond(vertex) & (1 << plane) != 0;
            distance = if is_beyond { distance.min(-f64::MIN_POSITIVE) } else { distance.max(0.0) };
        }
        End { point, distance }
    }

    /// Always measured from the inside, so that the triangles on both sides of an edge get the same point.
    fn crossing(&self, plane: usize, inside: End, outside: End) -> Point {
        let share = inside.distance / (inside.distance - outside.distance);
        let between = |from: f64, to: f64| from + (to - from) * share;
        let mut point = Point {
            clip: std::array::from_fn(|axis| between(inside.point.clip[axis], outside.point.clip[axis])),
            weights: std::array::from_fn(|corner| between(inside.point.weights[corner], outside.point.weights[corner])),
            ..Point::default()
        };
        // Between huge coordinates the sum above is mostly rounding error, so the point is put on the plane.
        let (axis, limit) = self.limit(plane, &point);
        point.clip[axis] = limit;
        point
    }

    /// One step of Sutherland and Hodgman's method: what a plane leaves of a polygon.
    fn cut(&self, plane: usize, points: &[Point], kept: &mut ArrayVec<Point, MAX_CORNERS>) {
        kept.clear();
        // Rounding can make a degenerate polygon cross a plane more than twice. What does not fit then has no area.
        let mut keep = |point: Point| {
            let _ = kept.try_push(point);
        };
        let Some(first) = points.first().map(|point| self.measure(plane, point)) else { return };
        let mut from = first;
        for (index, point) in points.iter().enumerate() {
            let to = points.get(index + 1).map_or(first, |next| self.measure(plane, next));
            match (from.is_inside(), to.is_inside()) {
                (true, true) => keep(*point),
                (true, false) => {
                    keep(*point);
                    // As in Mesa, an outline runs along a user's plane but not along the sides of the view.
                    keep(Point { starts_edge: plane >= VIEW_PLANES, ..self.crossing(plane, from, to) });
                }
                (false, true) => keep(Point { starts_edge: point.starts_edge, ..self.crossing(plane, to, from) }),
                (false, false) => {}
            }
            from = to;
        }
    }
}

fn is_upper_limit(plane: usize) -> bool {
    plane < VIEW_PLANES && plane % 2 == 1
}
