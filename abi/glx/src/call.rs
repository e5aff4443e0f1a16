//! GLX's errors, and how they reach the program's Xlib error handler.

use std::ffi::c_ulong;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;

use cullet_abi_gl::settings;
use cullet_abi_x11::{self as x11, ErrorReport};

use crate::display::Display;

pub type Result<T> = std::result::Result<T, Error>;

/// An error's number.
#[derive(Clone, Copy, PartialEq)]
pub enum Code {
    /// The call only fails.
    Silent,
    Core(u8),
    /// Counted from the extension's first error.
    Glx(u8),
}

pub const BAD_VALUE: Code = Code::Core(2);
pub const BAD_WINDOW: Code = Code::Core(3);
pub const BAD_PIXMAP: Code = Code::Core(4);
pub const BAD_FONT: Code = Code::Core(7);
pub const BAD_MATCH: Code = Code::Core(8);
pub const BAD_ACCESS: Code = Code::Core(10);
pub const BAD_ALLOC: Code = Code::Core(11);
pub const BAD_CONTEXT: Code = Code::Glx(0);
pub const BAD_CONTEXT_STATE: Code = Code::Glx(1);
pub const BAD_GLX_DRAWABLE: Code = Code::Glx(2);
pub const BAD_GLX_PIXMAP: Code = Code::Glx(3);
pub const BAD_FBCONFIG: Code = Code::Glx(9);
pub const BAD_PBUFFER: Code = Code::Glx(10);
pub const BAD_CURRENT_DRAWABLE: Code = Code::Glx(11);
pub const BAD_GLX_WINDOW: Code = Code::Glx(12);
pub const BAD_PROFILE: Code = Code::Glx(13);

pub struct Error {
    pub code: Code,
    /// The handle or the value at fault.
    resource: c_ulong,
    cause: String,
    /// Whose handler gets it.
    display: Option<Arc<Display>>,
}

impl Error {
    pub fn new(code: Code, resource: c_ulong, cause: impl ToString) -> Self {
        Self { code, resource, cause: cause.to_string(), display: None }
    }

    pub fn silent(cause: impl ToString) -> Self {
        Self::new(Code::Silent, 0, cause)
    }

    /// A failed use of the server. `if_missing` is the code for a `resource` that does not exist.
    pub fn from_x11(error: x11::Error, resource: c_ulong, if_missing: Code) -> Self {
        let code = match &error {
            // Xlib has its own handler for a broken connection.
            x11::Error::Disconnected(_) => Code::Silent,
            x11::Error::NoSuchResource => if_missing,
            x11::Error::UnsupportedVisual => BAD_MATCH,
            x11::Error::Gl(error) if error.code() != cullet::ErrorCode::OutOfMemory => Code::Silent,
            x11::Error::Gl(_) | x11::Error::Refused => BAD_ALLOC,
        };
        Self::new(code, resource, error)
    }

    pub fn on(self, display: &Arc<Display>) -> Self {
        Self { display: Some(display.clone()), ..self }
    }
}

/// Runs an entry point. A failure gives zero, after the program's handler has been called with no lock held.
pub fn call<R: Default>(name: &str, body: impl FnOnce() -> Result<R>) -> R {
    let outcome = catch_unwind(AssertUnwindSafe(body));
    outcome.unwrap_or_else(|_| Err(Error::silent("a fault in Cullet ended the call"))).unwrap_or_else(|error| {
        report(name, error);
        R::default()
    })
}

fn report(name: &str, error: Error) {
    settings::explain(name, &error.cause);
    let Some(display) = error.display.filter(|display| display.connection.is_open()) else { return };
    let code = match error.code {
        Code::Silent => return,
        Code::Core(code) => code,
        Code::Glx(offset) => (display.codes.first_error as u8).wrapping_add(offset),
    };
    let major_opcode = display.codes.major_opcode as u8;
    let report = ErrorReport { code, major_opcode, minor_opcode: request(name), resource: error.resource };
    display.xlib.report(&report, display.connection.is_claimed());
}

/// The number that the GLX protocol gives to the request behind a call.
fn request(name: &str) -> u8 {
    match name {
        "glXCreateContext" => 3,
        "glXDestroyContext" => 4,
        "glXMakeCurrent" => 5,
        "glXIsDirect" => 6,
        "glXCopyContext" => 10,
        "glXSwapBuffers" => 11,
        "glXUseXFont" => 12,
        "glXCreateGLXPixmap" => 13,
        "glXDestroyGLXPixmap" => 15,
        "glXCreatePixmap" => 22,
        "glXDestroyPixmap" => 23,
        "glXCreateNewContext" => 24,
        "glXQueryContext" => 25,
        "glXMakeContextCurrent" => 26,
        "glXCreatePbuffer" => 27,
        "glXDestroyPbuffer" => 28,
        "glXQueryDrawable" | "glXGetSelectedEvent" => 29,
        "glXSelectEvent" => 30,
        "glXCreateWindow" => 31,
        "glXDestroyWindow" => 32,
        "glXCreateContextAttribsARB" => 34,
        // VendorPrivate, which carries the extensions' requests.
        _ => 16,
    }
}
