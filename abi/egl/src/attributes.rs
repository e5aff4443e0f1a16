//! Attribute lists, and the places where calls put their answers.

use cullet_abi_gl::pointer::{In, Out};

use crate::call::{Error, Result};
use crate::consts::*;

/// Names and values. A list is read no further than its first mistake, after which it may have no end.
pub type Attributes = Box<dyn Iterator<Item = (i32, i32)>>;

/// Reads a list of `EGLint`.
pub fn narrow(list: In<i32>) -> Attributes {
    Box::new(list.pairs(EGL_NONE))
}

/// Reads a list of `EGLAttrib`. No name or value that is taken here needs more than 32 bits, so larger ones saturate.
pub fn wide(list: In<isize>) -> Attributes {
    let saturate = |number: isize| number.clamp(i32::MIN as isize, i32::MAX as isize) as i32;
    Box::new(list.pairs(EGL_NONE as isize).map(move |(name, value)| (saturate(name), saturate(value))))
}

pub fn unknown(name: i32) -> Error {
    error!(EGL_BAD_ATTRIBUTE, "{name:#x} is not an attribute here")
}

/// The value of an attribute that takes only a few.
pub fn one_of(allowed: &[i32], name: i32, value: i32) -> Result<i32> {
    ensure!(allowed.contains(&value), EGL_BAD_ATTRIBUTE, "{value:#x} is not a value of attribute {name:#x}");
    Ok(value)
}

pub fn boolean(name: i32, value: i32) -> Result<bool> {
    Ok(one_of(&[EGL_FALSE, EGL_TRUE], name, value)? == EGL_TRUE)
}

pub fn answer<T: Copy>(out: Out<T>, value: T) -> Result<()> {
    ensure!(!out.raw().is_null(), EGL_BAD_PARAMETER, "the pointer for the answer is null");
    out.set(value);
    Ok(())
}

/// Writes as many handles as there is `room` for, and their count. With a null `out` it counts them all.
pub fn answer_list(handles: &[usize], out: Out<usize>, room: i32, count: Out<i32>) -> Result<()> {
    let room = if out.raw().is_null() { handles.len() } else { room.max(0) as usize };
    let written = &handles[..room.min(handles.len())];
    answer(count, written.len() as i32)?;
    out.fill(written.iter().copied());
    Ok(())
}
