//! Copies out of a plane, a tile at a time.

use std::sync::Mutex;

use cullet_pipeline::{Plane, Rect, TILE_PIXELS, TILE_SIZE, Tile, TileMut, sample_index, tile_rect, tiles_of};

use super::output::{MAX_STRIP, Output};
use super::resolve::{QUAD_ROW, resolve, samples};
use crate::Budgets;
use crate::system::{lock, pool};

/// To shade a pixel takes about as long as to copy this many samples.
const SAMPLES_FOR_A_PIXEL: u64 = 8;

fn for_each_in_parallel<T>(items: impl Iterator<Item = T> + Send, threads: usize, work: impl Fn(T) + Sync) {
    let items = Mutex::new(items);
    pool::run(threads, &|_| {
        while let Some(item) = { lock(&items).next() } {
            work(item);
        }
    });
}

pub(crate) fn read(plane: &Plane, output: &Output, threads: usize, budgets: &Budgets) {
    let rect = output.rect().intersect(plane.rect());
    let strips = tiles_of(rect)
        .filter(|&(column, _)| column.is_multiple_of(MAX_STRIP) || column == (rect.x0 / TILE_SIZE) as usize);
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

pub(crate) fn copy(from: &Plane, to: &mut Plane, rect: Rect, average: bool, threads: usize, budgets: &Budgets) {
    assert_eq!(to.samples(), 1);
    let (whole, columns) = (to.rect(), to.columns());
    let rect = rect.intersect(from.rect()).intersect(whole);
    let tiles = to
        .tiles_mut()
        .enumerate()
        .map(|(index, tile)| (tile_rect(index % columns, index / columns).intersect(whole), tile));
    let tiles = tiles.filter(|(pixels, _)| !pixels.intersect(rect).is_empty());
    let threads = budgets.threads_for(rect.area() * from.samples() as u64 / SAMPLES_FOR_A_PIXEL, threads);
    for_each_in_parallel(tiles, threads, |(pixels, mut tile)| {
        let source = from.tile(from.tile_index(pixels.x0, pixels.y0));
        match source {
            _ if pixels.intersect(rect) != pixels => copy_part(source, &mut tile, pixels.intersect(rect), average),
            Tile::Live(words) if samples(words) > 1 => resolve(words, average, tile.words_to_overwrite()),
            _ => tile.set(source),
        }
    });
}

fn copy_part(from: Tile, to: &mut TileMut, part: Rect, average: bool) {
    let mut resolved = [0; TILE_PIXELS];
    let from = match from {
        Tile::Live(words) if samples(words) > 1 => {
            let rows = sample_index(0, part.y0 & !1, 0, 1)..sample_index(0, (part.y1 - 1) & !1, 0, 1) + QUAD_ROW;
            resolve(&words[4 * rows.start..], average, &mut resolved[rows]);
            Tile::Live(&resolved)
        }
        _ => from,
    };
    let to = to.words();
    for y in part.y0..part.y1 {
        (part.x0..part.x1).for_each(|x| to[sample_index(x, y, 0, 1)] = from.get(x, y, 0));
    }
}
