//! Passes the engine between the caller and a worker, so that drawing goes on *behind* the caller's calls.
//!
//! Whoever holds the engine *leads*: it runs one phase after the other, with the other threads' help. A worker leads for
//! as long as the caller keeps sending packets. When the caller needs results, or is too far ahead, it helps to end the
//! present phase and then leads itself. So the caller never depends on a worker to come.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, TryLockError};
use std::time::{Duration, Instant};

use crate::engine::Engine;
use crate::queue::Packet;
use crate::system::pool::{self, CallerId, Errand};
use crate::system::{Team, fork, lock, spin};
use crate::{Budgets, SpecialPath};

/// Tiles that are drawn early cannot be hidden by later draws. So they wait until the caller has taken this many
/// picoseconds for each pixel that they would shade: with a faster caller there is little to gain, and much to lose.
const WAIT_FOR_A_PIXEL: u64 = 250;

pub(crate) struct Handover {
    threads: usize,
    budgets: Budgets,
    engine: Apart<Mutex<Engine>>,
    mailbox: Apart<Mutex<Mailbox>>,
    /// The mailbox has packets for the engine. An idle leader watches this, and leaves the lock alone.
    has_mail: AtomicBool,
    /// The caller has the engine, or waits for it.
    is_wanted: AtomicBool,
}

/// On cache lines of its own, since different threads write to its neighbours.
#[repr(align(128))]
struct Apart<T>(T);

#[derive(Default)]
struct Mailbox {
    for_engine: Vec<Packet>,
    for_caller: Vec<Packet>,
    /// The [generation](fork::generation) in which a worker has been called, and has not left yet.
    called_in: Option<u64>,
}

/// The engine, in the caller's hands.
pub(crate) struct Lead<'a> {
    pub engine: MutexGuard<'a, Engine>,
    /// A thread has panicked with the engine since the caller last had it, and its work is lost.
    pub follows_panic: bool,
    is_wanted: &'a AtomicBool,
}

impl Drop for Lead<'_> {
    fn drop(&mut self) {
        self.is_wanted.store(false, Ordering::Relaxed);
    }
}

impl Handover {
    pub fn new(threads: usize, budgets: Budgets) -> Arc<Self> {
        Arc::new(Self {
            threads,
            budgets,
            engine: Apart(Mutex::new(Engine::new(budgets))),
            mailbox: Apart(Mutex::default()),
            has_mail: AtomicBool::new(false),
            is_wanted: AtomicBool::new(false),
        })
    }

    fn caller(&self) -> CallerId {
        CallerId(std::ptr::from_ref(self).addr())
    }

    /// Leaves a packet for the engine, and adds those that it is done with to `spent`.
    pub fn send(self: &Arc<Self>, packet: Packet, is_worth_a_worker: bool, spent: &mut Vec<Packet>) {
        let mut mailbox = lock(&self.mailbox.0);
        mailbox.for_engine.push(packet);
        spent.append(&mut mailbox.for_caller);
        let now = Some(fork::generation());
        let calls_worker = is_worth_a_worker && std::mem::replace(&mut mailbox.called_in, now) != now;
        drop(mailbox);
        self.has_mail.store(true, Ordering::Relaxed);
        if calls_worker {
            pool::start(self.clone());
        }
    }

    /// Gets the caller the engine, with every packet that has been sent.
    pub fn take_over(&self) -> Lead<'_> {
        self.is_wanted.store(true, Ordering::Relaxed);
        let mut engine = self.try_to_lead().unwrap_or_else(|| pool::help_until(self.caller(), || self.try_to_lead()));
        if self.threads > 1 {
            let mut mailbox = lock(&self.mailbox.0);
            mailbox.for_engine.drain(..).for_each(|packet| engine.accept(packet));
            engine.spent.append(&mut mailbox.for_caller);
        }
        let follows_panic = self.engine.0.is_poisoned();
        if follows_panic {
            self.engine.0.clear_poison();
            engine.abandon();
            // If it was a worker, it never said that it left.
            lock(&self.mailbox.0).called_in = None;
        }
        Lead { engine, follows_panic, is_wanted: &self.is_wanted }
    }

    fn try_to_lead(&self) -> Option<MutexGuard<'_, Engine>> {
        match self.engine.0.try_lock() {
            Ok(engine) => Some(engine),
            Err(TryLockError::Poisoned(poisoned)) => Some(poisoned.into_inner()),
            Err(TryLockError::WouldBlock) => None,
        }
    }

    fn must_leave(&self) -> bool {
        self.is_wanted.load(Ordering::Relaxed) || fork::is_waiting()
    }

    fn exchange_mail(&self, engine: &mut Engine) {
        self.has_mail.store(false, Ordering::Relaxed);
        let mut mailbox = lock(&self.mailbox.0);
        mailbox.for_engine.drain(..).for_each(|packet| engine.accept(packet));
        mailbox.for_caller.append(&mut engine.spent);
    }

    /// Runs phases until the caller wants the engine or stops sending packets.
    fn lead_behind(&self, engine: &mut Engine) {
        let team = Team { threads: self.threads, absent_caller: Some(self.caller()) };
        let mut last_drawn = Instant::now();
        let mut has_gone_quiet = false;
        while !self.must_leave() {
            self.exchange_mail(engine);
            if engine.has_packets() {
                engine.stats.paths.note(SpecialPath::BehindTheCaller);
                engine.advance(team, None);
                has_gone_quiet = false;
                continue;
            }

            // The geometry has caught up with the caller, so there is time for tiles.
            let pixels = engine.early_work();
            let wait = self.budgets.early_tiles_wait.max(Duration::from_nanos(pixels * WAIT_FOR_A_PIXEL / 1000));
            if pixels >= self.budgets.pixels_for_a_thread && (has_gone_quiet || last_drawn.elapsed() >= wait) {
                engine.stats.paths.note(SpecialPath::EarlyTiles);
                engine.draw_bins(team, None);
                last_drawn = Instant::now();
            } else if has_gone_quiet {
                return;
            } else {
                has_gone_quiet = !spin::briefly_until(|| self.has_mail.load(Ordering::Relaxed) || self.must_leave());
            }
        }
    }
}

impl Errand for Handover {
    fn run(self: Arc<Self>) {
        let _no_fork = fork::postpone_while_leading();
        // Declared last, so that it goes first: it may be the last to hold the engine.
        let handover = self;
        loop {
            if !handover.must_leave()
                && let Ok(mut engine) = handover.engine.0.try_lock()
            {
                handover.lead_behind(&mut engine);
            }
            // The caller calls no other worker until this one has left, so it must leave no mail lying.
            let mut mailbox = lock(&handover.mailbox.0);
            if mailbox.for_engine.is_empty() || handover.must_leave() || handover.engine.0.is_poisoned() {
                mailbox.called_in = None;
                return;
            }
        }
    }
}
