//! Framebuffer objects, and when they are complete.

use std::sync::Arc;

use cullet_tiler::Target;

use super::attachment::{Attachment, DEPTH, SLOTS, STENCIL};
use super::color_buffer::{ColorBuffer, Selection};
use super::layout::{Buffers, Layout, Use};
use crate::base::{Lock, Result};
use crate::format::Channel;
use crate::image::{Lease, Properties};

gl_enum! {
    /// Whether a framebuffer can be used, or why not.
    ///
    /// Attachments may differ in size and format. The draw and read buffers may keep their initial value,
    /// [`ColorBuffer::Attachment0`], with nothing attached there: programs with only a depth buffer often do.
    pub enum FramebufferStatus {
        Complete: GL_FRAMEBUFFER_COMPLETE = 0x8CD5,
        /// An image is missing, empty, or of the wrong kind for its attachment point.
        IncompleteAttachment: GL_FRAMEBUFFER_INCOMPLETE_ATTACHMENT = 0x8CD6,
        /// Nothing is attached.
        MissingAttachment: GL_FRAMEBUFFER_INCOMPLETE_MISSING_ATTACHMENT = 0x8CD7,
        /// The draw buffer names another empty attachment point.
        IncompleteDrawBuffer: GL_FRAMEBUFFER_INCOMPLETE_DRAW_BUFFER = 0x8CDB,
        /// The read buffer names another empty attachment point.
        IncompleteReadBuffer: GL_FRAMEBUFFER_INCOMPLETE_READ_BUFFER = 0x8CDC,
        /// Only some of the images are multisampled.
        IncompleteMultisample: GL_FRAMEBUFFER_INCOMPLETE_MULTISAMPLE = 0x8D56,
        /// It is the default framebuffer, and the context has no surface.
        Undefined: GL_FRAMEBUFFER_UNDEFINED = 0x8219,
    }
}

pub(crate) struct FramebufferObject {
    pub name: u32,
    /// It is locked before any texture or renderbuffer that is attached.
    pub state: Lock<Framebuffer>,
}

impl FramebufferObject {
    pub fn new(name: u32) -> Arc<Self> {
        let state = Framebuffer { attachments: Default::default(), selection: [ColorBuffer::Attachment0; 2] };
        Arc::new(Self { name, state: Lock::new(state) })
    }
}

pub(crate) struct Framebuffer {
    pub attachments: [Option<Attachment>; SLOTS],
    pub selection: Selection,
}

impl Framebuffer {
    /// The image in each slot.
    pub(crate) fn images(&self) -> Result<[Option<Properties>; SLOTS], FramebufferStatus> {
        let mut images = [None; SLOTS];
        for (slot, attachment) in self.attachments.iter().enumerate() {
            let Some(attachment) = attachment else { continue };
            let image = attachment.properties().filter(|&image| suits(slot, image));
            images[slot] = Some(image.ok_or(FramebufferStatus::IncompleteAttachment)?);
        }
        let first = images.iter().flatten().next().ok_or(FramebufferStatus::MissingAttachment)?;
        let is_mixed = images.iter().flatten().any(|image| image.multisampled != first.multisampled);
        match self.selection.map(|buffer| buffer.slot().is_some_and(|slot| slot > 0 && images[slot].is_none())) {
            _ if is_mixed => Err(FramebufferStatus::IncompleteMultisample),
            [true, _] => Err(FramebufferStatus::IncompleteDrawBuffer),
            [_, true] => Err(FramebufferStatus::IncompleteReadBuffer),
            _ => Ok(images),
        }
    }

    pub(crate) fn buffers(&self, usage: Use) -> Result<(Buffers, Vec<Lease>)> {
        let incomplete = |status| error!(InvalidFramebufferOperation, "the framebuffer is incomplete: {status:?}");
        let images = self.images().map_err(incomplete)?;
        let mut rect =
            images.iter().flatten().map(|image| image.rect()).reduce(|a, b| a.intersect(b)).unwrap_or_default();
        let mut leases = Vec::new();
        // Each image is described again along with its planes, in case another context has just replaced it.
        let mut open = |slot: Option<usize>| -> Result<Option<(Properties, Target)>> {
            let Some((slot, attachment)) = slot.and_then(|slot| Some((slot, self.attachments[slot].as_ref()?))) else {
                return Ok(None);
            };
            let is_same = |image: Properties| images[slot].is_some_and(|old| old.multisampled == image.multisampled);
            let storage = attachment.open(usage, &mut leases)?;
            let storage = storage.filter(|storage| suits(slot, storage.properties) && is_same(storage.properties));
            let storage = storage.ok_or_else(|| incomplete(FramebufferStatus::IncompleteAttachment))?;
            rect = rect.intersect(storage.properties.rect());
            Ok(Some((storage.properties, storage.planes)))
        };
        let (color, depth, stencil) =
            (open(self.selection[usage as usize].slot())?, open(Some(DEPTH))?, open(Some(STENCIL))?);
        let layout = Layout {
            rect,
            multisampled: images.iter().flatten().any(|image| image.multisampled),
            color: color.as_ref().map(|(image, _)| image.format.base()),
            depth: depth.as_ref().and_then(|(image, _)| image.format.depth_format()),
            stencil: stencil.is_some(),
            is_565: false,
        };
        let target = Target {
            color: color.and_then(|(_, planes)| planes.color),
            depth: depth.and_then(|(_, planes)| planes.depth),
            stencil: stencil.and_then(|(_, planes)| planes.stencil),
        };
        Ok((Buffers { layout, target, second_color: None, is_default: false }, leases))
    }
}

fn suits(slot: usize, image: Properties) -> bool {
    let base = image.format.base();
    let has_channels = match slot {
        DEPTH => base.has(Channel::Depth),
        STENCIL => base.has(Channel::Stencil),
        _ => base.is_color(),
    };
    has_channels && !image.rect().is_empty()
}
