//! Fog, the tests on fragments, blending, masks and clears.

use cullet::{BufferMask, FogParameter};

use crate::decode::size;

entry_points! { FRAGMENTS { gl, .. }
    Listed {
        glFogi(name: u32, value: i32) => gl.fog(name.try_into()?, value);
        glFogf(name: u32, value: f32) => gl.fog(name.try_into()?, value);
        glFogiv(name: u32, values: *const i32) => set_vector!(gl.fog(name as FogParameter, values));
        glFogfv(name: u32, values: *const f32) => set_vector!(gl.fog(name as FogParameter, values));

        glScissor(x: i32, y: i32, width: i32, height: i32) => gl.scissor(x, y, size(width)?, size(height)?);
        glSampleCoverage | glSampleCoverageARB (value: f32, invert: u8) => gl.sample_coverage(value, invert != 0);
        glAlphaFunc(func: u32, reference: f32) => gl.alpha_func(func.try_into()?, reference);
        glStencilFunc(func: u32, reference: i32, mask: u32) => gl.stencil_func(func.try_into()?, reference, mask);
        glStencilOp(fail: u32, depth_fail: u32, pass: u32)
            => gl.stencil_op(fail.try_into()?, depth_fail.try_into()?, pass.try_into()?);
        glDepthFunc(func: u32) => gl.depth_func(func.try_into()?);

        glBlendFunc(source: u32, destination: u32) => gl.blend_func(source.try_into()?, destination.try_into()?);
        glBlendFuncSeparate | glBlendFuncSeparateEXT | glBlendFuncSeparateINGR (
            source_rgb: u32, destination_rgb: u32, source_alpha: u32, destination_alpha: u32,
        ) => gl.blend_func_separate(
            source_rgb.try_into()?, destination_rgb.try_into()?,
            source_alpha.try_into()?, destination_alpha.try_into()?,
        );
        glBlendEquation | glBlendEquationEXT (equation: u32) => gl.blend_equation(equation.try_into()?);
        glBlendEquationSeparate | glBlendEquationSeparateEXT (rgb: u32, alpha: u32)
            => gl.blend_equation_separate(rgb.try_into()?, alpha.try_into()?);
        glBlendColor | glBlendColorEXT (red: f32, green: f32, blue: f32, alpha: f32)
            => gl.blend_color([red, green, blue, alpha]);
        glLogicOp(op: u32) => gl.logic_op(op.try_into()?);

        glColorMask(red: u8, green: u8, blue: u8, alpha: u8)
            => gl.color_mask([red, green, blue, alpha].map(|on| on != 0));
        glIndexMask(mask: u32) => gl.index_mask(mask);
        glDepthMask(write: u8) => gl.depth_mask(write != 0);
        glStencilMask(mask: u32) => gl.stencil_mask(mask);

        glClear(buffers: u32) => gl.clear(BufferMask::from_bits_retain(buffers));
        glClearColor(red: f32, green: f32, blue: f32, alpha: f32) => gl.clear_color([red, green, blue, alpha]);
        glClearIndex(index: f32) => gl.clear_index(index);
        glClearDepth(depth: f64) => gl.clear_depth(depth as f32);
        glClearStencil(stencil: i32) => gl.clear_stencil(stencil);
    }
}
