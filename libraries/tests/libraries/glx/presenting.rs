//! What reaches the server, and when.

use std::process::Command;
use std::time::{Duration, Instant};

use x11rb::connection::Connection;
use x11rb::protocol::randr::{ConnectionExt, ModeInfo, Rotation};
use x11rb::xcb_ffi::XCBConnection;

use super::support::*;

/// Swaps a picture with red at the top left, green at the top right and blue below, and returns its four corners.
unsafe fn show_corners(client: &Client, [width, height]: [u32; 2]) -> [u32; 4] {
    let (_, window) = client.start(DOUBLE, [width, height]);
    clear(BLUE);
    paint(RED, [-1, 0, 0, 1]);
    paint(GREEN, [0, 0, 1, 1]);
    glXSwapBuffers(client.dpy, window);
    let (right, bottom) = (width as i32 - 1, height as i32 - 1);
    [[0, 0], [right, 0], [0, bottom], [right, bottom]].map(|place| client.pixel(window, place))
}

#[test]
fn pictures_go_through_shared_memory_which_is_freed() {
    let server = Server::new();
    unsafe {
        let client = Client::new(&server);
        assert_eq!(show_corners(&client, [33, 21]), [RED, GREEN, BLUE, BLUE]);
        assert_eq!(server.segments(), 1);

        // The next new window finds that this one is gone.
        (X.XDestroyWindow)(client.xlib, glXGetCurrentDrawable());
        client.start(DOUBLE, [8, 8]);
        assert_eq!(client.errors(), []);
        assert_eq!(server.segments(), 0);
    }
}

#[test]
fn without_shared_memory_a_picture_may_exceed_the_longest_request() {
    let server = Server::with("-screen 0 1280x1024x24 -extension GLX -extension MIT-SHM -maxbigreqsize 1");
    unsafe {
        let client = Client::new(&server);
        assert!((X.XExtendedMaxRequestSize)(client.xlib) < 1201 * 1000);
        assert_eq!(show_corners(&client, [1201, 1000]), [RED, GREEN, BLUE, BLUE]);
        assert_eq!(server.segments(), 0);
    }
}

#[test]
fn screens_of_16_and_30_bits_get_their_own_pixels() {
    for (depth, [red, green, blue]) in [(16, [0xF800, 0x07E0, 0x001F]), (30, [0x3FF0_0000, 0xF_FC00, 0x3FF])] {
        let server = Server::with(&format!("-screen 0 64x64x{depth} -extension GLX"));
        assert_eq!(unsafe { show_corners(&Client::new(&server), [33, 21]) }, [red, green, blue, blue]);
    }
}

#[test]
fn it_works_without_libx11_xcb() {
    const MARK: &str = "CULLET_TEST_CHILD";
    if std::env::var_os(MARK).is_some() {
        let server = Server::new();
        assert_eq!(unsafe { show_corners(&Client::new(&server), [33, 21]) }, [RED, GREEN, BLUE, BLUE]);
        return assert!(!std::fs::read_to_string("/proc/self/maps").unwrap().contains("libX11-xcb"));
    }
    let folder = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join("no-libx11-xcb");
    std::fs::create_dir_all(&folder).unwrap();
    std::fs::write(folder.join("libX11-xcb.so.1"), "").unwrap();
    let mut command = Command::new(std::env::current_exe().unwrap());
    let output = command.arg("without_libx11_xcb").env(MARK, "1").env("LD_LIBRARY_PATH", folder).output().unwrap();
    let said = String::from_utf8_lossy(&output.stdout);
    assert!(said.contains("ok. 1 passed"), "{said}");
}

#[test]
fn round_trips_are_made_only_where_they_can_tell_something() {
    let server = Server::new();
    unsafe {
        let client = Client::new(&server);
        let (_, window) = client.start(DOUBLE, [8, 8]);
        for _frame in 0..2 {
            let sides = [4, 2, 8, 4, 2];
            assert_eq!(sides.map(|side| client.count_requests(|| glViewport(0, 0, side, side))), [1, 1, 0, 0, 0]);
            glXSwapBuffers(client.dpy, window);
            assert_eq!([(); 2].map(|()| client.count_requests(|| glFinish())), [1, 0]);
        }
        // A size may come back before any picture is shown.
        for side in [20, 30, 20] {
            (X.XResizeWindow)(client.xlib, window, side as u32, side as u32);
            glViewport(0, 0, side, side);
            clear(RED);
            assert_eq!([read([side - 1; 2]), read([side; 2])], [RED, u32::MAX]);
        }
    }
}

#[test]
fn a_picture_is_not_overwritten_before_the_server_has_read_it() {
    let server = Server::new();
    unsafe {
        let client = Client::new(&server);
        let (_, window) = client.start(DOUBLE, [64, 1]);
        let history = (X.XCreatePixmap)(client.xlib, window, 64, 1, 24);
        let backlog = (X.XCreatePixmap)(client.xlib, window, 2048, 2048, 24);
        let gc = (X.XDefaultGC)(client.xlib, 0);
        for frame in 0..64 {
            // The server is kept busy, so that it falls behind.
            (X.XCopyArea)(client.xlib, backlog, backlog, gc, 0, 0, 2048, 2047, 0, 1);
            clear(frame as u32);
            glXSwapBuffers(client.dpy, window);
            (X.XCopyArea)(client.xlib, window, history, gc, frame, 0, 1, 1, frame, 0);
        }
        assert!((0..64).map(|frame| client.pixel(history, [frame, 0])).eq(0..64));
    }
}

