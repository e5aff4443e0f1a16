//! Life inside someone else's process: fork, exit and limits on memory.

use std::ptr::null;

use crate::support::*;

/// Large enough to wake the worker threads.
const SIDE: i32 = 512;
const THREADS: (&str, &str) = ("CULLET_THREADS", "4");

/// Does `work` in a forked child, which must succeed and then get through `exit`.
fn in_fork(work: impl FnOnce()) {
    unsafe {
        let child = libc::fork();
        assert!(child >= 0);
        if child == 0 {
            set_deadline();
            libc::exit(std::panic::catch_unwind(std::panic::AssertUnwindSafe(work)).is_err().into());
        }
        let mut status = -1;
        libc::waitpid(child, &mut status, 0);
        assert_eq!(status, 0, "the child's wait status");
    }
}

fn check_draws(canvas: &Canvas, color: Pixel) {
    unsafe { paint(color) };
    assert_eq!(canvas.finish(), color);
}

fn check_old_and_new_contexts(inherited: &Canvas) {
    check_draws(inherited, GREEN);
    let fresh = Canvas::new(SIDE);
    // A state that the parent has no kernel for.
    unsafe { glEnable(GL_COLOR_LOGIC_OP) };
    unsafe { glLogicOp(GL_COPY_INVERTED) };
    unsafe { paint([255, 255, 0, 0]) };
    assert_eq!(fresh.finish(), BLUE);
}

#[test]
fn a_child_forked_after_the_first_frame_draws() {
    in_process(&[THREADS], || {
        let canvas = Canvas::new(SIDE);
        check_draws(&canvas, RED);
        in_fork(|| {
            check_draws(&canvas, BLUE);
            in_fork(|| check_old_and_new_contexts(&canvas));
        });
        check_old_and_new_contexts(&canvas);
    });
}

/// Draws too little to wait for, under one of 16 states, so that its kernels compile in the background.
unsafe fn start_compiling(state: usize) {
    for (bit, capability) in [GL_FOG, GL_LIGHTING, GL_DEPTH_TEST, GL_STENCIL_TEST].into_iter().enumerate() {
        if state >> bit & 1 == 1 { glEnable(capability) } else { glDisable(capability) }
    }
    glRectf(0.0, 0.0, 0.01, 0.01);
    glReadPixels(0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, [0; 4].as_mut_ptr());
}

#[test]
fn a_child_forked_while_a_kernel_compiles_draws() {
    in_process(&[THREADS], || {
        let canvas = Canvas::new(SIDE);
        for state in 0..16 {
            unsafe { start_compiling(state) };
            in_fork(|| unsafe {
                // Work that is large enough to wait for the very kernels that were compiling.
                paint(RED);
                glFinish();
                start_compiling(0);
                check_old_and_new_contexts(&canvas);
            });
        }
    });
}

#[test]
fn exit_does_not_wait_for_work_and_its_handlers_still_have_the_context() {
    extern "C" fn draw_at_exit() {
        let mut pixel = UNTOUCHED;
        unsafe {
            start_compiling(0);
            paint(GREEN);
            glReadPixels(0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, pixel.as_mut_ptr());
            start_compiling(15);
        }
        assert_eq!(pixel, GREEN);
    }
    in_process(&[THREADS], || unsafe {
        libc::atexit(draw_at_exit);
        let canvas = Canvas::new(SIDE);
        check_draws(&canvas, RED);
        start_compiling(7);
        paint(BLUE);
        std::mem::forget(canvas);
    });
}

