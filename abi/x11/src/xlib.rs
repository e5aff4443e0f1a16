//! The program's Xlib `Display`, and the few things that only Xlib can do with it.

use std::ffi::{CStr, CString, c_char, c_int, c_long, c_ulong, c_void};
use std::ptr::NonNull;
use std::sync::OnceLock;

use libloading::Library;
use x11rb::xcb_ffi::XCBConnection;

use crate::{Error, Result};

type Display = *mut c_void;
type ErrorHandler = unsafe extern "C" fn(Display, *mut ErrorEvent) -> c_int;
pub(crate) type CloseHook = extern "C" fn(Display, *mut c_void) -> c_int;

/// Xlib's `XVisualInfo`.
#[repr(C)]
#[derive(Clone, Copy, Default)]
pub struct VisualInfo {
    visual: usize,
    /// The visual's number on the server.
    pub id: c_ulong,
    /// Its screen.
    pub screen: c_int,
    depth: c_int,
    class: c_int,
    masks: [c_ulong; 3],
    colormap_size: c_int,
    bits_per_rgb: c_int,
}

/// Xlib's `XExtCodes`: the numbers that a server gave to an extension.
#[repr(C)]
#[derive(Clone, Copy)]
#[allow(missing_docs)]
pub struct ExtensionCodes {
    /// Its place in the display's own list.
    pub extension: c_int,
    pub major_opcode: c_int,
    pub first_event: c_int,
    pub first_error: c_int,
}

/// An error for the program's handler, as the server would have sent it.
#[allow(missing_docs)]
pub struct ErrorReport {
    pub code: u8,
    pub major_opcode: u8,
    pub minor_opcode: u8,
    pub resource: c_ulong,
}

/// Xlib's `XErrorEvent`.
#[repr(C)]
struct ErrorEvent {
    kind: c_int,
    display: Display,
    resource: c_ulong,
    serial: c_ulong,
    code: u8,
    major_opcode: u8,
    minor_opcode: u8,
    /// Handlers may copy it as an `XEvent`, which is this much longer.
    padding: [c_long; 19],
}

macro_rules! functions {
    ($($name:ident($($parameter:ty),*) -> $result:ty;)+) => {
        #[allow(non_snake_case)]
        struct Xlib {
            library: Library,
            $($name: unsafe extern "C" fn($($parameter),*) -> $result,)+
        }

        fn load() -> std::result::Result<Xlib, libloading::Error> {
            // SAFETY: Xlib's initialiser has no conditions, and the types are those of its headers.
            unsafe {
                let library = Library::new("libX11.so.6")?;
                Ok(Xlib { $($name: *library.get(stringify!($name).as_bytes())?,)+ library })
            }
        }
    };
}

functions! {
    XAddExtension(Display) -> *mut ExtensionCodes;
    XDefaultScreen(Display) -> c_int;
    XDisplayString(Display) -> *const c_char;
    XESetCloseDisplay(Display, c_int, CloseHook) -> Option<CloseHook>;
    XGetVisualInfo(Display, c_long, *const VisualInfo, *mut c_int) -> *mut VisualInfo;
    XInitExtension(Display, *const c_char) -> *mut ExtensionCodes;
    XNextRequest(Display) -> c_ulong;
    XSync(Display, c_int) -> c_int;
}

/// A `Display *` of the program's.
#[derive(Clone, Copy)]
pub struct XlibDisplay {
    pointer: NonNull<c_void>,
    xlib: &'static Xlib,
}

// SAFETY: it is used only inside the program's calls, and the program either takes turns or has Xlib lock.
unsafe impl Send for XlibDisplay {}
// SAFETY: as above.
unsafe impl Sync for XlibDisplay {}

impl XlibDisplay {
    /// Loads Xlib if need be.
    ///
    /// # Safety
    /// `pointer` is null, or a display that is open whenever a method other than [`address`](Self::address) is called.
    /// A [`Connection`](crate::Connection) that keeps it learns of its closing, and sees to that itself.
    pub unsafe fn new(pointer: *mut c_void) -> Result<Self> {
        static XLIB: OnceLock<Option<Xlib>> = OnceLock::new();
        let pointer = NonNull::new(pointer).ok_or(Error::Disconnected("the display is null"))?;
        let xlib = XLIB.get_or_init(|| load().ok()).as_ref().ok_or(Error::Disconnected("libX11.so.6 is missing"))?;
        Ok(Self { pointer, xlib })
    }

    /// The program's pointer.
    pub fn address(self) -> *mut c_void {
        self.pointer.as_ptr()
    }

