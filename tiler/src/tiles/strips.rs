//! Lends the target's tiles to the threads.
//!
//! A thread takes a *strip* at a time: a few tiles side by side, which it draws and then copies out together.

use arrayvec::ArrayVec;
use cullet_pipeline::{Plane, Rect, TileMut, tile_rect};

use super::output::MAX_STRIP;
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

/// Joins neighbours among `tiles`, which are sorted, into strips of up to `max_len`.
pub(super) fn strips<'a>(
    tiles: &'a [u32],
    columns: usize,
    max_len: usize,
    planes: &'a mut Planes<&mut Plane>,
) -> impl Iterator<Item = Strip<'a>> + Send {
    let are_neighbours = move |&left: &u32, &right: &u32| {
        let starts_a_row = (right as usize).is_multiple_of(columns);
        left + 1 == right && !starts_a_row
    };
    let mut cursors = planes.map_mut(|plane| cursor(plane));
    tiles.chunk_by(are_neighbours).flat_map(move |neighbours| neighbours.chunks(max_len)).map(move |numbers| {
        let first_column = numbers[0] as usize % columns;
        let row = numbers[0] as usize / columns;
        let tile_at = |column: usize| cursors.map_mut(|take_tile| take_tile(column, row));
        Strip { first_column, row, tiles: (first_column..first_column + numbers.len()).map(tile_at).collect() }
    })
}

/// A function that takes a plane's tiles by column and row. It only goes forward, so it lends no tile twice.
fn cursor<'a>(plane: &'a mut Plane) -> impl FnMut(usize, usize) -> PlaneTile<'a> + Send {
    // A plane may be wider than the target, and then numbers its tiles differently.
    let columns = plane.columns();
    let rect = plane.rect();
    let mut tiles = plane.tiles_mut();
    let mut next = 0;
    move |column, row| {
        let index = row * columns + column;
        let tile = tiles.nth(index - next).expect("every plane spans the grid");
        next = index + 1;
        PlaneTile { tile, pixels: tile_rect(column, row).intersect(rect) }
    }
}
