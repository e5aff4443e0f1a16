//! Lights and materials.

use cullet::{Capability, ColorControl, Context, Face, LightModelParameter, LightParameter, MaterialParameter, Result};

use super::Scene;
use crate::Choices;

pub(super) const COLORS: [MaterialParameter; 5] = {
    use MaterialParameter::*;
    [AmbientAndDiffuse, Ambient, Diffuse, Specular, Emission]
};

pub(super) fn model(scene: &mut Scene) -> Result<()> {
    scene.toggle(Capability::Normalize)?;
    scene.toggle(Capability::RescaleNormal)?;
    if !scene.toggle(Capability::Lighting)? {
        return Ok(());
    }
    let Scene { gl, choices, .. } = scene;
    gl.light_model(LightModelParameter::LocalViewer, choices.flag())?;
    gl.light_model(LightModelParameter::TwoSide, choices.flag())?;
    gl.light_model(LightModelParameter::ColorControl, choices.any::<ColorControl>())?;
    gl.light_model(LightModelParameter::Ambient, choices.numbers::<4>(0.0, 0.4))?;
    gl.color_material(choices.any(), choices.pick(&COLORS))?;
    gl.set_enabled(Capability::ColorMaterial, choices.flag())?;
    let eighths = choices.pick(&[1, 2, 2, 3, 8]);
    for (index, capability) in (0..).zip((0..).map_while(Capability::light)) {
        let on = choices.below(8) < eighths;
        gl.set_enabled(capability, on)?;
        if on {
            // Many bright lights would saturate every colour, and hide the arithmetic.
            light(gl, choices, index, 1.2 / eighths as f32)?;
        }
    }
    Ok(())
}

fn light(gl: &mut Context, choices: &mut Choices, index: u32, brightness: f32) -> Result<()> {
    use LightParameter::*;
    let [x, y, z] = choices.numbers(-2.0, 2.0);
    gl.light(index, Position, [x, y, z, choices.pick(&[0.0, 1.0, 1.0, 0.5])])?;
    gl.light(index, Ambient, choices.numbers::<4>(0.0, brightness / 4.0))?;
    gl.light(index, Diffuse, choices.numbers::<4>(-0.1, brightness))?;
    gl.light(index, Specular, if choices.flag() { choices.numbers(0.0, brightness) } else { [0.0; 4] })?;
    gl.light(index, SpotDirection, [x, y, z].map(|away| choices.number(-1.0, 1.0) - away))?;
    gl.light(index, SpotExponent, exponent(choices))?;
    gl.light(index, SpotCutoff, if choices.one_in(3) { choices.between(0.0, 90.0) } else { 180.0 })?;
    let terms = if choices.flag() { choices.array(|choices| choices.between(0.0, 0.8)) } else { [1.0, 0.0, 0.0] };
    let parameters = [ConstantAttenuation, LinearAttenuation, QuadraticAttenuation];
    parameters.into_iter().zip(terms).try_for_each(|(parameter, term)| gl.light(index, parameter, term))
}

pub(super) fn exponent(choices: &mut Choices) -> f32 {
    let most = choices.pick(&[0.0, 1.0, 8.0, 128.0]);
    choices.between(0.0, most)
}

pub(super) fn materials(Scene { gl, choices, .. }: &mut Scene) -> Result<()> {
    for face in [Face::Front, Face::Back] {
        gl.material(face, MaterialParameter::Specular, choices.color())?;
        gl.material(face, choices.pick(&COLORS), choices.numbers::<4>(0.0, 0.8))?;
        gl.material(face, MaterialParameter::Shininess, exponent(choices))?;
    }
    Ok(())
}
