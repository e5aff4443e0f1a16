//! Loops for the common formats, written so that the compiler makes vector code of them.
//!
//! Each gives the bits that the general converter gives, which takes one component at a time through `f64`.

use cullet_pipeline::numeric::DepthFormat;
use cullet_tiler::with_wide_vectors;

use super::source::STRETCH;
use crate::format::PixelFormat;

/// Sets each of `to` from its counterpart in `from`. `convert` must own what it captures: a value behind a reference
/// might change with each store, as far as the compiler knows.
#[inline(always)]
pub(crate) fn map<A: Copy, B>(from: &[A], to: &mut [B], convert: impl Fn(A) -> B) {
    with_wide_vectors(
        #[inline(always)]
        move || {
            for (to, &from) in to.iter_mut().zip(from) {
                *to = convert(from);
            }
        },
    );
}

/// `value as u8`, which by itself the compiler does one value at a time.
#[inline(always)]
pub(crate) fn truncate_to_byte(value: f32) -> u8 {
    /// From here on floats are whole numbers, which count up in their lowest bits.
    const WHOLE: f32 = (1 << 23) as f32;
    let positive = if value > 0.0 { value } else { 0.0 };
    let clamped = if positive < 255.0 { positive } else { 255.0 };
    let rounded = clamped + WHOLE;
    let went_up = rounded - WHOLE > clamped;
    (rounded.to_bits() - u32::from(went_up)) as u8
}

/// `value as u32` for a value in its range, in the same way.
#[inline(always)]
fn truncate_to_word(value: f64) -> u32 {
    const WHOLE: f64 = (1u64 << 52) as f64;
    let rounded = value + WHOLE;
    let went_up = rounded - WHOLE > value;
    (rounded.to_bits() - u64::from(went_up)) as u32
}

#[inline(always)]
fn swap_red_and_blue(color: u32) -> u32 {
    color.swap_bytes().rotate_right(8)
}

/// Makes colours of pixels that have a byte for each component.
pub(super) fn unpack_bytes(format: PixelFormat, pixels: &[u8], colors: &mut [u32]) {
    #[inline(always)]
    fn each<const N: usize>(pixels: &[u8], colors: &mut [u32], rgba: impl Fn([u8; N]) -> [u8; 4]) {
        map(pixels.as_chunks().0, colors, move |pixel| u32::from_le_bytes(rgba(pixel)));
    }
    match format {
        PixelFormat::Rgba => each(pixels, colors, |rgba| rgba),
        PixelFormat::Bgra => map(pixels.as_chunks().0, colors, |bgra| swap_red_and_blue(u32::from_le_bytes(bgra))),
        PixelFormat::Rgb => each(pixels, colors, |[r, g, b]| [r, g, b, 255]),
        PixelFormat::Bgr => each(pixels, colors, |[b, g, r]| [r, g, b, 255]),
        PixelFormat::Rg => each(pixels, colors, |[r, g]| [r, g, 0, 255]),
        PixelFormat::Luminance => each(pixels, colors, |[l]| [l, l, l, 255]),
        PixelFormat::LuminanceAlpha => each(pixels, colors, |[l, a]| [l, l, l, a]),
        PixelFormat::Alpha => each(pixels, colors, |[a]| [0, 0, 0, a]),
        PixelFormat::Blue => each(pixels, colors, |[b]| [0, 0, b, 255]),
        PixelFormat::Green => each(pixels, colors, |[g]| [0, g, 0, 255]),
        _ => each(pixels, colors, |[r]| [r, 0, 0, 255]),
    }
}

