//! Entry points by name.

use crate::{gl, unsupported};

/// An exported function.
pub struct EntryPoint {
    pub name: &'static str,
    pub address: *const (),
    #[cfg(test)]
    pub parameters: &'static str,
}

impl EntryPoint {
    pub const fn new(name: &'static str, address: *const ()) -> Self {
        Self {
            name,
            address,
            #[cfg(test)]
            parameters: "",
        }
    }
}

/// Rows of entry points.
pub type Table = &'static [&'static [EntryPoint]];

pub fn entries(tables: &[Table]) -> impl Iterator<Item = &'static EntryPoint> {
    tables.iter().copied().flatten().copied().flatten()
}

pub fn find(tables: &[Table], name: &[u8]) -> Option<*const ()> {
    entries(tables).find(|entry| entry.name.as_bytes() == name).map(|entry| entry.address)
}

/// The `gl` functions that work: those that are advertised, under all their names.
pub fn implemented() -> impl Iterator<Item = &'static EntryPoint> {
    entries(gl::TABLES)
}

pub fn find_implemented(name: &[u8]) -> Option<*const ()> {
    find(gl::TABLES, name)
}

/// Any exported `gl` function, whether it works or [only links](unsupported).
pub fn find_linkable(name: &[u8]) -> Option<*const ()> {
    match unsupported::TABLE.binary_search_by_key(&name, |entry| entry.name.as_bytes()) {
        Ok(index) => Some(unsupported::TABLE[index].address),
        Err(_) => find_implemented(name),
    }
}
