//! The functions of `GL/glx.h`, and those of the extensions that are advertised.

use std::ffi::{c_char, c_ulong};

use cullet_abi_gl::pointer::{In, Out};
use cullet_abi_gl::session::WindowSystem;
use cullet_abi_gl::{api_entry_points, table};
use cullet_abi_x11::VisualInfo;

use crate::call::{BAD_GLX_PIXMAP, BAD_GLX_WINDOW, BAD_PBUFFER, BAD_WINDOW, Error, Result, call};
use crate::config::{self, FbConfig};
use crate::consts::*;
use crate::display::{self, with, with_any};
use crate::drawable::Kind;
use crate::pointers::{DisplayArgument, DisplayPointer, array_for_program};
use crate::{GLX_TABLES, binding, choose, context, context_request, drawable_table, font};

type Xid = c_ulong;
type Bool = i32;
type ConfigHandle = usize;
type ContextHandle = usize;

api_entry_points! { TABLE, call;
    glXQueryExtension(dpy: DisplayPointer, first_error: *mut i32, first_event: *mut i32) -> Bool
        => with(dpy, |display| {
            first_error.set(display.codes.first_error);
            first_event.set(display.codes.first_event);
            Ok(1)
        });
    glXQueryVersion(dpy: DisplayPointer, major: *mut i32, minor: *mut i32) -> Bool => with(dpy, |_| {
        major.set(1);
        minor.set(4);
        Ok(1)
    });
    glXGetClientString(_dpy: DisplayPointer, name: i32) -> *const c_char => Ok(display::string(name)?.as_ptr());
    glXQueryServerString(dpy: DisplayPointer, screen: i32, name: i32) -> *const c_char
        => screen_string(dpy, screen, name);
    glXQueryExtensionsString(dpy: DisplayPointer, screen: i32) -> *const c_char
        => screen_string(dpy, screen, GLX_EXTENSIONS);
    glXGetProcAddress(name: *const c_char) -> *const () => find_function(name);
    glXGetProcAddressARB(name: *const c_char) -> *const () => find_function(name);

    glXChooseVisual(dpy: DisplayPointer, screen: i32, attributes: *const i32) -> *mut VisualInfo
        => with(dpy, |display| Ok(display.visual_of(choose::visual(display.screen(screen)?, attributes)?)));
    glXGetConfig(dpy: DisplayPointer, visual: *const VisualInfo, name: i32, value: *mut i32) -> i32
        => with(dpy, |display| Ok(config::describe_visual(display, visual, name, value))).or(Ok(GLX_NO_EXTENSION));
    glXGetFBConfigs(dpy: DisplayPointer, screen: i32, count: *mut i32) -> *mut ConfigHandle
        => handles(with(dpy, |display| Ok(display.screen(screen)?.configs.clone())), count);
    glXChooseFBConfig(dpy: DisplayPointer, screen: i32, attributes: *const i32, count: *mut i32) -> *mut ConfigHandle
        => handles(with(dpy, |display| choose::configs(display.screen(screen)?, attributes.pairs(0))), count);
    glXGetFBConfigAttrib(dpy: DisplayPointer, config: ConfigHandle, name: i32, value: *mut i32) -> i32
        => with(dpy, |display| display.config(config))
            .map_or(Ok(GLX_BAD_VISUAL), |config| Ok(config::answer(config.attribute(name), value)));
    glXGetVisualFromFBConfig(dpy: DisplayPointer, config: ConfigHandle) -> *mut VisualInfo => with(dpy, |display| {
        Ok(display.config(config).map(|config| display.visual_of(config)).unwrap_or_default())
    });

    // Every context is direct, whatever is asked for.
    glXCreateContext(dpy: DisplayPointer, visual: *const VisualInfo, share: ContextHandle, _direct: Bool)
        -> ContextHandle => with(dpy, |display| context::create(display, display.config_of(visual)?, share));
    glXCreateNewContext(
        dpy: DisplayPointer, config: ConfigHandle, render_type: i32, share: ContextHandle, _direct: Bool,
    ) -> ContextHandle => with(dpy, |display| {
        let config = display.config(config)?;
        context_request::check_render_type(render_type)?;
        context::create(display, config, share)
    });
    glXCreateContextAttribsARB(
        dpy: DisplayPointer, config: ConfigHandle, share: ContextHandle, _direct: Bool, attributes: *const i32,
    ) -> ContextHandle => with(dpy, |display| {
        let config = display.config(config)?;
        context_request::check_attributes(attributes.pairs(0))?;
        context::create(display, config, share)
    });
    glXDestroyContext(dpy: DisplayPointer, context: ContextHandle) => with_any(dpy, |_| context::destroy(context));
    glXCopyContext(dpy: DisplayPointer, source: ContextHandle, destination: ContextHandle, _groups: c_ulong)
        => with(dpy, |_| context::copy(source, destination));
    glXIsDirect(dpy: DisplayPointer, context: ContextHandle) -> Bool
        => with_any(dpy, |_| context::find(context).map(|_| 1));
    glXQueryContext(dpy: DisplayPointer, context: ContextHandle, name: i32, value: *mut i32) -> i32
        => Ok(call("glXQueryContext", || {
            with_any(dpy, |_| Ok(Some(config::answer(context::attribute(context, name)?, value))))
        }).unwrap_or(GLX_BAD_CONTEXT));

    glXMakeCurrent(dpy: DisplayPointer, drawable: Xid, context: ContextHandle) -> Bool
        => binding::make_current(dpy, [drawable, drawable], context).map(|()| 1);
    glXMakeContextCurrent(dpy: DisplayPointer, draw: Xid, read: Xid, context: ContextHandle) -> Bool
        => binding::make_current(dpy, [draw, read], context).map(|()| 1);
    glXGetCurrentContext() -> ContextHandle => Ok(binding::with_current(|binding, _| binding.identity.id).unwrap_or(0));
    glXGetCurrentDisplay() -> DisplayPointer
        => Ok(binding::current_display().map(|display| DisplayPointer(display.xlib.address())).unwrap_or_default());
    glXGetCurrentDrawable() -> Xid => Ok(binding::current_drawable().map_or(0, |drawable| drawable.id));
    glXGetCurrentReadDrawable() -> Xid
        => Ok(binding::with_current(|binding, _| Some(binding.read.as_ref()?.drawable.id)).flatten().unwrap_or(0));

    glXCreateWindow(dpy: DisplayPointer, config: ConfigHandle, window: Xid, _attributes: *const i32) -> Xid
        => with(dpy, |display| drawable_table::create_window(display, display.config(config)?, window));
    glXCreatePixmap(dpy: DisplayPointer, config: ConfigHandle, pixmap: Xid, _attributes: *const i32) -> Xid
        => with(dpy, |display| drawable_table::create_pixmap(display, display.config(config)?, pixmap));
    glXCreateGLXPixmap(dpy: DisplayPointer, visual: *const VisualInfo, pixmap: Xid) -> Xid
        => with(dpy, |display| drawable_table::create_pixmap(display, display.config_of(visual)?, pixmap));
    glXCreatePbuffer(dpy: DisplayPointer, config: ConfigHandle, attributes: *const i32) -> Xid => with(dpy, |display| {
        drawable_table::create_pbuffer(display, display.config(config)?, Kind::pbuffer(attributes.pairs(0))?)
    });
    glXDestroyWindow(dpy: DisplayPointer, window: Xid) => with_any(dpy, |display| {
        drawable_table::destroy(display, window, |kind| matches!(kind, Kind::Window(_)), BAD_GLX_WINDOW)
    });
    glXDestroyPixmap(dpy: DisplayPointer, pixmap: Xid) => destroy_pixmap(dpy, pixmap);
    glXDestroyGLXPixmap(dpy: DisplayPointer, pixmap: Xid) => destroy_pixmap(dpy, pixmap);
    glXDestroyPbuffer(dpy: DisplayPointer, pbuffer: Xid) => with_any(dpy, |display| {
        drawable_table::destroy(display, pbuffer, |kind| matches!(kind, Kind::Pbuffer { .. }), BAD_PBUFFER)
    });
    glXQueryDrawable(dpy: DisplayPointer, drawable: Xid, name: i32, value: *mut u32) => with(dpy, |display| {
        drawable_table::find(display, drawable)?.attribute(name).map(|found| value.set(found))
    });
    glXSelectEvent(dpy: DisplayPointer, drawable: Xid, mask: c_ulong)
        => with(dpy, |display| drawable_table::find(display, drawable)?.select_events(mask));
    glXGetSelectedEvent(dpy: DisplayPointer, drawable: Xid, mask: *mut c_ulong)
        => with(dpy, |display| drawable_table::find(display, drawable).map(|found| mask.set(found.event_mask())));

    glXSwapBuffers(dpy: DisplayPointer, drawable: Xid)
        => with_any(dpy, |display| binding::swap_buffers(display, drawable));
    glXWaitGL() => binding::with_current(|binding, gl| binding.finish(gl)).unwrap_or(Ok(())).map_err(Error::silent);
    glXWaitX() => binding::wait_for_server();
    glXUseXFont(font: Xid, first: i32, count: i32, first_list: i32) => font::use_font(font, first, count, first_list);

    glXSwapIntervalEXT(dpy: DisplayPointer, window: Xid, interval: i32)
        => with(dpy, |display| drawable_table::find_or(display, window, BAD_WINDOW)?.set_swap_interval(interval));
    glXSwapIntervalMESA(interval: i32) -> i32 => Ok(set_current_interval(interval, 0));
    glXSwapIntervalSGI(interval: i32) -> i32 => Ok(set_current_interval(interval, 1));
    glXGetSwapIntervalMESA() -> u32 => Ok(binding::current_drawable().map_or(0, |drawable| drawable.swap_interval()));
}

