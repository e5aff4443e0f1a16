//! Shares out the items of an iterator among threads.

use std::sync::Mutex;

use super::{lock, scaling};

/// Each item goes to the thread that comes for it first.
pub(crate) struct WorkList<I>(Mutex<I>);

impl<I: Iterator> WorkList<I> {
    pub fn new(items: I) -> Self {
        Self(Mutex::new(items))
    }

    /// The next item. The lock is released before the caller works on it.
    #[inline]
    pub fn take(&self) -> Option<I::Item> {
        scaling::note_job();
        lock(&self.0).next()
    }
}
