//! Takes one batch through the stages before setup.

use cullet_pipeline::{CullJob, Kind, LANES, Primitive, PrimitiveList, Streams, Uniforms, VertexJob, Vertices};

use super::Sink;
use super::assembly::{Assembly, Pending};
use crate::Stats;
use crate::input::{Batch, padded};
use crate::kernels::Program;

/// One draw, as the stages see it.
pub(crate) struct Draw<'a> {
    pub program: &'a Program,
    pub uniforms: Uniforms<'a>,
    pub streams: &'a Streams<'a>,
}

/// One thread's working memory.
#[derive(bytemuck::Zeroable)]
pub(crate) struct Stages {
    vertices: Vertices,
    survivors: PrimitiveList,
    pending: Pending,
}

impl Stages {
    pub fn new() -> Box<Self> {
        bytemuck::zeroed_box()
    }

    /// Hands `sink` what is left of a batch after culling and clipping.
    pub fn run<S: Sink>(&mut self, draw: &Draw, batch: Batch, sink: &mut S, stats: &mut Stats) {
        let (program, keys, uniforms) = (draw.program, &draw.program.keys, &draw.uniforms);
        let (streams, indices) = (draw.streams, batch.indices);
        let job = VertexJob { uniforms, streams, indices, vertices: &mut self.vertices };
        let any_outside = program.position.position(&keys.position, job, &mut stats.interpreted);

        // Even a facet that is culled may restart the stipple pattern of its polygon's outline.
        let is_culled_here = keys.kind == Kind::Triangle && S::NEEDS_SAMPLES && !program.stipples_lines();
        let (primitives, count) = if is_culled_here {
            let (triangles, count) = (batch.primitives, batch.count);
            let job = CullJob { uniforms, triangles, count, vertices: &self.vertices, survivors: &mut self.survivors };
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

        if keys.varying.layout().stride() > 0 {
            // Finding the vertices in use costs about as much as to copy a colour for them all.
            let is_worth_marking = keys.varying.vertex.lighting.is_some() || 8 * count < batch.count;
            let needed = &mut self.vertices.needed;
            needed[..indices.len() / LANES].fill((!is_worth_marking).into());
            if is_worth_marking {
                primitives
                    .iter()
                    .flat_map(|primitive| primitive.corners)
                    .for_each(|corner| needed[usize::from(corner) / LANES] = 1);
            }
            let job = VertexJob { uniforms, streams, indices, vertices: &mut self.vertices };
            program.varying.varying(&keys.varying, job, &mut stats.interpreted);
        }

        if is_culled_here && !any_outside && !keys.position.exact {
            stats.facets_drawn += count as u64;
            return sink.accept(draw, self.pending.ready(Kind::Triangle, primitives, count, &self.vertices), stats);
        }
        let mut assembly = Assembly::new(draw, &mut self.vertices, &mut self.pending, sink, stats);
        for &primitive in &primitives[..count] {
            match keys.kind {
                Kind::Point => assembly.point(primitive),
                Kind::Line => assembly.line(primitive),
                Kind::Triangle if is_culled_here && !primitive.has(Primitive::NEEDS_CLIPPING) => {
                    assembly.whole_facet(primitive)
                }
                Kind::Triangle => assembly.clipped_facet(primitive),
            }
        }
        assembly.finish();
    }
}
