//! GL's errors, with their causes.

use std::collections::TryReserveError;
use std::fmt;

use cullet_pipeline::OutOfMemory;
use cullet_tiler::Failure;

use super::macros::GlEnum;

/// The outcome of a call that GL lets fail.
pub type Result<T, E = Error> = std::result::Result<T, E>;

gl_enum! {
    /// The kind of an [`Error`], as `glGetError` reports it.
    pub enum ErrorCode {
        /// An enumerant is not one that the call takes.
        InvalidEnum: GL_INVALID_ENUM = 0x0500,
        /// A number is out of range.
        InvalidValue: GL_INVALID_VALUE = 0x0501,
        /// The call is not allowed in the current state.
        InvalidOperation: GL_INVALID_OPERATION = 0x0502,
        /// A stack is full.
        StackOverflow: GL_STACK_OVERFLOW = 0x0503,
        /// A stack is empty.
        StackUnderflow: GL_STACK_UNDERFLOW = 0x0504,
        /// Memory was refused, or a stated limit on it was reached. The context stays usable.
        OutOfMemory: GL_OUT_OF_MEMORY = 0x0505,
        /// The framebuffer is incomplete.
        InvalidFramebufferOperation: GL_INVALID_FRAMEBUFFER_OPERATION = 0x0506,
    }
}

/// Why a call failed: GL's code, and a message that names the cause.
#[derive(Clone, PartialEq, Eq)]
pub struct Error(Box<Details>);

/// Boxed, so that a `Result<()>` fits in a register.
#[derive(Clone, PartialEq, Eq)]
struct Details {
    code: ErrorCode,
    message: String,
}

impl Error {
    /// An error found outside this crate, for [`Context::report_error`](crate::Context::report_error).
    #[cold]
    pub fn new(code: ErrorCode, message: impl Into<String>) -> Self {
        Self(Box::new(Details { code, message: message.into() }))
    }

    /// GL's code for it.
    pub fn code(&self) -> ErrorCode {
        self.0.code
    }

    /// The cause, in words that may change between versions.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    #[cold]
    #[inline(never)]
    pub(crate) fn formatted(code: ErrorCode, message: fmt::Arguments) -> Self {
        Self::new(code, message.to_string())
    }

    #[cold]
    #[inline(never)]
    pub(crate) fn unknown_enum(value: u32, kind: &str) -> Self {
        error!(InvalidEnum, "{value:#06x} is not a valid {kind}")
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.debug_struct("Error").field("code", &self.code()).field("message", &self.message()).finish()
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "{} ({})", self.message(), ErrorCode::GL_NAMES[self.code() as usize])
    }
}

impl std::error::Error for Error {}

/// Turns the failures of the engine and of allocations into GL's errors. `From` would make their types public.
pub(crate) trait OrGl<T> {
    fn or_gl(self) -> Result<T>;
}

impl<T> OrGl<T> for Result<T, Failure> {
    #[inline]
    fn or_gl(self) -> Result<T> {
        self.map_err(|failure| match failure {
            Failure::OutOfMemory => error!(OutOfMemory, "{failure}"),
            _ => error!(InvalidOperation, "{failure}"),
        })
    }
}

impl<T> OrGl<T> for Result<T, OutOfMemory> {
    #[inline]
    fn or_gl(self) -> Result<T> {
        self.map_err(|OutOfMemory| error!(OutOfMemory, "an allocation was refused"))
    }
}

impl<T> OrGl<T> for Result<T, TryReserveError> {
    #[inline]
    fn or_gl(self) -> Result<T> {
        self.map_err(|_| OutOfMemory).or_gl()
    }
}
