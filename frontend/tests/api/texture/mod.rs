//! Textures, and what their tests share.

mod environment;
mod images;
mod mipmaps;
mod sampling;

use cullet::*;

pub use crate::support::{GREEN, RED, WHITE, assert_fails};

pub type Rgba = [u8; 4];

pub const BLUE: Rgba = [0, 0, 255, 255];
pub const FLAT: TextureTarget = TextureTarget::Texture2D;

pub fn rgba(width: u32, height: u32) -> PixelLayout {
    PixelLayout::new(width, height, PixelFormat::Rgba, PixelType::UnsignedByte)
}

/// Gives a level of the bound flat texture rows of `width` texels.
pub fn upload(gl: &mut Context, level: u32, format: InternalFormat, width: u32, texels: &[Rgba]) -> Result<()> {
    let layout = rgba(width, texels.len() as u32 / width);
    gl.tex_image_2d(ImageTarget::Texture2D, level, format, 0, layout, Some(texels.as_flattened()))
}

pub fn download(gl: &mut Context, target: ImageTarget, level: u32) -> Result<Vec<Rgba>> {
    let (format, ty) = (PixelFormat::Rgba, PixelType::UnsignedByte);
    let mut texels = vec![[0; 4]; gl.tex_image_len(target, level, format, ty) / 4];
    gl.get_tex_image(target, level, format, ty, texels.as_flattened_mut())?;
    Ok(texels)
}

/// Enables a target, with a filter that needs no mipmaps, so that fragments get its samples unchanged.
pub fn show(gl: &mut Context, target: TextureTarget, filter: TextureFilter) -> Result<()> {
    gl.tex_parameter(target, TexParameter::MinFilter, filter)?;
    gl.tex_parameter(target, TexParameter::MagFilter, filter)?;
    gl.tex_env(TexEnvTarget::TextureEnv, TexEnvParameter::Mode, TexEnvMode::Replace)?;
    gl.enable(Capability::try_from(u32::from(target))?)
}

/// The pixel that a fragment with these texture coordinates gets.
pub fn sample<const N: usize>(gl: &mut Context, coords: [f32; N]) -> Result<Rgba> {
    gl.tex_coord::<f32, 4>(std::array::from_fn(|axis| coords.get(axis).copied().unwrap_or([0.0, 0.0, 0.0, 1.0][axis])));
    gl.rect([-1.0; 2], [1.0; 2])?;
    pixel_at(gl, 0, 0)
}

pub fn pixel_at(gl: &mut Context, x: i32, y: i32) -> Result<Rgba> {
    let mut pixel = [0; 4];
    gl.read_pixels(x, y, rgba(1, 1), &mut pixel)?;
    Ok(pixel)
}

/// Allows for the rounding of fixed-point filters and combiners.
#[track_caller]
pub fn assert_near(actual: Rgba, expected: [f32; 4], what: impl std::fmt::Debug) {
    let is_near = actual.iter().zip(expected).all(|(&actual, expected)| (f32::from(actual) - expected).abs() <= 1.5);
    assert!(is_near, "{what:?}: got {actual:?}, expected {expected:?}");
}

/// Runs a test on each back end, in a context of 8×8 pixels.
pub fn on_each_backend(test: impl Fn(&mut Context) -> Result<()>) -> Result<()> {
    crate::support::on_each_backend_of(Context::builder(8, 8).stencil(true), test);
    Ok(())
}
