//! What the renderer needs from the process: threads, a way through `fork`, IEEE arithmetic, huge pages and prefetches.

mod float_mode;
pub(crate) mod fork;
pub(crate) mod pages;
pub(crate) mod pool;
pub(crate) mod prefetch;
pub(crate) mod scaling;
pub(crate) mod spin;
mod team;
pub(crate) mod thread;
mod vectors;
mod work_list;

use std::sync::{Mutex, MutexGuard, PoisonError};

pub(crate) use float_mode::DefaultFloatMode;
pub(crate) use team::{Jobs, Team};
pub use vectors::with_wide_vectors;
pub(crate) use work_list::WorkList;

/// Locks even after a panic: nothing that is guarded here is left unsound by one.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// The same for a mutex that no other thread can reach.
pub(crate) fn unlocked<T>(mutex: &mut Mutex<T>) -> &mut T {
    mutex.get_mut().unwrap_or_else(PoisonError::into_inner)
}
