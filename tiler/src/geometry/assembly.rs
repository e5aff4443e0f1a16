//! Between culling and setup: clipping, polygon modes and the count along a stippled line.

use arrayvec::ArrayVec;
use cullet_interp::{AliasedLine, Point, doubled_area};
use cullet_pipeline::numeric::SUBPIXELS;
use cullet_pipeline::{BATCH_PRIMITIVES, Kind, LANES, Primitive, PrimitiveList, ScreenVertex, Style, Vertices};

use super::Draw;
use super::clip::{Clipper, MAX_CORNERS, MadeVertices};
use crate::input::padded;
use crate::{SpecialPath, Stats};

/// Primitives of one kind that lie inside the clip volume.
pub(crate) struct Ready<'a> {
    pub kind: Kind,
    /// Padded to whole groups of [`LANES`].
    pub primitives: &'a [Primitive],
    pub count: usize,
    pub stipple_counts: &'a [f32; BATCH_PRIMITIVES + LANES],
    pub vertices: Vertices<'a>,
    /// The vertices' places in clip space, if they are the clipper's.
    pub clip: &'a [[f32; 4]],
}

/// Where finished primitives go.
pub(crate) trait Sink {
    /// Whether a triangle that covers no sample is of no use to it. If not, everything comes through the clipper.
    const NEEDS_SAMPLES: bool;

    fn accept(&mut self, draw: &Draw, ready: Ready, stats: &mut Stats);
}

/// Primitives on their way to the sink.
#[derive(bytemuck::Zeroable)]
pub(super) struct Pending {
    primitives: PrimitiveList,
    stipple_counts: [f32; BATCH_PRIMITIVES + LANES],
    /// Carries on from one batch to the next.
    stipple_count: f32,
    /// The flag for the next line that is drawn, since the one that had it may be clipped away.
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

pub(super) struct Assembly<'a, S> {
    draw: &'a Draw<'a>,
    /// Each of the batch's vertices' index in the draw's arrays.
    indices: &'a [u32],
    given: Vertices<'a>,
    pending: &'a mut Pending,
    sink: &'a mut S,
    stats: &'a mut Stats,
    kind: Kind,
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
        let (kind, stipples) = (draw.program.keys.kind, draw.program.stipples_lines());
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
            let Some([from, to]) = self.clip(primitive, |clipper| clipper.line(primitive)).flatten() else { return };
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
        let corners = self.clip(facet, |clipper| clipper.triangle(facet)).unwrap_or_default();
        let facing = self.draw.program.keys.cull.facing;
        let pieces = || (2..corners.len()).map(|last| [0, last - 1, last]);
        let areas: ArrayVec<f64, MAX_CORNERS> =
            pieces().map(|piece| self.area(piece.map(|corner| corners[corner].vertex))).collect();
        let orientation = sign(areas.iter().sum());
        let back = facing.is_back(orientation);
        if corners.len() < 3 {
            return self.stats.facets_clipped += 1;
        } else if orientation == 0 && S::NEEDS_SAMPLES && !facing.has_outlines() {
            return self.stats.facets_empty += 1;
        } else if facing.kind(back).is_none() {
            return self.stats.facets_culled += 1;
        }
        self.stats.facets_drawn += 1;
        for (piece @ [_, middle, last], piece_area) in pieces().zip(areas) {
            // Snapping can turn a sliver over, and then its neighbours cover it already.
            if facing.kind(back) == Some(Kind::Triangle) && sign(piece_area) != orientation {
                continue;
            }
            let on_outline = [middle == 1, true, last + 1 == corners.len()];
            let edges = (0..3).filter(|&edge| on_outline[edge] && corners[piece[edge]].starts_edge);
            let flags =
                edges.fold(2 | if back { Primitive::BACK } else { 0 }, |flags, edge| flags | Primitive::EDGE << edge);
            self.push_facet(Primitive { corners: piece.map(|corner| corners[corner].vertex), flags });
        }
    }

    /// A multiple of a triangle's area in the window, positive if its corners go counterclockwise.
    fn area(&self, corners: [u16; 3]) -> f64 {
        if S::NEEDS_SAMPLES {
            // Exact: it has at most 47 bits.
            return doubled_area(corners.map(|corner| self.point(corner))) as f64;
        }
        // Snapping would flatten a small facet, which selection and feedback must still report.
        let [scale_x, scale_y, _] = self.draw.uniforms.viewport.scale;
        let [a, b, c] = corners.map(|corner| {
            let [x, y, _, w] = self.pending.made.clip[usize::from(corner)].map(f64::from);
            [x / w * f64::from(scale_x.signum()), y / w * f64::from(scale_y.signum())]
        });
        (b[0] - a[0]) * (c[1] - a[1]) - (c[0] - a[0]) * (b[1] - a[1])
    }

    /// Runs `cut`, unless the primitive lies wholly beyond one plane.
    fn clip<R>(&mut self, primitive: Primitive, cut: impl FnOnce(Clipper) -> R) -> Option<R> {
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
        Some(cut(Clipper::new(self.draw, self.indices, self.given, &mut self.pending.made)))
    }

    /// Draws a facet in its polygon mode.
    fn push_facet(&mut self, facet: Primitive) {
        let Some(kind) = self.draw.program.keys.cull.facing.kind(facet.has(Primitive::BACK)) else { return };
        if kind == Kind::Triangle {
            if !S::NEEDS_SAMPLES
                || !self.draw.program.keys.position.clips_to_view_volume
                || self.area(facet.corners) != 0.0
            {
                self.push(kind, facet);
            }
            return;
        }
        // In this order the edges of a split quad or polygon follow each other around it.
        for first in [2, 0, 1].into_iter().filter(|&edge| facet.has(Primitive::EDGE << edge)) {
            let provoking = ((facet.flags & Primitive::PROVOKING) + 3 - first as u16) % 3;
            let corners = [first, first + 1, first + 2].map(|corner| facet.corners[corner % 3]);
            let part = Primitive { corners, flags: provoking | facet.flags & Primitive::BACK };
            if kind == Kind::Line { self.push_line(part) } else { self.push(kind, part) }
        }
    }

    fn note_restart(&mut self, primitive: Primitive) {
        if primitive.has(Primitive::RESTARTS_STIPPLE) {
            (self.pending.restart, self.pending.stipple_count) = (Primitive::RESTARTS_STIPPLE, 0.0);
        }
    }

    fn push_line(&mut self, line: Primitive) {
        let flags = line.flags | std::mem::take(&mut self.pending.restart);
        self.push(Kind::Line, Primitive { flags, ..line });
        if self.stipples {
            let (count, period) = (self.pending.stipple_count, 16.0 * self.draw.uniforms.raster.line_repeat);
            self.pending.stipple_counts[self.count - 1] = count;
            self.pending.stipple_count = (count + self.stipple_length(line)) % period;
        }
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

    #[inline]
    fn push(&mut self, kind: Kind, primitive: Primitive) {
        if kind != self.kind || self.count == BATCH_PRIMITIVES {
            self.flush();
            self.kind = kind;
        }
        self.pending.primitives[self.count] = primitive;
        self.count += 1;
    }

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

fn sign(area: f64) -> i64 {
    i64::from(area > 0.0) - i64::from(area < 0.0)
}
