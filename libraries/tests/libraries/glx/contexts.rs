//! Making contexts, and making them current.

use std::ffi::{CStr, CString};
use std::ptr::null;

use super::support::*;

#[test]
fn versions_and_profiles_get_the_specified_errors() {
    let server = Server::new();
    unsafe {
        let client = Client::new(&server);
        let config = client.configs(&[0])[0];
        let create = |[major, minor]: [i32; 2], [name, value]: [i32; 2]| {
            let list = [GLX_CONTEXT_MAJOR_VERSION_ARB, major, GLX_CONTEXT_MINOR_VERSION_ARB, minor, name, value, 0];
            glXCreateContextAttribsARB(client.dpy, config, 0, 1, list.as_ptr())
        };
        assert_ne!(glXCreateContextAttribsARB(client.dpy, config, 0, 1, null()), 0);
        assert_ne!(create(cullet_abi_gl::VERSION, [GLX_CONTEXT_FLAGS_ARB, GLX_CONTEXT_DEBUG_BIT_ARB]), 0);

        assert_eq!(create([4, 6], [0, 0]), 0);
        client.assert_glx_error(BAD_FBCONFIG);
        assert_eq!(create([1, 0], [GLX_CONTEXT_PROFILE_MASK_ARB, 3]), 0);
        client.assert_glx_error(BAD_PROFILE);
        for (version, attribute, error) in [
            ([1, 6], [0, 0], BadMatch),
            ([4, 7], [0, 0], BadMatch),
            ([5, 0], [0, 0], BadMatch),
            ([0, 9], [0, 0], BadMatch),
            ([1, 0], [GLX_CONTEXT_FLAGS_ARB, GLX_CONTEXT_FORWARD_COMPATIBLE_BIT_ARB], BadMatch),
            ([1, 0], [GLX_RENDER_TYPE, GLX_COLOR_INDEX_TYPE], BadMatch),
            ([1, 0], [GLX_CONTEXT_FLAGS_ARB, 0x100], BadValue),
            ([1, 0], [999, 0], BadValue),
        ] {
            assert_eq!((create(version, attribute), client.errors()), (0, vec![error]));
        }
    }
}

#[test]
fn wrong_handles_give_errors_and_change_nothing() {
    let server = Server::new();
    unsafe {
        let client = Client::new(&server);
        let dpy = client.dpy;
        let (context, window) = client.start(DOUBLE, [8, 8]);
        let destroyed = client.context(client.visual(DOUBLE));
        glXDestroyContext(dpy, destroyed);
        for wrong in [1, destroyed, usize::MAX] {
            let id = wrong as _;
            let calls: [(u8, &dyn Fn()); 11] = [
                (BAD_CONTEXT, &|| assert_eq!(glXMakeCurrent(dpy, window, wrong), 0)),
                (BAD_CONTEXT, &|| assert_eq!(glXQueryContext(dpy, wrong, GLX_SCREEN, &mut 0), GLX_BAD_CONTEXT)),
                (BAD_CONTEXT, &|| assert_eq!(glXCreateContext(dpy, client.visual(DOUBLE).cast(), wrong, 1), 0)),
                (BAD_CONTEXT, &|| glXCopyContext(dpy, wrong, context, 0)),
                (BAD_FBCONFIG, &|| assert_eq!(glXCreateNewContext(dpy, wrong, GLX_RGBA_TYPE, 0, 1), 0)),
                (BAD_DRAWABLE, &|| assert_eq!(glXMakeContextCurrent(dpy, window, id, context), 0)),
                (BAD_DRAWABLE, &|| glXSwapBuffers(dpy, id)),
                (BAD_DRAWABLE, &|| assert_eq!(client.query(id, GLX_WIDTH), 777)),
                (BAD_GLX_WINDOW, &|| glXDestroyWindow(dpy, id)),
                (BAD_GLX_PIXMAP, &|| glXDestroyPixmap(dpy, id)),
                (BAD_PBUFFER, &|| glXDestroyPbuffer(dpy, id)),
            ];
            for (error, call) in calls {
                call();
                client.assert_glx_error(error);
            }
        }
        assert_eq!([glXMakeCurrent(dpy, window, 0), glXMakeContextCurrent(dpy, window, 0, context)], [0, 0]);
        assert_eq!(client.errors(), [BadMatch, BadMatch]);
        let other = client.context(client.visual(DOUBLE));
        glXCopyContext(dpy, other, context, 0);
        glXCopyContext(dpy, context, other, 0);
        assert_eq!(client.errors(), [BadAccess, BadMatch]);
        assert_eq!(glXQueryVersion(DisplayPointer::default(), &mut 0, &mut 0), 0);
        assert_eq!(
            (glXGetCurrentContext(), glXGetCurrentDrawable(), glXGetCurrentDisplay().0),
            (context, window, dpy.0)
        );
    }
}

