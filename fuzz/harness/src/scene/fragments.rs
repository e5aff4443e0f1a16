//! Fog, and the tests and merges that a fragment meets.

use cullet::{BlendEquation, BlendFactor, Capability, CompareFunc, FogMode, FogParameter, FogSource, Result};

use super::Scene;
use crate::Choices;

/// Any comparison, but seldom one that lets nothing through.
pub(super) fn comparison(choices: &mut Choices) -> CompareFunc {
    use CompareFunc::*;
    if choices.flag() { choices.any() } else { choices.pick(&[LessOrEqual, Less, GreaterOrEqual, Greater, NotEqual]) }
}

pub(super) fn fog(scene: &mut Scene) -> Result<()> {
    scene.toggle(Capability::ColorSum)?;
    scene.toggle(Capability::Fog)?;
    scene.gl.fog(FogParameter::Mode, scene.choices.any::<FogMode>())?;
    scene.gl.fog(FogParameter::Source, scene.choices.any::<FogSource>())
}

pub(super) fn samples(scene: &mut Scene) -> Result<()> {
    for capability in [Capability::SampleAlphaToCoverage, Capability::SampleAlphaToOne, Capability::SampleCoverage] {
        scene.toggle(capability)?;
    }
    scene.gl.sample_coverage(scene.choices.number(0.0, 1.0), scene.choices.flag())?;
    scene.gl.set_enabled(Capability::Multisample, !scene.choices.one_in(4))
}

pub(super) fn alpha_test(scene: &mut Scene) -> Result<()> {
    if scene.toggle(Capability::AlphaTest)? {
        scene.gl.alpha_func(comparison(&mut scene.choices), scene.choices.number(0.0, 1.0))?;
    }
    Ok(())
}

pub(super) fn stencil(scene: &mut Scene) -> Result<()> {
    if !scene.toggle(Capability::StencilTest)? {
        return Ok(());
    }
    let Scene { gl, choices, .. } = scene;
    let [mask, write_mask] = choices.array(|choices| if choices.one_in(3) { choices.bits() } else { !0 });
    gl.stencil_func(comparison(choices), choices.pick(&[1, 0, 2, 127, 255, 300, -1]), mask)?;
    gl.stencil_op(choices.any(), choices.any(), choices.any())?;
    gl.stencil_mask(write_mask)
}

pub(super) fn depth(Scene { gl, choices, .. }: &mut Scene) -> Result<()> {
    gl.set_enabled(Capability::DepthTest, !choices.one_in(3))?;
    gl.depth_func(if choices.flag() { comparison(choices) } else { CompareFunc::Less })?;
    gl.depth_mask(!choices.one_in(5))
}

pub(super) fn merge(scene: &mut Scene) -> Result<()> {
    let blends = scene.toggle(Capability::Blend)?;
    let is_logical = scene.wants() && scene.choices.flag();
    let Scene { gl, choices, .. } = scene;
    gl.set_enabled(Capability::ColorLogicOp, is_logical)?;
    gl.logic_op(choices.any())?;
    gl.color_mask(match choices.below(12) {
        9 => [false; 4],
        10 | 11 => choices.array(Choices::flag),
        _ => [true; 4],
    })?;
    if !blends {
        return Ok(());
    }
    let [rgb, alpha] = if choices.flag() { choices.array(Choices::any) } else { [BlendEquation::Add; 2] };
    gl.blend_equation_separate(rgb, alpha)?;
    match choices.below(4) {
        0 => gl.blend_func(BlendFactor::SrcAlpha, BlendFactor::OneMinusSrcAlpha),
        1 => gl.blend_func(choices.any(), choices.any()),
        _ => gl.blend_func_separate(choices.any(), choices.any(), choices.any(), choices.any()),
    }
}

pub(super) fn values(Scene { gl, choices, .. }: &mut Scene) -> Result<()> {
    gl.blend_color(choices.color())?;
    gl.fog(FogParameter::Color, choices.color())?;
    gl.fog(FogParameter::Start, choices.number(-0.5, 1.0))?;
    gl.fog(FogParameter::End, choices.number(0.5, 4.0))?;
    gl.fog(FogParameter::Density, choices.number(0.0, 2.0))
}
