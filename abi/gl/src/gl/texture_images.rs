//! The images of textures.

use cullet::{Context, ImageTarget, InternalFormat, PixelLayout, Result, TexLevelParameter};

use crate::decode::{image, layout, size};
use crate::pointer::In;

entry_points! { TEXTURE_IMAGES { gl, .. }
    Listed {
        glTexImage1D(
            target: u32, level: i32, internal: i32, width: i32, border: i32, format: u32, ty: u32, pixels: *const u8,
        ) => {
            define(gl, Context::tex_image_1d, target, [level, internal, border], layout(width, 1, format, ty), pixels)?
        };
        glTexImage2D(
            target: u32, level: i32, internal: i32, width: i32, height: i32, border: i32,
            format: u32, ty: u32, pixels: *const u8,
        ) => {
            let layout = layout(width, height, format, ty);
            define(gl, Context::tex_image_2d, target, [level, internal, border], layout, pixels)?
        };
        glTexImage3D | glTexImage3DEXT (
            target: u32, level: i32, internal: i32, width: i32, height: i32, depth: i32, border: i32,
            format: u32, ty: u32, pixels: *const u8,
        ) => {
            let layout = volume([width, height, depth], format, ty);
            define(gl, Context::tex_image_3d, target, [level, internal, border], layout, pixels)?
        };

        glTexSubImage1D | glTexSubImage1DEXT (
            target: u32, level: i32, x: i32, width: i32, format: u32, ty: u32, pixels: *const u8,
        ) => {
            let (target, layout) = (target.try_into()?, layout(width, 1, format, ty)?);
            gl.tex_sub_image_1d(target, size(level)?, x, layout, image(gl, layout, &pixels))
        };
        glTexSubImage2D | glTexSubImage2DEXT (
            target: u32, level: i32, x: i32, y: i32, width: i32, height: i32, format: u32, ty: u32, pixels: *const u8,
        ) => {
            let (target, layout) = (target.try_into()?, layout(width, height, format, ty)?);
            gl.tex_sub_image_2d(target, size(level)?, [x, y], layout, image(gl, layout, &pixels))
        };
        glTexSubImage3D | glTexSubImage3DEXT (
            target: u32, level: i32, x: i32, y: i32, z: i32, width: i32, height: i32, depth: i32,
            format: u32, ty: u32, pixels: *const u8,
        ) => {
            let (target, layout) = (target.try_into()?, volume([width, height, depth], format, ty)?);
            gl.tex_sub_image_3d(target, size(level)?, [x, y, z], layout, image(gl, layout, &pixels))
        };

        glCopyTexImage1D | glCopyTexImage1DEXT (
            target: u32, level: i32, internal: u32, x: i32, y: i32, width: i32, border: i32,
        ) => {
            let (target, width) = (target.try_into()?, size(width)?);
            gl.copy_tex_image_1d(target, size(level)?, internal.try_into()?, size(border)?, [x, y], width)
        };
        glCopyTexImage2D | glCopyTexImage2DEXT (
            target: u32, level: i32, internal: u32, x: i32, y: i32, width: i32, height: i32, border: i32,
        ) => {
            let (target, extent) = (target.try_into()?, [size(width)?, size(height)?]);
            gl.copy_tex_image_2d(target, size(level)?, internal.try_into()?, size(border)?, [x, y], extent)
        };
        glCopyTexSubImage1D | glCopyTexSubImage1DEXT (target: u32, level: i32, to: i32, x: i32, y: i32, width: i32)
            => gl.copy_tex_sub_image_1d(target.try_into()?, size(level)?, to, [x, y], size(width)?);
        glCopyTexSubImage2D | glCopyTexSubImage2DEXT (
            target: u32, level: i32, to_x: i32, to_y: i32, x: i32, y: i32, width: i32, height: i32,
        ) => {
            let (target, extent) = (target.try_into()?, [size(width)?, size(height)?]);
            gl.copy_tex_sub_image_2d(target, size(level)?, [to_x, to_y], [x, y], extent)
        };
        glCopyTexSubImage3D | glCopyTexSubImage3DEXT (
            target: u32, level: i32, to_x: i32, to_y: i32, to_z: i32, x: i32, y: i32, width: i32, height: i32,
        ) => {
            let (target, extent) = (target.try_into()?, [size(width)?, size(height)?]);
            gl.copy_tex_sub_image_3d(target, size(level)?, [to_x, to_y, to_z], [x, y], extent)
        };

        glCompressedTexImage1D | glCompressedTexImage1DARB (
            _target: u32, _level: i32, format: u32, _width: i32, _border: i32, _len: i32, _data: *const u8,
        ) => refuse_compressed(format)?;
        glCompressedTexImage2D | glCompressedTexImage2DARB (
            _target: u32, _level: i32, format: u32, _width: i32, _height: i32, _border: i32,
            _len: i32, _data: *const u8,
        ) => refuse_compressed(format)?;
        glCompressedTexImage3D | glCompressedTexImage3DARB (
            _target: u32, _level: i32, format: u32, _width: i32, _height: i32, _depth: i32, _border: i32,
            _len: i32, _data: *const u8,
        ) => refuse_compressed(format)?;
        glCompressedTexSubImage1D | glCompressedTexSubImage1DARB (
            _target: u32, _level: i32, _x: i32, _width: i32, format: u32, _len: i32, _data: *const u8,
        ) => refuse_compressed(format)?;
        glCompressedTexSubImage2D | glCompressedTexSubImage2DARB (
            _target: u32, _level: i32, _x: i32, _y: i32, _width: i32, _height: i32,
            format: u32, _len: i32, _data: *const u8,
        ) => refuse_compressed(format)?;
        glCompressedTexSubImage3D | glCompressedTexSubImage3DARB (
            _target: u32, _level: i32, _x: i32, _y: i32, _z: i32, _width: i32, _height: i32, _depth: i32,
            format: u32, _len: i32, _data: *const u8,
        ) => refuse_compressed(format)?;
    }
    Immediate {
        glGenerateMipmap | glGenerateMipmapEXT (target: u32) => gl.generate_mipmap(target.try_into()?);
        glGetTexLevelParameteriv(target: u32, level: i32, name: u32, out: *mut i32)
            => out.answer(gl.get_tex_level_parameter(target.try_into()?, size(level)?, name.try_into()?));
        glGetTexLevelParameterfv(target: u32, level: i32, name: u32, out: *mut f32)
            => out.answer(gl.get_tex_level_parameter(target.try_into()?, size(level)?, name.try_into()?));
        glGetTexImage(target: u32, level: i32, format: u32, ty: u32, pixels: *mut u8) => {
            let (target, level, format, ty) = (target.try_into()?, size(level)?, format.try_into()?, ty.try_into()?);
            gl.get_tex_image(target, level, format, ty, { pixels }.bytes(gl.tex_image_len(target, level, format, ty)))
        };
        // No image is compressed, so asking for its compressed size gives this call's error.
        glGetCompressedTexImage | glGetCompressedTexImageARB (target: u32, level: i32, _data: *mut u8) => {
            let (target, level) = (target.try_into()?, size(level)?);
            gl.get_tex_level_parameter(target, level, TexLevelParameter::CompressedImageSize).map(drop)
        };
    }
}

