//! Turning the texture units into the pipeline's stages.

use cullet_pipeline::numeric::Color;
use cullet_pipeline::{Argument, Combine, Combiner, Source, TEXTURE_UNITS, TextureStage, Textures};

use super::environment::{
    ALPHA, CombineFunc, CombineOperand, CombineSource, CombinerState, Environment, RGB, TexEnvMode,
};
use crate::Context;
use crate::base::{GlEnum, Result};
use crate::commands::capability::Capability;
use crate::format::{BaseFormat, Channel};
use crate::object::{Sampled, Surroundings, TextureTarget};

/// What the enabled texture units do.
#[derive(Default)]
pub(crate) struct DrawTextures {
    pub stages: [Option<TextureStage>; TEXTURE_UNITS],
    pub textures: Textures,
    pub environment_colors: [Color; TEXTURE_UNITS],
}

impl Context {
    pub(crate) fn draw_textures(&mut self) -> Result<DrawTextures> {
        let mut sampled: [Option<Sampled>; TEXTURE_UNITS] = Default::default();
        for (unit, sampled) in sampled.iter_mut().enumerate() {
            *sampled = self.sampled_on(unit)?;
        }
        let is_sampling = sampled.each_ref().map(Option::is_some);
        let mut draw = DrawTextures::default();
        for (unit, sampled) in sampled.into_iter().enumerate() {
            let Some(Sampled { texture, key, base }) = sampled else { continue };
            let environment = &self.texturing.units[unit].environment;
            let [rgb, alpha] = environment.combiners_for(unit as u8, base, is_sampling);
            if rgb.arguments.iter().chain(&alpha.arguments).any(|argument| argument.source == Source::Constant) {
                draw.environment_colors[unit] = Color::from_rgba(environment.color);
            }
            draw.stages[unit] = Some(TextureStage { sampler: key, rgb, alpha });
            draw.textures[unit] = Some(texture);
        }
        Ok(draw)
    }

    /// The texture of a unit's highest enabled target, if it is complete.
    fn sampled_on(&mut self, unit: usize) -> Result<Option<Sampled>> {
        let enabled = TextureTarget::ALL.iter().rfind(|target| self.enabled.has_on(unit, target.capability()));
        let Some(&target) = enabled else { return Ok(None) };
        let unit = &self.texturing.units[unit];
        let seamless = target == TextureTarget::CubeMap && self.enabled.has(Capability::TextureCubeMapSeamless);
        let surroundings = Surroundings { lod_bias: unit.environment.lod_bias, seamless };
        unit.bound[target as usize].state.lock().sampled(&mut self.renderer, surroundings)
    }
}

impl TextureTarget {
    fn capability(self) -> Capability {
        [Capability::Texture1D, Capability::Texture2D, Capability::Texture3D, Capability::TextureCubeMap][self as usize]
    }
}

impl Environment {
    /// The combiners for colour and for alpha.
    fn combiners_for(&self, unit: u8, base: BaseFormat, is_sampling: [bool; TEXTURE_UNITS]) -> [Combiner; 2] {
        if self.mode != TexEnvMode::Combine {
            return classic_combiners(self.mode, unit, base);
        }
        let rgb = self.combiners[RGB].key(unit, RGB);
        let alpha =
            if rgb.function == Combine::Dot3Rgba { Combiner::PASS } else { self.combiners[ALPHA].key(unit, ALPHA) };
        let is_missing =
            |argument: &Argument| matches!(argument.source, Source::Texture(unit) if !is_sampling[usize::from(unit)]);
        if rgb.arguments.iter().chain(&alpha.arguments).any(is_missing) { [Combiner::PASS; 2] } else { [rgb, alpha] }
    }
}

fn combiner(function: Combine, arguments: [Argument; 3]) -> Combiner {
    let arguments =
        std::array::from_fn(|index| if index < function.arity() { arguments[index] } else { Argument::PREVIOUS });
    Combiner { function, arguments, doublings: 0 }
}

/// The specification's tables of texture functions.
fn classic_combiners(mode: TexEnvMode, unit: u8, base: BaseFormat) -> [Combiner; 2] {
    let [texture, previous, constant] = [Source::Texture(unit), Source::Previous, Source::Constant].map(Argument::of);
    let with_previous = |function| combiner(function, [texture, previous, previous]);
    let blend = combiner(Combine::Interpolate, [constant, previous, texture]);
    let is_intensity = base == BaseFormat::Intensity;
    let rgb = match (mode, base) {
        (_, BaseFormat::Alpha) => Combiner::PASS,
        (TexEnvMode::Replace, _) | (TexEnvMode::Decal, BaseFormat::Rgb) => with_previous(Combine::Replace),
        (TexEnvMode::Decal, BaseFormat::Rgba) => {
            combiner(Combine::Interpolate, [texture, previous, Argument { alpha: true, ..texture }])
        }
        // The specification leaves these undefined.
        (TexEnvMode::Decal, _) => Combiner::PASS,
        (TexEnvMode::Blend, _) => blend,
        (TexEnvMode::Add, _) => with_previous(Combine::Add),
        _ => with_previous(Combine::Modulate),
    };
    let alpha = match mode {
        _ if !base.has(Channel::Alpha) && !is_intensity => Combiner::PASS,
        TexEnvMode::Decal => Combiner::PASS,
        TexEnvMode::Replace => with_previous(Combine::Replace),
        TexEnvMode::Blend if is_intensity => blend,
        TexEnvMode::Add if is_intensity => with_previous(Combine::Add),
        _ => with_previous(Combine::Modulate),
    };
    [rgb, alpha]
}

impl CombinerState {
    fn key(&self, unit: u8, channels: usize) -> Combiner {
        let function = match self.function {
            CombineFunc::Replace => Combine::Replace,
            CombineFunc::Modulate => Combine::Modulate,
            CombineFunc::Add => Combine::Add,
            CombineFunc::AddSigned => Combine::AddSigned,
            CombineFunc::Interpolate => Combine::Interpolate,
            CombineFunc::Subtract => Combine::Subtract,
            CombineFunc::Dot3Rgb => Combine::Dot3Rgb,
            CombineFunc::Dot3Rgba => Combine::Dot3Rgba,
        };
        let arguments = std::array::from_fn(|index| Argument {
            source: match self.sources[index] {
                CombineSource::Texture => Source::Texture(unit),
                CombineSource::Constant => Source::Constant,
                CombineSource::PrimaryColor if unit > 0 => Source::Primary,
                CombineSource::PrimaryColor | CombineSource::Previous => Source::Previous,
                numbered => Source::Texture(numbered as u8),
            },
            alpha: channels == RGB && self.operands[index].is_alpha(),
            invert: matches!(self.operands[index], CombineOperand::OneMinusSrcColor | CombineOperand::OneMinusSrcAlpha),
        });
        Combiner { doublings: self.doublings, ..combiner(function, arguments) }
    }
}
