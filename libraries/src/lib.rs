//! `libCulletGL.so.0`: GL's entry points and those of every window system, in one file with one current context.
//!
//! Programs do not name it. They load `libGL.so.1`, `libEGL.so.1` and the rest, which the `forwarders` script makes,
//! and which jump here.
//!
//! # Safety
//!
//! Every entry point has [C's conditions](cullet_abi_gl#safety).

#![allow(non_snake_case)]

mod describe;

use std::ffi::c_char;

use cullet_abi_gl::table::{self, Table};

/// The tables of each window system.
const APIS: &[&[Table]] = &[cullet_abi_osmesa::OSMESA_TABLES, cullet_abi_egl::EGL_TABLES, cullet_abi_glx::GLX_TABLES];

cullet_abi_gl::export!(cullet_entry_point(name: *const c_char) -> *const () {
    name.string().ok().and_then(|name| find(name.to_bytes())).unwrap_or_default()
});

/// Any exported function. A forwarder asks for its own name when it is first called.
fn find(name: &[u8]) -> Option<*const ()> {
    table::find_linkable(name)
        .or_else(|| APIS.iter().find_map(|tables| table::find(tables, name)))
        .or_else(|| table::find(&[describe::TABLE], name))
}
