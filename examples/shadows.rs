//! Shadows and a reflection, both drawn to textures first.
//!
//! 1. The objects' depth, as the lamp sees it, goes into a depth texture.
//! 2. Their mirror image goes into a multisampled framebuffer, which is resolved into a colour texture.
//! 3. The picture gets the mirror image, the objects in dim light, and then the lamp's light wherever the depth
//!    texture lets it through.
//!
//! ```sh
//! cargo run --release --example shadows -- --out shadows.png
//! ```

use std::error::Error;
use std::path::PathBuf;
use std::process::ExitCode;

use clap::Parser;
use cullet::{
    AttachmentPoint, AttribGroups, BlendFactor, BufferMask, Capability, ColorBuffer, CompareFunc, Context, Face,
    FramebufferTarget, ImageTarget, InternalFormat, LightModelParameter, LightParameter, MaterialParameter, MatrixMode,
    PixelFormat, PixelLayout, PixelType, Result, TexCoord, TexGenParameter, TexParameter, TextureCompareMode,
    TextureFilter, TextureTarget, Winding,
};
use cullet_examples::mesh::{Mesh, Vertex};
use cullet_examples::picture::Picture;
use cullet_examples::{shapes, studio};
use glam::{Mat4, Vec3, vec3};

const WIDTH: u32 = 1280;
const HEIGHT: u32 = 640;
const SHADOW_MAP_SIDE: u32 = 2048;
const EYE: Vec3 = vec3(0.0, 2.3, 7.0);
const LAMP: Vec3 = vec3(-3.6, 6.5, 3.4);
const BLACK: [f32; 4] = [0.0, 0.0, 0.0, 1.0];

/// Draws a scene with shadows and a reflection to a PNG.
#[derive(Parser)]
#[command(name = "shadows")]
struct Arguments {
    /// The PNG to write
    #[arg(long, value_name = "FILE", default_value = "shadows.png")]
    out: PathBuf,
}

#[derive(Clone, Copy)]
struct Camera {
    projection: Mat4,
    view: Mat4,
}

impl Camera {
    fn new(position: Vec3, target: Vec3, degrees: f32, aspect: f32) -> Self {
        let projection = Mat4::perspective_rh_gl(degrees.to_radians(), aspect, 2.0, 30.0);
        Self { projection, view: Mat4::look_at_rh(position, target, Vec3::Y) }
    }

    fn load(self, gl: &mut Context) -> Result<()> {
        gl.matrix_mode(MatrixMode::Projection)?;
        gl.load_matrix(self.projection.to_cols_array())?;
        gl.matrix_mode(MatrixMode::ModelView)?;
        gl.load_matrix(self.view.to_cols_array())
    }

    /// Casts a texture onto the world as a slide projector in this camera's place would.
    fn project(self, gl: &mut Context, texture: u32) -> Result<()> {
        let to_texture = Mat4::from_translation(Vec3::splat(0.5)) * Mat4::from_scale(Vec3::splat(0.5));
        let matrix = to_texture * self.projection * self.view;
        let coords = [
            (TexCoord::S, Capability::TextureGenS),
            (TexCoord::T, Capability::TextureGenT),
            (TexCoord::R, Capability::TextureGenR),
            (TexCoord::Q, Capability::TextureGenQ),
        ];
        for (row, (coord, generation)) in coords.into_iter().enumerate() {
            gl.tex_gen(coord, TexGenParameter::EyePlane, matrix.row(row).to_array())?;
            gl.enable(generation)?;
        }
        gl.bind_texture(TextureTarget::Texture2D, texture)?;
        gl.enable(Capability::Texture2D)
    }
}

struct Scene {
    /// Display lists, each with its place.
    objects: Vec<(u32, Mat4)>,
    floor: u32,
    eye: Camera,
    lamp: Camera,
}

