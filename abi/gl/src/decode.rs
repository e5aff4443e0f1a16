//! Conversions between C's arguments and the context's.

use std::borrow::Cow;

use bytemuck::Pod;
use cullet::{Context, PixelLayout, Result, Value};

use crate::pointer::{In, Out};

/// A `GLsizei`, or another number that must not be negative.
#[inline]
pub fn size(number: i32) -> Result<u32> {
    length(number as isize).map(|length| length as u32)
}

/// A `GLsizeiptr` or a `GLintptr`.
#[inline]
pub fn length(number: isize) -> Result<usize> {
    usize::try_from(number).map_err(|_| error!(InvalidValue, "{number} is negative"))
}

/// `count` elements from `start`.
#[inline]
pub fn counted<T: Pod>(count: i32, start: &In<T>) -> Result<Cow<'_, [T]>> {
    start.slice(size(count)? as usize)
}

/// An enumerant that has only one legal value.
pub fn exactly(expected: u32, name: u32) -> Result<()> {
    if name == expected {
        Ok(())
    } else {
        Err(error!(InvalidEnum, "{name:#06x} is not {expected:#06x}, the only value allowed"))
    }
}

/// The place of `name` in a run of enumerants. The context refuses one that is too large.
#[inline]
const fn index_from(first: u32, name: u32) -> u32 {
    name.wrapping_sub(first)
}

/// `GL_TEXTUREi`.
#[inline]
pub const fn unit(name: u32) -> u32 {
    index_from(0x84C0, name)
}

/// `GL_LIGHTi`.
pub const fn light(name: u32) -> u32 {
    index_from(0x4000, name)
}

/// `GL_CLIP_PLANEi`.
pub const fn plane(name: u32) -> u32 {
    index_from(0x3000, name)
}

/// Numbers that are taken at face value.
#[inline]
pub fn floats<T: Into<f64>, const N: usize>(numbers: [T; N]) -> [f32; N] {
    numbers.map(|number| number.into() as f32)
}

pub fn layout(width: i32, height: i32, format: u32, ty: u32) -> Result<PixelLayout> {
    Ok(PixelLayout::new(size(width)?, size(height)?, format.try_into()?, ty.try_into()?))
}

/// The bytes that the pixel store makes `layout` span. A null pointer has none.
pub fn image<'a>(gl: &Context, layout: PixelLayout, pixels: &'a In<u8>) -> &'a [u8] {
    pixels.bytes(gl.unpack_len(layout)).unwrap_or_default()
}

pub fn zeroed<T: Pod>(len: usize) -> Result<Vec<T>> {
    bytemuck::try_zeroed_vec(len).map_err(|()| error!(OutOfMemory, "an allocation was refused"))
}

/// Does a `glGen` call. The outer error is one of decoding.
pub fn generate(count: i32, out: Out<u32>, make: impl FnOnce(&mut [u32]) -> Result<()>) -> Result<Result<()>> {
    let mut names = zeroed(size(count)? as usize)?;
    Ok(make(&mut names).map(|()| out.fill(names)))
}

/// A type that queries give their results in.
pub trait Queried: Copy {
    fn all(value: &Value) -> impl Iterator<Item = Self>;
}

impl Queried for u8 {
    fn all(value: &Value) -> impl Iterator<Item = Self> {
        value.booleans().map(u8::from)
    }
}

impl Queried for i32 {
    fn all(value: &Value) -> impl Iterator<Item = Self> {
        value.integers()
    }
}

impl Queried for f32 {
    fn all(value: &Value) -> impl Iterator<Item = Self> {
        value.floats()
    }
}

impl Queried for f64 {
    fn all(value: &Value) -> impl Iterator<Item = Self> {
        value.doubles()
    }
}

impl<T: Queried> Out<T> {
    /// Writes the result of a query, unless it failed.
    pub fn answer(self, result: Result<impl Into<Value>>) -> Result<()> {
        result.map(|value| self.fill(T::all(&value.into())))
    }
}
