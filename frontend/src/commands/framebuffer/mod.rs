//! Framebuffers: the default one, and the objects that renderbuffers and textures are attached to.

mod attachment;
mod blit;
mod clear;
mod frame;
mod object;
mod query;
mod renderbuffer;
mod selection;
mod surfaces;
mod target;

use std::sync::Arc;

use cullet_tiler::Target;
use foldhash::HashMap;

pub use self::clear::BufferMask;
use self::clear::ClearValues;
pub use self::object::FramebufferTarget;
pub use self::query::AttachmentParameter;
pub use self::renderbuffer::RenderbufferParameter;
use self::surfaces::Frame;
pub(crate) use self::target::DrawTarget;
use crate::Context;
use crate::base::{OrGl, Result};
use crate::commands::call::{AttribGroups, Dirty, Saved};
use crate::image::Lease;
use crate::object::{Attachment, Buffers, ColorBuffer, FramebufferObject, Renderbuffer, Surface, Use};

/// A context's framebuffer state.
pub(crate) struct Framebuffers {
    frame: Frame,
    /// The objects that it does not share. They hide shared ones of the same name.
    own: HashMap<u32, Arc<FramebufferObject>>,
    /// The bound object for each [`Use`], or `None` for the default framebuffer.
    bound: [Option<Arc<FramebufferObject>>; 2],
    renderbuffer: Option<Arc<Renderbuffer>>,
    clear: ClearValues,
    /// The answer of [`Context::draw_buffers`], until something changes, and the leases on its textures.
    drawing: Option<(Buffers, Vec<Lease>)>,
    /// How many images the sharing contexts had replaced, when this one last looked.
    seen_replacements: u64,
}

impl Framebuffers {
    pub(crate) fn new(surface: Option<Surface>) -> Self {
        Self {
            frame: Frame::new(surface),
            own: HashMap::default(),
            bound: [None, None],
            renderbuffer: None,
            clear: ClearValues::default(),
            drawing: None,
            seen_replacements: 0,
        }
    }

    /// The bound object, or `None` for the default framebuffer.
    fn object(&self, usage: Use) -> Option<&Arc<FramebufferObject>> {
        self.bound[usage as usize].as_ref()
    }

    fn bound_name(&self, usage: Use) -> u32 {
        self.object(usage).map_or(0, |object| object.name)
    }

    /// The default framebuffer's surface, if it has one and no object is bound in its place.
    pub(crate) fn bound_surface(&self, usage: Use) -> Option<&Surface> {
        self.frame.surfaces[usage as usize].as_ref().filter(|_| self.object(usage).is_none())
    }

    fn selected(&self, usage: Use) -> ColorBuffer {
        match self.object(usage) {
            Some(object) => object.state.lock().selection[usage as usize],
            None => self.frame.selected(usage),
        }
    }

    /// The attachment of the bound object that colours are drawn into.
    fn drawn_color(&self) -> Option<Attachment> {
        let state = self.object(Use::Draw)?.state.lock();
        state.attachments[state.selection[Use::Draw as usize].slot()?].clone()
    }

    fn resolve(&self, usage: Use) -> Result<(Buffers, Vec<Lease>)> {
        if let Some(object) = self.object(usage) {
            return object.state.lock().buffers(usage);
        }
        let (surface, selected) = (self.frame.surface(usage)?, self.frame.selected(usage));
        let buffers = match usage {
            Use::Draw => surface.draw_buffers(selected)?,
            Use::Read => surface.read_buffers(selected),
        };
        Ok((buffers, Vec::new()))
    }
}

impl Context {
    /// The buffers that are drawn into, ready to be written. Another thread can change the answer at any time, so a
    /// command must not mix two.
    pub(crate) fn draw_buffers(&mut self) -> Result<Buffers> {
        self.follow_surface();
        let drawing = match self.framebuffers.drawing.take() {
            Some(drawing) => drawing,
            None => self.framebuffers.resolve(Use::Draw).inspect(|(_, leases)| {
                // A plane that a texture's snapshot still shared would be copied at the first write.
                if !leases.is_empty() {
                    self.release_textures();
                }
            })?,
        };
        if drawing.0.is_default {
            self.framebuffers.frame.note_change();
        }
        Ok(self.framebuffers.drawing.insert(drawing).0.clone())
    }

    /// The buffers that are read from.
    pub(crate) fn read_buffers(&mut self) -> Result<Buffers> {
        Ok(self.framebuffers.resolve(Use::Read)?.0)
    }

    /// Notices if the draw surface has been resized or swapped.
    #[inline]
    pub(crate) fn follow_surface(&mut self) {
        if self.framebuffers.frame.take_new_images() {
            self.invalidate_target();
        }
    }

    /// Notes that the buffers that are drawn into may be others now.
    pub(crate) fn invalidate_target(&mut self) {
        let leases = self.framebuffers.drawing.take().map(|(_, leases)| leases).unwrap_or_default();
        if !leases.is_empty()
            && let Err(error) = self.finish_for_sharers()
        {
            self.fail_late(error);
        }
        // Without a lease, a context that starts to share would take the texture for finished, and never look again.
        leases.into_iter().for_each(|lease| lease.end_when_drawn(&mut self.renderer));
        self.dirty |= Dirty::TARGET | Dirty::TEXTURES;
    }

    /// Changes the draw framebuffer. If that ends the drawing into a texture, it may copy its plane to its rows now.
    fn turn_away(&mut self, change: impl FnOnce(&mut Self) -> Result<()>) -> Result<()> {
        let drawn_into = self.framebuffers.drawing.as_ref().and_then(|_| self.framebuffers.drawn_color());
        change(self)?;
        if let Some(old) = drawn_into
            && !self.framebuffers.drawn_color().is_some_and(|new| new.is_same_object(&old))
            && let Err(error) = old.finish_pass(&mut self.renderer)
        {
            self.fail_late(error);
        }
        Ok(())
    }

    /// Comes before a clear or a change of target. Programs with several contexts often count on those to finish
    /// what was drawn, though GL does not promise it.
    pub(crate) fn finish_for_sharers(&mut self) -> Result<()> {
        if self.shared.has_sharers() { self.renderer.flush().or_gl() } else { Ok(()) }
    }

    /// Draws what is queued and lets go of the buffers, so that they can be freed.
    fn release_target(&mut self) -> Result<()> {
        self.invalidate_target();
        self.derived.target = DrawTarget::default();
        let flushed = self.renderer.flush();
        flushed.and(self.renderer.set_target(Target::default())).or_gl()
    }

    /// Notes that an image that may be attached was replaced.
    pub(crate) fn invalidate_attachments(&mut self) {
        self.shared.note_replacement();
        self.follow_replacements();
    }

    /// Notices if any context has replaced an image that may be attached.
    #[inline]
    pub(crate) fn follow_replacements(&mut self) {
        let replacements = self.shared.replacements();
        let seen = std::mem::replace(&mut self.framebuffers.seen_replacements, replacements);
        if seen != replacements && self.framebuffers.object(Use::Draw).is_some() {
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
