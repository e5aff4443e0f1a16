//! Takes one batch through the stages before setup.

use cullet_pipeline::{
    BATCH_VERTICES, CullJob, Kind, LANES, MAX_VERTEX_WORDS, PositionJob, Primitive, PrimitiveList, ScreenVertex,
    Streams, Uniforms, VaryingJob, VertexLayout, Vertices,
};

use super::Sink;
use super::assembly::{Assembly, Pending};
use crate::input::{Batch, padded};
use crate::kernels::Program;
use crate::{Interpreted, SpecialPath, Stats};

/// One draw, as the stages see it.
pub(crate) struct Draw<'a> {
    pub program: &'a Program,
    pub uniforms: Uniforms<'a>,
    pub streams: &'a Streams<'a>,
}

impl Draw<'_> {
    /// Runs the position stage. Returns whether any vertex is outside the clip volume.
    pub(super) fn position(&self, indices: &[u32], screen: &mut [ScreenVertex], tally: &mut Interpreted) -> bool {
        let job = PositionJob { uniforms: &self.uniforms, streams: self.streams, indices, screen };
        self.program.position.position(&self.program.keys.position, job, tally)
    }

    /// Runs the varying stage.
    pub(super) fn vary(&self, indices: &[u32], needed: &[u8], varyings: &mut [u32], tally: &mut Interpreted) {
        if self.program.keys.varying.varyings != Default::default()
            || self.program.keys.varying.vertex.point_attenuation
        {
            let job = VaryingJob { uniforms: &self.uniforms, streams: self.streams, indices, needed, varyings };
            self.program.varying.varying(&self.program.keys.varying, job, tally);
        }
    }
}

/// Vertices that have been through the position stage.
#[derive(Clone, Copy)]
pub(crate) struct Placed<'a> {
    pub vertices: Vertices<'a>,
    pub any_outside: bool,
}

/// One thread's working memory.
#[repr(C, align(64))]
#[derive(bytemuck::Zeroable)]
pub(crate) struct Stages {
    screen: [ScreenVertex; BATCH_VERTICES],
    varyings: [u32; BATCH_VERTICES * MAX_VERTEX_WORDS + VertexLayout::SLACK],
    needed: [u8; BATCH_VERTICES / LANES],
    survivors: PrimitiveList,
    pending: Pending,
}

impl Stages {
    pub fn new() -> Box<Self> {
        bytemuck::zeroed_box()
    }

    /// Hands `sink` what is left of a batch after culling and clipping. Its vertices may be `shared`, and then done.
    pub fn run<S: Sink>(&mut self, draw: &Draw, batch: Batch, shared: Option<Placed>, sink: &mut S, stats: &mut Stats) {
        let (program, keys) = (draw.program, &draw.program.keys);
        let any_outside = match shared {
            Some(shared) => shared.any_outside,
            None => draw.position(batch.indices, &mut self.screen, &mut stats.interpreted),
        };
        let screen = shared.map_or(&self.screen[..], |shared| shared.vertices.screen);

        // Even a facet that is culled may restart the stipple pattern of its polygon's outline.
        let is_culled_here = keys.kind == Kind::Triangle && S::NEEDS_SAMPLES && !program.stipples_lines();
        let (primitives, count) = if is_culled_here {
            let Batch { primitives: triangles, count, .. } = batch;
            let job = CullJob { uniforms: &draw.uniforms, triangles, count, screen, survivors: &mut self.survivors };
            let counts = program.cull.cull(&keys.cull, job, &mut stats.interpreted);
            stats.facets_culled += u64::from(counts.culled);
            stats.facets_clipped += u64::from(counts.outside);
            stats.facets_empty += count as u64 - u64::from(counts.survivors + counts.culled + counts.outside);
            (padded(&mut self.survivors, counts.survivors as usize), counts.survivors as usize)
        } else {
            (batch.primitives, batch.count)
        };
        if count == 0 {
            return;
        }

        if shared.is_none() {
            // Finding the vertices in use costs about as much as to copy a colour for them all.
            let is_worth_marking = keys.varying.vertex.lighting.is_some() || 8 * count < batch.count;
            stats.paths.note_if(is_worth_marking, SpecialPath::OnlyNeededVertices);
            self.needed = [(!is_worth_marking).into(); _];
            for corner in primitives.iter().filter(|_| is_worth_marking).flat_map(|primitive| &primitive.corners) {
                self.needed[usize::from(*corner) % BATCH_VERTICES / LANES] = 1;
            }
            draw.vary(batch.indices, &self.needed, &mut self.varyings, &mut stats.interpreted);
        }
        let vertices = shared.map_or(Vertices { screen, varyings: &self.varyings }, |shared| shared.vertices);

        if is_culled_here && !any_outside && !keys.position.clips_to_view_volume {
            stats.facets_drawn += count as u64;
            stats.paths.note(SpecialPath::NothingToAssemble);
            return sink.accept(draw, self.pending.ready(Kind::Triangle, primitives, count, vertices), stats);
        }
        let mut assembly = Assembly::new(draw, batch.indices, vertices, &mut self.pending, sink, stats);
        for &primitive in &primitives[..count] {
            match keys.kind {
                Kind::Point | Kind::Line => assembly.point_or_line(primitive),
                Kind::Triangle if is_culled_here && !primitive.has(Primitive::NEEDS_CLIPPING) => {
                    assembly.whole_facet(primitive)
                }
                Kind::Triangle => assembly.clipped_facet(primitive),
            }
        }
        assembly.finish();
    }
}
