//! Framebuffers: the default one, and the objects that renderbuffers and textures are attached to.

mod attachment;
mod blit;
mod clear;
mod frame;
mod object;
mod query;
mod renderbuffer;
mod selection;

use std::sync::Arc;

use cullet_pipeline::Rect;
use cullet_pipeline::numeric::DepthFormat;
use cullet_tiler::Target;

pub use self::clear::BufferMask;
use self::clear::ClearValues;
use self::frame::Frame;
pub(crate) use self::frame::FrameFormat;
pub use self::frame::{ChannelOrder, FrameLayout, RowOrder};
pub use self::object::FramebufferTarget;
pub use self::query::AttachmentParameter;
pub use self::renderbuffer::RenderbufferParameter;
use crate::Context;
use crate::base::Result;
use crate::commands::call::{AttribGroups, Dirty, Saved};
use crate::format::Channel;
use crate::image::Lease;
use crate::object::{Buffers, ColorBuffer, Framebuffer, Names, Renderbuffer, Selection, Use};

/// A context's framebuffer state. Framebuffer objects are not shared, though what is attached to them is.
pub(crate) struct Framebuffers {
    frame: Frame,
    objects: Names<Framebuffer>,
    /// The bound framebuffer for each [`Use`]: an object's name, or 0.
    bound: [u32; 2],
    renderbuffer: Option<Arc<Renderbuffer>>,
    clear: ClearValues,
    /// The answer of [`Context::draw_buffers`], until something changes, and the leases on its textures.
    drawing: Option<(Buffers, Vec<Lease>)>,
}

/// The framebuffer that draws go to.
pub(crate) struct DrawTarget {
    pub target: Target,
    pub rect: Rect,
    pub depth: Option<DepthFormat>,
    pub samples: usize,
    /// Without alpha, blending reads one.
    pub has_alpha: bool,
    /// The bits of a pixel that draws may change.
    pub writable: u32,
}

impl Default for DrawTarget {
    fn default() -> Self {
        let target = Target { color: None, depth: None, stencil: None };
        Self { target, rect: Rect::default(), depth: None, samples: 1, has_alpha: true, writable: !0 }
    }
}

impl Framebuffers {
    pub(crate) fn new(format: FrameFormat, size: [u32; 2]) -> Result<Self> {
        Ok(Self {
            frame: Frame::new(format, size)?,
            objects: Names::default(),
            bound: [0; 2],
            renderbuffer: None,
            clear: ClearValues::default(),
            drawing: None,
        })
    }

    /// The bound object, or `None` for the default framebuffer.
    fn object(&self, usage: Use) -> Option<&Framebuffer> {
        self.objects.get(self.bound[usage as usize])
    }

    fn selection_mut(&mut self, name: u32) -> Option<&mut Selection> {
        match name {
            0 => Some(&mut self.frame.selection),
            _ => self.objects.get_mut(name).map(|object| &mut object.selection),
        }
    }

    fn selected(&self, usage: Use) -> ColorBuffer {
        self.object(usage).map_or(self.frame.selection, |object| object.selection)[usage as usize]
    }

    fn resolve(&self, usage: Use) -> Result<(Buffers, Vec<Lease>)> {
        match self.object(usage) {
            Some(object) => object.buffers(usage),
            None => Ok((self.frame.buffers(usage), Vec::new())),
        }
    }
}

impl Context {
    /// The buffers that are drawn into, ready to be written.
    pub(crate) fn draw_buffers(&mut self) -> Result<Buffers> {
        let drawing = match self.framebuffers.drawing.take() {
            Some(drawing) => drawing,
            None => self.framebuffers.resolve(Use::Draw).inspect(|(_, leases)| {
                // A surface that a texture's snapshot still shared would be copied at the first write.
                if !leases.is_empty() {
                    self.release_textures();
                }
            })?,
        };
        self.framebuffers.frame.has_changed |= drawing.0.is_default;
        Ok(self.framebuffers.drawing.insert(drawing).0.clone())
    }

    /// The buffers that are read from.
    pub(crate) fn read_buffers(&mut self) -> Result<Buffers> {
        Ok(self.framebuffers.resolve(Use::Read)?.0)
    }

    pub(crate) fn draw_target(&mut self) -> Result<DrawTarget> {
        let Buffers { layout, target, .. } = self.draw_buffers()?;
        Ok(DrawTarget {
            target,
            rect: layout.rect,
            depth: layout.depth,
            samples: layout.samples(),
            has_alpha: layout.color.is_some_and(|base| base.has(Channel::Alpha)),
            writable: layout.color_mask(),
        })
    }

    /// Notes that the buffers that are drawn into may be others now.
    fn invalidate_target(&mut self) {
        self.framebuffers.drawing = None;
        self.dirty |= Dirty::TARGET | Dirty::TEXTURES;
    }

    /// Notes that an image that may be attached was replaced.
    pub(crate) fn invalidate_attachments(&mut self) {
        if self.framebuffers.object(Use::Draw).is_some() {
            self.invalidate_target();
        }
    }

    pub(crate) fn save_framebuffer_attribs(&self, groups: AttribGroups, saved: &mut Saved) {
        let ClearValues { color, index, depth, stencil } = self.framebuffers.clear;
        if groups.contains(AttribGroups::COLOR_BUFFER) {
            saved.push(move |gl| (gl.framebuffers.clear.color, gl.framebuffers.clear.index) = (color, index));
            self.save_selection(Use::Draw, saved);
        }
        if groups.contains(AttribGroups::PIXEL_MODE) {
            self.save_selection(Use::Read, saved);
        }
        if groups.contains(AttribGroups::DEPTH_BUFFER) {
            saved.push(move |gl| gl.framebuffers.clear.depth = depth);
        }
        if groups.contains(AttribGroups::STENCIL_BUFFER) {
            saved.push(move |gl| gl.framebuffers.clear.stencil = stencil);
        }
    }

    fn save_selection(&self, usage: Use, saved: &mut Saved) {
        let buffer = self.framebuffers.selected(usage);
        // If the other kind of framebuffer is bound by then, it keeps its own choice.
        saved.push(move |gl| drop(gl.select_color_buffer(usage, buffer)));
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use crate::*;

    #[test]
    fn a_shadow_map_is_never_copied() -> Result<()> {
        let (gl, image) = (&mut Context::builder(8, 8).build()?, ImageTarget::Texture2D);
        let layout = PixelLayout::new(64, 64, PixelFormat::DepthComponent, PixelType::Float);
        gl.bind_texture(TextureTarget::Texture2D, 1)?;
        gl.tex_image_2d(image, 0, InternalFormat::DepthComponent24, 0, layout, None)?;
        gl.tex_parameter(TextureTarget::Texture2D, TexParameter::MinFilter, TextureFilter::Linear)?;
        for _ in 0..2 {
            gl.bind_framebuffer(FramebufferTarget::Draw, 1)?;
            gl.framebuffer_texture_2d(FramebufferTarget::Draw, AttachmentPoint::Depth, image, 1, 0)?;
            let surface = gl.draw_buffers()?.target.depth.unwrap();
            let plane = Arc::as_ptr(&surface.snapshot());
            gl.clear(BufferMask::DEPTH)?;
            assert_eq!(Arc::as_ptr(&surface.snapshot()), plane);
            gl.bind_framebuffer(FramebufferTarget::Draw, 0)?;
            gl.enable(Capability::Texture2D)?;
            gl.rect([-1.0; 2], [1.0; 2])?;
            gl.disable(Capability::Texture2D)?;
        }
        Ok(())
    }
}
