//! A drop-in `libOSMesa.so.8` that draws with [`cullet`]: GL's entry points and OSMesa's, in one file.
//!
//! Its promise is the C interface; the Rust one serves tests and fuzzing, and may change.
//!
//! # Safety
//!
//! Every entry point has [C's conditions](cullet_abi_osmesa#safety).

#![allow(non_snake_case)]

pub use cullet_abi_gl::gl::*;
use cullet_abi_gl::table;
pub use cullet_abi_gl::unsupported;
pub use cullet_abi_osmesa::*;

/// The name of every exported function that works. The [`unsupported`] ones only link.
pub fn exported_names() -> impl Iterator<Item = &'static str> {
    table::implemented().chain(table::entries(OSMESA_TABLES)).map(|entry| entry.name)
}
