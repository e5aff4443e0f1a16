//! Shares the geometry of some packets among the threads.

use std::ops::Range;
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

use cullet_pipeline::Streams;

use super::binner::Binner;
use super::plan::{self, Plan};
use super::{Bins, Draw, Grid, Stages};
use crate::input;
use crate::queue::{Packet, Paints};
use crate::system::{Jobs, Team, lock, unlocked};
use crate::{Array, Budgets, Failure, Geometry, PathCounts, SpecialPath, Stats};

/// [`Budgets::bin_bytes`] is for up to this many threads. More need more, to have enough jobs between two barriers.
const THREADS_FOR_BINS: usize = 8;

/// Where the phase finds its draws.
pub(crate) struct Inputs<'a> {
    pub packets: &'a [Packet],
    pub paints: &'a Paints,
    pub lent: Option<Lent<'a>>,
    pub grid: Grid,
    pub budgets: &'a Budgets,
}

/// The arrays and geometry of the newest draw, which its packet could not keep.
#[derive(Clone, Copy)]
pub(crate) struct Lent<'a> {
    pub arrays: &'a [Array<'a>],
    pub geometry: Geometry<'a>,
}

/// What one job has added to the bins of its seat.
pub(crate) struct FinishedJob<'a> {
    /// Its place among all the jobs in the bins, in the order of submission.
    pub number: u32,
    pub seat: usize,
    pub bins: &'a Bins,
    /// Its part of [`Bins::runs`].
    pub runs: Range<usize>,
}

/// The working memory and the results of one seat. It is aligned so as to share no cache line with the next.
#[repr(align(128))]
struct Workspace {
    stages: Stages,
    binner: Binner,
    stats: Stats,
}

/// Each thread's results.
#[derive(Default)]
pub(crate) struct GeometryPhase {
    plan: Plan,
    workspaces: Vec<Mutex<Workspace>>,
    /// The jobs whose results are in the bins, and the memory that those take.
    jobs: u32,
    bin_bytes: AtomicUsize,
    has_full_bins: AtomicBool,
    /// Holds the workspaces' bins while they are drawn, so that every thread can read them without a lock.
    lent_bins: Vec<Bins>,
}

impl GeometryPhase {
    /// Takes the packets into the bins from `start` on the work line, and returns how far it got before they were full.
    ///
    /// Each thread hands its jobs to `link` while their runs are in its cache. That returns whether it can take more.
    pub fn run(
        &mut self,
        inputs: &Inputs,
        start: u64,
        team: Team,
        link: &(impl Fn(FinishedJob) -> bool + Sync),
        paths: &mut PathCounts,
    ) -> u64 {
        let last_packet = inputs.packets.last().expect("a phase has a packet");
        let threads = if last_packet.is_serial { 1 } else { team.threads };
        self.plan.divide(start..last_packet.work.end, threads, inputs.budgets);
        let seats = threads.min(self.plan.jobs());
        paths.note_if(last_packet.is_serial, SpecialPath::SerialGeometry);
        paths.note_if(seats > 1, SpecialPath::ParallelGeometry);
        for seat in self.workspaces.len()..seats {
            self.workspaces.push(Mutex::new(Workspace::new(seat)));
        }

        let max_bytes = inputs.budgets.bin_bytes * team.threads.div_ceil(THREADS_FOR_BINS);
        let jobs = Jobs::new(self.plan.jobs());
        team.run(seats, &|seat| {
            let mut workspace = lock(&self.workspaces[seat]);
            workspace.binner.set_grid(inputs.grid);
            // A draw overwrites the streams that it reads. Those that earlier ones leave do no harm.
            let mut streams = Streams::default();
            // Jobs are taken in order and always finished, so those in the bins leave no gap.
            while !self.has_full_bins()
                && let Some(job) = jobs.take()
            {
                let bytes_before = workspace.binner.bins.bytes();
                let runs = workspace.run(self.plan.job(job), inputs, &mut streams);
                let bins = &workspace.binner.bins;
                let can_link_more = link(FinishedJob { number: self.jobs + job as u32, seat, bins, runs });
                let new_bytes = bins.bytes() - bytes_before;
                let bytes = new_bytes + self.bin_bytes.fetch_add(new_bytes, Ordering::Relaxed);
                if bytes > max_bytes || !can_link_more {
                    self.has_full_bins.store(true, Ordering::Relaxed);
                }
            }
        });
        let done = jobs.taken();
        self.jobs += done as u32;
        self.plan.start_of(done)
    }

