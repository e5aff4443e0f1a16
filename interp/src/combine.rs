//! From a fragment's primary colour to its final one: texture combiners, the secondary colour and fog.

use cullet_pipeline::numeric::{HALF, ONE};
use cullet_pipeline::{Argument, Combine, Combiner, FogMode, FragmentUniforms, Source, TextureStage};

use crate::math::{Rgba, channels, exp2, lerp, multiply, to_fixed};

/// The colour that one texture unit hands on.
pub fn combine(stage: &TextureStage, source: impl Fn(Source) -> Rgba) -> Rgba {
    let rgb = apply(&stage.rgb, &source);
    let alpha = if stage.rgb.function == Combine::Dot3Rgba { rgb[3] } else { apply(&stage.alpha, &source)[3] };
    [rgb[0], rgb[1], rgb[2], alpha]
}

fn apply(combiner: &Combiner, source: impl Fn(Source) -> Rgba) -> Rgba {
    let argument = |Argument { source: from, alpha, invert }| {
        let color = source(from);
        (if alpha { [color[3]; 4] } else { color }).map(|channel| if invert { ONE - channel } else { channel })
    };
    let [a, b, c] = [0, 1, 2]
        .map(|index| if index < combiner.function.arity() { argument(combiner.arguments[index]) } else { [0; 4] });
    let value = |channel: usize| match combiner.function {
        Combine::Replace => i32::from(a[channel]),
        Combine::Modulate => i32::from(multiply(a[channel], b[channel])),
        Combine::Add => i32::from(a[channel]) + i32::from(b[channel]),
        Combine::AddSigned => i32::from(a[channel]) + i32::from(b[channel] - HALF),
        Combine::Interpolate => i32::from(lerp(b[channel], a[channel], c[channel])),
        Combine::Subtract => i32::from(a[channel] - b[channel]),
        Combine::Dot3Rgb | Combine::Dot3Rgba => {
            4 * (0..3).map(|axis| i32::from(multiply(a[axis] - HALF, b[axis] - HALF))).sum::<i32>()
        }
    };
    channels(|channel| (value(channel) << combiner.doublings).clamp(0, ONE.into()) as i16)
}

pub fn add_secondary([r, g, b, alpha]: Rgba, secondary: Rgba) -> Rgba {
    [r.saturating_add(secondary[0]), g.saturating_add(secondary[1]), b.saturating_add(secondary[2]), alpha]
}

pub fn fog(mode: FogMode, uniforms: &FragmentUniforms, color: Rgba, distance: f32) -> Rgba {
    let thickness = distance.abs() * uniforms.fog_scale;
    let clarity = to_fixed(match mode {
        FogMode::Linear => thickness + uniforms.fog_bias,
        FogMode::Exp => exp2(-thickness),
        FogMode::Exp2 => exp2(-(thickness * thickness)),
    });
    let fogged = |channel: usize| lerp(uniforms.fog_color.channels()[channel], color[channel], clarity);
    [fogged(0), fogged(1), fogged(2), color[3]]
}
