//! The passes over the backlog: for each texture, where it is looked at, which texels lie there and their colour; then
//! the fog; then all the rest.

use std::mem::offset_of;

use cullet_pipeline::numeric::ONE;
use cullet_pipeline::{FragmentUniforms, TEXTURE_UNITS, Texture};

use super::{Masks, ShadeStage, Testing, Waiting};
use crate::arguments::TileArguments;
use crate::backlog::{Backlog, Carried};
use crate::emit::{F32x4, I16x8, Rgba};
use crate::interpolate::Varyings;
use crate::math::where_holds;
use crate::sample::Sampler;

/// With alpha to coverage, the alpha that each of the four samples stands for.
const ALPHA_PER_SAMPLE: i32 = (ONE as i32 + 1) / 4;

impl<'a> ShadeStage<'a, '_> {
    pub(super) fn later_passes(&self, stamp: &Waiting<'a>, backlog: &Backlog<'a>) {
        let textures: [_; TEXTURE_UNITS] = std::array::from_fn(|unit| self.sample(unit, stamp, backlog));
        let fog = self.key.fragment.fog;
        let clarity = fog.map(|mode| backlog.pass(|| backlog.carry(self.clarity(mode, &self.varyings(stamp)))));
        backlog.pass(|| {
            let samples = textures.map(|sample| sample.map(|[rb, ga]| Rgba { rb: rb.get(), ga: ga.get() }));
            let varyings = self.varyings(stamp);
            let alpha_factor = stamp.alpha_factor.map(Carried::get);
            let color = self.color(&varyings, &samples, clarity.map(Carried::get), alpha_factor);
            let offset = stamp.offset.get();
            let mut masks: Masks = stamp.masks.iter().map(|mask| mask.get()).collect();
            if self.key.fragment.discards_by_alpha() {
                self.discard_by_alpha(color, &mut masks);
                masks = self.visible(offset, &masks, |sample| stamp.depths[sample].get(), Testing::Final);
            }
            self.write(color, offset, &masks);
        });
    }

    /// Runs the passes that sample a unit's texture, if anything reads it. Returns both halves of the colour.
    fn sample(&self, unit: usize, stamp: &Waiting<'a>, backlog: &Backlog<'a>) -> Option<[Carried<'a, I16x8<'a>>; 2]> {
        let stage = self.key.fragment.textures[unit].as_ref()?;
        if !self.key.fragment.reads_texture(unit) {
            return None;
        }
        let texture = self.arguments.load(offset_of!(TileArguments, textures) + size_of::<&Texture>() * unit);
        let sampler = Sampler { key: &stage.sampler, texture };
        let located = sampler.locate(backlog, || self.tex_coords(&self.varyings(stamp), unit));
        // In a short loop of their own, the cache misses of several stamps overlap.
        Some(backlog.pass(|| {
            let Rgba { rb, ga } = located.sample();
            [backlog.carry(rb), backlog.carry(ga)]
        }))
    }

    fn varyings(&self, stamp: &Waiting<'a>) -> Varyings<'a> {
        let record = stamp.record.get();
        let weights = stamp.weights.map(|[second, third]| [second.get(), third.get()]);
        Varyings::new(record, self.key.record, weights)
    }

    /// Those of a unit's s, t, r and q that the record has.
    fn tex_coords(&self, varyings: &Varyings<'a>, unit: usize) -> [Option<F32x4<'a>>; 4] {
        let mut coords = [None; 4];
        let mut float = self.key.varyings.first_tex_coord(unit);
        for (coord, is_present) in coords.iter_mut().zip(self.key.varyings.tex_coords[unit]) {
            if is_present {
                *coord = Some(varyings.float(float));
                float += 1;
            }
        }
        coords
    }

    /// Alpha to coverage, and the alpha test.
    fn discard_by_alpha(&self, color: Rgba<'a>, masks: &mut Masks<'a>) {
        let key = &self.key.fragment;
        if key.alpha_to_coverage {
            for (sample, mask) in masks.iter_mut().enumerate() {
                // The number of samples is rounded, so one stays once alpha has reached the middle of its share.
                let least_alpha = ALPHA_PER_SAMPLE * sample as i32 + ALPHA_PER_SAMPLE / 2;
                *mask = *mask & mask.constant(least_alpha - 1).lt(color.alpha());
            }
        }
        if let Some(compare) = key.alpha_test {
            let alpha = self.with_final_alpha(color).map(I16x8::to_bytes).alpha();
            let reference = self.uniforms().word(offset_of!(FragmentUniforms, alpha_reference));
            if let [mask] = &mut masks[..] {
                *mask = where_holds(*mask, alpha, compare, reference);
            } else {
                let passes = where_holds(alpha.constant(!0), alpha, compare, reference);
                masks.iter_mut().for_each(|mask| *mask = *mask & passes);
            }
        }
    }
}
