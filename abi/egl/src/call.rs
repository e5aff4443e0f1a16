//! What happens around the body of every entry point, and what each thread remembers between them.

use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind};

use cullet::ErrorCode;
use cullet_abi_gl::settings;

use crate::consts::*;

/// Why a call failed.
pub struct Error {
    pub code: i32,
    pub code_name: &'static str,
    pub cause: String,
}

pub type Result<T> = std::result::Result<T, Error>;

/// Makes an error: `error!(EGL_BAD_MATCH, "{width} is too wide")`.
macro_rules! error {
    ($code:ident, $($cause:tt)+) => {
        $crate::call::Error { code: $crate::consts::$code, code_name: stringify!($code), cause: format!($($cause)+) }
    };
}

/// Returns an error unless a condition holds.
macro_rules! ensure {
    ($condition:expr, $($error:tt)+) => {
        if !$condition {
            return Err(error!($($error)+));
        }
    };
}

impl From<cullet::Error> for Error {
    fn from(error: cullet::Error) -> Self {
        match error.code() {
            ErrorCode::OutOfMemory => error!(EGL_BAD_ALLOC, "{}", error.message()),
            _ => error!(EGL_BAD_ACCESS, "{}", error.message()),
        }
    }
}

// Neither has a destructor, so both still work in the handlers of `exit`.
thread_local! {
    pub static LAST_ERROR: Cell<i32> = const { Cell::new(EGL_SUCCESS) };
    /// It starts as none, as the specification says it does where there is no OpenGL ES.
    pub static BOUND_API: Cell<i32> = const { Cell::new(EGL_NONE) };
}

/// What a body gives, as the value that C gets.
pub trait Outcome<R> {
    fn into_c(self) -> R;
}

impl<R> Outcome<R> for R {
    fn into_c(self) -> R {
        self
    }
}

/// Plain success is `EGL_TRUE`.
impl Outcome<u32> for () {
    fn into_c(self) -> u32 {
        1
    }
}

/// Runs a call and keeps its error for `eglGetError`. A failure gives zero.
pub fn run<O: Outcome<R>, R: Default>(name: &str, body: impl FnOnce() -> Result<O>) -> R {
    let outcome = catch_unwind(AssertUnwindSafe(body));
    match outcome.unwrap_or_else(|_| Err(error!(EGL_BAD_ALLOC, "a fault in Cullet ended the call"))) {
        Ok(value) => {
            LAST_ERROR.set(EGL_SUCCESS);
            value.into_c()
        }
        Err(Error { code, code_name, cause }) => {
            LAST_ERROR.set(code);
            settings::explain(name, &format_args!("{cause} ({code_name})"));
            R::default()
        }
    }
}
