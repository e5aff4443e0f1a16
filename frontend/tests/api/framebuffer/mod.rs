//! Framebuffers, and what their tests share.

mod blit;
mod double_buffering;
mod frame;
mod objects;
mod render_to_texture;
mod rgb565;
mod sharing;
mod surfaces;

use cullet::*;

use crate::texture::{Rgba, rgba};

const BOTH: FramebufferTarget = FramebufferTarget::Framebuffer;

/// Makes renderbuffer `name` and attaches it to the bound framebuffer.
fn attach_new(gl: &mut Context, name: u32, point: AttachmentPoint, format: InternalFormat, samples: u32) -> Result<()> {
    gl.bind_renderbuffer(name)?;
    gl.renderbuffer_storage_multisample(samples, format, 8, 8)?;
    gl.framebuffer_renderbuffer(BOTH, point, name)
}

fn clear_to(gl: &mut Context, color: Rgba) -> Result<()> {
    gl.clear_color(color.map(|byte| f32::from(byte) / 255.0))?;
    gl.clear(BufferMask::COLOR)
}

fn bottom_row<const N: usize>(gl: &mut Context) -> Result<[Rgba; N]> {
    let mut pixels = [[0; 4]; N];
    gl.read_pixels(0, 0, rgba(N as u32, 1), pixels.as_flattened_mut())?;
    Ok(pixels)
}

fn first_depth(gl: &mut Context) -> Result<f32> {
    let mut bytes = [0; 4];
    gl.read_pixels(0, 0, PixelLayout::new(1, 1, PixelFormat::DepthComponent, PixelType::Float), &mut bytes)?;
    Ok(f32::from_ne_bytes(bytes))
}

fn first_stencil(gl: &mut Context) -> Result<u8> {
    let mut bytes = [0];
    gl.read_pixels(0, 0, PixelLayout::new(1, 1, PixelFormat::StencilIndex, PixelType::UnsignedByte), &mut bytes)?;
    Ok(bytes[0])
}

/// Covers the viewport at a window depth.
fn cover_at(gl: &mut Context, depth: f32) -> Result<()> {
    gl.depth_range(depth, depth)?;
    gl.rect([-1.0; 2], [1.0; 2])
}
