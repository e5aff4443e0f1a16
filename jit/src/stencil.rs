//! The stencil test, around the depth test.

use std::mem::offset_of;

use cullet_pipeline::{FragmentUniforms, StencilKey, StencilOp};

use crate::emit::{I32x4, Int};
use crate::math::where_holds;
use crate::stamp::SampleWords;

/// The lanes of `mask` that pass both tests. `depth_test` gets those that pass against a sample's words.
pub fn test<'a>(
    key: StencilKey,
    uniforms: Int<'a>,
    mask: I32x4<'a>,
    words: SampleWords<'a>,
    depth_test: impl FnOnce(I32x4<'a>) -> I32x4<'a>,
) -> I32x4<'a> {
    let reference = uniforms.word::<I32x4>(offset_of!(FragmentUniforms, stencil_reference));
    let value_mask = uniforms.word::<I32x4>(offset_of!(FragmentUniforms, stencil_value_mask));
    let old = words.load();
    let passes_stencil = where_holds(mask, reference & value_mask, key.compare, old & value_mask);
    let passes = depth_test(passes_stencil);

    // Each lane has at most one outcome, so the bits that the three operations flip can be merged, and stored once.
    let outcomes = [(key.fail, mask ^ passes_stencil), (key.depth_fail, passes_stencil ^ passes), (key.pass, passes)];
    let changes = outcomes.into_iter().filter(|(op, _)| *op != StencilOp::Keep);
    let flips = changes.map(|(op, lanes)| lanes & (apply(op, old, reference) ^ old));
    if let Some(flips) = flips.reduce(|a, b| a | b) {
        let write_mask = uniforms.word::<I32x4>(offset_of!(FragmentUniforms, stencil_write_mask));
        words.store(old ^ (flips & write_mask));
    }
    passes
}

/// Bits above the eighth are left for the write mask to drop.
fn apply<'a>(op: StencilOp, old: I32x4<'a>, reference: I32x4<'a>) -> I32x4<'a> {
    match op {
        StencilOp::Keep => old,
        StencilOp::Zero => old.constant(0),
        StencilOp::Replace => reference,
        StencilOp::Increment => (old + 1).min(old.constant(255)),
        StencilOp::Decrement => (old - 1).max(old.constant(0)),
        StencilOp::Invert => !old,
        StencilOp::IncrementWrap => old + 1,
        StencilOp::DecrementWrap => old - 1,
    }
}
