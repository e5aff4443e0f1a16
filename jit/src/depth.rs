//! The depth test.

use cullet_pipeline::DepthKey;

use crate::emit::{F32x4, I32x4, Int, Vector};
use crate::math::where_holds;

/// The word that stands for a depth from 0 to `depth_max`.
pub fn encode<'a>(depth: F32x4<'a>, depth_max: F32x4<'a>, float: bool) -> I32x4<'a> {
    let depth = depth.at_least(0.0).min(depth_max);
    if float { depth.cast() } else { depth.round() }
}

/// The lanes of `mask` that pass against the vector at an offset. If the key says so, their `depth` is stored.
pub fn test<'a>(key: DepthKey, mask: I32x4<'a>, depth: I32x4<'a>, (address, offset): (Int<'a>, usize)) -> I32x4<'a> {
    let stored = address.load(offset);
    let passes = where_holds(mask, depth, key.compare, stored);
    if key.write {
        address.store(offset, passes.select(depth, stored));
    }
    passes
}