/// The reverse, with red for luminance.
pub(super) fn pack_bytes(format: PixelFormat, colors: &[u32], pixels: &mut [u8]) {
    #[inline(always)]
    fn each<const N: usize>(colors: &[u32], pixels: &mut [u8], pixel: impl Fn([u8; 4]) -> [u8; N]) {
        map(colors, pixels.as_chunks_mut().0, move |color| pixel(color.to_le_bytes()));
    }
    match format {
        PixelFormat::Rgba => each(colors, pixels, |rgba| rgba),
        PixelFormat::Bgra => map(colors, pixels.as_chunks_mut().0, |color| swap_red_and_blue(color).to_le_bytes()),
        PixelFormat::Rgb => each(colors, pixels, |[r, g, b, _]| [r, g, b]),
        PixelFormat::Bgr => each(colors, pixels, |[r, g, b, _]| [b, g, r]),
        PixelFormat::Rg => each(colors, pixels, |[r, g, _, _]| [r, g]),
        PixelFormat::LuminanceAlpha => each(colors, pixels, |[l, _, _, a]| [l, a]),
        PixelFormat::Alpha => each(colors, pixels, |[_, _, _, a]| [a]),
        PixelFormat::Blue => each(colors, pixels, |[_, _, b, _]| [b]),
        PixelFormat::Green => each(colors, pixels, |[_, g, _, _]| [g]),
        _ => each(colors, pixels, |[r, _, _, _]| [r]),
    }
}

/// Replaces each colour's red by the sum of its red, green and blue, up to full brightness.
pub(super) fn sum_into_red(colors: &mut [u32]) {
    for color in colors {
        let sum = (*color & 0xff) + (*color >> 8 & 0xff) + (*color >> 16 & 0xff);
        *color = *color & !0xff | sum.min(0xff);
    }
}

/// Makes the nearest colours of pixels that have a float for each component.
pub(super) fn unpack_floats(format: PixelFormat, pixels: &[[u8; 4]], colors: &mut [u32]) {
    let components = format.channels().len();
    let mut bytes = [0; 4 * STRETCH];
    for (floats, colors) in pixels.chunks(components * STRETCH).zip(colors.chunks_mut(STRETCH)) {
        map(floats, &mut bytes, |float| truncate_to_byte(f32::from_ne_bytes(float) * 255.0 + 0.5));
        unpack_bytes(format, &bytes, colors);
    }
}

/// The reverse, with red for luminance.
pub(super) fn pack_floats(format: PixelFormat, colors: &[u32], pixels: &mut [[u8; 4]]) {
    let components = format.channels().len();
    let mut bytes = [0; 4 * STRETCH];
    for (floats, colors) in pixels.chunks_mut(components * STRETCH).zip(colors.chunks(STRETCH)) {
        pack_bytes(format, colors, &mut bytes);
        map(&bytes, floats, |byte| (f32::from(byte) / 255.0).to_ne_bytes());
    }
}

/// Clamps to 0..1, where NaN is 0.
#[inline(always)]
fn saturate(depth: f32) -> f32 {
    let positive = if depth > 0.0 { depth } else { 0.0 };
    if positive < 1.0 { positive } else { 1.0 }
}

/// Makes the nearest stored depths of floats.
pub(super) fn unpack_depths(format: DepthFormat, floats: &[[u8; 4]], words: &mut [u32]) {
    let depth = |float| saturate(f32::from_ne_bytes(float));
    let max = f64::from(format.max());
    match format {
        DepthFormat::Float => map(floats, words, |float| depth(float).to_bits()),
        _ => map(floats, words, move |float| truncate_to_word(f64::from(depth(float)) * max + 0.5)),
    }
}

/// The reverse.
pub(super) fn pack_depths(format: DepthFormat, words: &[u32], floats: &mut [[u8; 4]]) {
    let max = format.max();
    match format {
        DepthFormat::Float => map(words, floats, |word| saturate(f32::from_bits(word)).to_ne_bytes()),
        // Vectors convert only signed numbers, and the word is far too small to have a sign.
        _ => map(words, floats, move |word| (word as i32 as f32 / max).to_ne_bytes()),
    }
}

#[cfg(test)]
mod tests;
