//! Lights, a glossy material and a camera that flatter any model.

use cullet::{
    Capability, Context, Face, ImageTarget, InternalFormat, LightModelParameter, LightParameter, MaterialParameter,
    MatrixMode, PixelFormat, PixelLayout, PixelType, Primitive, Result, TexCoord, TexEnvMode, TexEnvParameter,
    TexEnvTarget, TexGenMode, TexGenParameter, TexParameter, TextureFilter, TextureTarget, TextureWrap,
};
use glam::{Mat4, Vec2, Vec3, vec2, vec3};

use crate::model::Model;

/// The colour behind the model.
pub const BACKDROP: [f32; 4] = [0.07, 0.08, 0.11, 1.0];
/// The tangent of half the angle that the camera sees from top to bottom.
const SLOPE: f32 = 0.25;
/// The gloss goes on top of a model's own texture, which has unit 0.
const GLOSS_UNIT: u32 = 1;

/// Sets up everything but the camera. Front faces take their vertices' colour, and back faces are slate blue.
pub fn set_up(gl: &mut Context) -> Result<()> {
    gl.clear_color(BACKDROP)?;
    for capability in [Capability::DepthTest, Capability::Lighting, Capability::ColorMaterial] {
        gl.enable(capability)?;
    }
    gl.light_model(LightModelParameter::TwoSide, true)?;
    gl.light_model(LightModelParameter::Ambient, [0.13, 0.13, 0.17, 1.0])?;
    gl.color_material(Face::Front, MaterialParameter::AmbientAndDiffuse)?;
    gl.material(Face::Back, MaterialParameter::AmbientAndDiffuse, [0.35, 0.45, 0.65, 1.0])?;
    gl.material(Face::FrontAndBack, MaterialParameter::Specular, [0.25, 0.25, 0.25, 1.0])?;
    gl.material(Face::FrontAndBack, MaterialParameter::Shininess, 24.0)?;

    let lights = [
        (Capability::Light0, [-0.55, 0.7, 0.75, 0.0], [0.85, 0.8, 0.72, 1.0]),
        (Capability::Light1, [0.9, -0.25, 0.45, 0.0], [0.14, 0.18, 0.28, 1.0]),
        (Capability::Light2, [0.75, 0.55, -0.75, 0.0], [0.5, 0.55, 0.7, 1.0]),
    ];
    for (index, (light, direction, color)) in (0..).zip(lights) {
        gl.enable(light)?;
        gl.light(index, LightParameter::Position, direction)?;
        gl.light(index, LightParameter::Diffuse, color)?;
    }
    gl.active_texture(GLOSS_UNIT)?;
    add_gloss(gl)?;
    gl.active_texture(0)
}

/// Turns off the lights and the gloss, so that colours show as they are.
pub fn lights_off(gl: &mut Context) -> Result<()> {
    gl.disable(Capability::Lighting)?;
    gl.active_texture(GLOSS_UNIT)?;
    gl.disable(Capability::Texture2D)?;
    gl.active_texture(0)
}

/// Sizes lines and points to suit the frame. The more points a model has, the smaller they are.
pub fn size_strokes(gl: &mut Context, model: &Model) -> Result<()> {
    let [width, height] = gl.size();
    let side = width.min(height) as f32;
    let points = model.indices(Primitive::Points).len() as f32;
    // Roughly the gap between so many points on a surface that fills half the frame.
    let spacing = 0.7 * side / points.sqrt();
    gl.point_size(spacing.min(side / 80.0).max(1.5))?;
    gl.line_width((side / 360.0).max(1.0))
}

