//! The options that the environment sets. They are read anew for each context, on the thread that makes it.
//!
//! No other call reads them again, because `getenv` races with a program that sets variables on another thread.

use std::fmt::Display;
use std::io::Write;
use std::num::NonZeroUsize;
use std::sync::atomic::{AtomicBool, Ordering};

use cullet::Backend;

/// An environment variable. An empty one counts as unset.
pub(crate) struct Setting<T> {
    name: &'static str,
    expected: &'static str,
    parse: fn(&str) -> Option<T>,
    warned: AtomicBool,
}

pub(crate) static BACKEND: Setting<Backend> =
    Setting::new("CULLET_BACKEND", "auto, jit or interp", |text| match text {
        "auto" => Some(Backend::Auto),
        "jit" => Some(Backend::Jit),
        "interp" => Some(Backend::Interpreter),
        _ => None,
    });

pub(crate) static THREADS: Setting<NonZeroUsize> =
    Setting::new("CULLET_THREADS", "a whole number from 1 up", |text| text.parse().ok());

pub(crate) static VECTOR_BITS: Setting<usize> =
    Setting::new("CULLET_VECTOR_BITS", "a whole number from 128 up", |text| {
        text.parse().ok().filter(|&bits| bits >= 128)
    });

static DEBUG: Setting<bool> = Setting::new("CULLET_DEBUG", "0 or 1", parse_switch);

static ACCEPT_GL2: Setting<bool> = Setting::new("CULLET_ACCEPT_GL2", "0 or 1", parse_switch);

fn parse_switch(text: &str) -> Option<bool> {
    match text {
        "0" => Some(false),
        "1" => Some(true),
        _ => None,
    }
}

impl<T> Setting<T> {
    const fn new(name: &'static str, expected: &'static str, parse: fn(&str) -> Option<T>) -> Self {
        Self { name, expected, parse, warned: AtomicBool::new(false) }
    }

    /// Its value. A bad one is ignored, with one warning in the life of the process.
    pub fn get(&self) -> Option<T> {
        let text = std::env::var_os(self.name).filter(|text| !text.is_empty())?;
        let value = text.to_str().and_then(self.parse);
        if value.is_none() && !self.warned.swap(true, Ordering::Relaxed) {
            say(format_args!("ignoring {}={text:?}: it must be {}", self.name, self.expected));
        }
        value
    }
}

/// Whether a request for OpenGL 2.0 is to get our lesser version. Toolkits ask for it for programs without shaders too.
pub fn accepts_gl2() -> bool {
    ACCEPT_GL2.get().unwrap_or(false)
}

static HAS_READ_DEBUG: AtomicBool = AtomicBool::new(false);
static IS_DEBUGGING: AtomicBool = AtomicBool::new(false);

/// Reads `CULLET_DEBUG` anew. A call that makes a context does so first, so that its own failure is explained.
pub fn read_debug() {
    IS_DEBUGGING.store(DEBUG.get().unwrap_or(false), Ordering::Relaxed);
    HAS_READ_DEBUG.store(true, Ordering::Release);
}

/// What `CULLET_DEBUG` last said. A mistake that comes before any context reads it, once.
pub(crate) fn debugging() -> bool {
    if !HAS_READ_DEBUG.load(Ordering::Acquire) {
        read_debug();
    }
    IS_DEBUGGING.load(Ordering::Relaxed)
}

/// Says why a call failed, if `CULLET_DEBUG` asks for that.
#[cold]
pub fn explain(call: &str, cause: &dyn Display) {
    if debugging() {
        say(format_args!("{call}: {cause}"));
    }
}

/// Writes the line in one piece, and unlike `eprintln!` does not panic when standard error is closed.
pub(crate) fn say(message: impl Display) {
    let _nowhere_to_report = std::io::stderr().write_all(format!("cullet: {message}\n").as_bytes());
}
