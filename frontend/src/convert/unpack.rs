//! Unpacking: an image in the caller's memory, as a source of pixels.

use std::borrow::Cow;

use cullet_pipeline::numeric::DepthFormat;

use super::loops;
use super::source::{Source, convert};
use super::store::{Addressing, PixelStore};
use crate::base::{OrGl, Result};
use crate::format::{PixelFormat, PixelLayout, PixelType, decode_color, decode_exact_depth};

/// Bytes that are known to hold the image that their layout describes.
#[derive(Clone, Debug)]
pub(crate) struct ClientImage<'a> {
    pub layout: PixelLayout,
    addressing: Addressing,
    bytes: Cow<'a, [u8]>,
}

impl PixelStore {
    /// Checks `layout`, and that `bytes` hold it.
    pub(crate) fn image<'a>(&self, layout: PixelLayout, bytes: &'a [u8]) -> Result<ClientImage<'a>> {
        let addressing = self.locate(&layout, bytes.len())?;
        Ok(ClientImage { layout, addressing, bytes: bytes[..addressing.len()].into() })
    }
}

impl ClientImage<'_> {
    /// A copy that borrows nothing, without the bytes around its rows.
    pub fn capture(&self) -> Result<ClientImage<'static>> {
        let (layout, compact) = (self.layout, self.addressing.compacted(&self.layout));
        let addressing = compact.unwrap_or(self.addressing);
        let mut bytes = Vec::new();
        bytes.try_reserve_exact(addressing.len()).or_gl()?;
        if compact.is_some() {
            let [width, height, depth] = layout.size;
            for at in (0..depth).flat_map(|z| (0..height).map(move |y| [0, y, z])) {
                bytes.extend_from_slice(self.row(at, width as usize));
            }
        } else {
            bytes.extend_from_slice(&self.bytes);
        }
        Ok(ClientImage { layout, addressing, bytes: bytes.into() })
    }

    fn row(&self, at: [u32; 3], len: usize) -> &[u8] {
        &self.bytes[self.addressing.span(at, len)]
    }

    /// Reads colours of any format and type.
    pub(super) fn general_colors(&self, at: [u32; 3], out: &mut [[f32; 4]]) {
        let (row, element) = (self.row(at, out.len()), self.addressing.element);
        let (format, fields) = (self.layout.format, self.layout.ty.fields());
        let channels = format.channels();
        out.fill([0.0, 0.0, 0.0, 1.0]);
        // A channel at a time, so that the loops over the pixels have no choices to make.
        for (component, &channel) in channels.iter().enumerate() {
            let values = out.iter_mut().map(|color| &mut color[channel]);
            if let Some(fields) = &fields {
                for (pixel, value) in values.enumerate() {
                    *value = fields[component].decode(element.load(row, pixel));
                }
            } else if self.addressing.is_floats(self.layout.ty) {
                for (value, pixel) in values.zip(row.as_chunks().0.chunks_exact(channels.len())) {
                    *value = f32::from_ne_bytes(pixel[component]);
                }
            } else {
                for (pixel, value) in values.enumerate() {
                    *value = element.decode_fraction(element.load(row, pixel * channels.len() + component)) as f32;
                }
            }
        }
        if format.is_luminance() {
            for color in out {
                (color[1], color[2]) = (color[0], color[0]);
            }
        }
    }

    /// Sets each of `out` to what `decode` makes of one element of its pixel: the `nth` of `elements`.
    fn decode_each<T>(&self, at: [u32; 3], out: &mut [T], [nth, elements]: [usize; 2], decode: impl Fn(u32) -> T) {
        let (row, element) = (self.row(at, out.len()), self.addressing.element);
        for (pixel, out) in out.iter_mut().enumerate() {
            *out = decode(element.load(row, pixel * elements + nth));
        }
    }
}

impl Source for ClientImage<'_> {
    fn is_rgba8(&self) -> bool {
        !self.is_indexed() && self.addressing.is_bytes(self.layout.ty)
    }

    fn is_indexed(&self) -> bool {
        self.layout.format == PixelFormat::ColorIndex
    }

    fn rgba8(&self, at: [u32; 3], out: &mut [u32]) {
        loops::unpack_bytes(self.layout.format, self.row(at, out.len()), out);
    }

    fn floats(&self, at: [u32; 3], len: usize) -> Option<(PixelFormat, &[[u8; 4]])> {
        let is_plain = !self.is_indexed() && self.addressing.is_floats(self.layout.ty);
        is_plain.then(|| (self.layout.format, self.row(at, len).as_chunks().0))
    }

    fn colors(&self, at: [u32; 3], out: &mut [[f32; 4]]) {
        if self.is_rgba8() {
            return convert(at, out, |at, words| self.rgba8(at, words), decode_color);
        }
        self.general_colors(at, out);
    }

    fn depths(&self, at: [u32; 3], out: &mut [f64]) {
        let fraction = |bits| self.addressing.element.decode_fraction(bits);
        match self.layout.ty {
            PixelType::UnsignedInt248 => {
                self.decode_each(at, out, [0, 1], |bits| decode_exact_depth(DepthFormat::Fixed24, bits >> 8));
            }
            PixelType::Float32UnsignedInt248Rev => self.decode_each(at, out, [0, 2], fraction),
            _ => self.decode_each(at, out, [0, 1], fraction),
        }
    }

    fn indices(&self, at: [u32; 3], out: &mut [u32]) {
        match self.layout.ty {
            PixelType::Bitmap => {
                let row = self.row(at, out.len());
                for (out, (byte, bit)) in out.iter_mut().zip(self.addressing.bits(at[0])) {
                    *out = (row[byte] & bit != 0).into();
                }
            }
            PixelType::UnsignedInt248 => self.decode_each(at, out, [0, 1], |bits| bits & 0xff),
            PixelType::Float32UnsignedInt248Rev => self.decode_each(at, out, [1, 2], |bits| bits & 0xff),
            _ => self.decode_each(at, out, [0, 1], |bits| self.addressing.element.decode_index(bits)),
        }
    }
}
