//! The depth test.

use cullet_pipeline::DepthKey;
use cullet_pipeline::numeric::encode_depth;

use crate::math::holds;

/// Whether a sample passes. If so, and the key says so, its depth is stored.
pub fn test(key: DepthKey, depth: f32, depth_max: f32, stored: &mut u32) -> bool {
    let word = encode_depth(depth, depth_max);
    let passes = holds(word, key.compare, *stored);
    if passes && key.write {
        *stored = word;
    }
    passes
}
