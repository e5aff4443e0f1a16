//! How a fragment's colour reaches a sample: blending, logic operations and the colour mask.

use std::mem::offset_of;

use cullet_pipeline::{Blend, BlendEquation, BlendFactor, ColorKey, FragmentUniforms, Merge, Weight};

use crate::emit::{I16x8, I32x4, Int, Rgba, Typed};
use crate::stamp::StampWords;

/// Writes `source` into a stamp, through a mask for each sample.
pub fn write<'a>(
    key: ColorKey,
    uniforms: &dyn Fn() -> Int<'a>,
    source: Rgba<'a>,
    masks: &[I32x4<'a>],
    stamp: StampWords<'a>,
) {
    // Where these go unused, they cost nothing.
    let pixels = source.to_pixels();
    let source_alpha = source.alphas();
    let merge = |stored: I32x4<'a>| match key.merge {
        Merge::Replace => pixels,
        Merge::Blend { rgb, alpha } => {
            let colors = Colors { source, source_alpha, destination: Rgba::from_pixels(stored), uniforms };
            let mut blended = colors.blend(rgb);
            if alpha != rgb {
                blended = blended.with_alpha_of(colors.blend(alpha));
            }
            blended.to_pixels()
        }
        Merge::Logic(table) => logic_op(table, pixels, stored),
    };
    let load = |sample: usize| stamp.sample(sample).load();
    let store = |sample: usize, merged: I32x4<'a>, stored: I32x4<'a>| {
        let written = if key.masked {
            let changes = (merged ^ stored) & masks[sample];
            let color_mask = uniforms().word::<I32x4>(offset_of!(FragmentUniforms, color_mask));
            stored ^ (changes & color_mask)
        } else {
            masks[sample].select(merged, stored)
        };
        stamp.sample(sample).store(written);
    };
    let merge_each = || {
        for sample in 0..masks.len() {
            let stored = load(sample);
            store(sample, merge(stored), stored);
        }
    };
    if masks.len() == 1 || !matches!(key.merge, Merge::Blend { .. }) {
        return merge_each();
    }

    // Away from edges a pixel's samples are all alike, and one blend does for them.
    let first = load(0);
    let mut alike = load(1).eq(first);
    for sample in 2..masks.len() {
        alike = alike & load(sample).eq(first);
    }
    let merge_once = || {
        let merged = merge(first);
        for sample in 0..masks.len() {
            store(sample, merged, first);
        }
    };
    alike.emitter().either(alike.not_all(), merge_each, merge_once);
}

/// `table` has a bit for each way in which a source bit and a stored bit can be set, which is the result in that case.
fn logic_op<'a>(table: u8, source: I32x4<'a>, stored: I32x4<'a>) -> I32x4<'a> {
    let cases = [source & stored, source.and_not(stored), stored.and_not(source), !(source | stored)];
    let mut result = stored.constant(0);
    for (case, bits) in cases.into_iter().enumerate() {
        if table & (1 << case) != 0 {
            result = result | bits;
        }
    }
    result
}

struct Colors<'a, 'u> {
    source: Rgba<'a>,
    source_alpha: Rgba<'a>,
    destination: Rgba<'a>,
    uniforms: &'u dyn Fn() -> Int<'a>,
}

impl<'a> Colors<'a, '_> {
    fn blend(&self, blend: Blend) -> Rgba<'a> {
        let source = self.weigh(self.source, blend.source);
        let destination = self.weigh(self.destination, blend.destination);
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
            Weight::Zero if factor.invert => return color,
            Weight::Zero => return Rgba::gray(color.rb.constant(0)),
            Weight::SourceColor => self.source,
            Weight::SourceAlpha => self.source_alpha,
            Weight::DestinationColor => self.destination,
            Weight::DestinationAlpha => self.destination.alphas(),
            Weight::ConstantColor => constant(),
            Weight::ConstantAlpha => constant().alphas(),
            Weight::SourceAlphaSaturate => Rgba::gray(self.source_alpha.ga.min(self.destination.ga.high().inverted())),
        };
        let weight = if factor.invert { weight.map(I16x8::inverted) } else { weight };
        color.zip(weight, I16x8::mul_q15)
    }
}
