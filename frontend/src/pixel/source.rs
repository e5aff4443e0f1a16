//! Anything that pixels can be read from: the caller's memory, a framebuffer or a texture.

use std::ops::Range;

use cullet_pipeline::numeric::DepthFormat;

/// Pixels converted at a time, in arrays on the stack.
pub(super) const STRETCH: usize = 256;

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
pub(super) fn stretches([x, y, z]: [u32; 3], len: usize) -> impl Iterator<Item = ([u32; 3], Range<usize>)> {
    (0..len).step_by(STRETCH).map(move |start| ([x + start as u32, y, z], start..len.min(start + STRETCH)))
}

/// Fills `out` with what `read` gives from `at` on, passed through `map`.
pub(super) fn convert<A: Copy + Default, B>(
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

/// The channels of a stored colour, from 0 to 1.
pub(super) fn decode_color(word: u32) -> [f32; 4] {
    word.to_le_bytes().map(|byte| f32::from(byte) / 255.0)
}

/// The stored colour nearest to these channels, which are clamped.
pub(crate) fn encode_color(color: [f32; 4]) -> u32 {
    u32::from_le_bytes(color.map(|channel| (channel * 255.0 + 0.5) as u8))
}

/// The depth that a stored word stands for.
pub(crate) fn decode_depth(format: DepthFormat, word: u32) -> f64 {
    match format {
        DepthFormat::Float => f32::from_bits(word).into(),
        _ => f64::from(word) / f64::from(format.max()),
    }
}

/// The stored word nearest to a depth from 0 to 1.
pub(super) fn encode_depth(format: DepthFormat, depth: f64) -> u32 {
    match format {
        DepthFormat::Float => (depth as f32).to_bits(),
        _ => (depth * f64::from(format.max()) + 0.5) as u32,
    }
}
