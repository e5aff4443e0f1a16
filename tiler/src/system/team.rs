//! How the threads of one phase share its jobs.

use std::sync::atomic::{AtomicUsize, Ordering};

use super::pool::{self, CallerId};
use super::scaling;

/// The threads that a leader may use.
#[derive(Clone, Copy)]
pub(crate) struct Team {
    /// The leader and the caller are among them.
    pub threads: usize,
    /// The caller, if a worker leads. It has a seat too, should it come to wait for the results.
    pub absent_caller: Option<CallerId>,
}

impl Team {
    /// Calls `work(0)` on this thread and, while that lasts, `work(1)` up to `work(seats - 1)` on whichever others are
    /// free. `work` must share out its load so that any one call could do it all.
    #[inline]
    pub fn run(self, seats: usize, work: &(dyn Fn(usize) + Sync)) {
        if seats <= 1 {
            work(0);
        } else if scaling::is_on() {
            scaling::time_phase(seats, || work(0));
        } else {
            pool::share(self, seats, work);
        }
    }
}

/// Hands out the numbers of a phase's jobs, in order and without a lock.
pub(crate) struct Jobs {
    next: AtomicUsize,
    count: usize,
}

impl Jobs {
    pub fn new(count: usize) -> Self {
        Self { next: AtomicUsize::new(0), count }
    }

    #[inline]
    pub fn take(&self) -> Option<usize> {
        scaling::note_job();
        let number = self.next.fetch_add(1, Ordering::Relaxed);
        (number < self.count).then_some(number)
    }

    /// How many were taken.
    pub fn taken(self) -> usize {
        self.next.into_inner().min(self.count)
    }
}
