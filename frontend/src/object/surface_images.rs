//! The images of a surface at one size, and how its front and back trade places.
//!
//! After a swap the back buffer must still show the picture, but most programs clear it next. So a swap only exchanges
//! the two images, and the picture is copied back when something is about to draw over it.

use cullet_tiler::Target;

use super::color_buffer::ColorBuffer;
use super::layout::{Buffers, Layout, Use};
use crate::base::{OrGl, Result};
use crate::format::{Channel, InternalFormat};
use crate::image::Storage;

/// The buffers that a surface has.
#[derive(Clone, Copy, Debug)]
pub(crate) struct SurfaceFormat {
    pub color: InternalFormat,
    /// Colours are stored as `color` says, but reported and read with 5, 6 and 5 bits.
    pub is_565: bool,
    pub depth: Option<InternalFormat>,
    pub stencil: Option<InternalFormat>,
    pub multisampled: bool,
    pub double_buffered: bool,
    pub has_accumulation: bool,
}

impl SurfaceFormat {
    pub fn bits(self, channel: Channel) -> u32 {
        let format = match channel {
            Channel::Red | Channel::Blue if self.is_565 => return 5,
            Channel::Green if self.is_565 => return 6,
            Channel::Depth => self.depth,
            Channel::Stencil => self.stencil,
            _ => Some(self.color),
        };
        format.map_or(0, |format| format.bits(channel))
    }
}

pub(super) struct SurfaceImages {
    format: SurfaceFormat,
    front: Storage,
    back: Option<Storage>,
    /// The back buffer's picture is the front's, and `back` holds an older one.
    back_is_stale: bool,
    depth: Option<Storage>,
    stencil: Option<Storage>,
}

impl SurfaceImages {
    pub fn new(format: SurfaceFormat, size: [u32; 2]) -> Result<Self> {
        let storage = |internal_format| Storage::new(internal_format, size, format.multisampled);
        Ok(Self {
            format,
            front: storage(format.color)?,
            back: format.double_buffered.then(|| storage(format.color)).transpose()?,
            back_is_stale: false,
            depth: format.depth.map(storage).transpose()?,
            stencil: format.stencil.map(storage).transpose()?,
        })
    }

    pub fn size(&self) -> [u32; 2] {
        self.front.properties.size
    }

    /// Returns whether the images traded places.
    pub fn swap(&mut self) -> bool {
        let Some(back) = self.back.as_mut().filter(|_| !self.back_is_stale) else { return false };
        std::mem::swap(&mut self.front, back);
        self.back_is_stale = true;
        true
    }

    /// Notes that the whole back buffer is about to be overwritten.
    pub fn discard_back(&mut self) {
        self.back_is_stale = false;
    }

    /// Must come before anything is drawn, since the front may hold the back's picture too.
    pub fn restore_back(&mut self) -> Result<()> {
        let back = self.back.as_ref().and_then(|back| back.planes.color.as_ref());
        if let (true, Some(front), Some(back)) = (self.back_is_stale, &self.front.planes.color, back) {
            let picture = front.snapshot();
            let copied = back.edit(|plane| {
                for (index, mut tile) in plane.tiles_mut().enumerate() {
                    tile.set(picture.tile(index));
                }
            });
            copied.or_gl()?;
            self.back_is_stale = false;
        }
        Ok(())
    }

    pub fn buffers(&self, usage: Use, selected: ColorBuffer) -> Buffers {
        let back = self.back.as_ref().filter(|_| !self.back_is_stale);
        let (color, second_color) = match (selected.includes_front(), selected.includes_back()) {
            (false, false) => (None, None),
            (false, true) => (back.or(Some(&self.front)), None),
            (true, true) if usage == Use::Draw && back.is_some() => (back, Some(&self.front)),
            (true, _) => (Some(&self.front), None),
        };
        let layout = Layout {
            rect: self.front.properties.rect(),
            multisampled: self.format.multisampled,
            color: color.map(|_| self.format.color.base()),
            depth: self.format.depth.and_then(InternalFormat::depth_format),
            stencil: self.stencil.is_some(),
            is_565: self.format.is_565,
        };
        let target = Target {
            color: color.and_then(|color| color.planes.color.clone()),
            depth: self.depth.as_ref().and_then(|depth| depth.planes.depth.clone()),
            stencil: self.stencil.as_ref().and_then(|stencil| stencil.planes.stencil.clone()),
        };
        let second_color = second_color.and_then(|color| color.planes.color.clone());
        Buffers { layout, target, second_color, is_default: true }
    }
}
