//! Does the jobs of the tile phase: a strip, or a band of one tile.

use std::sync::Mutex;

use cullet_pipeline::{Rect, tile_rect};

use super::Scene;
use super::bands::{self, BandRecords, Fills, OwnTile};
use super::links::{Links, Merger};
use super::output::Output;
use super::painter::Painter;
use super::strips::{LentStrip, Strip};
use crate::SpecialPath;
use crate::geometry::Run;
use crate::system::lock;

/// What all the threads of a phase read.
pub(super) struct Shared<'a> {
    pub scene: &'a Scene<'a>,
    /// By seat.
    pub links: &'a [Links],
    pub output: Option<&'a Output<'a>>,
    /// In each pixel of the target.
    pub samples: usize,
}

/// Holds a strip for its thread, or a tile for the threads that share it.
pub(super) struct Slot<'a> {
    strip: LentStrip<'a>,
    bands_left: usize,
    /// Noted by the first band.
    fills: Option<Fills>,
}

impl<'a> Slot<'a> {
    pub fn new(strip: LentStrip<'a>, bands: usize) -> Self {
        Self { strip, bands_left: bands, fills: None }
    }
}

/// The working memory of one seat. It is aligned so as to share no cache line with the next.
#[repr(align(128))]
pub(super) struct Workspace {
    pub painter: Painter,
    merger: Merger,
    own_tile: Option<OwnTile>,
    /// All the runs of the tile that a band is in.
    shared_runs: Vec<Run>,
    band_records: BandRecords,
}

impl Workspace {
    pub fn new() -> Self {
        Self {
            painter: Painter::new(),
            merger: Merger::default(),
            own_tile: None,
            shared_runs: Vec::new(),
            band_records: BandRecords::default(),
        }
    }

    pub fn paint_strip(&mut self, shared: &Shared, slot: &Mutex<Slot>) {
        let scene = shared.scene;
        let mut slot = lock(slot);
        let mut strip = slot.strip.open();
        self.painter.paths.note_if(strip.tiles.len() > 1, SpecialPath::LongStrip);
        for (column, planes) in (strip.first_column..).zip(&mut strip.tiles) {
            let tile = scene.grid.tile(column, strip.row);
            self.merger.gather(tile, shared.links, scene.bins, &mut self.painter.runs);
            if !self.painter.runs.is_empty() {
                self.painter.paint_tile(scene, tile_rect(column, strip.row), planes);
            }
        }
        copy_out(&strip, shared.output);
    }

    /// Draws band `index` of `count`. The last to be done copies the tile out.
    pub fn paint_band(&mut self, shared: &Shared, slot: &Mutex<Slot>, index: usize, count: usize) {
        self.painter.paths.note(SpecialPath::SharedTile);
        self.own_tile.take_if(|tile| tile.samples() != shared.samples);
        let own_tile = self.own_tile.get_or_insert_with(|| OwnTile::new(shared.samples));

        let mut locked = lock(slot);
        let Slot { strip, fills, .. } = &mut *locked;
        let mut strip = strip.open();
        let tile = shared.scene.grid.tile(strip.first_column, strip.row);
        let whole = tile_rect(strip.first_column, strip.row);
        let height = strip.tiles[0].iter().map(|plane| plane.pixels.y1).fold(whole.y1, i32::min);
        let band = bands::band_of(Rect { y1: height, ..whole }, index, count);
        let fills = *fills.get_or_insert_with(|| bands::fills_of(&mut strip.tiles[0]));
        let mut planes = own_tile.load(&mut strip.tiles[0], &fills, band);
        drop(strip);
        drop(locked);

        self.merger.gather(tile, shared.links, shared.scene.bins, &mut self.shared_runs);
        let mut runs = self.shared_runs.iter();
        while runs.len() > 0 {
            self.band_records.choose(shared.scene, &mut runs, band, &mut self.painter.runs);
            if !self.painter.runs.is_empty() {
                let scene = Scene { bins: std::slice::from_ref(&self.band_records.bins), ..*shared.scene };
                self.painter.paint_tile(&scene, band, &mut planes);
            }
        }

        let mut locked = lock(slot);
        locked.bands_left -= 1;
        let is_last = locked.bands_left == 0;
        let mut strip = locked.strip.open();
        own_tile.store(&mut strip.tiles[0], &fills, band);
        if is_last {
            copy_out(&strip, shared.output);
        }
    }
}

fn copy_out(strip: &Strip, output: Option<&Output>) {
    let Some(output) = output else { return };
    let columns = strip.first_column..strip.first_column + strip.tiles.len();
    let color_tile = |column: usize| {
        let color = strip.tiles[column - strip.first_column].color.as_ref();
        color.expect("the colour is what goes out").tile.get()
    };
    // SAFETY: a tile is in one strip, and this thread has that strip's lock.
    #[allow(unsafe_code)]
    unsafe {
        output.write(columns, strip.row, color_tile)
    };
}