impl Scene {
    fn new(gl: &mut Context) -> Result<Self> {
        let place = Mat4::from_translation(vec3(0.0, 1.04, 0.0)) * Mat4::from_rotation_y(0.3);
        let mut objects = vec![(shapes::knot(720, 48).compile(gl)?, place * Mat4::from_scale(Vec3::splat(1.25)))];
        for (x, z, radius, color) in [
            (-2.05, 0.1, 0.5, [235, 232, 225, 255]),
            (-1.25, 1.25, 0.22, [240, 90, 60, 255]),
            (2.1, -0.7, 0.62, [40, 165, 160, 255]),
            (1.45, 1.0, 0.3, [250, 190, 60, 255]),
        ] {
            let place = Mat4::from_translation(vec3(x, radius, z)) * Mat4::from_scale(Vec3::splat(radius));
            objects.push((shapes::sphere(color).compile(gl)?, place));
        }
        // The floor fades toward its edges. GL lights vertices, so the lamp's pool of light needs many.
        let floor = Mesh::grid(128, 128, |right, back| {
            let position = vec3(16.0 * right - 8.0, 0.0, 8.0 - 16.0 * back);
            let fade = (1.0 - position.length_squared() / 64.0).max(0.0);
            let [red, green, blue] = [110.0, 125.0, 160.0].map(|channel| (channel * fade * fade * fade) as u8);
            Vertex {
                position: position.into(),
                normal: Vec3::Y.into(),
                color: [red, green, blue, 255],
                tex_coord: [0.0; 2],
            }
        });
        let eye = Camera::new(EYE, vec3(0.0, 0.7, 0.0), 29.0, WIDTH as f32 / HEIGHT as f32);
        Ok(Self { objects, floor: floor.compile(gl)?, eye, lamp: Camera::new(LAMP, Vec3::ZERO, 60.0, 1.0) })
    }

    fn draw_objects(&self, gl: &mut Context) -> Result<()> {
        for &(list, place) in &self.objects {
            gl.push_matrix()?;
            gl.mult_matrix(place.to_cols_array())?;
            gl.call_list(list)?;
            gl.pop_matrix()?;
        }
        Ok(())
    }

    fn draw_shadow_map(&self, gl: &mut Context) -> Result<u32> {
        let layout = PixelLayout::new(SHADOW_MAP_SIDE, SHADOW_MAP_SIDE, PixelFormat::DepthComponent, PixelType::Float);
        let texture = draw_to_texture(gl, AttachmentPoint::Depth, InternalFormat::DepthComponent24, layout)?;
        gl.tex_parameter(TextureTarget::Texture2D, TexParameter::CompareMode, TextureCompareMode::CompareRToTexture)?;
        gl.draw_buffer(ColorBuffer::None)?;
        gl.read_buffer(ColorBuffer::None)?;
        gl.viewport(0, 0, SHADOW_MAP_SIDE, SHADOW_MAP_SIDE)?;
        gl.clear(BufferMask::DEPTH)?;
        // With only their far sides in the map, lit surfaces cannot shadow themselves.
        gl.cull_face(Face::Front)?;
        self.lamp.load(gl)?;
        self.draw_objects(gl)?;
        Ok(texture)
    }

    fn draw_mirror_image(&self, gl: &mut Context) -> Result<u32> {
        let multisampled = bind_new_framebuffer(gl)?;
        let mut renderbuffers = [0; 2];
        gl.gen_renderbuffers(&mut renderbuffers)?;
        let attachments =
            [(AttachmentPoint::Color0, InternalFormat::Rgb8), (AttachmentPoint::Depth, InternalFormat::DepthComponent)];
        for (renderbuffer, (point, format)) in renderbuffers.into_iter().zip(attachments) {
            gl.bind_renderbuffer(renderbuffer)?;
            gl.renderbuffer_storage_multisample(4, format, WIDTH, HEIGHT)?;
            gl.framebuffer_renderbuffer(FramebufferTarget::Framebuffer, point, renderbuffer)?;
        }
        gl.clear(BufferMask::COLOR | BufferMask::DEPTH)?;
        self.eye.load(gl)?;
        // A mirror reverses the winding of every facet.
        gl.scale([1.0, -1.0, 1.0])?;
        gl.front_face(Winding::Clockwise)?;
        switch_on_lamp(gl)?;
        self.draw_objects(gl)?;

        let layout = PixelLayout::new(WIDTH, HEIGHT, PixelFormat::Rgb, PixelType::UnsignedByte);
        let texture = draw_to_texture(gl, AttachmentPoint::Color0, InternalFormat::Rgb8, layout)?;
        gl.bind_framebuffer(FramebufferTarget::Read, multisampled)?;
        let whole = [0, 0, WIDTH as i32, HEIGHT as i32];
        gl.blit_framebuffer(whole, whole, BufferMask::COLOR, TextureFilter::Nearest)?;
        Ok(texture)
    }

    fn draw_reflecting_floor(&self, gl: &mut Context, mirror_image: u32) -> Result<()> {
        gl.disable(Capability::Lighting)?;
        gl.enable(Capability::Blend)?;
        gl.blend_color([0.0, 0.0, 0.0, 0.4])?;
        gl.blend_func(BlendFactor::ConstantAlpha, BlendFactor::One)?;
        self.eye.project(gl, mirror_image)?;
        gl.call_list(self.floor)
    }

