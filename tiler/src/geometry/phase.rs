//! Shares the geometry of some draws among the threads.

use std::ops::Range;
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering};

use cullet_pipeline::Streams;

use super::binner::Binner;
use super::shared::SharedVertices;
use super::{Bins, Draw, Run, Stages};
use crate::input::Batcher;
use crate::kernels::Programs;
use crate::queue::Queue;
use crate::system::{lock, pool};
use crate::{DrawState, Failure, Geometry, Stats};

/// A draw costs about as much as this many primitives before it has any.
const DRAW_COST: usize = 24;
/// The least work, in primitives, that is worth handing to another thread.
const MIN_JOB: usize = 256;
/// The most work in a job. A larger one makes longer runs; a smaller one keeps the threads more even.
const MAX_JOB: usize = 4096;

/// Where the phase finds its draws.
pub(crate) struct Inputs<'a> {
    pub queue: &'a Queue,
    pub state: &'a DrawState,
    pub programs: &'a Programs,
    /// The arrays and geometry of the newest draw, if it could not keep them.
    pub lent: Option<(&'a Streams<'a>, Geometry<'a>)>,
}

impl<'a> Inputs<'a> {
    /// A draw and its geometry. Its arrays may go into `kept`, where those of other attributes do no harm.
    fn draw<'k>(&self, number: u32, kept: &'k mut Streams<'a>) -> (Draw<'k>, Geometry<'a>) {
        let queued = &self.queue.draws[number as usize];
        let (streams, geometry) = match self.queue.kept(queued, kept) {
            Some(geometry) => (&*kept, geometry),
            None => self.lent.expect("a draw that keeps nothing is run at once"),
        };
        (
            Draw { program: &self.programs[queued.program], uniforms: self.state.uniforms(&queued.versions), streams },
            geometry,
        )
    }
}

/// Some of one draw's primitives.
struct Part {
    draw: u32,
    primitives: Range<usize>,
}

struct Worker {
    stages: Box<Stages>,
    batcher: Box<Batcher>,
    binner: Binner,
    /// The jobs that it did in this phase, each with the runs that it made.
    done: Vec<(usize, Range<usize>)>,
    stats: Stats,
}

/// The work that waits for the phase, and each thread's results.
#[derive(Default)]
pub(crate) struct GeometryPhase {
    parts: Vec<Part>,
    cost: usize,
    is_serial: bool,
    /// Each job's range of `parts`.
    jobs: Vec<Range<usize>>,
    workers: Vec<Mutex<Worker>>,
    shared: SharedVertices,
    /// Each finished job's worker and runs, in the order of submission.
    finished: Vec<(usize, Range<usize>)>,
}

impl GeometryPhase {
    /// The work that is waiting, in primitives.
    pub fn cost(&self) -> usize {
        self.cost
    }

    /// Adds some of a draw's primitives, cut into parts that `threads` can share.
    pub fn add(&mut self, draw: u32, primitives: Range<usize>, is_serial: bool, threads: usize) {
        self.cost += DRAW_COST + primitives.len();
        self.is_serial |= is_serial;
        let mut start = primitives.start;
        while start < primitives.end {
            let end = primitives.end.min(start + job_size(primitives.end - start, threads));
            self.parts.push(Part { draw, primitives: start..end });
            start = end;
        }
    }

    /// Does the vertices of a draw whose batches share them. All its primitives must be run before the next such draw.
    pub fn share(
        &mut self,
        inputs: &Inputs,
        draw: u32,
        indices: &[u32],
        threads: usize,
        stats: &mut Stats,
    ) -> Result<(), Failure> {
        self.shared.prepare(&inputs.draw(draw, &mut Streams::default()).0, indices, threads, stats)
    }

