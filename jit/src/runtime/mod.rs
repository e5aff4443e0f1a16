//! What holds and runs generated code. All of this crate's `unsafe` is here.

#![allow(unsafe_code)]

mod executable;
mod kernel;
mod perf_map;
mod prefetch;
mod raster;

pub use kernel::Kernel;
pub use perf_map::detect_profiler;