#[test]
fn the_back_shows_at_a_swap_and_the_front_at_a_flush() {
    let server = Server::new();
    unsafe {
        let (client, onlooker) = (Client::new(&server), Client::new(&server));
        let (_, window) = client.start(DOUBLE, [8, 8]);
        clear(RED);
        glFinish();
        assert_eq!(client.pixel(window, [4, 4]), 0);
        glXSwapBuffers(client.dpy, window);
        clear(GREEN);
        glFlush();
        assert_eq!(client.pixel(window, [4, 4]), RED);
        glReadBuffer(GL_FRONT);
        assert_eq!(read([4, 4]), RED);

        glDrawBuffer(GL_FRONT);
        for (color, show, viewer) in
            [(1, glFlush as unsafe extern "C" fn(), &client), (2, glFinish, &onlooker), (3, glXWaitGL, &onlooker)]
        {
            clear(color);
            show();
            assert_eq!(viewer.pixel(window, [4, 4]), color);
        }
        glReadBuffer(GL_BACK);
        assert_eq!(read([4, 4]), GREEN);

        clear(BLUE);
        assert_eq!(glXMakeCurrent(client.dpy, 0, 0), 1);
        assert_eq!(client.pixel(window, [4, 4]), BLUE);
        glXSwapBuffers(client.dpy, window);
        assert_eq!(client.pixel(window, [4, 4]), GREEN);
    }
}

#[test]
fn a_new_size_is_noticed_at_viewport_swap_and_make_current() {
    let server = Server::new();
    unsafe {
        let client = Client::new(&server);
        for attributes in [DOUBLE, SINGLE] {
            let (context, window) = client.start(attributes, [8, 8]);
            let ways: [(i32, &dyn Fn()); 4] = [
                (40, &|| glViewport(0, 0, 40, 40)),
                (20, &|| glViewport(2, 0, 16, 20)),
                (200, &|| glXSwapBuffers(client.dpy, window)),
                (30, &|| assert_eq!(glXMakeCurrent(client.dpy, window, context), 1)),
            ];
            for (side, notice) in ways {
                (X.XResizeWindow)(client.xlib, window, side as u32, side as u32);
                notice();
                clear(side as u32);
                assert_eq!([read([side - 1; 2]), read([side; 2])], [side as u32, u32::MAX]);
                glXSwapBuffers(client.dpy, window);
                assert_eq!(client.pixel(window, [side - 1; 2]), side as u32);
            }
        }
    }
}

/// Gives Xvfb's screen a refresh rate of 50 Hz.
fn set_refresh_rate(xcb: &XCBConnection) {
    let root = xcb.setup().roots[0].root;
    let resources = xcb.randr_get_screen_resources(root).unwrap().reply().unwrap();
    let (width, height) = (320, 240);
    let dot_clock = 50 * 320 * 240;
    let info = ModeInfo { width, height, htotal: width, vtotal: height, dot_clock, name_len: 4, ..ModeInfo::default() };
    let mode = xcb.randr_create_mode(root, info, b"slow").unwrap().reply().unwrap().mode;
    xcb.randr_add_output_mode(resources.outputs[0], mode).unwrap().check().unwrap();
    let (crtc, time) = (resources.crtcs[0], resources.config_timestamp);
    let set = xcb.randr_set_crtc_config(crtc, 0, time, 0, 0, mode, Rotation::ROTATE0, &resources.outputs);
    set.unwrap().reply().unwrap();
}

#[test]
fn swaps_keep_to_the_interval() {
    let server = Server::new();
    let (xcb, _) = XCBConnection::connect(Some(&server.name)).unwrap();
    set_refresh_rate(&xcb);
    unsafe {
        let client = Client::new(&server);
        assert_eq!(glXSwapIntervalMESA(1), GLX_BAD_CONTEXT);
        let (_, window) = client.start(DOUBLE, [8, 8]);
        assert_eq!(
            [glXSwapIntervalSGI(0), glXSwapIntervalMESA(-1), glXSwapIntervalSGI(2)],
            [GLX_BAD_VALUE, GLX_BAD_VALUE, 0]
        );
        assert_eq!(client.query(window, GLX_SWAP_INTERVAL_EXT), 2);
        glXSwapIntervalEXT(client.dpy, window, -1);
        assert_eq!(client.errors(), [BadValue]);
        glXSwapIntervalEXT(client.dpy, window, 5);
        assert_eq!(glXGetSwapIntervalMESA(), 5);

        let start = Instant::now();
        (0..6).for_each(|_| glXSwapBuffers(client.dpy, window));
        assert!(start.elapsed() >= Duration::from_millis(5 * 100));
    }
}
