//! The key of the fragment stage.

use cullet_pipeline::numeric::DepthFormat;
use cullet_pipeline::{
    self as pipeline, Blend, ColorKey, Compare, DepthKey, FragmentKey, Merge, Samples, StencilKey, Weight,
};

use crate::Context;
use crate::base::CompareFunc;
use crate::commands::capability::Capability;
use crate::commands::state::{BlendEquation, BlendFactor, FogMode, LogicOp, StencilOp};

const ONE: pipeline::BlendFactor = pipeline::BlendFactor::ONE;
const ZERO: pipeline::BlendFactor = pipeline::BlendFactor::ZERO;
const REPLACE: Blend = Blend { equation: pipeline::BlendEquation::Add, source: ONE, destination: ZERO };

impl Context {
    /// All of it but the colour sum, which lighting has a say in.
    pub(super) fn fragment_key(&self) -> FragmentKey {
        let (enabled, alpha_func) = (self.enabled, self.state.color_buffer.alpha_func);
        let samples = match self.derived.target.samples {
            1 => Samples::One,
            _ if enabled.has(Capability::Multisample) => Samples::Four,
            _ => Samples::FourCentered,
        };
        let multisampled = |capability| samples == Samples::Four && enabled.has(capability);
        let depth = self.depth_key();
        let mut key = FragmentKey {
            samples,
            alpha_to_coverage: multisampled(Capability::SampleAlphaToCoverage),
            dropped_samples: if multisampled(Capability::SampleCoverage) { self.dropped_samples() } else { 0 },
            alpha_test: (enabled.has(Capability::AlphaTest) && alpha_func != CompareFunc::Always)
                .then(|| alpha_func.key()),
            stencil: self.stencil_key(depth),
            depth,
            count_samples: self.queries.active.is_some(),
            color: self.color_key(),
            ..FragmentKey::default()
        };
        if key.needs_color() {
            key.alpha_to_one = multisampled(Capability::SampleAlphaToOne);
            key.textures = self.derived.stages;
            for (stage, projective) in key.textures.iter_mut().zip(self.derived.inputs.projective) {
                stage.iter_mut().for_each(|stage| stage.sampler.projective = projective);
            }
        }
        key.fog = (key.color.is_some() && enabled.has(Capability::Fog)).then_some(match self.state.fog.mode {
            FogMode::Linear => pipeline::FogMode::Linear,
            FogMode::Exp => pipeline::FogMode::Exp,
            FogMode::Exp2 => pipeline::FogMode::Exp2,
        });
        key
    }

    fn dropped_samples(&self) -> u8 {
        let (coverage, invert) = self.state.sample_coverage;
        let covered = (1 << (coverage * 4.0 + 0.5) as u8) - 1;
        if invert { covered } else { covered ^ 0b1111 }
    }

    fn depth_key(&self) -> Option<DepthKey> {
        let format = self.derived.target.depth.filter(|_| self.enabled.has(Capability::DepthTest))?;
        let compare = self.state.depth.func.key();
        let write = self.state.depth.write && !matches!(compare, Compare::Never | Compare::Equal);
        (write || compare != Compare::Always).then_some(DepthKey {
            compare,
            write,
            float: format == DepthFormat::Float,
        })
    }

    fn stencil_key(&self, depth: Option<DepthKey>) -> Option<StencilKey> {
        if !self.enabled.has(Capability::StencilTest) || self.derived.target.target.stencil.is_none() {
            return None;
        }
        let stencil = &self.state.stencil;
        let (can_fail, can_pass) = (stencil.func != CompareFunc::Always, stencil.func != CompareFunc::Never);
        let depth_can_fail = depth.is_some_and(|depth| depth.compare != Compare::Always);
        let happens = [can_fail, can_pass && depth_can_fail, can_pass];
        let writes = |outcome: usize| happens[outcome] && stencil.write_mask as u8 != 0;
        let ops = std::array::from_fn(|outcome| if writes(outcome) { stencil.ops[outcome] } else { StencilOp::Keep });
        let [fail, depth_fail, pass] = ops.map(StencilOp::key);
        (can_fail || ops != [StencilOp::Keep; 3]).then_some(StencilKey {
            compare: stencil.func.key(),
            fail,
            depth_fail,
            pass,
        })
    }

