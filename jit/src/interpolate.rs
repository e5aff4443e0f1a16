//! A record's values along a span, a quad at a time.

use cullet_pipeline::numeric::SUBPIXELS;
use cullet_pipeline::{RecordLayout, Samples};

use crate::depth::{DepthPlane, DepthRow};
use crate::emit::{Choice, F32x4, I16x8, Int, Rgba, Typed, Vector};
use crate::span;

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
        let word = |at: usize| record.float(4 * at);
        let depth =
            |&[sample_x, sample_y]: &[i32; 2]| (DepthPlane::of_record(record).row(shifted(y, sample_y)), sample_x);
        let depths = tested.map_or(&[][..], span::distinct).iter().map(depth).collect();
        let rise = |plane: usize| word(RecordLayout::WEIGHTS + 2 * plane + 1) * y;
        Self { record, layout, y, depths, weights: layout.interpolates().then(|| [rise(0), rise(1), rise(2) + 1.0]) }
    }

    /// One distinct sample's depth, unclamped.
    pub fn depth(&self, x: F32x4<'a>, sample: usize) -> F32x4<'a> {
        let (depths, sample_x) = self.depths[sample];
        depths.at(shifted(x, sample_x))
    }

    /// The second and third corner's weights, corrected for perspective, if anything is interpolated.
    pub fn weights(&self, x: F32x4<'a>) -> Option<[F32x4<'a>; 2]> {
        let starts = self.weights?;
        let plane = |plane: usize| starts[plane] + self.record.float(4 * (RecordLayout::WEIGHTS + 2 * plane)) * x;
        let correction = plane(2).recip();
        Some([0, 1].map(|index| plane(index) * correction))
    }

    /// One of the words of [`RecordLayout::trim`].
    pub fn trim_value(&self, index: usize) -> F32x4<'a> {
        self.record.float(4 * (self.layout.trim() + index))
    }
}

/// An offset in pixels plus one in subpixels.
pub fn shifted(pixels: F32x4, subpixels: i32) -> F32x4 {
    if subpixels == 0 { pixels } else { pixels + subpixels as f32 / SUBPIXELS as f32 }
}

/// A record's varyings at the centres of a quad's pixels.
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
        let offset = |corner: usize| 4 * (layout.colors() + corner * usize::from(layout.color_words) + 2 * index);
        let Some(weights) = self.weights.filter(|_| !layout.flat) else { return Rgba::load(self.record, offset(0)) };
        if layout.floats == 0 {
            return self.interpolated(weights, offset);
        }
        // Sprites, glyphs and evenly lit floors have a colour at each vertex, and it is the same one.
        let color = Choice::new(Rgba::gray(I16x8::of(self.record.emitter(), [0])));
        let differences = self.record.load::<Int>(offset(1)) | self.record.load::<Int>(offset(2));
        let constant = || color.set(Rgba::load(self.record, offset(0)));
        self.record.emitter().either(
            differences.differs(0),
            || color.set(self.interpolated(weights, offset)),
            constant,
        );
        color.get()
    }

    /// The colour whose value and differences lie at `offset(0)`, `offset(1)` and `offset(2)`.
    fn interpolated(&self, weights: [F32x4<'a>; 2], offset: impl Fn(usize) -> usize) -> Rgba<'a> {
        let [second, third] = weights.map(|weight| (weight * 32768.0).truncate());
        let both = second.narrow(third);
        let both = both.max(both.constant(0));
        let [second, third] = [0, 8].map(|half| both.pick_bytes(|byte| half + byte / 4 * 2 + byte % 2));
        let channels = |half: usize| {
            let stored = |corner: usize| self.record.word::<I16x8>(offset(corner) + half);
            let partial = stored(1).mul_q15(second) + stored(0);
            partial.saturating_add(stored(2).mul_q15(third)).max(partial.constant(0))
        };
        Rgba { rb: channels(0), ga: channels(4) }
    }

    /// One of the interpolated floats.
    pub fn float(&self, index: usize) -> F32x4<'a> {
        let [second, third] = self.weights.expect("floats are interpolated");
        let first = self.layout.first_float() + index;
        let stored = |corner: usize| self.record.float(4 * (first + corner * usize::from(self.layout.floats)));
        stored(1) * second + stored(0) + stored(2) * third
    }
}
