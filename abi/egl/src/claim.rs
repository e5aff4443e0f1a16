//! EGL lets a surface be current to only one thread.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use cullet_abi_gl::current::this_thread;

use crate::call::Result;

/// The thread that has a surface current.
#[derive(Clone, Default)]
pub struct Holder(Arc<Hold>);

#[derive(Default)]
struct Hold {
    /// Zero for none.
    thread: AtomicUsize,
    /// That thread's claims. Only it changes the count.
    claims: AtomicUsize,
}

/// Keeps other threads from a surface until it is dropped.
pub struct Claim(Arc<Hold>);

impl Holder {
    pub fn claim(&self) -> Result<Claim> {
        let thread = this_thread();
        if let Err(holder) = self.0.thread.compare_exchange(0, thread, Ordering::Acquire, Ordering::Acquire) {
            ensure!(holder == thread, EGL_BAD_ACCESS, "the surface is current to another thread");
        }
        self.0.claims.fetch_add(1, Ordering::Relaxed);
        Ok(Claim(self.0.clone()))
    }
}

impl Drop for Claim {
    fn drop(&mut self) {
        if self.0.claims.fetch_sub(1, Ordering::Relaxed) == 1 {
            self.0.thread.store(0, Ordering::Release);
        }
    }
}
