//! What a framebuffer and its attachments tell about themselves.

use cullet_pipeline::MAX_SIZE;

use super::Framebuffers;
use super::object::FramebufferTarget;
use crate::Context;
use crate::base::{Result, Value};
use crate::commands::call::parameters;
use crate::format::{Channel, InternalFormat};
use crate::image::{Properties, SAMPLES};
use crate::object::{
    Attachment, AttachmentPoint, COLOR_ATTACHMENTS, DEPTH, ImageTarget, STENCIL, Surface, SurfaceFormat, TextureTarget,
    Use,
};

const GL_NONE: u32 = 0;
const GL_TEXTURE: u32 = 0x1702;
const GL_RENDERBUFFER: u32 = 0x8D41;
const GL_FRAMEBUFFER_DEFAULT: u32 = 0x8218;
const GL_LINEAR: u32 = 0x2601;
const GL_SRGB: u32 = 0x8C40;
const GL_FLOAT: u32 = 0x1406;
const GL_INDEX: u32 = 0x8222;
const GL_UNSIGNED_NORMALIZED: u32 = 0x8C17;

gl_enum! {
    /// A property of what is attached to a framebuffer. Sizes of channels are in bits.
    pub enum AttachmentParameter {
        /// GL's value for `GL_NONE`, `GL_TEXTURE`, `GL_RENDERBUFFER` or `GL_FRAMEBUFFER_DEFAULT`.
        ObjectType: GL_FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE = 0x8CD0,
        ObjectName: GL_FRAMEBUFFER_ATTACHMENT_OBJECT_NAME = 0x8CD1,
        TextureLevel: GL_FRAMEBUFFER_ATTACHMENT_TEXTURE_LEVEL = 0x8CD2,
        TextureCubeMapFace: GL_FRAMEBUFFER_ATTACHMENT_TEXTURE_CUBE_MAP_FACE = 0x8CD3,
        TextureLayer: GL_FRAMEBUFFER_ATTACHMENT_TEXTURE_LAYER = 0x8CD4,
        /// GL's value for `GL_LINEAR` or `GL_SRGB`.
        ColorEncoding: GL_FRAMEBUFFER_ATTACHMENT_COLOR_ENCODING = 0x8210,
        /// GL's value for `GL_UNSIGNED_NORMALIZED`, `GL_FLOAT` or `GL_INDEX`.
        ComponentType: GL_FRAMEBUFFER_ATTACHMENT_COMPONENT_TYPE = 0x8211,
        RedSize: GL_FRAMEBUFFER_ATTACHMENT_RED_SIZE = 0x8212,
        GreenSize: GL_FRAMEBUFFER_ATTACHMENT_GREEN_SIZE = 0x8213,
        BlueSize: GL_FRAMEBUFFER_ATTACHMENT_BLUE_SIZE = 0x8214,
        AlphaSize: GL_FRAMEBUFFER_ATTACHMENT_ALPHA_SIZE = 0x8215,
        DepthSize: GL_FRAMEBUFFER_ATTACHMENT_DEPTH_SIZE = 0x8216,
        StencilSize: GL_FRAMEBUFFER_ATTACHMENT_STENCIL_SIZE = 0x8217,
    }
}

