//! Keeping a context usable after a panic, whether from the user's callback or from a fault of ours.
//!
//! Calls mark the context while they run: as inside another call, or as not recording. A panic ends every call that is
//! running, so all the marks can go at once.

use super::dirty::Dirty;
use crate::Context;

/// It is only ever dropped by a panic.
struct Recovery<'a>(&'a mut Context);

impl Drop for Recovery<'_> {
    #[inline]
    fn drop(&mut self) {
        self.0.abandon_calls();
    }
}

impl Context {
    /// Runs `work`, and puts the context in order if it panics. That adds no instruction to a call which does not.
    #[inline(always)]
    pub(crate) fn recovering<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let recovery = Recovery(self);
        let result = work(recovery.0);
        std::mem::forget(recovery);
        result
    }

    #[cold]
    #[inline(never)]
    fn abandon_calls(&mut self) {
        self.errors.nested = false;
        self.lists.abandon_calls();
        self.immediate.abandon_draw();
        // Validation takes a bit away before it does the work.
        self.dirty = Dirty::all();
    }
}
