//! A display's configs: their attributes, and choosing among them.

use std::cmp::Reverse;

use cullet_abi_gl::LARGEST_SIDE;
use cullet_abi_gl::config::Config as Buffers;
use cullet_abi_gl::selection::Match::{AtLeast, Exact, Ignored, Mask};
use cullet_abi_gl::selection::{Criteria, Rule};

use crate::attributes::{self, Attributes, one_of};
use crate::call::Result;
use crate::consts::*;
use crate::surface_request::Kind;
use crate::{display, drawable};

/// The handle of config 0, which does not exist.
const HANDLES_START: usize = 0xE61_C000;

pub const MAX_SWAP_INTERVAL: i32 = 1;

/// What every config's `EGL_SURFACE_TYPE` has.
const SURFACE_BITS: i32 = EGL_PBUFFER_BIT | EGL_SWAP_BEHAVIOR_PRESERVED_BIT;

/// X11's class of visual.
const TRUE_COLOR: i32 = 4;

/// Table 3.4 of EGL 1.5.
const RULES: &[Rule] = &[
    (EGL_BUFFER_SIZE, 0, AtLeast),
    (EGL_RED_SIZE, 0, AtLeast),
    (EGL_GREEN_SIZE, 0, AtLeast),
    (EGL_BLUE_SIZE, 0, AtLeast),
    (EGL_LUMINANCE_SIZE, 0, AtLeast),
    (EGL_ALPHA_SIZE, 0, AtLeast),
    (EGL_ALPHA_MASK_SIZE, 0, AtLeast),
    (EGL_BIND_TO_TEXTURE_RGB, EGL_DONT_CARE, Exact),
    (EGL_BIND_TO_TEXTURE_RGBA, EGL_DONT_CARE, Exact),
    (EGL_COLOR_BUFFER_TYPE, EGL_RGB_BUFFER, Exact),
    (EGL_CONFIG_CAVEAT, EGL_DONT_CARE, Exact),
    (EGL_CONFIG_ID, EGL_DONT_CARE, Exact),
    (EGL_CONFORMANT, 0, Mask),
    (EGL_DEPTH_SIZE, 0, AtLeast),
    (EGL_LEVEL, 0, Exact),
    (EGL_MATCH_NATIVE_PIXMAP, EGL_NONE, Ignored),
    (EGL_MAX_SWAP_INTERVAL, EGL_DONT_CARE, Exact),
    (EGL_MIN_SWAP_INTERVAL, EGL_DONT_CARE, Exact),
    (EGL_NATIVE_RENDERABLE, EGL_DONT_CARE, Exact),
    (EGL_NATIVE_VISUAL_TYPE, EGL_DONT_CARE, Exact),
    (EGL_RENDERABLE_TYPE, EGL_OPENGL_ES_BIT, Mask),
    (EGL_SAMPLE_BUFFERS, 0, AtLeast),
    (EGL_SAMPLES, 0, AtLeast),
    (EGL_STENCIL_SIZE, 0, AtLeast),
    (EGL_SURFACE_TYPE, EGL_WINDOW_BIT, Mask),
    (EGL_TRANSPARENT_TYPE, EGL_NONE, Exact),
    // They count only beside `EGL_TRANSPARENT_RGB`, which no config has.
    (EGL_TRANSPARENT_RED_VALUE, EGL_DONT_CARE, Ignored),
    (EGL_TRANSPARENT_GREEN_VALUE, EGL_DONT_CARE, Ignored),
    (EGL_TRANSPARENT_BLUE_VALUE, EGL_DONT_CARE, Ignored),
    (EGL_MAX_PBUFFER_WIDTH, EGL_DONT_CARE, Ignored),
    (EGL_MAX_PBUFFER_HEIGHT, EGL_DONT_CARE, Ignored),
    (EGL_MAX_PBUFFER_PIXELS, EGL_DONT_CARE, Ignored),
    (EGL_NATIVE_VISUAL_ID, EGL_DONT_CARE, Ignored),
];

#[derive(Clone, Copy, PartialEq)]
pub struct Config {
    pub id: i32,
    pub buffers: Buffers,
    /// The X11 visual for its windows, if the display has windows.
    pub visual: Option<u32>,
}

impl Config {
    /// EGL has no accumulation buffers, and leaves single buffering to each surface.
    pub fn all(visual: Option<u32>) -> Vec<Self> {
        let kinds = Buffers::all().into_iter().filter(|kind| kind.double_buffered && kind.accumulation_bits == 0);
        kinds.zip(1..).map(|(buffers, id)| Self { id, buffers, visual }).collect()
    }

    pub fn handle(&self) -> usize {
        HANDLES_START + 16 * self.id as usize
    }

