//! Blits and multisampling.

use cullet::*;

use super::*;
use crate::texture::*;

const ALL: [i32; 4] = [0, 0, 8, 8];

/// Blits from a row of three pixels, with reds of 40, 120 and 200, and gives the reds of the bottom row.
fn blit_row(gl: &mut Context, from: [i32; 2], to: [i32; 2], filter: TextureFilter) -> Result<[u8; 8]> {
    gl.bind_texture(FLAT, 1)?;
    upload(gl, 0, InternalFormat::Rgba8, 3, &[[40; 4], [120; 4], [200; 4]])?;
    gl.bind_framebuffer(FramebufferTarget::Read, 1)?;
    gl.framebuffer_texture_2d(FramebufferTarget::Read, AttachmentPoint::Color0, ImageTarget::Texture2D, 1, 0)?;
    gl.clear(BufferMask::COLOR)?;
    gl.blit_framebuffer([from[0], 0, from[1], 1], [to[0], 0, to[1], 1], BufferMask::COLOR, filter)?;
    gl.bind_framebuffer(BOTH, 0)?;
    Ok(bottom_row(gl)?.map(|pixel| pixel[0]))
}

#[test]
fn a_blit_moves_flips_scales_and_clips() -> Result<()> {
    use TextureFilter::{Linear, Nearest};
    let gl = &mut Context::builder(8, 8).build()?;
    for (from, to, filter, expected) in [
        ([0, 3], [0, 3], Nearest, [40, 120, 200, 0, 0, 0, 0, 0]),
        ([0, 3], [6, 9], Linear, [0, 0, 0, 0, 0, 0, 40, 120]),
        ([0, 3], [4, 1], Nearest, [0, 200, 120, 40, 0, 0, 0, 0]),
        ([3, 0], [0, 6], Nearest, [200, 200, 120, 120, 40, 40, 0, 0]),
        ([0, 3], [0, 6], Linear, [40, 60, 100, 140, 180, 200, 0, 0]),
        ([0, 2], [0, 1], Linear, [80, 0, 0, 0, 0, 0, 0, 0]),
        ([-2, 6], [0, 8], Nearest, [0, 0, 40, 120, 200, 0, 0, 0]),
        ([0, 3], [i32::MIN, i32::MAX], Nearest, [120; 8]),
        ([1, 1], [0, 8], Nearest, [0; 8]),
    ] {
        assert_eq!(blit_row(gl, from, to, filter)?, expected, "{from:?} to {to:?}");
    }
    gl.clear(BufferMask::COLOR)?;
    gl.enable(Capability::ScissorTest)?;
    gl.scissor(1, 0, 2, 1)?;
    assert_eq!(blit_row(gl, [0, 3], [0, 6], Nearest)?, [0, 40, 120, 0, 0, 0, 0, 0]);
    Ok(())
}

#[test]
fn resolving_averages_colors_and_picks_a_depth_and_a_stencil_value() -> Result<()> {
    on_each_backend(|gl| {
        gl.bind_framebuffer(BOTH, 1)?;
        attach_new(gl, 1, AttachmentPoint::Color0, InternalFormat::Rgba8, 2)?;
        attach_new(gl, 2, AttachmentPoint::DepthStencil, InternalFormat::Depth24Stencil8, 1)?;
        assert_eq!(gl.get(Parameter::SAMPLES)?, 4.into());
        gl.clear_depth(0.0)?;
        gl.clear_stencil(9)?;
        gl.clear(BufferMask::all())?;
        // The four samples lie in four columns, so this covers one of the first pixel's and two of the third's.
        gl.color([200_u8; 4]);
        gl.rect([-0.8125, -1.0], [-0.375, 1.0])?;
        assert_fails(gl, ErrorCode::InvalidOperation, |gl| pixel_at(gl, 0, 0));

        // Between multisampled framebuffers each sample is copied.
        gl.bind_framebuffer(FramebufferTarget::Draw, 2)?;
        attach_new(gl, 3, AttachmentPoint::Color0, InternalFormat::Rgba8, 4)?;
        gl.blit_framebuffer(ALL, [0, 8, 8, 0], BufferMask::COLOR, TextureFilter::Nearest)?;

        for (source, to, expected) in [(1, ALL, [50, 200, 100, 0]), (2, [1, 0, 9, 8], [50, 50, 200, 100])] {
            gl.bind_framebuffer(FramebufferTarget::Read, source)?;
            gl.bind_framebuffer(FramebufferTarget::Draw, 0)?;
            gl.blit_framebuffer(ALL, to, BufferMask::all() - BufferMask::ACCUM, TextureFilter::Nearest)?;
            gl.bind_framebuffer(BOTH, 0)?;
            assert_eq!(bottom_row(gl)?, expected.map(|level| [level; 4]));
            assert_eq!((first_depth(gl)?, first_stencil(gl)?), (0.0, 9));
        }
        Ok(())
    })
}

#[test]
fn a_blit_refuses_what_cannot_be_filtered_scaled_or_converted() -> Result<()> {
    let gl = &mut Context::builder(8, 8).build()?;
    gl.bind_framebuffer(FramebufferTarget::Draw, 1)?;
    attach_new(gl, 1, AttachmentPoint::Depth, InternalFormat::DepthComponent32F, 4)?;
    for (to, buffers, filter, code) in [
        (ALL, BufferMask::ACCUM, TextureFilter::Nearest, ErrorCode::InvalidValue),
        (ALL, BufferMask::COLOR, TextureFilter::LinearMipmapLinear, ErrorCode::InvalidEnum),
        (ALL, BufferMask::STENCIL, TextureFilter::Linear, ErrorCode::InvalidOperation),
        (ALL, BufferMask::DEPTH, TextureFilter::Nearest, ErrorCode::InvalidOperation),
        ([0, 0, 4, 4], BufferMask::COLOR, TextureFilter::Nearest, ErrorCode::InvalidOperation),
    ] {
        assert_fails(gl, code, |gl| gl.blit_framebuffer(ALL, to, buffers, filter));
    }
    assert_fails(gl, ErrorCode::InvalidValue, |gl| gl.renderbuffer_storage_multisample(5, InternalFormat::Rgba8, 1, 1));
    Ok(())
}
