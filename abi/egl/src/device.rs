//! The devices of `EGL_EXT_device_base`.

use std::ffi::CStr;

use cullet_abi_gl::pointer::Out;

use crate::attributes;
use crate::call::Result;
use crate::consts::*;

/// They are all alike. Programs take a GPU's number, from `CUDA_VISIBLE_DEVICES` or a worker's rank, as an index into
/// the devices, so there are as many as a large server has GPUs.
const COUNT: usize = 8;

/// The first device's handle. Displays of other platforms report it.
pub const FIRST: usize = 0xE61_D000;

fn all() -> [usize; COUNT] {
    std::array::from_fn(|index| FIRST + 16 * index)
}

pub fn exists(device: usize) -> bool {
    all().contains(&device)
}

fn check(device: usize) -> Result<()> {
    ensure!(exists(device), EGL_BAD_DEVICE_EXT, "{device:#x} is not a device");
    Ok(())
}

pub fn list(room: i32, out: Out<usize>, count: Out<i32>) -> Result<()> {
    ensure!(room > 0 || out.raw().is_null(), EGL_BAD_PARAMETER, "there is room for {room} devices");
    attributes::answer_list(&all(), out, room, count)
}

pub fn string(device: usize, name: i32) -> Result<&'static CStr> {
    check(device)?;
    ensure!(name == EGL_EXTENSIONS, EGL_BAD_PARAMETER, "{name:#x} is not a device's string");
    Ok(c"EGL_MESA_device_software")
}

/// Only extensions that are not offered give a device attributes.
pub fn attribute(device: usize, name: i32) -> Result<isize> {
    check(device)?;
    Err(attributes::unknown(name))
}
