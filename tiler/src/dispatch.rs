//! Decides what becomes of each packet: whether it is sent on to a worker, or the caller runs it.

use std::sync::Arc;

use crate::engine::Engine;
use crate::geometry::Lent;
use crate::handover::Handover;
use crate::queue::{NewDraw, Pace, Packet, Queue};
use crate::system::{DefaultFloatMode, Team, scaling};
use crate::tiles::Output;
use crate::{Budgets, DrawState, Failure, PathCounts, Stats};

pub(crate) struct Dispatch {
    pub queue: Queue,
    handover: Arc<Handover>,
    pace: Pace,
    team: Team,
    budgets: Budgets,
    /// Room for the packets that come back.
    spent: Vec<Packet>,
    /// Nothing has been drawn since the last flush.
    is_idle: bool,
    /// Nothing has been drawn since the last ending.
    has_just_ended: bool,
    /// An ending has been sent since the last flush.
    has_sent_ending: bool,
}

impl Dispatch {
    pub fn new(threads: usize, budgets: Budgets) -> Self {
        Self {
            queue: Queue::default(),
            handover: Handover::new(threads, budgets),
            pace: Pace::new(&budgets),
            team: Team { threads, absent_caller: None },
            budgets,
            spent: Vec::new(),
            is_idle: true,
            has_just_ended: false,
            has_sent_ending: false,
        }
    }

    #[inline]
    pub fn is_idle(&self) -> bool {
        self.is_idle
    }

    /// See [`Queue::push`]. A draw that could not be kept must be lent to [`Self::catch_up`] next.
    #[inline]
    pub fn push(&mut self, draw: NewDraw, state: &mut DrawState, paths: &mut PathCounts) -> bool {
        scaling::note_work();
        if self.team.threads > 1 {
            self.pace.note_draw();
        }
        self.is_idle = false;
        self.has_just_ended = false;
        self.queue.push(draw, state, paths)
    }

    #[inline]
    pub fn has_full_packet(&self) -> bool {
        let packet = &self.queue.open;
        packet.cost() >= self.pace.packet_primitives || packet.sources.bytes() >= self.budgets.copied_bytes
    }

    /// Gives the next draw a packet of its own, which runs on one thread.
    pub fn open_serial_packet(&mut self, stats: &mut Stats) -> Result<(), Failure> {
        let sent = self.send(false, stats);
        self.queue.open.is_serial = true;
        sent
    }

    /// Sends the open packet, which has an ending, for a target of this many pixels.
    pub fn send_ending(&mut self, pixels: u64, stats: &mut Stats) -> Result<(), Failure> {
        let is_worth_a_worker = !self.has_just_ended && pixels >= self.budgets.pixels_for_a_thread;
        self.has_just_ended = true;
        self.has_sent_ending = true;
        self.send(is_worth_a_worker, stats)
    }

    /// Sends the open packet on its way. A caller that has no workers, or is too far ahead of them, runs it.
    pub fn send(&mut self, is_worth_a_worker: bool, stats: &mut Stats) -> Result<(), Failure> {
        if self.team.threads == 1 {
            return self.catch_up(None);
        }
        if let Some(reason) = self.queue.why_full(&self.budgets) {
            stats.paths.note(reason);
            return self.catch_up(None);
        }
        let calls_worker = is_worth_a_worker && !scaling::is_on();
        self.handover.send(self.queue.seal(), calls_worker, &mut self.spent);
        self.queue.reclaim(&mut self.spent, &self.budgets);
        Ok(())
    }

    /// Takes every draw so far into the bins.
    pub fn catch_up(&mut self, lent: Option<Lent>) -> Result<(), Failure> {
        self.lead(lent, |_| ())
    }

    /// Takes every draw so far into the planes, and copies the colour to any `output`.
    pub fn flush(&mut self, output: Option<&Output>, stats: &mut Stats) -> Result<(), Failure> {
        self.is_idle = true;
        self.has_sent_ending = false;
        self.queue.forget_paint();
        let team = self.team;
        let mut pixels = 0;
        let flushed = self.lead(None, |engine| {
            engine.finish(team, output);
            pixels = std::mem::take(&mut engine.pixels);
            *stats += std::mem::take(&mut engine.stats);
        });
        self.pace.note_flush(self.queue.open.work.end, pixels, &self.budgets);
        flushed
    }

    /// Runs every packet, the open one too, and then `conclude`.
    fn lead(&mut self, lent: Option<Lent>, conclude: impl FnOnce(&mut Engine)) -> Result<(), Failure> {
        let _float_mode = DefaultFloatMode::enter();
        self.pace.pause();
        let mut lead = self.handover.take_over();
        lead.engine.accept(self.queue.seal());
        if lead.follows_panic {
            // Its draws may need paints that are lost.
            lead.engine.abandon();
            self.queue.forget_paint();
            drop(lead);
            panic!("a thread panicked while it was drawing");
        }
        scaling::time_engine(|| {
            lead.engine.run_packets(self.team, lent);
            conclude(&mut lead.engine);
            self.queue.reclaim(&mut lead.engine.spent, &self.budgets);
        });
        lead.engine.take_failure()
    }
}

impl Drop for Dispatch {
    fn drop(&mut self) {
        let _float_mode = DefaultFloatMode::enter();
        let mut lead = self.handover.take_over();
        // The planes may outlive the renderer. They lose its last draws, but not a clear or what came before one.
        if self.has_sent_ending && !std::thread::panicking() {
            lead.engine.run_packets(self.team, None);
        }
        // A worker that has been called holds on to the handover until it comes. The memory need not wait for that.
        *lead.engine = Engine::new(self.budgets);
    }
}
