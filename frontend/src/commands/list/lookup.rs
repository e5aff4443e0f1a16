//! Finding a list by its name, mostly without an atomic operation.
//!
//! The table of lists has a lock, and a running list must be counted so that another context cannot free it. A context
//! that shares with none is the only one to change the table, so it keeps its own handle to each list that it has
//! called, and moves that out while the list runs.

use std::sync::Arc;

use super::List;
use crate::Context;

/// Generated names are consecutive from 1. Greater ones than this are looked up each time.
const MAX_NAME: usize = 1 << 20;

/// Handles by name.
#[derive(Default)]
pub(super) struct Called(Vec<Option<Arc<List>>>);

impl Called {
    /// Must follow any change to the lists among `count` names from `first` on.
    pub fn forget(&mut self, first: u32, count: u32) {
        let handles = self.0.iter_mut().skip(first as usize).take(count as usize);
        handles.for_each(|handle| *handle = None);
    }
}

impl Context {
    #[inline]
    pub(super) fn borrow_list(&mut self, name: u32) -> Option<Arc<List>> {
        if self.shared.has_sharers() {
            self.lists.called.0.clear();
        } else if let Some(list) = self.lists.called.0.get_mut(name as usize).and_then(Option::take) {
            return Some(list);
        }
        self.shared.lists.lock().get(name).cloned()
    }

    #[inline]
    pub(super) fn return_list(&mut self, name: u32, list: Arc<List>) {
        let handles = &mut self.lists.called.0;
        let name = name as usize;
        let lacks_place = name >= handles.len() && name <= MAX_NAME && !self.shared.has_sharers();
        if lacks_place && handles.try_reserve(name + 1 - handles.len()).is_ok() {
            handles.resize(name + 1, None);
        }
        if let Some(handle) = handles.get_mut(name) {
            *handle = Some(list);
        }
    }
}
