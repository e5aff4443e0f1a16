//! Images survive any pixel store.

#![no_main]

use cullet_fuzz_harness::{Capped, count_aloud, pixels};

#[global_allocator]
static ALLOCATOR: Capped = Capped;

libfuzzer_sys::fuzz_target!(|input: &[u8]| count_aloud(pixels::run(input)));
