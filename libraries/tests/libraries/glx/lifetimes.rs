//! Windows, displays and processes that end before the objects that use them.

use super::support::*;

#[test]
fn a_destroyed_window_gives_only_glx_errors() {
    for options in ["-extension GLX", "-extension GLX -extension MIT-SHM"] {
        let server = Server::with(options);
        unsafe {
            let client = Client::new(&server);
            let (context, window) = client.start(DOUBLE, [8, 8]);
            (X.XDestroyWindow)(client.xlib, window);
            glViewport(0, 0, 4, 4);
            glDrawBuffer(GL_FRONT);
            glReadBuffer(GL_FRONT);
            clear(RED);
            glFinish();
            assert_eq!((read([7, 7]), glGetError(), client.errors()), (RED, 0, vec![]));

            glXSwapBuffers(client.dpy, window);
            client.assert_glx_error(BAD_CURRENT_DRAWABLE);
            assert_eq!(glXMakeCurrent(client.dpy, window, context), 0);
            client.assert_glx_error(BAD_GLX_WINDOW);
        }
    }
}

#[test]
fn a_destroyed_context_lasts_while_it_is_current() {
    let server = Server::new();
    unsafe {
        let client = Client::new(&server);
        let (context, window) = client.start(DOUBLE, [8, 8]);
        glXDestroyContext(client.dpy, context);
        clear(RED);
        glXSwapBuffers(client.dpy, window);
        assert_eq!((glXGetCurrentContext(), client.pixel(window, [0, 0])), (context, RED));
        glXMakeCurrent(client.dpy, 0, 0);
        assert_eq!(glXMakeCurrent(client.dpy, window, context), 0);
        client.assert_glx_error(BAD_CONTEXT);
    }
}

#[test]
fn closing_a_display_ends_its_objects() {
    let server = Server::new();
    // The allocator gives some of these displays the address of an earlier one.
    for round in 1..9 {
        unsafe {
            let client = Client::new(&server);
            let (context, window) = client.start(DOUBLE, [8, 8]);
            clear(round);
            glXSwapBuffers(client.dpy, window);
            assert_eq!(client.pixel(window, [0, 0]), round);
            drop(client);
            assert_eq!(glXGetCurrentContext(), 0);

            let later = Client::new(&server);
            assert_eq!(glXQueryVersion(later.dpy, &mut 0, &mut 0), 1);
            glXDestroyContext(later.dpy, context);
            later.assert_glx_error(BAD_CONTEXT);
        }
    }
    unsafe {
        // A pointer to no display at all is as good as a closed one, and no other test can open one there.
        let closed = DisplayPointer(std::ptr::dangling_mut());
        glXSwapBuffers(closed, 1);
        glXDestroyContext(closed, 1);
        glXDestroyWindow(closed, 1);
        assert_eq!([glXMakeCurrent(closed, 0, 0), glXMakeCurrent(closed, 1, 1)], [1, 0]);
    }
}

#[test]
fn another_thread_keeps_drawing_after_the_display_is_closed() {
    let server = Server::new();
    unsafe {
        let client = Client::new(&server);
        client.start(SINGLE, [8, 8]);
        let address = std::mem::ManuallyDrop::new(client).xlib.expose_provenance();
        let close = move || (X.XCloseDisplay)(std::ptr::with_exposed_provenance_mut(address));
        std::thread::spawn(close).join().unwrap();
        glViewport(0, 0, 4, 4);
        clear(GREEN);
        glFinish();
        glXWaitX();
        assert_eq!(read([7, 7]), GREEN);
    }
}

#[test]
fn a_forked_child_draws_and_cleans_up_without_using_the_connection() {
    let server = Server::new();
    unsafe {
        let client = Client::new(&server);
        let (context, window) = client.start(SINGLE, [8, 8]);
        let config = client.configs(&[0])[0];
        clear(GREEN);
        glFinish();

        let child = libc::fork();
        if child == 0 {
            libc::alarm(60);
            clear(RED);
            glFinish();
            glXMakeCurrent(client.dpy, client.pbuffer(config, [4, 4]), context);
            clear(BLUE);
            let pixel = read([0, 0]);
            glXMakeCurrent(client.dpy, 0, 0);
            glXDestroyContext(client.dpy, context);
            libc::_exit((pixel != BLUE).into());
        }
        let mut status = -1;
        libc::waitpid(child, &mut status, 0);
        assert_eq!((status, client.pixel(window, [0, 0])), (0, GREEN));
    }
}

#[test]
fn the_next_glx_window_frees_one_whose_x_window_is_gone() {
    let server = Server::new();
    unsafe {
        let client = Client::new(&server);
        let config = client.configs(&[GLX_DOUBLEBUFFER, 1, 0])[0];
        let visual = glXGetVisualFromFBConfig(client.dpy, config).cast();
        let create = || glXCreateWindow(client.dpy, config, client.window(visual, [8, 8]), std::ptr::null());
        let window = create();
        glXSwapBuffers(client.dpy, window);
        assert_eq!((client.errors(), server.segments()), (vec![], 1));
        (X.XDestroyWindow)(client.xlib, window);
        create();
        assert_eq!((client.errors(), server.segments()), (vec![], 0));
    }
}

#[test]
fn a_forked_childs_error_sends_nothing() {
    let server = Server::new();
    unsafe {
        let client = Client::new(&server);
        client.start(SINGLE, [8, 8]);
        assert_eq!(client.errors(), []);
        let child = libc::fork();
        if child == 0 {
            libc::alarm(60);
            let sent = client.count_requests(|| glXDestroyContext(client.dpy, 1));
            libc::_exit((sent != 0 || errors_so_far().len() != 1).into());
        }
        let mut status = -1;
        libc::waitpid(child, &mut status, 0);
        assert_eq!(status, 0);
    }
}
