//! The depth test.

use cullet_pipeline::DepthKey;

use crate::math::{clamp, holds, round};

/// The word that stands for a depth from 0 to `depth_max`.
pub fn encode(depth: f32, depth_max: f32, float: bool) -> u32 {
    let depth = clamp(depth, 0.0, depth_max);
    if float { depth.to_bits() } else { round(depth) as u32 }
}

/// Whether a sample passes. If so, and the key says so, its depth is stored.
pub fn test(key: DepthKey, depth: f32, depth_max: f32, stored: &mut u32) -> bool {
    let word = encode(depth, depth_max, key.float);
    let passes = holds(word, key.compare, *stored);
    if passes && key.write {
        *stored = word;
    }
    passes
}
