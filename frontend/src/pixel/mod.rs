//! Rectangles of pixels: their formats in the caller's memory, and their ways into and out of the framebuffer.
//!
//! Every path has the same three steps. A [`Source`] gives rows, pixel transfer changes them, and they go to a
//! texture, to the caller's memory, or to the framebuffer as fragments. No step holds more than a row.

mod accumulation;
mod bitmap;
mod draw;
mod element;
mod format;
mod fragments;
mod image;
mod maps;
mod packer;
mod placement;
mod raster_position;
mod read;
mod region;
mod source;
mod store;
mod transfer;

pub use accumulation::AccumOp;
pub use format::{PixelFormat, PixelKind, PixelLayout, PixelType};
pub(crate) use image::Image;
pub use maps::{PixelMap, PixelMapValue};
pub(crate) use source::{Source, decode_depth, encode_color};
pub use store::PixelStoreParameter;
pub use transfer::PixelTransferParameter;
pub(crate) use transfer::Transfer;

use self::accumulation::Accumulation;
use self::raster_position::RasterPosition;
use self::store::Store;
use crate::attrib::Saved;
use crate::{AttribGroups, Context, Parameter, Value};

/// The state of the pixel paths.
pub(crate) struct Pixels {
    pub pack: Store,
    pub unpack: Store,
    pub transfer: Transfer,
    zoom: [f32; 2],
    raster: RasterPosition,
    accumulation: Accumulation,
}

impl Pixels {
    pub fn new(has_accumulation: bool) -> Self {
        Self {
            pack: Store::default(),
            unpack: Store::default(),
            transfer: Transfer::default(),
            zoom: [1.0; 2],
            raster: RasterPosition::default(),
            accumulation: Accumulation::new(has_accumulation),
        }
    }
}

impl Context {
    pub(crate) fn pixel_parameter(&self, parameter: Parameter) -> Option<Value> {
        let tables = [
            Self::store_parameter,
            Self::transfer_parameter,
            Self::pixel_map_parameter,
            Self::raster_position_parameter,
            Self::accumulation_parameter,
        ];
        tables.iter().find_map(|table| table(self, parameter))
    }

    pub(crate) fn save_pixel_attribs(&self, groups: AttribGroups, saved: &mut Saved) {
        if groups.contains(AttribGroups::CURRENT) {
            let raster = self.pixel.raster;
            saved.push(move |gl| gl.pixel.raster = raster);
        }
        if groups.contains(AttribGroups::PIXEL_MODE) {
            let old = (self.pixel.transfer.modes, self.pixel.zoom);
            saved.push(move |gl| (gl.pixel.transfer.modes, gl.pixel.zoom) = old);
        }
        if groups.contains(AttribGroups::ACCUM_BUFFER) {
            let color = self.pixel.accumulation.clear_color;
            saved.push(move |gl| gl.pixel.accumulation.clear_color = color);
        }
    }

    pub(crate) fn save_pixel_store(&self, saved: &mut Saved) {
        let old = (self.pixel.pack, self.pixel.unpack);
        saved.push(move |gl| (gl.pixel.pack, gl.pixel.unpack) = old);
    }
}
