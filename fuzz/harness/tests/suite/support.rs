//! What the tests share.

use std::ops::Range;

use cullet::Stats;
use cullet_fuzz_harness::differential::{REFERENCE, compare};
use cullet_fuzz_harness::scene::Player;
use cullet_fuzz_harness::seeded_input;

/// Holds a player against the interpreter on some seeds' scenes, and returns its counts for each.
pub fn compare_seeds(seeds: Range<u64>, player: Player) -> Vec<Stats> {
    seeds.map(seeded_input).map(|input| compare(&input, &REFERENCE.play(&input), player)).collect()
}
