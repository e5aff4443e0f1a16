//! Lets a forked child go on drawing.
//!
//! Only the forking thread lives on in the child. So `fork` waits until no other thread is compiling or holds one of
//! the process-wide locks, and the child then counts as a new generation, which starts threads of its own.

#![allow(unsafe_code)]

use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{PoisonError, RwLock, RwLockReadGuard};

static GATE: RwLock<()> = RwLock::new(());
static GENERATION: AtomicU64 = AtomicU64::new(0);

/// Holds off `fork` until it is dropped. A thread must not take a second one, or wait for one that may.
pub(crate) fn postpone() -> RwLockReadGuard<'static, ()> {
    #[cfg(unix)]
    handlers::install();
    GATE.read().unwrap_or_else(PoisonError::into_inner)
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

    use super::{GATE, GENERATION};

    thread_local! {
        static CLOSED_GATE: Cell<Option<RwLockWriteGuard<'static, ()>>> = const { Cell::new(None) };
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
        // A thread that is being torn down has lost its thread-locals, and forks unguarded.
        let _ = CLOSED_GATE.try_with(|gate| gate.set(Some(GATE.write().unwrap_or_else(PoisonError::into_inner))));
    }

    extern "C" fn in_parent() {
        let _ = CLOSED_GATE.try_with(Cell::take);
    }

    extern "C" fn in_child() {
        GENERATION.fetch_add(1, Ordering::Relaxed);
        in_parent();
    }
}
