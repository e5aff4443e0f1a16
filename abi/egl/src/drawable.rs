//! Surfaces for windows and pixmaps, and the calls that show a picture.

use std::sync::atomic::{AtomicU32, Ordering};

use cullet_abi_gl::config::Config as Buffers;
use cullet_abi_x11::XSurface;

use crate::attributes::Attributes;
use crate::binding::{self, with_current};
use crate::call::Result;
use crate::config::MAX_SWAP_INTERVAL;
use crate::consts::*;
use crate::display;
use crate::surface::{self, Surface};
use crate::surface_request::{Kind, Request};
use crate::x11::Screen;

/// The window or the pixmap that a surface shows in.
pub struct Drawable {
    pub id: usize,
    pub shown: XSurface,
    pub screen: Screen,
    swap_interval: AtomicU32,
}

impl Drawable {
    /// Gives a window's surface the window's size, and fails if that is gone.
    pub fn follow_size(&self) -> Result<()> {
        self.screen.connection.claim();
        Ok(self.shown.follow_size()?)
    }
}

/// The screen of a display, which fails as a drawable of this kind does if there is none.
pub fn screen(display: usize, kind: Kind) -> Result<Screen> {
    display::screen(display)?.ok_or_else(|| match kind {
        Kind::Window => error!(EGL_BAD_NATIVE_WINDOW, "this display has no windows"),
        _ => error!(EGL_BAD_NATIVE_PIXMAP, "this display has no pixmaps"),
    })
}

pub fn create(kind: Kind, display: usize, config: usize, id: usize, attributes: Attributes) -> Result<usize> {
    let screen = screen(display, kind)?;
    let config = display::config(display, config)?;
    let request = Request::new(kind, attributes)?;
    let native = if kind == Kind::Window { screen.window(id)? } else { screen.pixmap(id)? };
    let buffers = Buffers { double_buffered: request.render_buffer == EGL_BACK_BUFFER, ..config.buffers };
    let shown = XSurface::new(&native, buffers)?;

    let buffers = shown.surface().clone();
    let drawable = Drawable { id, shown, screen, swap_interval: AtomicU32::new(1) };
    surface::add(display, Surface::new(buffers, config, request, Some(drawable)))
}

pub fn swap_buffers(display: usize, surface: usize) -> Result<()> {
    let surface = binding::draw_surface(display, surface)?;
    let Some(drawable) = &surface.drawable else { return binding::finish() };
    drawable.screen.connection.claim();
    let interval = drawable.swap_interval.load(Ordering::Relaxed);
    Ok(with_current(|_, gl| drawable.shown.swap(Some(gl), interval)).unwrap_or(Ok(()))?)
}

pub fn swap_interval(display: usize, interval: i32) -> Result<()> {
    display::check(display)?;
    let current = binding::handles();
    ensure!(current.display == display, EGL_BAD_CONTEXT, "no context of this display is current");
    if let Some(drawable) = &display::surface(display, current.draw)?.drawable {
        drawable.swap_interval.store(interval.clamp(0, MAX_SWAP_INTERVAL) as u32, Ordering::Relaxed);
    }
    Ok(())
}

pub fn copy_buffers(display: usize, surface: usize, pixmap: usize) -> Result<()> {
    let surface = binding::draw_surface(display, surface)?;
    let pixmap = screen(display, Kind::Pixmap)?.pixmap(pixmap)?;
    ensure!(pixmap.size()? == surface.buffers.size(), EGL_BAD_MATCH, "the pixmap has another size than the surface");
    binding::finish()?;
    Ok(pixmap.copy_from(&surface.buffers)?)
}
