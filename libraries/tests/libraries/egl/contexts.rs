//! What a context may be asked for, sharing, and life beside OSMesa.

use std::ptr::{null, null_mut};

use cullet::{ComponentType, ErrorCode, ListMode, Parameter};
use cullet_abi_osmesa::*;

use super::support::*;

#[test]
fn only_what_exists_can_be_asked_for() {
    const MAJOR: i32 = EGL_CONTEXT_MAJOR_VERSION;
    const MINOR: i32 = EGL_CONTEXT_MINOR_VERSION;
    let [major, minor] = cullet_abi_gl::VERSION;
    let cases: &[(&[i32], i32)] = &[
        (&[MAJOR, major, MINOR, minor], EGL_SUCCESS),
        (&[EGL_CONTEXT_OPENGL_PROFILE_MASK, EGL_CONTEXT_OPENGL_CORE_PROFILE_BIT], EGL_SUCCESS),
        (&[EGL_CONTEXT_OPENGL_DEBUG, EGL_TRUE], EGL_SUCCESS),
        (&[MAJOR, major + 1], EGL_BAD_MATCH),
        (&[MINOR, 6], EGL_BAD_MATCH),
        (&[MINOR, -1], EGL_BAD_MATCH),
        (&[EGL_CONTEXT_OPENGL_FORWARD_COMPATIBLE, EGL_TRUE], EGL_BAD_MATCH),
        (&[EGL_CONTEXT_OPENGL_ROBUST_ACCESS, EGL_TRUE], EGL_BAD_MATCH),
        (&[EGL_CONTEXT_FLAGS_KHR, 8], EGL_BAD_ATTRIBUTE),
        (&[EGL_WIDTH, 1], EGL_BAD_ATTRIBUTE),
    ];
    unsafe {
        let display = Display::surfaceless();
        for &(attributes, error) in cases {
            let context = eglCreateContext(display.handle, 0, 0, [attributes, &[EGL_NONE]].concat().as_ptr());
            assert_eq!((context != 0, eglGetError()), (error == EGL_SUCCESS, error), "{attributes:x?}");
        }

        eglReleaseThread();
        assert_fails!(eglBindAPI(EGL_OPENGL_ES_API), EGL_BAD_PARAMETER);
        assert_eq!(eglQueryAPI(), EGL_NONE);
        assert_fails!(eglCreateContext(display.handle, 0, 0, null()), EGL_BAD_MATCH);
    }
}

#[test]
fn without_a_surface_the_window_is_undefined_and_the_first_surface_sets_the_viewport() {
    unsafe {
        let display = Display::surfaceless();
        let context = display.context(display.config());
        display.make_current(0, context);
        assert_eq!(integers(Parameter::VIEWPORT), [0; 4]);
        assert_eq!(display.ask(eglQueryContext, context, EGL_RENDER_BUFFER), EGL_NONE);
        clear();
        assert_eq!(glGetError(), ErrorCode::InvalidFramebufferOperation.into());

        for side in [3, 5] {
            display.make_current(display.pbuffer(display.config(), side, side), context);
            assert_eq!(integers(Parameter::VIEWPORT), [0, 0, 3, 3]);
        }
        assert_eq!(display.ask(eglQueryContext, context, EGL_RENDER_BUFFER), EGL_BACK_BUFFER);
    }
}

#[test]
fn shared_objects_outlive_their_context_which_lasts_while_it_is_current() {
    unsafe {
        let display = Display::surfaceless();
        let (surface, first) = display.start_drawing(1);
        let second = eglCreateContext(display.handle, 0, first, null());
        assert_eq!(eglDestroyContext(display.handle, first), 1);
        glNewList(1, ListMode::Compile.into());
        paint(GREEN);
        glEndList();

        display.make_current(surface, second);
        glCallList(1);
        assert_eq!(pixel(), GREEN);
        display.make_current(surface, display.context(0));
        assert_eq!(glIsList(1), 0);
    }
}

