//! `GL_ARB_debug_output`.

use std::ffi::CStr;
use std::ptr::{null, null_mut};

use crate::support::*;

const DEBUG_OUTPUT: u32 = 0x92E0;
const CALLBACK_FUNCTION: u32 = 0x8244;
const LOGGED_MESSAGES: u32 = 0x9145;
const DONT_CARE: u32 = 0x1100;
const APPLICATION: u32 = 0x824A;
const OTHER: u32 = 0x8251;
const HIGH: u32 = 0x9146;
const LOW: u32 = 0x9148;
const NOTIFICATION: u32 = 0x826B;

#[test]
fn the_callback_hears_of_each_error_inside_its_call() {
    unsafe extern "C" fn listen(_: u32, _: u32, id: u32, _: u32, len: i32, text: *const u8, heard: *const u8) {
        let text = CStr::from_ptr(text.cast()).to_str().unwrap();
        assert_eq!(text.len(), len as usize);
        (*heard.cast_mut().cast::<Vec<(u32, bool)>>()).push((id, text.contains("0x1234")));
    }
    let _canvas = Canvas::new(1);
    let mut heard = Vec::<(u32, bool)>::new();
    unsafe {
        // Programs that find the core names do this without looking at the extensions.
        let mut installed = null_mut::<u8>().wrapping_add(1);
        glGetPointerv(CALLBACK_FUNCTION, &mut installed);
        glEnable(DEBUG_OUTPUT);
        glDebugMessageCallback(Some(listen), (&raw mut heard).cast());
        glDebugMessageControl(DONT_CARE, DONT_CARE, NOTIFICATION, 0, null(), 0);
        assert_eq!((installed, glGetError()), (null_mut(), GL_NO_ERROR));

        glCullFace(0x1234);
        glLineWidth(-1.0);
        glDisable(DEBUG_OUTPUT);
        glCullFace(0x1234);
        assert_error(GL_INVALID_ENUM);
    }
    assert_eq!(heard, [(GL_INVALID_ENUM, true), (GL_INVALID_VALUE, false)]);
}

#[test]
fn without_a_callback_the_log_keeps_what_the_latest_filter_lets_through() {
    let _canvas = Canvas::new(1);
    unsafe {
        let insert =
            |id, severity| glDebugMessageInsertARB(APPLICATION, OTHER, id, severity, -1, c"hi".as_ptr().cast());
        insert(1, LOW);
        insert(2, HIGH);
        glDebugMessageControlARB(APPLICATION, OTHER, DONT_CARE, 1, &3, 0);
        insert(3, HIGH);
        glDebugMessageControlARB(DONT_CARE, DONT_CARE, LOW, 0, null(), 1);
        insert(3, LOW);
        insert(4, LOW);

        let (mut ids, mut texts) = ([0; 4], [7; 8]);
        let none = null_mut();
        let count = glGetDebugMessageLogARB(4, 8, none, none, ids.as_mut_ptr(), none, null_mut(), texts.as_mut_ptr());
        assert_eq!((count, ids, &texts), (2, [2, 3, 0, 0], b"hi\0hi\0\x07\x07"));
        assert_eq!(integers(LOGGED_MESSAGES), [1]);
        (0..100).for_each(|id| insert(id, HIGH));
        assert_eq!(integers(LOGGED_MESSAGES), [16]);
        assert_error(GL_NO_ERROR);
    }
}

#[test]
fn a_callback_does_not_hear_its_own_errors() {
    unsafe extern "C" fn listen(_: u32, _: u32, _: u32, _: u32, _: i32, _: *const u8, count: *const u8) {
        *count.cast_mut() += 1;
        // Between begin and end this is an error too.
        glGetError();
    }
    let _canvas = Canvas::new(1);
    let mut count = 0;
    unsafe {
        glDebugMessageCallback(Some(listen), &raw mut count);
        glBegin(0);
        glLineWidth(1.0);
        glLineWidth(1.0);
        glEnd();
    }
    assert_eq!(count, 2);
}

#[test]
fn a_callback_may_destroy_its_context_and_then_hears_no_more() {
    unsafe extern "C" fn destroy(_: u32, _: u32, _: u32, _: u32, _: i32, _: *const u8, count: *const u8) {
        *count.cast_mut() += 1;
        OSMesaDestroyContext(OSMesaGetCurrentContext());
    }
    const COMPILE: u32 = 0x1300;
    const UNSIGNED_BYTE: u32 = 0x1401;
    let (mut count, mut buffer) = (0, [0; 4]);
    unsafe {
        let context = OSMesaCreateContext(OSMESA_RGBA, OSMesaContext::NULL);
        OSMesaMakeCurrent(context, buffer.as_mut_ptr(), UNSIGNED_BYTE, 1, 1);
        glNewList(1, COMPILE);
        glCullFace(0x1234);
        glCullFace(0x1234);
        glEndList();
        glDebugMessageCallback(Some(destroy), &raw mut count);
        glCallList(1);
        assert_eq!((count, OSMesaGetCurrentContext()), (1, OSMesaContext::NULL));
    }
}
