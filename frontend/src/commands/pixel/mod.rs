//! Rectangles of pixels, and their ways into and out of the framebuffer.

mod accumulation;
mod bitmap;
mod draw;
mod fragments;
mod maps;
mod placement;
mod raster_position;
mod read;
mod store;
mod transfer;

pub use self::accumulation::AccumOp;
pub use self::maps::PixelMapValue;
use self::raster_position::RasterPosition;
pub use self::store::PixelStoreParameter;
pub use self::transfer::PixelTransferParameter;
use crate::Context;
use crate::base::{Result, Value};
use crate::commands::call::{AttribGroups, Parameter, Saved};
use crate::convert::{ClientImage, PixelStore, Transfer};
use crate::format::PixelLayout;

/// The state of the pixel paths.
pub(crate) struct Pixels {
    pub pack: PixelStore,
    pub unpack: PixelStore,
    pub transfer: Transfer,
    zoom: [f32; 2],
    raster: RasterPosition,
    accumulation_clear_color: [f32; 4],
}

impl Default for Pixels {
    fn default() -> Self {
        Self {
            pack: PixelStore::default(),
            unpack: PixelStore::default(),
            transfer: Transfer::default(),
            zoom: [1.0; 2],
            raster: RasterPosition::default(),
            accumulation_clear_color: [0.0; 4],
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
            let color = self.pixel.accumulation_clear_color;
            saved.push(move |gl| gl.pixel.accumulation_clear_color = color);
        }
    }

    pub(crate) fn save_pixel_store(&self, saved: &mut Saved) {
        let old = (self.pixel.pack, self.pixel.unpack);
        saved.push(move |gl| (gl.pixel.pack, gl.pixel.unpack) = old);
    }
}

impl Context {
    /// Like [`Self::command`], for a call that reads an image. A list keeps it as the pixel store has it now.
    pub(crate) fn image_command(
        &mut self,
        layout: PixelLayout,
        bytes: &[u8],
        work: impl Fn(&mut Self, &ClientImage) -> Result<()> + Send + Sync + 'static,
    ) -> Result<()> {
        let image = self.pixel.unpack.image(layout, bytes);
        if self.is_recording() {
            let image = image.and_then(|image| image.capture());
            self.command(move |gl| work(gl, image.as_ref().map_err(Clone::clone)?))
        } else {
            self.immediate(|gl| work(gl, &image?))
        }
    }
}
