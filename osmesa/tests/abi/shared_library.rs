//! The library as the loader sees it.

#![cfg(target_os = "linux")]

use std::ffi::{CStr, CString, c_char, c_void};
use std::os::unix::ffi::OsStringExt;

use crate::support::*;

struct Library(*mut c_void);

impl Library {
    /// Cargo puts it beside the test's executable.
    fn open() -> Self {
        let path = std::env::current_exe().unwrap().with_file_name("libOSMesa.so");
        let handle =
            unsafe { libc::dlopen(CString::new(path.into_os_string().into_vec()).unwrap().as_ptr(), libc::RTLD_NOW) };
        assert!(!handle.is_null(), "{:?}", unsafe { CStr::from_ptr(libc::dlerror()) });
        Self(handle)
    }

    unsafe fn symbol<F: Copy>(&self, name: &CStr) -> F {
        let address = libc::dlsym(self.0, name.as_ptr());
        assert!(!address.is_null(), "{name:?} is not exported");
        std::mem::transmute_copy(&address)
    }
}

impl Drop for Library {
    fn drop(&mut self) {
        assert_eq!(unsafe { libc::dlclose(self.0) }, 0);
    }
}

#[test]
fn every_entry_point_is_exported_and_found_by_name() {
    let library = Library::open();
    unsafe {
        let find: extern "C" fn(*const c_char) -> usize = library.symbol(c"OSMesaGetProcAddress");
        for name in exported_names().map(|name| CString::new(name).unwrap()) {
            assert_eq!(find(name.as_ptr()), library.symbol(&name), "{name:?}");
        }
        assert_eq!([c"glCreateShader", c"glVertex", c"malloc", c""].map(|name| find(name.as_ptr())), [0; 4]);
    }
    assert_eq!(exported_names().filter(|name| name.starts_with("OSMesa")).count(), 13);
}

#[test]
fn it_links_all_of_gl_and_nothing_of_egl_or_glx() {
    let library = Library::open();
    let exports = |name: &CStr| !unsafe { libc::dlsym(library.0, name.as_ptr()) }.is_null();
    assert_eq!([c"glUseProgram", c"glColorTable", c"glTexStorageAttribs2DEXT"].map(exports), [true; 3]);
    assert_eq!([c"eglGetProcAddress", c"glXGetProcAddress"].map(exports), [false; 2]);
}

#[test]
fn it_answers_to_mesas_soname() {
    let library = Library::open();
    assert_eq!(unsafe { libc::dlopen(c"libOSMesa.so.8".as_ptr(), libc::RTLD_NOW | libc::RTLD_NOLOAD) }, library.0);
}

/// Draws a frame that wakes the workers, and closes the library with the context still current.
unsafe fn open_draw_and_close() {
    let library = Library::open();
    let create: extern "C" fn(u32, usize) -> usize = library.symbol(c"OSMesaCreateContext");
    let make_current: extern "C" fn(usize, *mut u8, u32, i32, i32) -> u8 = library.symbol(c"OSMesaMakeCurrent");
    let rect: extern "C" fn(f32, f32, f32, f32) = library.symbol(c"glRectf");
    let finish: extern "C" fn() = library.symbol(c"glFinish");
    let mut pixels = vec![0; 512 * 512 * 4];
    assert_eq!(make_current(create(OSMESA_RGBA, 0), pixels.as_mut_ptr(), GL_UNSIGNED_BYTE, 512, 512), 1);
    rect(-1.0, -1.0, 1.0, 1.0);
    finish();
    assert!(pixels.iter().all(|&byte| byte == 255));
}

#[test]
fn it_can_be_closed_and_opened_again_from_any_thread() {
    // The loader finds the current context in another way once it has no static TLS to spare.
    for tunables in ["", "glibc.rtld.optional_static_tls=0"] {
        in_process(&[("CULLET_THREADS", "4"), ("GLIBC_TUNABLES", tunables)], || {
            for _ in 0..5 {
                std::thread::spawn(|| unsafe { open_draw_and_close() }).join().unwrap();
                unsafe { open_draw_and_close() };
            }
        });
    }
}
