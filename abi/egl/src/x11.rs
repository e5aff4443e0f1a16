//! The X11 platform: a display's screen, and the program's own `Display`.

use std::sync::Arc;

use cullet_abi_x11::{self as x11, Connection, XDrawable, XlibDisplay};

use crate::call::{Error, Result};

/// The screen that a display's windows are on.
#[derive(Clone)]
pub struct Screen {
    pub connection: Arc<Connection>,
    /// The one that configs name. A window may have any that can show a picture.
    pub visual: u32,
}

impl Screen {
    /// Without a `connection` it opens the one that `DISPLAY` names. Without a `number` it takes the default screen.
    pub fn open(connection: Option<Arc<Connection>>, number: Option<usize>) -> Result<Self> {
        let connection = match connection {
            Some(connection) => connection,
            None => {
                // Where there is no server to find, no library is loaded.
                let has_name = std::env::var_os("DISPLAY").is_some_and(|name| !name.is_empty());
                ensure!(has_name, EGL_NOT_INITIALIZED, "DISPLAY is not set");
                Connection::open().map_err(|error| error!(EGL_NOT_INITIALIZED, "{error}"))?
            }
        };
        ensure!(connection.is_open(), EGL_NOT_INITIALIZED, "the X display has been closed");
        let number = number.unwrap_or(connection.default_screen());
        let visuals = connection.screens().get(number).map_or(&[][..], |screen| &screen.visuals);
        let Some(visual) = visuals.iter().find(|visual| visual.is_true_color) else {
            return Err(error!(EGL_NOT_INITIALIZED, "there is no screen {number} with a TrueColor visual"));
        };
        Ok(Self { visual: visual.id, connection })
    }

    pub fn window(&self, id: usize) -> Result<XDrawable> {
        self.connection.claim();
        Ok(XDrawable::window(&self.connection, resource(id))?)
    }

    pub fn pixmap(&self, id: usize) -> Result<XDrawable> {
        self.connection.claim();
        XDrawable::pixmap(&self.connection, resource(id)).map_err(|error| error!(EGL_BAD_NATIVE_PIXMAP, "{error}"))
    }
}

/// A number that is too large becomes `None`, which names nothing.
fn resource(id: usize) -> u32 {
    id.try_into().unwrap_or(0)
}

impl From<x11::Error> for Error {
    fn from(error: x11::Error) -> Self {
        match error {
            x11::Error::Gl(error) => error.into(),
            x11::Error::Refused => error!(EGL_BAD_ALLOC, "{error}"),
            x11::Error::UnsupportedVisual => error!(EGL_BAD_MATCH, "{error}"),
            x11::Error::NoSuchResource | x11::Error::Disconnected(_) => error!(EGL_BAD_NATIVE_WINDOW, "{error}"),
        }
    }
}

/// The connection under the program's `Display`.
pub fn connection_of(native: usize) -> Result<Arc<Connection>> {
    let pointer = std::ptr::with_exposed_provenance_mut::<libc::c_void>(native);
    let may_be_display = pointer.cast::<usize>().is_aligned() && is_mapped(pointer);
    ensure!(may_be_display, EGL_BAD_PARAMETER, "{native:#x} is not an Xlib display");

    // `eglGetDisplay` may also be given Wayland's display or GBM's device. Each starts with an address in its own
    // library, where Xlib's has null or an address on the heap.
    // SAFETY: the caller promises a native display, and each kind starts with a pointer. `dladdr` does not follow it.
    let is_foreign = unsafe {
        let first = pointer.cast::<*const libc::c_void>().read();
        libc::dladdr(first, &mut std::mem::zeroed()) != 0
    };
    ensure!(!is_foreign, EGL_BAD_PARAMETER, "the native display is not Xlib's");

    // SAFETY: the caller promises that it is open, and the connection learns when it closes.
    let display = unsafe { XlibDisplay::new(pointer) };
    display.and_then(Connection::of_display).map_err(|error| error!(EGL_BAD_PARAMETER, "{error}"))
}

/// Some programs pass a number, such as a device's, in the place of a native display.
fn is_mapped(pointer: *mut libc::c_void) -> bool {
    let mut residence = 0;
    // SAFETY: `mincore` does not touch the page, and writes one byte for it.
    let status = unsafe {
        let page_size = libc::sysconf(libc::_SC_PAGESIZE) as usize;
        libc::mincore(pointer.map_addr(|address| address - address % page_size), 1, &mut residence)
    };
    // A sandbox may refuse the call, which says nothing about the page.
    status == 0 || std::io::Error::last_os_error().raw_os_error() != Some(libc::ENOMEM)
}
