//! Pbuffers, and how contexts are bound to them.

use std::ptr::null;

use super::support::*;

#[test]
fn contexts_take_turns_with_a_surface() {
    unsafe {
        let display = Display::surfaceless();
        let (surface, first) = display.start_drawing(4);
        paint(RED);
        display.make_current(surface, display.context(display.config()));
        glColorMask(0, 1, 0, 0);
        paint(GREEN);
        assert_eq!(eglSwapBuffers(display.handle, surface), 1);
        display.make_current(surface, first);
        assert_eq!(pixel(), [255, 255, 0, 255]);
    }
}

#[test]
fn drawing_and_reading_may_use_different_surfaces() {
    unsafe {
        let display = Display::surfaceless();
        let (read, context) = display.start_drawing(1);
        paint(RED);
        let draw = display.pbuffer(display.config(), 1, 1);
        assert_eq!(eglMakeCurrent(display.handle, draw, read, context), 1);
        assert_eq!([EGL_DRAW, EGL_READ].map(|which| eglGetCurrentSurface(which)), [draw, read]);
        paint(BLUE);
        assert_eq!(pixel(), RED);
        assert_fails!(eglSwapBuffers(display.handle, read), EGL_BAD_SURFACE);
        display.make_current(draw, context);
        assert_eq!(pixel(), BLUE);
    }
}

#[test]
fn a_refused_binding_changes_nothing_and_a_destroyed_surface_lasts_while_current() {
    unsafe {
        let display = Display::surfaceless();
        let (surface, context) = display.start_drawing(1);
        let other_buffers = display.pbuffer(display.choose(&[])[0], 1, 1);
        assert_fails!(eglMakeCurrent(display.handle, other_buffers, other_buffers, context), EGL_BAD_MATCH);
        assert_fails!(eglMakeCurrent(display.handle, surface, 0, context), EGL_BAD_MATCH);
        assert_fails!(eglMakeCurrent(display.handle, surface, surface, 0), EGL_BAD_MATCH);

        assert_eq!(eglDestroySurface(display.handle, surface), 1);
        paint(GREEN);
        assert_eq!((pixel(), eglGetCurrentSurface(EGL_DRAW)), (GREEN, surface));
        assert_fails!(eglSwapBuffers(display.handle, surface), EGL_BAD_SURFACE);
    }
}

#[test]
fn a_pbuffer_is_as_large_as_asked_or_as_allowed() {
    unsafe {
        let display = Display::surfaceless();
        let create = |list: &[i32]| eglCreatePbufferSurface(display.handle, display.config(), list.as_ptr());
        let size = |surface| [EGL_WIDTH, EGL_HEIGHT].map(|name| display.ask(eglQuerySurface, surface, name));
        assert_eq!(size(create(&[EGL_NONE])), [0, 0]);
        assert_eq!(size(create(&[EGL_WIDTH, 3, EGL_HEIGHT, 2, EGL_NONE])), [3, 2]);
        assert_eq!(size(create(&[EGL_WIDTH, 1 << 20, EGL_HEIGHT, 2, EGL_LARGEST_PBUFFER, 1, EGL_NONE])), [16384, 2]);
        assert_fails!(create(&[EGL_WIDTH, 1 << 20, EGL_NONE]), EGL_BAD_ALLOC);
        assert_fails!(create(&[EGL_HEIGHT, -1, EGL_NONE]), EGL_BAD_PARAMETER);
        assert_fails!(create(&[EGL_RENDER_BUFFER, EGL_BACK_BUFFER, EGL_NONE]), EGL_BAD_ATTRIBUTE);
        assert_fails!(
            eglCreatePlatformWindowSurface(display.handle, 0, std::ptr::dangling(), null()),
            EGL_BAD_NATIVE_WINDOW
        );
    }
}
