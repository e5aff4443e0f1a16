//! Creating, sharing and switching contexts.

use std::ffi::CStr;
use std::ptr::null;
use std::thread;

use crate::support::*;

fn can_create(attributes: &[i32]) -> bool {
    unsafe {
        let context = OSMesaCreateContextAttribs([attributes, &[0]].concat().as_ptr(), OSMesaContext::NULL);
        OSMesaDestroyContext(context);
        context != OSMesaContext::NULL
    }
}

#[test]
fn only_what_exists_can_be_asked_for() {
    let version = |major, minor| [OSMESA_CONTEXT_MAJOR_VERSION, major, OSMESA_CONTEXT_MINOR_VERSION, minor];
    assert!(can_create(&[]) && can_create(&version(1, 5)) && can_create(&[OSMESA_PROFILE, OSMESA_COMPAT_PROFILE]));
    for refused in [version(1, 6), version(2, 0), version(0, 9), version(1, -1), version(1, 99), version(5, 0)] {
        assert!(!can_create(&refused), "{refused:?}");
    }
    let index = OSMESA_COLOR_INDEX as i32;
    for refused in [[OSMESA_PROFILE, OSMESA_CORE_PROFILE], [OSMESA_FORMAT, index], [OSMESA_DEPTH_BITS, -1], [0x99, 0]] {
        assert!(!can_create(&refused), "{refused:?}");
    }
}

#[test]
fn a_context_has_its_own_buffers_whatever_it_shares_with() {
    let first = Canvas::new(1);
    let mut pixel = UNTOUCHED;
    unsafe {
        let bits =
            || [GL_ALPHA_BITS, GL_DEPTH_BITS, GL_STENCIL_BITS, GL_ACCUM_RED_BITS].map(|name| integers::<1>(name)[0]);
        assert_eq!(bits(), [8, 24, 8, 0]);
        let second = OSMesaCreateContextExt(OSMESA_RGB, 16, 0, 16, first.context);
        OSMesaMakeCurrent(second, pixel.as_mut_ptr(), GL_UNSIGNED_BYTE, 1, 1);
        assert_eq!(bits(), [0, 16, 0, 16]);
        assert!(CStr::from_ptr(glGetString(GL_RENDERER).cast()).to_str().unwrap().contains("Cullet"));
        OSMesaDestroyContext(second);
    }
}

#[test]
fn shared_objects_outlive_the_context_that_made_them() {
    let maker = Canvas::new(1);
    unsafe {
        glBindTexture(GL_TEXTURE_2D, 5);
        glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8 as i32, 1, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, GREEN.as_ptr());
        glBindBuffer(GL_ARRAY_BUFFER, 6);
        glNewList(7, GL_COMPILE);
        glBindTexture(GL_TEXTURE_2D, 5);
        glEnable(GL_TEXTURE_2D);
        paint([255; 4]);
        glEndList();

        let _stranger = Canvas::new(1);
        assert_eq!([glIsTexture(5), glIsBuffer(6), glIsList(7)], [0; 3]);
        let heir = Canvas::sharing(1, maker.context);
        drop(maker);
        assert_eq!([glIsTexture(5), glIsBuffer(6), glIsList(7)], [1; 3]);
        glCallList(7);
        assert_eq!(heir.finish(), GREEN);
    }
}

#[test]
fn a_change_to_a_bound_texture_shows_once_the_context_is_current_again() {
    unsafe fn one_texel(color: Pixel) {
        glBindTexture(GL_TEXTURE_2D, 5);
        glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8 as i32, 1, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, color.as_ptr());
    }
    let first = Canvas::new(1);
    unsafe {
        one_texel(RED);
        glEnable(GL_TEXTURE_2D);
        paint([255; 4]);
        let _second = Canvas::sharing(1, first.context);
        one_texel(GREEN);
        first.make_current();
        paint([255; 4]);
    }
    assert_eq!(first.finish(), GREEN);
}

#[test]
fn only_the_framebuffers_of_the_ext_names_are_shared() {
    let first = Canvas::new(1);
    unsafe {
        glBindFramebufferEXT(GL_FRAMEBUFFER, 1);
        glBindFramebuffer(GL_FRAMEBUFFER, 2);
        let _second = Canvas::sharing(1, first.context);
        assert_eq!([glIsFramebufferEXT(1), glIsFramebuffer(2)], [1, 0]);
    }
}

#[test]
fn turning_away_from_a_context_flushes_it() {
    unsafe {
        let first = Canvas::new(2);
        paint(RED);
        let second = Canvas::new(2);
        paint(GREEN);
        assert_eq!((first.color(), second.color()), (RED, UNTOUCHED));
        release();
        assert_eq!(second.color(), GREEN);
    }
}

#[test]
fn without_a_context_calls_do_nothing() {
    let does_nothing = || unsafe {
        assert_eq!(OSMesaGetCurrentContext(), OSMesaContext::NULL);
        paint(RED);
        glCullFace(0);
        glFinish();
        OSMesaPixelStore(OSMESA_Y_UP, 0);
        assert_eq!(
            (glGetError(), glGenLists(1), glGetString(GL_VERSION), integers(GL_VIEWPORT)),
            (0, 0, null(), [-77])
        );
    };
    does_nothing();
    let canvas = Canvas::new(1);
    thread::spawn(does_nothing).join().unwrap();
    unsafe { release() };
    does_nothing();
    canvas.make_current();
    assert_eq!(canvas.finish(), UNTOUCHED);
    drop(canvas);
    does_nothing();
}

#[test]
fn each_thread_draws_with_its_own_context() {
    thread::scope(|scope| {
        for thread in 0..8 {
            scope.spawn(move || {
                let canvas = Canvas::new(70);
                for frame in 0..20 {
                    unsafe { paint([thread, frame, 0, 255]) };
                    assert_eq!(canvas.finish(), [thread, frame, 0, 255]);
                }
            });
        }
    });
}

#[test]
fn a_thread_with_64_kib_of_stack_makes_a_context_and_draws() {
    let draw = || unsafe {
        let canvas = Canvas::new(256);
        glEnable(GL_FOG);
        glNewList(1, GL_COMPILE);
        paint(GREEN);
        glEndList();
        glCallList(1);
        canvas.finish()
    };
    // With one thread, the caller's also compiles.
    in_process(&[("CULLET_THREADS", "1")], || {
        assert_eq!(thread::Builder::new().stack_size(64 << 10).spawn(draw).unwrap().join().unwrap(), GREEN);
    });
}

#[test]
fn another_thread_may_take_over_and_destroy_a_current_context() {
    let canvas = Canvas::new(2);
    unsafe { paint(RED) };
    let taker = thread::spawn(move || {
        canvas.make_current();
        assert_eq!(canvas.finish(), RED);
        unsafe { paint(GREEN) };
    });
    taker.join().unwrap();

    // This thread still names the old context, whose buffer is gone.
    let next = Canvas::new(2);
    unsafe { paint(BLUE) };
    assert_eq!(next.finish(), BLUE);
}
