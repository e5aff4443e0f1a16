//! Naming, binding and deleting framebuffer objects.

use crate::Context;
use crate::base::Result;
use crate::object::{Framebuffer, FramebufferStatus, Use, one_name};

gl_enum! {
    /// One of the two framebuffer bindings, or both.
    pub enum FramebufferTarget {
        /// Both when binding, and otherwise the one for drawing.
        Framebuffer: GL_FRAMEBUFFER = 0x8D40,
        Draw: GL_DRAW_FRAMEBUFFER = 0x8CA9,
        Read: GL_READ_FRAMEBUFFER = 0x8CA8,
    }
}

impl FramebufferTarget {
    pub(super) fn usage(self) -> Use {
        if self == Self::Read { Use::Read } else { Use::Draw }
    }
}

/// # Framebuffer objects
///
/// ```
/// use cullet::*;
///
/// let mut gl = Context::builder(64, 64).build()?;
/// let (texture, framebuffer) = (gl.gen_texture()?, gl.gen_framebuffer()?);
/// let layout = PixelLayout::new(256, 256, PixelFormat::Rgba, PixelType::UnsignedByte);
/// gl.bind_texture(TextureTarget::Texture2D, texture)?;
/// gl.tex_image_2d(ImageTarget::Texture2D, 0, InternalFormat::Rgba8, 0, layout, None)?;
///
/// let target = FramebufferTarget::Framebuffer;
/// gl.bind_framebuffer(target, framebuffer)?;
/// gl.framebuffer_texture_2d(target, AttachmentPoint::Color0, ImageTarget::Texture2D, texture, 0)?;
/// assert_eq!(gl.check_framebuffer_status(target)?, FramebufferStatus::Complete);
/// // Binding a framebuffer leaves the viewport as it was.
/// gl.viewport(0, 0, 256, 256)?;
/// # Ok::<(), Error>(())
/// ```
impl Context {
    /// An unused name for a framebuffer.
    pub fn gen_framebuffer(&mut self) -> Result<u32> {
        one_name(|names| self.gen_framebuffers(names))
    }

    /// Fills `names` with unused names for framebuffers.
    #[doc(alias = "glGenFramebuffers")]
    pub fn gen_framebuffers(&mut self, names: &mut [u32]) -> Result<()> {
        self.immediate(|gl| gl.framebuffers.objects.generate(names))
    }

    /// Binds a framebuffer, and creates it if it is new. Name 0 is the default framebuffer.
    #[doc(alias = "glBindFramebuffer")]
    pub fn bind_framebuffer(&mut self, target: FramebufferTarget, name: u32) -> Result<()> {
        self.immediate(|gl| {
            if name != 0 {
                gl.framebuffers.objects.get_or_insert_with(name, Framebuffer::new);
            }
            if target != FramebufferTarget::Draw {
                gl.framebuffers.bound[Use::Read as usize] = name;
            }
            if target != FramebufferTarget::Read {
                gl.framebuffers.bound[Use::Draw as usize] = name;
                gl.invalidate_target();
            }
            Ok(())
        })
    }

    /// Deletes framebuffers. The default one takes the place of any that is bound. Unknown names are ignored.
    #[doc(alias = "glDeleteFramebuffers")]
    pub fn delete_framebuffers(&mut self, names: &[u32]) -> Result<()> {
        self.immediate(|gl| {
            for &name in names {
                gl.framebuffers.objects.remove(name);
                gl.framebuffers.bound = gl.framebuffers.bound.map(|bound| if bound == name { 0 } else { bound });
            }
            gl.invalidate_target();
            Ok(())
        })
    }

    /// Whether a framebuffer of this name has been bound, and not deleted.
    #[doc(alias = "glIsFramebuffer")]
    pub fn is_framebuffer(&mut self, name: u32) -> Result<bool> {
        self.immediate(|gl| Ok(gl.framebuffers.objects.get(name).is_some()))
    }

    /// Whether a bound framebuffer can be drawn into and read from.
    #[doc(alias = "glCheckFramebufferStatus")]
    pub fn check_framebuffer_status(&mut self, target: FramebufferTarget) -> Result<FramebufferStatus> {
        self.immediate(|gl| {
            let fault = gl.framebuffers.object(target.usage()).and_then(|object| object.images().err());
            Ok(fault.unwrap_or(FramebufferStatus::Complete))
        })
    }
}
