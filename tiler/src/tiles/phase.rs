//! Shares the tiles among the threads.

use std::sync::Mutex;

use cullet_pipeline::Plane;

use super::Scene;
use super::links::{JobRuns, Links};
use super::output::Output;
use super::plan::Plan;
use super::strips::lend;
use super::workspace::{Shared, Slot, Workspace};
use crate::geometry::{FinishedJob, Grid};
use crate::shared_plane::Planes;
use crate::system::{Jobs, Team, lock, unlocked};
use crate::{Budgets, PathCounts, SpecialPath, Stats};

#[derive(Default)]
pub(crate) struct TilePhase {
    /// By the seats of the geometry phase.
    links: Vec<Mutex<Links>>,
    /// Holds them while the tiles are drawn, so that every thread can read them without a lock.
    lent_links: Vec<Links>,
    plan: Plan,
    /// Always empty. It keeps the memory for the next phase's strips.
    slots: Vec<Mutex<Slot<'static>>>,
    /// By seat.
    workspaces: Vec<Mutex<Workspace>>,
    paths: PathCounts,
}

impl TilePhase {
    /// A function that links a geometry job's runs to their tiles, and returns whether there is room for another's.
    pub fn linker(&mut self, seats: usize, grid: Grid, budgets: &Budgets) -> impl Fn(FinishedJob) -> bool + Sync {
        if self.links.len() < seats {
            self.links.resize_with(seats, Mutex::default);
        }
        let (links, max_links) = (&self.links, budgets.links);
        move |job| {
            let mut links = lock(&links[job.seat]);
            links.add_job(job, grid, max_links);
            links.len() <= max_links / 2
        }
    }

    /// Roughly the work of the runs so far, in pixels shaded.
    pub fn cost(&mut self) -> u64 {
        self.links.iter_mut().map(|links| unlocked(links).cost).sum()
    }

    /// Draws the linked runs into the planes, and copies the colour to any `output`.
    pub fn run(&mut self, scene: &Scene, mut planes: Planes<&mut Plane>, output: Option<&Output>, team: Team) {
        let used_seats = self.links.iter_mut().take(scene.bins.len());
        self.lent_links.extend(used_seats.map(|links| std::mem::take(unlocked(links))));
        if self.lent_links.iter().any(|links| links.is_incomplete) {
            self.link_in_parts(scene, &mut planes, team);
        }
        self.paint(scene, &mut planes, output, team);
        for (place, links) in self.links.iter_mut().zip(self.lent_links.drain(..)) {
            *unlocked(place) = links;
        }
    }

    /// Forgets the runs.
    pub fn clear(&mut self) {
        for links in self.links.iter_mut().map(unlocked) {
            links.unlink();
            links.jobs.clear();
        }
    }

    /// Links all runs afresh, and draws those so far whenever there are too many links. Only a job with many records
    /// that each span many tiles leads here, so that drawing them far outweighs this serial work.
    #[cold]
    fn link_in_parts(&mut self, scene: &Scene, planes: &mut Planes<&mut Plane>, team: Team) {
        self.paths.note(SpecialPath::TooManyLinks);
        let mut jobs: Vec<JobRuns> = self.lent_links.iter().flat_map(|links| links.jobs.iter().cloned()).collect();
        jobs.sort_unstable_by_key(|job| job.number);
        self.lent_links.iter_mut().for_each(Links::unlink);
        for JobRuns { number, seat, runs } in jobs {
            for run in runs {
                if self.lent_links[seat].len() > scene.budgets.links {
                    self.paint(scene, planes, None, team);
                    self.lent_links.iter_mut().for_each(Links::unlink);
                }
                self.lent_links[seat].add(&scene.bins[seat], run, number, scene.grid);
            }
        }
    }

    /// Draws the runs that are linked so far.
    fn paint(&mut self, scene: &Scene, planes: &mut Planes<&mut Plane>, output: Option<&Output>, team: Team) {
        let cost = self.plan.add_tiles(&self.lent_links, output.map(Output::rect), scene.grid);
        let threads = scene.budgets.threads_for(cost, team.threads);
        // A depth-only target's tiles stay whole, so that they can be sketched.
        self.plan.divide(scene.grid, threads, planes.color.is_some(), scene.budgets);
        let seats = threads.min(self.plan.jobs.len()).max(1);
        self.paths.note_if(seats > 1, SpecialPath::ParallelTiles);
        if self.workspaces.len() < seats {
            self.workspaces.resize_with(seats, || Mutex::new(Workspace::new()));
        }

        let samples = planes.iter().next().map_or(1, |plane| plane.samples());
        let shared = Shared { scene, links: &self.lent_links, output, samples };
        let mut slots = reuse(std::mem::take(&mut self.slots));
        let strips = lend(&self.plan.strips, scene.grid.columns, planes).zip(&self.plan.strips);
        slots.extend(strips.map(|(strip, planned)| Mutex::new(Slot::new(strip, planned.bands))));
        let jobs = Jobs::new(self.plan.jobs.len());
        team.run(seats, &|seat| {
            let mut workspace = lock(&self.workspaces[seat]);
            while let Some(number) = jobs.take() {
                let job = self.plan.jobs[number];
                match self.plan.strips[job.strip].bands {
                    1 => workspace.paint_strip(&shared, &slots[job.strip]),
                    bands => workspace.paint_band(&shared, &slots[job.strip], job.band, bands),
                }
            }
        });
        self.slots = reuse(slots);
    }

    /// Adds what the threads have counted to `stats`.
    pub fn collect_stats(&mut self, stats: &mut Stats) {
        stats.paths += std::mem::take(&mut self.paths);
        for links in self.links.iter_mut().map(unlocked) {
            stats.paths += std::mem::take(&mut links.paths);
        }
        for Workspace { painter, .. } in self.workspaces.iter_mut().map(unlocked) {
            stats.interpreted += std::mem::take(&mut painter.interpreted);
            stats.paths += std::mem::take(&mut painter.paths);
        }
    }
}

/// An empty vector for slots that borrow for another lifetime. Collecting in place leaves it the same allocation.
fn reuse<'a>(mut slots: Vec<Mutex<Slot>>) -> Vec<Mutex<Slot<'a>>> {
    slots.clear();
    slots.into_iter().map(|_| unreachable!("it is empty")).collect()
}
