//! The fuzz targets on fixed seeds, and the promises of the engine that their scenes help to test.

mod findings;
mod key_fields;
mod keys;
mod seeded;
mod support;

/// These watch or change the whole process, so each runs in one of its own.
#[cfg(target_os = "linux")]
mod process {
    mod allocator;
    mod behind;
    mod child;
    mod code;
    mod memory;
    mod threads;
}