parameters! {
    fn framebuffer_parameter(gl) {
        RED_BITS = 0x0D52 => gl.framebuffers.bits(Channel::Red),
        GREEN_BITS = 0x0D53 => gl.framebuffers.bits(Channel::Green),
        BLUE_BITS = 0x0D54 => gl.framebuffers.bits(Channel::Blue),
        ALPHA_BITS = 0x0D55 => gl.framebuffers.bits(Channel::Alpha),
        DEPTH_BITS = 0x0D56 => gl.framebuffers.bits(Channel::Depth),
        STENCIL_BITS = 0x0D57 => gl.framebuffers.bits(Channel::Stencil),
        INDEX_BITS = 0x0D51 => 0,
        SAMPLE_BUFFERS = 0x80A8 => gl.framebuffers.samples().min(1),
        SAMPLES = 0x80A9 => gl.framebuffers.samples(),
        MAX_SAMPLES = 0x8D57 => SAMPLES,
        COLOR_CLEAR_VALUE = 0x0C22 => Value::normalized(gl.framebuffers.clear.color),
        DEPTH_CLEAR_VALUE = 0x0B73 => Value::normalized([gl.framebuffers.clear.depth]),
        STENCIL_CLEAR_VALUE = 0x0B91 => gl.framebuffers.clear.stencil,
        INDEX_CLEAR_VALUE = 0x0C20 => gl.framebuffers.clear.index,
        DRAW_BUFFER = 0x0C01 => gl.framebuffers.selected(Use::Draw),
        READ_BUFFER = 0x0C02 => gl.framebuffers.selected(Use::Read),
        AUX_BUFFERS = 0x0C00 => 0,
        INDEX_MODE = 0x0C30 => false,
        RGBA_MODE = 0x0C31 => true,
        DOUBLEBUFFER = 0x0C32 => gl.framebuffers.bound_surface(Use::Draw).is_some_and(Surface::is_double_buffered),
        STEREO = 0x0C33 => false,
        DRAW_FRAMEBUFFER_BINDING = 0x8CA6 => gl.framebuffers.bound_name(Use::Draw),
        READ_FRAMEBUFFER_BINDING = 0x8CAA => gl.framebuffers.bound_name(Use::Read),
        RENDERBUFFER_BINDING = 0x8CA7 => gl.framebuffers.renderbuffer.as_ref().map_or(0, |bound| bound.name),
        MAX_COLOR_ATTACHMENTS = 0x8CDF => COLOR_ATTACHMENTS as u32,
        MAX_RENDERBUFFER_SIZE = 0x84E8 => MAX_SIZE,
    }
}

impl Framebuffers {
    /// The images of the object that is drawn into, colours first. An incomplete one has none.
    fn drawn_images(&self) -> [Option<Properties>; 3] {
        let images = self.object(Use::Draw).and_then(|object| object.state.lock().images().ok()).unwrap_or_default();
        let selected = self.selected(Use::Draw).slot().and_then(|slot| images[slot]);
        [selected.or(images[..COLOR_ATTACHMENTS].iter().find_map(|&image| image)), images[DEPTH], images[STENCIL]]
    }

    fn bits(&self, channel: Channel) -> u32 {
        if let Some(surface) = self.bound_surface(Use::Draw) {
            return surface.format().bits(channel);
        }
        let [color, depth, stencil] = self.drawn_images();
        let image = match channel {
            Channel::Depth => depth,
            Channel::Stencil => stencil,
            _ => color,
        };
        image.map_or(0, |image| image.format.bits(channel))
    }

    fn samples(&self) -> u32 {
        match self.bound_surface(Use::Draw) {
            Some(surface) if surface.format().multisampled => SAMPLES,
            Some(_) => 0,
            None => self.drawn_images().into_iter().flatten().next().map_or(0, Properties::samples),
        }
    }

    /// What is at an attachment point, if anything.
    fn occupant(&self, usage: Use, point: AttachmentPoint) -> Result<Option<Occupant>> {
        let Some(object) = self.object(usage) else { return self.default_occupant(usage, point) };
        let object = object.state.lock();
        let attachments = &object.attachments[point.slots()?];
        let is_one = match attachments {
            [Some(depth), Some(stencil)] => depth.is_same_object(stencil),
            [depth, stencil] => depth.is_none() && stencil.is_none(),
            _ => true,
        };
        ensure!(is_one, InvalidOperation, "the depth and stencil attachments differ");
        Ok(attachments[0].as_ref().map(|attachment| Occupant {
            attachment: Some(attachment.clone()),
            format: attachment.properties().map(|image| image.format),
            surface: None,
        }))
    }