    pub(crate) fn name(self) -> CString {
        // SAFETY: the display is open, and always has a name.
        unsafe { CStr::from_ptr((self.xlib.XDisplayString)(self.address())).to_owned() }
    }

    pub(crate) fn default_screen(self) -> usize {
        // SAFETY: the display is open.
        unsafe { (self.xlib.XDefaultScreen)(self.address()) as usize }
    }

    /// The xcb connection under the display, unless libX11-xcb is missing. It must be dropped when the display closes.
    pub(crate) fn xcb(self) -> Option<XCBConnection> {
        static BRIDGE: OnceLock<Option<Library>> = OnceLock::new();
        // SAFETY: the library has no initialiser, the type is that of its header, and the display is open.
        unsafe {
            let bridge = BRIDGE.get_or_init(|| Library::new("libX11-xcb.so.1").ok()).as_ref()?;
            let get = bridge.get::<unsafe extern "C" fn(Display) -> *mut c_void>(b"XGetXCBConnection").ok()?;
            XCBConnection::from_raw_xcb_connection(get(self.address()), false).ok()
        }
    }

    /// Has `XCloseDisplay` call `hook`, while requests can still be sent.
    pub(crate) fn call_at_close(self, hook: CloseHook) -> Result<()> {
        // SAFETY: the display is open and owns the codes. Our library is never unloaded, so the hook stays.
        unsafe {
            let codes = (self.xlib.XAddExtension)(self.address()).as_ref().ok_or(Error::Refused)?;
            (self.xlib.XESetCloseDisplay)(self.address(), codes.extension, hook);
        }
        Ok(())
    }

    /// Waits until the server has done the program's requests.
    pub(crate) fn sync(self) {
        // SAFETY: the display is open.
        unsafe { (self.xlib.XSync)(self.address(), 0) };
    }

    /// The server's numbers for an extension, if it has that. Xlib then names the extension's errors in its messages.
    pub fn init_extension(self, name: &CStr) -> Option<ExtensionCodes> {
        // SAFETY: the display is open and owns the codes.
        unsafe { (self.xlib.XInitExtension)(self.address(), name.as_ptr()).as_ref().copied() }
    }

    /// A description that the program frees with `XFree`, or null.
    ///
    /// Its address tells its config. So its block has a size of its own, which `malloc` keeps apart, once it is freed,
    /// from those of Xlib's lists and of the program's copies.
    pub fn visual_info(self, screen: usize, id: u32) -> *mut VisualInfo {
        const BY_ID_AND_SCREEN: c_long = 0x1 | 0x2;
        const BLOCK_SIZE: usize = size_of::<VisualInfo>() * 3 / 2;
        let template = VisualInfo { id: id.into(), screen: screen as c_int, ..VisualInfo::default() };
        let mut count = 0;
        // SAFETY: the display is open, and the pointers are to locals. `XFree` is `free`, and the copy has room.
        unsafe {
            let found = (self.xlib.XGetVisualInfo)(self.address(), BY_ID_AND_SCREEN, &template, &mut count);
            if found.is_null() {
                return found;
            }
            let copy = libc::malloc(BLOCK_SIZE).cast::<VisualInfo>();
            if !copy.is_null() {
                copy.write(found.read());
            }
            libc::free(found.cast());
            copy
        }
    }

    /// Calls the program's error handler. Hold no lock: it may call back, and the default one ends the process.
    ///
    /// Without `may_send`, as in a forked child, it leaves the socket alone.
    pub fn report(self, error: &ErrorReport, may_send: bool) {
        // Toolkits trap errors by ranges of serial numbers, so this one takes that of the request which `sync` sends.
        // The errors of the program's earlier requests then come first, too.
        // SAFETY: the display is open.
        let serial = unsafe { (self.xlib.XNextRequest)(self.address()) };
        if may_send {
            self.sync();
        }
        let mut event = ErrorEvent {
            kind: 0,
            display: self.address(),
            resource: error.resource,
            serial,
            code: error.code,
            major_opcode: error.major_opcode,
            minor_opcode: error.minor_opcode,
            padding: [0; 19],
        };
        // SAFETY: Xlibint.h declares the variable with this type, and `XOpenDisplay` has given it a handler.
        unsafe {
            let variable = self.xlib.library.get::<*const Option<ErrorHandler>>(b"_XErrorFunction");
            if let Some(handler) = variable.ok().and_then(|variable| variable.read()) {
                handler(self.address(), &mut event);
            }
        }
    }
}
