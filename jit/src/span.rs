//! What the cover stage tells the shade stage.
//!
//! A *span* is the quads that one record touches in one row of quads, from the start of a [stamp](crate::stamp) on. In each row of samples it covers a *stretch* of
//! pixels, given as two bytes. The *start* is the span's first column less the stretch's. The other is the length.
//!
//! The start plus a pixel's column in the span is how far along the stretch that pixel is. Before the stretch this
//! wraps to a large number, so one unsigned comparison with the length tells whether the pixel is inside. x86 compares
//! only signed bytes, so both are stored offset by 128, which keeps their order.

use cullet_pipeline::Samples;

use crate::emit::{I8x16, I32x4, Int, Typed, VECTOR, Var, Vector, WORD};

// The offsets of a span's fields, in bytes. Its stretches follow them.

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

/// Offsets a stretch's byte by 128.
pub const BYTE_OFFSET: i8 = i8::MIN;

/// Spans that the cover stage writes before the shade stage must take them.
pub const CAPACITY: usize = 384;
/// Bytes in the largest span.
pub const MAX_SIZE: usize = 32;

/// The offsets of the samples that need stretches of their own: only one, if all lie at the centre.
pub fn distinct(samples: Samples) -> &'static [[i32; 2]] {
    match samples {
        Samples::Four => samples.offsets(),
        _ => Samples::One.offsets(),
    }
}

/// Where the stretches are: for each distinct sample, the lower and upper row's starts and then their lengths.
///
/// One sample's are the last word of the span's first 16 bytes. Four samples' are 16 more.
fn stretches(samples: Samples) -> usize {
    if distinct(samples).len() == 1 { VECTOR - WORD } else { VECTOR }
}

/// Bytes in a span.
pub fn size(samples: Samples) -> usize {
    stretches(samples) + WORD * distinct(samples).len()
}

/// The first column (0) or row (1) in the tile, in every lane. `head` is the span's first 16 bytes.
pub fn place(head: I32x4, axis: usize) -> I32x4 {
    // No span has 256 bytes, so this byte is zero, and can fill the rest of each lane.
    const ZERO: usize = KEPT_BYTES + 1;
    let lane = [[COLUMN, ROW][axis], ZERO, ZERO, ZERO];
    head.pick_bytes(std::array::from_fn(|byte| lane[byte % WORD] as u8))
}

/// How stretches are spread over a vector, so that each byte stands for one sample of one pixel of a quad.
///
/// A quad's pixels are in the order lower left, lower right, upper left, upper right.
struct Spread {
    /// For each byte, the place of its row's start.
    starts: [u8; 16],
    /// For each byte, the place of its row's length.
    lengths: [u8; 16],
    /// For each byte, its pixel's column in the quad.
    columns: [u8; 16],
}

/// Each pixel has four bytes alike, so that comparing them gives a mask at once.
const ONE_SAMPLE: Spread = Spread {
    starts: [12, 12, 12, 12, 12, 12, 12, 12, 13, 13, 13, 13, 13, 13, 13, 13],
    lengths: [14, 14, 14, 14, 14, 14, 14, 14, 15, 15, 15, 15, 15, 15, 15, 15],
    columns: [0, 0, 0, 0, 1, 1, 1, 1, 0, 0, 0, 0, 1, 1, 1, 1],
};

/// Each sample has four bytes, one for each pixel.
const FOUR_SAMPLES: Spread = Spread {
    starts: [0, 0, 1, 1, 4, 4, 5, 5, 8, 8, 9, 9, 12, 12, 13, 13],
    lengths: [2, 2, 3, 3, 6, 6, 7, 7, 10, 10, 11, 11, 14, 14, 15, 15],
    columns: [0, 1, 0, 1, 0, 1, 0, 1, 0, 1, 0, 1, 0, 1, 0, 1],
};

/// For each of [`FOUR_SAMPLES`], its four bytes widened to the lanes of a mask.
const SAMPLE_MASKS: [[u8; 16]; 4] = [
    [0, 0, 0, 0, 1, 1, 1, 1, 2, 2, 2, 2, 3, 3, 3, 3],
    [4, 4, 4, 4, 5, 5, 5, 5, 6, 6, 6, 6, 7, 7, 7, 7],
    [8, 8, 8, 8, 9, 9, 9, 9, 10, 10, 10, 10, 11, 11, 11, 11],
    [12, 12, 12, 12, 13, 13, 13, 13, 14, 14, 14, 14, 15, 15, 15, 15],
];

/// Walks along a span's stretches, a stamp at a time.
pub struct Coverage<'a> {
    samples: Samples,
    /// How far along its stretch each sample of the next stamp is.
    along: Var<I8x16<'a>>,
    lengths: I8x16<'a>,
}

impl<'a> Coverage<'a> {
    pub fn new(samples: Samples, span: Int<'a>, head: I32x4<'a>) -> Self {
        let (stretches, spread) = match samples {
            Samples::Four => (span.load_group::<I8x16>(VECTOR), FOUR_SAMPLES),
            _ => (head.cast(), ONE_SAMPLE),
        };
        let e = span.emitter();
        let columns = e.by_group(|quad| I8x16::from_bytes(e, spread.columns.map(|column| column + 2 * quad as u8)));
        let along = Var::new(stretches.pick_bytes(spread.starts) + columns);
        let lengths = stretches.pick_bytes(spread.lengths);
        Self { samples, along, lengths }
    }

    /// A mask for each sample of the next stamp.
    pub fn next(&self) -> Vec<I32x4<'a>> {
        let inside = self.along.get().lt(self.lengths);
        self.along.update(|along| along + 2 * along.emitter().groups() as i8);
        match self.samples {
            Samples::Four => SAMPLE_MASKS.map(|places| inside.pick_bytes(places).cast()).into(),
            _ => vec![inside.cast(); self.samples.count()],
        }
    }
}
