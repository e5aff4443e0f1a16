//! A record's values along a span, a quad at a time.

use std::cell::OnceCell;

use cullet_pipeline::numeric::SUBPIXELS;
use cullet_pipeline::{RecordLayout, Samples};

use crate::emit::{F32x4, I16x8, Int, Rgba, Vector};

/// What does not change along a span.
pub struct Row<'a> {
    record: Int<'a>,
    layout: RecordLayout,
    /// From the primitive's first corner, in pixels.
    y: F32x4<'a>,
    /// For each sample, the depth in the first corner's column.
    depths: Vec<F32x4<'a>>,
    /// The same for the three planes of the weights.
    weights: Option<[F32x4<'a>; 3]>,
}

impl<'a> Row<'a> {
    /// `tested` are the samples whose depth is needed.
    pub fn new(record: Int<'a>, layout: RecordLayout, y: F32x4<'a>, tested: Option<Samples>) -> Self {
        let word = |at: usize| record.float(4 * at);
        let depth =
            |&[_, sample]: &[i32; 2]| word(RecordLayout::DEPTH) + word(RecordLayout::DEPTH + 2) * shifted(y, sample);
        let depths = tested.map_or(&[][..], Samples::offsets).iter().map(depth).collect();
        let rise = |plane: usize| word(RecordLayout::WEIGHTS + 2 * plane + 1) * y;
        Self { record, layout, y, depths, weights: layout.interpolates().then(|| [rise(0), rise(1), rise(2) + 1.0]) }
    }
}

/// An offset in pixels plus one in subpixels.
pub fn shifted(pixels: F32x4, subpixels: i32) -> F32x4 {
    if subpixels == 0 { pixels } else { pixels + subpixels as f32 / SUBPIXELS as f32 }
}

/// The centres of a quad's pixels.
pub struct Quad<'a, 'r> {
    row: &'r Row<'a>,
    /// From the primitive's first corner, in pixels.
    pub offset: [F32x4<'a>; 2],
    weights: OnceCell<[F32x4<'a>; 2]>,
    color_weights: OnceCell<[I16x8<'a>; 2]>,
}

impl<'a, 'r> Quad<'a, 'r> {
    pub fn new(row: &'r Row<'a>, x: F32x4<'a>) -> Self {
        Self { row, offset: [x, row.y], weights: OnceCell::new(), color_weights: OnceCell::new() }
    }

    fn word(&self, at: usize) -> F32x4<'a> {
        self.row.record.float(4 * at)
    }

    /// The depth of a sample that lies this many subpixels right of the centre, unclamped.
    pub fn depth(&self, sample: usize, sample_x: i32) -> F32x4<'a> {
        self.row.depths[sample] + self.word(RecordLayout::DEPTH + 1) * shifted(self.offset[0], sample_x)
    }

    /// The second and third corner's weights, corrected for perspective.
    fn weights(&self) -> [F32x4<'a>; 2] {
        *self.weights.get_or_init(|| {
            let starts = self.row.weights.expect("the record interpolates");
            let plane = |plane: usize| starts[plane] + self.word(RecordLayout::WEIGHTS + 2 * plane) * self.offset[0];
            let correction = plane(2).divide(1.0);
            [0, 1].map(|index| plane(index) * correction)
        })
    }

    /// The primary colour (0) or the secondary one (1).
    pub fn color(&self, index: usize) -> Rgba<'a> {
        let layout = self.row.layout;
        let offset = |corner: usize| 4 * (layout.colors() + corner * usize::from(layout.color_words) + 2 * index);
        if layout.flat {
            return Rgba::load(self.row.record, offset(0));
        }
        let [second, third] = *self.color_weights.get_or_init(|| {
            let scale = self.offset[0].constant(32768.0);
            let [second, third] = self.weights().map(|weight| (weight * scale).truncate());
            let both = second.narrow(third);
            let both = both.max(both.constant(0));
            [0, 8].map(|half| both.pick_bytes(|byte| half + byte / 4 * 2 + byte % 2))
        });
        let channels = |half: usize| {
            let stored = |corner: usize| self.row.record.word::<I16x8>(offset(corner) + half);
            let partial = stored(1).mul_q15(second) + stored(0);
            partial.saturating_add(stored(2).mul_q15(third)).max(partial.constant(0))
        };
        Rgba { rb: channels(0), ga: channels(4) }
    }

    /// One of the interpolated floats.
    pub fn float(&self, index: usize) -> F32x4<'a> {
        let (layout, [second, third]) = (self.row.layout, self.weights());
        let stored = |corner: usize| self.word(layout.first_float() + corner * usize::from(layout.floats) + index);
        stored(1) * second + stored(0) + stored(2) * third
    }

    /// One of the words of [`RecordLayout::outline`].
    pub fn outline(&self, index: usize) -> F32x4<'a> {
        self.word(self.row.layout.outline() + index)
    }
}
