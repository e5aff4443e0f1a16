//! A stack for Cranelift.
//!
//! A draw may compile on the caller's thread, which can have as little as 64 KiB of stack. Cranelift needs more, and a
//! context with one thread promises to start no other. So the compile stays on that thread, and changes stacks.

use std::io;
use std::sync::Mutex;

use corosensei::stack::DefaultStack;

/// Only the pages that are touched cost memory.
const STACK_BYTES: usize = 2 << 20;

/// The last compile's stack, whose pages are mapped already. Nobody waits for this lock, so `fork` cannot strand anyone.
static SPARE: Mutex<Option<DefaultStack>> = Mutex::new(None);

pub(crate) fn on_large_stack<R>(work: impl FnOnce() -> R) -> io::Result<R> {
    let spare = SPARE.try_lock().ok().and_then(|mut spare| spare.take());
    let mut stack = match spare {
        Some(stack) => stack,
        None => DefaultStack::new(STACK_BYTES)?,
    };
    let result = corosensei::on_stack(&mut stack, work);
    if let Ok(mut spare) = SPARE.try_lock() {
        spare.get_or_insert(stack);
    }
    Ok(result)
}
