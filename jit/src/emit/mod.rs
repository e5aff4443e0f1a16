//! A small typed language over Cranelift's IR, in which the stages read as arithmetic.
//!
//! Cranelift's optimiser is off. It would hoist and defer values until they spill, and it doubles the compile time.
//! So instructions come out in the order in which they are written: load a value just before it is needed, and
//! compute before a loop what does not change in it.

mod color;
mod emitter;
mod lanes;
mod scalar;
mod vector;

pub use color::{Choice, Rgba};
pub use emitter::{Emitter, Mark, Typed, Var};
pub use lanes::{Lanes, store_columns, transpose};
pub use scalar::{Condition, Int};
pub use vector::{F32x4, I8x16, I16x8, I32x4, Vector};
