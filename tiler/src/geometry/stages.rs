//! Takes one batch through the stages before setup.

use std::ops::Range;

use cullet_pipeline::{
    BATCH_VERTICES, CullJob, Kind, LANES, MAX_VERTEX_WORDS, PositionJob, Primitive, PrimitiveList, ScreenVertex,
    Streams, Uniforms, VaryingJob, Varyings, VertexLayout, Vertices,
};

use super::Sink;
use super::assembly::{Assembly, Pending};
use crate::input::{Batch, Batcher, padded};
use crate::kernels::Program;
use crate::{Geometry, Interpreted, SpecialPath, Stats};

/// Without lighting, the vertices in use are marked only if fewer than one primitive in this many survives culling.
const FEW_SURVIVORS: usize = 8;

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

    /// Runs the cull stage. Returns the same batch with only the triangles that survive.
    #[inline]
    fn cull<'b>(
        &self,
        batch: Batch<'b>,
        screen: &[ScreenVertex],
        survivors: &'b mut PrimitiveList,
        stats: &mut Stats,
    ) -> Batch<'b> {
        let job =
            CullJob { uniforms: &self.uniforms, triangles: batch.primitives, count: batch.count, screen, survivors };
        let counts = self.program.cull.cull(&self.program.keys.cull, job, &mut stats.interpreted);
        stats.facets_culled += u64::from(counts.culled);
        stats.facets_clipped += u64::from(counts.outside);
        stats.facets_empty += batch.count as u64 - u64::from(counts.survivors + counts.culled + counts.outside);
        let count = counts.survivors as usize;
        Batch { indices: batch.indices, primitives: padded(survivors, count), count }
    }

    /// Runs the varying stage, if it has anything to make.
    pub(super) fn vary(&self, indices: &[u32], needed: &[u8], varyings: &mut [u32], tally: &mut Interpreted) {
        let key = &self.program.keys.varying;
        if key.varyings != Varyings::default() || key.vertex.point_attenuation {
            let job = VaryingJob { uniforms: &self.uniforms, streams: self.streams, indices, needed, varyings };
            self.program.varying.varying(key, job, tally);
        }
    }
}

/// See [`VaryingJob::needed`].
type Needed = [u8; BATCH_VERTICES / LANES];

/// One thread's working memory.
pub(crate) struct Stages {
    batcher: Box<Batcher>,
    batch: Box<BatchStages>,
}

impl Stages {
    pub fn new() -> Self {
        Self { batcher: Batcher::new(), batch: bytemuck::zeroed_box() }
    }

    /// Hands `sink` what is left of some of a draw's primitives after culling and clipping.
    pub fn run<S: Sink>(
        &mut self,
        draw: &Draw,
        geometry: Geometry,
        primitives: Range<usize>,
        sink: &mut S,
        stats: &mut Stats,
    ) {
        geometry.batches(primitives, &mut self.batcher, |batch| self.batch.run(draw, batch, sink, stats));
    }
}

/// The working memory for one batch.
#[repr(C, align(64))]
#[derive(bytemuck::Zeroable)]
struct BatchStages {
    screen: [ScreenVertex; BATCH_VERTICES],
    varyings: [u32; BATCH_VERTICES * MAX_VERTEX_WORDS + VertexLayout::SLACK],
    needed: Needed,
    survivors: PrimitiveList,
    pending: Pending,
}

impl BatchStages {
    fn run<S: Sink>(&mut self, draw: &Draw, batch: Batch, sink: &mut S, stats: &mut Stats) {
        let keys = &draw.program.keys;
        let any_outside = draw.position(batch.indices, &mut self.screen, &mut stats.interpreted);
        let screen = &self.screen[..];

        // Even a facet that is culled may restart the stipple pattern of its outline, so assembly must see it.
        let is_culled_here = keys.kind == Kind::Triangle && S::NEEDS_SAMPLES && !draw.program.stipples_lines();
        let survivors = if is_culled_here { draw.cull(batch, screen, &mut self.survivors, stats) } else { batch };
        if survivors.count == 0 {
            return;
        }

        // Finding the vertices in use costs about as much as to copy a colour for them all.
        if keys.varying.vertex.lighting.is_some() || FEW_SURVIVORS * survivors.count < batch.count {
            stats.paths.note(SpecialPath::OnlyNeededVertices);
            mark_needed(survivors.primitives, &mut self.needed);
        } else {
            self.needed.fill(1);
        }
        draw.vary(batch.indices, &self.needed, &mut self.varyings, &mut stats.interpreted);
        let vertices = Vertices { screen, varyings: &self.varyings };

        // Triangles are clipped to the view volume only if they have outlines, which assembly makes.
        if is_culled_here && !any_outside && !keys.position.clips_to_view_volume {
            stats.facets_drawn += survivors.count as u64;
            stats.paths.note(SpecialPath::NothingToAssemble);
            let ready = self.pending.ready(Kind::Triangle, survivors.primitives, survivors.count, vertices);
            sink.accept(draw, ready, stats);
            return;
        }
        let mut assembly = Assembly::new(draw, batch.indices, vertices, &mut self.pending, sink, stats);
        for &primitive in &survivors.primitives[..survivors.count] {
            let is_whole = is_culled_here && !primitive.has(Primitive::NEEDS_CLIPPING);
            match keys.kind {
                Kind::Point | Kind::Line => assembly.point_or_line(primitive),
                Kind::Triangle if is_whole => assembly.whole_facet(primitive),
                Kind::Triangle => assembly.clipped_facet(primitive),
            }
        }
        assembly.finish();
    }
}

#[inline]
fn mark_needed(primitives: &[Primitive], needed: &mut Needed) {
    needed.fill(0);
    for primitive in primitives {
        for corner in primitive.corners {
            // The remainder changes nothing, and spares a bounds check.
            needed[usize::from(corner) % BATCH_VERTICES / LANES] = 1;
        }
    }
}
