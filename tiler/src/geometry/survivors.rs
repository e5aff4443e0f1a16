//! Takes what culling has left through the varying stage and assembly, and on to the sink.

use std::collections::TryReserveError;

use cullet_pipeline::{
    BATCH_PRIMITIVES, BATCH_VERTICES, Kind, LANES, MAX_VERTEX_WORDS, Primitive, ScreenVertex, VertexLayout, Vertices,
};

use super::assembly::{Assembly, Pending};
use super::compact::Compactor;
use super::{Draw, Sink, grow};
use crate::input::{Seams, padded};
use crate::{SpecialPath, Stats};

/// Vertices are *sparse* if there are more than this many for each survivor. Most groups of [`LANES`] are then unused,
/// or nearly so.
const SPARSE: usize = 5;

/// Primitives whose vertices have been through the position stage. If their order can show, it is that of submission.
pub(super) struct Survivors<'a> {
    /// `count` of them, and room for padding.
    pub primitives: &'a mut [Primitive],
    pub count: usize,
    /// Each vertex's index in the draw's arrays, padded.
    pub indices: &'a [u32],
    pub screen: &'a [ScreenVertex],
    /// If there are seams, the corners are places among their vertices.
    pub seams: Option<&'a Seams>,
    /// As [`cullet_pipeline::VaryingJob::needed`], though it may mark too many.
    pub needed: &'a mut [u8],
    /// Whether any vertex may be outside the clip volume.
    pub any_outside: bool,
}

/// One thread's working memory.
pub(super) struct SurvivorStages {
    compactor: Compactor,
    /// For compacted vertices, which are all needed.
    all_needed: Vec<u8>,
    varyings: Vec<u32>,
    pending: Box<Pending>,
}

impl SurvivorStages {
    /// It has room for a batch.
    pub fn new() -> Self {
        Self {
            compactor: Compactor::new(BATCH_VERTICES),
            all_needed: vec![1; BATCH_VERTICES / LANES],
            varyings: vec![0; BATCH_VERTICES * MAX_VERTEX_WORDS + VertexLayout::SLACK],
            pending: bytemuck::zeroed_box(),
        }
    }

    /// Makes room for this many vertices of a draw.
    pub fn reserve(&mut self, draw: &Draw, vertices: usize) -> Result<(), TryReserveError> {
        let vertices = vertices.next_multiple_of(LANES);
        let more_groups = (vertices / LANES).saturating_sub(self.all_needed.len());
        self.all_needed.try_reserve(more_groups)?;
        self.all_needed.extend(std::iter::repeat_n(1, more_groups));
        grow(&mut self.varyings, vertices * draw.program.keys.varying.layout().stride() + VertexLayout::SLACK)?;
        self.compactor.reserve(vertices)
    }

    /// `is_culled` says that the survivors are triangles which have been through the cull stage.
    pub fn run<S: Sink>(
        &mut self,
        draw: &Draw,
        survivors: Survivors,
        is_culled: bool,
        sink: &mut S,
        stats: &mut Stats,
    ) {
        let Survivors { primitives, count, mut indices, mut screen, seams, mut needed, any_outside } = survivors;
        if draw.has_varyings() {
            let is_lit = draw.program.keys.varying.vertex.lighting.is_some();
            let is_sparse = is_culled && indices.len() > SPARSE * count;
            let in_use = &mut primitives[..count];
            if let Some(seams) = seams {
                stats.paths.note(SpecialPath::Seams);
                (indices, screen) = self.compactor.compact(in_use, |corner| {
                    let index = seams.indices.as_ref().map_or(corner as u32, |indices| indices[corner]);
                    (index, &screen[usize::from(seams.positions[corner])])
                });
                needed = &mut self.all_needed;
            } else if is_lit && is_sparse {
                stats.paths.note(SpecialPath::CompactedVertices);
                (indices, screen) = self.compactor.compact(in_use, |corner| (indices[corner], &screen[corner]));
                needed = &mut self.all_needed;
            } else if (is_lit && is_culled) || is_sparse {
                // Finding the groups in use costs about as much as to copy a colour for them all.
                stats.paths.note(SpecialPath::OnlyNeededVertices);
                mark_needed(in_use, needed);
            }
            draw.vary(indices, needed, &mut self.varyings, &mut stats.interpreted);
        }

        let vertices = Vertices { screen, varyings: &self.varyings };
        let keys = &draw.program.keys;
        // Triangles are clipped to the view volume only if they have outlines, which assembly makes.
        let is_filled = is_culled && !keys.position.clips_to_view_volume;
        for (number, piece) in padded(primitives, count).chunks(BATCH_PRIMITIVES).enumerate() {
            let count = piece.len().min(count - number * BATCH_PRIMITIVES);
            if is_filled && !(any_outside && needs_clipping(piece)) {
                stats.facets_drawn += count as u64;
                stats.paths.note(SpecialPath::NothingToAssemble);
                sink.accept(draw, self.pending.ready(Kind::Triangle, piece, count, vertices), stats);
                continue;
            }
            let mut assembly = Assembly::new(draw, indices, vertices, &mut self.pending, sink, stats);
            for &primitive in &piece[..count] {
                let is_whole = is_culled && !primitive.has(Primitive::NEEDS_CLIPPING);
                match keys.kind {
                    Kind::Point | Kind::Line => assembly.point_or_line(primitive),
                    Kind::Triangle if is_whole => assembly.whole_facet(primitive),
                    Kind::Triangle => assembly.clipped_facet(primitive),
                }
            }
            assembly.finish();
        }
    }
}

fn needs_clipping(triangles: &[Primitive]) -> bool {
    triangles.iter().any(|triangle| triangle.has(Primitive::NEEDS_CLIPPING))
}

#[inline]
fn mark_needed(primitives: &[Primitive], needed: &mut [u8]) {
    needed.fill(0);
    for primitive in primitives {
        for corner in primitive.corners {
            needed[usize::from(corner) / LANES] = 1;
        }
    }
}
