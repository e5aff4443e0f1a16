//! GLX's own windows, pixmaps and pbuffers.

use std::ptr::null;

use super::support::*;

#[test]
fn a_context_reads_from_a_pbuffer_and_draws_to_a_window() {
    let server = Server::new();
    unsafe {
        let client = Client::new(&server);
        let (context, window) = client.start(SINGLE, [8, 8]);
        let pbuffer = client.pbuffer(client.configs(&[0])[0], [5, 3]);
        glXMakeCurrent(client.dpy, pbuffer, context);
        clear(GREEN);
        assert_eq!(glXMakeContextCurrent(client.dpy, window, pbuffer, context), 1);
        assert_eq!([glXGetCurrentDrawable(), glXGetCurrentReadDrawable()], [window, pbuffer]);
        // It lasts while it is current.
        glXDestroyPbuffer(client.dpy, pbuffer);
        clear(RED);
        glCopyPixels(0, 0, 5, 3, 0x1800);
        glFlush();
        assert_eq!([[4, 5], [5, 5], [4, 4]].map(|place| client.pixel(window, place)), [GREEN, RED, RED]);
    }
}

#[test]
fn pbuffers_have_their_size_and_limits() {
    let server = Server::new();
    unsafe {
        let client = Client::new(&server);
        let config = client.configs(&[0])[0];
        assert_eq!([client.pbuffer(config, [-1, 1]), client.pbuffer(config, [1, 16385])], [0, 0]);
        assert_eq!(client.errors(), [BadValue, BadAlloc]);
        assert_eq!(client.query(client.pbuffer(config, [0, 0]), GLX_WIDTH), 0);

        let list = [GLX_PBUFFER_WIDTH, 99999, GLX_PBUFFER_HEIGHT, 2, GLX_LARGEST_PBUFFER, 1, 0];
        let largest = glXCreatePbuffer(client.dpy, config, list.as_ptr());
        assert_eq!([GLX_WIDTH, GLX_HEIGHT, GLX_LARGEST_PBUFFER].map(|name| client.query(largest, name)), [16384, 2, 1]);

        glXSelectEvent(client.dpy, largest, GLX_PBUFFER_CLOBBER_MASK as _);
        glXSelectEvent(client.dpy, largest, 1);
        let mut mask = 0;
        glXGetSelectedEvent(client.dpy, largest, &mut mask);
        assert_eq!((mask as i32, client.errors()), (GLX_PBUFFER_CLOBBER_MASK, vec![BadValue]));
    }
}

#[test]
fn a_pixmap_gets_the_picture_and_outlives_the_x_one() {
    let server = Server::new();
    unsafe {
        let client = Client::new(&server);
        let visual = client.visual(DOUBLE);
        let (context, window) = client.start(DOUBLE, [8, 8]);
        let x_pixmap = (X.XCreatePixmap)(client.xlib, window, 6, 4, 24);
        let pixmap = glXCreateGLXPixmap(client.dpy, visual.cast(), x_pixmap);
        glXMakeCurrent(client.dpy, pixmap, context);
        clear(BLUE);
        glXWaitGL();
        assert_eq!(client.pixel(x_pixmap, [5, 3]), BLUE);

        (X.XFreePixmap)(client.xlib, x_pixmap);
        assert_eq!(glXMakeCurrent(client.dpy, pixmap, context), 1);
        clear(RED);
        glXSwapBuffers(client.dpy, pixmap);
        assert_eq!((read([5, 3]), client.query(pixmap, GLX_WIDTH)), (RED, 6));

        for wrong in [window, x_pixmap, (X.XCreatePixmap)(client.xlib, window, 6, 4, 1)] {
            assert_eq!(glXCreateGLXPixmap(client.dpy, visual.cast(), wrong), 0);
        }
        assert_eq!(client.errors(), [BadPixmap, BadPixmap, BadMatch]);
    }
}

#[test]
fn a_window_has_one_glx_window_with_one_config() {
    let server = Server::new();
    unsafe {
        let client = Client::new(&server);
        let configs = client.configs(&[GLX_DEPTH_SIZE, 1, 0]);
        let (deep, shallow) = (configs[0], *configs.last().unwrap());
        let x_window = client.window(glXGetVisualFromFBConfig(client.dpy, deep).cast(), [9, 7]);
        let window = glXCreateWindow(client.dpy, deep, x_window, null());
        assert_eq!([client.query(window, GLX_WIDTH), client.query(window, GLX_HEIGHT)], [9, 7]);
        assert_eq!([x_window, 1].map(|id| glXCreateWindow(client.dpy, deep, id, null())), [0, 0]);
        assert_eq!(
            glXMakeCurrent(client.dpy, window, glXCreateNewContext(client.dpy, shallow, GLX_RGBA_TYPE, 0, 1)),
            0
        );
        assert_eq!(client.errors(), [BadAlloc, BadWindow, BadMatch]);

        glXDestroyWindow(client.dpy, window);
        glXDestroyWindow(client.dpy, window);
        client.assert_glx_error(BAD_GLX_WINDOW);

        // It ends with its X window.
        let window = glXCreateWindow(client.dpy, shallow, x_window, null());
        assert_eq!((client.query(window, GLX_WIDTH), client.errors()), (9, vec![]));
        (X.XDestroyWindow)(client.xlib, x_window);
        glXDestroyWindow(client.dpy, window);
        client.assert_glx_error(BAD_GLX_WINDOW);
    }
}

#[test]
fn a_pbuffer_ignores_a_swap_interval() {
    let server = Server::new();
    unsafe {
        let client = Client::new(&server);
        let pbuffer = client.pbuffer(client.configs(&[0])[0], [1, 1]);
        glXSwapIntervalEXT(client.dpy, pbuffer, 1);
        assert_eq!((client.query(pbuffer, GLX_SWAP_INTERVAL_EXT), client.errors()), (0, vec![]));
        glXSwapIntervalEXT(client.dpy, 1, 1);
        assert_eq!(client.errors(), [BadWindow]);
    }
}
