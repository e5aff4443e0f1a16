//! Setting the arithmetic of pixel transfer, and the zoom.

use crate::Context;
use crate::base::{Result, Value};
use crate::commands::call::parameters;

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
