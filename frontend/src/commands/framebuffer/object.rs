//! Naming, binding and deleting framebuffer objects.

use std::sync::Arc;

use crate::Context;
use crate::base::Result;
use crate::object::{FramebufferObject, FramebufferStatus, Use, one_name};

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
        self.immediate(|gl| {
            // From the shared table, as binding decides later whether the object is shared.
            let mut shared = gl.shared.framebuffers.lock();
            shared.generate(names)?;
            for name in names {
                while gl.framebuffers.own.contains_key(name) {
                    *name = shared.reserve(1)?;
                }
            }
            Ok(())
        })
    }

    /// Binds a framebuffer, and creates it if it is new, for this context alone. Name 0 is the default framebuffer.
    #[doc(alias = "glBindFramebuffer")]
    pub fn bind_framebuffer(&mut self, target: FramebufferTarget, name: u32) -> Result<()> {
        self.bind_or_create(target, name, |gl| {
            Arc::clone(gl.framebuffers.own.entry(name).or_insert(FramebufferObject::new(name)))
        })
    }

    /// Like [`bind_framebuffer`](Self::bind_framebuffer), but a framebuffer that it creates belongs to all the contexts
    /// that [share objects](crate::ContextBuilder::share_with) with this one.
    #[doc(alias = "glBindFramebufferEXT")]
    pub fn bind_shared_framebuffer(&mut self, target: FramebufferTarget, name: u32) -> Result<()> {
        self.bind_or_create(target, name, |gl| {
            Arc::clone(gl.shared.framebuffers.lock().get_or_insert_with(name, || FramebufferObject::new(name)))
        })
    }

    /// Deletes framebuffers. The default one takes the place of any that is bound. Unknown names are ignored.
    #[doc(alias = "glDeleteFramebuffers")]
    pub fn delete_framebuffers(&mut self, names: &[u32]) -> Result<()> {
        self.immediate(|gl| {
            for &name in names {
                let own = gl.framebuffers.own.remove(&name);
                let mut shared = gl.shared.framebuffers.lock();
                let is_hidden = own.is_some() && shared.get(name).is_some();
                let freed = if is_hidden { None } else { shared.remove(name) };
                let Some(deleted) = own.or(freed) else { continue };
                for binding in &mut gl.framebuffers.bound {
                    binding.take_if(|bound| Arc::ptr_eq(bound, &deleted));
                }
            }
            gl.invalidate_target();
            Ok(())
        })
    }

    /// Whether a framebuffer of this name has been bound, and not deleted.
    #[doc(alias = "glIsFramebuffer")]
    pub fn is_framebuffer(&mut self, name: u32) -> Result<bool> {
        self.immediate(|gl| Ok(gl.find_framebuffer(name).is_some()))
    }

    /// Whether a bound framebuffer can be drawn into and read from.
    #[doc(alias = "glCheckFramebufferStatus")]
    pub fn check_framebuffer_status(&mut self, target: FramebufferTarget) -> Result<FramebufferStatus> {
        self.immediate(|gl| {
            let fault = match gl.framebuffers.object(target.usage()) {
                Some(object) => object.state.lock().images().err(),
                None => gl.framebuffers.bound_surface(target.usage()).is_none().then_some(FramebufferStatus::Undefined),
            };
            Ok(fault.unwrap_or(FramebufferStatus::Complete))
        })
    }

    fn find_framebuffer(&self, name: u32) -> Option<Arc<FramebufferObject>> {
        self.framebuffers.own.get(&name).cloned().or_else(|| self.shared.framebuffers.lock().get(name).cloned())
    }

    fn bind_or_create(
        &mut self,
        target: FramebufferTarget,
        name: u32,
        create: impl FnOnce(&mut Self) -> Arc<FramebufferObject>,
    ) -> Result<()> {
        self.immediate(|gl| {
            let object = (name != 0).then(|| gl.find_framebuffer(name).unwrap_or_else(|| create(gl)));
            if target != FramebufferTarget::Draw {
                gl.framebuffers.bound[Use::Read as usize] = object.clone();
            }
            if target == FramebufferTarget::Read {
                return Ok(());
            }
            gl.turn_away(|gl| {
                gl.framebuffers.bound[Use::Draw as usize] = object;
                gl.invalidate_target();
                Ok(())
            })
        })
    }
}
