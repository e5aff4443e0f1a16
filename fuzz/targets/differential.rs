//! Scenes give the same bytes on every back end and thread count.

#![no_main]

use cullet_fuzz_harness::{Capped, count_aloud, differential};

#[global_allocator]
static ALLOCATOR: Capped = Capped;

libfuzzer_sys::fuzz_target!(|input: &[u8]| count_aloud(differential::run(input)));