    /// The bits of a pixel that a draw may change.
    pub(super) fn written_bits(&self) -> u32 {
        self.color_mask_bits() & self.derived.target.writable
    }

    fn color_key(&self) -> Option<ColorKey> {
        let bits = self.written_bits();
        if bits == 0 || self.derived.target.target.color.is_none() {
            return None;
        }
        let merge = if self.enabled.has(Capability::ColorLogicOp) {
            match self.state.color_buffer.logic_op {
                LogicOp::Noop => return None,
                LogicOp::Copy => Merge::Replace,
                op => Merge::Logic(u32::from(op) as u8 & 0xf),
            }
        } else if self.enabled.has(Capability::Blend) {
            match [false, true].map(|is_alpha| self.blend(is_alpha)) {
                [REPLACE, REPLACE] => Merge::Replace,
                [rgb, alpha] => Merge::Blend { rgb, alpha },
            }
        } else {
            Merge::Replace
        };
        Some(ColorKey { merge, masked: bits != !0 })
    }

    fn blend(&self, is_alpha: bool) -> Blend {
        let state = &self.state.color_buffer;
        let factors = state.factors[usize::from(is_alpha)];
        let [source, destination] = factors.map(|factor| blend_factor(factor, is_alpha, self.derived.target.has_alpha));
        let (equation, source, destination) = match state.equations[usize::from(is_alpha)] {
            BlendEquation::Add => (pipeline::BlendEquation::Add, source, destination),
            BlendEquation::Subtract => (pipeline::BlendEquation::Subtract, source, destination),
            BlendEquation::ReverseSubtract => (pipeline::BlendEquation::ReverseSubtract, source, destination),
            BlendEquation::Min => (pipeline::BlendEquation::Min, ONE, ONE),
            BlendEquation::Max => (pipeline::BlendEquation::Max, ONE, ONE),
        };
        Blend { equation, source, destination }
    }
}

fn blend_factor(factor: BlendFactor, is_alpha: bool, target_has_alpha: bool) -> pipeline::BlendFactor {
    let (weight, invert) = match factor {
        BlendFactor::Zero => (Weight::Zero, false),
        BlendFactor::One => (Weight::Zero, true),
        BlendFactor::SrcColor => (Weight::SourceColor, false),
        BlendFactor::OneMinusSrcColor => (Weight::SourceColor, true),
        BlendFactor::SrcAlpha => (Weight::SourceAlpha, false),
        BlendFactor::OneMinusSrcAlpha => (Weight::SourceAlpha, true),
        BlendFactor::DstAlpha => (Weight::DestinationAlpha, false),
        BlendFactor::OneMinusDstAlpha => (Weight::DestinationAlpha, true),
        BlendFactor::DstColor => (Weight::DestinationColor, false),
        BlendFactor::OneMinusDstColor => (Weight::DestinationColor, true),
        BlendFactor::SrcAlphaSaturate => (Weight::SourceAlphaSaturate, false),
        BlendFactor::ConstantColor => (Weight::ConstantColor, false),
        BlendFactor::OneMinusConstantColor => (Weight::ConstantColor, true),
        BlendFactor::ConstantAlpha => (Weight::ConstantAlpha, false),
        BlendFactor::OneMinusConstantAlpha => (Weight::ConstantAlpha, true),
    };
    let weight = match weight {
        Weight::SourceColor if is_alpha => Weight::SourceAlpha,
        Weight::DestinationColor if is_alpha => Weight::DestinationAlpha,
        Weight::ConstantColor if is_alpha => Weight::ConstantAlpha,
        Weight::SourceAlphaSaturate if is_alpha => return ONE,
        weight => weight,
    };
    match weight {
        Weight::DestinationAlpha if !target_has_alpha => {
            pipeline::BlendFactor { weight: Weight::Zero, invert: !invert }
        }
        Weight::SourceAlphaSaturate if !target_has_alpha => ZERO,
        weight => pipeline::BlendFactor { weight, invert },
    }
}
