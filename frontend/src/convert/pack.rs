//! Packing: writing pixels into the caller's memory.

use cullet_pipeline::Rect;
use cullet_pipeline::numeric::DepthFormat;
use cullet_tiler::{ChannelOrder, PixelRows};

use super::loops;
use super::source::{STRETCH, Source, stretches};
use super::store::{Addressing, PixelStore};
use super::transfer::Transfer;
use crate::base::Result;
use crate::format::{PixelFormat, PixelKind, PixelLayout, PixelType, encode_exact_depth};

/// Bytes that are known to have room for the image that their layout describes.
pub(crate) struct Packer<'a> {
    layout: PixelLayout,
    addressing: Addressing,
    bytes: &'a mut [u8],
}

/// What becomes a pixel's luminance.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Luminance {
    /// As from a texture.
    Red,
    /// As from a framebuffer.
    Sum,
}

impl PixelStore {
    /// Checks `layout`, and that `bytes` have room for it.
    pub(crate) fn packer<'a>(&self, layout: PixelLayout, bytes: &'a mut [u8]) -> Result<Packer<'a>> {
        Ok(Packer { layout, addressing: self.locate(&layout, bytes.len())?, bytes })
    }
}

impl Packer<'_> {
    /// Writes the whole image as a texture is read: with no pixel transfer, and with red for luminance.
    pub fn write_all(&mut self, source: &dyn Source) {
        if self.layout.is_empty() {
            return;
        }
        let ([width, height, depth], transfer) = (self.layout.size, Transfer::default());
        for at in (0..depth).flat_map(|z| (0..height).map(move |y| [0, y, z])) {
            self.write_row(source, &transfer, Luminance::Red, at, width as usize);
        }
    }

    /// Writes `len` pixels from `at` to the right, each from the same place in `source`.
    pub(crate) fn write_row(
        &mut self,
        source: &dyn Source,
        transfer: &Transfer,
        luminance: Luminance,
        at: [u32; 3],
        len: usize,
    ) {
        if !self.write_common_row(source, transfer, luminance, at, len) {
            self.write_any_row(source, transfer, luminance, at, len);
        }
    }

    /// Does [`Self::write_row`] for any format and type.
    pub(super) fn write_any_row(
        &mut self,
        source: &dyn Source,
        transfer: &Transfer,
        luminance: Luminance,
        at: [u32; 3],
        len: usize,
    ) {
        let kind = self.layout.format.kind();
        for (at, part) in stretches(at, len) {
            if kind == PixelKind::Color {
                let colors = &mut [[0.0; 4]; STRETCH][..part.len()];
                transfer.colors(source, at, colors);
                self.store_colors(at, colors, luminance);
            }
            if kind.has_depth() {
                let depths = &mut [0.0; STRETCH][..part.len()];
                transfer.exact_depths(source, at, depths);
                self.store_depths(at, depths);
            }
            if kind.has_stencil() {
                let indices = &mut [0; STRETCH][..part.len()];
                transfer.stencils(source, at, indices);
                self.store_indices(at, indices);
            }
        }
    }

    /// Does [`Self::write_row`] if there are [`loops`] for it.
    fn write_common_row(
        &mut self,
        source: &dyn Source,
        transfer: &Transfer,
        luminance: Luminance,
        at: [u32; 3],
        len: usize,
    ) -> bool {
        let format = self.layout.format;
        let is_bytes = self.addressing.is_bytes(self.layout.ty);
        let is_floats = self.addressing.is_floats(self.layout.ty);
        let is_sum = format.is_luminance() && luminance == Luminance::Sum;
        let has_stored_colors = format.kind() == PixelKind::Color && source.is_rgba8() && transfer.keeps_colors();
        let mut words = [0; STRETCH];
        for (at, part) in stretches(at, len) {
            let words = &mut words[..part.len()];
            let row = self.row(at, part.len());
            if has_stored_colors && is_bytes {
                source.rgba8(at, words);
                if is_sum {
                    loops::sum_into_red(words);
                }
                loops::pack_bytes(format, words, row);
            } else if has_stored_colors && is_floats && !is_sum {
                source.rgba8(at, words);
                loops::pack_floats(format, words, row.as_chunks_mut().0);
            } else if format.kind() == PixelKind::Color && is_bytes && !is_sum {
                transfer.rgba8(source, at, words);
                loops::pack_bytes(format, words, row);
            } else if let Some(stored) = source.depth_format()
                && format == PixelFormat::DepthComponent
                && is_floats
                && transfer.keeps_depths()
            {
                source.depth_words(at, words);
                loops::pack_depths(stored, words, row.as_chunks_mut().0);
            } else {
                return false;
            }
        }
        true
    }

    /// A part of the image, which must not be empty, in the form that the engine writes by itself, if it has one.
    pub(crate) fn engine_rows(&mut self, at: [u32; 3], part: Rect) -> Option<PixelRows<'_>> {
        let order = match self.layout.format {
            PixelFormat::Rgba => ChannelOrder::Rgba,
            PixelFormat::Bgra => ChannelOrder::Bgra,
            PixelFormat::Rgb => ChannelOrder::Rgb,
            PixelFormat::Bgr => ChannelOrder::Bgr,
            _ => return None,
        };
        let (stride, first) = (self.addressing.row_stride, self.addressing.span(at, part.width() as usize));
        // A row length under the width makes rows overlap, and those cannot be written in parallel.
        (self.addressing.is_bytes(self.layout.ty) && first.len() <= stride).then(|| {
            let end = first.end + (part.height() as usize - 1) * stride;
            PixelRows { bytes: &mut self.bytes[first.start..end], stride, order, top_down: false }
        })
    }

    fn row(&mut self, at: [u32; 3], len: usize) -> &mut [u8] {
        &mut self.bytes[self.addressing.span(at, len)]
    }

    fn store_colors(&mut self, at: [u32; 3], colors: &mut [[f32; 4]], luminance: Luminance) {
        let (format, fields, element) = (self.layout.format, self.layout.ty.fields(), self.addressing.element);
        if format.is_luminance() && luminance == Luminance::Sum {
            colors.iter_mut().for_each(|color| color[0] = (color[0] + color[1] + color[2]).min(1.0));
        }
        let (row, channels) = (self.row(at, colors.len()), format.channels());
        for (pixel, color) in colors.iter().enumerate() {
            let components = channels.iter().map(|&channel| color[channel]);
            if let Some(fields) = &fields {
                element.store(row, pixel, components.zip(fields).map(|(value, field)| field.encode(value)).sum());
            } else {
                for (index, value) in (pixel * channels.len()..).zip(components) {
                    element.store(row, index, element.encode_fraction(value.into()));
                }
            }
        }
    }

    fn store_depths(&mut self, at: [u32; 3], depths: &[f64]) {
        let (ty, element) = (self.layout.ty, self.addressing.element);
        let row = self.row(at, depths.len());
        for (pixel, &depth) in depths.iter().enumerate() {
            match ty {
                PixelType::UnsignedInt248 => {
                    element.store(row, pixel, encode_exact_depth(DepthFormat::Fixed24, depth) << 8)
                }
                PixelType::Float32UnsignedInt248Rev => element.store(row, 2 * pixel, element.encode_fraction(depth)),
                _ => element.store(row, pixel, element.encode_fraction(depth)),
            }
        }
    }

    /// Where depth shares a number with stencil, it must be stored first.
    pub(crate) fn store_indices(&mut self, at: [u32; 3], indices: &[u32]) {
        let (ty, element, bits) = (self.layout.ty, self.addressing.element, self.addressing.bits(at[0]));
        let row = self.row(at, indices.len());
        for ((pixel, &index), (byte, bit)) in indices.iter().enumerate().zip(bits) {
            match ty {
                PixelType::Bitmap => row[byte] = if index & 1 == 0 { row[byte] & !bit } else { row[byte] | bit },
                PixelType::UnsignedInt248 => element.store(row, pixel, element.load(row, pixel) | index & 0xff),
                PixelType::Float32UnsignedInt248Rev => element.store(row, 2 * pixel + 1, index & 0xff),
                _ => element.store(row, pixel, element.encode_index(index)),
            }
        }
    }
}
