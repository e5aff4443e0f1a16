//! The spans of four shapes in one row of quads, in the form that [`span`] describes.
//!
//! Once found, columns and rows fit in 16 bits. So a vector here has eight lanes: the quads' lower row of pixels for
//! each of the four shapes, and then their upper row.

use cullet_pipeline::numeric::{SUBPIXEL_BITS, SUBPIXELS};
use cullet_pipeline::{Samples, TILE_BITS, TILE_SIZE};

use super::side::Side;
use crate::emit::places::SWAP_HALVES;
use crate::emit::{I8x16, I16x8, I32x4, Vector};
use crate::span;

/// From a start and a length in each of the eight lanes, to a word for each shape: its two starts, then its two lengths.
const STRETCHES_BY_SHAPE: [u8; 16] = [0, 8, 1, 9, 2, 10, 3, 11, 4, 12, 5, 13, 6, 14, 7, 15];

/// Four shapes, within the pixels that may be drawn. Columns are biased.
pub struct Shapes<'a> {
    pub samples: Samples,
    pub stamp_quads: usize,
    /// Either may be the left one.
    pub sides: [Side<'a>; 2],
    /// For each distinct sample, the first row in which it may be covered and the one after the last.
    pub rows: Vec<[I16x8<'a>; 2]>,
    pub first_column: I16x8<'a>,
    pub end_column: I16x8<'a>,
}

/// The pixels of a row in which one sample is covered.
#[derive(Clone, Copy)]
struct Stretch<'a> {
    first: I16x8<'a>,
    len: I16x8<'a>,
}

/// The columns around some stretches. With the end's bits flipped, one unsigned minimum widens either side, and all
/// ones on both sides stands for no column at all.
#[derive(Clone, Copy)]
struct Extent<'a> {
    first: I16x8<'a>,
    flipped_end: I16x8<'a>,
}

impl<'a> Shapes<'a> {
    /// The words of each shape's span in the row of quads that starts at `row`, four at a time.
    pub fn spans(&self, record: I32x4<'a>, row: I32x4<'a>) -> Vec<[I32x4<'a>; 4]> {
        let mut stretches = Vec::new();
        for (sample, &offset) in span::distinct(self.samples).iter().enumerate() {
            stretches.push(self.stretch(row, sample, offset));
        }
        let mut extent = stretches[0].extent();
        for stretch in &stretches[1..] {
            extent = extent.union(stretch.extent());
        }
        let extent = extent.of_both_rows();
        // A stamp starts at a multiple of its width, so none reaches out of the tile.
        let first_column = extent.first & -(2 * self.stamp_quads as i16);

        let first = first_column.widen_low();
        let end = extent.flipped_end.widen_low() ^ i32::from(u16::MAX);
        let column_in_tile = first & (TILE_SIZE - 1);
        let row_in_tile = row & (TILE_SIZE - 1);
        // The row is even, so this is `row / 2 * (TILE_SIZE / 2) + column / 2`.
        let first_quad = (row_in_tile << (TILE_BITS - 2)) + (column_in_tile >> 1);
        let end_quad = first_quad + ((end - first + 1) >> 1);
        let quads = first_quad | (end_quad << 16);
        let column_and_row = column_in_tile | (row_in_tile << 8);
        let kept_bytes = first.lt(end) & (span::size(self.samples) << 16) as i32;
        let place = column_and_row | kept_bytes;

        let stretches: Vec<I32x4> = stretches.iter().map(|stretch| stretch.encode(first_column)).collect();
        match stretches[..] {
            // The fourth word is padding.
            [a, b, c, d] => vec![[record, quads, place, place], [a, b, c, d]],
            _ => vec![[record, quads, place, stretches[0]]],
        }
    }

    /// Where one sample, `[x, y]` subpixels from its pixel's centre, is covered in the quads that start at `row`.
    fn stretch(&self, row: I32x4<'a>, sample: usize, [x, y]: [i32; 2]) -> Stretch<'a> {
        let lower_y = (row << SUBPIXEL_BITS) + (SUBPIXELS / 2 + y);
        let upper_y = (row << SUBPIXEL_BITS) + (SUBPIXELS + SUBPIXELS / 2 + y);
        let [a, b] = self.sides.map(|side| {
            let lower = side.first_column(lower_y, x);
            let upper = side.first_column(upper_y, x);
            lower.narrow_unsigned(upper)
        });
        // A sample on the left side is the first inside, and one on the right side the first outside: the fill rule.
        let first = a.unsigned_min(b).unsigned_max(self.first_column);
        let end = a.unsigned_max(b).unsigned_min(self.end_column);
        let len = end.sub_to_zero(first);

        // Above and below the shape its sides mean nothing.
        let rows = row.narrow(row + 1);
        let [first_row, end_row] = self.rows[sample];
        let len = (len & rows.lt(end_row)).and_not(rows.lt(first_row));
        Stretch { first, len }
    }
}

impl<'a> Stretch<'a> {
    fn extent(self) -> Extent<'a> {
        let is_empty = self.len.eq(self.len.constant(0));
        let first = self.first | is_empty;
        let flipped_end = ((self.first + self.len) ^ !0) | is_empty;
        Extent { first, flipped_end }
    }

    /// Its word in each shape's span, which starts at `first_column`.
    fn encode(self, first_column: I16x8<'a>) -> I32x4<'a> {
        let start = (first_column - self.first) & 0xff;
        let start_and_len = (start | (self.len << 8)).cast::<I8x16>();
        (start_and_len.pick_bytes(STRETCHES_BY_SHAPE) ^ span::BYTE_OFFSET).cast()
    }
}

impl Extent<'_> {
    fn union(self, other: Self) -> Self {
        Self {
            first: self.first.unsigned_min(other.first),
            flipped_end: self.flipped_end.unsigned_min(other.flipped_end),
        }
    }

    /// The union of each shape's lower and upper row, in the lanes of both.
    fn of_both_rows(self) -> Self {
        let [first, flipped_end] =
            [self.first, self.flipped_end].map(|rows| rows.unsigned_min(rows.shuffle(rows, SWAP_HALVES)));
        Self { first, flipped_end }
    }
}
