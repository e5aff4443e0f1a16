//! Finds the cells that some large records fill between them.
//!
//! A *patch* is successive large records of one draw that hang together, such as the two triangles of a wall. Where two
//! shapes share a side, the fill rule makes one begin exactly where the other ends. So once every side that crosses a
//! cell has met its twin, all of the cell is covered equally often, and one point tells whether that is at all.

use arrayvec::ArrayVec;

use super::cells::{CellSet, Cells};
use super::sides::Sides;
use crate::tiles::shape::{Shape, Side};

/// A patch with more sides that wait for their twins is given up.
const MAX_OPEN_SIDES: usize = 16;

/// A side that has not met its twin.
struct OpenSide {
    side: Side,
    crossed: CellSet,
}

pub struct Patch {
    open_sides: ArrayVec<OpenSide, MAX_OPEN_SIDES>,
    /// The cells whose probes it covers.
    probed: CellSet,
    /// Bounds its distances.
    farthest: Cells,
}

/// Cells that a patch has come to fill.
pub struct Filling {
    pub cells: CellSet,
    pub farthest: Cells,
}

impl Patch {
    pub fn new() -> Self {
        Self { open_sides: ArrayVec::new(), probed: 0, farthest: Cells::NEG_INFINITY }
    }

    /// Makes the next shape start a new patch.
    #[inline]
    pub fn end(&mut self) {
        self.open_sides.clear();
    }

    /// Whether a shape belongs to it: there is room, and it has a corner at the end of an open side.
    #[inline(always)]
    pub fn takes(&self, shape: &Shape) -> bool {
        let meets = |Side { from, to }: Side| {
            shape.corners.iter().fold(false, |meets, &corner| meets | (corner == from) | (corner == to))
        };
        self.open_sides.remaining_capacity() >= shape.sides && self.open_sides.iter().any(|open| meets(open.side))
    }

    #[inline]
    pub fn restart(&mut self) {
        self.open_sides.clear();
        self.probed = 0;
        self.farthest = Cells::NEG_INFINITY;
    }

    /// Adds a shape that it [takes](Self::takes), or its first.
    #[inline(always)]
    pub fn add(&mut self, shape: &Shape, sides: &Sides, farthest: Cells) -> Option<Filling> {
        let mut has_twin = [false; 4];
        self.open_sides.retain(|open| {
            let is_twin = |&index: &usize| {
                let side = shape.side(index);
                (side.from == open.side.to) & (side.to == open.side.from) & !has_twin[index]
            };
            let twin = (0..shape.sides).find(is_twin);
            if let Some(index) = twin {
                has_twin[index] = true;
            }
            twin.is_none()
        });
        for index in (0..shape.sides).filter(|&index| !has_twin[index]) {
            let crossed = sides.crossed_by(index);
            if crossed != 0 {
                self.open_sides.push(OpenSide { side: shape.side(index), crossed });
            }
        }
        self.probed |= sides.probed();
        self.farthest.raise(sides.touched, farthest);

        let crossed = self.open_sides.iter().fold(0, |crossed, open| crossed | open.crossed);
        let cells = self.probed & !crossed;
        if cells == 0 {
            return None;
        }
        // These cells start afresh, so that a nearer layer of the same patch gives a tighter bound.
        let filling = Filling { cells, farthest: self.farthest };
        self.probed &= !cells;
        self.farthest.lower(cells, Cells::NEG_INFINITY);
        Some(filling)
    }
}