/// Has the active texture unit add the reflection of two lamps and a sky. Unlike GL's highlights, these are sharp
/// however coarse the mesh is.
pub fn add_gloss(gl: &mut Context) -> Result<()> {
    const SIDE: u32 = 256;
    let coordinate = |index: u32| (2 * index + 1) as f32 / SIDE as f32 - 1.0;
    let texels: Vec<u8> = (0..SIDE * SIDE)
        .flat_map(|index| reflection(vec2(coordinate(index % SIDE), coordinate(index / SIDE))).to_array())
        .map(|channel| (255.0 * channel) as u8)
        .collect();
    new_texture(gl)?;
    let layout = PixelLayout::new(SIDE, SIDE, PixelFormat::Rgb, PixelType::UnsignedByte);
    gl.tex_image_2d(ImageTarget::Texture2D, 0, InternalFormat::Rgb8, 0, layout, Some(&texels))?;
    gl.tex_env(TexEnvTarget::TextureEnv, TexEnvParameter::Mode, TexEnvMode::Add)?;
    for (coord, generation) in [(TexCoord::S, Capability::TextureGenS), (TexCoord::T, Capability::TextureGenT)] {
        gl.tex_gen(coord, TexGenParameter::Mode, TexGenMode::SphereMap)?;
        gl.enable(generation)?;
    }
    gl.enable(Capability::Texture2D)
}

/// What a varnished ball reflects at a point of the unit disc.
fn reflection(point: Vec2) -> Vec3 {
    let lamp = |centre: Vec2, radius: f32| (2.0 * (1.0 - point.distance(centre) / radius)).clamp(0.0, 1.0);
    let rim = point.length_squared().min(1.0);
    let sky = rim * rim * rim * (0.6 + 0.4 * point.y);
    vec3(0.42, 0.44, 0.44) * lamp(vec2(-0.3, 0.4), 0.17)
        + vec3(0.08, 0.09, 0.12) * lamp(vec2(0.62, -0.16), 0.2)
        + vec3(0.16, 0.2, 0.28) * sky
}

/// Binds a new 2D texture that is filtered linearly and does not repeat.
pub fn new_texture(gl: &mut Context) -> Result<u32> {
    let name = gl.gen_texture()?;
    gl.bind_texture(TextureTarget::Texture2D, name)?;
    gl.tex_parameter(TextureTarget::Texture2D, TexParameter::MinFilter, TextureFilter::Linear)?;
    for wrap in [TexParameter::WrapS, TexParameter::WrapT] {
        gl.tex_parameter(TextureTarget::Texture2D, wrap, TextureWrap::ClampToEdge)?;
    }
    Ok(name)
}

/// Loads both matrices for a camera on the z axis that sees everything within `radius` of the origin in depth.
pub fn look_from(gl: &mut Context, distance: f32, radius: f32) -> Result<()> {
    let near = (distance - radius).max(0.01);
    let [right, top] = (slopes(gl) * near).to_array();
    gl.matrix_mode(MatrixMode::Projection)?;
    gl.load_identity()?;
    gl.frustum(-right, right, -top, top, near, distance + radius)?;
    gl.matrix_mode(MatrixMode::ModelView)?;
    gl.load_identity()?;
    gl.translate([0.0, 0.0, -distance])
}

/// Loads both matrices so that a model from the cube between -1 and 1 fills the frame.
///
/// The view is from a little above and to one side, so that a flat model shows in whichever plane it lies.
pub fn frame(gl: &mut Context, model: &Model) -> Result<()> {
    const FILL: f32 = 0.9;
    let turn = Mat4::from_rotation_x(0.3) * Mat4::from_rotation_y(0.4);
    let turned = || model.vertices.iter().map(|vertex| turn.transform_point3(vertex.position.into()));
    let centre = (turned().fold(Vec3::MAX, Vec3::min) + turned().fold(Vec3::MIN, Vec3::max)) / 2.0;
    let slopes = slopes(gl) * FILL;
    let distance_to_see = |point: Vec3| point.z + (point.truncate().abs() / slopes).max_element();
    let distance = turned().map(|point| distance_to_see(point - centre)).fold(2.5, f32::max);
    look_from(gl, distance, 2.0)?;
    gl.translate((-centre).into())?;
    gl.mult_matrix(turn.to_cols_array())
}

fn slopes(gl: &Context) -> Vec2 {
    let [width, height] = gl.size();
    vec2(width as f32 / height as f32, 1.0) * SLOPE
}
