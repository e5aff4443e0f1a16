//! Divides the geometry of some draws into *jobs*, which the threads take one at a time.

use std::ops::Range;

use crate::{Budgets, PathCounts, SpecialPath};

/// A draw costs about as much as this many primitives before it has any.
const DRAW_COST: usize = 24;

/// Primitives of one draw that wait for the phase.
pub(crate) struct Work {
    pub draw: u32,
    pub primitives: Range<usize>,
    /// Each depends on the one before, as stippled lines do.
    pub is_serial: bool,
}

/// Some of one draw's primitives.
pub(super) struct Part {
    pub draw: u32,
    pub primitives: Range<usize>,
}

#[derive(Default)]
pub(super) struct Plan {
    waiting: Vec<Work>,
    /// That of the waiting work, in primitives.
    cost: usize,
    parts: Vec<Part>,
    /// Where in `parts` each job ends.
    job_ends: Vec<usize>,
}

impl Plan {
    /// Returns whether there is now enough for a phase.
    pub fn add(&mut self, work: Work, budgets: &Budgets) -> bool {
        self.cost += DRAW_COST + work.primitives.len();
        self.waiting.push(work);
        self.cost >= budgets.phase_primitives
    }

    /// Turns the waiting work into jobs. Returns how many of `threads` they can use.
    pub fn divide(&mut self, threads: usize, budgets: &Budgets, paths: &mut PathCounts) -> usize {
        let is_serial = self.waiting.iter().any(|work| work.is_serial);
        paths.note_if(is_serial && threads > 1, SpecialPath::SerialGeometry);
        let threads = if is_serial { 1 } else { threads };
        let mut cost_left = std::mem::take(&mut self.cost);
        self.parts.clear();
        self.job_ends.clear();

        // Jobs shrink toward the end of the work, so that the threads finish together.
        let job_size = |cost_left: usize| match threads {
            1 => budgets.max_job,
            _ => (cost_left / (2 * threads)).clamp(budgets.min_job, budgets.max_job),
        };
        // What the job that is being filled can still take.
        let mut room = job_size(cost_left);
        for Work { draw, mut primitives, .. } in self.waiting.drain(..) {
            cost_left -= DRAW_COST;
            room = room.saturating_sub(DRAW_COST);
            while !primitives.is_empty() {
                let len = primitives.len().min(room.max(budgets.min_job));
                self.parts.push(Part { draw, primitives: primitives.start..primitives.start + len });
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
