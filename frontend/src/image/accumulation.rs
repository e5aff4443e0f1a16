//! The accumulation buffer, in which pictures are summed.

use cullet_pipeline::{OutOfMemory, Plane, Rect};

use super::region::Region;
use crate::base::{OrGl, Result};
use crate::convert::Source;
use crate::format::{decode_color, encode_color};

/// A channel is a signed 16-bit number, and this stands for 1.
const ONE: f32 = i16::MAX as f32;

/// It takes memory only once it is used. Each method works on `part` of the framebuffer, which lies inside it.
#[derive(Default)]
pub(crate) struct Accumulation {
    /// The framebuffer that `pixels` were made for.
    whole: Rect,
    pixels: Vec<[i16; 4]>,
}

impl Accumulation {
    pub const BITS: u32 = i16::BITS;

    /// Gives it the size of its framebuffer.
    pub fn fit(&mut self, whole: Rect) -> Result<()> {
        if self.whole != whole {
            self.pixels = bytemuck::try_zeroed_vec(whole.area() as usize).map_err(|()| OutOfMemory).or_gl()?;
            self.whole = whole;
        }
        Ok(())
    }

    pub fn clear(&mut self, part: Rect, color: [f32; 4]) {
        let sum = color.map(encode);
        self.rows(part).for_each(|row| row.fill(sum));
    }

    pub fn scale_and_bias(&mut self, part: Rect, scale: f32, bias: f32) {
        for channel in self.rows(part).flat_map(|row| row.as_flattened_mut()) {
            *channel = encode(decode(*channel) * scale + bias);
        }
    }

    /// Sets each pixel to a weighted sum of itself and of the same pixel in `colors`, which starts at `part`.
    pub fn accumulate(&mut self, part: Rect, colors: &Region, old_weight: f32, new_weight: f32) {
        let mut words = vec![0; part.width() as usize];
        for (y, row) in (0..).zip(self.rows(part)) {
            colors.rgba8([0, y, 0], &mut words);
            for (sum, color) in row.iter_mut().zip(words.iter().copied().map(decode_color)) {
                *sum = std::array::from_fn(|at| encode(decode(sum[at]) * old_weight + color[at] * new_weight));
            }
        }
    }

    /// Writes the sums, times `scale`, into the bits of `mask`.
    pub fn write_into(&mut self, part: Rect, scale: f32, plane: &mut Plane, mask: u32) {
        let mut words = Vec::new();
        for (y, row) in (part.y0..part.y1).zip(self.rows(part)) {
            words.clear();
            words.extend(row.iter().map(|sum| encode_color(sum.map(|channel| decode(channel) * scale))));
            plane.write_row(part.x0, y, &words, mask);
        }
    }

    /// From the bottom up.
    fn rows(&mut self, part: Rect) -> impl Iterator<Item = &mut [[i16; 4]]> {
        let part = if part.is_empty() { Rect::default() } else { part };
        let rows = self.pixels.chunks_exact_mut(self.whole.width().max(1) as usize);
        rows.take(part.y1 as usize).skip(part.y0 as usize).map(move |row| &mut row[part.x0 as usize..part.x1 as usize])
    }
}

fn encode(channel: f32) -> i16 {
    let scaled = (channel * ONE).clamp(-ONE, ONE);
    (scaled + 0.5_f32.copysign(scaled)) as i16
}

fn decode(channel: i16) -> f32 {
    f32::from(channel) / ONE
}
