//! EGL 1.5 for desktop OpenGL, above [`cullet_abi_gl`].
//!
//! Every handle is a number that is looked up and never followed, so a wrong or stale one gives EGL's error.
//! `EGLenum` appears as `i32`, and `EGLAttrib` as `isize`.
//!
//! # Safety
//!
//! Every entry point has [GL's conditions](cullet_abi_gl#safety) on pointers. An attribute list ends with `EGL_NONE`,
//! and a native display is an open Xlib `Display`.

#![allow(non_snake_case)]

#[macro_use]
mod call;

mod attributes;
mod binding;
mod claim;
mod config;
mod context;
mod device;
mod display;
mod drawable;
mod entry_points;
mod platform;
mod surface;
mod surface_request;
mod sync;
mod x11;

/// The constants of `EGL/egl.h` and `EGL/eglext.h`.
#[allow(missing_docs, non_upper_case_globals)]
pub mod consts {
    include!(concat!(env!("OUT_DIR"), "/consts.rs"));

    pub const EGL_DONT_CARE: i32 = -1;
    pub const EGL_UNKNOWN: i32 = -1;
}

pub use entry_points::*;

/// The entry points by name.
pub const EGL_TABLES: &[cullet_abi_gl::table::Table] = &[entry_points::TABLE];
