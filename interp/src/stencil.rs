//! The stencil test, around the depth test.

use cullet_pipeline::{FragmentUniforms, StencilKey, StencilOp};

use crate::math::holds;

/// Whether a sample passes both tests. `depth_test` runs only if the stencil test passes.
pub fn test(key: StencilKey, uniforms: &FragmentUniforms, stored: &mut u32, depth_test: impl FnOnce() -> bool) -> bool {
    let (reference, mask) = (uniforms.stencil_reference, uniforms.stencil_value_mask);
    let (passes, op) = match holds(reference & mask, key.compare, *stored & mask) {
        false => (false, key.fail),
        true if depth_test() => (true, key.pass),
        true => (false, key.depth_fail),
    };
    let old = *stored as u8;
    let new = match op {
        StencilOp::Keep => old,
        StencilOp::Zero => 0,
        StencilOp::Replace => reference as u8,
        StencilOp::Increment => old.saturating_add(1),
        StencilOp::Decrement => old.saturating_sub(1),
        StencilOp::Invert => !old,
        StencilOp::IncrementWrap => old.wrapping_add(1),
        StencilOp::DecrementWrap => old.wrapping_sub(1),
    };
    *stored = *stored & !uniforms.stencil_write_mask | u32::from(new) & uniforms.stencil_write_mask;
    passes
}
