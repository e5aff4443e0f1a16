//! The window, framebuffer objects and renderbuffers.

use cullet::{BufferMask, ImageTarget, Result, TextureTarget};

use crate::decode::{counted, exactly, generate, size};

const RENDERBUFFER: u32 = 0x8D41;

entry_points! { FRAMEBUFFERS { gl, window, .. }
    Listed {
        glDrawBuffer(buffer: u32) => gl.draw_buffer(buffer.try_into()?);
        glReadBuffer(buffer: u32) => gl.read_buffer(buffer.try_into()?);
        glBlitFramebuffer | glBlitFramebufferEXT | glBlitFramebufferNV (
            from_x0: i32, from_y0: i32, from_x1: i32, from_y1: i32, to_x0: i32, to_y0: i32, to_x1: i32, to_y1: i32,
            buffers: u32, filter: u32,
        ) => {
            let (from, to) = ([from_x0, from_y0, from_x1, from_y1], [to_x0, to_y0, to_x1, to_y1]);
            gl.blit_framebuffer(from, to, BufferMask::from_bits_retain(buffers), filter.try_into()?)
        };
    }
    Immediate {
        glFlush() => window.flush(gl);
        glFinish() => window.finish(gl);

        glGenFramebuffers | glGenFramebuffersEXT (count: i32, out: *mut u32)
            => generate(count, out, |names| gl.gen_framebuffers(names))?;
        glDeleteFramebuffers | glDeleteFramebuffersEXT (count: i32, names: *const u32)
            => gl.delete_framebuffers(&counted(count, &names)?);
        glIsFramebuffer | glIsFramebufferEXT (name: u32) -> u8 => gl.is_framebuffer(name);
        glBindFramebuffer(target: u32, name: u32) => gl.bind_framebuffer(target.try_into()?, name);
        glBindFramebufferEXT(target: u32, name: u32) => gl.bind_shared_framebuffer(target.try_into()?, name);
        glCheckFramebufferStatus | glCheckFramebufferStatusEXT (target: u32) -> u32
            => gl.check_framebuffer_status(target.try_into()?);
        glGetFramebufferAttachmentParameteriv | glGetFramebufferAttachmentParameterivEXT (
            target: u32, point: u32, name: u32, out: *mut i32,
        ) => {
            out.answer(gl.get_framebuffer_attachment_parameter(target.try_into()?, point.try_into()?, name.try_into()?))
        };

        glFramebufferRenderbuffer | glFramebufferRenderbufferEXT (target: u32, point: u32, kind: u32, name: u32) => {
            exactly(RENDERBUFFER, kind)?;
            gl.framebuffer_renderbuffer(target.try_into()?, point.try_into()?, name)
        };
        glFramebufferTexture1D | glFramebufferTexture1DEXT (
            target: u32, point: u32, image: u32, name: u32, level: i32,
        ) => {
            gl.framebuffer_texture_1d(target.try_into()?, point.try_into()?, attached(image, name)?, name, level as u32)
        };
        glFramebufferTexture2D | glFramebufferTexture2DEXT (
            target: u32, point: u32, image: u32, name: u32, level: i32,
        ) => {
            gl.framebuffer_texture_2d(target.try_into()?, point.try_into()?, attached(image, name)?, name, level as u32)
        };
        glFramebufferTexture3D | glFramebufferTexture3DEXT (
            target: u32, point: u32, image: u32, name: u32, level: i32, layer: i32,
        ) => {
            let (target, point) = (target.try_into()?, point.try_into()?);
            gl.framebuffer_texture_3d(target, point, attached(image, name)?, name, level as u32, layer as u32)
        };
        glFramebufferTextureLayer | glFramebufferTextureLayerARB | glFramebufferTextureLayerEXT (
            target: u32, point: u32, name: u32, level: i32, layer: i32,
        ) => {
            let (target, point) = (target.try_into()?, point.try_into()?);
            gl.framebuffer_texture_3d(target, point, ImageTarget::Texture3D, name, level as u32, layer as u32)
        };

        glGenRenderbuffers | glGenRenderbuffersEXT (count: i32, out: *mut u32)
            => generate(count, out, |names| gl.gen_renderbuffers(names))?;
        glDeleteRenderbuffers | glDeleteRenderbuffersEXT (count: i32, names: *const u32)
            => gl.delete_renderbuffers(&counted(count, &names)?);
        glIsRenderbuffer | glIsRenderbufferEXT (name: u32) -> u8 => gl.is_renderbuffer(name);
        glBindRenderbuffer | glBindRenderbufferEXT (target: u32, name: u32) => {
            exactly(RENDERBUFFER, target)?;
            gl.bind_renderbuffer(name)
        };
        glRenderbufferStorage | glRenderbufferStorageEXT (target: u32, format: u32, width: i32, height: i32) => {
            exactly(RENDERBUFFER, target)?;
            gl.renderbuffer_storage(format.try_into()?, size(width)?, size(height)?)
        };
        glRenderbufferStorageMultisample | glRenderbufferStorageMultisampleEXT | glRenderbufferStorageMultisampleNV (
            target: u32, samples: i32, format: u32, width: i32, height: i32,
        ) => {
            exactly(RENDERBUFFER, target)?;
            gl.renderbuffer_storage_multisample(size(samples)?, format.try_into()?, size(width)?, size(height)?)
        };
        glGetRenderbufferParameteriv | glGetRenderbufferParameterivEXT (target: u32, name: u32, out: *mut i32) => {
            exactly(RENDERBUFFER, target)?;
            out.answer(gl.get_renderbuffer_parameter(name.try_into()?))
        };
    }
}

/// The image of `texture` to attach. Texture 0 detaches, whatever the image.
fn attached(image: u32, texture: u32) -> Result<ImageTarget> {
    match ImageTarget::try_from(image) {
        Err(_) if texture == 0 => Ok(ImageTarget::Texture2D),
        Err(_) if TextureTarget::try_from(image).is_ok() => {
            Err(error!(InvalidOperation, "a cube map is attached by its face"))
        }
        image => image,
    }
}
