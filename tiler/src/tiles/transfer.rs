//! Copies out of a plane, a tile at a time.

use std::sync::Mutex;

use cullet_pipeline::{Plane, Rect, Tile, TileMut, sample_index, tile_rect, tiles_of};

use super::Output;
use super::resolve::{resolve, samples};
use crate::system::{lock, pool};

/// To shade fewer pixels than this takes less time than to wake a thread.
const PIXELS_FOR_A_THREAD: u64 = 16384;

/// How many of `threads` the work of shading about this many pixels is worth.
pub(super) fn threads_for(pixels: u64, threads: usize) -> usize {
    (pixels / PIXELS_FOR_A_THREAD + 1).min(threads as u64) as usize
}

fn for_each_in_parallel<T>(
    items: impl Iterator<Item = T> + Send,
    samples: u64,
    threads: usize,
    work: impl Fn(T) + Sync,
) {
    let items = Mutex::new(items);
    pool::run(threads_for(samples / 8, threads), &|_| {
        while let Some(item) = { lock(&items).next() } {
            work(item);
        }
    });
}

pub(crate) fn read(plane: &Plane, output: &Output, threads: usize) {
    let rect = output.rect().intersect(plane.rect());
    for_each_in_parallel(tiles_of(rect), rect.area() * plane.samples() as u64, threads, |(column, row)| {
        output.write(plane.tile(row * plane.columns() + column), column, row);
    });
}

pub(crate) fn copy(from: &Plane, to: &mut Plane, rect: Rect, average: bool, threads: usize) {
    assert_eq!(to.samples(), 1);
    let (whole, columns) = (to.rect(), to.columns());
    let rect = rect.intersect(from.rect()).intersect(whole);
    let tiles = to
        .tiles_mut()
        .enumerate()
        .map(|(index, tile)| (tile_rect(index % columns, index / columns).intersect(whole), tile));
    let tiles = tiles.filter(|(pixels, _)| !pixels.intersect(rect).is_empty());
    for_each_in_parallel(tiles, rect.area() * from.samples() as u64, threads, |(pixels, mut tile)| {
        let source = from.tile(from.tile_index(pixels.x0, pixels.y0));
        match source {
            _ if pixels.intersect(rect) != pixels => copy_part(source, &mut tile, pixels.intersect(rect), average),
            Tile::Blank(value) => tile.fill(value),
            Tile::Live(words) => copy_quads(words, samples(words), average, tile.words_to_overwrite()),
        }
    });
}

fn copy_quads(from: &[u32], samples: usize, average: bool, to: &mut [u32]) {
    if samples == 1 { to.copy_from_slice(from) } else { resolve(from, average, to) }
}

fn copy_part(from: Tile, to: &mut TileMut, part: Rect, average: bool) {
    let to = to.words();
    for y in (part.y0 & !1..part.y1).step_by(2) {
        for x in (part.x0 & !1..part.x1).step_by(2) {
            let mut quad = [0; 4];
            match from {
                Tile::Blank(value) => quad.fill(value),
                Tile::Live(words) => {
                    let samples = samples(words);
                    copy_quads(&words[sample_index(x, y, 0, samples)..][..4 * samples], samples, average, &mut quad);
                }
            }
            for (pixel, (x, y)) in [(x, y), (x + 1, y), (x, y + 1), (x + 1, y + 1)].into_iter().enumerate() {
                if (part.x0..part.x1).contains(&x) && (part.y0..part.y1).contains(&y) {
                    to[sample_index(x, y, 0, 1)] = quad[pixel];
                }
            }
        }
    }
}
