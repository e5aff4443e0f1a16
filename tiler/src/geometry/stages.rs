//! Takes some of a draw's primitives through the stages before setup: a batch at a time, or a section at a time.

use std::ops::Range;

use cullet_pipeline::{
    Attribute, BATCH_VERTICES, CullJob, Kind, LANES, PositionJob, Primitive, PrimitiveList, ScreenVertex, Streams,
    Uniforms, VaryingJob, Varyings,
};

use super::Sink;
use super::clusters::SectionStages;
use super::survivors::{SurvivorStages, Survivors};
use crate::input::{Batch, Batcher, ClusteredMesh};
use crate::kernels::Program;
use crate::{Geometry, Interpreted, SpecialPath, Stats};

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

    /// Runs the cull stage on `count` triangles and their padding. Returns how many survive.
    #[inline]
    pub(super) fn cull(
        &self,
        triangles: &[Primitive],
        count: usize,
        screen: &[ScreenVertex],
        survivors: &mut PrimitiveList,
        stats: &mut Stats,
    ) -> usize {
        let job = CullJob { uniforms: &self.uniforms, triangles, count, screen, survivors };
        let counts = self.program.cull.cull(&self.program.keys.cull, job, &mut stats.interpreted);
        stats.facets_culled += u64::from(counts.culled);
        stats.facets_clipped += u64::from(counts.outside);
        stats.facets_empty += count as u64 - u64::from(counts.survivors + counts.culled + counts.outside);
        counts.survivors as usize
    }

    /// Whether the varying stage has anything to make.
    #[inline]
    pub(super) fn has_varyings(&self) -> bool {
        let key = &self.program.keys.varying;
        key.varyings != Varyings::default() || key.vertex.point_attenuation
    }

    /// Runs the varying stage.
    pub(super) fn vary(&self, indices: &[u32], needed: &[u8], varyings: &mut [u32], tally: &mut Interpreted) {
        let job = VaryingJob { uniforms: &self.uniforms, streams: self.streams, indices, needed, varyings };
        self.program.varying.varying(&self.program.keys.varying, job, tally);
    }

    /// Whether a primitive that cannot show may be dropped before assembly. Even one that is culled may restart a
    /// stipple pattern.
    fn drops_early<S: Sink>(&self) -> bool {
        S::NEEDS_SAMPLES && !self.program.stipples_lines()
    }
}

/// One thread's working memory.
pub(crate) struct Stages {
    batcher: Box<Batcher>,
    batch: Box<BatchStages>,
    section: SectionStages,
    survivors: SurvivorStages,
}

impl Stages {
    pub fn new() -> Self {
        Self {
            batcher: Batcher::new(),
            batch: bytemuck::zeroed_box(),
            section: SectionStages::new(),
            survivors: SurvivorStages::new(),
        }
    }

    /// Hands `sink` what is left after culling and clipping of the batches or sections that start among `primitives`.
    pub fn run<S: Sink>(
        &mut self,
        draw: &Draw,
        geometry: Geometry,
        primitives: Range<usize>,
        sink: &mut S,
        stats: &mut Stats,
    ) {
        match geometry {
            Geometry::Clustered(mesh) if draw.drops_early::<S>() => {
                for number in mesh.sections(primitives) {
                    self.run_section(draw, mesh, number, sink, stats);
                }
            }
            _ => geometry.batches(primitives, &mut self.batcher, &mut |batch| {
                self.batch.run(draw, batch, &mut self.survivors, sink, stats);
            }),
        }
    }

    fn run_section<S: Sink>(
        &mut self,
        draw: &Draw,
        mesh: &ClusteredMesh,
        number: usize,
        sink: &mut S,
        stats: &mut Stats,
    ) {
        let section = mesh.section(number, &draw.streams[Attribute::POSITION.index()]).filter(|section| {
            self.section.reserve(section).and(self.survivors.reserve(draw, section.vertices())).is_ok()
        });
        let Some(section) = section else {
            // Batches need no more memory.
            for batch in mesh.mesh().batches(mesh.primitives_of(number)) {
                self.batch.run(draw, batch, &mut self.survivors, sink, stats);
            }
            return;
        };
        let Some(survivors) = self.section.run(draw, section, stats) else { return };
        let is_culled = draw.program.keys.kind == Kind::Triangle;
        let Some(copy) = &section.copy else { return self.survivors.run(draw, survivors, is_culled, sink, stats) };
        stats.paths.note(SpecialPath::CopiedVertices);
        let mut streams = Streams::default();
        copy.bind(draw.streams, &draw.program.keys.varying.formats, &mut streams);
        self.survivors.run(&Draw { streams: &streams, ..*draw }, survivors, is_culled, sink, stats);
    }
}

/// The working memory for one batch, up to the cull stage.
#[repr(C, align(64))]
#[derive(bytemuck::Zeroable)]
struct BatchStages {
    screen: [ScreenVertex; BATCH_VERTICES],
    needed: [u8; BATCH_VERTICES / LANES],
    survivors: PrimitiveList,
}

impl BatchStages {
    fn run<S: Sink>(&mut self, draw: &Draw, batch: Batch, next: &mut SurvivorStages, sink: &mut S, stats: &mut Stats) {
        let any_outside = draw.position(batch.indices, &mut self.screen, &mut stats.interpreted);
        let is_culled = draw.program.keys.kind == Kind::Triangle && draw.drops_early::<S>();
        let count = if is_culled {
            draw.cull(batch.primitives, batch.count, &self.screen, &mut self.survivors, stats)
        } else {
            self.survivors[..batch.primitives.len()].copy_from_slice(batch.primitives);
            batch.count
        };
        if count == 0 {
            return;
        }
        self.needed.fill(1);
        let survivors = Survivors {
            primitives: &mut self.survivors,
            count,
            indices: batch.indices,
            screen: &self.screen,
            seams: None,
            needed: &mut self.needed,
            any_outside,
        };
        next.run(draw, survivors, is_culled, sink, stats);
    }
}
