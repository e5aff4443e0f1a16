//! Entry points by name.

use crate::{gl, osmesa};

/// An exported function.
pub struct EntryPoint {
    pub name: &'static str,
    pub address: *const (),
    #[cfg(test)]
    pub parameters: &'static str,
}

/// Rows of entry points that differ only in name.
pub type Table = &'static [&'static [EntryPoint]];

pub fn all() -> impl Iterator<Item = &'static EntryPoint> {
    gl::TABLES.iter().copied().flatten().chain(osmesa::TABLE).copied().flatten()
}

/// The name of every function that the library exports.
pub fn exported_names() -> impl Iterator<Item = &'static str> {
    all().map(|entry| entry.name)
}
