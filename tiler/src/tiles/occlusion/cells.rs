//! The 4×4 *cells* that hierarchical Z divides a tile into, and a number for each.

use cullet_pipeline::numeric::SUBPIXELS;
use cullet_pipeline::{Rect, Samples};
use glam::Vec4;

/// Cells along each side of a tile.
pub const SIDE: usize = 4;

/// Some of a tile's cells: a bit for each, row by row.
pub type CellSet = u16;
pub const ALL: CellSet = CellSet::MAX;

/// For each set of the four cells in a row: infinity for those in it, and minus infinity for the others.
static INFINITIES: [Vec4; 1 << SIDE] = {
    let mut table = [Vec4::ZERO; _];
    let mut set = 0;
    while set < table.len() {
        let mut row = [f32::NEG_INFINITY; SIDE];
        let mut column = 0;
        while column < SIDE {
            if set >> column & 1 == 1 {
                row[column] = f32::INFINITY;
            }
            column += 1;
        }
        table[set] = Vec4::from_array(row);
        set += 1;
    }
    table
};

/// The cells that are in one of these `rows` and one of these `columns`. Each has four bits.
#[inline(always)]
pub fn crossings(rows: u32, columns: u32) -> CellSet {
    let first_column = (rows & 1) | (rows & 2) << 3 | (rows & 4) << 6 | (rows & 8) << 9;
    (first_column * columns) as CellSet
}

/// A number for each cell, none of them NaN. A vector is a row.
#[derive(Clone, Copy)]
pub struct Cells(pub [Vec4; SIDE]);

impl Cells {
    pub const INFINITY: Self = Self::splat(f32::INFINITY);
    pub const NEG_INFINITY: Self = Self::splat(f32::NEG_INFINITY);

    #[inline(always)]
    pub const fn splat(value: f32) -> Self {
        Self([Vec4::splat(value); SIDE])
    }

    #[inline(always)]
    fn by_row(row: impl Fn(usize) -> Vec4) -> Self {
        Self([row(0), row(1), row(2), row(3)])
    }

    /// Each cell's is that of its row plus that of its column.
    #[inline(always)]
    pub fn sums(rows: Vec4, columns: Vec4) -> Self {
        Self::by_row(|row| Vec4::splat(rows[row]) + columns)
    }

    #[inline(always)]
    pub fn plus(self, value: f32) -> Self {
        Self::by_row(|row| self.0[row] + value)
    }

    #[inline(always)]
    pub fn min(self, other: Self) -> Self {
        Self::by_row(|row| self.0[row].min(other.0[row]))
    }

    #[inline(always)]
    pub fn max(self, other: Self) -> Self {
        Self::by_row(|row| self.0[row].max(other.0[row]))
    }

    /// The cells in which it is no greater than `other`.
    #[inline(always)]
    pub fn at_most(self, other: Self) -> CellSet {
        let row = |row: usize| self.0[row].cmple(other.0[row]).bitmask() << (SIDE * row);
        (row(0) | row(1) | row(2) | row(3)) as CellSet
    }

    /// Infinity in `cells`, and minus infinity elsewhere.
    #[inline(always)]
    fn infinities(cells: CellSet) -> Self {
        Self::by_row(|row| INFINITIES[usize::from(cells) >> (SIDE * row) & 0b1111])
    }

    /// Takes the lesser of the two, in `cells` only.
    #[inline(always)]
    pub fn lower(&mut self, cells: CellSet, to: Self) {
        *self = self.min(to.max(Self::infinities(!cells)));
    }

    /// Takes the greater of the two, in `cells` only.
    #[inline(always)]
    pub fn raise(&mut self, cells: CellSet, to: Self) {
        *self = self.max(to.min(Self::infinities(cells)));
    }
}

/// Where the cells are along one axis, in pixels, with pixels' centres at whole numbers.
#[derive(Clone, Copy)]
pub struct Axis {
    pub starts: Vec4,
    pub ends: Vec4,
    pub centers: Vec4,
    /// From a cell's centre to either end.
    pub half_size: f32,
}

impl Axis {
    /// Equal parts from the first sample of some pixels to the last. All of this is exact.
    fn new(first_pixel: i32, end_pixel: i32, samples: Samples) -> Self {
        let offset = samples.max_offset() as f32 / SUBPIXELS as f32;
        let first = first_pixel as f32 - offset;
        let last = (end_pixel - 1) as f32 + offset;
        let size = (last - first) / SIDE as f32;
        let starts = first + size * Vec4::new(0.0, 1.0, 2.0, 3.0);
        Self { starts, ends: starts + size, centers: starts + size / 2.0, half_size: size / 2.0 }
    }
}

/// The cells of the pixels that a draw may touch in a tile. Those of a whole tile have 16×16 pixels each.
#[derive(Clone, Copy)]
pub struct CellGrid {
    pub x: Axis,
    pub y: Axis,
}

impl CellGrid {
    pub fn new(pixels: Rect, samples: Samples) -> Self {
        Self { x: Axis::new(pixels.x0, pixels.x1, samples), y: Axis::new(pixels.y0, pixels.y1, samples) }
    }
}
