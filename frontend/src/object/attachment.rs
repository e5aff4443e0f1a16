//! What can be attached to a framebuffer object, and where.

use std::ops::Range;
use std::sync::Arc;

use cullet_tiler::Renderer;

use super::layout::Use;
use super::renderbuffer::Renderbuffer;
use super::texture::TextureObject;
use super::texture_target::ImageId;
use crate::base::Result;
use crate::image::{Lease, Properties, Shape, Storage};

pub(crate) const COLOR_ATTACHMENTS: usize = 8;
/// The slots that follow the colour attachments'.
pub(crate) const DEPTH: usize = COLOR_ATTACHMENTS;
pub(crate) const STENCIL: usize = DEPTH + 1;
pub(crate) const SLOTS: usize = STENCIL + 1;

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
    pub(crate) fn slots(self) -> Result<Range<usize>> {
        match self as usize {
            slot @ ..SLOTS => Ok(slot..slot + 1),
            SLOTS => Ok(DEPTH..SLOTS),
            _ => Err(error!(InvalidEnum, "a framebuffer object has no {self:?}")),
        }
    }
}

#[derive(Clone)]
pub(crate) enum Attachment {
    Renderbuffer(Arc<Renderbuffer>),
    Texture { texture: Arc<TextureObject>, image: ImageId, layer: u32 },
}

impl Attachment {
    /// `None` if there is no such image.
    pub(crate) fn properties(&self) -> Option<Properties> {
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

    /// Notes that a framebuffer has stopped drawing into it.
    pub(crate) fn finish_pass(&self, renderer: &mut Renderer) -> Result<()> {
        let Self::Texture { texture, image, .. } = self else { return Ok(()) };
        texture.state.lock().images.get_mut(image).map_or(Ok(()), |image| image.finish_pass(renderer))
    }

    pub(crate) fn is_same_object(&self, other: &Self) -> bool {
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
