//! States that draw alike have one key, and states that do not have two.

use cullet_pipeline::StateKey;

use super::Dirty;
use crate::Capability::*;
use crate::*;

fn key(enabled: &[Capability], change: impl FnOnce(&mut Context) -> Result<()>) -> StateKey {
    let mut gl = Context::builder(4, 4).stencil(true).build().unwrap();
    enabled.iter().for_each(|&capability| gl.enable(capability).unwrap());
    // First, so that a missing dirty bit shows.
    gl.validate().unwrap();
    change(&mut gl).unwrap();
    gl.validate().unwrap();
    *gl.renderer.state.key.get()
}

fn plain(enabled: &[Capability]) -> StateKey {
    key(enabled, |_| Ok(()))
}

#[test]
fn cull_state_leaves_the_key_while_culling_is_off() {
    let change = |gl: &mut Context| gl.cull_face(Face::FrontAndBack).and(gl.front_face(Winding::Clockwise));
    assert_eq!(key(&[], change), plain(&[]));
    assert_ne!(key(&[CullFace], change), plain(&[CullFace]));
}

#[test]
fn reversing_both_face_and_winding_changes_nothing_unless_the_sides_differ() {
    let reverse = |gl: &mut Context| gl.cull_face(Face::Front).and(gl.front_face(Winding::Clockwise));
    assert_eq!(key(&[CullFace], reverse), plain(&[CullFace]));
    let two_sided = |gl: &mut Context| gl.light_model(LightModelParameter::TwoSide, true);
    let outlined = |gl: &mut Context| gl.polygon_mode(Face::FrontAndBack, PolygonMode::Line);
    for change in [two_sided, outlined] {
        assert_ne!(key(&[CullFace, Lighting], |gl| change(gl).and(reverse(gl))), key(&[CullFace, Lighting], change));
    }
}

#[test]
fn an_upper_left_origin_reverses_the_winding() {
    let flipped = key(&[CullFace], |gl| gl.clip_control(ClipOrigin::UpperLeft, ClipDepthMode::ZeroToOne));
    assert_eq!(flipped, key(&[CullFace], |gl| gl.front_face(Winding::Clockwise)));
}

#[test]
fn tests_and_merges_that_do_nothing_leave_the_key() {
    assert_eq!(
        plain(&[AlphaTest, StencilTest, Blend, PolygonOffsetFill, LineStipple, Normalize, Texture2D]),
        plain(&[])
    );
    assert_eq!(key(&[ColorLogicOp, Blend], |gl| gl.blend_func(BlendFactor::One, BlendFactor::One)), plain(&[]));
    assert_eq!(key(&[DepthTest], |gl| gl.depth_func(CompareFunc::Always).and(gl.depth_mask(false))), plain(&[]));
    assert_ne!(key(&[DepthTest], |gl| gl.depth_func(CompareFunc::Always)), plain(&[]));
    assert_eq!(key(&[StencilTest], |gl| gl.stencil_op(StencilOp::Zero, StencilOp::Zero, StencilOp::Keep)), plain(&[]));
}

#[test]
fn alpha_has_an_equation_of_its_own() {
    use cullet_pipeline::{BlendEquation as Equation, Merge};
    let key = key(&[Blend], |gl| gl.blend_equation_separate(BlendEquation::Add, BlendEquation::Max));
    let Merge::Blend { rgb, alpha } = key.fragment.color.unwrap().merge else { panic!("{key:?} does not blend") };
    assert_eq!([rgb.equation, alpha.equation], [Equation::Add, Equation::Max]);
}

#[test]
fn masked_colour_needs_no_lighting_or_fog() {
    let mask = |gl: &mut Context| gl.color_mask([false; 4]);
    assert_eq!(key(&[Lighting, Light0, Fog, Blend], mask), key(&[], mask));
}

#[test]
fn highlights_need_a_light_and_a_material_that_are_not_black() {
    let has_highlight = |key: StateKey| key.vertex.lighting.unwrap().lights[0].unwrap().specular;
    let gloss = |gl: &mut Context| gl.material(Face::Front, MaterialParameter::Specular, [1.0; 4]);
    assert!(has_highlight(key(&[Lighting, Light0], gloss)));
    assert!(has_highlight(
        key(&[Lighting, Light0, ColorMaterial], |gl| gl.color_material(Face::Front, MaterialParameter::Specular))
    ));
    assert!(!has_highlight(key(&[Lighting, Light5], gloss)));
    assert!(!has_highlight(plain(&[Lighting, Light0])));
}

#[test]
fn coordinates_are_divided_only_if_q_can_differ_from_one() {
    let is_projective = |change: fn(&mut Context) -> Result<()>| {
        let key = key(&[Texture2D], |gl| {
            let layout = PixelLayout::new(1, 1, PixelFormat::Rgba, PixelType::UnsignedByte);
            gl.tex_image_2d(ImageTarget::Texture2D, 0, InternalFormat::Rgba, 0, layout, None)?;
            gl.matrix_mode(MatrixMode::Texture).and(gl.validate()).and(change(gl))
        });
        key.fragment.textures[0].unwrap().sampler.projective
    };
    assert!(!is_projective(|gl| gl.translate([1.0; 3])));
    assert!(is_projective(|gl| gl.frustum(0.0, 1.0, 0.0, 1.0, 1.0, 2.0)));
    assert!(is_projective(|gl| gl.enable(TextureGenQ)));
    assert!(is_projective(|gl| gl.multi_tex_coord(0, [0.0, 0.0, 0.0, 2.0])));
}

#[test]
fn setting_what_is_set_dirties_nothing() -> Result<()> {
    let mut gl = Context::builder(4, 4).build()?;
    gl.validate()?;
    gl.cull_face(Face::Back)?;
    gl.disable(Blend)?;
    gl.viewport(0, 0, 4, 4)?;
    gl.light(0, LightParameter::Diffuse, [1.0; 4])?;
    assert_eq!(gl.dirty, Dirty::empty());
    Ok(())
}
