//! Divides a stretch of the work line into *jobs*, which the threads take one at a time.
//!
//! The plan looks at no draw. The thread that takes a job finds its draws, so planning adds next to no serial work.

use std::ops::Range;

use crate::queue::{DRAW_COST, Packet, QueuedDraw};
use crate::{Budgets, PathCounts, SpecialPath};

/// What is left after this many jobs waits for the next phase.
const MAX_JOBS: usize = 2048;

#[derive(Default)]
pub(super) struct Plan {
    /// Where each job starts on the work line, and then where the last one ends.
    cuts: Vec<u64>,
}

impl Plan {
    pub fn divide(&mut self, work: Range<u64>, threads: usize, budgets: &Budgets) {
        let mut at = work.start;
        self.cuts.clear();
        self.cuts.push(at);
        while at < work.end && self.jobs() < MAX_JOBS {
            let left = work.end - at;
            // Jobs shrink toward the end of the work, so that the threads finish together.
            let size = match threads {
                1 => budgets.max_job,
                _ => (left / (2 * threads as u64)).clamp(budgets.min_job, budgets.max_job),
            };
            at += if left < size + budgets.min_job / 2 { left } else { size };
            self.cuts.push(at);
        }
    }

    pub fn jobs(&self) -> usize {
        self.cuts.len() - 1
    }

    /// Where a job starts, which is where the one before it ends.
    pub fn start_of(&self, job: usize) -> u64 {
        self.cuts[job]
    }

    pub fn job(&self, job: usize) -> Range<u64> {
        self.cuts[job]..self.cuts[job + 1]
    }
}

/// Those of `items`, which lie end to end on the work line, that reach into a job.
#[inline]
pub(super) fn within<'a, T>(items: &'a [T], job: &Range<u64>, work_of: impl Fn(&T) -> &Range<u64>) -> &'a [T] {
    let first = items.partition_point(|item| work_of(item).end <= job.start);
    let end = items.partition_point(|item| work_of(item).start < job.end);
    &items[first..end]
}

/// A job's share of the primitives of a draw that reaches into it.
#[inline]
pub(super) fn share_of(packet: &Packet, draw: &QueuedDraw, job: &Range<u64>, paths: &mut PathCounts) -> Range<usize> {
    let first_primitive = draw.work.start + DRAW_COST;
    let count = (draw.work.end - first_primitive) as usize;
    if job.start <= draw.work.start && draw.work.end <= job.end {
        return 0..count;
    }
    // A chain goes whole to the job in which it starts. The jobs of a serial packet follow each other on one seat.
    if draw.is_chained && !packet.is_serial {
        paths.note(SpecialPath::UnbrokenChain);
        return if job.contains(&draw.work.start) { 0..count } else { 0..0 };
    }
    paths.note(SpecialPath::SplitDraw);
    // A cut comes before an even primitive, since a stipple pattern runs on through both triangles of a quad.
    let cut = |at: u64| if at >= draw.work.end { count } else { at.saturating_sub(first_primitive) as usize & !1 };
    cut(job.start)..cut(job.end)
}
