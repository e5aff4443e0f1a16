//! What drawing and reading need of a framebuffer, whichever kind it is.

use cullet_pipeline::Rect;
use cullet_pipeline::numeric::DepthFormat;
use cullet_tiler::Target;

use crate::format::BaseFormat;
use crate::image::SAMPLES;

/// What a framebuffer is bound for.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Use {
    Draw,
    Read,
}

/// What a complete framebuffer has.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Layout {
    /// The pixels that every attachment has.
    pub rect: Rect,
    pub multisampled: bool,
    /// The format of the selected colour buffer.
    pub color: Option<BaseFormat>,
    pub depth: Option<DepthFormat>,
    pub stencil: bool,
    /// Its colours are read with 5, 6 and 5 bits.
    pub is_565: bool,
}

impl Layout {
    /// The bits of a pixel that may be written. The others keep what reading must return for a missing channel.
    pub(crate) fn color_mask(&self) -> u32 {
        self.color.map_or(0, BaseFormat::mask)
    }

    pub(crate) fn samples(&self) -> usize {
        if self.multisampled { SAMPLES as usize } else { 1 }
    }
}

/// A complete framebuffer's planes. Draws may still be queued for them.
#[derive(Clone)]
pub(crate) struct Buffers {
    pub layout: Layout,
    pub target: Target,
    /// The front buffer, while it is drawn into as well as the back one in `target`.
    pub second_color: Option<cullet_tiler::SharedPlane>,
    pub is_default: bool,
}

impl Buffers {
    /// Every colour buffer that is selected.
    pub fn colors(&self) -> impl Iterator<Item = &cullet_tiler::SharedPlane> {
        self.second_color.iter().chain(&self.target.color)
    }
}
