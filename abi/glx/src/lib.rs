//! GLX 1.4, above [`cullet_abi_gl`]. It is all on the client's side: the X server sees only images, and needs no GLX.
//!
//! # Safety
//!
//! Every entry point has [GL's conditions](cullet_abi_gl#safety). A `Display *` is null or open, except that the calls
//! which release, swap or destroy also take one that has been closed. Contexts, configs and drawables are looked up, so
//! they may be any value.

#![allow(non_snake_case)]

mod binding;
mod buffers;
mod call;
mod choose;
mod config;
mod consts;
mod context;
mod context_request;
mod display;
mod drawable;
mod drawable_table;
mod entry_points;
mod font;
mod pointers;
mod screen;
mod unsupported;

pub use consts::*;
pub use entry_points::*;
pub use pointers::DisplayPointer;

/// The entry points by name.
pub const GLX_TABLES: &[cullet_abi_gl::table::Table] = &[entry_points::TABLE, unsupported::TABLE];
