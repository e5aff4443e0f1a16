//! A sample's depth, and the depth test.

use std::mem::offset_of;

use cullet_pipeline::{self as pipeline, DepthKey, RecordLayout};

use crate::emit::{F32x4, I32x4, Int, Vector, WORD};
use crate::math::where_holds;
use crate::stamp::SampleWords;

/// A record's [`pipeline::DepthPlane`]. Its `x` and `y` are pixels from its origin.
#[derive(Clone, Copy)]
pub struct DepthPlane<'a> {
    at_origin: F32x4<'a>,
    steps: [F32x4<'a>; 2],
}

/// The depths along one row, whose share of the work is done once.
#[derive(Clone, Copy)]
pub struct DepthRow<'a> {
    at_origin_column: F32x4<'a>,
    step: F32x4<'a>,
}

impl<'a> DepthPlane<'a> {
    pub fn of_record(record: Int<'a>) -> Self {
        let plane = WORD * RecordLayout::ORIGIN;
        Self {
            at_origin: record.float(plane + offset_of!(pipeline::DepthPlane, at_origin)),
            steps: record.floats(plane + offset_of!(pipeline::DepthPlane, steps)),
        }
    }

    pub fn row(self, y: F32x4<'a>) -> DepthRow<'a> {
        DepthRow { at_origin_column: self.steps[1] * y + self.at_origin, step: self.steps[0] }
    }
}

impl<'a> DepthRow<'a> {
    /// Unclamped.
    pub fn at(self, x: F32x4<'a>) -> F32x4<'a> {
        self.at_origin_column + self.step * x
    }
}

/// The word that stands for a depth from 0 to `depth_max`.
pub fn encode<'a>(depth: F32x4<'a>, depth_max: F32x4<'a>, float: bool) -> I32x4<'a> {
    let depth = depth.at_least(0.0).min(depth_max);
    if float { depth.cast() } else { depth.round() }
}

/// The lanes of `mask` that pass against a sample's words. If the key says so, their `depth` is stored there.
pub fn test<'a>(key: DepthKey, mask: I32x4<'a>, depth: I32x4<'a>, words: SampleWords<'a>) -> I32x4<'a> {
    let stored = words.load();
    let passes = where_holds(mask, depth, key.compare, stored);
    if key.write {
        words.store(passes.select(depth, stored));
    }
    passes
}
