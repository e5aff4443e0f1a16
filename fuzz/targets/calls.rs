//! No sequence of raw GL calls panics, hangs or takes unbounded memory.

#![no_main]

use cullet_fuzz_harness::{Capped, calls, count_aloud};

#[global_allocator]
static ALLOCATOR: Capped = Capped;

libfuzzer_sys::fuzz_target!(|input: &[u8]| count_aloud(calls::run(input)));
