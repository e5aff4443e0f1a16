//! The process's worker threads, which every renderer shares.
//!
//! A leader posts a *task* on a board, with a *seat* for each thread that may help. A seat is a number, by which the task
//! finds that thread's working memory; the leader's own is zero. An *errand* is for one worker, and nobody waits for it.
//! Rayon's pool would not do: it does not survive `fork`, and its callers wait where ours work.

#![allow(unsafe_code)]

use std::collections::VecDeque;
use std::ops::Range;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Instant;

use super::spin::Patience;
use super::{DefaultFloatMode, Team, fork, lock, thread};

/// Tells one renderer's caller from another's.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct CallerId(pub usize);

pub(crate) trait Errand: Send + Sync {
    fn run(self: Arc<Self>);
}

/// [`Team::run`], for a caller that leads.
pub(crate) fn run(threads: usize, work: &(dyn Fn(usize) + Sync)) {
    Team { threads, absent_caller: None }.run(threads, work);
}

/// See [`Team::run`].
pub(super) fn share(team: Team, seats: usize, work: &(dyn Fn(usize) + Sync)) {
    let pool = Pool::current();
    let task = Task { work, running: AtomicUsize::new(0), panicked: AtomicBool::new(false) };
    let posted = pool.post(&task, team, seats);
    work(0);
    drop(posted);
    assert!(!task.panicked.into_inner(), "a worker thread panicked");
}

/// Has the next free worker run an errand. If there can be no worker, nothing does.
pub(crate) fn start(errand: Arc<dyn Errand>) {
    let pool = Pool::current();
    let mut board = lock(&pool.board);
    // Each errand may keep a worker busy for long, but it is no reason to have more than the tasks ask for.
    pool.hire(&mut board, 1);
    if board.workers > 0 {
        board.errands.push_back(errand);
        pool.announce(board, 1);
    }
}

/// Helps with the tasks that have a seat for this caller, until `poll` gives something. Only the end of an errand may
/// change what it gives.
pub(crate) fn help_until<T>(caller: CallerId, poll: impl Fn() -> Option<T>) -> T {
    let pool = Pool::current();
    let mut board = lock(&pool.board);
    let mut has_spun = false;
    loop {
        let news = pool.news.load(Ordering::Acquire);
        if let Some(result) = poll() {
            return result;
        }
        let own_offer = board.offers.iter_mut().find(|offer| offer.absent_caller == Some(caller));
        if let Some(seat) = own_offer.and_then(Offer::take_callers_seat) {
            board = pool.sit(board, &seat);
            has_spun = false;
        } else if has_spun {
            board = pool.wait_for_news(board);
        } else {
            drop(board);
            has_spun = !pool.patience.spin_until(|| pool.news.load(Ordering::Acquire) != news);
            board = lock(&pool.board);
        }
    }
}

struct Task<'a> {
    work: &'a (dyn Fn(usize) + Sync),
    /// Threads that have taken a seat and not yet left. It rises only under the pool's lock.
    running: AtomicUsize,
    panicked: AtomicBool,
}

#[derive(Default)]
struct Pool {
    generation: u64,
    board: Mutex<Board>,
    /// Rises with each task and errand that is posted and each errand that ends, for spinning threads to watch.
    news: AtomicUsize,
    for_workers: Condvar,
    /// For leaders and callers: there is news, or a thread has left its seat.
    for_others: Condvar,
    patience: Patience,
}

#[derive(Default)]
struct Board {
    offers: Vec<Offer>,
    errands: VecDeque<Arc<dyn Errand>>,
    workers: usize,
    sleeping_workers: usize,
    other_sleepers: usize,
    /// When sleeping workers were called, until one of them wakes.
    called_at: Option<Instant>,
}

struct Offer {
    task: &'static Task<'static>,
    free_seats: Range<usize>,
    /// How many more of them workers may take.
    seats_for_workers: usize,
    /// Who else may take one.
    absent_caller: Option<CallerId>,
}

struct Seat {
    task: &'static Task<'static>,
    number: usize,
}

impl Offer {
    fn take_workers_seat(&mut self) -> Option<Seat> {
        self.seats_for_workers = self.seats_for_workers.checked_sub(1)?;
        self.free_seats.next().map(|number| Seat { task: self.task, number })
    }

    fn take_callers_seat(&mut self) -> Option<Seat> {
        self.absent_caller = None;
        self.free_seats.next().map(|number| Seat { task: self.task, number })
    }
}

/// A task on the board. Dropping this takes it down and waits for its workers.
struct Posted<'a> {
    pool: &'a Pool,
    task: &'a Task<'a>,
}

impl Pool {
    fn current() -> Arc<Self> {
        static CURRENT: Mutex<Option<Arc<Pool>>> = Mutex::new(None);
        let _no_fork = fork::postpone();
        let mut current = lock(&CURRENT);
        let generation = fork::generation();
        // A pool from before a fork has no threads in this process.
        current.take_if(|pool| pool.generation != generation);
        current.get_or_insert_with(|| Arc::new(Self { generation, ..Self::default() })).clone()
    }

