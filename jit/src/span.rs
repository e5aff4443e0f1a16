//! What the cover stage tells the shade stage.
//!
//! A *span* is the quads that one record touches in one row of quads. In each row of samples it covers a stretch of
//! pixels, given as two bytes: the span's first column less the stretch's, and the stretch's length. Both are offset by
//! 128, so that one signed comparison tells whether a pixel is inside.

use cullet_pipeline::Samples;

use crate::emit::{I8x16, I32x4, Int, Typed, Var, Vector};

/// The record's first word.
pub const RECORD: usize = 0;
/// The first quad's place in the tile, as 16 bits.
pub const FIRST_QUAD: usize = 4;
/// The place after the last quad's, as 16 bits.
pub const END_QUAD: usize = 6;
/// The first column in the tile, as a byte.
const COLUMN: usize = 8;
/// The first row in the tile, as a byte.
const ROW: usize = 9;
/// The span's size if it has a quad, or else zero, as 16 bits.
pub const KEPT_BYTES: usize = 10;

/// Spans that the cover stage writes before the shade stage must take them.
pub const CAPACITY: usize = 384;
/// Bytes in the largest span.
pub const MAX_SIZE: usize = 32;

/// The offsets of the samples that need stretches of their own: only one, if all lie at the centre.
pub fn distinct(samples: Samples) -> &'static [[i32; 2]] {
    if samples == Samples::Four { samples } else { Samples::One }.offsets()
}

/// Where the stretches are: for each distinct sample, the lower and upper row's starts and then their lengths.
fn stretches(samples: Samples) -> usize {
    if distinct(samples).len() == 1 { 12 } else { 16 }
}

/// Bytes in a span.
pub fn size(samples: Samples) -> usize {
    stretches(samples) + 4 * distinct(samples).len()
}

/// The first column (0) or row (1) in the tile, in every lane. `head` is the span's first vector.
pub fn place(head: I32x4, axis: usize) -> I32x4 {
    const ZERO: usize = KEPT_BYTES + 1;
    head.pick_bytes(|byte| if byte % 4 == 0 { [COLUMN, ROW][axis] } else { ZERO } as u8)
}

/// Walks along a span's stretches, with a byte for each sample of a quad, or four if a pixel has only one distinct one.
pub struct Coverage<'a> {
    samples: Samples,
    along: Var<I8x16<'a>>,
    lengths: I8x16<'a>,
}

impl<'a> Coverage<'a> {
    pub fn new(samples: Samples, span: Int<'a>, head: I32x4<'a>) -> Self {
        let vector: I8x16 = if samples != Samples::Four { head.cast() } else { span.load(16) };
        let sample_and_pixel = |byte: u8| if samples != Samples::Four { (0, byte / 4) } else { (byte / 4, byte % 4) };
        let field = |field: u8| {
            vector.pick_bytes(|byte| {
                let (sample, pixel) = sample_and_pixel(byte);
                stretches(samples) as u8 % 16 + 4 * sample + field + pixel / 2
            })
        };
        let columns = I8x16::from_bytes(span.emitter(), std::array::from_fn(|byte| sample_and_pixel(byte as u8).1 % 2));
        Self { samples, along: Var::new(field(0) + columns), lengths: field(2) }
    }

    /// A mask for each sample of the next quad.
    pub fn next(&self) -> Vec<I32x4<'a>> {
        let inside = self.along.get().lt(self.lengths);
        self.along.update(|along| along + 2);
        match self.samples {
            Samples::Four => (0..4).map(|sample| inside.pick_bytes(|byte| 4 * sample + byte / 4).cast()).collect(),
            _ => vec![inside.cast(); self.samples.count()],
        }
    }
}
