//! Divides the geometry of some draws into *jobs*, which the threads take one at a time.

use std::ops::Range;

use crate::{Budgets, PathCounts, SpecialPath};

/// This many primitives of meshes that share their vertices make a phase, even without a mesh for each thread.
const SHARING_PRIMITIVES: usize = 1 << 18;
/// A draw costs about as much as this many primitives before it has any.
const DRAW_COST: usize = 24;

/// Primitives of one draw that wait for the phase.
pub(crate) struct Work {
    pub draw: u32,
    pub primitives: Range<usize>,
    /// They are all of a mesh whose batches share their vertices.
    pub shares_vertices: bool,
    /// Each depends on the one before, as stippled lines do.
    pub is_serial: bool,
}

/// Who takes a part's vertices through the position and varying stages.
#[derive(Clone, Copy)]
pub(super) enum VertexSource {
    /// Each batch, its own.
    Batches,
    /// The thread that does the part, which is a whole mesh. Nothing then has to pass between cores.
    Own,
    /// All threads together, beforehand, for the draw at this place of [`Plan::common`].
    Common(usize),
}

/// Some of one draw's primitives.
pub(super) struct Part {
    pub draw: u32,
    pub primitives: Range<usize>,
    pub vertices: VertexSource,
}

#[derive(Default)]
pub(super) struct Plan {
    waiting: Vec<Work>,
    /// That of the waiting work, in primitives.
    cost: usize,
    /// The waiting meshes that share their vertices, and their part of the cost.
    sharing_meshes: usize,
    sharing_cost: usize,
    /// The draws whose vertices the threads do together.
    pub common: Vec<u32>,
    parts: Vec<Part>,
    /// Where in `parts` each job ends.
    job_ends: Vec<usize>,
}

impl Plan {
    /// Returns whether there is now enough for a phase.
    pub fn add(&mut self, work: Work, threads: usize, budgets: &Budgets) -> bool {
        let cost = DRAW_COST + work.primitives.len();
        self.cost += cost;
        if work.shares_vertices {
            self.sharing_meshes += 1;
            self.sharing_cost += cost;
        }
        self.waiting.push(work);
        let other_cost = self.cost - self.sharing_cost;
        other_cost >= budgets.phase_primitives
            || self.sharing_cost >= SHARING_PRIMITIVES
            || self.sharing_meshes >= threads
    }

    /// Turns the waiting work into jobs. Returns how many of `threads` they can use.
    pub fn divide(&mut self, threads: usize, budgets: &Budgets, paths: &mut PathCounts) -> usize {
        let is_serial = self.waiting.iter().any(|work| work.is_serial);
        paths.note_if(is_serial && threads > 1, SpecialPath::SerialGeometry);
        let threads = if is_serial { 1 } else { threads };
        let has_a_mesh_for_each = self.sharing_meshes >= threads;
        let mut cost_left = std::mem::take(&mut self.cost);
        self.sharing_meshes = 0;
        self.sharing_cost = 0;
        self.common.clear();
        self.parts.clear();
        self.job_ends.clear();

        // Jobs shrink toward the end of the work, so that the threads finish together.
        let job_size = |cost_left: usize| match threads {
            1 => budgets.max_job,
            _ => (cost_left / (2 * threads)).clamp(budgets.min_job, budgets.max_job),
        };
        // What the job that is being filled can still take.
        let mut room = job_size(cost_left);
        for Work { draw, mut primitives, shares_vertices, .. } in self.waiting.drain(..) {
            let vertices = if !shares_vertices {
                VertexSource::Batches
            } else if has_a_mesh_for_each {
                paths.note(SpecialPath::OwnSharedVertices);
                VertexSource::Own
            } else {
                paths.note(SpecialPath::CommonSharedVertices);
                self.common.push(draw);
                VertexSource::Common(self.common.len() - 1)
            };
            cost_left -= DRAW_COST;
            room = room.saturating_sub(DRAW_COST);
            while !primitives.is_empty() {
                let len = match vertices {
                    VertexSource::Own => primitives.len(),
                    _ => primitives.len().min(room.max(budgets.min_job)),
                };
                self.parts.push(Part { draw, primitives: primitives.start..primitives.start + len, vertices });
                primitives.start += len;
                cost_left -= len;
                room = room.saturating_sub(len);
                if room == 0 || cost_left == 0 {
                    self.job_ends.push(self.parts.len());
                    room = job_size(cost_left);
                }
            }
        }
        let threads = threads.min(self.jobs()).max(1);
        paths.note_if(threads > 1, SpecialPath::ParallelGeometry);
        threads
    }

    pub fn jobs(&self) -> usize {
        self.job_ends.len()
    }

    pub fn job(&self, number: usize) -> Option<&[Part]> {
        let end = *self.job_ends.get(number)?;
        let start = if number == 0 { 0 } else { self.job_ends[number - 1] };
        Some(&self.parts[start..end])
    }
}
