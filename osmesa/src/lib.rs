//! A drop-in `libOSMesa.so.8` that draws with [`cullet`].
//!
//! This crate turns C's enumerants and pointers into calls of a [`cullet::Context`], and holds no GL logic. Its
//! promise is the C interface; the Rust one serves tests and fuzzing, and may change. `void *` appears as a pointer to
//! bytes.
//!
//! # Safety
//!
//! Every entry point has C's conditions:
//!
//! - A pointer is null, or valid for as much memory as OpenGL's specification gives for that call. One that GL keeps,
//!   such as a vertex array's or the buffer of `OSMesaMakeCurrent`, stays valid while calls use it.
//! - An [`OSMesaContext`] is null, or has not been destroyed.
//! - No two threads use one context at the same moment.

#![allow(non_snake_case)]

#[macro_use]
mod macros;

mod consts;
mod current;
mod decode;
mod dispatch;
mod gl;
mod osmesa;
mod pointer;
#[cfg(test)]
mod registry;
mod request;
mod session;
mod settings;
mod slot;
mod table;
mod window;
mod window_format;

pub use consts::*;
pub use current::OSMesaContext;
pub use gl::*;
pub use osmesa::*;
pub use table::exported_names;
