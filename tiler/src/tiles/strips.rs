//! Lends the target's tiles to the threads.
//!
//! A thread takes a *strip* at a time: a few tiles side by side, which it draws and then copies out together.

use arrayvec::ArrayVec;
use cullet_pipeline::{Plane, Rect, TileMut, TilesMut, tile_rect};

use super::output::MAX_STRIP;
use super::plan::PlannedStrip;
use crate::shared_plane::Planes;

/// A tile of one plane.
pub(super) struct PlaneTile<'a> {
    pub tile: TileMut<'a>,
    /// Those of its pixels that are inside the plane.
    pub pixels: Rect,
}

/// The same tile of each of the target's planes.
pub(super) type TargetTile<'a> = Planes<PlaneTile<'a>>;

pub(super) struct Strip<'a> {
    pub first_column: usize,
    pub row: usize,
    pub tiles: ArrayVec<TargetTile<'a>, MAX_STRIP>,
}

/// A strip, as it waits for its thread. That takes the same time to make whatever the number of its tiles.
pub(super) struct LentStrip<'a> {
    first_column: usize,
    row: usize,
    len: usize,
    planes: Planes<LentTiles<'a>>,
}

struct LentTiles<'a> {
    tiles: TilesMut<'a>,
    /// All the pixels of their plane.
    plane: Rect,
}

impl LentStrip<'_> {
    #[inline]
    pub fn open(&mut self) -> Strip<'_> {
        let (first_column, row) = (self.first_column, self.row);
        let mut planes = self.planes.map_mut(|lent| LentTiles { tiles: lent.tiles.reborrow(), plane: lent.plane });
        let mut strip = Strip { first_column, row, tiles: ArrayVec::new() };
        for column in first_column..first_column + self.len {
            strip.tiles.push(planes.map_mut(|lent| PlaneTile {
                tile: lent.tiles.next().expect("each plane lends the whole strip"),
                pixels: tile_rect(column, row).intersect(lent.plane),
            }));
        }
        strip
    }
}

/// Takes the planes apart into strips, which are in the order of their tiles.
pub(super) fn lend<'a>(
    strips: &'a [PlannedStrip],
    columns: usize,
    planes: &'a mut Planes<&mut Plane>,
) -> impl Iterator<Item = LentStrip<'a>> {
    let mut cursors = planes.map_mut(|plane| cursor(plane));
    strips.iter().map(move |strip| {
        let (first_column, row) = (strip.tiles.start % columns, strip.tiles.start / columns);
        let len = strip.tiles.len();
        LentStrip { first_column, row, len, planes: cursors.map_mut(|take_tiles| take_tiles(first_column, row, len)) }
    })
}

/// A function that takes a number of a plane's tiles from a column and row on. It only goes forward.
fn cursor<'a>(plane: &'a mut Plane) -> impl FnMut(usize, usize, usize) -> LentTiles<'a> {
    // A plane may be wider than the target, and then numbers its tiles differently.
    let columns = plane.columns();
    let rect = plane.rect();
    let mut tiles = plane.tiles_mut();
    let mut next = 0;
    move |column, row, count| {
        let first = row * columns + column;
        let _skipped = tiles.split_off(first - next);
        next = first + count;
        LentTiles { tiles: tiles.split_off(count), plane: rect }
    }
}
