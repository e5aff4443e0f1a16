//! Threads and `fork`.

use std::ptr::null;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread;

use super::support::*;

/// `join`, unlike the end of a scope, waits for the thread's destructors.
fn on_thread(work: impl FnOnce() + Send) {
    thread::scope(|scope| scope.spawn(work).join().unwrap());
}

#[test]
fn each_thread_has_its_own_error_and_api() {
    unsafe {
        let _display = Display::surfaceless();
        eglTerminate(1);
        on_thread(|| assert_eq!([eglGetError(), eglQueryAPI()], [EGL_SUCCESS, EGL_NONE]));
        assert_eq!([eglGetError(), eglQueryAPI()], [EGL_BAD_DISPLAY, EGL_OPENGL_API]);
    }
}

#[test]
fn what_is_current_to_a_thread_is_refused_to_others_until_it_lets_go_or_ends() {
    unsafe {
        let display = Display::surfaceless();
        let (surface, context) = display.start_drawing(1);
        let (free_surface, free_context) = (display.pbuffer(display.config(), 1, 1), display.context(0));
        on_thread(|| {
            assert_fails!(eglMakeCurrent(display.handle, free_surface, free_surface, context), EGL_BAD_ACCESS);
            assert_fails!(eglMakeCurrent(display.handle, free_surface, surface, free_context), EGL_BAD_ACCESS);
        });

        display.make_current(free_surface, free_context);
        on_thread(|| {
            display.make_current(surface, context);
            paint(RED);
        });
        display.make_current(surface, context);
        assert_eq!(pixel(), RED);
    }
}

#[test]
fn a_child_forked_while_another_thread_uses_egl_draws() {
    unsafe {
        let display = Display::surfaceless();
        display.start_drawing(512);
        paint(RED);
        assert_eq!(pixel(), RED);

        let is_done = AtomicBool::new(false);
        let statuses = thread::scope(|scope| {
            scope.spawn(|| {
                while !is_done.load(Ordering::Relaxed) {
                    eglDestroySurface(
                        display.handle,
                        eglCreatePbufferSurface(display.handle, display.config(), null()),
                    );
                }
            });
            let statuses = [(); 10].map(|()| {
                let child = libc::fork();
                if child == 0 {
                    libc::alarm(60);
                    paint(GREEN);
                    let inherited = pixel();
                    display.start_drawing(512);
                    paint(BLUE);
                    libc::_exit(([inherited, pixel()] != [GREEN, BLUE]).into());
                }
                let mut status = -1;
                libc::waitpid(child, &mut status, 0);
                status
            });
            is_done.store(true, Ordering::Relaxed);
            statuses
        });
        assert_eq!(statuses, [0; 10]);
    }
}

#[test]
fn a_thread_with_64_kib_of_stack_makes_a_context_and_draws() {
    let draw = || unsafe {
        let display = Display::surfaceless();
        display.start_drawing(256);
        paint(GREEN);
        pixel()
    };
    assert_eq!(thread::Builder::new().stack_size(64 << 10).spawn(draw).unwrap().join().unwrap(), GREEN);
}
