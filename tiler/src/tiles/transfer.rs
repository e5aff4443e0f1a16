//! Copies out of a plane, a tile at a time.

use cullet_pipeline::{Plane, Rect, TILE_SIZE, Tile, TileMut, sample_index, tile_rect, tiles_of};

use super::output::{MAX_STRIP, Output};
use super::pixels::{QUAD_ROW, resolve, samples};
use super::strips::PlaneTile;
use crate::Budgets;
use crate::system::{WorkList, pool};

/// To shade a pixel takes about as long as to copy this many samples.
const SAMPLES_FOR_A_PIXEL: u64 = 8;

fn for_each_in_parallel<T>(items: impl Iterator<Item = T> + Send, threads: usize, work: impl Fn(T) + Sync) {
    let items = WorkList::new(items);
    pool::run(threads, &|_| {
        while let Some(item) = items.take() {
            work(item);
        }
    });
}

/// Copies the output's rectangle of a colour plane into it.
pub(crate) fn read(plane: &Plane, output: &Output, threads: usize, budgets: &Budgets) {
    let rect = output.rect().intersect(plane.rect());
    let first_column = (rect.x0 / TILE_SIZE) as usize;
    let starts_a_strip = |column: usize| column == first_column || column.is_multiple_of(MAX_STRIP);
    let strips = tiles_of(rect).filter(|&(column, _)| starts_a_strip(column));
    let threads = budgets.threads_for(rect.area() * plane.samples() as u64 / SAMPLES_FOR_A_PIXEL, threads);
    for_each_in_parallel(strips, threads, |(first, row)| {
        let columns = first..(first + 1).next_multiple_of(MAX_STRIP).min(plane.columns());
        // SAFETY: each strip ends where the next starts, and goes to one thread.
        #[allow(unsafe_code)]
        unsafe {
            output.write(columns, row, |column| plane.tile(row * plane.columns() + column))
        };
    });
}

/// See [`Renderer::copy`](crate::Renderer::copy).
pub(crate) fn copy(from: &Plane, to: &mut Plane, rect: Rect, average: bool, threads: usize, budgets: &Budgets) {
    assert_eq!(to.samples(), 1);
    let whole = to.rect();
    let columns = to.columns();
    let rect = rect.intersect(from.rect()).intersect(whole);
    let pixels_of = |index: usize| tile_rect(index % columns, index / columns).intersect(whole);
    let tiles = to.tiles_mut().enumerate().map(|(index, tile)| PlaneTile { tile, pixels: pixels_of(index) });
    let tiles = tiles.filter(|tile| !tile.pixels.intersect(rect).is_empty());
    let threads = budgets.threads_for(rect.area() * from.samples() as u64 / SAMPLES_FOR_A_PIXEL, threads);
    for_each_in_parallel(tiles, threads, |PlaneTile { mut tile, pixels }| {
        let source = from.tile(from.tile_index(pixels.x0, pixels.y0));
        let part = pixels.intersect(rect);
        match source {
            _ if part != pixels => copy_part(source, &mut tile, part, average),
            Tile::Live(words) if samples(words) > 1 => resolve(words, average, tile.words_to_overwrite()),
            _ => tile.set(source),
        }
    });
}

fn copy_part(from: Tile, to: &mut TileMut, part: Rect, average: bool) {
    let to = to.words();
    for y in part.y0..part.y1 {
        let columns = part.x0..part.x1;
        match from {
            Tile::Live(words) if samples(words) > 1 => {
                let quad_row_start = sample_index(0, y & !1, 0, 1);
                let mut resolved = [0; QUAD_ROW];
                resolve(&words[samples(words) * quad_row_start..], average, &mut resolved);
                for at in columns.map(|x| sample_index(x, y, 0, 1)) {
                    to[at] = resolved[at - quad_row_start];
                }
            }
            _ => columns.for_each(|x| to[sample_index(x, y, 0, 1)] = from.get(x, y, 0)),
        }
    }
}
