//! The functions of `GL/osmesa.h`, above [`cullet_abi_gl`].
//!
//! # Safety
//!
//! Every entry point has [GL's conditions](cullet_abi_gl#safety), and these:
//!
//! - The buffer of `OSMesaMakeCurrent` stays valid while calls use it.
//! - An [`OSMesaContext`] is null, or has not been destroyed.

#![allow(non_snake_case)]

mod consts;
mod context;
mod osmesa;
mod request;
mod window;
mod window_format;

pub use consts::*;
pub use context::OSMesaContext;
pub use osmesa::*;

/// The entry points by name.
pub const OSMESA_TABLES: &[cullet_abi_gl::table::Table] = &[osmesa::TABLE];
