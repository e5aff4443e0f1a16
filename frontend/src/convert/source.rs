//! Anything that pixels can be read from: the caller's memory, a framebuffer or a texture.

use std::ops::Range;

use cullet_pipeline::numeric::DepthFormat;

use crate::format::{PixelFormat, decode_color};

/// Pixels converted at a time, in arrays on the stack.
pub(crate) const STRETCH: usize = 256;

/// Rows of pixels, before pixel transfer. Each method fills `out` with the pixels from `at` to the right.
///
/// A source implements the methods for what it holds; the others give zeroes.
pub(crate) trait Source {
    /// Whether its colours have eight bits a channel, so that [`Self::rgba8`] loses nothing.
    fn is_rgba8(&self) -> bool {
        false
    }

    /// Whether its colours are [`Self::indices`] into the pixel maps.
    fn is_indexed(&self) -> bool {
        false
    }

    /// How it stores depths, if [`Self::depth_words`] gives them.
    fn depth_format(&self) -> Option<DepthFormat> {
        None
    }

    /// The components of `len` pixels and their order, if they are floats in the host's byte order.
    fn floats(&self, _at: [u32; 3], _len: usize) -> Option<(PixelFormat, &[[u8; 4]])> {
        None
    }

    /// Depths as they are stored.
    fn depth_words(&self, _at: [u32; 3], out: &mut [u32]) {
        out.fill(0);
    }

    /// Colours with red in the low byte. Called only if [`Self::is_rgba8`].
    fn rgba8(&self, _at: [u32; 3], out: &mut [u32]) {
        out.fill(0);
    }

    /// Colours, not clamped.
    fn colors(&self, at: [u32; 3], out: &mut [[f32; 4]]) {
        convert(at, out, |at, words| self.rgba8(at, words), decode_color);
    }

    /// Depths, not clamped. An `f64` holds those of every format exactly enough to restore them.
    fn depths(&self, _at: [u32; 3], out: &mut [f64]) {
        out.fill(0.0);
    }

    /// Stencil values or colour indices.
    fn indices(&self, _at: [u32; 3], out: &mut [u32]) {
        out.fill(0);
    }
}

/// Cuts `len` pixels from `at` on into parts of at most [`STRETCH`]: where each starts, and its place among them.
pub(crate) fn stretches([x, y, z]: [u32; 3], len: usize) -> impl Iterator<Item = ([u32; 3], Range<usize>)> {
    (0..len).step_by(STRETCH).map(move |start| ([x + start as u32, y, z], start..len.min(start + STRETCH)))
}

/// Fills `out` with what `read` gives from `at` on, passed through `map`.
pub(crate) fn convert<A: Copy + Default, B>(
    at: [u32; 3],
    out: &mut [B],
    read: impl Fn([u32; 3], &mut [A]),
    map: impl Fn(A) -> B,
) {
    let mut values = [A::default(); STRETCH];
    for (at, part) in stretches(at, out.len()) {
        let values = &mut values[..part.len()];
        read(at, values);
        out[part].iter_mut().zip(values).for_each(|(out, value)| *out = map(*value));
    }
}