fn volume([width, height, depth]: [i32; 3], format: u32, ty: u32) -> Result<PixelLayout> {
    Ok(layout(width, height, format, ty)?.with_depth(size(depth)?))
}

type TexImage = fn(&mut Context, ImageTarget, u32, InternalFormat, u32, PixelLayout, Option<&[u8]>) -> Result<()>;

/// The outer error is one of decoding.
fn define(
    gl: &mut Context,
    tex_image: TexImage,
    target: u32,
    [level, internal, border]: [i32; 3],
    layout: Result<PixelLayout>,
    pixels: In<u8>,
) -> Result<Result<()>> {
    let (target, layout) = (ImageTarget::try_from(target)?, layout?);
    // This argument began as a number of components, so a bad one is not a bad enumerant.
    let internal =
        InternalFormat::try_from(internal as u32).map_err(|error| error!(InvalidValue, "{}", error.message()))?;
    let pixels = if target.is_proxy() { None } else { pixels.bytes(gl.unpack_len(layout)) };
    Ok(tex_image(gl, target, size(level)?, internal, size(border)?, layout, pixels))
}

/// These calls take only the formats that `GL_COMPRESSED_TEXTURE_FORMATS` lists, and OpenGL 1.5 requires none.
fn refuse_compressed(format: u32) -> Result<()> {
    Err(error!(InvalidEnum, "{format:#06x} is not a compressed format that data can be given in"))
}
