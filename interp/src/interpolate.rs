//! A record's values at one pixel.

use cullet_pipeline::numeric::{ONE, SUBPIXELS};
use cullet_pipeline::{DepthPlane, RecordLayout};

use crate::math::{Rgba, channels, multiply, truncate, unpack};

/// The centre of a pixel, on or near a primitive.
#[derive(Clone, Copy)]
pub struct Pixel<'a> {
    record: &'a [u32],
    layout: RecordLayout,
    /// Its column and row.
    place: [i32; 2],
    /// From the primitive's first corner, in pixels.
    pub offset: [f32; 2],
    /// The second and third corner's weights, corrected for perspective.
    weights: [f32; 2],
}

impl<'a> Pixel<'a> {
    pub fn new(record: &'a [u32], layout: RecordLayout, column: i32, row: i32) -> Self {
        let word = |at: usize| f32::from_bits(record[at]);
        let x = column as f32 - word(RecordLayout::ORIGIN);
        let y = row as f32 - word(RecordLayout::ORIGIN + 1);
        let mut weights = [0.0; 2];
        if layout.interpolates() {
            let step = |plane: usize, axis: usize| word(RecordLayout::WEIGHTS + 2 * plane + axis);
            let correction = 1.0 / (step(2, 1) * y + 1.0 + step(2, 0) * x);
            let weight = |plane: usize| (step(plane, 1) * y + step(plane, 0) * x) * correction;
            weights = [weight(0), weight(1)];
        }
        Self { record, layout, place: [column, row], offset: [x, y], weights }
    }

    fn word(&self, at: usize) -> f32 {
        f32::from_bits(self.record[at])
    }

    /// The depth of the sample that lies this many subpixels from the centre, unclamped.
    pub fn depth(&self, sample: [i32; 2]) -> f32 {
        let place = [0, 1].map(|axis| self.place[axis] as f32 + sample[axis] as f32 / SUBPIXELS as f32);
        DepthPlane::of_record(self.record).at(place)
    }

    /// The primary colour (0) or the secondary one (1).
    pub fn color(&self, index: usize) -> Rgba {
        let words = usize::from(self.layout.color_words);
        let stored = |corner: usize| unpack(&self.record[self.layout.colors() + corner * words + 2 * index..]);
        if self.layout.flat {
            return stored(0);
        }
        let weights = self.weights.map(|weight| truncate(weight * 32768.0).clamp(0, ONE.into()) as i16);
        let [first, second, third] = [0, 1, 2].map(stored);
        channels(|channel| {
            let partial = first[channel] + multiply(second[channel], weights[0]);
            partial.saturating_add(multiply(third[channel], weights[1])).max(0)
        })
    }

    /// One of the interpolated floats.
    pub fn float(&self, index: usize) -> f32 {
        let stored =
            |corner: usize| self.word(self.layout.first_float() + corner * usize::from(self.layout.floats) + index);
        stored(0) + stored(1) * self.weights[0] + stored(2) * self.weights[1]
    }

    /// See [`RecordLayout::trim`].
    pub fn trim_values(&self) -> [f32; 4] {
        std::array::from_fn(|word| self.word(self.layout.trim() + word))
    }
}
