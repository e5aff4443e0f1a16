//! Framebuffer objects and renderbuffers.

use cullet::*;

use super::*;
use crate::texture::*;

#[test]
fn an_incomplete_framebuffer_says_why_and_refuses_work() -> Result<()> {
    let gl = &mut Context::builder(8, 8).build()?;
    gl.bind_framebuffer(BOTH, 1)?;
    assert_eq!(gl.check_framebuffer_status(BOTH)?, FramebufferStatus::MissingAttachment);
    assert_fails(gl, ErrorCode::InvalidFramebufferOperation, |gl| gl.clear(BufferMask::COLOR));
    assert_fails(gl, ErrorCode::InvalidFramebufferOperation, |gl| gl.rect([-1.0; 2], [1.0; 2]));
    assert_fails(gl, ErrorCode::InvalidFramebufferOperation, |gl| pixel_at(gl, 0, 0));
    attach_new(gl, 1, AttachmentPoint::Color0, InternalFormat::Rgba8, 0)?;
    for (format, samples, status) in [
        (InternalFormat::Rgba8, 0, FramebufferStatus::IncompleteAttachment),
        (InternalFormat::DepthComponent, 4, FramebufferStatus::IncompleteMultisample),
        (InternalFormat::DepthComponent, 0, FramebufferStatus::Complete),
    ] {
        attach_new(gl, 2, AttachmentPoint::Depth, format, samples)?;
        assert_eq!(gl.check_framebuffer_status(BOTH)?, status);
    }
    gl.clear(BufferMask::COLOR)?;
    gl.renderbuffer_storage(InternalFormat::DepthComponent, 0, 8)?;
    assert_fails(gl, ErrorCode::InvalidFramebufferOperation, |gl| gl.clear(BufferMask::COLOR));
    gl.delete_renderbuffers(&[2])?;
    gl.clear(BufferMask::COLOR)?;
    gl.read_buffer(ColorBuffer::Attachment1)?;
    assert_eq!(gl.check_framebuffer_status(BOTH)?, FramebufferStatus::IncompleteReadBuffer);
    assert_fails(gl, ErrorCode::InvalidFramebufferOperation, |gl| gl.clear(BufferMask::COLOR));
    gl.draw_buffer(ColorBuffer::Attachment1)?;
    assert_eq!(gl.check_framebuffer_status(BOTH)?, FramebufferStatus::IncompleteDrawBuffer);
    Ok(())
}

#[test]
fn each_framebuffer_has_its_own_draw_and_read_buffer() -> Result<()> {
    let gl = &mut Context::builder(8, 8).build()?;
    gl.draw_buffer(ColorBuffer::Back)?;
    assert_fails(gl, ErrorCode::InvalidOperation, |gl| gl.draw_buffer(ColorBuffer::Right));
    gl.bind_framebuffer(BOTH, 1)?;
    assert_fails(gl, ErrorCode::InvalidOperation, |gl| gl.draw_buffer(ColorBuffer::Front));
    attach_new(gl, 1, AttachmentPoint::Color0, InternalFormat::Rgba8, 0)?;
    attach_new(gl, 2, AttachmentPoint::Color5, InternalFormat::Rgba8, 0)?;
    for (buffer, color) in
        [(ColorBuffer::Attachment0, RED), (ColorBuffer::Attachment5, GREEN), (ColorBuffer::None, BLUE)]
    {
        gl.draw_buffer(buffer)?;
        gl.color(color);
        gl.rect([-1.0; 2], [1.0; 2])?;
    }
    assert_eq!(pixel_at(gl, 0, 0)?, RED);
    gl.read_buffer(ColorBuffer::Attachment5)?;
    assert_eq!(pixel_at(gl, 0, 0)?, GREEN);
    gl.delete_framebuffers(&[1])?;
    assert_eq!(gl.get(Parameter::DRAW_BUFFER)?, ColorBuffer::Back.into());
    Ok(())
}

#[test]
fn each_depth_format_has_its_precision() -> Result<()> {
    const DEPTH: f32 = 1.0 / 3000.0;
    let rounded = |bits: i32| ((f64::from(DEPTH) * (2_f64.powi(bits) - 1.0)).round() / (2_f64.powi(bits) - 1.0)) as f32;
    on_each_backend(|gl| {
        gl.bind_framebuffer(BOTH, 1)?;
        gl.enable(Capability::DepthTest)?;
        for (format, bits, expected) in [
            (InternalFormat::DepthComponent16, 16, rounded(16)),
            (InternalFormat::Depth24Stencil8, 24, rounded(24)),
            (InternalFormat::DepthComponent32F, 32, DEPTH),
        ] {
            attach_new(gl, 1, AttachmentPoint::Depth, format, 0)?;
            gl.clear(BufferMask::DEPTH)?;
            cover_at(gl, DEPTH)?;
            cover_at(gl, 0.5)?;
            assert_eq!((gl.get(Parameter::DEPTH_BITS)?.to_i32(), first_depth(gl)?), (bits, expected));
            assert_eq!(gl.get(Parameter::STENCIL_BITS)?, 0.into());
        }
        Ok(())
    })
}

