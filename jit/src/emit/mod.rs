//! A small typed language over Cranelift's IR, in which the stages read as arithmetic.
//!
//! Cranelift's optimiser is off. It would hoist and defer values until they spill, and it doubles the compile time.
//! So instructions come out in the order in which they are written: load a value just before it is needed, and
//! compute before a loop what does not change in it, or let [`Emitter::hoisting`] move it there.
//!
//! Every operator and method emits at once, and so does making a constant. To move a line, or to give a name to the
//! right-hand part of an expression, is to move instructions. Where a stage passes a closure and not a value, that is
//! so that the value is made where it is used. A value that nothing uses costs nothing: it is dropped,
//! unless it went through [`Typed::with_loads_folded`].
//!
//! The types are named for one group of four lanes. [`groups`] says what they mean in wider vectors.

mod color;
mod emitter;
mod f32x4;
mod groups;
mod hoist;
mod i16x8;
mod i32x4;
mod i8x16;
mod lanes;
pub mod places;
mod scalar;
mod vector;

pub use color::{Rgba, RgbaVar};
pub use emitter::{Emitter, Mark, Typed, Var};
pub use f32x4::F32x4;
pub use groups::{Addresses, Stored, group_of};
pub use i8x16::I8x16;
pub use i16x8::I16x8;
pub use i32x4::I32x4;
pub use lanes::{Lanes, store_columns, transpose, unzip};
pub use scalar::{Condition, Int};
pub use vector::Vector;
#[cfg(all(target_arch = "x86_64", unix))]
pub use {groups::GroupOp, hoist::is_hoisted};

/// Bytes in a 32-bit word, such as a float or one lane of four. Offsets from an address count bytes.
pub const WORD: usize = 4;
/// Bytes in a group of four lanes. A whole vector has [`Emitter::vector_bytes`].
pub const GROUP: usize = 16;
/// The offset of each word of a group.
pub const LANE_OFFSETS: [usize; 4] = [0, WORD, 2 * WORD, 3 * WORD];
