//! Each loop gives what the general converter gives.

use super::*;
use crate::base::GlEnum;
use crate::convert::source::convert;
use crate::convert::{Luminance, PixelStore, Source, Transfer};
use crate::format::{PixelKind, PixelLayout, PixelType, decode_exact_depth, encode_color};

/// More than two stretches, and no multiple of any vector.
const WIDTH: usize = 2 * STRETCH + 37;
const DEPTH_FORMATS: [DepthFormat; 3] = [DepthFormat::Fixed16, DepthFormat::Fixed24, DepthFormat::Float];

fn noise() -> impl Iterator<Item = u32> {
    (1..).map(|index: u32| index.wrapping_mul(0x9e37_79b9).rotate_left(13).wrapping_mul(0x85eb_ca6b))
}

/// The floats around those where rounding to one of `steps` changes, then odd ones, then any.
fn hard_floats(steps: f32) -> impl Iterator<Item = f32> {
    let halves = (0..256).map(move |step| ((step as f32 * steps / 255.0).floor() + 0.5) / steps);
    let odd = [0.0, -0.0, 1.0, -0.3, 1.001, 1e-40, 3e9, f32::NAN, f32::INFINITY, f32::NEG_INFINITY];
    let any = noise().map(|bits| if bits % 4 == 0 { f32::from_bits(bits) } else { bits as f32 / u32::MAX as f32 });
    odd.into_iter().chain(halves.flat_map(|half| [half.next_down(), half, half.next_up()])).chain(any)
}

fn color_formats() -> impl Iterator<Item = PixelFormat> {
    let is_color = |format: &PixelFormat| format.kind() == PixelKind::Color && *format != PixelFormat::ColorIndex;
    PixelFormat::ALL.iter().copied().filter(is_color)
}

fn row(format: PixelFormat, ty: PixelType) -> PixelLayout {
    PixelLayout::new(WIDTH as u32, 1, format, ty)
}

/// Stored words. Unless it `admits` what they are, no loop is used for them.
struct Stored {
    words: Vec<u32>,
    format: DepthFormat,
    admits: bool,
}

impl Source for Stored {
    fn is_rgba8(&self) -> bool {
        self.admits
    }

    fn depth_format(&self) -> Option<DepthFormat> {
        self.admits.then_some(self.format)
    }

    fn rgba8(&self, at: [u32; 3], out: &mut [u32]) {
        out.copy_from_slice(&self.words[at[0] as usize..][..out.len()]);
    }

    fn depth_words(&self, at: [u32; 3], out: &mut [u32]) {
        self.rgba8(at, out);
    }

    fn depths(&self, at: [u32; 3], out: &mut [f64]) {
        convert(at, out, |at, words| self.rgba8(at, words), |word| decode_exact_depth(self.format, word));
    }
}

fn packed(source: &Stored, layout: PixelLayout, luminance: Luminance) -> Vec<u8> {
    let store = PixelStore::default();
    let mut bytes = vec![0; store.len(&layout)];
    let mut packer = store.packer(layout, &mut bytes).unwrap();
    if source.admits {
        packer.write_row(source, &Transfer::default(), luminance, [0; 3], WIDTH);
    } else {
        packer.write_any_row(source, &Transfer::default(), luminance, [0; 3], WIDTH);
    }
    bytes
}

#[test]
fn colours_are_unpacked_alike() {
    let bytes: Vec<u8> = noise().flat_map(u32::to_ne_bytes).take(4 * WIDTH).collect();
    let floats: Vec<u8> = hard_floats(255.0).take(4 * WIDTH).flat_map(f32::to_ne_bytes).collect();
    for format in color_formats() {
        for (ty, pixels) in [(PixelType::UnsignedByte, &bytes), (PixelType::Float, &floats)] {
            let image = PixelStore::default().image(row(format, ty), pixels).unwrap();
            let mut expected = [[0.0; 4]; WIDTH];
            image.general_colors([0; 3], &mut expected);
            let mut actual = [0; WIDTH];
            Transfer::default().rgba8(&image, [0; 3], &mut actual);
            assert_eq!(actual, expected.map(encode_color), "{format:?} {ty:?}");
        }
    }
}

#[test]
fn colours_are_packed_alike() {
    // Every other colour is dark enough for its sum not to be clamped.
    let words: Vec<u32> = noise().zip([!0, 0xff3f_3f3f].into_iter().cycle()).map(|(a, b)| a & b).take(WIDTH).collect();
    let [general, quick] =
        [false, true].map(|admits| Stored { words: words.clone(), format: DepthFormat::Float, admits });
    for format in color_formats() {
        for layout in [row(format, PixelType::UnsignedByte), row(format, PixelType::Float)] {
            for luminance in [Luminance::Red, Luminance::Sum] {
                assert!(packed(&quick, layout, luminance) == packed(&general, layout, luminance), "{layout:?}");
            }
        }
    }
}

#[test]
fn depths_are_unpacked_and_packed_alike() {
    let layout = row(PixelFormat::DepthComponent, PixelType::Float);
    for format in DEPTH_FORMATS {
        let floats: Vec<f32> = hard_floats(format.max()).take(3 * WIDTH).collect();
        for floats in floats.chunks(WIDTH) {
            let words_from = |source: &dyn Source, format| {
                let mut words = vec![0; WIDTH];
                Transfer::default().depths(source, [0; 3], format, &mut words);
                words
            };
            let image = PixelStore::default().image(layout, bytemuck::cast_slice(floats)).unwrap();
            let words = words_from(&image, format);
            let as_floats =
                Stored { words: bytemuck::cast_slice(floats).to_vec(), format: DepthFormat::Float, admits: false };
            assert_eq!(words, words_from(&as_floats, format), "{format:?}");

            let [general, quick] = [false, true].map(|admits| Stored { words: words.clone(), format, admits });
            assert!(packed(&quick, layout, Luminance::Red) == packed(&general, layout, Luminance::Red), "{format:?}");
            for other in DEPTH_FORMATS {
                assert_eq!(words_from(&quick, other), words_from(&general, other), "{format:?} to {other:?}");
            }
        }
    }
}