fn screen_string(dpy: DisplayArgument, screen: i32, name: i32) -> Result<*const c_char> {
    with(dpy, |display| {
        display.screen(screen)?;
        Ok(display::string(name)?.as_ptr())
    })
}

/// As in GLVND, a name that only links is found too. Programs learn what works from the extension strings.
fn find_function(name: In<c_char>) -> Result<*const ()> {
    let name = name.string().map_err(Error::silent)?.to_bytes();
    Ok(table::find_linkable(name).or_else(|| table::find(GLX_TABLES, name)).unwrap_or_default())
}

fn handles(configs: Result<Vec<FbConfig>>, count: Out<i32>) -> Result<*mut ConfigHandle> {
    count.set(0);
    let handles: Vec<_> = configs?.into_iter().map(FbConfig::handle).collect();
    Ok(array_for_program(&handles, count))
}

fn destroy_pixmap(dpy: DisplayArgument, pixmap: Xid) -> Result<()> {
    let is_pixmap = |kind: &Kind| matches!(kind, Kind::Pixmap(..));
    with_any(dpy, |display| drawable_table::destroy(display, pixmap, is_pixmap, BAD_GLX_PIXMAP))
}

/// Returns GLX's status.
fn set_current_interval(interval: i32, least: i32) -> i32 {
    if interval < least {
        return GLX_BAD_VALUE;
    }
    let Some(drawable) = binding::current_drawable() else { return GLX_BAD_CONTEXT };
    let _is_not_negative = drawable.set_swap_interval(interval);
    0
}
