//! The X11 platform, against servers that the tests start.

use std::ffi::c_ulong;
use std::ptr::{null, null_mut};
use std::sync::LazyLock;

use x11_dl::xlib::{self, Xlib};

use super::support::*;
use crate::server::Server;

static X: LazyLock<Xlib> = LazyLock::new(|| {
    let xlib = Xlib::open().unwrap();
    unsafe { (xlib.XInitThreads)() };
    xlib
});

/// A program with a black window of 8×8 pixels, and a context that is current on it.
struct Program {
    display: Display,
    xlib: *mut xlib::Display,
    window: c_ulong,
    surface: usize,
    context: usize,
    _server: Server,
}

impl Program {
    unsafe fn new(render_buffer: i32) -> Self {
        let server = Server::new();
        let xlib = (X.XOpenDisplay)(server.name.as_ptr());
        let display = Display::new(EGL_PLATFORM_X11_KHR, xlib as usize);
        let window = (X.XCreateSimpleWindow)(xlib, (X.XDefaultRootWindow)(xlib), 0, 0, 8, 8, 0, 0, 0);
        (X.XMapWindow)(xlib, window);

        let config = display.choose(&[EGL_SURFACE_TYPE, EGL_WINDOW_BIT, EGL_ALPHA_SIZE, 8])[0];
        let attributes = [EGL_RENDER_BUFFER, render_buffer, EGL_NONE].map(|number| number as isize);
        let pointer = (&raw const window).cast();
        let surface = eglCreatePlatformWindowSurface(display.handle, config, pointer, attributes.as_ptr());
        let context = display.context(config);
        display.make_current(surface, context);
        Self { display, xlib, window, surface, context, _server: server }
    }

    /// What the server has, counted from the top left.
    unsafe fn shown(&self, drawable: c_ulong, [x, y]: [i32; 2]) -> Pixel {
        let image = (X.XGetImage)(self.xlib, drawable, x, y, 1, 1, !0, xlib::ZPixmap);
        let [_, red, green, blue] = ((X.XGetPixel)(image, 0, 0) as u32).to_be_bytes();
        (X.XDestroyImage)(image);
        [red, green, blue, 255]
    }

    unsafe fn swap(&self) -> u32 {
        eglSwapBuffers(self.display.handle, self.surface)
    }

    unsafe fn close(&mut self) {
        let xlib = std::mem::take(&mut self.xlib);
        if !xlib.is_null() {
            (X.XCloseDisplay)(xlib);
        }
    }
}

impl Drop for Program {
    fn drop(&mut self) {
        unsafe { self.close() };
    }
}

const BLACK: Pixel = [0, 0, 0, 255];

#[test]
fn a_swap_shows_the_picture_upright_and_follows_the_windows_size() {
    unsafe {
        let program = Program::new(EGL_BACK_BUFFER);
        assert_eq!(eglGetDisplay(program.xlib as usize), program.display.handle);
        paint(RED);
        glViewport(0, 4, 8, 4);
        paint(GREEN);
        glFinish();
        assert_eq!(program.shown(program.window, [0, 0]), BLACK);
        assert_eq!(program.swap(), 1);
        assert_eq!([[0, 0], [7, 7]].map(|place| program.shown(program.window, place)), [GREEN, RED]);

        (X.XResizeWindow)(program.xlib, program.window, 20, 10);
        glViewport(0, 0, 20, 10);
        paint(BLUE);
        assert_eq!(program.swap(), 1);
        assert_eq!(program.shown(program.window, [19, 9]), BLUE);
        (X.XResizeWindow)(program.xlib, program.window, 30, 10);
        assert_eq!(program.display.ask(eglQuerySurface, program.surface, EGL_WIDTH), 30);
    }
}

#[test]
fn a_single_buffer_shows_at_a_flush_and_a_picture_is_copied_to_a_pixmap() {
    unsafe {
        let program = Program::new(EGL_SINGLE_BUFFER);
        let Program { xlib, window, surface, .. } = program;
        paint(GREEN);
        glFlush();
        assert_eq!(program.shown(window, [0, 0]), GREEN);

        let [fitting, small] = [8, 4].map(|side| (X.XCreatePixmap)(xlib, window, side, side, 24));
        let copy = |pixmap| eglCopyBuffers(program.display.handle, surface, pixmap as usize);
        paint(BLUE);
        assert_eq!((copy(fitting), program.shown(fitting, [7, 7])), (1, BLUE));
        assert_fails!(copy(small), EGL_BAD_MATCH);
        assert_fails!(copy(window), EGL_BAD_NATIVE_PIXMAP);
    }
}

#[test]
fn a_pixmap_has_the_picture_after_a_wait() {
    unsafe {
        let program = Program::new(EGL_BACK_BUFFER);
        let display = &program.display;
        let pixmap = (X.XCreatePixmap)(program.xlib, program.window, 3, 2, 24);
        let config = display.choose(&[EGL_SURFACE_TYPE, EGL_PIXMAP_BIT, EGL_MATCH_NATIVE_PIXMAP, pixmap as i32])[0];
        let create = |pixmap| eglCreatePixmapSurface(display.handle, config, pixmap as usize, null());
        assert_fails!(create(program.window), EGL_BAD_NATIVE_PIXMAP);

        display.make_current(create(pixmap), display.context(config));
        paint(RED);
        assert_eq!((eglWaitClient(), program.shown(pixmap, [2, 1])), (1, RED));
    }
}

#[test]
fn a_window_that_is_taken_or_gone_is_an_error() {
    unsafe {
        let program = Program::new(EGL_BACK_BUFFER);
        let Program { xlib, window, surface, context, .. } = program;
        let display = program.display.handle;
        let create = || eglCreateWindowSurface(display, program.display.config(), window as usize, null());
        assert_fails!(create(), EGL_BAD_ALLOC);

        (X.XDestroyWindow)(xlib, window);
        paint(RED);
        assert_fails!(program.swap(), EGL_BAD_NATIVE_WINDOW);
        assert_fails!(eglMakeCurrent(display, surface, surface, context), EGL_BAD_NATIVE_WINDOW);
        assert_eq!(eglDestroySurface(display, surface), 1);
        assert_fails!(create(), EGL_BAD_NATIVE_WINDOW);
    }
}

#[test]
fn a_closed_or_foreign_display_is_an_error() {
    unsafe {
        let mut program = Program::new(EGL_BACK_BUFFER);
        program.close();
        paint(RED);
        assert_fails!(program.swap(), EGL_BAD_NATIVE_WINDOW);
        assert_eq!(eglTerminate(program.display.handle), 1);
        assert_fails!(eglInitialize(program.display.handle, null_mut(), null_mut()), EGL_NOT_INITIALIZED);

        // Wayland's display starts like this, with the address of a table in its library.
        static INTERFACE: u8 = 1;
        let foreign = [&raw const INTERFACE];
        assert_fails!(eglGetDisplay(foreign.as_ptr() as usize), EGL_BAD_PARAMETER);
    }
}
