//! The window systems beside OSMesa, and the libraries as they are installed.

// Every test is a sequence of C calls that keeps the crate's conditions.
#![allow(clippy::undocumented_unsafe_blocks, unsafe_op_in_unsafe_fn)]

mod egl;
mod glx;
mod installed;
mod server;
