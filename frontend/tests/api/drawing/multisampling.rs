//! What only a multisampled target does.

use super::*;

fn on_four_samples(test: impl Fn(&mut Context) -> Result<()>) {
    on_each_backend_of(builder().samples(4), test);
}

fn samples_in_each_pixel(gl: &mut Context) -> Result<f32> {
    Ok(samples_passed(gl, fill)? as f32 / (SIDE * SIDE) as f32)
}

#[test]
fn with_multisampling_off_the_centre_decides_for_all_samples() {
    on_four_samples(|gl| {
        gl.disable(Capability::Multisample)?;
        gl.rect([7.6, 8.4], [23.6, 24.4])?;
        assert_covers(gl, "the box", is_in_box);
        Ok(())
    });
}

#[test]
fn each_sample_has_its_own_depth() {
    on_four_samples(|gl| {
        gl.enable(Capability::DepthTest).and(fill_at(gl, 0.5))?;
        gl.color(BLANK);
        // It passes through the first facet in the middle of column 16.
        let slope =
            [[0.0, 0.0], [32.0, 0.0], [32.0, 32.0], [0.0, 32.0f32]].map(|[x, y]| [x, y, 0.5 + (x - 16.5) / 64.0]);
        gl.draw(Primitive::Quads, &Vertices::new(&slope))?;
        assert_shades(gl, "the crossing", centers(gl).into_iter().map(|[x, _]| Vec4::splat(x - 16.0)));
        Ok(())
    });
}

#[test]
fn each_sample_has_its_own_stencil() {
    on_four_samples(|gl| {
        gl.enable(Capability::StencilTest).and(gl.stencil_op(
            StencilOp::Keep,
            StencilOp::Keep,
            StencilOp::Increment,
        ))?;
        count_fragments(gl).and(primitive(gl, Primitive::Triangles, &[[1.3, 2.1], [30.2, 7.7], [12.9, 29.4]]))?;
        gl.stencil_func(CompareFunc::Equal, 0, !0).and(fill(gl))?;
        assert_filled(gl, ONCE);
        Ok(())
    });
}

#[test]
fn alpha_becomes_coverage_and_then_one() {
    on_four_samples(|gl| {
        gl.enable(Capability::SampleAlphaToCoverage)?;
        for to_one in [false, true] {
            switch(gl, Capability::SampleAlphaToOne, to_one)?;
            for alpha in [0.0, 0.25, 0.5, 0.75, 1.0] {
                gl.color([1.0, 1.0, 1.0, alpha]);
                wipe(gl)?;
                assert_eq!(samples_in_each_pixel(gl)?, alpha * 4.0);
                let resolved = Vec4::ONE.with_w(if to_one { 1.0 } else { alpha }) * alpha;
                assert_shades(gl, (alpha, to_one), std::iter::repeat(resolved));
            }
        }
        Ok(())
    });
}

#[test]
fn sample_coverage_and_its_inverse_share_out_the_samples() {
    on_four_samples(|gl| {
        gl.enable(Capability::SampleCoverage).and(count_fragments(gl))?;
        for share in [0.0, 0.25, 0.5, 0.75, 1.0] {
            wipe(gl).and(gl.sample_coverage(share, false))?;
            assert_eq!(samples_in_each_pixel(gl)?, share * 4.0);
            gl.sample_coverage(share, true)?;
            assert_eq!(samples_in_each_pixel(gl)?, 4.0 - share * 4.0);
            // Unlike a sum, the greatest of two layers shows a sample that both missed.
            gl.blend_equation(BlendEquation::Max).and(wipe(gl))?;
            [false, true].into_iter().try_for_each(|invert| gl.sample_coverage(share, invert).and(fill(gl)))?;
            assert_filled(gl, ONCE);
        }
        Ok(())
    });
}

#[test]
fn coverage_operations_need_samples_and_multisampling() {
    for (samples, is_enabled) in [(1, true), (4, false)] {
        on_each_backend_of(builder().samples(samples), |gl| {
            enable(gl, &[Capability::SampleCoverage, Capability::SampleAlphaToCoverage, Capability::SampleAlphaToOne])?;
            switch(gl, Capability::Multisample, is_enabled).and(gl.sample_coverage(0.0, false))?;
            gl.color(ONCE);
            fill(gl)?;
            assert_filled(gl, ONCE);
            Ok(())
        });
    }
}
