//! The process's worker threads, which every renderer shares.
//!
//! A caller posts a task on a board, with a *seat* for each thread that may help. A seat is a number, by which the task
//! finds that thread's working memory; the caller's own is zero. Rayon's pool would not do: it does not survive `fork`,
//! and its callers wait where ours work.

#![allow(unsafe_code)]

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, Condvar, Mutex, PoisonError};
use std::time::{Duration, Instant};

use super::{DefaultFloatMode, fork, lock, thread};

/// Phases follow each other sooner than a sleeping thread wakes, so an idle one stays awake for this long.
const SPIN: Duration = Duration::from_micros(150);
/// A spinning thread pauses this often between two looks at the clock.
const PAUSES: usize = 8;

/// Calls `work(0)` on this thread and, while that lasts, `work(1)` up to `work(threads - 1)` on whichever workers are
/// free. `work` must share out its load so that any one call could do it all.
pub(crate) fn run(threads: usize, work: &(dyn Fn(usize) + Sync)) {
    if threads <= 1 {
        return work(0);
    }
    let pool = Pool::current();
    let task = Task { work, running: AtomicUsize::new(0), panicked: AtomicBool::new(false) };
    let posted = pool.post(&task, threads);
    work(0);
    drop(posted);
    assert!(!task.panicked.into_inner(), "a worker thread panicked");
}

struct Task<'a> {
    work: &'a (dyn Fn(usize) + Sync),
    /// Workers that have taken a seat and not yet left. It rises only under the pool's lock.
    running: AtomicUsize,
    panicked: AtomicBool,
}

#[derive(Default)]
struct Pool {
    generation: u64,
    board: Mutex<Board>,
    /// How many tasks were ever posted, for spinning workers to watch.
    posts: AtomicUsize,
    task_posted: Condvar,
    worker_left: Condvar,
}

#[derive(Default)]
struct Board {
    offers: Vec<Offer>,
    workers: usize,
    sleeping_workers: usize,
    sleeping_callers: usize,
}

struct Offer {
    task: &'static Task<'static>,
    free_seats: std::ops::Range<usize>,
}

impl Board {
    /// A task that has a free seat, and that seat.
    fn take_seat(&mut self) -> Option<(&'static Task<'static>, usize)> {
        for offer in &mut self.offers {
            if let Some(seat) = offer.free_seats.next() {
                return Some((offer.task, seat));
            }
        }
        None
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

    fn post<'a>(self: &'a Arc<Self>, task: &'a Task<'a>, threads: usize) -> Posted<'a> {
        let posted = Posted { pool: self, task };
        let mut board = lock(&self.board);
        while board.workers + 1 < threads {
            let pool = self.clone();
            // Without a thread the work is only slower.
            if thread::spawn("cullet-worker", move || pool.serve()).is_err() {
                break;
            }
            board.workers += 1;
        }
        // SAFETY: workers get at the task only through the board, or while they count as running. `posted` lives no
        // longer than the task, is never leaked, and when dropped takes it off the board and waits until none runs.
        let task = unsafe { std::mem::transmute::<&'a Task<'a>, &'static Task<'static>>(task) };
        board.offers.push(Offer { task, free_seats: 1..threads });
        let sleepers = board.sleeping_workers.min(threads - 1);
        drop(board);
        self.posts.fetch_add(1, Ordering::Release);
        for _ in 0..sleepers {
            self.task_posted.notify_one();
        }
        posted
    }

    /// A worker's life: it takes a seat if there is one, or else spins for a while, and then sleeps.
    fn serve(&self) {
        let _float_mode = DefaultFloatMode::enter();
        let mut board = lock(&self.board);
        let mut has_spun = false;
        loop {
            let posts = self.posts.load(Ordering::Acquire);
            if let Some((task, seat)) = board.take_seat() {
                task.running.fetch_add(1, Ordering::Relaxed);
                drop(board);
                if catch_unwind(AssertUnwindSafe(|| (task.work)(seat))).is_err() {
                    task.panicked.store(true, Ordering::Relaxed);
                }
                // The task may be gone from here on.
                task.running.fetch_sub(1, Ordering::Release);
                board = lock(&self.board);
                if board.sleeping_callers > 0 {
                    self.worker_left.notify_all();
                }
                has_spun = false;
            } else if has_spun {
                board.sleeping_workers += 1;
                board = self.task_posted.wait(board).unwrap_or_else(PoisonError::into_inner);
                board.sleeping_workers -= 1;
                has_spun = false;
            } else {
                drop(board);
                has_spun = !spin_until(|| self.posts.load(Ordering::Acquire) != posts);
                board = lock(&self.board);
            }
        }
    }
}

impl Drop for Posted<'_> {
    fn drop(&mut self) {
        lock(&self.pool.board).offers.retain(|offer| !std::ptr::addr_eq(offer.task, self.task));
        let all_left = || self.task.running.load(Ordering::Acquire) == 0;
        if !spin_until(all_left) {
            let mut board = lock(&self.pool.board);
            board.sleeping_callers += 1;
            board = self.pool.worker_left.wait_while(board, |_| !all_left()).unwrap_or_else(PoisonError::into_inner);
            board.sleeping_callers -= 1;
        }
    }
}

/// Whether `done` came true within [`SPIN`].
fn spin_until(done: impl Fn() -> bool) -> bool {
    let start = Instant::now();
    while !done() {
        if start.elapsed() > SPIN {
            return false;
        }
        for _ in 0..PAUSES {
            std::hint::spin_loop();
        }
    }
    true
}