    /// Takes all waiting work into the bins.
    pub fn run(&mut self, inputs: &Inputs, grid: [usize; 2], threads: usize) -> Result<(), Failure> {
        self.plan_jobs(threads);
        let threads = if std::mem::take(&mut self.is_serial) { 1 } else { threads.min(self.jobs.len()) };
        while self.workers.len() < threads {
            let (stages, batcher, binner) = (Stages::new(), Batcher::new(), Binner::new());
            self.workers.push(Mutex::new(Worker {
                stages,
                batcher,
                binner,
                done: Vec::new(),
                stats: Stats::default(),
            }));
        }
        let next_job = AtomicUsize::new(0);
        pool::run(threads, &|seat| {
            let Some(mut worker) = self.workers.get(seat).map(lock) else { return };
            worker.binner.set_grid(grid);
            let numbers = std::iter::repeat_with(|| next_job.fetch_add(1, Ordering::Relaxed));
            for (number, job) in numbers.map_while(|number| Some((number, self.jobs.get(number)?))) {
                worker.run(number, &self.parts[job.clone()], inputs, &self.shared);
            }
        });

        let first = self.finished.len();
        self.finished.resize(first + self.jobs.len(), (0, 0..0));
        let mut is_out_of_memory = false;
        for (seat, worker) in self.workers.iter_mut().map(unlocked).enumerate() {
            worker.done.drain(..).for_each(|(job, runs)| self.finished[first + job] = (seat, runs));
            is_out_of_memory |= std::mem::take(&mut worker.binner.bins.is_out_of_memory);
        }
        self.parts.clear();
        if is_out_of_memory { Err(Failure::OutOfMemory) } else { Ok(()) }
    }

    fn plan_jobs(&mut self, threads: usize) {
        self.jobs.clear();
        let (mut first, mut cost, mut left) = (0, 0, std::mem::take(&mut self.cost));
        for (index, part) in self.parts.iter().enumerate() {
            cost += part.primitives.len() + if part.primitives.start == 0 { DRAW_COST } else { 0 };
            if cost >= job_size(left, threads) || index + 1 == self.parts.len() {
                self.jobs.push(first..index + 1);
                (first, left, cost) = (index + 1, left.saturating_sub(cost), 0);
            }
        }
    }

    /// The memory that the bins hold.
    pub fn bin_bytes(&mut self) -> usize {
        self.workers.iter_mut().map(|worker| unlocked(worker).binner.bins.bytes()).sum()
    }

    /// Lends each worker's bins and every run with its worker, in the order of submission. Then empties the bins.
    pub fn drain<R>(
        &mut self,
        spare: &mut Vec<Bins>,
        draw: impl FnOnce(&[Bins], &mut dyn Iterator<Item = (usize, &Run)>) -> R,
    ) -> R {
        spare.extend(self.workers.iter_mut().map(|worker| std::mem::take(&mut unlocked(worker).binner.bins)));
        let bins = &spare[..];
        let result = draw(
            bins,
            &mut self
                .finished
                .drain(..)
                .flat_map(|(seat, runs)| bins[seat].runs[runs].iter().map(move |run| (seat, run))),
        );
        for (worker, mut bins) in self.workers.iter_mut().zip(spare.drain(..)) {
            bins.clear();
            unlocked(worker).binner.bins = bins;
        }
        result
    }

    /// Adds what the workers have counted to `stats`.
    pub fn collect_stats(&mut self, stats: &mut Stats) {
        self.workers.iter_mut().for_each(|worker| *stats += std::mem::take(&mut unlocked(worker).stats));
    }
}

/// Jobs shrink toward the end of the work, so that the threads finish together.
fn job_size(left: usize, threads: usize) -> usize {
    if threads == 1 { MAX_JOB } else { (left / (2 * threads)).clamp(MIN_JOB, MAX_JOB) }
}

fn unlocked(worker: &mut Mutex<Worker>) -> &mut Worker {
    worker.get_mut().unwrap_or_else(std::sync::PoisonError::into_inner)
}

impl Worker {
    fn run(&mut self, job: usize, parts: &[Part], inputs: &Inputs, shared: &SharedVertices) {
        let first_run = self.binner.bins.runs.len();
        let mut kept = Streams::default();
        for part in parts {
            let (draw, geometry) = inputs.draw(part.draw, &mut kept);
            let shared = geometry.shared_vertices().map(|_| shared.get());
            self.binner.start_draw(part.draw);
            geometry.batches(part.primitives.clone(), &mut self.batcher, |batch| {
                self.stages.run(&draw, batch, shared, &mut self.binner, &mut self.stats);
            });
        }
        self.binner.close_group();
        self.done.push((job, first_run..self.binner.bins.runs.len()));
    }
}
