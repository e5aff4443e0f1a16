//! A stamp's colour, from its varyings and its texture samples.

use std::cell::OnceCell;
use std::mem::offset_of;

use cullet_pipeline::numeric::{Color, ONE};
use cullet_pipeline::{FogMode, FragmentUniforms, Source};

use super::ShadeStage;
use crate::combine::{add_secondary, clarity, combine, fog};
use crate::emit::{I16x8, I32x4, Rgba};
use crate::interpolate::Varyings;

impl<'a> ShadeStage<'a, '_> {
    pub(super) fn color(
        &self,
        varyings: &Varyings<'a>,
        samples: &[Option<Rgba<'a>>],
        clarity: Option<I16x8<'a>>,
        alpha_factor: Option<I32x4<'a>>,
    ) -> Rgba<'a> {
        let key = &self.key.fragment;
        // The primary colour is interpolated where it is first read, if it ever is.
        let interpolated = OnceCell::new();
        let primary = || *interpolated.get_or_init(|| varyings.color(0));
        let mut previous = None;
        for (unit, stage) in key.textures.iter().enumerate() {
            let Some(stage) = stage else { continue };
            let constant = offset_of!(FragmentUniforms, environment_colors) + size_of::<Color>() * unit;
            previous = Some(combine(stage, |source| match source {
                Source::Texture(unit) => samples[usize::from(unit)].expect("a combiner reads only enabled units"),
                Source::Constant => Rgba::load(self.uniforms(), constant),
                Source::Primary => primary(),
                Source::Previous => previous.unwrap_or_else(primary),
            }));
        }
        let mut color = previous.unwrap_or_else(primary);
        if key.color_sum {
            color = add_secondary(color, varyings.color(1));
        }
        if let Some(clarity) = clarity {
            color = fog(self.uniforms(), color, clarity);
        }
        if let Some(factor) = alpha_factor {
            let scaled = color.ga.mul_q15(factor.doubled());
            color = color.with_alpha_of(Rgba::gray(scaled));
        }
        color
    }

    pub(super) fn clarity(&self, mode: FogMode, varyings: &Varyings<'a>) -> I16x8<'a> {
        let last_float = usize::from(self.key.record.floats) - 1;
        clarity(mode, self.uniforms(), varyings.float(last_float))
    }

    /// Applies alpha to one.
    pub(super) fn with_final_alpha(&self, color: Rgba<'a>) -> Rgba<'a> {
        if self.key.fragment.alpha_to_one { color.with_alpha_of(Rgba::gray(color.ga.constant(ONE))) } else { color }
    }
}
