//! Lets a forked child go on drawing.
//!
//! Only the forking thread lives on in the child. So `fork` waits until no other thread is compiling, holds one of
//! the process-wide locks or is in the middle of a phase behind a caller. The child then counts as a new generation,
//! which starts threads of its own. Packets that were still waiting are drawn in both processes.

#![allow(unsafe_code)]

use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering};
use std::sync::{PoisonError, RwLock, RwLockReadGuard};

static GATE: RwLock<()> = RwLock::new(());
/// `fork` closes this one first, since a phase may have to pass [`GATE`] before it can end.
static LEADERS_GATE: RwLock<()> = RwLock::new(());
/// The threads that are waiting to fork.
static WAITING: AtomicUsize = AtomicUsize::new(0);
static GENERATION: AtomicU64 = AtomicU64::new(0);

/// Holds off `fork` until it is dropped. A thread must not take a second one, or wait for one that may.
pub(crate) fn postpone() -> RwLockReadGuard<'static, ()> {
    #[cfg(unix)]
    handlers::install();
    GATE.read().unwrap_or_else(PoisonError::into_inner)
}

/// Like [`postpone`], for a worker that leads phases. It must let go at the end of one if a fork [`is_waiting`].
pub(crate) fn postpone_while_leading() -> RwLockReadGuard<'static, ()> {
    LEADERS_GATE.read().unwrap_or_else(PoisonError::into_inner)
}

pub(crate) fn is_waiting() -> bool {
    WAITING.load(Ordering::Relaxed) > 0
}

/// How many forks there were between the first process and this one.
pub(crate) fn generation() -> u64 {
    GENERATION.load(Ordering::Relaxed)
}

#[cfg(unix)]
mod handlers {
    use std::cell::Cell;
    use std::sync::atomic::{AtomicBool, Ordering};
    use std::sync::{PoisonError, RwLockWriteGuard};

    use super::{GATE, GENERATION, LEADERS_GATE, WAITING};

    thread_local! {
        static CLOSED_GATES: Cell<Option<[RwLockWriteGuard<'static, ()>; 2]>> = const { Cell::new(None) };
    }

    pub fn install() {
        // Not a `Once`: a fork in the middle of one would leave the child waiting on it for ever.
        static INSTALLED: AtomicBool = AtomicBool::new(false);
        if !INSTALLED.load(Ordering::Relaxed) && !INSTALLED.swap(true, Ordering::Relaxed) {
            // SAFETY: the handlers take no arguments and do not unwind.
            unsafe { libc::pthread_atfork(Some(before), Some(in_parent), Some(in_child)) };
        }
    }

    extern "C" fn before() {
        WAITING.fetch_add(1, Ordering::Relaxed);
        let close_gates = || [&LEADERS_GATE, &GATE].map(|gate| gate.write().unwrap_or_else(PoisonError::into_inner));
        // A thread that is being torn down has lost its thread-locals, and forks unguarded.
        let _ = CLOSED_GATES.try_with(|gates| gates.set(Some(close_gates())));
    }

    extern "C" fn in_parent() {
        WAITING.fetch_sub(1, Ordering::Relaxed);
        let _ = CLOSED_GATES.try_with(Cell::take);
    }

    extern "C" fn in_child() {
        GENERATION.fetch_add(1, Ordering::Relaxed);
        WAITING.store(0, Ordering::Relaxed);
        let _ = CLOSED_GATES.try_with(Cell::take);
    }
}
