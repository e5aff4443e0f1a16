//! From a fragment's primary colour to its final one: texture combiners, the secondary colour and fog.

use std::mem::offset_of;

use cullet_pipeline::numeric::HALF;
use cullet_pipeline::{Argument, Combine, Combiner, FogMode, FragmentUniforms, Source, TextureStage};

use crate::emit::{F32x4, I16x8, Int, Rgba};
use crate::math::exp2;

/// The colour that one texture unit hands on.
pub fn combine<'a>(stage: &TextureStage, source: impl Fn(Source) -> Rgba<'a>) -> Rgba<'a> {
    let rgb = apply(&stage.rgb, &source);
    // In the alpha channel, an argument's alpha and its colour are the same thing.
    let arguments = stage.rgb.arguments.map(|argument| Argument { alpha: false, ..argument });
    let for_alpha = Combiner { arguments, ..stage.rgb };
    if stage.rgb.function == Combine::Dot3Rgba || for_alpha == stage.alpha {
        rgb
    } else {
        rgb.with_alpha_of(apply(&stage.alpha, &source))
    }
}

fn apply<'a>(combiner: &Combiner, source: impl Fn(Source) -> Rgba<'a>) -> Rgba<'a> {
    let argument = |index: usize| {
        let Argument { source: from, alpha, invert } = combiner.arguments[index];
        let color = if alpha { source(from).alphas() } else { source(from) };
        if invert { color.map(I16x8::inverted) } else { color }
    };
    let a = argument(0);
    let mut result = match combiner.function {
        Combine::Replace => a,
        Combine::Modulate => a.zip(argument(1), I16x8::mul_q15),
        Combine::Add => a.zip(argument(1), I16x8::saturating_add),
        Combine::AddSigned => a.zip(argument(1), |a, b| a.saturating_add(b - HALF).max(a.constant(0))),
        Combine::Subtract => a.zip(argument(1), I16x8::sub_to_zero),
        Combine::Interpolate => {
            let b = argument(1);
            let weight = argument(2);
            Rgba { rb: b.rb.lerp(a.rb, weight.rb), ga: b.ga.lerp(a.ga, weight.ga) }
        }
        Combine::Dot3Rgb | Combine::Dot3Rgba => {
            let products = a.zip(argument(1), |a, b| (a - HALF).mul_q15(b - HALF));
            // Red, blue and green summed in both channels of each pixel. GL's result is four times that.
            let quarter = products.rb + products.rb.swapped() + products.ga.low();
            Rgba::gray(twice(twice(quarter.max(quarter.constant(0)))))
        }
    };
    for _ in 0..combiner.doublings {
        result = result.map(twice);
    }
    result
}

fn twice(channels: I16x8) -> I16x8 {
    channels.saturating_add(channels)
}

pub fn add_secondary<'a>(color: Rgba<'a>, secondary: Rgba<'a>) -> Rgba<'a> {
    color.zip(secondary, I16x8::saturating_add).with_alpha_of(color)
}

/// How much of a colour shows through the fog. `uniforms` is the address of the [`FragmentUniforms`].
pub fn clarity<'a>(mode: FogMode, uniforms: Int<'a>, distance: F32x4<'a>) -> I16x8<'a> {
    let thickness = distance.abs() * uniforms.float(offset_of!(FragmentUniforms, fog_scale));
    let clarity = match mode {
        FogMode::Linear => thickness + uniforms.float(offset_of!(FragmentUniforms, fog_bias)),
        FogMode::Exp => exp2(-thickness),
        FogMode::Exp2 => exp2(-(thickness * thickness)),
    };
    clarity.to_fixed().doubled()
}

pub fn fog<'a>(uniforms: Int<'a>, color: Rgba<'a>, clarity: I16x8<'a>) -> Rgba<'a> {
    let fog_color = Rgba::load(uniforms, offset_of!(FragmentUniforms, fog_color));
    let fogged = fog_color.zip(color, |fog, color| fog.lerp(color, clarity));
    fogged.with_alpha_of(color)
}
