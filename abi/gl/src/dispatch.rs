//! What happens around the body of every entry point.

use std::panic::{AssertUnwindSafe, catch_unwind};

use cullet::{Error, Result};

use crate::session::Session;
use crate::{current, debug_queue, settings};

/// When a call runs, which decides what becomes of an argument that cannot be decoded.
#[derive(Clone, Copy)]
pub(crate) enum Kind {
    /// It goes into display lists, and is not allowed between begin and end.
    Listed,
    /// It goes into display lists, and is allowed between begin and end.
    PerVertex,
    /// It runs at once, and is not allowed between begin and end.
    Immediate,
}

/// What a body gives, as the value that C gets. A failure gives zero; the context has reported it.
pub(crate) trait Outcome<R> {
    fn into_c(self) -> R;
}

impl Outcome<()> for () {
    #[inline(always)]
    fn into_c(self) {}
}

impl<T: Into<R>, R: Default> Outcome<R> for Result<T> {
    #[inline(always)]
    fn into_c(self) -> R {
        self.map_or_else(|_| R::default(), T::into)
    }
}

/// Runs a GL call on the current context.
#[inline(always)]
pub(crate) fn call<O: Outcome<R>, R: Default>(
    name: &str,
    kind: Kind,
    body: impl FnOnce(&mut Session) -> Result<O>,
) -> R {
    let Some(context) = current::borrow() else {
        without_context(name);
        return R::default();
    };
    let (result, is_watched) = context.with(
        #[inline(always)]
        |session| {
            let outcome = catch_unwind(AssertUnwindSafe(|| body(session).map(O::into_c)));
            let result = outcome.unwrap_or_else(|_| Err(internal_error())).unwrap_or_else(|error| {
                reject(session, kind, error);
                R::default()
            });
            (result, session.is_watched)
        },
    );
    if is_watched {
        tell_watchers(name);
    }
    result
}

/// The program's callback may destroy the context, so nothing uses that afterwards.
#[cold]
#[inline(never)]
fn tell_watchers(name: &str) {
    if let Some(context) = current::borrow() {
        context.with(|session| session.explain_errors(name));
    }
    debug_queue::deliver();
}

/// Runs the body of a window system's call, and then the debug callback for the GL errors that it caused.
pub fn with_debug_messages<T>(body: impl FnOnce() -> T) -> T {
    let outcome = body();
    debug_queue::deliver();
    outcome
}

/// Runs a call that has no error but its result, which is then zero.
pub fn call_or_zero<R: Default>(name: &str, body: impl FnOnce() -> Result<R>) -> R {
    catch_unwind(AssertUnwindSafe(body)).unwrap_or_else(|_| Err(internal_error())).unwrap_or_else(|error| {
        settings::explain(name, &error.message());
        R::default()
    })
}

pub fn no_context() -> Error {
    error!(InvalidOperation, "no context is current")
}

#[cold]
#[inline(never)]
fn without_context(name: &str) {
    call_or_zero(name, || Err(no_context()))
}

/// Stands for a panic. OUT_OF_MEMORY is the one error after which GL promises nothing about its state.
#[cold]
fn internal_error() -> Error {
    error!(OutOfMemory, "a fault in Cullet ended the call")
}

#[cold]
#[inline(never)]
fn reject(session: &mut Session, kind: Kind, error: Error) {
    match kind {
        Kind::Listed => session.gl.record_error(error),
        Kind::PerVertex => session.gl.record_primitive_error(error),
        Kind::Immediate => session.gl.report_error(error),
    }
}
