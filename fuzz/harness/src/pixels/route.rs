//! The ways for an image to go into GL and to come back.

use cullet::{BufferMask, Context, ImageTarget, InternalFormat, ListMode, PixelFormat, PixelType, Result};

use super::store::Image;
use crate::Choices;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Way {
    /// DrawPixels and ReadPixels.
    Framebuffer,
    Texture,
    /// Into an empty texture, with TexSubImage.
    SubTexture,
    /// Into the stencil buffer with Bitmap, and out with ReadPixels.
    Bitmap,
    Stipple,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Route {
    way: Way,
    through_list: bool,
    pub image: Image,
}

impl Route {
    pub fn some(choices: &mut Choices) -> Self {
        use {PixelFormat as F, PixelType as T, Way::*};
        let way = choices.pick(&[Framebuffer, Framebuffer, Framebuffer, Texture, Texture, SubTexture, Bitmap, Stipple]);
        let ty = if matches!(way, Bitmap | Stipple) { T::Bitmap } else { choices.any() };
        let ty = if ty != T::Bitmap && choices.flag() {
            (u32::from(T::Byte) + choices.below(7)).try_into().unwrap()
        } else {
            ty
        };
        let format = match ty {
            T::Bitmap => F::StencilIndex,
            // A format that does not suit the type is an error.
            _ if choices.one_in(16) => choices.any(),
            T::UnsignedByte | T::Byte | T::UnsignedShort | T::Short | T::UnsignedInt | T::Int | T::Float => {
                choices.any()
            }
            T::UnsignedByte332 | T::UnsignedByte233Rev | T::UnsignedShort565 | T::UnsignedShort565Rev => F::Rgb,
            T::UnsignedInt248 | T::Float32UnsignedInt248Rev => F::DepthStencil,
            _ => choices.pick(&[F::Rgba, F::Bgra]),
        };
        let is_color = !matches!(format, F::DepthComponent | F::DepthStencil);
        let is_volume = matches!(way, Texture | SubTexture) && is_color && choices.flag();
        let size = match way {
            Stipple => [32, 32, 1],
            _ if is_volume => choices.array(|choices| 1 + choices.below(6)),
            _ => [choices.pick(&[0, 0, 0, 60]) + 1 + choices.below(20), 1 + choices.below(9), 1],
        };
        Self { way, through_list: choices.one_in(4), image: Image { size, is_volume, format, ty } }
    }

    /// A context with room for the image.
    pub fn context(self) -> Context {
        let [width, height, _] = self.image.size;
        let builder = Context::builder(width, height).stencil(true).threads(1).backend(cullet::Backend::Interpreter);
        builder.build().expect("it is small")
    }

    /// Whether a pixel that comes back goes in again as the same. ReadPixels adds up the channels of a luminance.
    pub fn is_stable(self) -> bool {
        self.way != Way::Framebuffer
            || !matches!(self.image.format, PixelFormat::Luminance | PixelFormat::LuminanceAlpha)
    }

    /// Whether GL keeps every bit of any pixel.
    pub fn is_lossless(self) -> bool {
        use PixelType::*;
        let is_wide = matches!(self.image.ty, UnsignedShort | UnsignedInt | UnsignedInt1010102 | UnsignedInt2101010Rev);
        let is_signed = matches!(self.image.ty, Byte | Short | Int | Float | Float32UnsignedInt248Rev);
        self.is_stable() && !is_wide && !is_signed
    }

    fn target(self) -> ImageTarget {
        if self.image.is_volume { ImageTarget::Texture3D } else { ImageTarget::Texture2D }
    }

    pub fn write(self, gl: &mut Context, bytes: &[u8]) -> Result<()> {
        gl.clear(BufferMask::COLOR | BufferMask::DEPTH | BufferMask::STENCIL)?;
        gl.window_pos([0.0; 3])?;
        if !self.through_list {
            return self.write_now(gl, bytes);
        }
        gl.new_list(1, ListMode::Compile)?;
        let compiled = self.write_now(gl, bytes);
        gl.end_list()?;
        // The list holds the unpacked image, whatever the store is by the time that it is called.
        super::Store::TIGHT.apply(gl, false);
        compiled.and(gl.call_list(1))?;
        gl.get_error().map_or(Ok(()), Err)
    }

    fn write_now(self, gl: &mut Context, bytes: &[u8]) -> Result<()> {
        use cullet::{Capability, CompareFunc, StencilOp};
        let (layout, target, Image { size, is_volume, format, .. }) = (self.image.layout(), self.target(), self.image);
        let internal = match format {
            PixelFormat::DepthComponent => InternalFormat::DepthComponent24,
            PixelFormat::DepthStencil => InternalFormat::Depth24Stencil8,
            _ => InternalFormat::Rgba8,
        };
        let define = if is_volume { Context::tex_image_3d } else { Context::tex_image_2d };
        match self.way {
            Way::Framebuffer => {
                gl.enable(Capability::DepthTest)?;
                gl.depth_func(CompareFunc::Always)?;
                gl.draw_pixels(layout, bytes)
            }
            Way::Texture => define(gl, target, 0, internal, 0, layout, Some(bytes)),
            Way::SubTexture => {
                define(gl, target, 0, internal, 0, layout, None)?;
                match is_volume {
                    true => gl.tex_sub_image_3d(target, 0, [0; 3], layout, bytes),
                    false => gl.tex_sub_image_2d(target, 0, [0; 2], layout, bytes),
                }
            }
            Way::Bitmap => {
                gl.enable(Capability::StencilTest)?;
                gl.stencil_op(StencilOp::Keep, StencilOp::Keep, StencilOp::Increment)?;
                gl.bitmap(size[0], size[1], [0.0; 2], [0.0; 2], bytes)
            }
            Way::Stipple => gl.polygon_stipple(bytes),
        }
    }

    pub fn read(self, gl: &mut Context, bytes: &mut [u8]) -> Result<()> {
        match self.way {
            Way::Framebuffer | Way::Bitmap => gl.read_pixels(0, 0, self.image.layout(), bytes),
            Way::Texture | Way::SubTexture => {
                gl.get_tex_image(self.target(), 0, self.image.format, self.image.ty, bytes)
            }
            Way::Stipple => gl.get_polygon_stipple(bytes),
        }
    }
}
