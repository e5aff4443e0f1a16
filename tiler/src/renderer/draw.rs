//! Checks a draw, and queues it.

use cullet_pipeline::Kind;

use super::Renderer;
use crate::geometry::Lent;
use crate::queue::NewDraw;
use crate::{Array, Failure, Geometry, SpecialPath, Topology};

impl Renderer {
    /// Queues a draw with the present state. `arrays` must hold the positions.
    pub fn draw(&mut self, arrays: &[Array], geometry: Geometry) -> Result<(), Failure> {
        let kind = geometry.kind();
        let count = geometry.primitives();
        if count == 0 {
            return Ok(());
        }
        let mesh = match geometry {
            Geometry::Elements(elements) => elements.cached_mesh()?,
            Geometry::Mesh(_) | Geometry::Clustered(_) => None,
        };
        let geometry = mesh.as_ref().map_or(geometry, Geometry::Mesh);
        geometry.check(arrays)?;
        if self.count_draw(kind, count as u64) {
            return Ok(());
        }
        self.stats.paths.note_if(mesh.is_some(), SpecialPath::CachedMesh);
        let clustered = geometry.clustered(arrays, self.frames, &self.budgets);
        let geometry = clustered.as_ref().map_or(geometry, Geometry::Clustered);
        self.queue_draw(arrays, geometry, kind, count)
    }

    #[inline]
    fn queue_draw(&mut self, arrays: &[Array], geometry: Geometry, kind: Kind, count: usize) -> Result<(), Failure> {
        if self.programs.used() >= self.budgets.queued_programs {
            self.stats.paths.note(SpecialPath::TooManyPrograms);
            self.flush()?;
        }
        let (program, has_new_program) = self.programs.find(&mut self.state.key, arrays, kind)?;
        let is_chained = program.stipples_lines() && has_long_outlines(geometry);
        let is_serial = is_chained && count > self.budgets.chained_primitives;
        // Whatever the packets before it report, the draw is queued: it is the one that has the new program.
        let sent = if is_serial { self.dispatch.open_serial_packet(&mut self.stats) } else { Ok(()) };

        let max_copied_bytes = self.budgets.copied_bytes_for(count, self.threads);
        let draw =
            NewDraw { program, has_new_program, arrays, geometry, primitives: count, is_chained, max_copied_bytes };
        if !self.dispatch.push(draw, &mut self.state, &mut self.stats.paths) {
            self.stats.paths.note(SpecialPath::BorrowedArrays);
            return sent.and(self.dispatch.catch_up(Some(Lent { arrays, geometry })));
        }
        if is_serial || self.dispatch.has_full_packet() {
            return sent.and(self.dispatch.send(true, &mut self.stats));
        }
        sent
    }

    /// Counts a draw. Returns whether that is all there is to do, because the state lets nothing of it show.
    fn count_draw(&mut self, kind: Kind, primitives: u64) -> bool {
        let facing = self.state.key.get().primitive.facing;
        let facets = if kind == Kind::Triangle { primitives } else { 0 };
        self.stats.draws += 1;
        self.stats.facets_submitted += facets;
        if facets > 0 && facing.front.is_none() && facing.back.is_none() {
            self.stats.facets_culled += facets;
            self.stats.paths.note(SpecialPath::AllFacesCulled);
            return true;
        }
        let draws_points_or_lines = kind != Kind::Triangle || facing.has_outlines();
        let pixels = self.state.viewport.get().region(draws_points_or_lines).pixels;
        if pixels.is_empty() || self.target_rect.is_empty() {
            self.stats.facets_clipped += facets;
            self.stats.paths.note(SpecialPath::NoPixels);
            return true;
        }
        assert_eq!(pixels.intersect(self.target_rect), pixels, "the viewport's pixels are in the target");
        false
    }
}

/// Whether a stipple pattern may run on across more than the two triangles of a quad.
fn has_long_outlines(geometry: Geometry) -> bool {
    match geometry {
        Geometry::Elements(elements) => {
            matches!(elements.topology, Topology::LineStrip | Topology::LineLoop | Topology::Polygon)
        }
        Geometry::Mesh(_) | Geometry::Clustered(_) => true,
    }
}
