//! OpenGL's C entry points and the current context. OSMesa, EGL and GLX are built side by side on this crate.
//!
//! It turns C's enumerants and pointers into calls of a [`cullet::Context`], and holds no GL logic but debug output. Its promise is the
//! C interface; the Rust one serves Cullet's own crates, and may change. `void *` appears as a pointer to bytes.
//!
//! # Safety
//!
//! Every entry point has C's conditions, and the safe functions here count on being called from one:
//!
//! - A pointer is null, or valid for as much memory as OpenGL's specification gives for that call. One that GL keeps,
//!   such as a vertex array's, stays valid while calls use it.
//! - No two threads use one context at the same moment.

#![allow(non_snake_case, missing_docs)]

#[macro_use]
mod macros;

pub mod config;
pub mod current;
mod debug_output;
mod debug_queue;
pub mod decode;
pub mod dispatch;
pub mod gl;
pub mod lock;
pub mod pointer;
#[cfg(test)]
mod registry;
pub mod selection;
pub mod session;
pub mod settings;
mod slot;
pub mod table;
pub mod unsupported;
pub mod version;

/// The highest version of OpenGL that a context may be asked for.
pub const VERSION: [i32; 2] = [1, 5];

/// The most pixels along a side of a window or a pbuffer.
pub const LARGEST_SIDE: i32 = 16384;
