//! What the cover stage tells the shade stage.
//!
//! A *span* is the quads that one record touches in one row of quads. In each row of samples it covers a stretch of
//! pixels, given as two bytes: the span's first column less the stretch's, and the stretch's length. Both are offset by
//! 128, so that one signed comparison tells whether a pixel is inside.

use cullet_pipeline::Samples;

/// The record's first word.
pub const RECORD: usize = 0;
/// The first quad's place in the tile, as 16 bits.
pub const FIRST_QUAD: usize = 4;
/// The place after the last quad's, as 16 bits.
pub const END_QUAD: usize = 6;
/// The first column in the tile, as a byte.
pub const COLUMN: usize = 8;
/// The first row in the tile, as a byte.
pub const ROW: usize = 9;
/// The span's size if it has a quad, or else zero, as 16 bits.
pub const KEPT_BYTES: usize = 10;

/// Spans that the cover stage writes before the shade stage must take them.
pub const CAPACITY: usize = 384;
/// Bytes in the largest span.
pub const MAX_SIZE: usize = 32;

/// Where the stretches are: for each sample, the lower and upper row's starts and then their lengths.
pub fn stretches(samples: Samples) -> usize {
    if samples == Samples::One { 12 } else { 16 }
}

/// Bytes in a span.
pub fn size(samples: Samples) -> usize {
    stretches(samples) + 4 * samples.count()
}
