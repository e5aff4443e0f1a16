//! The C interface, called as a C program calls it.

// Every test is a sequence of C calls that keeps the crate's conditions.
#![allow(clippy::undocumented_unsafe_blocks, unsafe_op_in_unsafe_fn)]

mod contexts;
mod debug_output;
mod enums;
mod errors;
mod pointers;
mod process;
mod shared_library;
mod support;
mod window;
