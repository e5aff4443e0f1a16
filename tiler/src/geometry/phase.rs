//! Shares the geometry of some draws among the threads.

use std::ops::Range;
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering};

use cullet_pipeline::Streams;

use super::binner::Binner;
use super::plan::{Part, Plan, Work};
use super::{Bins, Draw, Grid, Run, Stages};
use crate::kernels::Programs;
use crate::queue::Queue;
use crate::system::{lock, pool};
use crate::{Budgets, DrawState, Failure, Geometry, Stats};

/// Where the phase finds its draws.
pub(crate) struct Inputs<'a> {
    pub queue: &'a Queue,
    pub state: &'a DrawState,
    pub programs: &'a Programs,
    pub lent: Option<Lent<'a>>,
}

/// The arrays and geometry of the newest draw, which the queue may not have been able to keep.
#[derive(Clone, Copy)]
pub(crate) struct Lent<'a> {
    pub streams: &'a Streams<'a>,
    pub geometry: Geometry<'a>,
}

impl<'a> Inputs<'a> {
    /// A draw and its geometry. Its arrays may go into `kept`, where those of other attributes do no harm.
    fn draw<'k>(&self, number: u32, kept: &'k mut Streams<'a>) -> (Draw<'k>, Geometry<'a>) {
        let queued = &self.queue.draws[number as usize];
        let (streams, geometry) = match self.queue.kept(queued, kept) {
            Some(geometry) => (&*kept, geometry),
            None => {
                let lent = self.lent.expect("a draw that keeps nothing is run at once");
                (lent.streams, lent.geometry)
            }
        };
        let program = &self.programs[queued.program];
        let uniforms = self.state.uniforms(&queued.versions);
        (Draw { program, uniforms, streams }, geometry)
    }
}

/// The working memory and the results of one seat.
struct Worker {
    stages: Stages,
    binner: Binner,
    /// The jobs that it did in this phase.
    done: Vec<DoneJob>,
    stats: Stats,
}

struct DoneJob {
    /// Its place in the plan.
    number: usize,
    /// Its part of the worker's [`Bins::runs`].
    runs: Range<usize>,
}

/// Where a job's runs are.
#[derive(Clone, Default)]
struct JobRuns {
    seat: usize,
    runs: Range<usize>,
}

/// The work that waits for the phase, and each thread's results.
#[derive(Default)]
pub(crate) struct GeometryPhase {
    plan: Plan,
    workers: Vec<Mutex<Worker>>,
    /// The jobs whose runs are still in the bins, in the order of submission.
    finished: Vec<JobRuns>,
    /// Holds the workers' bins while they are drawn, so that every thread can read them without a lock.
    lent_bins: Vec<Bins>,
}

impl GeometryPhase {
    /// Adds to the waiting work. Returns whether there is now enough for a phase.
    pub fn add(&mut self, work: Work, budgets: &Budgets) -> bool {
        self.plan.add(work, budgets)
    }

    /// Takes all waiting work into the bins.
    pub fn run(
        &mut self,
        inputs: &Inputs,
        grid: Grid,
        threads: usize,
        budgets: &Budgets,
        stats: &mut Stats,
    ) -> Result<(), Failure> {
        let threads = self.plan.divide(threads, budgets, &mut stats.paths);
        for seat in self.workers.len()..threads {
            self.workers.push(Mutex::new(Worker::new(seat)));
        }

        let next_job = AtomicUsize::new(0);
        pool::run(threads, &|seat| {
            let mut worker = lock(&self.workers[seat]);
            worker.binner.set_grid(grid);
            loop {
                let number = next_job.fetch_add(1, Ordering::Relaxed);
                let Some(parts) = self.plan.job(number) else { break };
                worker.run(number, parts, inputs);
            }
        });
        self.collect_results(stats)
    }

    /// Puts the workers' jobs back in the order of the plan, and takes their counts.
    fn collect_results(&mut self, stats: &mut Stats) -> Result<(), Failure> {
        let first = self.finished.len();
        self.finished.resize(first + self.plan.jobs(), JobRuns::default());
        let mut is_out_of_memory = false;
        for (seat, worker) in self.workers.iter_mut().map(unlocked).enumerate() {
            for job in worker.done.drain(..) {
                self.finished[first + job.number] = JobRuns { seat, runs: job.runs };
            }
            is_out_of_memory |= std::mem::take(&mut worker.binner.bins.is_out_of_memory);
            *stats += std::mem::take(&mut worker.stats);
        }
        if is_out_of_memory { Err(Failure::OutOfMemory) } else { Ok(()) }
    }

    /// The memory that the bins hold.
    pub fn bin_bytes(&mut self) -> usize {
        self.workers.iter_mut().map(|worker| unlocked(worker).binner.bins.bytes()).sum()
    }

    /// Lends `draw` the bins, by seat, and every run in the order of submission. Then empties the bins.
    pub fn drain<R>(&mut self, draw: impl FnOnce(&[Bins], &mut dyn Iterator<Item = &Run>) -> R) -> R {
        for worker in self.workers.iter_mut().map(unlocked) {
            self.lent_bins.push(std::mem::take(&mut worker.binner.bins));
        }
        let bins = &self.lent_bins[..];
        let mut runs = self.finished.drain(..).flat_map(|job| &bins[job.seat].runs[job.runs]);
        let result = draw(bins, &mut runs);
        drop(runs);

        for (worker, mut bins) in self.workers.iter_mut().map(unlocked).zip(self.lent_bins.drain(..)) {
            bins.clear();
            worker.binner.bins = bins;
        }
        result
    }
}

fn unlocked(worker: &mut Mutex<Worker>) -> &mut Worker {
    worker.get_mut().unwrap_or_else(std::sync::PoisonError::into_inner)
}

impl Worker {
    fn new(seat: usize) -> Self {
        Self { stages: Stages::new(), binner: Binner::new(seat), done: Vec::new(), stats: Stats::default() }
    }

    fn run(&mut self, job: usize, parts: &[Part], inputs: &Inputs) {
        let first_run = self.binner.bins.runs.len();
        let mut kept = Streams::default();
        for part in parts {
            let (draw, geometry) = inputs.draw(part.draw, &mut kept);
            self.binner.start_draw(part.draw);
            self.stages.run(&draw, geometry, part.primitives.clone(), &mut self.binner, &mut self.stats);
        }
        self.binner.close_group();
        self.done.push(DoneJob { number: job, runs: first_run..self.binner.bins.runs.len() });
    }
}
