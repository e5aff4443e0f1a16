//! A lock for the tables of handles, which a forked child can still take.

use std::cell::UnsafeCell;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, PoisonError};

/// A mutex for a `static`. `fork` waits until no thread holds it.
pub struct ForkSafeLock<T>(Mutex<T>);

impl<T> ForkSafeLock<T> {
    pub const fn new(value: T) -> Self {
        Self(Mutex::new(value))
    }

    /// `work` must be brief. It must not take any such lock again, or use or drop a context.
    pub fn with<R>(&self, work: impl FnOnce(&mut T) -> R) -> R {
        let _fork_waits = Passage::enter();
        work(&mut self.0.lock().unwrap_or_else(PoisonError::into_inner))
    }
}

/// C's mutex, because the handlers of `fork` lock it in one function and unlock it in another.
struct Gate(UnsafeCell<libc::pthread_mutex_t>);

// SAFETY: it is only used through `pthread_mutex_lock` and `pthread_mutex_unlock`.
unsafe impl Sync for Gate {}

static GATE: Gate = Gate(UnsafeCell::new(libc::PTHREAD_MUTEX_INITIALIZER));

extern "C" fn close_gate() {
    // SAFETY: the mutex is initialized, and never moves.
    unsafe { libc::pthread_mutex_lock(GATE.0.get()) };
}

extern "C" fn open_gate() {
    // SAFETY: each call follows one of `close_gate` on this thread.
    unsafe { libc::pthread_mutex_unlock(GATE.0.get()) };
}

/// Holds the gate until it is dropped.
struct Passage;

impl Passage {
    fn enter() -> Self {
        // Not a `Once`: a fork in the middle of one would leave the child waiting on it for ever.
        static HAS_HANDLERS: AtomicBool = AtomicBool::new(false);
        if !HAS_HANDLERS.swap(true, Ordering::Relaxed) {
            // SAFETY: the handlers take no arguments and do not unwind.
            unsafe { libc::pthread_atfork(Some(close_gate), Some(open_gate), Some(open_gate)) };
        }
        close_gate();
        Self
    }
}

impl Drop for Passage {
    fn drop(&mut self) {
        open_gate();
    }
}