    fn draw_in_dim_light(&self, gl: &mut Context) -> Result<()> {
        gl.enable(Capability::Light1)?;
        gl.light(1, LightParameter::Position, [1.0, 0.5, 0.3, 0.0])?;
        gl.light(1, LightParameter::Diffuse, [0.16, 0.2, 0.3, 1.0])?;
        studio::add_gloss(gl)?;
        self.draw_objects(gl)
    }

    fn add_lamplight(&self, gl: &mut Context, shadow_map: u32) -> Result<()> {
        gl.light_model(LightModelParameter::Ambient, BLACK)?;
        switch_on_lamp(gl)?;
        gl.depth_func(CompareFunc::Equal)?;
        gl.enable(Capability::Blend)?;
        gl.blend_func(BlendFactor::One, BlendFactor::One)?;
        self.lamp.project(gl, shadow_map)?;
        self.draw_objects(gl)?;
        gl.call_list(self.floor)
    }
}

fn switch_on_lamp(gl: &mut Context) -> Result<()> {
    gl.enable(Capability::Light0)?;
    gl.light(0, LightParameter::Position, LAMP.extend(1.0).to_array())?;
    gl.light(0, LightParameter::Diffuse, [1.0, 0.93, 0.82, 1.0])?;
    gl.light(0, LightParameter::SpotDirection, (-LAMP).normalize().to_array())?;
    gl.light(0, LightParameter::SpotCutoff, 90.0)?;
    gl.light(0, LightParameter::SpotExponent, 12.0)
}

fn bind_new_framebuffer(gl: &mut Context) -> Result<u32> {
    let name = gl.gen_framebuffer()?;
    gl.bind_framebuffer(FramebufferTarget::Framebuffer, name)?;
    Ok(name)
}

/// Binds a new texture, and a new framebuffer that draws to it.
fn draw_to_texture(
    gl: &mut Context,
    point: AttachmentPoint,
    format: InternalFormat,
    layout: PixelLayout,
) -> Result<u32> {
    let texture = studio::new_texture(gl)?;
    gl.tex_image_2d(ImageTarget::Texture2D, 0, format, 0, layout, None)?;
    bind_new_framebuffer(gl)?;
    gl.framebuffer_texture_2d(FramebufferTarget::Framebuffer, point, ImageTarget::Texture2D, texture, 0)?;
    Ok(texture)
}

/// Runs one pass, and undoes its changes of state.
fn pass<T>(gl: &mut Context, draw: impl FnOnce(&mut Context) -> Result<T>) -> Result<T> {
    gl.push_attrib(AttribGroups::all())?;
    let result = draw(gl)?;
    gl.bind_framebuffer(FramebufferTarget::Framebuffer, 0)?;
    gl.pop_attrib()?;
    Ok(result)
}

fn render(arguments: Arguments) -> std::result::Result<(), Box<dyn Error>> {
    let gl = &mut Context::builder(WIDTH, HEIGHT).samples(4).build()?;
    for capability in [
        Capability::DepthTest,
        Capability::CullFace,
        Capability::Lighting,
        Capability::ColorMaterial,
        Capability::Normalize,
    ] {
        gl.enable(capability)?;
    }
    gl.material(Face::Front, MaterialParameter::Specular, [0.2, 0.2, 0.2, 1.0])?;
    gl.material(Face::Front, MaterialParameter::Shininess, 30.0)?;

    let scene = Scene::new(gl)?;
    let shadow_map = pass(gl, |gl| scene.draw_shadow_map(gl))?;
    let mirror_image = pass(gl, |gl| scene.draw_mirror_image(gl))?;
    gl.clear_color(studio::BACKDROP)?;
    gl.clear(BufferMask::COLOR | BufferMask::DEPTH)?;
    scene.eye.load(gl)?;
    pass(gl, |gl| scene.draw_reflecting_floor(gl, mirror_image))?;
    pass(gl, |gl| scene.draw_in_dim_light(gl))?;
    pass(gl, |gl| scene.add_lamplight(gl, shadow_map))?;

    Picture::of(gl)?.save(&arguments.out)?;
    println!("{}\nwrote {}", gl.stats(), arguments.out.display());
    Ok(())
}

fn main() -> ExitCode {
    cullet_examples::report(render(Arguments::parse()))
}
