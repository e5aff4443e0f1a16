//! How a fragment's colour reaches a sample: blending, logic operations and the colour mask.

use std::mem::offset_of;

use cullet_pipeline::{Blend, BlendEquation, BlendFactor, ColorKey, FragmentUniforms, Merge, Weight};

use crate::emit::{I16x8, I32x4, Int, Rgba, Typed};

/// Writes `source` into the quad at `address`, through a mask for each sample.
pub fn write<'a>(
    key: ColorKey,
    uniforms: &dyn Fn() -> Int<'a>,
    source: Rgba<'a>,
    masks: &[I32x4<'a>],
    address: Int<'a>,
) {
    // Where these go unused, Cranelift drops them.
    let (pixels, source_alpha) = (source.to_pixels(), source.alphas());
    let merge = |stored: I32x4<'a>| match key.merge {
        Merge::Replace => pixels,
        Merge::Blend { rgb, alpha } => {
            let colors = Colors { source, source_alpha, destination: Rgba::from_pixels(stored), uniforms };
            let blended = colors.blend(rgb);
            if alpha == rgb { blended } else { blended.with_alpha_of(colors.blend(alpha)) }.to_pixels()
        }
        Merge::Logic(table) => {
            let cases = [pixels & stored, pixels.and_not(stored), stored.and_not(pixels), !(pixels | stored)];
            (0..4).filter(|case| table >> case & 1 == 1).fold(stored.constant(0), |bits, case| bits | cases[case])
        }
    };
    let store = |sample: usize, merged: I32x4<'a>, stored: I32x4<'a>| {
        let written = match key.masked {
            true => {
                stored
                    ^ (merged ^ stored)
                        & masks[sample]
                        & uniforms().word::<I32x4>(offset_of!(FragmentUniforms, color_mask))
            }
            false => masks[sample].select(merged, stored),
        };
        address.store(16 * sample, written);
    };
    let stored = |sample: usize| address.load::<I32x4>(16 * sample);
    let each_sample = || {
        (0..masks.len())
            .map(|sample| (sample, stored(sample)))
            .for_each(|(sample, stored)| store(sample, merge(stored), stored))
    };
    if masks.len() == 1 || !matches!(key.merge, Merge::Blend { .. }) {
        return each_sample();
    }

    // Away from edges a pixel's samples are all alike, and one blend does for them.
    let first = stored(0);
    let alike =
        (1..masks.len()).map(|sample| stored(sample).eq(first)).reduce(|a, b| a & b).expect("there are samples");
    address.emitter().either(alike.bits().differs(0b1111), each_sample, || {
        let merged = merge(first);
        (0..masks.len()).for_each(|sample| store(sample, merged, first));
    });
}

struct Colors<'a, 'u> {
    source: Rgba<'a>,
    source_alpha: Rgba<'a>,
    destination: Rgba<'a>,
    uniforms: &'u dyn Fn() -> Int<'a>,
}

impl<'a> Colors<'a, '_> {
    fn blend(&self, blend: Blend) -> Rgba<'a> {
        let (source, destination) =
            (self.weigh(self.source, blend.source), self.weigh(self.destination, blend.destination));
        match blend.equation {
            BlendEquation::Add => source.zip(destination, I16x8::saturating_add),
            BlendEquation::Subtract => source.zip(destination, I16x8::sub_to_zero),
            BlendEquation::ReverseSubtract => destination.zip(source, I16x8::sub_to_zero),
            BlendEquation::Min => source.zip(destination, I16x8::min),
            BlendEquation::Max => source.zip(destination, I16x8::max),
        }
    }

    fn weigh(&self, color: Rgba<'a>, factor: BlendFactor) -> Rgba<'a> {
        let constant = || Rgba::load((self.uniforms)(), offset_of!(FragmentUniforms, blend_color));
        let weight = match factor.weight {
            Weight::Zero => return if factor.invert { color } else { Rgba::gray(color.rb.constant(0)) },
            Weight::SourceColor => self.source,
            Weight::SourceAlpha => self.source_alpha,
            Weight::DestinationColor => self.destination,
            Weight::DestinationAlpha => self.destination.alphas(),
            Weight::ConstantColor => constant(),
            Weight::ConstantAlpha => constant().alphas(),
            Weight::SourceAlphaSaturate => Rgba::gray(self.source_alpha.ga.min(self.destination.ga.high().inverted())),
        };
        color.zip(if factor.invert { weight.map(I16x8::inverted) } else { weight }, I16x8::mul_q15)
    }
}