#[test]
fn a_thread_has_one_context_whichever_api_made_it() {
    unsafe {
        let display = Display::surfaceless();
        let (surface, context) = display.start_drawing(1);
        paint(RED);
        assert_eq!(OSMesaGetCurrentContext(), OSMesaContext::NULL);
        assert_eq!(OSMesaMakeCurrent(OSMesaContext::NULL, null_mut(), 0, 0, 0), 1);
        assert_eq!(eglGetCurrentContext(), context, "an API releases only its own");

        let mut buffer = [7; 4];
        let other = OSMesaCreateContext(OSMESA_RGBA, OSMesaContext::NULL);
        OSMesaMakeCurrent(other, buffer.as_mut_ptr(), ComponentType::UnsignedByte.into(), 1, 1);
        assert_eq!([eglGetCurrentContext(), eglGetCurrentDisplay(), eglGetCurrentSurface(EGL_DRAW)], [0; 3]);
        paint(BLUE);

        display.make_current(surface, context);
        OSMesaDestroyContext(other);
        assert_eq!((pixel(), buffer), (RED, BLUE));
    }
}

#[test]
fn a_list_is_not_read_past_its_first_mistake() {
    unsafe {
        let display = Display::surfaceless();
        let page = libc::sysconf(libc::_SC_PAGESIZE) as usize;
        let access = libc::PROT_READ | libc::PROT_WRITE;
        let pages = libc::mmap(null_mut(), 2 * page, access, libc::MAP_PRIVATE | libc::MAP_ANONYMOUS, -1, 0);
        assert_eq!(libc::mprotect(pages.add(page), page, libc::PROT_NONE), 0);
        // One pair of zeroes, and then nothing that can be read.
        let list = pages.add(page).cast::<i32>().sub(2);

        assert_fails!(eglCreateContext(display.handle, 0, 0, list), EGL_BAD_ATTRIBUTE);
        assert_fails!(eglCreatePbufferSurface(display.handle, display.config(), list), EGL_BAD_ATTRIBUTE);
        assert_fails!(eglChooseConfig(display.handle, list, null_mut(), 0, &mut 0), EGL_BAD_ATTRIBUTE);
    }
}

#[test]
fn between_begin_and_end_a_context_keeps_its_surfaces() {
    unsafe {
        let display = Display::surfaceless();
        let (surface, context) = display.start_drawing(1);
        let other = display.pbuffer(display.config(), 1, 1);
        glBegin(0);
        assert_fails!(eglMakeCurrent(display.handle, surface, other, context), EGL_BAD_ACCESS);
        assert_eq!([EGL_DRAW, EGL_READ].map(|which| eglGetCurrentSurface(which)), [surface; 2]);

        let (_, second) = display.start_drawing(1);
        assert_fails!(eglMakeCurrent(display.handle, other, other, context), EGL_BAD_ACCESS);
        assert_eq!(eglGetCurrentContext(), second);
        display.make_current(surface, context);
        glEnd();
        display.make_current(other, context);
    }
}

#[test]
fn the_option_for_opengl_2_grants_only_a_plain_2_0() {
    const OPTION: &str = "CULLET_ACCEPT_GL2";
    if std::env::var_os(OPTION).is_none_or(|value| value != "1") {
        let mut command = std::process::Command::new(std::env::current_exe().unwrap());
        let output = command.arg("the_option_for_opengl_2").env(OPTION, "1").output().unwrap();
        let said = String::from_utf8_lossy(&output.stdout);
        return assert!(said.contains("ok. 1 passed"), "{said}");
    }
    unsafe {
        let display = Display::surfaceless();
        let create = |name, value| {
            eglCreateContext(display.handle, 0, 0, [EGL_CONTEXT_MAJOR_VERSION, 2, name, value, EGL_NONE].as_ptr())
        };
        for context in [create(EGL_NONE, 0), create(EGL_CONTEXT_MINOR_VERSION, 0)] {
            assert_eq!(display.ask(eglQueryContext, context, EGL_CONTEXT_CLIENT_VERSION), 1);
        }
        assert_fails!(create(EGL_CONTEXT_MINOR_VERSION, 1), EGL_BAD_MATCH);
        assert_fails!(create(EGL_CONTEXT_OPENGL_PROFILE_MASK, EGL_CONTEXT_OPENGL_CORE_PROFILE_BIT), EGL_BAD_MATCH);
    }
}
