//! Shares the geometry of some draws among the threads.

use std::ops::Range;
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering};

use cullet_pipeline::Streams;

use super::binner::Binner;
use super::plan::{Part, Plan, VertexSource, Work};
use super::shared::SharedVertices;
use super::{Bins, Draw, Run, Stages};
use crate::input::Batcher;
use crate::kernels::Programs;
use crate::queue::Queue;
use crate::system::{lock, pool};
use crate::{Budgets, DrawState, Failure, Geometry, Stats};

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

struct Worker {
    stages: Box<Stages>,
    batcher: Box<Batcher>,
    binner: Binner,
    /// For a scattered mesh that it does all of.
    own_vertices: SharedVertices,
    /// The jobs that it did in this phase, each with the runs that it made.
    done: Vec<(usize, Range<usize>)>,
    stats: Stats,
}

/// The work that waits for the phase, and each thread's results.
#[derive(Default)]
pub(crate) struct GeometryPhase {
    plan: Plan,
    workers: Vec<Mutex<Worker>>,
    /// For the scattered meshes that the workers do together.
    common_vertices: Vec<SharedVertices>,
    /// Each finished job's worker and runs, in the order of submission.
    finished: Vec<(usize, Range<usize>)>,
}

impl GeometryPhase {
    /// Adds to the waiting work. Returns whether there is now enough for a phase.
    pub fn add(&mut self, work: Work, threads: usize, budgets: &Budgets) -> bool {
        self.plan.add(work, threads, budgets)
    }

    /// Takes all waiting work into the bins.
    pub fn run(
        &mut self,
        inputs: &Inputs,
        grid: [usize; 2],
        threads: usize,
        budgets: &Budgets,
        stats: &mut Stats,
    ) -> Result<(), Failure> {
        let threads = self.plan.divide(threads, budgets, &mut stats.paths);
        self.workers.resize_with(self.workers.len().max(threads), || Mutex::new(Worker::new()));
        self.common_vertices.resize_with(self.common_vertices.len().max(self.plan.common.len()), Default::default);
        for (&number, vertices) in self.plan.common.iter().zip(&mut self.common_vertices) {
            let mut kept = Streams::default();
            let (draw, geometry) = inputs.draw(number, &mut kept);
            vertices.prepare(&draw, geometry, threads, stats)?;
        }

        let next_job = AtomicUsize::new(0);
        pool::run(threads, &|seat| {
            let mut worker = lock(&self.workers[seat]);
            worker.binner.set_grid(grid);
            let numbers = std::iter::repeat_with(|| next_job.fetch_add(1, Ordering::Relaxed));
            for (number, parts) in numbers.map_while(|number| Some((number, self.plan.job(number)?))) {
                worker.run(number, parts, inputs, &self.common_vertices);
            }
        });

        let first = self.finished.len();
        self.finished.resize(first + self.plan.jobs(), (0, 0..0));
        let mut is_out_of_memory = false;
        for (seat, worker) in self.workers.iter_mut().map(unlocked).enumerate() {
            worker.done.drain(..).for_each(|(job, runs)| self.finished[first + job] = (seat, runs));
            is_out_of_memory |= std::mem::take(&mut worker.binner.bins.is_out_of_memory);
            *stats += std::mem::take(&mut worker.stats);
        }
        if is_out_of_memory { Err(Failure::OutOfMemory) } else { Ok(()) }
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
}

fn unlocked(worker: &mut Mutex<Worker>) -> &mut Worker {
    worker.get_mut().unwrap_or_else(std::sync::PoisonError::into_inner)
}

impl Worker {
    fn new() -> Self {
        let (own_vertices, done, stats) = Default::default();
        Self { stages: Stages::new(), batcher: Batcher::new(), binner: Binner::new(), own_vertices, done, stats }
    }

    fn run(&mut self, job: usize, parts: &[Part], inputs: &Inputs, common_vertices: &[SharedVertices]) {
        let first_run = self.binner.bins.runs.len();
        let mut kept = Streams::default();
        for part in parts {
            let (draw, geometry) = inputs.draw(part.draw, &mut kept);
            let shared = match part.vertices {
                VertexSource::Batches => None,
                VertexSource::Common(index) => Some(common_vertices[index].get()),
                VertexSource::Own if self.own_vertices.prepare(&draw, geometry, 1, &mut self.stats).is_ok() => {
                    Some(self.own_vertices.get())
                }
                VertexSource::Own => {
                    self.binner.bins.is_out_of_memory = true;
                    continue;
                }
            };
            self.binner.start_draw(part.draw);
            geometry.batches(part.primitives.clone(), &mut self.batcher, |batch| {
                self.stages.run(&draw, batch, shared, &mut self.binner, &mut self.stats);
            });
        }
        self.binner.close_group();
        self.done.push((job, first_run..self.binner.bins.runs.len()));
    }
}
