//! Runs packets, a phase at a time, on whichever thread leads.

use std::collections::VecDeque;

use crate::geometry::{GeometryPhase, Grid, Inputs, Lent};
use crate::queue::{Ending, Packet, Paints};
use crate::system::Team;
use crate::tiles::{Output, Scene, TilePhase};
use crate::{Budgets, Failure, SpecialPath, Stats, Target};

pub(crate) struct Engine {
    /// The packets that it is done with.
    pub spent: Vec<Packet>,
    pub stats: Stats,
    /// Roughly the pixels that it has shaded since this was last taken.
    pub pixels: u64,
    budgets: Budgets,
    /// The packets that are still to be done, in order.
    packets: VecDeque<Packet>,
    /// How far along the work line the geometry has been done.
    binned: u64,
    paints: Paints,
    target: Target,
    grid: Grid,
    geometry: GeometryPhase,
    tiles: TilePhase,
    /// The first since the last report.
    failure: Option<Failure>,
}

impl Engine {
    pub fn new(budgets: Budgets) -> Self {
        Self {
            spent: Vec::new(),
            stats: Stats::default(),
            pixels: 0,
            budgets,
            packets: VecDeque::new(),
            binned: 0,
            paints: Paints::default(),
            target: Target::default(),
            grid: Grid { columns: 0, rows: 0 },
            geometry: GeometryPhase::default(),
            tiles: TilePhase::default(),
            failure: None,
        }
    }

    pub fn accept(&mut self, packet: Packet) {
        self.packets.push_back(packet);
    }

    pub fn has_packets(&self) -> bool {
        !self.packets.is_empty()
    }

    pub fn run_packets(&mut self, team: Team, lent: Option<Lent>) {
        while self.has_packets() {
            self.advance(team, lent);
        }
    }

    /// Runs the next phase that the packets need. There must be one.
    pub fn advance(&mut self, team: Team, lent: Option<Lent>) {
        if self.packets[0].work.end <= self.binned {
            self.end_first_packet(team);
        } else if let Some(reason) = self.why_bins_are_full() {
            self.stats.paths.note(reason);
            self.draw_bins(team, None);
        } else {
            self.run_geometry(team, lent);
        }
        while let Some(packet) = self.packets.pop_front_if(|it| it.work.end <= self.binned && it.ending.is_none()) {
            self.spent.push(packet);
        }
    }

    fn why_bins_are_full(&self) -> Option<SpecialPath> {
        if self.geometry.has_full_bins() {
            Some(SpecialPath::FullBins)
        } else if self.geometry.has_results() && self.paints.len() > self.budgets.paints {
            Some(SpecialPath::TooManyPaints)
        } else {
            None
        }
    }

    fn run_geometry(&mut self, team: Team, lent: Option<Lent>) {
        let packets = self.packets.make_contiguous();
        let count = packets_of_a_phase(packets);
        let packets = &mut packets[..count];
        for packet in &mut *packets {
            self.paints.append(packet.first_paint, &mut packet.paints);
        }
        let inputs = Inputs { packets, paints: &self.paints, lent, grid: self.grid, budgets: &self.budgets };
        let start = self.binned.max(packets[0].work.start);
        let linker = self.tiles.linker(team.threads, self.grid, &self.budgets);
        self.binned = self.geometry.run(&inputs, start, team, &linker, &mut self.stats.paths);
    }

    fn end_first_packet(&mut self, team: Team) {
        let Some(ending) = self.packets[0].ending.take() else { return };
        self.draw_bins(team, None);
        // A paint may hold a snapshot of a plane that is about to change, which would then have to be copied.
        self.paints.clear();
        match ending {
            Ending::Clear { plane, rect, value, mask } => {
                if let Err(refusal) = plane.edit(|plane| plane.clear(rect, value, mask)) {
                    self.failure.get_or_insert(refusal.into());
                }
            }
            Ending::NewTarget(target) => self.set_target(target),
        }
    }

    fn set_target(&mut self, target: Target) {
        self.grid = Grid::over(target.rect());
        self.target = target;
    }

    /// Roughly the work, in pixels shaded, that drawing the bins now could spare a later flush.
    ///
    /// A depth-only target is not drawn early: its tiles are cheapest to keep when they get all their runs at once.
    pub fn early_work(&mut self) -> u64 {
        if self.target.color.is_some() { self.tiles.cost() } else { 0 }
    }

    /// Runs the tile phase, which empties the bins.
    pub fn draw_bins(&mut self, team: Team, output: Option<&Output>) {
        if !self.geometry.has_results() && output.is_none() {
            return;
        }
        self.pixels = self.pixels.saturating_add(self.tiles.cost());
        let (drawn, binned) = self.geometry.drain(|bins| {
            let scene = Scene { paints: &self.paints, bins, grid: self.grid, budgets: &self.budgets };
            self.target.edit(|planes| self.tiles.run(&scene, planes, output, team))
        });
        self.tiles.clear();
        if let Err(failure) = binned.and(drawn.map_err(Failure::from)) {
            self.failure.get_or_insert(failure);
        }
        match self.packets.front().and_then(|packet| packet.draws.first()) {
            Some(next_draw) => self.paints.release_before(next_draw.paint),
            None => self.paints.release_all_but_last(),
        }
    }

    /// Draws what is left once the packets are done, and lets go of all that they held.
    pub fn finish(&mut self, team: Team, output: Option<&Output>) {
        self.draw_bins(team, output);
        self.paints.clear();
        self.geometry.collect_stats(&mut self.stats);
        self.tiles.collect_stats(&mut self.stats);
    }

    /// Reports what has gone wrong since the last call.
    pub fn take_failure(&mut self) -> Result<(), Failure> {
        self.failure.take().map_or(Ok(()), Err)
    }

    /// Forgets all work, and the state that a panic may have left it in.
    pub fn abandon(&mut self) {
        let mut fresh = Self::new(self.budgets);
        fresh.set_target(std::mem::take(&mut self.target));
        fresh.binned = self.packets.back().map_or(self.binned, |packet| packet.work.end);
        fresh.spent.append(&mut self.spent);
        for mut packet in self.packets.drain(..) {
            if let Some(Ending::NewTarget(target)) = packet.ending.take() {
                fresh.set_target(target);
            }
            fresh.spent.push(packet);
        }
        *self = fresh;
    }
}

/// How many of the next packets one geometry phase can take. It stops at an ending, and a serial packet goes alone.
fn packets_of_a_phase(packets: &[Packet]) -> usize {
    let go_together = |a: &Packet, b: &Packet| a.ending.is_none() && !a.is_serial && !b.is_serial;
    packets.chunk_by(go_together).next().map_or(0, <[Packet]>::len)
}
