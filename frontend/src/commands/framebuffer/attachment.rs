//! Attaching images to framebuffer objects.

use std::sync::Arc;

use cullet_pipeline::Dimension;

use super::object::FramebufferTarget;
use crate::Context;
use crate::base::Result;
use crate::object::{Attachment, AttachmentPoint, ImageTarget, Renderbuffer, TextureObject, TextureTarget};

/// # Attachments
///
/// Each call attaches an image to the framebuffer object that is bound to `target`. Name 0 detaches.
impl Context {
    /// Attaches a renderbuffer.
    #[doc(alias = "glFramebufferRenderbuffer")]
    pub fn framebuffer_renderbuffer(
        &mut self,
        target: FramebufferTarget,
        point: AttachmentPoint,
        renderbuffer: u32,
    ) -> Result<()> {
        self.attach(target, point, renderbuffer, |gl| {
            let found = gl.shared.renderbuffers.lock().get(renderbuffer).cloned();
            found
                .map(Attachment::Renderbuffer)
                .ok_or_else(|| error!(InvalidOperation, "{renderbuffer} is not a renderbuffer"))
        })
    }

    /// Attaches a level of a one-dimensional texture.
    #[doc(alias = "glFramebufferTexture1D")]
    pub fn framebuffer_texture_1d(
        &mut self,
        target: FramebufferTarget,
        point: AttachmentPoint,
        image: ImageTarget,
        texture: u32,
        level: u32,
    ) -> Result<()> {
        self.attach(target, point, texture, |gl| gl.texture_attachment(Dimension::One, image, texture, level, 0))
    }

    /// Attaches a level of a two-dimensional texture, or of a cube map's face.
    #[doc(alias = "glFramebufferTexture2D")]
    pub fn framebuffer_texture_2d(
        &mut self,
        target: FramebufferTarget,
        point: AttachmentPoint,
        image: ImageTarget,
        texture: u32,
        level: u32,
    ) -> Result<()> {
        self.attach(target, point, texture, |gl| gl.texture_attachment(Dimension::Two, image, texture, level, 0))
    }

    /// Attaches one layer of a level of a three-dimensional texture, whose `image` is [`ImageTarget::Texture3D`].
    #[doc(alias = "glFramebufferTexture3D", alias = "glFramebufferTextureLayer")]
    pub fn framebuffer_texture_3d(
        &mut self,
        target: FramebufferTarget,
        point: AttachmentPoint,
        image: ImageTarget,
        texture: u32,
        level: u32,
        layer: u32,
    ) -> Result<()> {
        self.attach(target, point, texture, |gl| gl.texture_attachment(Dimension::Three, image, texture, level, layer))
    }
}

impl Context {
    fn attach(
        &mut self,
        target: FramebufferTarget,
        point: AttachmentPoint,
        name: u32,
        find: impl FnOnce(&Self) -> Result<Attachment>,
    ) -> Result<()> {
        self.immediate(|gl| {
            let attachment = (name != 0).then(|| find(gl)).transpose()?;
            let object = gl.framebuffers.object(target.usage()).cloned();
            let object =
                object.ok_or_else(|| error!(InvalidOperation, "the default framebuffer takes no attachments"))?;
            gl.turn_away(|gl| {
                object.state.lock().attachments[point.slots()?].fill(attachment);
                gl.invalidate_attachments();
                Ok(())
            })
        })
    }

    fn texture_attachment(
        &self,
        dimension: Dimension,
        image: ImageTarget,
        name: u32,
        level: u32,
        layer: u32,
    ) -> Result<Attachment> {
        let texture = self.shared.textures.lock().get(name).cloned();
        let texture = texture.ok_or_else(|| error!(InvalidOperation, "{name} is not a texture"))?;
        let agree = !image.is_proxy() && image.dimension() == dimension && image.texture_target() == texture.target;
        ensure!(agree, InvalidOperation, "the call cannot attach {image:?} of a {:?}", texture.target);
        texture.target.check_level(level)?;
        let layers = TextureTarget::Texture3D.max_size();
        ensure!(layer < layers, InvalidValue, "layer {layer} is not under {layers}");
        Ok(Attachment::Texture { texture, image: image.image(level), layer })
    }

    pub(crate) fn detach_texture(&mut self, texture: &Arc<TextureObject>) {
        self.detach(
            |attachment| matches!(attachment, Attachment::Texture { texture: own, .. } if Arc::ptr_eq(own, texture)),
        );
    }

    pub(super) fn detach_renderbuffer(&mut self, renderbuffer: &Arc<Renderbuffer>) {
        self.detach(|attachment| matches!(attachment, Attachment::Renderbuffer(own) if Arc::ptr_eq(own, renderbuffer)));
    }

    /// Only the bound framebuffers let go of a deleted object.
    fn detach(&mut self, is_deleted: impl Fn(&Attachment) -> bool) {
        for object in self.framebuffers.bound.iter().flatten() {
            for slot in &mut object.state.lock().attachments {
                slot.take_if(|attachment| is_deleted(attachment));
            }
        }
        self.invalidate_attachments();
    }
}
