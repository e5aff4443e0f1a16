//! What a display stands on, and the strings that describe EGL.

use std::ffi::CStr;
use std::sync::Arc;

use cullet_abi_x11::Connection;

use crate::attributes::{self, Attributes};
use crate::call::Result;
use crate::consts::*;
use crate::x11::{self, Screen};
use crate::{device, display};

const VERSION: &str = concat!("1.5 Cullet ", env!("CARGO_PKG_VERSION"), "\0");

const CLIENT_EXTENSIONS: &CStr = c"\
    EGL_EXT_client_extensions EGL_EXT_device_base EGL_EXT_device_enumeration EGL_EXT_device_query \
    EGL_EXT_platform_base EGL_EXT_platform_device EGL_EXT_platform_x11 EGL_KHR_client_get_all_proc_addresses \
    EGL_KHR_platform_x11 EGL_MESA_platform_surfaceless";

const DISPLAY_EXTENSIONS: &CStr = c"\
    EGL_KHR_create_context EGL_KHR_fence_sync EGL_KHR_get_all_proc_addresses EGL_KHR_no_config_context \
    EGL_KHR_surfaceless_context EGL_KHR_wait_sync EGL_MESA_configless_context";

/// Asking twice for the same gives the same display.
#[derive(Clone)]
pub enum Platform {
    /// X11 if a server answers, and otherwise like the surfaceless one.
    Default,
    Surfaceless,
    Device(usize),
    /// Without a connection of the program's, it opens its own.
    X11 {
        connection: Option<Arc<Connection>>,
        screen: Option<usize>,
    },
}

impl PartialEq for Platform {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Default, Self::Default) | (Self::Surfaceless, Self::Surfaceless) => true,
            (Self::Device(device), Self::Device(other)) => device == other,
            (Self::X11 { connection, screen }, Self::X11 { connection: other, screen: other_screen }) => {
                connection.as_ref().map(Arc::as_ptr) == other.as_ref().map(Arc::as_ptr) && screen == other_screen
            }
            _ => false,
        }
    }
}

impl Platform {
    /// What `eglGetPlatformDisplay` names.
    pub fn new(platform: i32, native: usize, mut attributes: Attributes) -> Result<Self> {
        let platform = match platform {
            EGL_PLATFORM_X11_KHR => return Self::x11(native, attributes),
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
        match attributes.next() {
            Some((name, _)) => Err(attributes::unknown(name)),
            None => Ok(platform),
        }
    }

    /// What `eglGetDisplay` names.
    pub fn of_native(native: usize) -> Result<Self> {
        if native == 0 { Ok(Self::Default) } else { Self::x11(native, Box::new(std::iter::empty())) }
    }

    fn x11(native: usize, attributes: Attributes) -> Result<Self> {
        let connection = (native != 0).then(|| x11::connection_of(native)).transpose()?;
        let screens = connection.as_ref().map_or(i32::MAX, |connection| connection.screens().len() as i32);
        let mut screen = None;
        for (name, value) in attributes {
            if name != EGL_PLATFORM_X11_SCREEN_KHR {
                return Err(attributes::unknown(name));
            }
            ensure!((0..screens).contains(&value), EGL_BAD_ATTRIBUTE, "there is no screen {value}");
            screen = Some(value as usize);
        }
        Ok(Self::X11 { connection, screen })
    }

    /// Reaches the X server, if this platform has windows.
    pub fn open_screen(&self) -> Result<Option<Screen>> {
        // Mesa's variable, which headless programs set to keep away from X11.
        let is_headless =
            || std::env::var_os("EGL_PLATFORM").is_some_and(|name| name == "surfaceless" || name == "device");
        match self {
            Self::X11 { connection, screen } => Screen::open(connection.clone(), *screen).map(Some),
            Self::Default if !is_headless() => Ok(Screen::open(None, None).ok()),
            _ => Ok(None),
        }
    }

    pub fn device(&self) -> usize {
        match *self {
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
