//! Pixels on their way into an image.

use cullet_tiler::Renderer;

use crate::base::Result;
use crate::convert::{ClientImage, Source, Transfer};
use crate::format::{Aspect, PixelKind};
use crate::image::{Image, PlanePart};

#[derive(Clone, Copy)]
pub(super) enum Patch<'a> {
    /// Rows that go through pixel transfer.
    Rows { source: &'a dyn Source, holds: PixelKind, size: [u32; 3] },
    /// Colours that pixel transfer would leave as they are.
    Plane(PlanePart<'a>),
}

impl<'a> Patch<'a> {
    pub fn of(image: &'a ClientImage) -> Self {
        Self::Rows { source: image, holds: image.layout.format.kind(), size: image.layout.size }
    }

    pub fn size(self) -> [u32; 3] {
        match self {
            Self::Rows { size, .. } => size,
            Self::Plane(part) => part.size(),
        }
    }

    /// `origin` counts from the border's corner.
    pub fn write(
        self,
        renderer: &mut Renderer,
        transfer: &Transfer,
        image: &mut Image,
        origin: [u32; 3],
    ) -> Result<()> {
        let (source, has_stencil) = match self {
            Self::Rows { source, holds, .. } => (source, holds == PixelKind::DepthStencil),
            Self::Plane(part) => return image.copy(renderer, origin, part),
        };
        for aspect in image.shape.format.aspects().filter(|&aspect| aspect != Aspect::Stencil || has_stencil) {
            image.write(renderer, aspect, origin, self.size(), &mut |at, row| match aspect {
                Aspect::Color => transfer.rgba8(source, at, row),
                Aspect::Depth(format) => transfer.depths(source, at, format, row),
                Aspect::Stencil => {
                    transfer.stencils(source, at, row);
                    row.iter_mut().for_each(|stencil| *stencil &= 0xff);
                }
            })?;
        }
        Ok(())
    }
}
