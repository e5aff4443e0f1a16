//! Turns the key of any stage of Cullet's pipeline into SIMD machine code and owns that code.
//!
//! Cranelift compiles every stage. On a CPU with AVX2, the vertex and shade stages take a second, wider lowering.
//!
//! This crate is internal to [Cullet](https://docs.rs/cullet) and changes without notice.
//!
//! The code must give the same bits as `cullet-interp`, where each stage's file has a namesake.

#![deny(unsafe_code)]

mod aliased_line;
mod arguments;
#[cfg(all(target_arch = "x86_64", unix))]
mod avx2;
mod backlog;
mod blend;
mod combine;
mod compile;
mod cover;
mod cull;
mod depth;
mod depth_texel;
mod emit;
mod fetch;
mod interpolate;
mod lighting;
mod math;
mod position;
mod runtime;
mod sample;
mod setup;
mod shade;
mod shape;
mod sketch;
mod span;
mod stack;
mod stamp;
mod stencil;
mod target;
mod texel;
mod trim;
mod varying;

pub use compile::{CompileError, Listing, listing, listing_for};
pub use runtime::{Kernel, detect_profiler};
pub use target::{InstructionSet, restrict, widest_vectors};
