//! The functions of `GL/osmesa.h`.

use std::ffi::c_char;

use cullet::{Context, Result};

use crate::consts::{OSMESA_MAX_HEIGHT, OSMESA_MAX_WIDTH};
use crate::current::{self, Live, OSMesaContext};
use crate::dispatch::{call_osmesa, no_context};
use crate::pointer::{Out, null_pointer};
use crate::request::Request;
use crate::session::Session;
use crate::table::{self, Table};
use crate::window::largest_side;

macro_rules! osmesa_entry_points {
    ($($name:ident($($parameter:ident: $type:ty),* $(,)?) $(-> $result:ty)? => $body:expr;)+) => {
        $(export!($name($($parameter: $type),*) $(-> $result)? { call_osmesa(stringify!($name), || $body) });)+
        pub(crate) const TABLE: Table = &[$(table_row!($name ($($parameter: $type),*))),+];
    };
}

osmesa_entry_points! {
    OSMesaCreateContext(format: u32, share: OSMesaContext) -> OSMesaContext
        => create(&Request::new(format, 24, 8, 0)?, share);
    OSMesaCreateContextExt(format: u32, depth: i32, stencil: i32, accum: i32, share: OSMesaContext) -> OSMesaContext
        => create(&Request::new(format, depth, stencil, accum)?, share);
    OSMesaCreateContextAttribs(attributes: *const i32, share: OSMesaContext) -> OSMesaContext
        => create(&Request::from_attributes(attributes)?, share);
    OSMesaDestroyContext(context: OSMesaContext) => context.map(Live::destroy).ok_or_else(null_pointer);

    OSMesaMakeCurrent(context: OSMesaContext, buffer: *mut u8, ty: u32, width: i32, height: i32) -> u8
        => make_current(context, buffer, ty, [width, height]).map(|()| 1);
    OSMesaGetCurrentContext() -> OSMesaContext => Ok(current::get());

    OSMesaPixelStore(name: i32, value: i32) => with_current(|session| session.window.store(name, value));
    OSMesaGetIntegerv(name: i32, value: *mut i32) => match name {
        // Callers may ask before they have a context.
        OSMESA_MAX_WIDTH | OSMESA_MAX_HEIGHT => largest_side(&mut Context::builder(1, 1).build()?),
        _ => with_current(|session| session.window.get(name)),
    }.map(|result| value.set(result));

    OSMesaGetColorBuffer(
        context: OSMesaContext, width: *mut i32, height: *mut i32, format: *mut i32, buffer: *mut *mut u8,
    ) -> u8 => describe(context, [width, height, format], buffer, |session| session.window.color_buffer());
    OSMesaGetDepthBuffer(
        context: OSMesaContext, width: *mut i32, height: *mut i32, size: *mut i32, buffer: *mut *mut u8,
    ) -> u8 => describe(context, [width, height, size], buffer, |session| session.window.depth_buffer(&mut session.gl));

    OSMesaGetProcAddress(name: *const c_char) -> *const () => {
        let name = name.string()?.to_bytes();
        Ok(table::all().find(|entry| entry.name.as_bytes() == name).map_or(std::ptr::null(), |entry| entry.address))
    };

    // Colours are stored in 8 bits, so they are clamped either way.
    OSMesaColorClamp(_enable: u8) => Ok(());
    OSMesaPostprocess(_context: OSMesaContext, _filter: *const c_char, _enable: u32)
        => Err(error!(InvalidValue, "there are no filters"));
}

fn create(request: &Request, share: Option<Live>) -> Result<OSMesaContext> {
    let builder = share.map_or_else(|| Context::builder(1, 1), Live::sharer);
    Session::new(request, builder).map(OSMesaContext::new)
}

/// A failure leaves the thread's context and its buffer as they were.
fn make_current(context: Option<Live>, buffer: Out<u8>, ty: u32, size: [i32; 2]) -> Result<()> {
    match (context, buffer.raw().is_null()) {
        (None, true) => current::release(),
        (Some(context), false) => {
            context.with(|session| session.window.attach(&mut session.gl, buffer, ty, size))?;
            context.make_current();
        }
        _ => return Err(error!(InvalidValue, "only one of the context and the buffer is null")),
    }
    Ok(())
}

fn with_current<T>(work: impl FnOnce(&mut Session) -> Result<T>) -> Result<T> {
    current::live().ok_or_else(no_context)?.with(work)
}

/// Writes out three numbers and the address of a buffer, or zeroes if there is none.
fn describe(
    context: Option<Live>,
    numbers: [Out<i32>; 3],
    address: Out<*mut u8>,
    find: impl FnOnce(&mut Session) -> Result<([i32; 3], *mut u8)>,
) -> Result<u8> {
    let found = context.ok_or_else(null_pointer).and_then(|context| context.with(find));
    let (values, start) = found.clone().unwrap_or_default();
    numbers.into_iter().zip(values).for_each(|(number, value)| number.set(value));
    address.set(start);
    found.map(|_| 1)
}
