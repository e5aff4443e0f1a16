//! Lets several threads draw one tile, each a *band* of its rows of quads. A small picture has too few tiles otherwise.
//!
//! A thread copies its band to a tile of its own, draws there the records that reach into it, and copies it back. So
//! kernels and fast clears still have whole tiles to themselves, and the shared one is locked only for the copies.

use std::ops::Range;
use std::slice::Iter;

use cullet_pipeline::numeric::SUBPIXELS;
use cullet_pipeline::{Plane, RecordLayout, Rect, TILE_SIZE, Tile, TileMut, sample_index};

use super::Scene;
use super::strips::{PlaneTile, TargetTile};
use crate::geometry::{Bins, Placement, Run};
use crate::shared_plane::Planes;

/// Band `index` of `count`, of a tile's pixels. It may be empty.
pub(super) fn band_of(pixels: Rect, index: usize, count: usize) -> Rect {
    let quad_rows = pixels.height().div_ceil(2) as usize;
    let border = |index: usize| pixels.y0 + 2 * (quad_rows * index / count) as i32;
    Rect { y0: border(index), y1: border(index + 1), ..pixels }
}

/// The value of each plane's tile, if it was blank before any band was drawn.
pub(super) type Fills = Planes<Option<u32>>;

pub(super) fn fills_of(tile: &mut TargetTile) -> Fills {
    tile.map_mut(|plane| if let Tile::Blank(fill) = plane.tile.get() { Some(fill) } else { None })
}

/// One thread's own tile of each plane.
pub(super) struct OwnTile {
    planes: Planes<Plane>,
    samples: usize,
}

impl OwnTile {
    pub fn new(samples: usize) -> Self {
        // Like a thread's other working memory, these are too small for a refusal to be worth reporting.
        let refused = |_| std::alloc::handle_alloc_error(std::alloc::Layout::new::<Plane>());
        let plane = || Some(Plane::new(TILE_SIZE as u32, TILE_SIZE as u32, samples, 0).unwrap_or_else(refused));
        Self { planes: Planes { color: plane(), depth: plane(), stencil: plane() }, samples }
    }

    pub fn samples(&self) -> usize {
        self.samples
    }

    /// Copies a band of the shared tile here.
    pub fn load(&mut self, shared: &mut TargetTile, fills: &Fills, band: Rect) -> TargetTile<'_> {
        let words = words_of(band, self.samples);
        let Planes { color, depth, stencil } = self.planes.map_mut(|plane| plane.tile_mut(0));
        Planes {
            color: load(color, shared.color.as_mut(), fills.color.flatten(), band, &words),
            depth: load(depth, shared.depth.as_mut(), fills.depth.flatten(), band, &words),
            stencil: load(stencil, shared.stencil.as_mut(), fills.stencil.flatten(), band, &words),
        }
    }

    /// Copies the band back.
    pub fn store(&mut self, shared: &mut TargetTile, fills: &Fills, band: Rect) {
        let words = words_of(band, self.samples);
        let Planes { color, depth, stencil } = self.planes.map_mut(|plane| plane.tile_mut(0));
        store(color, shared.color.as_mut(), fills.color.flatten(), &words);
        store(depth, shared.depth.as_mut(), fills.depth.flatten(), &words);
        store(stencil, shared.stencil.as_mut(), fills.stencil.flatten(), &words);
    }
}

/// Where a band is among its tile's words.
fn words_of(band: Rect, samples: usize) -> Range<usize> {
    let first = sample_index(0, band.y0, 0, samples);
    first..first + band.height() as usize * TILE_SIZE as usize * samples
}

fn load<'a>(
    own: Option<TileMut<'a>>,
    shared: Option<&mut PlaneTile>,
    fill: Option<u32>,
    band: Rect,
    words: &Range<usize>,
) -> Option<PlaneTile<'a>> {
    let (mut own, shared) = own.zip(shared)?;
    match fill {
        Some(fill) => own.fill(fill),
        None => own.words_to_overwrite()[words.clone()].copy_from_slice(&shared.tile.words()[words.clone()]),
    }
    Some(PlaneTile { tile: own, pixels: shared.pixels.intersect(band) })
}

fn store(own: Option<TileMut>, shared: Option<&mut PlaneTile>, fill: Option<u32>, words: &Range<usize>) {
    let Some((mut own, shared)) = own.zip(shared) else { return };
    let is_unchanged = matches!(own.get(), Tile::Blank(value) if Some(value) == fill);
    if !is_unchanged {
        shared.tile.words()[words.clone()].copy_from_slice(&own.words()[words.clone()]);
    }
}

/// Copies of those records of a tile that reach into a band. To the painter they are the bins of seat zero.
#[derive(Default)]
pub(super) struct BandRecords {
    pub bins: Bins,
}

impl BandRecords {
    /// Goes through `runs` until it has its fill of records. `chosen` becomes the runs of those.
    pub fn choose(&mut self, scene: &Scene, runs: &mut Iter<Run>, band: Rect, chosen: &mut Vec<Run>) {
        self.bins.clear();
        self.bins.records.clear();
        chosen.clear();
        while size_of_val(&*self.bins.records) < scene.budgets.band_bytes
            && let Some(run) = runs.next()
        {
            let first = self.bins.starts.len() as u32;
            self.copy_records(scene, run, band);
            let starts = first..self.bins.starts.len() as u32;
            if !starts.is_empty() {
                chosen.push(Run { seat: 0, starts, ..run.clone() });
            }
        }
        self.bins.records.extend([0; RecordLayout::SLACK]);
    }

    #[inline]
    fn copy_records(&mut self, scene: &Scene, run: &Run, band: Rect) {
        let paint = scene.paint_of(run);
        let mut pixels = paint.viewport.pixels(run.kind).intersect(band);
        if let Placement::Large(bounds) = run.placement {
            pixels = pixels.intersect(bounds.rect());
        }
        if pixels.is_empty() {
            return;
        }
        let bins = scene.bins_of(run);
        let stride = scene.stages_of(paint, run.kind).setup_key.record.stride();
        for &start in bins.starts_of(run) {
            let record = &bins.records[start as usize..][..stride];
            let [lowest, highest] = [0, 2].map(|corner| record[RecordLayout::SHAPE + 2 * corner + 1] as i32);
            if highest >= band.y0 * SUBPIXELS && lowest <= band.y1 * SUBPIXELS {
                self.bins.starts.push(self.bins.records.len() as u32);
                self.bins.records.extend_from_slice(record);
            }
        }
    }
}
