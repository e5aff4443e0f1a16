//! `glXChooseFBConfig` and `glXChooseVisual`: the rules and the order of table 3.4 in the GLX 1.4 specification.

use std::cmp::Reverse;

use cullet_abi_gl::pointer::In;
use cullet_abi_gl::selection::Match::{AtLeast, Exact, Ignored, Mask};
use cullet_abi_gl::selection::{Criteria, DONT_CARE, Rule};

use crate::call::{Error, Result};
use crate::config::FbConfig;
use crate::consts::*;
use crate::screen::Screen;

const RULES: &[Rule] = &[
    (GLX_FBCONFIG_ID, DONT_CARE, Exact),
    (GLX_BUFFER_SIZE, 0, AtLeast),
    (GLX_LEVEL, 0, Exact),
    (GLX_DOUBLEBUFFER, DONT_CARE, Exact),
    (GLX_STEREO, 0, Exact),
    (GLX_AUX_BUFFERS, 0, AtLeast),
    (GLX_RED_SIZE, 0, AtLeast),
    (GLX_GREEN_SIZE, 0, AtLeast),
    (GLX_BLUE_SIZE, 0, AtLeast),
    (GLX_ALPHA_SIZE, 0, AtLeast),
    (GLX_DEPTH_SIZE, 0, AtLeast),
    (GLX_STENCIL_SIZE, 0, AtLeast),
    (GLX_ACCUM_RED_SIZE, 0, AtLeast),
    (GLX_ACCUM_GREEN_SIZE, 0, AtLeast),
    (GLX_ACCUM_BLUE_SIZE, 0, AtLeast),
    (GLX_ACCUM_ALPHA_SIZE, 0, AtLeast),
    (GLX_SAMPLE_BUFFERS, 0, AtLeast),
    (GLX_SAMPLES, 0, AtLeast),
    (GLX_RENDER_TYPE, GLX_RGBA_BIT, Mask),
    (GLX_DRAWABLE_TYPE, GLX_WINDOW_BIT, Mask),
    (GLX_X_RENDERABLE, DONT_CARE, Exact),
    (GLX_X_VISUAL_TYPE, DONT_CARE, Exact),
    (GLX_CONFIG_CAVEAT, DONT_CARE, Exact),
    (GLX_TRANSPARENT_TYPE, GLX_NONE, Exact),
    (GLX_FLOAT_COMPONENTS_NV, DONT_CARE, Exact),
    (GLX_FRAMEBUFFER_SRGB_CAPABLE_ARB, DONT_CARE, Exact),
    // These count only for a transparent config, and there is none.
    (GLX_TRANSPARENT_INDEX_VALUE, DONT_CARE, Ignored),
    (GLX_TRANSPARENT_RED_VALUE, DONT_CARE, Ignored),
    (GLX_TRANSPARENT_GREEN_VALUE, DONT_CARE, Ignored),
    (GLX_TRANSPARENT_BLUE_VALUE, DONT_CARE, Ignored),
    (GLX_TRANSPARENT_ALPHA_VALUE, DONT_CARE, Ignored),
    (GLX_MAX_PBUFFER_WIDTH, DONT_CARE, Ignored),
    (GLX_MAX_PBUFFER_HEIGHT, DONT_CARE, Ignored),
    (GLX_MAX_PBUFFER_PIXELS, DONT_CARE, Ignored),
    (GLX_VISUAL_ID, DONT_CARE, Ignored),
    (GLX_SCREEN, DONT_CARE, Ignored),
    (GLX_USE_GL, DONT_CARE, Ignored),
    (GLX_RGBA, DONT_CARE, Ignored),
];

const COLORS: [i32; 4] = [GLX_RED_SIZE, GLX_GREEN_SIZE, GLX_BLUE_SIZE, GLX_ALPHA_SIZE];
const ACCUMULATED: [i32; 4] = [GLX_ACCUM_RED_SIZE, GLX_ACCUM_GREEN_SIZE, GLX_ACCUM_BLUE_SIZE, GLX_ACCUM_ALPHA_SIZE];

/// The configs that match, best first.
pub fn configs(screen: &Screen, asked: impl IntoIterator<Item = (i32, i32)>) -> Result<Vec<FbConfig>> {
    let criteria = Criteria::new(RULES, asked);
    let mut criteria = criteria.map_err(|name| Error::silent(format_args!("{name:#x} is no attribute of a config")))?;
    let mut configs = screen.configs.clone();

    let id = criteria.wanted(GLX_FBCONFIG_ID);
    if id != DONT_CARE {
        configs.retain(|config| config.id() == id);
        return Ok(configs);
    }
    if criteria.wanted(GLX_DRAWABLE_TYPE) & GLX_WINDOW_BIT == 0 {
        criteria.ignore(GLX_X_VISUAL_TYPE);
    }
    // Programs give the context's GLX_RGBA_TYPE for GLX_RGBA_BIT, and Mesa takes that.
    if criteria.wanted(GLX_RENDER_TYPE) == GLX_RGBA_TYPE {
        criteria.ignore(GLX_RENDER_TYPE);
    }
    configs.retain(|config| criteria.accept(|name| config.attribute(name).unwrap_or(0)));
    configs.sort_by_key(|&config| rank(config, &criteria));
    Ok(configs)
}

/// The least comes first. The table's other steps are the same for all configs.
fn rank(config: FbConfig, criteria: &Criteria) -> impl Ord + use<> {
    let wanted_bits = |channels: &[i32]| criteria.wanted_bits(channels, |name| config.attribute(name).unwrap_or(0));
    let buffers = config.buffers;
    (
        Reverse(wanted_bits(&COLORS)),
        buffers.buffer_bits(),
        buffers.double_buffered,
        buffers.samples,
        // No depth buffer, if that will do, and otherwise the deepest.
        buffers.depth_bits > 0,
        Reverse(buffers.depth_bits),
        buffers.stencil_bits,
        Reverse(wanted_bits(&ACCUMULATED)),
        buffers.accumulation_bits,
        config.index,
    )
}

/// The best config for a list of `glXChooseVisual`'s, in which a boolean has no value and is false unless it is named.
pub fn visual(screen: &Screen, list: In<i32>) -> Result<FbConfig> {
    let mut list = (0..).map_while(|index| list.at(index).ok());
    let mut asked = vec![(GLX_DOUBLEBUFFER, 0)];
    let mut is_rgba = false;
    while let Some(name) = list.next().filter(|&name| name != 0) {
        let value = match name {
            GLX_USE_GL | GLX_RGBA | GLX_DOUBLEBUFFER | GLX_STEREO => 1,
            _ => list.next().unwrap_or(0),
        };
        is_rgba |= name == GLX_RGBA || (name == GLX_RENDER_TYPE && value & GLX_RGBA_BIT != 0);
        asked.push((name, value));
    }
    if !is_rgba {
        return Err(Error::silent("there are no colour-index visuals"));
    }
    configs(screen, asked)?.first().copied().ok_or_else(|| Error::silent("no visual has all that was asked for"))
}
