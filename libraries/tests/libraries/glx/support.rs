//! A program's side of Xlib and GLX.

use std::cell::RefCell;
use std::ffi::{c_int, c_ulong};
use std::ptr::null_mut;
use std::sync::{LazyLock, Mutex};

pub use cullet_abi_gl::gl::*;
pub use cullet_abi_glx::*;
use x11_dl::xlib::{self, XErrorEvent, XSetWindowAttributes, XVisualInfo, Xlib};
pub use x11_dl::xlib::{BadAccess, BadAlloc, BadFont, BadMatch, BadPixmap, BadValue, BadWindow};

pub use crate::server::Server;

pub const GL_FRONT: u32 = 0x0404;
pub const GL_BACK: u32 = 0x0405;

pub const RED: u32 = 0xFF_0000;
pub const GREEN: u32 = 0x00_FF00;
pub const BLUE: u32 = 0x00_00FF;

// GLX's errors, counted from its first.
pub const BAD_CONTEXT: u8 = 0;
pub const BAD_CONTEXT_STATE: u8 = 1;
pub const BAD_DRAWABLE: u8 = 2;
pub const BAD_GLX_PIXMAP: u8 = 3;
pub const BAD_FBCONFIG: u8 = 9;
pub const BAD_PBUFFER: u8 = 10;
pub const BAD_CURRENT_DRAWABLE: u8 = 11;
pub const BAD_GLX_WINDOW: u8 = 12;
pub const BAD_PROFILE: u8 = 13;

pub const DOUBLE: &[i32] = &[GLX_RGBA, GLX_DOUBLEBUFFER, 0];
pub const SINGLE: &[i32] = &[GLX_RGBA, 0];

pub static X: LazyLock<Xlib> = LazyLock::new(|| unsafe {
    let xlib = Xlib::open().unwrap();
    (xlib.XInitThreads)();
    (xlib.XSetErrorHandler)(Some(record_error));
    xlib
});

thread_local! {
    static ERRORS: RefCell<Vec<u8>> = const { RefCell::new(Vec::new()) };
}

/// The addresses of the displays that a [`Client`] has open.
static CLIENTS: Mutex<Vec<usize>> = Mutex::new(Vec::new());

unsafe extern "C" fn record_error(display: *mut xlib::Display, error: *mut XErrorEvent) -> c_int {
    // The handler is the whole process's. For other tests an error stays fatal, as it is with Xlib's own.
    assert!(CLIENTS.lock().unwrap().contains(&display.addr()), "X error {}", (*error).error_code);
    ERRORS.with_borrow_mut(|errors| errors.push((*error).error_code));
    0
}

pub struct Client {
    pub xlib: *mut xlib::Display,
    pub dpy: DisplayPointer,
}

unsafe impl Sync for Client {}

impl Client {
    pub unsafe fn new(server: &Server) -> Self {
        let xlib = (X.XOpenDisplay)(server.name.as_ptr());
        assert!(!xlib.is_null());
        CLIENTS.lock().unwrap().push(xlib.addr());
        Self { xlib, dpy: DisplayPointer(xlib.cast()) }
    }

    pub unsafe fn visual(&self, attributes: &[i32]) -> *mut XVisualInfo {
        glXChooseVisual(self.dpy, 0, attributes.as_ptr()).cast()
    }

    pub unsafe fn configs(&self, attributes: &[i32]) -> Vec<usize> {
        let mut count = -1;
        let array = glXChooseFBConfig(self.dpy, 0, attributes.as_ptr(), &mut count);
        assert_eq!(array.is_null(), count == 0);
        let configs = (0..count as usize).map(|index| *array.add(index)).collect();
        (X.XFree)(array.cast());
        configs
    }

    pub unsafe fn context(&self, visual: *mut XVisualInfo) -> usize {
        let context = glXCreateContext(self.dpy, visual.cast(), 0, 1);
        assert_ne!(context, 0);
        context
    }

