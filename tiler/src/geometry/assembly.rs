//! Between culling and setup: clipping, polygon modes and the count along a stippled line.

use arrayvec::ArrayVec;
use cullet_interp::{AliasedLine, Point, doubled_area};
use cullet_pipeline::numeric::SUBPIXELS;
use cullet_pipeline::{BATCH_PRIMITIVES, Kind, LANES, Primitive, PrimitiveList, ScreenVertex, Style, Vertices};

use super::clip::{Clipper, Corner, MAX_CORNERS, MadeVertices};
use super::{Draw, Ready, Sink};
use crate::input::padded;
use crate::{SpecialPath, Stats};

/// Bits in a line's stipple pattern.
const PATTERN_BITS: f32 = 16.0;

/// Primitives on their way to the sink.
#[derive(bytemuck::Zeroable)]
pub(super) struct Pending {
    primitives: PrimitiveList,
    stipple_counts: [f32; BATCH_PRIMITIVES + LANES],
    /// Carries on from one batch to the next.
    stipple_count: f32,
    /// [`Primitive::RESTARTS_STIPPLE`] or zero, for the next line drawn: the one that had it may be clipped away.
    restart: u16,
    made: MadeVertices,
}

impl Pending {
    pub fn ready<'a>(
        &'a self,
        kind: Kind,
        primitives: &'a [Primitive],
        count: usize,
        vertices: Vertices<'a>,
    ) -> Ready<'a> {
        Ready { kind, primitives, count, stipple_counts: &self.stipple_counts, vertices, clip: &self.made.clip }
    }
}

/// Takes one batch's primitives in order, and hands the sink as many at a time as have the same kind and vertices.
pub(super) struct Assembly<'a, S> {
    draw: &'a Draw<'a>,
    /// Each of the batch's vertices' index in the draw's arrays.
    indices: &'a [u32],
    /// The batch's vertices.
    given: Vertices<'a>,
    pending: &'a mut Pending,
    sink: &'a mut S,
    stats: &'a mut Stats,
    /// What the pending primitives are.
    kind: Kind,
    /// How many are pending.
    count: usize,
    /// The pending primitives' corners are the clipper's vertices, not the batch's.
    is_clipped: bool,
    stipples: bool,
}

impl<'a, S: Sink> Assembly<'a, S> {
    pub fn new(
        draw: &'a Draw,
        indices: &'a [u32],
        given: Vertices<'a>,
        pending: &'a mut Pending,
        sink: &'a mut S,
        stats: &'a mut Stats,
    ) -> Self {
        let kind = draw.program.keys.kind;
        let stipples = draw.program.stipples_lines();
        Self { draw, indices, given, pending, sink, stats, kind, count: 0, is_clipped: false, stipples }
    }

