//! A context needs little of its thread's stack.

use cullet::*;

use crate::support::{GREEN, assert_filled};
use crate::texture::rgba;

const STACK: usize = 64 << 10;

/// Makes a context, and uses the paths with the largest frames from under lists that nest as deep as they can.
fn use_a_context(backend: Backend) -> Result<()> {
    let builder = Context::builder(70, 70).stencil(true).accumulation(true).samples(4).backend(backend).threads(1);
    // With a cache of its own, it compiles every kernel on this thread.
    let gl = &mut builder.cache_capacity(64).build()?;
    gl.new_list(1, ListMode::Compile)?;
    gl.push_attrib(AttribGroups::all())?;
    gl.tex_image_2d(ImageTarget::Texture2D, 0, InternalFormat::Rgba8, 0, rgba(1, 1), Some(&GREEN))?;
    for capability in [Capability::Texture2D, Capability::Lighting, Capability::Light0, Capability::DepthTest] {
        gl.enable(capability)?;
    }
    gl.raster_pos([-1.0, -1.0])?;
    gl.rect([-1e6; 2], [1e6; 2])?;
    gl.pixel_transfer(PixelTransferParameter::RedScale, 0.5)?;
    gl.copy_pixels(0, 0, 70, 70, PixelKind::Color)?;
    gl.accum(AccumOp::Load, 1.0)?;
    gl.pop_attrib()?;
    gl.color(GREEN);
    gl.rect([-1.0; 2], [1.0; 2])?;
    gl.end_list()?;
    for name in 2..=64 {
        gl.new_list(name, ListMode::Compile)?;
        if name % 2 == 0 {
            gl.call_list(name - 1)?
        } else {
            gl.call_lists(&[name - 1])?
        }
        gl.end_list()?;
    }
    gl.call_list(64)?;
    assert_filled(gl, GREEN);

    gl.bind_framebuffer(FramebufferTarget::Draw, 1)?;
    gl.bind_renderbuffer(1)?;
    gl.renderbuffer_storage(InternalFormat::Rgba8, 70, 70)?;
    gl.framebuffer_renderbuffer(FramebufferTarget::Draw, AttachmentPoint::Color0, 1)?;
    gl.blit_framebuffer([1, 1, 69, 69], [1, 1, 69, 69], BufferMask::COLOR, TextureFilter::Nearest)?;
    let layout = PixelLayout::new(70, 70, PixelFormat::Luminance, PixelType::Float);
    gl.read_pixels(0, 0, layout, &mut vec![0; gl.pack_len(layout)])
}

#[test]
fn a_context_works_on_64_kib() -> Result<()> {
    assert!(size_of::<Context>() <= STACK / 16, "a context takes {} bytes", size_of::<Context>());
    let backends = [Some(Backend::Interpreter), cfg!(feature = "jit").then_some(Backend::Jit)];
    for backend in backends.into_iter().flatten() {
        let thread = std::thread::Builder::new().stack_size(STACK).spawn(move || use_a_context(backend));
        thread.unwrap().join().unwrap()?;
    }
    Ok(())
}
