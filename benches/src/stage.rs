//! A context with a scene set up in it.

use std::mem::offset_of;

use cullet::{
    Backend, BufferMask, BufferTarget, BufferUsage, Capability, ChannelOrder, ClientArray, ComponentType, Context,
    ContextBuilder, FrameLayout, ImageTarget, IndexType, InternalFormat, MatrixMode, PixelFormat, PixelLayout,
    PixelType, Primitive, Result, RowOrder, TexParameter, TextureFilter, TextureTarget,
};
use cullet_examples::mesh::{Mesh, Vertex};
use glam::{Mat4, Quat, Vec3};

use crate::assets;
use crate::scenes::Scene;

/// The colour that frames are cleared to.
pub const BACKDROP: [f32; 4] = [0.1, 0.12, 0.16, 1.0];
pub(crate) const NEAR: f32 = 0.5;

pub(crate) fn projection([width, height]: [u32; 2]) -> Mat4 {
    let right = 0.25 * width as f32 / height as f32;
    Mat4::frustum_rh_gl(-right, right, -0.25, 0.25, NEAR, 200.0)
}

/// Where a mesh is drawn.
#[derive(Clone, Copy)]
pub(crate) struct Place {
    pub position: [f32; 3],
    /// Degrees about the y axis.
    pub turn: f32,
    pub scale: f32,
}

impl Place {
    pub fn matrix(self) -> Mat4 {
        let turn = Quat::from_rotation_y(self.turn.to_radians());
        Mat4::from_scale_rotation_translation(Vec3::splat(self.scale), turn, self.position.into())
    }
}

type Observer<'a> = &'a mut dyn FnMut(&mut Context) -> Result<()>;

/// Draws the frames of one scene. Each starts with the depth test and back-face culling on.
pub struct Stage<'a> {
    /// The context.
    pub gl: Context,
    /// The last frame, as RGBA from the top row down.
    pub pixels: Vec<[u8; 4]>,
    /// Called after each draw of a mesh, and after a frame's last draw of any kind.
    pub after_draw: Option<Observer<'a>>,
    /// What the scenes that show a model show.
    pub model: &'a Mesh,
    scene: Scene,
    index_count: u32,
    clock: Clock,
}

impl<'a> Stage<'a> {
    /// Sets a scene up. Zero threads are one for each CPU.
    pub fn new(scene: Scene, model: &'a Mesh, backend: Backend, threads: usize) -> Result<Self> {
        Self::with_options(scene, model, |options| options.backend(backend).threads(threads))
    }

    /// Sets a scene up so that the JIT has to compile each of its kernels.
    pub fn with_empty_cache(scene: Scene, model: &'a Mesh) -> Result<Self> {
        Self::with_options(scene, model, |options| options.backend(Backend::Jit).threads(1).cache_capacity(1024))
    }

    fn with_options(
        scene: Scene,
        model: &'a Mesh,
        options: impl FnOnce(ContextBuilder) -> ContextBuilder,
    ) -> Result<Self> {
        let [width, height] = scene.size;
        let mut gl = options(Context::builder(width, height).stencil(true)).build()?;
        gl.matrix_mode(MatrixMode::Projection)?;
        gl.load_matrix(projection(scene.size).to_cols_array())?;
        gl.matrix_mode(MatrixMode::ModelView)?;
        gl.clear_color(BACKDROP)?;
        gl.enable(Capability::DepthTest)?;
        gl.enable(Capability::CullFace)?;
        let pixels = vec![[0; 4]; width as usize * height as usize];
        let mut stage = Self { gl, pixels, after_draw: None, model, scene, index_count: 0, clock: Clock::default() };
        (scene.set_up)(&mut stage)?;
        Ok(stage)
    }

    /// Clears, draws the next of eight slightly different frames, and reads it into `pixels`.
    pub fn frame(&mut self) -> Result<()> {
        self.gl.clear(BufferMask::COLOR | BufferMask::DEPTH | BufferMask::STENCIL)?;
        let time = self.clock.tick();
        (self.scene.draw)(self, time)?;
        self.observe()?;
        let layout = FrameLayout::new(ChannelOrder::Rgba, RowOrder::TopDown);
        self.gl.read_frame(layout, self.pixels.as_flattened_mut())
    }

    /// Puts a mesh into buffer objects, and enables its positions and these other arrays.
    pub fn bind_mesh(&mut self, mesh: &Mesh, arrays: &[ClientArray]) -> Result<()> {
        let gl = &mut self.gl;
        let mut buffers = [0; 2];
        gl.gen_buffers(&mut buffers)?;
        gl.bind_buffer(BufferTarget::Array, buffers[0])?;
        gl.buffer_data(BufferTarget::Array, &mesh.vertices, BufferUsage::StaticDraw)?;
        gl.bind_buffer(BufferTarget::ElementArray, buffers[1])?;
        gl.buffer_data(BufferTarget::ElementArray, &mesh.indices, BufferUsage::StaticDraw)?;
        for (array, size, component, offset) in [
            (ClientArray::Vertex, 3, ComponentType::Float, offset_of!(Vertex, position)),
            (ClientArray::Normal, 3, ComponentType::Float, offset_of!(Vertex, normal)),
            (ClientArray::TextureCoord, 2, ComponentType::Float, offset_of!(Vertex, tex_coord)),
            (ClientArray::Color, 4, ComponentType::UnsignedByte, offset_of!(Vertex, color)),
        ] {
            gl.array_pointer(array, size, component, size_of::<Vertex>() as u32, offset)?;
        }
        self.index_count = mesh.indices.len() as u32;
        [ClientArray::Vertex].iter().chain(arrays).try_for_each(|&array| gl.enable_client_state(array))
    }

    /// Draws the bound mesh.
    pub fn draw_mesh(&mut self) -> Result<()> {
        self.gl.draw_elements(Primitive::Triangles, self.index_count, IndexType::UnsignedInt, 0)?;
        self.observe()
    }

    fn observe(&mut self) -> Result<()> {
        self.after_draw.as_mut().map_or(Ok(()), |observe| observe(&mut self.gl))
    }

    pub(crate) fn go_to(&mut self, place: Place) -> Result<()> {
        self.gl.load_identity()?;
        self.gl.translate(place.position)?;
        self.gl.rotate(place.turn, [0.0, 1.0, 0.0])?;
        self.gl.scale([place.scale; 3])
    }

    pub(crate) fn draw_at(&mut self, places: impl IntoIterator<Item = Place>) -> Result<()> {
        places.into_iter().try_for_each(|place| self.go_to(place).and_then(|()| self.draw_mesh()))
    }

    /// Enables a patterned texture, with all its mipmap levels.
    pub(crate) fn bind_pattern(&mut self, side: u32, min_filter: TextureFilter) -> Result<()> {
        let layout = PixelLayout::new(side, side, PixelFormat::Rgba, PixelType::UnsignedByte);
        let texels = assets::pattern(side);
        self.gl.tex_image_2d(
            ImageTarget::Texture2D,
            0,
            InternalFormat::Rgba8,
            0,
            layout,
            Some(texels.as_flattened()),
        )?;
        self.gl.generate_mipmap(TextureTarget::Texture2D)?;
        self.gl.tex_parameter(TextureTarget::Texture2D, TexParameter::MinFilter, min_filter)?;
        self.gl.enable(Capability::Texture2D)
    }
}

/// Counts from 1 to 8, over and over.
#[derive(Default)]
pub(crate) struct Clock(u8);

impl Clock {
    pub fn tick(&mut self) -> f32 {
        self.0 = self.0 % 8 + 1;
        self.0.into()
    }
}
