//! Pixel transfer: the arithmetic that pixels pass through on every way but out of a texture.

use cullet_pipeline::numeric::DepthFormat;

use super::loops;
use super::maps::{Maps, PixelMap};
use super::source::{Source, convert};
use crate::format::{PixelFormat, encode_color, encode_exact_depth};

/// The settings and the maps. A clone is cheap.
#[derive(Clone, Default)]
pub(crate) struct Transfer {
    pub modes: Modes,
    pub maps: Maps,
}

/// The settings, without the maps.
#[derive(Clone, Copy, Default)]
pub(crate) struct Modes {
    pub map_color: bool,
    pub map_stencil: bool,
    pub index_shift: i32,
    pub index_offset: i32,
    pub color: [Linear; 4],
    pub depth: Linear,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Linear {
    pub scale: f32,
    pub bias: f32,
}

impl Default for Linear {
    fn default() -> Self {
        Self { scale: 1.0, bias: 0.0 }
    }
}

impl Linear {
    /// Scales, biases and clamps. What is not a number becomes zero.
    #[inline]
    fn apply(self, value: f64) -> f64 {
        let value = value * f64::from(self.scale) + f64::from(self.bias);
        if value > 0.0 { value.min(1.0) } else { 0.0 }
    }
}

impl Modes {
    fn shift_and_offset(&self, index: u32) -> u32 {
        let bits = self.index_shift.unsigned_abs();
        let shifted =
            if self.index_shift < 0 { (index as i32).unbounded_shr(bits) as u32 } else { index.unbounded_shl(bits) };
        shifted.wrapping_add_signed(self.index_offset)
    }
}

impl Transfer {
    /// Whether colours pass unchanged.
    pub(crate) fn keeps_colors(&self) -> bool {
        !self.modes.map_color && self.modes.color == [Linear::default(); 4]
    }

    /// Whether depths pass unchanged.
    pub(crate) fn keeps_depths(&self) -> bool {
        self.modes.depth == Linear::default()
    }

    /// Reads colours with red in the low byte.
    pub fn rgba8(&self, source: &dyn Source, at: [u32; 3], out: &mut [u32]) {
        if source.is_rgba8() && self.keeps_colors() {
            source.rgba8(at, out);
        } else if let Some((format, floats)) = source.floats(at, out.len())
            && self.keeps_colors()
        {
            loops::unpack_floats(format, floats, out);
        } else if !source.is_indexed() && self.keeps_colors() {
            convert(at, out, |at, colors| source.colors(at, colors), encode_color);
        } else {
            convert(at, out, |at, colors| self.colors(source, at, colors), encode_color);
        }
    }

    /// Reads colours from 0 to 1.
    pub fn colors(&self, source: &dyn Source, at: [u32; 3], out: &mut [[f32; 4]]) {
        use PixelMap::*;
        if source.is_indexed() {
            let tables = [IToR, IToG, IToB, IToA].map(|map| self.maps.table(map));
            let look_up = |index| tables.map(|table| table.wrapped(self.modes.shift_and_offset(index)) as f32);
            return convert(at, out, |at, indices| source.indices(at, indices), look_up);
        }
        source.colors(at, out);
        let tables = self.modes.map_color.then(|| [RToR, GToG, BToB, AToA].map(|map| self.maps.table(map)));
        for color in out {
            *color = std::array::from_fn(|channel| {
                let value = self.modes.color[channel].apply(color[channel].into());
                tables.map_or(value, |tables| tables[channel].nearest(value)) as f32
            });
        }
    }

    /// Reads depths, as words of `format`.
    pub fn depths(&self, source: &dyn Source, at: [u32; 3], format: DepthFormat, out: &mut [u32]) {
        if source.depth_format() == Some(format) && self.keeps_depths() {
            source.depth_words(at, out);
        } else if let Some((PixelFormat::DepthComponent, floats)) = source.floats(at, out.len())
            && self.keeps_depths()
        {
            loops::unpack_depths(format, floats, out);
        } else {
            let encode = |depth| encode_exact_depth(format, depth);
            convert(at, out, |at, depths| self.exact_depths(source, at, depths), encode);
        }
    }

    /// Reads depths from 0 to 1.
    pub(super) fn exact_depths(&self, source: &dyn Source, at: [u32; 3], out: &mut [f64]) {
        source.depths(at, out);
        out.iter_mut().for_each(|depth| *depth = self.modes.depth.apply(*depth));
    }

    /// Reads stencil values, which may have more bits than a stencil buffer.
    pub fn stencils(&self, source: &dyn Source, at: [u32; 3], out: &mut [u32]) {
        source.indices(at, out);
        let table = self.modes.map_stencil.then(|| self.maps.table(PixelMap::SToS));
        for value in out {
            let index = self.modes.shift_and_offset(*value);
            *value = table.map_or(index, |table| table.wrapped(index) as i64 as u32);
        }
    }
}
