//! Pixel transfer: the arithmetic that pixels pass through on every way but out of a texture.

use cullet_pipeline::numeric::DepthFormat;

use super::maps::Maps;
use super::source::{Source, convert, encode_color, encode_depth};
use crate::{Context, PixelMap, Result, Value};

gl_enum! {
    /// A setting of the arithmetic that is done on pixels as they are drawn, read, copied or put in a texture.
    pub enum PixelTransferParameter {
        MapColor: GL_MAP_COLOR = 0x0D10,
        MapStencil: GL_MAP_STENCIL = 0x0D11,
        IndexShift: GL_INDEX_SHIFT = 0x0D12,
        IndexOffset: GL_INDEX_OFFSET = 0x0D13,
        RedScale: GL_RED_SCALE = 0x0D14,
        RedBias: GL_RED_BIAS = 0x0D15,
        GreenScale: GL_GREEN_SCALE = 0x0D18,
        GreenBias: GL_GREEN_BIAS = 0x0D19,
        BlueScale: GL_BLUE_SCALE = 0x0D1A,
        BlueBias: GL_BLUE_BIAS = 0x0D1B,
        AlphaScale: GL_ALPHA_SCALE = 0x0D1C,
        AlphaBias: GL_ALPHA_BIAS = 0x0D1D,
        DepthScale: GL_DEPTH_SCALE = 0x0D1E,
        DepthBias: GL_DEPTH_BIAS = 0x0D1F,
    }
}

/// The settings and the maps. A clone is cheap.
#[derive(Clone, Default)]
pub(crate) struct Transfer {
    pub(super) modes: Modes,
    pub(super) maps: Maps,
}

/// What [`Context::pixel_transfer`] sets.
#[derive(Clone, Copy, Default)]
pub(super) struct Modes {
    map_color: bool,
    map_stencil: bool,
    index_shift: i32,
    index_offset: i32,
    color: [Linear; 4],
    depth: Linear,
}

#[derive(Clone, Copy, PartialEq)]
struct Linear {
    scale: f32,
    bias: f32,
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
    pub(super) fn keeps_colors(&self) -> bool {
        !self.modes.map_color && self.modes.color == [Linear::default(); 4]
    }

    /// Whether depths pass unchanged.
    pub(super) fn keeps_depths(&self) -> bool {
        self.modes.depth == Linear::default()
    }

    /// Reads colours with red in the low byte.
    pub fn rgba8(&self, source: &dyn Source, at: [u32; 3], out: &mut [u32]) {
        if source.is_rgba8() && self.keeps_colors() {
            source.rgba8(at, out);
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
        convert(at, out, |at, depths| self.exact_depths(source, at, depths), |depth| encode_depth(format, depth));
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

/// # Pixel transfer
impl Context {
    /// Sets a part of the arithmetic that is done on pixels.
    #[doc(alias = "glPixelTransfer", alias = "glPixelTransferi", alias = "glPixelTransferf")]
    pub fn pixel_transfer(&mut self, parameter: PixelTransferParameter, value: impl Into<Value>) -> Result<()> {
        use PixelTransferParameter::*;
        let value = value.into();
        self.command(move |gl| {
            let modes = &mut gl.pixel.transfer.modes;
            match parameter {
                MapColor => modes.map_color = value.boolean()?,
                MapStencil => modes.map_stencil = value.boolean()?,
                IndexShift => modes.index_shift = value.integer()?,
                IndexOffset => modes.index_offset = value.integer()?,
                RedScale => modes.color[0].scale = value.scalar()?,
                RedBias => modes.color[0].bias = value.scalar()?,
                GreenScale => modes.color[1].scale = value.scalar()?,
                GreenBias => modes.color[1].bias = value.scalar()?,
                BlueScale => modes.color[2].scale = value.scalar()?,
                BlueBias => modes.color[2].bias = value.scalar()?,
                AlphaScale => modes.color[3].scale = value.scalar()?,
                AlphaBias => modes.color[3].bias = value.scalar()?,
                DepthScale => modes.depth.scale = value.scalar()?,
                DepthBias => modes.depth.bias = value.scalar()?,
            }
            Ok(())
        })
    }

    /// Sets the width and height that each pixel is drawn or copied at. A negative one mirrors the image.
    #[doc(alias = "glPixelZoom")]
    pub fn pixel_zoom(&mut self, x: f32, y: f32) -> Result<()> {
        self.command(move |gl| {
            gl.pixel.zoom = [x, y];
            Ok(())
        })
    }
}

parameters! {
    fn transfer_parameter(gl) {
        MAP_COLOR = 0x0D10 => gl.pixel.transfer.modes.map_color,
        MAP_STENCIL = 0x0D11 => gl.pixel.transfer.modes.map_stencil,
        INDEX_SHIFT = 0x0D12 => gl.pixel.transfer.modes.index_shift,
        INDEX_OFFSET = 0x0D13 => gl.pixel.transfer.modes.index_offset,
        RED_SCALE = 0x0D14 => gl.pixel.transfer.modes.color[0].scale,
        RED_BIAS = 0x0D15 => gl.pixel.transfer.modes.color[0].bias,
        ZOOM_X = 0x0D16 => gl.pixel.zoom[0],
        ZOOM_Y = 0x0D17 => gl.pixel.zoom[1],
        GREEN_SCALE = 0x0D18 => gl.pixel.transfer.modes.color[1].scale,
        GREEN_BIAS = 0x0D19 => gl.pixel.transfer.modes.color[1].bias,
        BLUE_SCALE = 0x0D1A => gl.pixel.transfer.modes.color[2].scale,
        BLUE_BIAS = 0x0D1B => gl.pixel.transfer.modes.color[2].bias,
        ALPHA_SCALE = 0x0D1C => gl.pixel.transfer.modes.color[3].scale,
        ALPHA_BIAS = 0x0D1D => gl.pixel.transfer.modes.color[3].bias,
        DEPTH_SCALE = 0x0D1E => gl.pixel.transfer.modes.depth.scale,
        DEPTH_BIAS = 0x0D1F => gl.pixel.transfer.modes.depth.bias,
    }
}
