//! Culling, polygon modes, points and lines.

use cullet::{
    Capability, Face, PointParameter, PolygonMode, Result, ShadeModel, SpriteOrigin, TexEnvParameter, TexEnvTarget,
};

use super::Scene;
use super::textures::UNITS;

pub(super) fn facets(scene: &mut Scene) -> Result<()> {
    use Capability::*;
    for capability in [CullFace, PolygonStipple, PolygonOffsetPoint, PolygonOffsetLine, PolygonOffsetFill] {
        scene.toggle(capability)?;
    }
    for face in [Face::Front, Face::Back] {
        let mode = if scene.wants() { scene.choices.any() } else { PolygonMode::Fill };
        scene.gl.polygon_mode(face, mode)?;
    }
    let model = if scene.wants() { ShadeModel::Flat } else { ShadeModel::Smooth };
    let Scene { gl, choices, .. } = scene;
    gl.shade_model(model)?;
    gl.cull_face(if choices.one_in(3) { choices.any() } else { choices.pick(&[Face::Back, Face::Front]) })?;
    gl.front_face(choices.any())
}

pub(super) fn points_and_lines(scene: &mut Scene) -> Result<()> {
    for capability in [Capability::PointSmooth, Capability::LineSmooth, Capability::LineStipple] {
        scene.toggle(capability)?;
    }
    if scene.toggle(Capability::PointSprite)? {
        let Scene { gl, choices, .. } = scene;
        gl.point_parameter(PointParameter::SpriteCoordOrigin, choices.any::<SpriteOrigin>())?;
        for unit in 0..UNITS {
            gl.active_texture(unit)?;
            gl.tex_env(TexEnvTarget::PointSprite, TexEnvParameter::CoordReplace, !choices.one_in(3))?;
        }
    }
    let terms = if scene.wants() { scene.choices.numbers(0.0, 1.0) } else { [1.0, 0.0, 0.0] };
    scene.gl.point_parameter(PointParameter::DistanceAttenuation, terms)
}

pub(super) fn values(Scene { gl, choices, .. }: &mut Scene) -> Result<()> {
    gl.polygon_offset(choices.number(-3.0, 3.0), choices.number(-300.0, 300.0))?;
    gl.polygon_stipple(&choices.bytes(128))?;
    gl.line_stipple(choices.pick(&[1, 1, 2, 3, 7, 256]), choices.bits() as u16)?;
    let [point_size, line_width] = choices.array(|choices| match choices.below(32) {
        0..10 => 1.0,
        10..18 => choices.within(2..=5) as f32,
        18..31 => choices.number(0.1, 9.0),
        _ => choices.between(10.0, 300.0),
    });
    gl.point_size(point_size)?;
    gl.line_width(line_width)?;
    gl.point_parameter(PointParameter::SizeMin, choices.pick(&[0.0, 0.0, 2.5]))?;
    gl.point_parameter(PointParameter::SizeMax, choices.pick(&[255.0, 255.0, 4.0]))?;
    gl.point_parameter(PointParameter::FadeThresholdSize, choices.pick(&[1.0, 0.0, 5.0]))
}
