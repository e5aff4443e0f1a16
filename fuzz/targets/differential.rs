//! Scenes give the same bytes on every back end and thread count.

#![no_main]

use cullet_fuzz_harness::scene::Script;
use cullet_fuzz_harness::{Capped, count_aloud, count_draws_aloud, differential};

#[global_allocator]
static ALLOCATOR: Capped = Capped;

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let script = Script::from_bytes(input);
    count_draws_aloud(differential::run(&script));
    // To know this takes two more plays, so only a sample is asked.
    if script.take.is_multiple_of(64) {
        count_aloud(differential::draws_pixels(&script));
    }
});

libfuzzer_sys::fuzz_mutator!(|data: &mut [u8], len: usize, max_len: usize, seed: u32| {
    let mut script = Script::from_bytes(&data[..len]);
    script.mutate(seed.into());
    let bytes = script.to_bytes();
    let len = bytes.len().min(max_len);
    data[..len].copy_from_slice(&bytes[..len]);
    len
});
