//! What the cover stage tells the shade stage.
//!
//! A *span* is the quads that one record touches in one row of quads, from the start of a [stamp](crate::stamp) on. In
//! each row of samples it covers a *stretch* of pixels, given as two bytes: its length, and then the low byte of its
//! first column in the window.
//!
//! A pixel's column less that one is how far along the stretch the pixel is. Before the stretch this wraps to a large
//! number, so one unsigned comparison with the length tells whether the pixel is inside. x86 compares only signed bytes,
//! so both are stored offset by 128, which keeps their order.

use cullet_pipeline::{Samples, TILE_BITS, TILE_SIZE};

use crate::emit::{GROUP, I8x16, I16x8, I32x4, Int, Typed, Var, Vector, WORD};

// The offsets of a span's fields, in bytes. Its stretches follow them.
/// The record's first word.
pub const RECORD: usize = 0;
/// The first pixel's *place* in the tile, as 16 bits: its column, plus the tile's width for each row of quads below.
pub const FIRST_PLACE: usize = 4;
/// The place after the last pixel's, as 16 bits.
pub const END_PLACE: usize = 6;
/// The span's size if it has a pixel, or else zero.
pub const KEPT_BYTES: usize = 8;

/// A record has at most one span in each row of quads.
pub const MOST_OF_A_RECORD: usize = TILE_SIZE as usize / 2;
/// The spans that there is room for.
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

/// Where the stretches are: for each distinct sample, the lower row's and then the upper row's.
///
/// One sample's are the last word of the span's first 16 bytes. Four samples' are 16 more.
fn stretches(samples: Samples) -> usize {
    if distinct(samples).len() == 1 { GROUP - WORD } else { GROUP }
}

/// Bytes in a span.
pub fn size(samples: Samples) -> usize {
    stretches(samples) + WORD * distinct(samples).len()
}

/// What is added to a stretch whose column counts from this one, the first of its tile.
pub fn stretch_offsets(tile_column: I32x4) -> I16x8 {
    ((tile_column << 8) + 0x8080).doubled()
}

/// The span's first column and row in the tile, in every lane.
pub fn first_pixel(span: Int) -> [I32x4; 2] {
    let place: I32x4 = span.word(FIRST_PLACE);
    [place & (TILE_SIZE - 1), (place >> (TILE_BITS - 1)) & (TILE_SIZE - 2)]
}

/// How stretches are spread over a vector, so that each byte stands for one sample of one pixel of a quad.
///
/// A quad's pixels are in the order lower left, lower right, upper left, upper right.
struct Spread {
    /// For each byte, the place of its row's length. The first column comes after it.
    lengths: [u8; 16],
    /// For each byte, the place of its pixel's column among those of the quad's lanes.
    columns: [u8; 16],
}

/// Each pixel has four bytes alike, so that comparing them gives a mask at once.
const ONE_SAMPLE: Spread = Spread {
    lengths: [12, 12, 12, 12, 12, 12, 12, 12, 14, 14, 14, 14, 14, 14, 14, 14],
    columns: [0, 0, 0, 0, 4, 4, 4, 4, 8, 8, 8, 8, 12, 12, 12, 12],
};

/// Each sample has four bytes, one for each pixel.
const FOUR_SAMPLES: Spread = Spread {
    lengths: [0, 0, 2, 2, 4, 4, 6, 6, 8, 8, 10, 10, 12, 12, 14, 14],
    columns: [0, 4, 8, 12, 0, 4, 8, 12, 0, 4, 8, 12, 0, 4, 8, 12],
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
    /// `columns` are those of the pixels of the span's first stamp, in the window.
    pub fn new(samples: Samples, span: Int<'a>, columns: I32x4<'a>) -> Self {
        let (offset, spread) = if samples == Samples::Four { (GROUP, FOUR_SAMPLES) } else { (0, ONE_SAMPLE) };
        let stretches: I8x16 = span.load_group(offset);
        let first_columns = stretches.pick_bytes(spread.lengths.map(|place| place + 1));
        let along = Var::new(columns.cast::<I8x16>().pick_bytes(spread.columns) - first_columns);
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