    /// The vertices of the pending primitives.
    fn vertices(&self) -> Vertices<'_> {
        if self.is_clipped { self.pending.made.get() } else { self.given }
    }

    fn point(&self, corner: u16) -> Point {
        let vertex = self.vertices().screen[usize::from(corner)];
        [vertex.x, vertex.y]
    }

    fn use_given_vertices(&mut self) {
        if self.is_clipped {
            self.flush();
            self.is_clipped = false;
        }
    }

    pub fn point_or_line(&mut self, mut primitive: Primitive) {
        self.note_restart(primitive);
        let is_inside = |end: usize| self.given.screen[usize::from(primitive.corners[end])].x != ScreenVertex::OUTSIDE;
        if S::NEEDS_SAMPLES && is_inside(0) && is_inside(1) {
            self.use_given_vertices();
        } else {
            let Some(clipper) = self.clipper_for(primitive) else { return };
            let Some([from, to]) = clipper.line(primitive) else { return };
            primitive.corners = [from, to, to];
        }
        if self.kind == Kind::Line { self.push_line(primitive) } else { self.push(Kind::Point, primitive) }
    }

    /// A facet that has passed the cull stage and needs no clipping.
    pub fn whole_facet(&mut self, facet: Primitive) {
        self.note_restart(facet);
        self.stats.facets_drawn += 1;
        self.use_given_vertices();
        self.push_facet(facet);
    }

    /// A facet whose facing is known only after clipping. All its pieces get that of the whole.
    pub fn clipped_facet(&mut self, facet: Primitive) {
        self.note_restart(facet);
        let polygon = self.clipper_for(facet).map(|clipper| clipper.triangle(facet)).unwrap_or_default();
        if polygon.is_empty() {
            self.stats.facets_clipped += 1;
            return;
        }

        let pieces = || (2..polygon.len()).map(|last| fan_piece(&polygon, last));
        let areas: ArrayVec<f64, MAX_CORNERS> = pieces().map(|piece| self.area(piece.corners)).collect();
        let orientation = sign(areas.iter().sum());
        let facing = self.draw.program.keys.cull.facing;
        if orientation == 0 && S::NEEDS_SAMPLES && !facing.has_outlines() {
            self.stats.facets_empty += 1;
            return;
        }
        let is_back = facing.is_back(orientation);
        let Some(drawn_as) = facing.kind(is_back) else {
            self.stats.facets_culled += 1;
            return;
        };

        self.stats.facets_drawn += 1;
        for (mut piece, area) in pieces().zip(areas) {
            // Snapping can turn a sliver over, and then its neighbours cover it already.
            if drawn_as == Kind::Triangle && sign(area) != orientation {
                continue;
            }
            if is_back {
                piece.flags |= Primitive::BACK;
            }
            self.push_facet(piece);
        }
    }

    /// A multiple of a triangle's area in the window, positive if its corners go counterclockwise.
    fn area(&self, corners: [u16; 3]) -> f64 {
        if S::NEEDS_SAMPLES {
            // Exact: it has at most 47 bits.
            return doubled_area(corners.map(|corner| self.point(corner))) as f64;
        }
        // Snapping would flatten a small facet, which selection and feedback must still report. For such a sink every
        // corner is the clipper's, so its place in clip space is known.
        let [scale_x, scale_y, _] = self.draw.uniforms.viewport.scale;
        let [a, b, c] = corners.map(|corner| {
            let [x, y, _, w] = self.pending.made.clip[usize::from(corner)].map(f64::from);
            [x / w * f64::from(scale_x.signum()), y / w * f64::from(scale_y.signum())]
        });
        (b[0] - a[0]) * (c[1] - a[1]) - (c[0] - a[0]) * (b[1] - a[1])
    }

    /// A clipper with room for one more primitive, unless all this one's corners are beyond the same plane.
    fn clipper_for(&mut self, primitive: Primitive) -> Option<Clipper<'_>> {
        let [a, b, c] = primitive.corners.map(|corner| self.given.screen[usize::from(corner)].planes_beyond());
        if a & b & c != 0 {
            return None;
        }
        self.stats.paths.note(SpecialPath::Clipped);
        if !self.is_clipped || self.pending.made.is_full() {
            self.stats.paths.note_if(self.is_clipped, SpecialPath::FullClipper);
            self.flush();
            self.pending.made.clear();
            self.is_clipped = true;
        }
        Some(Clipper::new(self.draw, self.indices, self.given, &mut self.pending.made))
    }

    /// Draws a facet in its polygon mode.
    fn push_facet(&mut self, facet: Primitive) {
        let keys = &self.draw.program.keys;
        match keys.cull.facing.kind(facet.has(Primitive::BACK)) {
            Some(Kind::Triangle) => {
                // With outlines, facets without area get this far for their edges' sake. Setup cannot fill one.
                let may_be_empty = S::NEEDS_SAMPLES && keys.position.clips_to_view_volume;
                if !may_be_empty || self.area(facet.corners) != 0.0 {
                    self.push(Kind::Triangle, facet);
                }
            }
            Some(kind) => self.push_outline(kind, facet),
            None => {}
        }
    }

    /// Draws a facet's flagged edges as lines, or the corners that start them as points.
    #[inline]
    fn push_outline(&mut self, kind: Kind, facet: Primitive) {
        // In this order the edges of a split quad or polygon follow each other around it.
        self.push_edge::<2>(kind, facet);
        self.push_edge::<0>(kind, facet);
        self.push_edge::<1>(kind, facet);
    }

    /// Draws the part of an outline that starts at corner `FIRST`, if it is flagged.
    #[inline(always)]
    fn push_edge<const FIRST: usize>(&mut self, kind: Kind, facet: Primitive) {
        if !facet.has(Primitive::EDGE << FIRST) {
            return;
        }
        // The corners turn so that the edge comes first. All three stay, for polygon offset.
        let corners = [facet.corners[FIRST], facet.corners[(FIRST + 1) % 3], facet.corners[(FIRST + 2) % 3]];
        let provoking = ((facet.flags & Primitive::PROVOKING) + 3 - FIRST as u16) % 3;
        let part = Primitive { corners, flags: provoking | (facet.flags & Primitive::BACK) };
        if kind == Kind::Line { self.push_line(part) } else { self.push(kind, part) }
    }

    fn note_restart(&mut self, primitive: Primitive) {
        if primitive.has(Primitive::RESTARTS_STIPPLE) {
            self.pending.restart = Primitive::RESTARTS_STIPPLE;
            self.pending.stipple_count = 0.0;
        }
    }

    #[inline(always)]
    fn push_line(&mut self, line: Primitive) {
        let flags = line.flags | std::mem::take(&mut self.pending.restart);
        self.push(Kind::Line, Primitive { flags, ..line });
        if self.stipples {
            self.count_stipple(line);
        }
    }

    /// Notes where in the pattern the line that was just pushed starts, and moves on past it.
    #[inline(never)]
    fn count_stipple(&mut self, line: Primitive) {
        let start = self.pending.stipple_count;
        let period = PATTERN_BITS * self.draw.uniforms.raster.line_repeat;
        self.pending.stipple_counts[self.count - 1] = start;
        self.pending.stipple_count = (start + self.stipple_length(line)) % period;
    }

    /// How far a line moves the stipple pattern on: by its fragments if it is aliased, or else by its length.
    fn stipple_length(&self, line: Primitive) -> f32 {
        let [from, to] = [0, 1].map(|end| self.point(line.corners[end]));
        if self.draw.program.raster(Kind::Line).shade_key.style == Style::Aliased {
            return AliasedLine::new(self.draw.uniforms.raster, [from, to]).steps() as f32;
        }
        let [x, y] = [0, 1].map(|axis| (to[axis] - from[axis]) as f32);
        (x * x + y * y).sqrt() / SUBPIXELS as f32
    }

    #[inline(always)]
    fn push(&mut self, kind: Kind, primitive: Primitive) {
        if kind != self.kind || self.count == BATCH_PRIMITIVES {
            self.flush();
            self.kind = kind;
        }
        self.pending.primitives[self.count] = primitive;
        self.count += 1;
    }

    #[inline(never)]
    fn flush(&mut self) {
        let count = std::mem::take(&mut self.count);
        if count > 0 {
            let len = padded(&mut self.pending.primitives, count).len();
            let vertices = if self.is_clipped { self.pending.made.get() } else { self.given };
            let ready = self.pending.ready(self.kind, &self.pending.primitives[..len], count, vertices);
            self.sink.accept(self.draw, ready, self.stats);
        }
    }

    pub fn finish(mut self) {
        self.flush();
    }
}

/// The triangle of a fan around a polygon's first corner that ends at corner `last`.
fn fan_piece(polygon: &[Corner], last: usize) -> Primitive {
    let corners = [polygon[0], polygon[last - 1], polygon[last]];
    // Of the edges from the first corner, only the fan's first and last are the polygon's own.
    let is_polygon_edge = [last == 2, true, last + 1 == polygon.len()];
    // Any corner could provoke, since the clipper gives them all a flat primitive's colours.
    let mut flags = Primitive::THIRD_PROVOKES;
    for edge in 0..3 {
        if is_polygon_edge[edge] && corners[edge].starts_edge {
            flags |= Primitive::EDGE << edge;
        }
    }
    Primitive { corners: corners.map(|corner| corner.vertex), flags }
}

/// Unlike `signum`, this is zero for zero and for NaN.
fn sign(area: f64) -> i64 {
    i64::from(area > 0.0) - i64::from(area < 0.0)
}