    /// Whether any job has been done since the bins were last emptied.
    pub fn has_results(&self) -> bool {
        self.jobs > 0
    }

    pub fn has_full_bins(&self) -> bool {
        // Jobs that leave nothing fill no bins, but their numbers must not overflow.
        self.has_full_bins.load(Ordering::Relaxed) || self.jobs > u32::MAX / 2
    }

    /// Lends `draw` the bins, by seat, and then empties them. Also returns whether they had all their records.
    pub fn drain<R>(&mut self, draw: impl FnOnce(&[Bins]) -> R) -> (R, Result<(), Failure>) {
        for workspace in self.workspaces.iter_mut().map(unlocked) {
            self.lent_bins.push(std::mem::take(&mut workspace.binner.bins));
        }
        let result = draw(&self.lent_bins);

        let mut is_out_of_memory = false;
        for (workspace, mut bins) in self.workspaces.iter_mut().map(unlocked).zip(self.lent_bins.drain(..)) {
            is_out_of_memory |= std::mem::take(&mut bins.is_out_of_memory);
            bins.clear();
            workspace.binner.bins = bins;
        }
        self.jobs = 0;
        *self.bin_bytes.get_mut() = 0;
        *self.has_full_bins.get_mut() = false;
        (result, if is_out_of_memory { Err(Failure::OutOfMemory) } else { Ok(()) })
    }

    /// Adds what the threads have counted to `stats`.
    pub fn collect_stats(&mut self, stats: &mut Stats) {
        for workspace in self.workspaces.iter_mut().map(unlocked) {
            *stats += std::mem::take(&mut workspace.stats);
        }
    }
}

impl Workspace {
    fn new(seat: usize) -> Self {
        Self { stages: Stages::new(), binner: Binner::new(seat), stats: Stats::default() }
    }

    /// Does a job. Returns its part of [`Bins::runs`].
    fn run<'a>(&mut self, job: Range<u64>, inputs: &Inputs<'a>, streams: &mut Streams<'a>) -> Range<usize> {
        let first_run = self.binner.bins.runs.len();
        for packet in plan::within(inputs.packets, &job, |packet| &packet.work) {
            let draws = plan::within(&packet.draws, &job, |draw| &draw.work);
            for (index, queued) in draws.iter().enumerate() {
                packet.prefetch(&draws[index + 1..]);
                let primitives = plan::share_of(packet, queued, &job, &mut self.stats.paths);
                if primitives.is_empty() {
                    continue;
                }
                let geometry = match &queued.kept {
                    Some(kept) => packet.sources.get(kept, streams),
                    None => inputs.lent.expect("a draw that keeps nothing is run at once").get(streams),
                };
                let place = inputs.paints.place_of(queued.paint);
                let paint = &inputs.paints[place];
                let draw = Draw { program: &paint.program, uniforms: packet.uniforms(queued.versions, paint), streams };
                self.binner.start_paint(place);
                self.stages.run(&draw, geometry, primitives, &mut self.binner, &mut self.stats);
            }
        }
        self.binner.close_group();
        first_run..self.binner.bins.runs.len()
    }
}

impl<'a> Lent<'a> {
    /// The geometry. The arrays go into `streams`.
    fn get(self, streams: &mut Streams<'a>) -> Geometry<'a> {
        *streams = input::streams(self.arrays);
        self.geometry
    }
}
