//! The alpha and stencil tests, and the queries that count what passes.

use cullet::StencilOp::*;

use super::*;

const REFERENCE: u8 = 0x5a;

type Formula = fn(u8) -> u8;

const OPERATIONS: [(StencilOp, Formula); 8] = [
    (Keep, |old| old),
    (Zero, |_| 0),
    (Replace, |_| REFERENCE),
    (Increment, |old| old.saturating_add(1)),
    (Decrement, |old| old.saturating_sub(1)),
    (Invert, |old| !old),
    (IncrementWrap, |old| old.wrapping_add(1)),
    (DecrementWrap, |old| old.wrapping_sub(1)),
];

/// Each quarter of the window has every byte.
fn byte_at(x: i32, y: i32) -> u8 {
    (y * 32 + x) as u8
}

/// Clears, and stores [`byte_at`] each pixel.
fn store_stencils(gl: &mut Context) -> Result<()> {
    let bytes: Vec<_> = places(gl).map(|(x, y)| byte_at(x, y)).collect();
    gl.stencil_mask(!0).and(wipe(gl))?;
    gl.draw_pixels(PixelLayout::new(32, 32, PixelFormat::StencilIndex, PixelType::UnsignedByte), &bytes)
}

#[track_caller]
fn assert_stencils(gl: &mut Context, what: impl Debug, expected: impl Fn(i32, i32) -> u8) {
    for ((x, y), actual) in places(gl).zip(stencils(gl)) {
        assert_eq!(actual, expected(x, y), "{what:?} at {x}, {y}");
    }
}

#[test]
fn each_stencil_function_compares_the_masked_reference_with_the_masked_value() {
    on_each_backend(|gl| {
        gl.enable(Capability::StencilTest).and(store_stencils(gl))?;
        for (func, outcomes) in COMPARISONS {
            for (reference, mask) in [(0x5a, !0), (0xc3, 0x0f), (0x80, 0xf0), (300, 0xff), (-7, 0xff), (9, 0x100)] {
                gl.clear(BufferMask::COLOR)?;
                gl.stencil_func(func, reference, mask).and(fill(gl))?;
                let masked = reference.clamp(0, 255) as u8 & mask as u8;
                assert_covers(gl, (func, reference, mask), |x, y| holds(outcomes, masked, byte_at(x, y) & mask as u8));
            }
        }
        Ok(())
    });
}

#[test]
fn each_stencil_operation_serves_each_outcome_through_the_write_mask() {
    for samples in [1, 4] {
        on_each_backend_of(builder().samples(samples), |gl| {
            enable(gl, &[Capability::StencilTest, Capability::DepthTest])?;
            // The depth test fails in the upper half. Each mask fails the stencil test for other values.
            let upper_half = |gl: &mut Context| gl.rect([0.0, 16.0], [32.0, 32.0]);
            for first in 0..8 {
                let [fail, depth_fail, pass] = [0, 3, 5].map(|step| OPERATIONS[(first + step) % 8]);
                for (value_mask, write_mask) in [(0x01, 0xff), (0x02, 0xff), (0x10, 0x3c)] {
                    store_stencils(gl)?;
                    gl.stencil_func(CompareFunc::Always, 0, 0)
                        .and(gl.stencil_op(Keep, Keep, Keep))
                        .and(upper_half(gl))?;
                    gl.stencil_func(CompareFunc::Equal, REFERENCE.into(), value_mask.into())?;
                    gl.stencil_op(fail.0, depth_fail.0, pass.0).and(gl.stencil_mask(write_mask.into()))?;
                    fill_at(gl, 0.5)?;
                    assert_stencils(gl, (fail.0, depth_fail.0, pass.0, value_mask), |x, y| {
                        let old = byte_at(x, y);
                        let (_, formula) = match ((old ^ REFERENCE) & value_mask, y) {
                            (0, ..16) => pass,
                            (0, _) => depth_fail,
                            _ => fail,
                        };
                        old & !write_mask | formula(old) & write_mask
                    });
                }
            }
            Ok(())
        });
    }
}

#[test]
fn without_a_stencil_buffer_all_pass() {
    on_each_backend_of(builder().stencil(false), |gl| {
        gl.enable(Capability::StencilTest).and(gl.stencil_func(CompareFunc::Never, 0, !0)).and(fill(gl))?;
        assert_filled(gl, WHITE);
        Ok(())
    });
}

#[test]
fn a_fragment_that_fails_the_alpha_test_leaves_no_trace() {
    on_each_backend(|gl| {
        enable(gl, &[Capability::AlphaTest, Capability::StencilTest, Capability::DepthTest])?;
        gl.stencil_op(Invert, Invert, Increment)?;
        let color_at = |x, y| [255, 0, 0, byte_at(x, y)];
        let colors: Vec<_> = places(gl).map(|(x, y)| color_at(x, y)).collect();
        for (func, outcomes) in COMPARISONS {
            for (reference, byte) in [(0.4, 102), (-1.0, 0), (1.5, 255)] {
                wipe(gl).and(gl.alpha_func(func, reference))?;
                let (passes, what) = (|x, y| holds(outcomes, byte_at(x, y), byte), (func, reference));
                let passed = samples_passed(gl, |gl| paint(gl, &colors))?;
                assert_eq!(passed, places(gl).filter(|&(x, y)| passes(x, y)).count() as u64, "{what:?}");
                assert_pixels(gl, what, |x, y| if passes(x, y) { color_at(x, y) } else { BLANK });
                assert_depths(gl, what, |x, y| f32::from(!passes(x, y)));
                assert_stencils(gl, what, |x, y| passes(x, y).into());
            }
        }
        Ok(())
    });
}

#[test]
fn a_query_counts_the_samples_that_pass_even_if_nothing_is_written() {
    for samples in [1, 4] {
        on_each_backend_of(builder().samples(samples), |gl| {
            let count = |gl: &mut Context| Ok(samples_passed(gl, |gl| fill_at(gl, 0.5))? / u64::from(samples));
            store_stencils(gl)?;
            gl.color_mask([false; 4])?;
            assert_eq!(count(gl), Ok(1024));
            gl.enable(Capability::DepthTest).and(primitive(gl, Primitive::Quads, &BOX)).and(gl.depth_mask(false))?;
            assert_eq!(count(gl), Ok(768));
            gl.enable(Capability::StencilTest).and(gl.stencil_func(CompareFunc::Equal, 1, 1))?;
            assert_eq!(count(gl), Ok(384));
            gl.enable(Capability::ScissorTest).and(gl.scissor(0, 0, 32, 16))?;
            assert_eq!(count(gl), Ok(192));
            gl.enable(Capability::CullFace).and(gl.cull_face(Face::Front))?;
            assert_eq!(count(gl), Ok::<_, Error>(0));
            Ok(())
        });
    }
}
