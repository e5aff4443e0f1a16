//! What the tests share.

use std::ops::Range;

use cullet::Stats;
use cullet_fuzz_harness::differential::{REFERENCE, compare};
use cullet_fuzz_harness::scene::{Player, Script};

/// Holds a player against the interpreter on some seeds' scenes, and returns its counts for each.
pub fn compare_seeds(seeds: Range<u64>, player: Player) -> Vec<Stats> {
    seeds.map(Script::from_seed).map(|script| compare(&script, &REFERENCE.play(&script), player).stats).collect()
}