#[test]
fn a_context_is_current_in_one_thread_at_a_time() {
    let server = Server::new();
    unsafe {
        let client = &Client::new(&server);
        let (context, window) = client.start(DOUBLE, [8, 8]);
        let elsewhere = || {
            let take = || (glXMakeCurrent(client.dpy, window, context), client.errors());
            std::thread::scope(|scope| scope.spawn(take).join().unwrap())
        };
        assert_eq!(elsewhere(), (0, vec![BadAccess]));
        glXMakeCurrent(client.dpy, 0, 0);
        assert_eq!(elsewhere(), (1, vec![]));
        // That thread let go of it by ending.
        assert_eq!(glXMakeCurrent(client.dpy, window, context), 1);
    }
}

#[test]
fn contexts_share_lists_and_a_window() {
    let server = Server::new();
    unsafe {
        let client = Client::new(&server);
        let (first, window) = client.start(DOUBLE, [8, 8]);
        glNewList(1, 0x1300);
        paint(GREEN, [0, -1, 1, 1]);
        glEndList();
        clear(RED);
        let second = glXCreateContext(client.dpy, client.visual(DOUBLE).cast(), first, 1);
        glXMakeCurrent(client.dpy, window, second);
        glCallList(1);
        glXSwapBuffers(client.dpy, window);
        assert_eq!([client.pixel(window, [0, 0]), client.pixel(window, [7, 0])], [RED, GREEN]);
    }
}

#[test]
fn every_advertised_function_is_found_and_the_others_fail() {
    unsafe {
        let extensions = CStr::from_ptr(glXGetClientString(DisplayPointer::default(), GLX_EXTENSIONS));
        assert_eq!(
            extensions.to_str().unwrap().split_terminator(' ').filter(|name| name.starts_with("GLX_")).count(),
            9
        );
        assert_eq!(glXGetProcAddress(c"glXSwapIntervalEXT".as_ptr()), glXSwapIntervalEXT as *const ());
        assert_eq!(glXGetProcAddressARB(c"glFlush".as_ptr()), glFlush as *const ());
        assert_eq!(glXGetProcAddress(c"glXNoSuchThing".as_ptr()), null());
        let wait: extern "C" fn() -> i32 = std::mem::transmute(glXGetProcAddress(c"glXWaitVideoSyncSGI".as_ptr()));
        assert_eq!(wait(), GLX_NO_EXTENSION);
    }
}

#[test]
fn every_name_in_the_registry_links() {
    let registry = roxmltree::Document::parse(std::str::from_utf8(khronos_api::GLX_XML).unwrap()).unwrap();
    let prototypes = registry.descendants().filter(|node| node.has_tag_name("proto"));
    let names: Vec<_> = prototypes.filter_map(|prototype| prototype.last_element_child()?.text()).collect();
    assert!(names.len() > 130);
    for name in names {
        assert_ne!(unsafe { glXGetProcAddress(CString::new(name).unwrap().as_ptr()) }, null(), "{name}");
    }
}
