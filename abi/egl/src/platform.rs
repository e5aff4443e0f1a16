//! What a display stands on, and the strings that describe EGL.

use std::ffi::CStr;

use crate::attributes::{self, Attributes};
use crate::call::Result;
use crate::consts::*;
use crate::{device, display};

const VERSION: &str = concat!("1.5 Cullet ", env!("CARGO_PKG_VERSION"), "\0");

const CLIENT_EXTENSIONS: &CStr = c"\
    EGL_EXT_client_extensions EGL_EXT_device_base EGL_EXT_device_enumeration EGL_EXT_device_query \
    EGL_EXT_platform_base EGL_EXT_platform_device EGL_KHR_client_get_all_proc_addresses EGL_MESA_platform_surfaceless";

const DISPLAY_EXTENSIONS: &CStr = c"\
    EGL_KHR_create_context EGL_KHR_fence_sync EGL_KHR_get_all_proc_addresses EGL_KHR_no_config_context \
    EGL_KHR_surfaceless_context EGL_KHR_wait_sync EGL_MESA_configless_context";

/// Asking twice for the same gives the same display.
#[derive(Clone, Copy, PartialEq)]
pub enum Platform {
    Default,
    Surfaceless,
    Device(usize),
}

impl Platform {
    /// What `eglGetPlatformDisplay` names.
    pub fn new(platform: i32, native: usize, attributes: Attributes) -> Result<Self> {
        let platform = match platform {
            EGL_PLATFORM_SURFACELESS_MESA => {
                ensure!(native == 0, EGL_BAD_PARAMETER, "the surfaceless platform takes no native display");
                Self::Surfaceless
            }
            EGL_PLATFORM_DEVICE_EXT => {
                ensure!(device::exists(native), EGL_BAD_PARAMETER, "{native:#x} is not a device");
                Self::Device(native)
            }
            _ => return Err(error!(EGL_BAD_PARAMETER, "{platform:#x} is not a platform that Cullet has")),
        };
        match attributes.first() {
            Some(&(name, _)) => Err(attributes::unknown(name)),
            None => Ok(platform),
        }
    }

    /// What `eglGetDisplay` names.
    pub fn of_native(native: usize) -> Option<Self> {
        (native == 0).then_some(Self::Default)
    }

    pub fn device(self) -> usize {
        match self {
            Self::Device(device) => device,
            _ => device::FIRST,
        }
    }
}

pub fn string(display: usize, name: i32) -> Result<&'static CStr> {
    let version = CStr::from_bytes_until_nul(VERSION.as_bytes()).unwrap_or_default();
    match (display, name) {
        (0, EGL_EXTENSIONS) => return Ok(CLIENT_EXTENSIONS),
        (0, EGL_VERSION) => return Ok(version),
        _ => display::check(display)?,
    }
    match name {
        EGL_VENDOR => Ok(c"Cullet"),
        EGL_VERSION => Ok(version),
        EGL_CLIENT_APIS => Ok(c"OpenGL"),
        EGL_EXTENSIONS => Ok(DISPLAY_EXTENSIONS),
        _ => Err(error!(EGL_BAD_PARAMETER, "{name:#x} is not a display's string")),
    }
}
