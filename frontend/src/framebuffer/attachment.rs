//! Attaching images to framebuffer objects.

use std::ops::Range;
use std::sync::Arc;

use cullet_pipeline::Dimension;

use super::renderbuffer::{Properties, Storage};
use super::{Renderbuffer, Use};
use crate::image::{Lease, Shape};
use crate::texture::{ImageId, TextureObject};
use crate::{Context, FramebufferTarget, ImageTarget, Result, TextureTarget};

pub(super) const COLOR_ATTACHMENTS: usize = 8;
/// The slots that follow the colour attachments'.
pub(super) const DEPTH: usize = COLOR_ATTACHMENTS;
pub(super) const STENCIL: usize = DEPTH + 1;
pub(super) const SLOTS: usize = STENCIL + 1;

gl_enum! {
    /// A place for an image in a framebuffer object or, in a query, a buffer of the default framebuffer.
    pub enum AttachmentPoint {
        Color0: GL_COLOR_ATTACHMENT0 = 0x8CE0,
        Color1: GL_COLOR_ATTACHMENT1 = 0x8CE1,
        Color2: GL_COLOR_ATTACHMENT2 = 0x8CE2,
        Color3: GL_COLOR_ATTACHMENT3 = 0x8CE3,
        Color4: GL_COLOR_ATTACHMENT4 = 0x8CE4,
        Color5: GL_COLOR_ATTACHMENT5 = 0x8CE5,
        Color6: GL_COLOR_ATTACHMENT6 = 0x8CE6,
        Color7: GL_COLOR_ATTACHMENT7 = 0x8CE7,
        Depth: GL_DEPTH_ATTACHMENT = 0x8D00,
        Stencil: GL_STENCIL_ATTACHMENT = 0x8D20,
        /// Both `Depth` and `Stencil`.
        DepthStencil: GL_DEPTH_STENCIL_ATTACHMENT = 0x821A,
        DefaultFrontLeft: GL_FRONT_LEFT = 0x0400,
        DefaultFrontRight: GL_FRONT_RIGHT = 0x0401,
        DefaultBackLeft: GL_BACK_LEFT = 0x0402,
        DefaultBackRight: GL_BACK_RIGHT = 0x0403,
        DefaultDepth: GL_DEPTH = 0x1801,
        DefaultStencil: GL_STENCIL = 0x1802,
    }
}

impl AttachmentPoint {
    pub(super) fn slots(self) -> Result<Range<usize>> {
        match self as usize {
            slot @ ..SLOTS => Ok(slot..slot + 1),
            SLOTS => Ok(DEPTH..SLOTS),
            _ => Err(error!(InvalidEnum, "a framebuffer object has no {self:?}")),
        }
    }
}

#[derive(Clone)]
pub(super) enum Attachment {
    Renderbuffer(Arc<Renderbuffer>),
    Texture { texture: Arc<TextureObject>, image: ImageId, layer: u32 },
}

impl Attachment {
    /// `None` if there is no such image.
    pub(super) fn properties(&self) -> Option<Properties> {
        match self {
            Self::Renderbuffer(renderbuffer) => renderbuffer.storage.lock().as_ref().map(|storage| storage.properties),
            Self::Texture { texture, image, layer } => layer_properties(texture.state.lock().shape(*image)?, *layer),
        }
    }

    /// The image's planes. A texture's come with a lease.
    pub(super) fn open(&self, usage: Use, leases: &mut Vec<Lease>) -> Result<Option<Storage>> {
        match self {
            Self::Renderbuffer(renderbuffer) => Ok(renderbuffer.storage.lock().clone()),
            Self::Texture { texture, image, layer } => {
                let mut texture = texture.state.lock();
                if usage == Use::Draw {
                    texture.forget_sampled();
                }
                let Some(image) = texture.images.get_mut(image) else { return Ok(None) };
                let Some(properties) = layer_properties(image.shape, *layer) else { return Ok(None) };
                let (planes, lease) = image.planes(*layer, usage == Use::Draw)?;
                leases.push(lease);
                Ok(Some(Storage { properties, planes }))
            }
        }
    }

    pub(super) fn is_same_object(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Renderbuffer(one), Self::Renderbuffer(other)) => Arc::ptr_eq(one, other),
            (Self::Texture { texture: one, .. }, Self::Texture { texture: other, .. }) => Arc::ptr_eq(one, other),
            _ => false,
        }
    }
}

fn layer_properties(Shape { format, size: [width, height, layers], .. }: Shape, layer: u32) -> Option<Properties> {
    (layer < layers).then_some(Properties { format, size: [width, height], multisampled: false })
}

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
            let object = gl.framebuffers.objects.get_mut(gl.framebuffers.bound[target.usage() as usize]);
            let object =
                object.ok_or_else(|| error!(InvalidOperation, "the default framebuffer takes no attachments"))?;
            object.attachments[point.slots()?].fill(attachment);
            gl.invalidate_attachments();
            Ok(())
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
        for name in self.framebuffers.bound {
            for slot in self.framebuffers.objects.get_mut(name).into_iter().flat_map(|object| &mut object.attachments) {
                slot.take_if(|attachment| is_deleted(attachment));
            }
        }
        self.invalidate_attachments();
    }
}
