//! The raster loop: the cover and shade kernels take turns on the records of one tile.

use cullet_pipeline::{KernelKey, Level, SamplerKey, Scratch, ShadeKey, TILE_PIXELS, TILE_SIZE, Texture, TileJob};

use super::{Kernel, prefetch};
use crate::arguments::{RECORDS_AT_ONCE, StampPixels, TileArguments};
use crate::{backlog, span};

/// Records are asked for this many turns before they are covered.
const TURNS_AHEAD: usize = 2;
/// With this many spans waiting, the shade kernel takes them.
const ENOUGH_SPANS: usize = 96;
const _: () = assert!(ENOUGH_SPANS + RECORDS_AT_ONCE * span::MOST_OF_A_RECORD < span::CAPACITY);
const _: () = assert!(span::CAPACITY * span::MAX_SIZE + backlog::SIZE <= size_of::<Scratch>());

// Where each lane's pixel is in its stamp.
const STAMP_COLUMNS: StampPixels = [0, 1, 0, 1, 2, 3, 2, 3];
const STAMP_ROWS: StampPixels = [0, 0, 1, 1, 0, 0, 1, 1];

impl Kernel {
    /// Runs a shade kernel on what `cover` finds. Returns the samples that passed, if the key counts them.
    ///
    /// # Safety
    ///
    /// At each of the job's starts lies a record that setup made in the key's layout.
    pub unsafe fn raster(&self, cover: &Self, job: TileJob) -> u64 {
        let KernelKey::Shade(key) = &self.key else { panic!("not a shade kernel") };
        assert!(matches!(cover.key, KernelKey::Cover(cover) if cover == key.cover()));
        assert_eq!(cover.width, self.width, "spans must start where stamps may");
        assert!(suits(key, &job));
        let (spans, backlog) = job.scratch.0.split_at_mut(span::CAPACITY * span::MAX_SIZE);
        let spans = spans.as_mut_ptr();
        let [x, y] = [job.pixels.x0, job.pixels.y0].map(tile_corner);
        let mut arguments = TileArguments {
            uniforms: *job.uniforms,
            textures: job.textures.each_ref().map(Option::as_deref),
            records: job.records.as_ptr(),
            starts: [0; _],
            count: 0,
            pixels: job.pixels,
            first_stamp: [STAMP_COLUMNS.map(|column| x + column), STAMP_ROWS.map(|row| y + row)],
            backlog: backlog.as_mut_ptr(),
            spans,
            spans_end: spans,
            color: job.color.as_mut_ptr(),
            depth: job.depth.as_mut_ptr(),
            stencil: job.stencil.as_mut_ptr(),
        };

        let mut upcoming = job.starts.chunks(RECORDS_AT_ONCE);
        let mut prefetch_next = || {
            if let Some(starts) = upcoming.next() {
                prefetch::records(job.records, starts, key.record.stride());
            }
        };
        (0..TURNS_AHEAD).for_each(|_| prefetch_next());
        let enough = spans.wrapping_add(ENOUGH_SPANS * span::size(key.fragment.samples));
        let mut passed = 0;
        let mut turns = job.starts.chunks(RECORDS_AT_ONCE).peekable();
        while let Some(starts) = turns.next() {
            prefetch_next();
            arguments.starts = starts.try_into().unwrap_or_else(|_| padded(starts));
            arguments.count = starts.len();
            // SAFETY: the caller answers for the records, and with fewer spans than enough there is room for theirs.
            unsafe { cover.call(&mut arguments) };
            if arguments.spans_end >= enough || (turns.peek().is_none() && arguments.spans_end != spans) {
                // SAFETY: the spans lie in the job's pixels, and `suits` has checked the tiles and the textures.
                passed += unsafe { self.call(&mut arguments) };
                arguments.spans_end = spans;
            }
        }
        passed
    }
}

/// The cover kernel reads whole groups, so the last record stands in for those that a short turn lacks.
fn padded(starts: &[u32]) -> [u32; RECORDS_AT_ONCE] {
    std::array::from_fn(|place| starts[place.min(starts.len() - 1)])
}

/// The first column or row of the tile that holds this one.
fn tile_corner(pixel: i32) -> i32 {
    pixel & -TILE_SIZE
}

/// Whether a job's pixels lie in one tile, and it has the planes and the kinds of texture that a key uses.
fn suits(ShadeKey { fragment, .. }: &ShadeKey, job: &TileJob) -> bool {
    let in_one_tile = |first: i32, end: i32| (0..end).contains(&first) && end - tile_corner(first) <= TILE_SIZE;
    let has_plane = |used: bool, words: &[u32]| !used || words.len() == TILE_PIXELS * fragment.samples.count();
    let has_textures = fragment.textures.iter().zip(job.textures).all(|unit| match unit {
        (None, _) => true,
        (Some(_), None) => false,
        (Some(stage), Some(texture)) => can_sample(&stage.sampler, texture),
    });
    in_one_tile(job.pixels.x0, job.pixels.x1)
        && in_one_tile(job.pixels.y0, job.pixels.y1)
        && has_plane(fragment.color.is_some(), job.color)
        && has_plane(fragment.depth.is_some(), job.depth)
        && has_plane(fragment.stencil.is_some(), job.stencil)
        && has_textures
}

fn can_sample(sampler: &SamplerKey, texture: &Texture) -> bool {
    match &texture.levels()[0] {
        Level::Color(texels) => sampler.depth.is_none() && texels.dimension() == sampler.dimension,
        Level::Depth(_) => sampler.depth.is_some(),
    }
}
