//! The raster loop: the cover and shade kernels take turns on the records of one tile.

use cullet_pipeline::{KernelKey, LANES, Level, SamplerKey, ShadeKey, TILE_PIXELS, TILE_SIZE, Texture, TileJob};

use super::{Kernel, prefetch};
use crate::arguments::{StampPixels, TileArguments};
use crate::{backlog, span};

/// Records are drawn this many at a time, while as many more are on their way into the cache.
const RECORDS_AT_ONCE: usize = 8 * LANES;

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
        assert!(backlog.len() >= backlog::SIZE);
        let spans = spans.as_mut_ptr();
        let [x, y] = [job.pixels.x0, job.pixels.y0].map(tile_corner);
        let mut arguments = TileArguments {
            uniforms: *job.uniforms,
            textures: job.textures.each_ref().map(Option::as_deref),
            records: job.records.as_ptr(),
            starts: job.starts.as_ptr(),
            starts_end: job.starts.as_ptr(),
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
        prefetch_next();
        let mut padded = [job.starts.first().copied().unwrap_or(0); RECORDS_AT_ONCE];
        let mut passed = 0;
        for starts in job.starts.chunks(RECORDS_AT_ONCE) {
            prefetch_next();
            // The cover kernel reads whole groups. What it finds past the end is an earlier start, or the first.
            padded[..starts.len()].copy_from_slice(starts);
            arguments.starts = padded.as_ptr();
            arguments.starts_end = padded[..starts.len()].as_ptr_range().end;
            // The cover kernel stops early when it runs out of room for spans.
            while arguments.starts < arguments.starts_end {
                // SAFETY: the caller answers for the records, and the kernel stops before it could overrun the spans.
                unsafe { cover.call(&mut arguments) };
                if arguments.spans_end != spans {
                    // SAFETY: the spans lie in the job's pixels, and `suits` has checked the tiles and the textures.
                    passed += unsafe { self.call(&mut arguments) };
                }
            }
        }
        passed
    }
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
