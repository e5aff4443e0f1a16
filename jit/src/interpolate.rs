//! A record's values along a span, a stamp at a time.

use cullet_pipeline::numeric::SUBPIXELS;
use cullet_pipeline::{RecordLayout, Samples};

use crate::depth::{DepthPlane, DepthRow};
use crate::emit::{F32x4, I16x8, Int, Rgba, RgbaVar, Typed, Vector, WORD};
use crate::span;

/// A weight of one in 1.15 fixed point, before it is saturated to 16 bits.
const FULL_WEIGHT: f32 = (1 << 15) as f32;

// A vector has four pixels' weights for the second corner, then those for the third. These give each to both channels.
const SECOND_WEIGHTS: [u8; 16] = [0, 1, 0, 1, 2, 3, 2, 3, 4, 5, 4, 5, 6, 7, 6, 7];
const THIRD_WEIGHTS: [u8; 16] = [8, 9, 8, 9, 10, 11, 10, 11, 12, 13, 12, 13, 14, 15, 14, 15];

// The planes at `RecordLayout::WEIGHTS`.
const SECOND: usize = 0;
const THIRD: usize = 1;
const DIVISOR: usize = 2;

/// What does not change along a span.
pub struct Row<'a> {
    pub record: Int<'a>,
    layout: RecordLayout,
    /// From the primitive's first corner, in pixels, as is every `x` here.
    pub y: F32x4<'a>,
    /// For each distinct sample, the depths in its row, and its offset along x.
    depths: Vec<(DepthRow<'a>, i32)>,
    /// The three planes of the weights in the first corner's column.
    weights: Option<[F32x4<'a>; 3]>,
}

impl<'a> Row<'a> {
    /// `tested` are the samples whose depth is needed.
    pub fn new(record: Int<'a>, layout: RecordLayout, y: F32x4<'a>, tested: Option<Samples>) -> Self {
        let mut depths = Vec::new();
        if let Some(samples) = tested {
            let plane = DepthPlane::of_record(record);
            for &[sample_x, sample_y] in span::distinct(samples) {
                let row = plane.row(shifted(y, sample_y));
                depths.push((row, sample_x));
            }
        }
        let rise = |plane: usize| weight_step(record, plane, 1) * y;
        let weights = layout.interpolates().then(|| [rise(SECOND), rise(THIRD), rise(DIVISOR) + 1.0]);
        Self { record, layout, y, depths, weights }
    }

    /// One distinct sample's depth, unclamped.
    pub fn depth(&self, x: F32x4<'a>, sample: usize) -> F32x4<'a> {
        let (depths, sample_x) = self.depths[sample];
        depths.at(shifted(x, sample_x))
    }

    /// The second and third corner's weights, corrected for perspective, if anything is interpolated.
    pub fn weights(&self, x: F32x4<'a>) -> Option<[F32x4<'a>; 2]> {
        let starts = self.weights?;
        let plane = |plane: usize| starts[plane] + weight_step(self.record, plane, 0) * x;
        let correction = plane(DIVISOR).recip();
        Some([plane(SECOND) * correction, plane(THIRD) * correction])
    }

    /// One of the words of [`RecordLayout::trim`].
    pub fn trim_value(&self, index: usize) -> F32x4<'a> {
        self.record.float(WORD * (self.layout.trim() + index))
    }
}

/// How much one of a record's weight planes changes in a pixel along an axis.
fn weight_step(record: Int, plane: usize, axis: usize) -> F32x4 {
    record.float(WORD * (RecordLayout::WEIGHTS + 2 * plane + axis))
}

/// An offset in pixels plus one in subpixels.
pub fn shifted(pixels: F32x4, subpixels: i32) -> F32x4 {
    if subpixels == 0 { pixels } else { pixels + subpixels as f32 / SUBPIXELS as f32 }
}

/// A record's varyings at the centres of a stamp's pixels.
pub struct Varyings<'a> {
    record: Int<'a>,
    layout: RecordLayout,
    weights: Option<[F32x4<'a>; 2]>,
}

impl<'a> Varyings<'a> {
    pub fn new(record: Int<'a>, layout: RecordLayout, weights: Option<[F32x4<'a>; 2]>) -> Self {
        Self { record, layout, weights }
    }

    /// The primary colour (0) or the secondary one (1).
    pub fn color(&self, index: usize) -> Rgba<'a> {
        let layout = self.layout;
        let offset = |corner: usize| WORD * (layout.colors() + corner * usize::from(layout.color_words) + 2 * index);
        let weights = match self.weights {
            Some(weights) if !layout.flat => weights,
            _ => return Rgba::load(self.record, offset(0)),
        };
        if layout.floats == 0 {
            return self.interpolated(weights, offset);
        }
        // Sprites, glyphs and evenly lit floors have a colour at each vertex, and it is the same one.
        let e = self.record.emitter();
        let color = RgbaVar::new(Rgba::gray(I16x8::of(e, [0])));
        let differences = self.record.load::<Int>(offset(1)) | self.record.load::<Int>(offset(2));
        let interpolate = || color.set(self.interpolated(weights, offset));
        let copy = || color.set(Rgba::load(self.record, offset(0)));
        e.either(differences.differs(0), interpolate, copy);
        color.get()
    }

    /// The colour whose value and differences lie at `offset(0)`, `offset(1)` and `offset(2)`.
    fn interpolated(&self, weights: [F32x4<'a>; 2], offset: impl Fn(usize) -> usize) -> Rgba<'a> {
        let [second, third] = weights.map(|weight| (weight * FULL_WEIGHT).truncate());
        // A pixel's centre may lie outside the primitive. Narrowing clamps its weights above, and `max` below.
        let both = second.narrow(third);
        let both = both.max(both.constant(0));
        let second = both.pick_bytes(SECOND_WEIGHTS);
        let third = both.pick_bytes(THIRD_WEIGHTS);
        let channels = |half: usize| {
            let stored = |corner: usize| self.record.word::<I16x8>(offset(corner) + half);
            let partial = stored(1).mul_q15(second) + stored(0);
            partial.saturating_add(stored(2).mul_q15(third)).max(partial.constant(0))
        };
        Rgba { rb: channels(0), ga: channels(WORD) }
    }

    /// One of the interpolated floats.
    pub fn float(&self, index: usize) -> F32x4<'a> {
        let [second, third] = self.weights.expect("floats are interpolated");
        let first = self.layout.first_float() + index;
        let stored = |corner: usize| self.record.float(WORD * (first + corner * usize::from(self.layout.floats)));
        stored(1) * second + stored(0) + stored(2) * third
    }
}
