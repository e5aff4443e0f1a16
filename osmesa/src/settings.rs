//! The options that the environment sets. They are read anew for each context.

use std::fmt::Display;
use std::io::Write;
use std::num::NonZeroUsize;
use std::sync::atomic::{AtomicBool, Ordering};

use cullet::Backend;

/// An environment variable. An empty one counts as unset.
pub struct Setting<T> {
    name: &'static str,
    expected: &'static str,
    parse: fn(&str) -> Option<T>,
    warned: AtomicBool,
}

pub static BACKEND: Setting<Backend> = Setting::new("CULLET_BACKEND", "auto, jit or interp", |text| match text {
    "auto" => Some(Backend::Auto),
    "jit" => Some(Backend::Jit),
    "interp" => Some(Backend::Interpreter),
    _ => None,
});

pub static THREADS: Setting<NonZeroUsize> =
    Setting::new("CULLET_THREADS", "a whole number from 1 up", |text| text.parse().ok());

static DEBUG: Setting<bool> = Setting::new("CULLET_DEBUG", "0 or 1", |text| match text {
    "0" => Some(false),
    "1" => Some(true),
    _ => None,
});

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

pub fn debugging() -> bool {
    DEBUG.get().unwrap_or(false)
}

/// Says why a call failed, if `CULLET_DEBUG` asks for that.
#[cold]
pub fn explain(call: &str, cause: &dyn Display) {
    if debugging() {
        say(format_args!("{call}: {cause}"));
    }
}

/// Writes the line in one piece, and unlike `eprintln!` does not panic when standard error is closed.
fn say(message: impl Display) {
    let _nowhere_to_report = std::io::stderr().write_all(format!("cullet: {message}\n").as_bytes());
}
