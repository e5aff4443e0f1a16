//! The default framebuffer: clearing it, resizing it and getting its pixels.

use cullet::*;

use super::*;
use crate::texture::*;

#[test]
fn the_frame_comes_out_in_each_order_with_a_stride() -> Result<()> {
    let gl = &mut Context::builder(1, 2).build()?;
    clear_to(gl, [1, 2, 3, 4])?;
    gl.enable(Capability::ScissorTest)?;
    gl.scissor(0, 1, 1, 1)?;
    clear_to(gl, [5, 6, 7, 8])?;
    for (channels, rows, expected) in [
        (ChannelOrder::Rgba, RowOrder::TopDown, [5, 6, 7, 8, 9, 1, 2, 3, 4]),
        (ChannelOrder::Bgra, RowOrder::BottomUp, [3, 2, 1, 4, 9, 7, 6, 5, 8]),
        (ChannelOrder::Argb, RowOrder::BottomUp, [4, 1, 2, 3, 9, 8, 5, 6, 7]),
        (ChannelOrder::Rgb, RowOrder::BottomUp, [1, 2, 3, 9, 9, 5, 6, 7, 9]),
        (ChannelOrder::Bgr, RowOrder::TopDown, [7, 6, 5, 9, 9, 3, 2, 1, 9]),
    ] {
        let mut bytes = [9; 9];
        gl.read_frame(FrameLayout::new(channels, rows).with_stride(5), &mut bytes)?;
        assert_eq!(bytes, expected, "{channels:?}");
    }
    assert_eq!(gl.read_frame_to_vec(FrameLayout::default().with_stride(5))?, [5, 6, 7, 8, 0, 1, 2, 3, 4]);
    assert_fails(gl, ErrorCode::OutOfMemory, |gl| gl.read_frame_to_vec(FrameLayout::default().with_stride(usize::MAX)));
    assert_fails(gl, ErrorCode::InvalidOperation, |gl| gl.read_frame(FrameLayout::default(), &mut [0; 7]));
    assert_fails(gl, ErrorCode::InvalidValue, |gl| gl.read_frame(FrameLayout::default().with_stride(3), &mut [0; 8]));
    assert_fails(gl, ErrorCode::InvalidOperation, |gl| {
        gl.read_frame(FrameLayout::default().with_stride(usize::MAX), &mut [0; 8])
    });
    Ok(())
}

#[test]
fn depths_come_out_as_they_are_stored() -> Result<()> {
    let gl = &mut Context::builder(1, 2).depth(DepthBuffer::Fixed16).build()?;
    gl.clear(BufferMask::DEPTH)?;
    gl.enable(Capability::ScissorTest)?;
    gl.scissor(0, 0, 1, 1)?;
    gl.clear_depth(0.2)?;
    gl.clear(BufferMask::DEPTH)?;
    let mut depths = [0; 2];
    gl.read_frame_depth(RowOrder::TopDown, &mut depths)?;
    assert_eq!(depths, [65535, 13107]);
    Ok(())
}

#[test]
fn a_clear_obeys_the_write_masks() -> Result<()> {
    let gl = &mut Context::builder(1, 1).stencil(true).build()?;
    gl.clear_stencil(0x1_55)?;
    gl.clear(BufferMask::COLOR | BufferMask::DEPTH | BufferMask::STENCIL)?;
    gl.color_mask([true, false, true, false])?;
    gl.depth_mask(false)?;
    gl.stencil_mask(0x0f)?;
    gl.clear_color([1.0; 4])?;
    gl.clear_depth(0.0)?;
    gl.clear_stencil(0xaa)?;
    gl.clear(BufferMask::all())?;
    assert_eq!((pixel_at(gl, 0, 0)?, first_depth(gl)?, first_stencil(gl)?), ([255, 0, 255, 0], 1.0, 0x5a));
    assert_fails(gl, ErrorCode::InvalidValue, |gl| gl.clear(BufferMask::from_bits_retain(1)));
    Ok(())
}

#[test]
fn a_frame_without_alpha_stays_opaque() -> Result<()> {
    let gl = &mut Context::builder(2, 1).alpha(false).build()?;
    clear_to(gl, [255, 0, 0, 0])?;
    gl.color([0.0, 1.0, 0.0, 0.0]);
    gl.rect([0.0, -1.0], [1.0, 1.0])?;
    assert_eq!(bottom_row(gl)?, [RED, GREEN]);
    assert_eq!(gl.get(Parameter::ALPHA_BITS)?, 0.into());
    Ok(())
}

#[test]
fn resizing_keeps_the_viewport_and_refuses_what_is_too_large() -> Result<()> {
    let gl = &mut Context::builder(1, 1).build()?;
    gl.rect([-1.0; 2], [1.0; 2])?;
    gl.resize(2, 1)?;
    assert_fails(gl, ErrorCode::InvalidValue, |gl| gl.resize(1 << 20, 1));
    clear_to(gl, RED)?;
    gl.rect([-1.0; 2], [1.0; 2])?;
    assert_eq!((gl.size(), bottom_row(gl)?), ([2, 1], [WHITE, RED]));
    Ok(())
}

#[test]
fn only_writing_to_the_frame_marks_it_as_changed() -> Result<()> {
    let gl = &mut Context::builder(8, 8).build()?;
    for _ in 0..2 {
        gl.rect([-1.0; 2], [1.0; 2])?;
        assert_eq!([gl.take_frame_changed()?, gl.take_frame_changed()?], [true, false]);
    }
    gl.bind_framebuffer(BOTH, 1)?;
    attach_new(gl, 1, AttachmentPoint::Color0, InternalFormat::Rgba8, 0)?;
    clear_to(gl, RED)?;
    gl.bind_framebuffer(BOTH, 0)?;
    assert!(!gl.take_frame_changed()?);
    Ok(())
}
