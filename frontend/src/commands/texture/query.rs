//! Reading a texture's images and their properties.

use cullet_pipeline::Dimension;

use super::upload::check_kinds_agree;
use crate::Context;
use crate::base::{Result, Value};
use crate::commands::call::parameters;
use crate::format::{Channel, InternalFormat, PixelFormat, PixelLayout, PixelType};
use crate::image::Shape;
use crate::object::{ImageTarget, MAX_LOD_BIAS, TextureTarget};

gl_enum! {
    /// A property of a texture's image. Sizes of channels are in bits.
    pub enum TexLevelParameter {
        Width: GL_TEXTURE_WIDTH = 0x1000,
        Height: GL_TEXTURE_HEIGHT = 0x1001,
        Depth: GL_TEXTURE_DEPTH = 0x8071,
        Border: GL_TEXTURE_BORDER = 0x1005,
        InternalFormat: GL_TEXTURE_INTERNAL_FORMAT = 0x1003,
        RedSize: GL_TEXTURE_RED_SIZE = 0x805C,
        GreenSize: GL_TEXTURE_GREEN_SIZE = 0x805D,
        BlueSize: GL_TEXTURE_BLUE_SIZE = 0x805E,
        AlphaSize: GL_TEXTURE_ALPHA_SIZE = 0x805F,
        LuminanceSize: GL_TEXTURE_LUMINANCE_SIZE = 0x8060,
        IntensitySize: GL_TEXTURE_INTENSITY_SIZE = 0x8061,
        DepthSize: GL_TEXTURE_DEPTH_SIZE = 0x884A,
        StencilSize: GL_TEXTURE_STENCIL_SIZE = 0x88F1,
        /// Always false.
        Compressed: GL_TEXTURE_COMPRESSED = 0x86A1,
        /// Always an error, as no image is compressed.
        CompressedImageSize: GL_TEXTURE_COMPRESSED_IMAGE_SIZE = 0x86A0,
    }
}

parameters! {
    fn texture_state_parameter(gl) {
        TEXTURE_BINDING_1D = 0x8068 => gl.bound_texture(TextureTarget::Texture1D).name,
        TEXTURE_BINDING_2D = 0x8069 => gl.bound_texture(TextureTarget::Texture2D).name,
        TEXTURE_BINDING_3D = 0x806A => gl.bound_texture(TextureTarget::Texture3D).name,
        TEXTURE_BINDING_CUBE_MAP = 0x8514 => gl.bound_texture(TextureTarget::CubeMap).name,
        MAX_TEXTURE_SIZE = 0x0D33 => TextureTarget::Texture2D.max_size(),
        MAX_3D_TEXTURE_SIZE = 0x8073 => TextureTarget::Texture3D.max_size(),
        MAX_CUBE_MAP_TEXTURE_SIZE = 0x851C => TextureTarget::CubeMap.max_size(),
        MAX_TEXTURE_LOD_BIAS = 0x84FD => MAX_LOD_BIAS,
        NUM_COMPRESSED_TEXTURE_FORMATS = 0x86A2 => 0,
        COMPRESSED_TEXTURE_FORMATS = 0x86A3 => [0; 0],
    }
}

/// # Reading textures
impl Context {
    /// A property of an image of the bound texture, or of one that a proxy has accepted. Without an image, sizes are 0.
    #[doc(alias = "glGetTexLevelParameter")]
    pub fn get_tex_level_parameter(
        &mut self,
        target: ImageTarget,
        level: u32,
        parameter: TexLevelParameter,
    ) -> Result<Value> {
        use TexLevelParameter as Name;
        self.immediate(|gl| {
            let shape = gl.image_shape(target, level)?;
            let side = |axis: usize| shape.map_or(0, |shape| shape.outer_size()[axis]);
            let bits = |channel| shape.map_or(0, |shape| shape.format.bits(channel));
            Ok(Value::from(match parameter {
                Name::Width => side(0),
                Name::Height => side(1),
                Name::Depth => side(2),
                Name::Border => shape.map_or(0, |shape| shape.border(0)),
                Name::InternalFormat => {
                    shape.map_or(InternalFormat::OneComponent, |shape| shape.format.uncompressed()).into()
                }
                Name::RedSize => bits(Channel::Red),
                Name::GreenSize => bits(Channel::Green),
                Name::BlueSize => bits(Channel::Blue),
                Name::AlphaSize => bits(Channel::Alpha),
                Name::LuminanceSize => bits(Channel::Luminance),
                Name::IntensitySize => bits(Channel::Intensity),
                Name::DepthSize => bits(Channel::Depth),
                Name::StencilSize => bits(Channel::Stencil),
                Name::Compressed => 0,
                Name::CompressedImageSize => return Err(error!(InvalidOperation, "the image is not compressed")),
            }))
        })
    }

    /// Copies a whole image of the bound texture to `pixels`, as the pixel store says. A missing image gives nothing.
    #[doc(alias = "glGetTexImage")]
    pub fn get_tex_image(
        &mut self,
        target: ImageTarget,
        level: u32,
        format: PixelFormat,
        ty: PixelType,
        pixels: &mut [u8],
    ) -> Result<()> {
        self.immediate(|gl| {
            target.check_not_proxy()?;
            target.texture_target().check_level(level)?;
            let is_index = matches!(format, PixelFormat::ColorIndex | PixelFormat::StencilIndex);
            ensure!(!is_index, InvalidEnum, "a texture cannot be read as {format:?}");
            PixelLayout::new(0, 0, format, ty).check()?;
            let mut texture =
                gl.texturing.units[gl.active_texture].bound[target.texture_target() as usize].state.lock();
            let Some(image) = texture.images.get_mut(&target.image(level)) else { return Ok(()) };
            let shape = image.shape;
            check_kinds_agree(format.kind(), shape.format)?;
            let has_all = format != PixelFormat::DepthStencil || shape.base().has(Channel::Stencil);
            ensure!(has_all, InvalidOperation, "the texture holds no stencil values");
            let mut packer = gl.pixel.pack.packer(whole_layout(shape, format, ty), pixels)?;
            packer.write_all(&image.snapshot(&mut gl.renderer)?);
            Ok(())
        })
    }

    /// How many bytes [`get_tex_image`](Self::get_tex_image) needs, or 0 if it would write none.
    pub fn tex_image_len(&self, target: ImageTarget, level: u32, format: PixelFormat, ty: PixelType) -> usize {
        let shape = self.image_shape(target, level).ok().flatten().filter(|_| !target.is_proxy());
        shape.map_or(0, |shape| self.pack_len(whole_layout(shape, format, ty)))
    }

    pub(super) fn image_shape(&self, target: ImageTarget, level: u32) -> Result<Option<Shape>> {
        target.texture_target().check_level(level)?;
        Ok(match target.is_proxy() {
            true => self.texturing.proxies.get(&(target, level)).copied(),
            false => self.bound_texture(target.texture_target()).state.lock().shape(target.image(level)),
        })
    }
}

fn whole_layout(shape: Shape, format: PixelFormat, ty: PixelType) -> PixelLayout {
    let [width, height, depth] = shape.outer_size();
    let layout = PixelLayout::new(width, height, format, ty);
    if shape.dimension == Dimension::Three { layout.with_depth(depth) } else { layout }
}
