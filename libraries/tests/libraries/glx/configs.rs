//! Choosing visuals and configs.

use std::collections::HashSet;
use std::ptr::{null, null_mut};

use x11_dl::xlib::{VisualIDMask, XVisualInfo};

use super::support::*;

/// Attributes, and the names by which GL reports the same.
const BUFFERS: [(i32, u32); 6] = [
    (GLX_DOUBLEBUFFER, 0x0C32),
    (GLX_ALPHA_SIZE, 0x0D55),
    (GLX_DEPTH_SIZE, 0x0D56),
    (GLX_STENCIL_SIZE, 0x0D57),
    (GLX_ACCUM_RED_SIZE, 0x0D58),
    (GLX_SAMPLES, 0x80A9),
];

unsafe fn of_visual(client: &Client, visual: *mut XVisualInfo) -> [i32; 6] {
    BUFFERS.map(|(name, _)| {
        let mut value = -1;
        assert_eq!(glXGetConfig(client.dpy, visual.cast(), name, &mut value), 0);
        value
    })
}

unsafe fn attribute(client: &Client, config: usize, name: i32) -> i32 {
    let mut value = -1;
    assert_eq!(glXGetFBConfigAttrib(client.dpy, config, name, &mut value), 0);
    value
}

/// As toolkits do, that keep only a visual's number.
unsafe fn look_up(client: &Client, id: i32) -> *mut XVisualInfo {
    let mut template = XVisualInfo { visualid: id as _, ..std::mem::zeroed() };
    (X.XGetVisualInfo)(client.xlib, VisualIDMask, &mut template, &mut 0)
}

#[test]
fn one_visual_gives_each_request_its_buffers() {
    let requests: [(&[i32], [i32; 6]); 5] = [
        (SINGLE, [0, 0, 0, 0, 0, 0]),
        (&[GLX_RGBA, GLX_DEPTH_SIZE, 1, GLX_DOUBLEBUFFER, 0], [1, 0, 24, 0, 0, 0]),
        (&[GLX_RGBA, GLX_STENCIL_SIZE, 1, GLX_ALPHA_SIZE, 1, 0], [0, 8, 24, 8, 0, 0]),
        (&[GLX_RGBA, GLX_ACCUM_RED_SIZE, 1, 0], [0, 0, 0, 0, 16, 0]),
        (&[GLX_DOUBLEBUFFER, GLX_RGBA, GLX_SAMPLE_BUFFERS, 1, GLX_SAMPLES, 2, 0], [1, 0, 0, 0, 0, 4]),
    ];
    let server = Server::new();
    unsafe {
        let client = Client::new(&server);
        let default_id = (X.XVisualIDFromVisual)((X.XDefaultVisual)(client.xlib, 0)) as i32;
        assert_eq!(of_visual(&client, look_up(&client, default_id)), [1, 8, 24, 8, 0, 0]);

        let visuals = requests.map(|(attributes, expected)| {
            let visual = client.visual(attributes);
            assert_eq!(of_visual(&client, look_up(&client, (*visual).visualid as i32)), expected);
            visual
        });
        let window = client.window(visuals[0], [8, 8]);
        for (visual, (_, expected)) in visuals.into_iter().zip(requests) {
            assert_eq!(of_visual(&client, visual), expected);
            assert_eq!(glXMakeCurrent(client.dpy, window, client.context(visual)), 1);
            assert_eq!(BUFFERS.map(|(_, name)| integer(name)), expected);
        }

        for impossible in [&[0][..], &[GLX_RGBA, GLX_STEREO, 0], &[GLX_RGBA, GLX_SAMPLES, 8, 0], &[GLX_RGBA, 999, 1, 0]]
        {
            assert_eq!(client.visual(impossible), null_mut());
        }
        assert_eq!(glXGetConfig(client.dpy, visuals[0].cast(), 999, &mut 0), GLX_BAD_ATTRIBUTE);
        assert_eq!(glXGetConfig(client.dpy, null(), GLX_RGBA, &mut 0), GLX_BAD_VISUAL);
    }
}

