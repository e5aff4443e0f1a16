//! The one thread that compiles kernels ahead of their use. It ends when it has nothing to do.

use std::collections::VecDeque;
use std::sync::{Arc, Mutex, Weak};

use super::cache::Slot;
use crate::system::{fork, lock, thread};

/// A kernel that falls out of the queue is compiled by the first thread that cannot do without it.
const MAX_WAITING: usize = 256;

struct Queue {
    waiting: VecDeque<Weak<Slot>>,
    /// The [generation](fork::generation) in which the thread runs.
    running_in: Option<u64>,
}

static QUEUE: Mutex<Queue> = Mutex::new(Queue { waiting: VecDeque::new(), running_in: None });

pub(super) fn compile(slot: &Arc<Slot>) {
    let _no_fork = fork::postpone();
    let mut queue = lock(&QUEUE);
    if queue.waiting.len() == MAX_WAITING {
        queue.waiting.pop_front();
    }
    queue.waiting.push_back(Arc::downgrade(slot));
    if queue.running_in != Some(fork::generation()) {
        let has_started = thread::spawn("cullet-compiler", work).is_ok();
        queue.running_in = if has_started { Some(fork::generation()) } else { None };
    }
}

fn work() {
    while let Some(slot) = next() {
        if let Some(slot) = slot.upgrade() {
            slot.wait();
        }
    }
}

/// The newest first: that is a later stage than the one that a waiting renderer is compiling for itself.
fn next() -> Option<Weak<Slot>> {
    let _no_fork = fork::postpone();
    let mut queue = lock(&QUEUE);
    let slot = queue.waiting.pop_back();
    if slot.is_none() {
        queue.running_in = None;
    }
    slot
}
