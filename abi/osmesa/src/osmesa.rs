//! The functions of `GL/osmesa.h`.

use std::ffi::c_char;

use cullet::{Context, Result};
use cullet_abi_gl::current::{self, Handle};
use cullet_abi_gl::dispatch::{call_or_zero, no_context};
use cullet_abi_gl::pointer::{Out, null_pointer};
use cullet_abi_gl::{LARGEST_SIDE, api_entry_points, error, settings, table};

use crate::consts::{OSMESA_MAX_HEIGHT, OSMESA_MAX_WIDTH};
use crate::context::{Live, OSMesaContext};
use crate::request::Request;
use crate::window::Window;

api_entry_points! { TABLE, call_or_zero;
    OSMesaCreateContext(format: u32, share: OSMesaContext) -> OSMesaContext
        => create(Request::new(format, 24, 8, 0), share);
    OSMesaCreateContextExt(format: u32, depth: i32, stencil: i32, accum: i32, share: OSMesaContext) -> OSMesaContext
        => create(Request::new(format, depth, stencil, accum), share);
    OSMesaCreateContextAttribs(attributes: *const i32, share: OSMesaContext) -> OSMesaContext
        => create(Request::from_attributes(attributes), share);
    OSMesaDestroyContext(context: OSMesaContext) => context.map(Live::destroy).ok_or_else(null_pointer);

    OSMesaMakeCurrent(context: OSMesaContext, buffer: *mut u8, ty: u32, width: i32, height: i32) -> u8
        => make_current(context, buffer, ty, [width, height]).map(|()| 1);
    OSMesaGetCurrentContext() -> OSMesaContext => Ok(OSMesaContext::current());

    OSMesaPixelStore(name: i32, value: i32) => with_current(|window, _| window.store(name, value));
    OSMesaGetIntegerv(name: i32, value: *mut i32) => match name {
        // Callers may ask before they have a context.
        OSMESA_MAX_WIDTH | OSMESA_MAX_HEIGHT => Ok(LARGEST_SIDE),
        _ => with_current(|window, _| window.get(name)),
    }.map(|result| value.set(result));

    OSMesaGetColorBuffer(
        context: OSMesaContext, width: *mut i32, height: *mut i32, format: *mut i32, buffer: *mut *mut u8,
    ) -> u8 => describe(context, [width, height, format], buffer, |window, _| window.color_buffer());
    OSMesaGetDepthBuffer(
        context: OSMesaContext, width: *mut i32, height: *mut i32, size: *mut i32, buffer: *mut *mut u8,
    ) -> u8 => describe(context, [width, height, size], buffer, Window::depth_buffer);

    OSMesaGetProcAddress(name: *const c_char) -> *const () => {
        let name = name.string()?.to_bytes();
        // Programs learn from null that a feature is missing, so the names that only link are left out.
        Ok(table::find_implemented(name).or_else(|| table::find(&[TABLE], name)).unwrap_or_default())
    };

    // Colours are stored in 8 bits, so they are clamped either way.
    OSMesaColorClamp(_enable: u8) => Ok(());
    OSMesaPostprocess(_context: OSMesaContext, _filter: *const c_char, _enable: u32)
        => Err(error!(InvalidValue, "there are no filters"));
}

fn create(request: Result<Request>, share: Option<Live>) -> Result<OSMesaContext> {
    settings::read_debug();
    let request = request?;
    let builder = share.map_or_else(|| Context::builder(1, 1), |share| share.handle.sharer());
    Handle::new(request.describe(builder), Window::new(&request)).map(OSMesaContext::new)
}

/// A failure leaves the thread's context and its buffer as they were.
fn make_current(context: Option<Live>, buffer: Out<u8>, ty: u32, size: [i32; 2]) -> Result<()> {
    match (context, buffer.raw().is_null()) {
        (None, true) => current::release::<Window>("OSMesaMakeCurrent"),
        (Some(context), false) => {
            context.handle.with_window(|window: &mut Window, gl| window.attach(gl, buffer, ty, size))?;
            current::make(&context.handle, "OSMesaMakeCurrent");
        }
        _ => return Err(error!(InvalidValue, "only one of the context and the buffer is null")),
    }
    Ok(())
}

fn with_current<T>(work: impl FnOnce(&mut Window, &mut Context) -> Result<T>) -> Result<T> {
    current::get::<Window>().ok_or_else(no_context)?.with_window(work)
}

/// Writes out three numbers and the address of a buffer, or zeroes if there is none.
fn describe(
    context: Option<Live>,
    numbers: [Out<i32>; 3],
    address: Out<*mut u8>,
    find: impl FnOnce(&mut Window, &mut Context) -> Result<([i32; 3], *mut u8)>,
) -> Result<u8> {
    let found = context.ok_or_else(null_pointer).and_then(|context| context.handle.with_window(find));
    let (values, start) = found.clone().unwrap_or_default();
    numbers.into_iter().zip(values).for_each(|(number, value)| number.set(value));
    address.set(start);
    found.map(|_| 1)
}
