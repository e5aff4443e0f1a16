//! Divides the geometry of some draws into jobs for the threads.

use std::ops::Range;

/// This many primitives make a geometry phase.
pub(crate) const PHASE_PRIMITIVES: usize = 1 << 16;
/// So do this many of scattered meshes, even if there is not yet a mesh for each thread.
const SCATTERED_PRIMITIVES: usize = 1 << 18;
/// A draw costs about as much as this many primitives before it has any.
const DRAW_COST: usize = 24;
/// The least work, in primitives, that is worth handing to another thread.
const MIN_JOB: usize = 256;
/// The most work in a job. A larger one makes longer runs; a smaller one keeps the threads more even.
const MAX_JOB: usize = 4096;

/// Primitives of one draw that wait for the phase.
pub(crate) struct Work {
    pub draw: u32,
    pub primitives: Range<usize>,
    /// They are all of a mesh whose batches share their vertices.
    pub shares_vertices: bool,
    /// Each depends on the one before.
    pub is_serial: bool,
}

/// Who takes a part's vertices through the position and varying stages.
#[derive(Clone, Copy)]
pub(super) enum VertexSource {
    /// Each batch, its own.
    Batches,
    /// The thread that does the part, which is a whole scattered mesh. Nothing then has to pass between cores.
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
    /// That of the waiting work that is not scattered, and of the rest.
    costs: [usize; 2],
    scattered: usize,
    /// The draws whose vertices the threads do together.
    pub common: Vec<u32>,
    parts: Vec<Part>,
    /// Where in `parts` each job ends.
    job_ends: Vec<usize>,
}

impl Plan {
    /// Returns whether there is now enough for a phase.
    pub fn add(&mut self, work: Work, threads: usize) -> bool {
        self.scattered += usize::from(work.shares_vertices);
        self.costs[usize::from(work.shares_vertices)] += DRAW_COST + work.primitives.len();
        self.waiting.push(work);
        self.costs[0] >= PHASE_PRIMITIVES || self.costs[1] >= SCATTERED_PRIMITIVES || self.scattered >= threads
    }

    /// Turns the waiting work into jobs. Returns how many of `threads` they can use.
    pub fn divide(&mut self, threads: usize) -> usize {
        let threads = if self.waiting.iter().any(|work| work.is_serial) { 1 } else { threads };
        let has_a_mesh_for_each = std::mem::take(&mut self.scattered) >= threads;
        let mut left: usize = std::mem::take(&mut self.costs).iter().sum();
        self.common.clear();
        self.parts.clear();
        self.job_ends.clear();

        // Jobs shrink toward the end of the work, so that the threads finish together.
        let job_size =
            |left: usize| if threads == 1 { MAX_JOB } else { (left / (2 * threads)).clamp(MIN_JOB, MAX_JOB) };
        let mut room = job_size(left);
        for Work { draw, mut primitives, shares_vertices, .. } in self.waiting.drain(..) {
            let vertices = match (shares_vertices, has_a_mesh_for_each) {
                (false, _) => VertexSource::Batches,
                (true, true) => VertexSource::Own,
                (true, false) => {
                    self.common.push(draw);
                    VertexSource::Common(self.common.len() - 1)
                }
            };
            (left, room) = (left - DRAW_COST, room.saturating_sub(DRAW_COST));
            while !primitives.is_empty() {
                let len = if matches!(vertices, VertexSource::Own) {
                    primitives.len()
                } else {
                    primitives.len().min(room.max(MIN_JOB))
                };
                self.parts.push(Part { draw, primitives: primitives.start..primitives.start + len, vertices });
                (primitives.start, left, room) = (primitives.start + len, left - len, room.saturating_sub(len));
                if room == 0 || left == 0 {
                    self.job_ends.push(self.parts.len());
                    room = job_size(left);
                }
            }
        }
        threads.min(self.jobs()).max(1)
    }

    pub fn jobs(&self) -> usize {
        self.job_ends.len()
    }

    pub fn job(&self, number: usize) -> Option<&[Part]> {
        let end = *self.job_ends.get(number)?;
        Some(&self.parts[number.checked_sub(1).map_or(0, |previous| self.job_ends[previous])..end])
    }
}