    pub fn attribute(&self, name: i32) -> Result<i32> {
        let has_windows = self.visual.is_some();
        Ok(match name {
            EGL_CONFIG_ID => self.id,
            EGL_BUFFER_SIZE => self.buffers.buffer_bits(),
            EGL_RED_SIZE | EGL_GREEN_SIZE | EGL_BLUE_SIZE => 8,
            EGL_ALPHA_SIZE => self.buffers.alpha_bits,
            EGL_DEPTH_SIZE => self.buffers.depth_bits,
            EGL_STENCIL_SIZE => self.buffers.stencil_bits,
            EGL_SAMPLES => self.buffers.samples,
            EGL_SAMPLE_BUFFERS => (self.buffers.samples > 0).into(),
            EGL_COLOR_BUFFER_TYPE => EGL_RGB_BUFFER,
            EGL_RENDERABLE_TYPE | EGL_CONFORMANT => EGL_OPENGL_BIT,
            EGL_SURFACE_TYPE if has_windows => SURFACE_BITS | EGL_WINDOW_BIT | EGL_PIXMAP_BIT,
            EGL_SURFACE_TYPE => SURFACE_BITS,
            EGL_NATIVE_VISUAL_ID => self.visual.unwrap_or(0) as i32,
            EGL_NATIVE_VISUAL_TYPE if has_windows => TRUE_COLOR,
            EGL_NATIVE_VISUAL_TYPE | EGL_CONFIG_CAVEAT | EGL_TRANSPARENT_TYPE => EGL_NONE,
            EGL_MAX_PBUFFER_WIDTH | EGL_MAX_PBUFFER_HEIGHT => LARGEST_SIDE,
            EGL_MAX_PBUFFER_PIXELS => LARGEST_SIDE * LARGEST_SIDE,
            EGL_MAX_SWAP_INTERVAL => MAX_SWAP_INTERVAL,
            EGL_MIN_SWAP_INTERVAL | EGL_LEVEL | EGL_LUMINANCE_SIZE | EGL_ALPHA_MASK_SIZE => 0,
            EGL_TRANSPARENT_RED_VALUE | EGL_TRANSPARENT_GREEN_VALUE | EGL_TRANSPARENT_BLUE_VALUE => 0,
            EGL_BIND_TO_TEXTURE_RGB | EGL_BIND_TO_TEXTURE_RGBA | EGL_NATIVE_RENDERABLE => EGL_FALSE,
            _ => return Err(attributes::unknown(name)),
        })
    }

    /// The value that an attribute is matched and sorted by.
    fn value(&self, name: i32) -> i32 {
        match name {
            // OpenGL ES 1 is the default, and programs for OpenGL leave it or spell it out, since Mesa's configs have both.
            EGL_RENDERABLE_TYPE => EGL_OPENGL_BIT | EGL_OPENGL_ES_BIT,
            _ => self.attribute(name).unwrap_or(EGL_NONE),
        }
    }
}

/// The configs that match, best first.
pub fn choose(display: usize, asked: Attributes) -> Result<Vec<Config>> {
    let mut configs = display::configs(display)?;
    let asked: Vec<_> = asked.map(|(name, value)| check(name, value).map(|()| (name, value))).collect::<Result<_>>()?;
    let mut criteria = Criteria::new(RULES, asked).map_err(attributes::unknown)?;

    let id = criteria.wanted(EGL_CONFIG_ID);
    if id != EGL_DONT_CARE {
        configs.retain(|config| config.id == id);
        return Ok(configs);
    }
    // Every config suits a pixmap that can show a picture at all.
    let pixmap = criteria.wanted(EGL_MATCH_NATIVE_PIXMAP);
    if pixmap != EGL_NONE {
        drawable::screen(display, Kind::Pixmap)?.pixmap(pixmap as usize)?;
    }
    if criteria.wanted(EGL_SURFACE_TYPE) & EGL_WINDOW_BIT == 0 {
        criteria.ignore(EGL_NATIVE_VISUAL_TYPE);
    }
    configs.retain(|config| criteria.accept(|name| config.value(name)));

    // Section 3.4.1.2, without the keys that are the same in every config.
    let channels = [EGL_RED_SIZE, EGL_GREEN_SIZE, EGL_BLUE_SIZE, EGL_ALPHA_SIZE];
    let smaller_first = [EGL_BUFFER_SIZE, EGL_SAMPLES, EGL_DEPTH_SIZE, EGL_STENCIL_SIZE, EGL_CONFIG_ID];
    configs.sort_by_key(|config| {
        let color_bits = criteria.wanted_bits(&channels, |name| config.value(name));
        (Reverse(color_bits), smaller_first.map(|name| config.value(name)))
    });
    Ok(configs)
}

fn check(name: i32, value: i32) -> Result<()> {
    if !RULES.iter().any(|&(known, ..)| known == name) {
        return Err(attributes::unknown(name));
    }
    let may_not_care = !matches!(name, EGL_LEVEL | EGL_MATCH_NATIVE_PIXMAP);
    if value == EGL_DONT_CARE {
        ensure!(may_not_care, EGL_BAD_ATTRIBUTE, "attribute {name:#x} cannot be EGL_DONT_CARE");
        return Ok(());
    }
    let allowed: &[i32] = match name {
        EGL_BIND_TO_TEXTURE_RGB | EGL_BIND_TO_TEXTURE_RGBA | EGL_NATIVE_RENDERABLE => &[EGL_FALSE, EGL_TRUE],
        EGL_COLOR_BUFFER_TYPE => &[EGL_RGB_BUFFER, EGL_LUMINANCE_BUFFER],
        EGL_CONFIG_CAVEAT => &[EGL_NONE, EGL_SLOW_CONFIG, EGL_NON_CONFORMANT_CONFIG],
        EGL_TRANSPARENT_TYPE => &[EGL_NONE, EGL_TRANSPARENT_RGB],
        _ => {
            let is_size = RULES.contains(&(name, 0, AtLeast));
            ensure!(value >= 0 || !is_size, EGL_BAD_ATTRIBUTE, "attribute {name:#x} is negative");
            return Ok(());
        }
    };
    one_of(allowed, name, value).map(drop)
}
