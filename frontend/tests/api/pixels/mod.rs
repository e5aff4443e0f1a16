//! Rectangles of pixels, on their ways into and out of the framebuffer.

mod accumulation;
mod bitmaps;
mod drawing;
mod formats;
mod raster_position;
mod store;
mod transfer;

use bytemuck::Pod;
use cullet::{Context, ContextBuilder, PixelFormat, PixelLayout, PixelType, Result};

use crate::support::{SIDE, on_each_backend_of};

pub fn on_each_backend(test: impl Fn(&mut Context) -> Result<()>) {
    on_each_backend_of(builder(), test);
}

fn builder() -> ContextBuilder {
    Context::builder(SIDE as u32, SIDE as u32).stencil(true).accumulation(true)
}

fn rgba(width: u32, height: u32) -> PixelLayout {
    PixelLayout::new(width, height, PixelFormat::Rgba, PixelType::UnsignedByte)
}

fn row(width: u32, format: PixelFormat, ty: PixelType) -> PixelLayout {
    PixelLayout::new(width, 1, format, ty)
}

fn draw<T: Pod>(gl: &mut Context, layout: PixelLayout, values: &[T]) -> Result<()> {
    gl.draw_pixels(layout, bytemuck::cast_slice(values))
}

pub fn read<T: Pod>(gl: &mut Context, [x, y]: [i32; 2], layout: PixelLayout) -> Vec<T> {
    let mut values = vec![T::zeroed(); gl.pack_len(layout) / size_of::<T>()];
    gl.read_pixels(x, y, layout, bytemuck::cast_slice_mut(&mut values)).unwrap();
    values
}

/// The colours of a rectangle, from the bottom row up.
pub fn colors(gl: &mut Context, corner: [i32; 2], width: u32, height: u32) -> Vec<[u8; 4]> {
    read(gl, corner, rgba(width, height))
}

/// Every pixel that is not blank, from the bottom row up.
pub fn drawn(gl: &mut Context) -> Vec<[usize; 2]> {
    let pixels = colors(gl, [0, 0], SIDE as u32, SIDE as u32).into_iter().enumerate();
    pixels.filter(|(_, color)| *color != [0; 4]).map(|(index, _)| [index % SIDE, index / SIDE]).collect()
}

/// Colours that all differ, up to 256 of them, and none of which is blank.
fn ramp(len: usize) -> Vec<[u8; 4]> {
    (0..len).map(|index| [index as u8, (index * 7) as u8, !(index as u8), (index * 3 + index / 256) as u8]).collect()
}

#[track_caller]
pub fn assert_near(actual: &[f32], expected: &[f32]) {
    let is_near = actual.len() == expected.len() && actual.iter().zip(expected).all(|(a, b)| (a - b).abs() < 1e-4);
    assert!(is_near, "{actual:?} should be {expected:?}");
}