/// Leaves the workers with many packets to draw. They add one to every pixel's red `layers` times, from black.
unsafe fn start_adding(layers: u8) {
    const STEPS: u16 = 1100;
    glClear(GL_COLOR_BUFFER_BIT);
    glEnable(GL_BLEND);
    glBlendFunc(GL_ONE, GL_ONE);
    glColor4ub(1, 0, 0, 255);
    for _ in 0..layers {
        glBegin(GL_TRIANGLE_STRIP);
        for step in 0..=STEPS {
            let x = 2.0 * f32::from(step) / f32::from(STEPS) - 1.0;
            glVertex2f(x, -1.0);
            glVertex2f(x, 1.0);
        }
        glEnd();
    }
    glDisable(GL_BLEND);
}

#[test]
fn work_in_flight_at_a_fork_is_drawn_once_in_each_process() {
    in_process(&[THREADS], || {
        let canvas = Canvas::new(SIDE / 2);
        for (layers, pause) in (10..22).zip((0..).step_by(150)) {
            unsafe { start_adding(layers) };
            // So that the forks meet the workers in different phases.
            std::thread::sleep(std::time::Duration::from_micros(pause));
            in_fork(|| {
                assert_eq!(canvas.finish(), [layers, 0, 0, 255]);
                unsafe { start_adding(5) };
                assert_eq!(canvas.finish(), [5, 0, 0, 255]);
            });
            assert_eq!(canvas.finish(), [layers, 0, 0, 255]);
        }
    });
}

#[test]
fn a_context_may_be_destroyed_and_the_process_exit_with_work_in_flight() {
    extern "C" fn finish_at_exit() {
        let mut pixel = UNTOUCHED;
        unsafe {
            glReadPixels(0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, pixel.as_mut_ptr());
            start_adding(40);
        }
        assert_eq!(pixel, [30, 0, 0, 255]);
    }
    in_process(&[THREADS], || unsafe {
        for layers in 1..10 {
            let _destroyed = Canvas::new(SIDE / 2);
            start_adding(layers);
        }
        in_fork(|| {
            libc::atexit(finish_at_exit);
            std::mem::forget(Canvas::new(SIDE / 2));
            start_adding(30);
        });
    });
}

#[cfg(target_os = "linux")]
#[test]
fn refused_memory_is_an_error_and_the_context_goes_on() {
    const HUGE: i32 = 16384;
    in_process(&[THREADS], || unsafe {
        let canvas = Canvas::new(SIDE);
        check_draws(&canvas, RED);
        let mut gibibyte = vec![0u8; 1 << 30];

        let statm = std::fs::read_to_string("/proc/self/statm").unwrap();
        let pages: libc::rlim_t = statm.split(' ').next().unwrap().parse().unwrap();
        let limit = pages * libc::sysconf(libc::_SC_PAGESIZE) as libc::rlim_t + (200 << 20);
        assert_eq!(libc::setrlimit(libc::RLIMIT_AS, &libc::rlimit { rlim_cur: limit, rlim_max: limit }), 0);

        glBindBuffer(GL_ARRAY_BUFFER, 1);
        glBufferData(GL_ARRAY_BUFFER, 1 << 29, null(), GL_STATIC_DRAW);
        assert_error(GL_OUT_OF_MEMORY);
        glBindRenderbufferEXT(GL_RENDERBUFFER, 1);
        glRenderbufferStorage(GL_RENDERBUFFER, GL_RGBA8, HUGE, HUGE / 2);
        assert_error(GL_OUT_OF_MEMORY);
        let upload =
            || glTexImage2D(GL_TEXTURE_2D, 0, 4, HUGE, HUGE / 2, 0, GL_RGBA, GL_UNSIGNED_BYTE, gibibyte.as_ptr());
        upload();
        assert_error(GL_OUT_OF_MEMORY);
        glNewList(1, GL_COMPILE);
        upload();
        glEndList();
        glCallList(1);
        assert_error(GL_OUT_OF_MEMORY);
        assert_eq!(OSMesaMakeCurrent(canvas.context, gibibyte.as_mut_ptr(), GL_UNSIGNED_BYTE, HUGE, HUGE), 0);
        glGetError();

        check_old_and_new_contexts(&canvas);
    });
}
