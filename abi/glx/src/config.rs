//! Configs and their attributes.

use cullet_abi_gl::LARGEST_SIDE;
use cullet_abi_gl::config::Config;
use cullet_abi_gl::pointer::{In, Out};
use cullet_abi_x11::VisualInfo;

use crate::consts::*;
use crate::display::Display;

/// A kind of framebuffer on one screen.
#[derive(Clone, Copy)]
pub struct FbConfig {
    pub screen: usize,
    /// Its place among the screen's.
    pub index: usize,
    pub visual: u32,
    pub buffers: Config,
}

impl FbConfig {
    /// `GLX_FBCONFIG_ID`.
    pub fn id(self) -> i32 {
        const MOST_ON_A_SCREEN: usize = 256;
        (self.screen * MOST_ON_A_SCREEN + self.index + 1) as i32
    }

    /// The `GLXFBConfig`, which is the same for every display of a server, and unlike any small number.
    pub fn handle(self) -> usize {
        0x0C00_0000 + self.id() as usize * 16
    }

    pub fn attribute(self, name: i32) -> Option<i32> {
        let buffers = self.buffers;
        Some(match name {
            GLX_FBCONFIG_ID => self.id(),
            GLX_SCREEN => self.screen as i32,
            GLX_VISUAL_ID => self.visual as i32,
            GLX_X_VISUAL_TYPE => GLX_TRUE_COLOR,
            GLX_USE_GL | GLX_RGBA | GLX_X_RENDERABLE => 1,
            GLX_RENDER_TYPE => GLX_RGBA_BIT,
            GLX_DRAWABLE_TYPE => GLX_WINDOW_BIT | GLX_PIXMAP_BIT | GLX_PBUFFER_BIT,
            GLX_DOUBLEBUFFER => buffers.double_buffered.into(),
            GLX_BUFFER_SIZE => buffers.buffer_bits(),
            GLX_RED_SIZE | GLX_GREEN_SIZE | GLX_BLUE_SIZE => 8,
            GLX_ALPHA_SIZE => buffers.alpha_bits,
            GLX_DEPTH_SIZE => buffers.depth_bits,
            GLX_STENCIL_SIZE => buffers.stencil_bits,
            GLX_ACCUM_RED_SIZE..=GLX_ACCUM_ALPHA_SIZE => buffers.accumulation_bits,
            GLX_SAMPLE_BUFFERS => (buffers.samples > 0).into(),
            GLX_SAMPLES => buffers.samples,
            GLX_MAX_PBUFFER_WIDTH | GLX_MAX_PBUFFER_HEIGHT => LARGEST_SIDE,
            GLX_MAX_PBUFFER_PIXELS => LARGEST_SIDE * LARGEST_SIDE,
            GLX_CONFIG_CAVEAT | GLX_TRANSPARENT_TYPE => GLX_NONE,
            GLX_LEVEL | GLX_STEREO | GLX_AUX_BUFFERS | GLX_TRANSPARENT_INDEX_VALUE..=GLX_TRANSPARENT_ALPHA_VALUE => 0,
            // Programs ask about these without checking for their extensions.
            GLX_FLOAT_COMPONENTS_NV | GLX_FRAMEBUFFER_SRGB_CAPABLE_ARB => 0,
            _ => return None,
        })
    }

    /// Whether a context of this config may use a drawable of the other. A buffer that only one has does no harm.
    pub fn is_compatible_with(self, other: Self) -> bool {
        let depths = [self.buffers.depth_bits, other.buffers.depth_bits];
        self.screen == other.screen && (depths[0] == depths[1] || depths.contains(&0))
    }
}

/// Writes out an attribute's value, and returns GLX's status.
pub fn answer(found: Option<i32>, value: Out<i32>) -> i32 {
    let Some(found) = found else { return GLX_BAD_ATTRIBUTE };
    value.set(found);
    0
}

/// `glXGetConfig`.
pub fn describe_visual(display: &Display, info: In<VisualInfo>, name: i32, value: Out<i32>) -> i32 {
    let Ok(visual) = info.at(0) else { return GLX_BAD_VISUAL };
    if display.screen(visual.screen).is_err() {
        return GLX_BAD_SCREEN;
    }
    match (display.config_of(info), name) {
        (Ok(_), GLX_VISUAL_ID) => answer(Some(visual.id as i32), value),
        (Ok(config), _) => answer(config.attribute(name), value),
        (Err(_), GLX_USE_GL) => answer(Some(0), value),
        (Err(_), _) => GLX_BAD_VISUAL,
    }
}
