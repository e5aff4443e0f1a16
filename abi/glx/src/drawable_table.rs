//! Drawables by their numbers: how they are made, found and destroyed.
//!
//! A `GLXWindow` has the number of its X window, since programs mix the two, and belongs to one display. Pixmaps and
//! pbuffers have numbers that no X resource can have, and any display may name them.

use std::ffi::c_ulong;
use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering};

use cullet_abi_gl::lock::ForkSafeLock;
use cullet_abi_x11::{self as x11, XDrawable};

use crate::call::{BAD_ALLOC, BAD_GLX_DRAWABLE, BAD_MATCH, BAD_PIXMAP, BAD_WINDOW, Code, Error, Result};
use crate::config::FbConfig;
use crate::display::Display;
use crate::drawable::{Drawable, Kind};

static DRAWABLES: ForkSafeLock<Vec<Arc<Drawable>>> = ForkSafeLock::new(Vec::new());

/// The top three bits of an X resource's number are zero.
const FIRST_OWN_ID: u32 = 1 << 29;

pub fn create_window(display: &Arc<Display>, config: FbConfig, id: c_ulong) -> Result<c_ulong> {
    let window = ask_server(display, id, XDrawable::window, BAD_WINDOW)?;
    if window.screen != config.screen {
        return Err(Error::new(BAD_MATCH, id, "the window is not on the config's screen"));
    }
    if find_known(Some(display), id).is_some_and(|known| known.config.is_some()) {
        return Err(Error::new(BAD_ALLOC, id, "the window already has a GLXWindow"));
    }
    remove(|drawable| is_named(drawable, Some(display), id));
    forget_destroyed_windows(display);
    add(Drawable::new(id, display, Kind::Window(window), Some(config)), config)
}

pub fn create_pixmap(display: &Arc<Display>, config: FbConfig, id: c_ulong) -> Result<c_ulong> {
    let pixmap = ask_server(display, id, XDrawable::pixmap, BAD_PIXMAP)?;
    if pixmap.screen != config.screen {
        return Err(Error::new(BAD_MATCH, id, "the pixmap is not on the config's screen"));
    }
    let size = pixmap.size().map_err(|error| Error::from_x11(error, id, BAD_PIXMAP))?;
    add(Drawable::new(new_id(), display, Kind::Pixmap(pixmap, size), Some(config)), config)
}

pub fn create_pbuffer(display: &Arc<Display>, config: FbConfig, pbuffer: Kind) -> Result<c_ulong> {
    add(Drawable::new(new_id(), display, pbuffer, Some(config)), config)
}

/// Its buffers are made now, so that this is the call which fails if they cannot be.
fn add(drawable: Drawable, config: FbConfig) -> Result<c_ulong> {
    drawable.buffers_for(config)?;
    let id = drawable.id;
    DRAWABLES.with(|all| all.push(Arc::new(drawable)));
    Ok(id)
}

fn new_id() -> c_ulong {
    static COUNT: AtomicU32 = AtomicU32::new(0);
    (FIRST_OWN_ID + COUNT.fetch_add(1, Ordering::Relaxed) % FIRST_OWN_ID).into()
}

/// Any GLX drawable, or a plain X window.
pub fn find(display: &Arc<Display>, id: c_ulong) -> Result<Arc<Drawable>> {
    find_or(display, id, BAD_GLX_DRAWABLE)
}

/// Like [`find`], for a call that has another error for a number that names nothing.
pub fn find_or(display: &Arc<Display>, id: c_ulong, if_missing: Code) -> Result<Arc<Drawable>> {
    if let Some(known) = find_known(Some(display), id) {
        return Ok(known);
    }
    let window = ask_server(display, id, XDrawable::window, if_missing)?;
    forget_destroyed_windows(display);
    let drawable = Arc::new(Drawable::new(id, display, Kind::Window(window), None));
    Ok(DRAWABLES.with(|all| {
        // Another thread may have come first.
        all.iter().find(|other| is_named(other, Some(display), id)).cloned().unwrap_or_else(|| {
            all.push(drawable.clone());
            drawable.clone()
        })
    }))
}

pub fn find_known(display: Option<&Arc<Display>>, id: c_ulong) -> Option<Arc<Drawable>> {
    DRAWABLES.with(|all| all.iter().find(|drawable| is_named(drawable, display, id)).cloned())
}

/// Destroys a drawable that GLX made, if `is_of_kind` takes it. One that is current lasts until it is released.
pub fn destroy(display: Option<&Arc<Display>>, id: c_ulong, is_of_kind: fn(&Kind) -> bool, code: Code) -> Result<()> {
    let is_meant = |drawable: &Drawable| drawable.config.is_some() && is_of_kind(&drawable.kind);
    let removed = remove(|drawable| is_named(drawable, display, id) && is_meant(drawable));
    let existed = removed.iter().any(|drawable| !drawable.has_lost_its_window());
    // As in Mesa, `None` is no error.
    if existed || id == 0 { Ok(()) } else { Err(Error::new(code, id, "there is no such drawable of this kind")) }
}

pub fn remove_all_of(display: &Arc<Display>) {
    remove(|drawable| Arc::ptr_eq(&drawable.display, display));
}

/// They are returned, to be dropped outside the lock.
fn remove(is_meant: impl Fn(&Drawable) -> bool) -> Vec<Arc<Drawable>> {
    DRAWABLES.with(|all| all.extract_if(.., |drawable| is_meant(drawable)).collect())
}

fn is_named(drawable: &Drawable, display: Option<&Arc<Display>>, id: c_ulong) -> bool {
    let is_its_own = || display.is_some_and(|display| Arc::ptr_eq(&drawable.display, display));
    drawable.id == id && (!drawable.is_window() || is_its_own())
}

fn ask_server(
    display: &Display,
    id: c_ulong,
    ask: fn(&Arc<x11::Connection>, u32) -> x11::Result<XDrawable>,
    if_missing: Code,
) -> Result<XDrawable> {
    display.connection.claim();
    let x_id = u32::try_from(id).map_err(|_| x11::Error::NoSuchResource);
    x_id.and_then(|x_id| ask(&display.connection, x_id)).map_err(|error| Error::from_x11(error, id, if_missing))
}

/// Nothing tells us when an X window is destroyed. So each new one has the server asked about a few old ones in turn.
fn forget_destroyed_windows(display: &Arc<Display>) {
    const AT_A_TIME: usize = 4;
    let is_its_window = |drawable: &mut Arc<Drawable>| drawable.is_window() && Arc::ptr_eq(&drawable.display, display);
    let oldest = DRAWABLES.with(|all| {
        let oldest: Vec<_> = all.extract_if(.., is_its_window).take(AT_A_TIME).collect();
        all.extend(oldest.iter().cloned());
        oldest
    });
    for old in oldest {
        if old.has_lost_its_window() {
            remove(|drawable| std::ptr::eq(drawable, &*old));
        }
    }
}