    fn default_occupant(&self, usage: Use, point: AttachmentPoint) -> Result<Option<Occupant>> {
        ensure!(point.slots().is_err(), InvalidEnum, "the default framebuffer has no {point:?}");
        let Some(surface) = self.bound_surface(usage).map(Surface::format) else { return Ok(None) };
        let format = match point {
            AttachmentPoint::DefaultFrontLeft | AttachmentPoint::DefaultBackLeft => Some(surface.color),
            AttachmentPoint::DefaultDepth => surface.depth,
            AttachmentPoint::DefaultStencil => surface.stencil,
            _ => None,
        };
        Ok(format.map(|format| Occupant { attachment: None, format: Some(format), surface: Some(surface) }))
    }
}

struct Occupant {
    /// `None` in the default framebuffer.
    attachment: Option<Attachment>,
    /// `None` if the object has no such image.
    format: Option<InternalFormat>,
    /// In the default framebuffer, what decides the sizes of the channels.
    surface: Option<SurfaceFormat>,
}

impl Occupant {
    fn bits(&self, channel: Channel) -> u32 {
        let Some(format) = self.format.filter(|format| format.base().has(channel)) else { return 0 };
        self.surface.map_or(format.bits(channel), |surface| surface.bits(channel))
    }

    fn get(&self, point: AttachmentPoint, parameter: AttachmentParameter) -> Result<u32> {
        use AttachmentParameter as Name;
        Ok(match (parameter, &self.attachment) {
            (Name::ObjectType, None) => GL_FRAMEBUFFER_DEFAULT,
            (Name::ObjectType, Some(Attachment::Renderbuffer(_))) => GL_RENDERBUFFER,
            (Name::ObjectType, Some(Attachment::Texture { .. })) => GL_TEXTURE,
            (Name::ObjectName, Some(Attachment::Renderbuffer(renderbuffer))) => renderbuffer.name,
            (Name::ObjectName, Some(Attachment::Texture { texture, .. })) => texture.name,
            (Name::TextureLevel, Some(Attachment::Texture { image, .. })) => image.level,
            (Name::TextureLayer, Some(Attachment::Texture { layer, .. })) => *layer,
            (Name::TextureCubeMapFace, Some(Attachment::Texture { texture, image, .. })) => match texture.target {
                TextureTarget::CubeMap => ImageTarget::CUBE_FACES[image.face as usize].into(),
                _ => GL_NONE,
            },
            (Name::ColorEncoding, _) if self.format.is_some_and(InternalFormat::is_srgb) => GL_SRGB,
            (Name::ColorEncoding, _) => GL_LINEAR,
            (Name::ComponentType, _) => match point {
                AttachmentPoint::DepthStencil => {
                    return Err(error!(InvalidOperation, "depth and stencil differ in type"));
                }
                AttachmentPoint::Stencil | AttachmentPoint::DefaultStencil => GL_INDEX,
                _ if self.format.is_some_and(|format| format.encoding().is_float()) => GL_FLOAT,
                _ => GL_UNSIGNED_NORMALIZED,
            },
            (Name::RedSize, _) => self.bits(Channel::Red),
            (Name::GreenSize, _) => self.bits(Channel::Green),
            (Name::BlueSize, _) => self.bits(Channel::Blue),
            (Name::AlphaSize, _) => self.bits(Channel::Alpha),
            (Name::DepthSize, _) => self.bits(Channel::Depth),
            (Name::StencilSize, _) => self.bits(Channel::Stencil),
            _ => return Err(error!(InvalidEnum, "what is attached has no {parameter:?}")),
        })
    }
}

/// # Framebuffer queries
impl Context {
    /// A property of what is attached to a bound framebuffer.
    #[doc(alias = "glGetFramebufferAttachmentParameteriv")]
    pub fn get_framebuffer_attachment_parameter(
        &mut self,
        target: FramebufferTarget,
        point: AttachmentPoint,
        parameter: AttachmentParameter,
    ) -> Result<Value> {
        self.immediate(|gl| match (gl.framebuffers.occupant(target.usage(), point)?, parameter) {
            (Some(occupant), _) => occupant.get(point, parameter).map(Value::from),
            (None, AttachmentParameter::ObjectType | AttachmentParameter::ObjectName) => Ok(GL_NONE.into()),
            (None, _) => Err(error!(InvalidOperation, "nothing is attached to {point:?}")),
        })
    }
}