#[test]
fn every_config_has_the_buffers_that_it_reports() {
    let server = Server::new();
    unsafe {
        let client = Client::new(&server);
        let configs = client.configs(&[0]);
        let ids: HashSet<_> = configs.iter().map(|&config| attribute(&client, config, GLX_FBCONFIG_ID)).collect();
        assert_eq!([configs.len(), ids.len()], [72, 72]);
        for config in configs {
            let visual = glXGetVisualFromFBConfig(client.dpy, config).cast();
            let window = glXCreateWindow(client.dpy, config, client.window(visual, [4, 4]), null());
            let context = glXCreateNewContext(client.dpy, config, GLX_RGBA_TYPE, 0, 1);
            assert_eq!(glXMakeContextCurrent(client.dpy, window, window, context), 1);
            assert_eq!(
                BUFFERS.map(|(_, name)| integer(name)),
                BUFFERS.map(|(name, _)| attribute(&client, config, name))
            );
            assert_eq!(client.query(window, GLX_FBCONFIG_ID) as i32, attribute(&client, config, GLX_FBCONFIG_ID));
            glXDestroyContext(client.dpy, context);
        }
    }
}

#[test]
fn configs_are_sorted_as_the_specification_says() {
    let server = Server::new();
    unsafe {
        let client = Client::new(&server);
        let describe = |config| BUFFERS.map(|(name, _)| attribute(&client, config, name));
        let order: Vec<_> = client.configs(&[GLX_DEPTH_SIZE, 1, 0]).into_iter().map(describe).take(10).collect();
        let expected = [
            [0, 0, 24, 0, 0, 0],
            [0, 0, 24, 0, 16, 0],
            [0, 0, 24, 8, 0, 0],
            [0, 0, 24, 8, 16, 0],
            [0, 0, 16, 0, 0, 0],
            [0, 0, 16, 0, 16, 0],
            [0, 0, 24, 0, 0, 4],
            [0, 0, 24, 8, 0, 4],
            [0, 0, 16, 0, 0, 4],
            [1, 0, 24, 0, 0, 0],
        ];
        assert_eq!(order, expected);

        // An opaque window comes before one that a compositor would blend.
        let with_alpha = client.configs(&[GLX_ALPHA_SIZE, 8, 0]);
        let depth = |config| (*look_up(&client, attribute(&client, config, GLX_VISUAL_ID))).depth;
        assert_eq!([depth(with_alpha[0]), depth(with_alpha[1])], [24, 32]);

        let id = attribute(&client, with_alpha[5], GLX_FBCONFIG_ID);
        assert_eq!(client.configs(&[GLX_STEREO, 1, GLX_FBCONFIG_ID, id, 0]), [with_alpha[5]]);
        assert_eq!(client.configs(&[GLX_RENDER_TYPE, 2, 0]), []);
    }
}

#[test]
fn with_many_visuals_each_means_the_same_to_every_client() {
    let server = Server::with("-screen 0 64x64x24");
    unsafe {
        let (chooser, other) = (Client::new(&server), Client::new(&server));
        // Xvfb's GLX adds the visuals, and needs Mesa for that.
        let mut count = 0;
        let mut template = XVisualInfo { depth: 24, class: x11_dl::xlib::TrueColor, ..std::mem::zeroed() };
        let mask = x11_dl::xlib::VisualDepthMask | x11_dl::xlib::VisualClassMask;
        (X.XGetVisualInfo)(other.xlib, mask, &mut template, &mut count);
        assert!(count >= 48, "the server has only {count} visuals");

        let visual = chooser.visual(&[GLX_RGBA, GLX_ACCUM_RED_SIZE, 1, 0]);
        assert_eq!(of_visual(&other, look_up(&other, (*visual).visualid as i32)), [0, 0, 0, 0, 16, 0]);
        glXDestroyContext(other.dpy, 1);
        other.assert_glx_error(BAD_CONTEXT);
    }
}

#[test]
fn a_freed_visual_does_not_choose_the_config_of_the_next_that_xlib_gives() {
    let server = Server::new();
    unsafe {
        let client = Client::new(&server);
        let (earlier, later) = (client.visual(SINGLE), client.visual(DOUBLE));
        let (id, expected) = ((*later).visualid as i32, of_visual(&client, later));
        (X.XFree)(later.cast());
        (X.XFree)(earlier.cast());
        assert_eq!(of_visual(&client, look_up(&client, id)), expected);
    }
}
