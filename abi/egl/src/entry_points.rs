//! The functions of `EGL/egl.h`, and those of the advertised extensions.

use std::ffi::{CStr, c_char};

use cullet_abi_gl::pointer::{In, Out};
use cullet_abi_gl::{api_entry_points, table};

use crate::attributes::{Attributes, answer, answer_list, narrow, wide};
use crate::binding::{self, Handles};
use crate::call::{BOUND_API, LAST_ERROR, Result, run};
use crate::config::{self, Config};
use crate::consts::*;
use crate::platform::{self, Platform};
use crate::surface_request::Kind::{self, Pixmap, Window};
use crate::{EGL_TABLES, context, device, display, drawable, surface, sync};

api_entry_points! { TABLE, run;
    eglGetError() -> i32 => Ok(LAST_ERROR.get());
    eglBindAPI(api: i32) -> u32 => {
        ensure!(api == EGL_OPENGL_API, EGL_BAD_PARAMETER, "{api:#x} is not EGL_OPENGL_API, the only one there is");
        BOUND_API.set(api);
        Ok(())
    };
    eglQueryAPI() -> i32 => Ok(BOUND_API.get());
    eglReleaseThread() -> u32 => {
        binding::release("eglReleaseThread");
        BOUND_API.set(EGL_NONE);
        Ok(())
    };
    eglGetProcAddress(name: *const c_char) -> *const () => {
        let name = name.string().unwrap_or_default().to_bytes();
        Ok(table::find(EGL_TABLES, name).or_else(|| table::find_linkable(name)).unwrap_or_default())
    };

    eglQueryDevicesEXT(room: i32, devices: *mut usize, count: *mut i32) -> u32 => device::list(room, devices, count);
    eglQueryDeviceStringEXT(device: usize, name: i32) -> *const c_char
        => device::string(device, name).map(CStr::as_ptr);
    eglQueryDeviceAttribEXT(device: usize, name: i32, value: *mut isize) -> u32
        => answer(value, device::attribute(device, name)?);

    eglGetDisplay(native: usize) -> usize => Platform::of_native(native).map(display::get);
    eglGetPlatformDisplay(platform: i32, native: usize, list: *const isize) -> usize
        => Platform::new(platform, native, wide(list)).map(display::get);
    eglGetPlatformDisplayEXT(platform: i32, native: usize, list: *const i32) -> usize
        => Platform::new(platform, native, narrow(list)).map(display::get);
    eglInitialize(display: usize, major: *mut i32, minor: *mut i32) -> u32 => {
        display::initialize(display)?;
        major.set(1);
        minor.set(5);
        Ok(())
    };
    eglTerminate(display: usize) -> u32 => display::terminate(display);
    eglQueryString(display: usize, name: i32) -> *const c_char => platform::string(display, name).map(CStr::as_ptr);
    eglQueryDisplayAttribEXT(display: usize, name: i32, value: *mut isize) -> u32
        => answer(value, display::attribute(display, name)?);

    eglGetConfigs(display: usize, configs: *mut usize, room: i32, count: *mut i32) -> u32
        => answer_configs(&display::configs(display)?, configs, room, count);
    eglChooseConfig(display: usize, list: *const i32, configs: *mut usize, room: i32, count: *mut i32) -> u32
        => answer_configs(&config::choose(display, narrow(list))?, configs, room, count);
    eglGetConfigAttrib(display: usize, config: usize, name: i32, value: *mut i32) -> u32
        => answer(value, display::config(display, config)?.attribute(name)?);

    eglCreatePbufferSurface(display: usize, config: usize, list: *const i32) -> usize
        => surface::create_pbuffer(display, config, narrow(list));
    eglCreateWindowSurface(display: usize, config: usize, window: usize, list: *const i32) -> usize
        => drawable::create(Window, display, config, window, narrow(list));
    eglCreatePlatformWindowSurface(display: usize, config: usize, window: *const usize, list: *const isize) -> usize
        => create_by_pointer(Window, display, config, window, wide(list));
    eglCreatePlatformWindowSurfaceEXT(display: usize, config: usize, window: *const usize, list: *const i32) -> usize
        => create_by_pointer(Window, display, config, window, narrow(list));
    eglCreatePixmapSurface(display: usize, config: usize, pixmap: usize, list: *const i32) -> usize
        => drawable::create(Pixmap, display, config, pixmap, narrow(list));
    eglCreatePlatformPixmapSurface(display: usize, config: usize, pixmap: *const usize, list: *const isize) -> usize
        => create_by_pointer(Pixmap, display, config, pixmap, wide(list));
    eglCreatePlatformPixmapSurfaceEXT(display: usize, config: usize, pixmap: *const usize, list: *const i32) -> usize
        => create_by_pointer(Pixmap, display, config, pixmap, narrow(list));
    eglCreatePbufferFromClientBuffer(
        display: usize, _kind: i32, _buffer: usize, _config: usize, _list: *const i32,
    ) -> usize => refuse::<usize>(display, "there are no OpenVG images");
    eglDestroySurface(display: usize, surface: usize) -> u32 => surface::destroy(display, surface);
    eglQuerySurface(display: usize, surface: usize, name: i32, value: *mut i32) -> u32 => {
        let found = display::surface(display, surface)?.attribute(name)?;
        found.map_or(Ok(()), |found| answer(value, found))
    };
    eglSurfaceAttrib(display: usize, surface: usize, name: i32, value: i32) -> u32
        => display::surface(display, surface)?.set_attribute(name, value);
    eglBindTexImage(display: usize, surface: usize, buffer: i32) -> u32
        => surface::use_as_texture(display, surface, buffer);
    eglReleaseTexImage(display: usize, surface: usize, buffer: i32) -> u32
        => surface::use_as_texture(display, surface, buffer);

    eglCreateContext(display: usize, config: usize, share: usize, list: *const i32) -> usize
        => context::create(display, config, share, narrow(list));
    eglDestroyContext(display: usize, context: usize) -> u32 => context::destroy(display, context);
    eglQueryContext(display: usize, context: usize, name: i32, value: *mut i32) -> u32
        => answer(value, context::attribute(display, context, name)?);

    eglMakeCurrent(display: usize, draw: usize, read: usize, context: usize) -> u32
        => binding::make_current(Handles { display, context, draw, read });
    eglGetCurrentContext() -> usize => Ok(binding::handles().context);
    eglGetCurrentDisplay() -> usize => Ok(binding::handles().display);
    eglGetCurrentSurface(which: i32) -> usize => binding::current_surface(which);
    eglSwapBuffers(display: usize, surface: usize) -> u32 => drawable::swap_buffers(display, surface);
    eglCopyBuffers(display: usize, surface: usize, pixmap: usize) -> u32
        => drawable::copy_buffers(display, surface, pixmap);
    eglSwapInterval(display: usize, interval: i32) -> u32 => drawable::swap_interval(display, interval);
    eglWaitClient() -> u32 => binding::wait_client();
    eglWaitGL() -> u32 => binding::wait_client();
    eglWaitNative(engine: i32) -> u32 => binding::wait_native(engine);

    eglCreateSync(display: usize, kind: i32, list: *const isize) -> usize => sync::create(display, kind, wide(list));
    eglCreateSyncKHR(display: usize, kind: i32, list: *const i32) -> usize
        => sync::create_khr(display, kind, narrow(list));
    eglDestroySync(display: usize, fence: usize) -> u32 => sync::destroy(display, fence);
    eglDestroySyncKHR(display: usize, fence: usize) -> u32 => sync::destroy(display, fence);
    eglClientWaitSync(display: usize, fence: usize, _flags: i32, _timeout: u64) -> i32
        => sync::client_wait(display, fence);
    eglClientWaitSyncKHR(display: usize, fence: usize, _flags: i32, _timeout: u64) -> i32
        => sync::client_wait(display, fence);
    eglWaitSync(display: usize, fence: usize, flags: i32) -> u32 => sync::server_wait(display, fence, flags);
    eglWaitSyncKHR(display: usize, fence: usize, flags: i32) -> u32 => sync::server_wait(display, fence, flags);
    eglGetSyncAttrib(display: usize, fence: usize, name: i32, value: *mut isize) -> u32
        => answer(value, sync::attribute(display, fence, name)? as isize);
    eglGetSyncAttribKHR(display: usize, fence: usize, name: i32, value: *mut i32) -> u32
        => answer(value, sync::attribute(display, fence, name)?);

    eglCreateImage(display: usize, _context: usize, _target: i32, _buffer: usize, _list: *const isize) -> usize
        => refuse::<usize>(display, "there are no targets for images");
    eglDestroyImage(display: usize, _image: usize) -> u32 => refuse::<()>(display, "there are no images");
}

fn answer_configs(configs: &[Config], out: Out<usize>, room: i32, count: Out<i32>) -> Result<()> {
    let handles: Vec<usize> = configs.iter().map(Config::handle).collect();
    answer_list(&handles, out, room, count)
}

/// The pointer is followed only on a display that has such drawables.
fn create_by_pointer(
    kind: Kind,
    display: usize,
    config: usize,
    id: In<usize>,
    attributes: Attributes,
) -> Result<usize> {
    drawable::screen(display, kind)?;
    drawable::create(kind, display, config, id.at(0).unwrap_or(0), attributes)
}

/// Fails a call on a kind of object that Cullet does not have.
fn refuse<T>(display: usize, cause: &str) -> Result<T> {
    display::check(display)?;
    Err(error!(EGL_BAD_PARAMETER, "{cause}"))
}