#[test]
fn a_color_buffer_keeps_only_the_channels_of_its_format() -> Result<()> {
    on_each_backend(|gl| {
        gl.bind_framebuffer(BOTH, 1)?;
        for (format, expected) in [
            (InternalFormat::Alpha8, [0, 0, 0, 40]),
            (InternalFormat::Luminance8, [10, 0, 0, 255]),
            (InternalFormat::Luminance8Alpha8, [10, 0, 0, 40]),
            (InternalFormat::Rgb8, [10, 20, 30, 255]),
        ] {
            attach_new(gl, 1, AttachmentPoint::Color0, format, 0)?;
            clear_to(gl, [10, 20, 30, 40])?;
            gl.color([10_u8, 20, 30, 40]);
            gl.rect([-0.75, -1.0], [1.0; 2])?;
            assert_eq!(bottom_row(gl)?, [expected; 2], "{format:?}");
        }
        Ok(())
    })
}

#[test]
fn an_attachment_describes_itself() -> Result<()> {
    use AttachmentParameter::*;
    let gl = &mut Context::builder(8, 8).build()?;
    let (point, face) = (AttachmentPoint::Color1, ImageTarget::CubeMapNegativeY);
    gl.bind_texture(TextureTarget::CubeMap, 7)?;
    gl.tex_image_2d(face, 2, InternalFormat::Rgb8, 0, rgba(4, 4), None)?;
    assert_fails(gl, ErrorCode::InvalidOperation, |gl| gl.framebuffer_texture_2d(BOTH, point, face, 7, 2));
    gl.bind_framebuffer(BOTH, 1)?;
    assert_fails(gl, ErrorCode::InvalidOperation, |gl| {
        gl.framebuffer_texture_2d(BOTH, point, ImageTarget::Texture2D, 7, 2)
    });
    gl.framebuffer_texture_2d(BOTH, point, face, 7, 2)?;
    for (parameter, expected) in
        [(ObjectName, 7), (TextureLevel, 2), (TextureCubeMapFace, face.into()), (RedSize, 8), (AlphaSize, 0_u32)]
    {
        assert_eq!(gl.get_framebuffer_attachment_parameter(BOTH, point, parameter)?, expected.into());
    }
    gl.delete_textures(&[7])?;
    assert_eq!(gl.get_framebuffer_attachment_parameter(BOTH, point, ObjectName)?, 0.into());
    assert_fails(gl, ErrorCode::InvalidOperation, |gl| gl.get_framebuffer_attachment_parameter(BOTH, point, RedSize));
    Ok(())
}

#[test]
fn popping_under_another_object_gives_that_the_draw_buffer() -> Result<()> {
    let gl = &mut Context::builder(8, 8).build()?;
    gl.bind_framebuffer(BOTH, 1).and(gl.draw_buffer(ColorBuffer::None))?;
    gl.push_attrib(AttribGroups::COLOR_BUFFER).and(gl.draw_buffer(ColorBuffer::Attachment0))?;
    gl.bind_framebuffer(BOTH, 2).and(gl.pop_attrib())?;
    assert_eq!(gl.get(Parameter::DRAW_BUFFER)?, ColorBuffer::None.into());
    Ok(())
}

#[test]
fn popping_under_the_other_kind_of_framebuffer_gives_the_buffers_back_to_the_one_that_had_them() -> Result<()> {
    let choose = |gl: &mut Context, buffer| gl.draw_buffer(buffer).and(gl.read_buffer(buffer));
    let chosen = |gl: &mut Context| Ok::<_, Error>([gl.get(Parameter::DRAW_BUFFER)?, gl.get(Parameter::READ_BUFFER)?]);
    let initial = |name| if name == 0 { ColorBuffer::Front } else { ColorBuffer::Attachment0 };
    for (pushed_under, popped_under) in [(1, 0), (0, 1)] {
        let gl = &mut Context::builder(8, 8).build()?;
        gl.bind_framebuffer(BOTH, pushed_under)?;
        choose(gl, ColorBuffer::None)?;
        gl.push_attrib(AttribGroups::COLOR_BUFFER | AttribGroups::PIXEL_MODE)?;
        choose(gl, initial(pushed_under))?;
        gl.bind_framebuffer(BOTH, popped_under)?;
        gl.pop_attrib()?;
        assert_eq!(chosen(gl)?, [initial(popped_under).into(); 2]);
        gl.bind_framebuffer(BOTH, pushed_under)?;
        assert_eq!(chosen(gl)?, [ColorBuffer::None.into(); 2]);
        assert_eq!(gl.get_error(), None);
    }
    Ok(())
}