    /// It is black, and lies at the screen's top left.
    pub unsafe fn window(&self, visual: *mut XVisualInfo, [width, height]: [u32; 2]) -> c_ulong {
        let XVisualInfo { visual, depth, .. } = *visual;
        let root = (X.XDefaultRootWindow)(self.xlib);
        let colormap = (X.XCreateColormap)(self.xlib, root, visual, 0);
        let mut values = XSetWindowAttributes { colormap, ..std::mem::zeroed() };
        let mask = xlib::CWColormap | xlib::CWBorderPixel | xlib::CWBackPixel;
        let window = (X.XCreateWindow)(self.xlib, root, 0, 0, width, height, 0, depth, 1, visual, mask, &mut values);
        (X.XMapWindow)(self.xlib, window);
        window
    }

    /// Makes a new context current on a new window, and returns both.
    pub unsafe fn start(&self, attributes: &[i32], size: [u32; 2]) -> (usize, c_ulong) {
        let visual = self.visual(attributes);
        let (context, window) = (self.context(visual), self.window(visual, size));
        assert_eq!(glXMakeCurrent(self.dpy, window, context), 1);
        (context, window)
    }

    pub unsafe fn pbuffer(&self, config: usize, [width, height]: [i32; 2]) -> c_ulong {
        glXCreatePbuffer(self.dpy, config, [GLX_PBUFFER_WIDTH, width, GLX_PBUFFER_HEIGHT, height, 0].as_ptr())
    }

    pub unsafe fn query(&self, drawable: c_ulong, name: i32) -> u32 {
        let mut value = 777;
        glXQueryDrawable(self.dpy, drawable, name, &mut value);
        value
    }

    /// What the server has, counted from the top left.
    pub unsafe fn pixel(&self, drawable: c_ulong, [x, y]: [i32; 2]) -> u32 {
        let image = (X.XGetImage)(self.xlib, drawable, x, y, 1, 1, !0, xlib::ZPixmap);
        assert!(!image.is_null());
        let pixel = (X.XGetPixel)(image, 0, 0);
        (X.XDestroyImage)(image);
        pixel as u32
    }

    /// How many requests `work` sends on the program's connection.
    pub unsafe fn count_requests(&self, work: impl FnOnce()) -> c_ulong {
        let before = (X.XNextRequest)(self.xlib);
        work();
        (X.XNextRequest)(self.xlib) - before
    }

    /// The errors that the handler has had on this thread since the last call.
    pub unsafe fn errors(&self) -> Vec<u8> {
        (X.XSync)(self.xlib, 0);
        ERRORS.take()
    }

    #[track_caller]
    pub unsafe fn assert_glx_error(&self, offset: u8) {
        let mut first = 0;
        assert_eq!(glXQueryExtension(self.dpy, &mut first, null_mut()), 1);
        assert_eq!(self.errors(), [first as u8 + offset]);
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        let errors = unsafe { self.errors() };
        CLIENTS.lock().unwrap().retain(|&address| address != self.xlib.addr());
        unsafe { (X.XCloseDisplay)(self.xlib) };
        assert!(std::thread::panicking() || errors.is_empty(), "X errors {errors:?} were not expected");
    }
}

/// Like [`Client::errors`], without waiting for the server.
pub fn errors_so_far() -> Vec<u8> {
    ERRORS.take()
}

pub unsafe fn clear(color: u32) {
    let [_, red, green, blue] = color.to_be_bytes().map(|byte| f32::from(byte) / 255.0);
    glClearColor(red, green, blue, 1.0);
    glClear(0x4000);
}

/// Draws a rectangle in clip coordinates.
pub unsafe fn paint(color: u32, [left, bottom, right, top]: [i32; 4]) {
    glColor3ubv(color.to_be_bytes()[1..].as_ptr());
    glRecti(left, bottom, right, top);
}

/// What GL has, counted from the bottom left. It is `u32::MAX` outside the buffer.
pub unsafe fn read([x, y]: [i32; 2]) -> u32 {
    const GL_BGRA: u32 = 0x80E1;
    let mut pixel = [0xFE; 4];
    glReadPixels(x, y, 1, 1, GL_BGRA, 0x1401, pixel.as_mut_ptr());
    if pixel == [0xFE; 4] { u32::MAX } else { u32::from_le_bytes(pixel) & 0xFF_FFFF }
}

pub unsafe fn integer(name: u32) -> i32 {
    let mut value = -77;
    glGetIntegerv(name, &mut value);
    value
}
