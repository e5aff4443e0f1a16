//! The shade stage: a fragment's way from its record to the tile, in the order of the specification.

use cullet_pipeline::numeric::ONE;
use cullet_pipeline::{SamplerKey, ShadeKey, Source, TEXTURE_UNITS, Texture, TileJob, sample_index};

use crate::combine::{add_secondary, combine, fog};
use crate::cover::Coverage;
use crate::interpolate::Pixel;
use crate::math::{Rgba, Vec3, holds, multiply, to_byte};
use crate::{blend, depth, sample, stencil, trim};

/// Covers and shades the job's records. Returns the samples that passed, if the key counts them.
pub fn raster(key: &ShadeKey, job: TileJob) -> u64 {
    let first_tex_coords = std::array::from_fn(|unit| key.varyings.first_tex_coord(unit));
    let mut stage = ShadeStage { key, job, first_tex_coords, passed: 0 };
    for &start in stage.job.starts {
        let record = &stage.job.records[start as usize..];
        let coverage = Coverage::new(key.cover(), record, stage.job.pixels);
        let bounds = coverage.bounds;
        for y in (bounds.y0 & !1..bounds.y1).step_by(2) {
            for x in (bounds.x0 & !1..bounds.x1).step_by(2) {
                stage.quad(record, &coverage, x, y);
            }
        }
    }
    if key.fragment.count_samples { stage.passed } else { 0 }
}

struct ShadeStage<'a> {
    key: &'a ShadeKey,
    job: TileJob<'a>,
    first_tex_coords: [usize; TEXTURE_UNITS],
    passed: u64,
}

/// A 2×2 quad, whose pixels share a level of detail. That is worked out when the first of them needs it.
struct Quad<'a> {
    pixels: [Pixel<'a>; 4],
    lods: Option<[i32; TEXTURE_UNITS]>,
}

impl ShadeStage<'_> {
    fn quad(&mut self, record: &[u32], coverage: &Coverage, x: i32, y: i32) {
        let places = [[x, y], [x + 1, y], [x, y + 1], [x + 1, y + 1]];
        let masks = places.map(|[x, y]| coverage.mask(x, y));
        if masks == [0; 4] {
            return;
        }
        let mut quad = Quad { pixels: places.map(|[x, y]| Pixel::new(record, self.key.record, x, y)), lods: None };
        for index in (0..4).filter(|&index| masks[index] != 0) {
            self.fragment(&mut quad, index, places[index], masks[index]);
        }
    }

    fn fragment(&mut self, quad: &mut Quad, index: usize, [x, y]: [i32; 2], covered: u8) {
        let (key, uniforms, pixel) = (&self.key.fragment, self.job.uniforms, quad.pixels[index]);
        let (kept, alpha_factor) = trim::trim(self.key, uniforms.raster, &pixel, [x, y]);
        let mut mask = covered & kept & !key.dropped_samples;

        // A fragment that alpha cannot discard is coloured only if it turns out to be visible.
        let mut color = None;
        if key.discards_by_alpha() {
            let shaded = self.color(quad, index, alpha_factor);
            if key.alpha_to_coverage {
                mask &= (1 << ((i32::from(shaded[3]) + 4096) / 8192)) - 1;
            }
            let alpha = to_byte(if key.alpha_to_one { ONE } else { shaded[3] }).into();
            if key.alpha_test.is_some_and(|compare| !holds(alpha, compare, uniforms.fragment.alpha_reference)) {
                return;
            }
            color = Some(shaded);
        }

        for (sample, &offset) in key.samples.offsets().iter().enumerate() {
            let at = sample_index(x, y, sample, key.samples.count());
            if mask >> sample & 1 == 0 || !self.is_visible(&pixel, offset, at) {
                continue;
            }
            self.passed += 1;
            if let Some(color_key) = key.color {
                let [r, g, b, alpha] = *color.get_or_insert_with(|| self.color(quad, index, alpha_factor));
                let source = [r, g, b, if key.alpha_to_one { ONE } else { alpha }];
                self.job.color[at] = blend::merge(color_key, uniforms.fragment, source, self.job.color[at]);
            }
        }
    }

    /// Runs the stencil and depth tests on one sample.
    fn is_visible(&mut self, pixel: &Pixel, offset: [i32; 2], at: usize) -> bool {
        let (key, uniforms) = (&self.key.fragment, self.job.uniforms);
        let mut depth_test = || {
            key.depth.is_none_or(|key| {
                depth::test(key, pixel.depth(offset), uniforms.raster.depth_max, &mut self.job.depth[at])
            })
        };
        match key.stencil {
            Some(key) => stencil::test(key, uniforms.fragment, &mut self.job.stencil[at], depth_test),
            None => depth_test(),
        }
    }

    fn color(&self, quad: &mut Quad, index: usize, alpha_factor: Option<i16>) -> Rgba {
        let (key, uniforms, pixel) = (&self.key.fragment, self.job.uniforms.fragment, &quad.pixels[index]);
        let lods = *quad.lods.get_or_insert_with(|| self.lods(&quad.pixels));
        let mut samples = [Rgba::default(); TEXTURE_UNITS];
        for (unit, sampler, texture) in self.units() {
            samples[unit] = sample::sample(sampler, texture, self.tex_coords(pixel, unit, sampler), lods[unit]);
        }

        let primary = pixel.color(0);
        let mut color = primary;
        for (unit, stage) in key.textures.iter().enumerate() {
            let Some(stage) = stage else { continue };
            color = combine(stage, |source| match source {
                Source::Texture(unit) => samples[usize::from(unit)],
                Source::Constant => uniforms.environment_colors[unit].channels(),
                Source::Primary => primary,
                Source::Previous => color,
            });
        }
        if key.color_sum {
            color = add_secondary(color, pixel.color(1));
        }
        if let Some(mode) = key.fog {
            color = fog(mode, uniforms, color, pixel.float(usize::from(self.key.record.floats) - 1));
        }
        color[3] = alpha_factor.map_or(color[3], |factor| multiply(color[3], factor));
        color
    }

    fn lods(&self, pixels: &[Pixel; 4]) -> [i32; TEXTURE_UNITS] {
        let mut lods = [0; TEXTURE_UNITS];
        for (unit, sampler, texture) in self.units().filter(|(_, sampler, _)| sampler.needs_lod()) {
            let coords = [0, 1, 2].map(|index| self.tex_coords(&pixels[index], unit, sampler));
            lods[unit] = sample::level_of_detail(sampler, texture, coords);
        }
        lods
    }

    /// The enabled texture units.
    fn units(&self) -> impl Iterator<Item = (usize, &SamplerKey, &Texture)> {
        self.key.fragment.textures.iter().zip(self.job.textures).enumerate().filter_map(|(unit, (stage, texture))| {
            Some((unit, &stage.as_ref()?.sampler, texture.as_deref().expect("an enabled unit has a texture")))
        })
    }

    fn tex_coords(&self, pixel: &Pixel, unit: usize, sampler: &SamplerKey) -> Vec3 {
        let mut floats = self.first_tex_coords[unit]..;
        let present = self.key.varyings.tex_coords[unit];
        sample::project(
            sampler,
            present.map(|present| if present { floats.next().map_or(0.0, |at| pixel.float(at)) } else { 0.0 }),
        )
    }
}
