//! Platforms, devices, strings, names and fences.

use std::collections::BTreeSet;
use std::ffi::{CStr, CString};
use std::ptr::{null, null_mut};

use roxmltree::Document;

use super::support::*;

unsafe fn string(display: usize, name: i32) -> &'static str {
    CStr::from_ptr(eglQueryString(display, name)).to_str().unwrap()
}

#[test]
fn the_functions_are_those_of_the_version_and_the_advertised_extensions() {
    let display = unsafe { Display::surfaceless() };
    let extensions = [0, display.handle].map(|display| unsafe { string(display, EGL_EXTENSIONS) }).join(" ");
    let is_advertised = |name: &str| name.starts_with("EGL_VERSION_1_") || extensions.split(' ').any(|it| it == name);

    let xml = str::from_utf8(khronos_api::EGL_XML).unwrap().trim_start_matches('\u{feff}');
    let registry = Document::parse(xml).unwrap();
    let features = registry.descendants().filter(|node| node.attribute("name").is_some_and(is_advertised));
    let commands = features.flat_map(|feature| feature.descendants()).filter(|node| node.has_tag_name("command"));
    let required: BTreeSet<_> = commands.map(|command| command.attribute("name").unwrap()).collect();
    let declared: BTreeSet<_> = cullet_abi_gl::table::entries(EGL_TABLES).map(|entry| entry.name).collect();
    assert_eq!(declared, required);

    let is_found = |name: &str| !unsafe { eglGetProcAddress(CString::new(name).unwrap().as_ptr()) }.is_null();
    assert!(required.into_iter().chain(["glVertex3f", "glUseProgram"]).all(is_found));
    assert!(!["eglCreateImageKHR", "glVertex", ""].into_iter().any(is_found));
}

#[test]
fn every_device_has_a_display_of_its_own() {
    unsafe {
        let (mut devices, mut count) = ([0; 10], 0);
        assert_eq!((eglQueryDevicesEXT(0, null_mut(), &mut count), count), (1, 8));
        assert_eq!((eglQueryDevicesEXT(2, devices.as_mut_ptr(), &mut count), count, devices[2]), (1, 2, 0));
        assert_fails!(eglQueryDevicesEXT(0, devices.as_mut_ptr(), &mut count), EGL_BAD_PARAMETER);
        assert_fails!(eglQueryDeviceStringEXT(1, EGL_EXTENSIONS), EGL_BAD_DEVICE_EXT);
        assert_fails!(eglGetPlatformDisplay(EGL_PLATFORM_DEVICE_EXT, 1, null()), EGL_BAD_PARAMETER);

        let display = Display::new(EGL_PLATFORM_DEVICE_EXT, devices[1]);
        let again = devices.map(|device| eglGetPlatformDisplayEXT(EGL_PLATFORM_DEVICE_EXT, device, null()));
        assert!(again[0] != display.handle && again[1] == display.handle);
        let mut device = 0;
        assert_eq!(eglQueryDisplayAttribEXT(display.handle, EGL_DEVICE_EXT, &mut device), 1);
        assert_eq!(device as usize, devices[1]);
        display.start_drawing(1);
        paint(RED);
        assert_eq!(pixel(), RED);
    }
}

#[test]
fn a_terminated_display_ends_its_handles_but_not_what_is_current() {
    unsafe {
        let display = Display::surfaceless();
        assert!(string(display.handle, EGL_VERSION).starts_with("1.5 "));
        let (surface, context) = display.start_drawing(1);
        assert_eq!([eglTerminate(display.handle), eglTerminate(display.handle)], [1; 2]);
        paint(GREEN);
        assert_eq!((pixel(), eglGetCurrentContext()), (GREEN, context));
        assert_fails!(eglQueryString(display.handle, EGL_VENDOR), EGL_NOT_INITIALIZED);
        assert_fails!(eglSwapBuffers(display.handle, surface), EGL_NOT_INITIALIZED);
        assert_fails!(eglWaitClient(), EGL_BAD_CURRENT_SURFACE);
        display.make_current(0, 0);
        assert_eq!(eglGetCurrentDisplay(), 0);

        let mut version = [0; 2];
        assert_eq!(eglInitialize(display.handle, &raw mut version[0], &raw mut version[1]), 1);
        assert_eq!(version, [1, 5]);
        display.start_drawing(1);
        assert_fails!(eglDestroyContext(display.handle, context), EGL_BAD_CONTEXT);
        assert_fails!(eglDestroySurface(display.handle, surface), EGL_BAD_SURFACE);
    }
}

#[test]
fn a_wrong_handle_is_an_error() {
    unsafe {
        let display = Display::surfaceless();
        let (surface, context) = display.start_drawing(1);
        let mut value = 0;
        for wrong in [1, usize::MAX] {
            assert_fails!(eglInitialize(wrong, null_mut(), null_mut()), EGL_BAD_DISPLAY);
            assert_fails!(eglMakeCurrent(wrong, 0, 0, 0), EGL_BAD_DISPLAY);
            assert_fails!(eglGetConfigAttrib(display.handle, wrong, EGL_RED_SIZE, &mut value), EGL_BAD_CONFIG);
            assert_fails!(eglCreateContext(display.handle, 0, wrong, null()), EGL_BAD_CONTEXT);
            assert_fails!(eglMakeCurrent(display.handle, surface, wrong, context), EGL_BAD_SURFACE);
            assert_fails!(eglDestroySync(display.handle, wrong), EGL_BAD_PARAMETER);
        }
        assert_fails!(eglMakeCurrent(display.handle, context, context, surface), EGL_BAD_CONTEXT);
        assert_fails!(eglGetPlatformDisplay(EGL_PLATFORM_GBM_KHR, 0, null()), EGL_BAD_PARAMETER);
        assert_eq!((eglGetCurrentContext(), eglGetCurrentSurface(EGL_READ)), (context, surface));
    }
}

#[test]
fn a_fence_needs_a_context_and_is_signalled() {
    unsafe {
        let display = Display::surfaceless();
        assert_fails!(eglCreateSync(display.handle, EGL_SYNC_FENCE, null()), EGL_BAD_MATCH);
        display.start_drawing(1);
        assert_fails!(eglCreateSync(display.handle, EGL_SYNC_CL_EVENT, null()), EGL_BAD_PARAMETER);

        let fence = eglCreateSync(display.handle, EGL_SYNC_FENCE, null());
        assert_eq!(eglClientWaitSync(display.handle, fence, 0, 0), EGL_CONDITION_SATISFIED);
        assert_eq!(display.ask(eglGetSyncAttribKHR, fence, EGL_SYNC_STATUS), EGL_SIGNALED);
        assert_eq!([eglWaitSync(display.handle, fence, 0), eglDestroySync(display.handle, fence)], [1; 2]);
        assert_fails!(eglClientWaitSync(display.handle, fence, 0, 0), EGL_BAD_PARAMETER);
    }
}

#[test]
fn a_number_that_is_no_address_is_no_native_display() {
    for native in [1, 8, 4096, 0x31D5, usize::MAX - 7] {
        unsafe {
            assert_fails!(eglGetDisplay(native), EGL_BAD_PARAMETER);
            assert_fails!(eglGetPlatformDisplay(EGL_PLATFORM_X11_KHR, native, std::ptr::null()), EGL_BAD_PARAMETER);
        }
    }
}
