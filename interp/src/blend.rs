//! How a fragment's colour reaches a sample: blending, logic operations and the colour mask.

use cullet_pipeline::numeric::ONE;
use cullet_pipeline::{Blend, BlendEquation, BlendFactor, ColorKey, FragmentUniforms, Merge, Weight};

use crate::math::{Rgba, channels, from_byte, multiply, to_byte};

/// The pixel that replaces `stored`.
pub fn merge(key: ColorKey, uniforms: &FragmentUniforms, source: Rgba, stored: u32) -> u32 {
    let pixel = |color: Rgba| u32::from_le_bytes(color.map(to_byte));
    let merged = match key.merge {
        Merge::Replace => pixel(source),
        Merge::Blend { rgb, alpha } => {
            let colors = Colors {
                source,
                destination: stored.to_le_bytes().map(from_byte),
                constant: uniforms.blend_color.channels(),
            };
            pixel(channels(|channel| colors.blend(if channel < 3 { rgb } else { alpha }, channel)))
        }
        Merge::Logic(table) => {
            let source = pixel(source);
            let cases = [source & stored, source & !stored, !source & stored, !source & !stored];
            (0..4).filter(|case| table >> case & 1 == 1).fold(0, |bits, case| bits | cases[case])
        }
    };
    if key.masked { merged & uniforms.color_mask | stored & !uniforms.color_mask } else { merged }
}

struct Colors {
    source: Rgba,
    destination: Rgba,
    constant: Rgba,
}

impl Colors {
    fn blend(&self, blend: Blend, channel: usize) -> i16 {
        let source = self.weigh(self.source[channel], blend.source, channel);
        let destination = self.weigh(self.destination[channel], blend.destination, channel);
        match blend.equation {
            BlendEquation::Add => source.saturating_add(destination),
            BlendEquation::Subtract => (source - destination).max(0),
            BlendEquation::ReverseSubtract => (destination - source).max(0),
            BlendEquation::Min => source.min(destination),
            BlendEquation::Max => source.max(destination),
        }
    }

    fn weigh(&self, value: i16, factor: BlendFactor, channel: usize) -> i16 {
        let weight = match factor.weight {
            Weight::Zero => return if factor.invert { value } else { 0 },
            Weight::SourceColor => self.source[channel],
            Weight::SourceAlpha => self.source[3],
            Weight::DestinationColor => self.destination[channel],
            Weight::DestinationAlpha => self.destination[3],
            Weight::ConstantColor => self.constant[channel],
            Weight::ConstantAlpha => self.constant[3],
            Weight::SourceAlphaSaturate => self.source[3].min(ONE - self.destination[3]),
        };
        multiply(value, if factor.invert { ONE - weight } else { weight })
    }
}
