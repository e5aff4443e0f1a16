//! Debug messages wait here until the call that caused them has let go of its context and its locks.
//!
//! The specification forbids a callback to call GL, but programs do, and some destroy the context or exit there.

use std::cell::Cell;
use std::mem::ManuallyDrop;

/// For one call. Nested display lists can cause errors almost without end.
const MAX_WAITING: usize = 1024;

/// Hands one message to the program.
type Delivery = Box<dyn FnOnce()>;

// Neither has a destructor, so both still work in the handlers of `exit`.
thread_local! {
    static WAITING: Cell<ManuallyDrop<Vec<Delivery>>> = const { Cell::new(ManuallyDrop::new(Vec::new())) };
    static IS_IN_CALLBACK: Cell<bool> = const { Cell::new(false) };
}

/// Drops a message that a callback itself caused, which could otherwise cause the next without end.
pub fn push(delivery: impl FnOnce() + 'static) {
    if IS_IN_CALLBACK.get() {
        return;
    }
    let mut waiting = WAITING.take();
    if waiting.len() < MAX_WAITING {
        waiting.push(Box::new(delivery));
    }
    WAITING.set(waiting);
}

/// No session may be borrowed, and no lock held.
pub fn deliver() {
    for delivery in take() {
        IS_IN_CALLBACK.set(true);
        delivery();
        IS_IN_CALLBACK.set(false);
    }
}

pub fn discard() {
    drop(take());
}

fn take() -> Vec<Delivery> {
    ManuallyDrop::into_inner(WAITING.take())
}