    /// Starts threads until there are this many workers. Without one the work is only slower.
    fn hire(self: &Arc<Self>, board: &mut Board, workers: usize) {
        while board.workers < workers {
            let pool = self.clone();
            if thread::spawn("cullet-worker", move || pool.serve()).is_err() {
                break;
            }
            board.workers += 1;
        }
    }

    fn post<'a>(self: &'a Arc<Self>, task: &'a Task<'a>, team: Team, seats: usize) -> Posted<'a> {
        let posted = Posted { pool: self, task };
        // A worker that leads is one of the team, and so is the caller that it leads for.
        let leading_workers = usize::from(team.absent_caller.is_some());
        let seats_for_workers = (seats - 1).min(team.threads - 1 - leading_workers);
        let mut board = lock(&self.board);
        self.hire(&mut board, leading_workers + seats_for_workers);
        // SAFETY: other threads get at the task only through the board, or while they count as running. `posted` lives
        // no longer than the task, is never leaked, and when dropped takes it off the board and waits until none runs.
        let task = unsafe { std::mem::transmute::<&'a Task<'a>, &'static Task<'static>>(task) };
        board.offers.push(Offer { task, free_seats: 1..seats, seats_for_workers, absent_caller: team.absent_caller });
        self.announce(board, seats_for_workers);
        posted
    }

    /// Tells the threads that the board has changed, and wakes up to this many workers.
    fn announce(&self, mut board: MutexGuard<Board>, workers: usize) {
        let Board { sleeping_workers, other_sleepers, .. } = *board;
        let to_wake = workers.min(sleeping_workers);
        let call_start = (to_wake > 0).then(Instant::now);
        board.called_at = board.called_at.or(call_start);
        drop(board);
        self.news.fetch_add(1, Ordering::Release);
        if let Some(call_start) = call_start {
            if to_wake == sleeping_workers {
                self.for_workers.notify_all();
            } else {
                (0..to_wake).for_each(|_| self.for_workers.notify_one());
            }
            // Notifying can itself be slow: the host may pause this CPU to run the woken one.
            self.patience.note_waking(call_start.elapsed());
        }
        if other_sleepers > 0 {
            self.for_others.notify_all();
        }
    }

    /// Does a seat's share of its task, with the board unlocked meanwhile.
    fn sit<'a>(&'a self, board: MutexGuard<Board>, seat: &Seat) -> MutexGuard<'a, Board> {
        // As an argument, the reference to the task would have to stay valid until this returns.
        let Seat { task, number } = *seat;
        task.running.fetch_add(1, Ordering::Relaxed);
        drop(board);
        if catch_unwind(AssertUnwindSafe(|| (task.work)(number))).is_err() {
            task.panicked.store(true, Ordering::Relaxed);
        }
        // The task may be gone from here on.
        task.running.fetch_sub(1, Ordering::Release);
        let board = lock(&self.board);
        if board.other_sleepers > 0 {
            self.for_others.notify_all();
        }
        board
    }

    fn wait_for_news<'a>(&self, mut board: MutexGuard<'a, Board>) -> MutexGuard<'a, Board> {
        board.other_sleepers += 1;
        board = self.for_others.wait(board).unwrap_or_else(PoisonError::into_inner);
        board.other_sleepers -= 1;
        board
    }

    fn wait_for_call<'a>(&self, mut board: MutexGuard<'a, Board>) -> MutexGuard<'a, Board> {
        board.sleeping_workers += 1;
        board = self.for_workers.wait(board).unwrap_or_else(PoisonError::into_inner);
        board.sleeping_workers -= 1;
        if let Some(called_at) = board.called_at.take() {
            self.patience.note_waking(called_at.elapsed());
        }
        board
    }

    /// A worker's life: it takes a seat or an errand if there is one, or else spins for a while, and then sleeps.
    fn serve(&self) {
        let _float_mode = DefaultFloatMode::enter();
        let mut board = lock(&self.board);
        let mut has_spun = false;
        loop {
            let news = self.news.load(Ordering::Acquire);
            if let Some(seat) = board.offers.iter_mut().find_map(Offer::take_workers_seat) {
                board = self.sit(board, &seat);
                has_spun = false;
            } else if let Some(errand) = board.errands.pop_front() {
                drop(board);
                // Its owner learns of a panic from the lock that it poisons.
                let _ = catch_unwind(AssertUnwindSafe(|| errand.run()));
                self.announce(lock(&self.board), 0);
                board = lock(&self.board);
                has_spun = false;
            } else if has_spun {
                board = self.wait_for_call(board);
                has_spun = false;
            } else {
                drop(board);
                has_spun = !self.patience.spin_until(|| self.news.load(Ordering::Acquire) != news);
                board = lock(&self.board);
            }
        }
    }
}

impl Drop for Posted<'_> {
    fn drop(&mut self) {
        lock(&self.pool.board).offers.retain(|offer| !std::ptr::addr_eq(offer.task, self.task));
        let all_left = || self.task.running.load(Ordering::Acquire) == 0;
        if !self.pool.patience.spin_until(all_left) {
            let mut board = lock(&self.pool.board);
            while !all_left() {
                board = self.pool.wait_for_news(board);
            }
        }
    }
}
