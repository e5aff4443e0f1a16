//! The displays, and the objects that each has handed out.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use cullet_abi_gl::lock::ForkSafeLock;

use crate::attributes;
use crate::call::Result;
use crate::config::Config;
use crate::consts::*;
use crate::context::Context;
use crate::platform::Platform;
use crate::surface::Surface;
use crate::x11::Screen;

/// A display's handle lasts as long as the process.
static DISPLAYS: ForkSafeLock<BTreeMap<usize, Display>> = ForkSafeLock::new(BTreeMap::new());

struct Display {
    platform: Platform,
    /// There are some from `eglInitialize` to `eglTerminate`.
    objects: Option<Objects>,
}

#[derive(Default)]
pub struct Objects {
    screen: Option<Screen>,
    configs: Vec<Config>,
    pub contexts: BTreeMap<usize, Context>,
    pub surfaces: BTreeMap<usize, Arc<Surface>>,
    pub fences: BTreeSet<usize>,
}

impl Objects {
    pub fn config(&self, handle: usize) -> Result<Config> {
        let config = self.configs.iter().find(|config| config.handle() == handle);
        config.copied().ok_or_else(|| error!(EGL_BAD_CONFIG, "{handle:#x} is not a config"))
    }

    pub fn context(&self, handle: usize) -> Result<Context> {
        let context = self.contexts.get(&handle);
        context.cloned().ok_or_else(|| error!(EGL_BAD_CONTEXT, "{handle:#x} is not a context of this display"))
    }

    pub fn surface(&self, handle: usize) -> Result<Arc<Surface>> {
        let surface = self.surfaces.get(&handle);
        surface.cloned().ok_or_else(|| error!(EGL_BAD_SURFACE, "{handle:#x} is not a surface of this display"))
    }
}

/// A number that nothing has had, so that a stale handle never names a newer object.
pub fn new_handle() -> usize {
    static NEXT: AtomicUsize = AtomicUsize::new(0xE61_E000);
    NEXT.fetch_add(16, Ordering::Relaxed)
}

pub fn get(platform: Platform) -> usize {
    DISPLAYS.with(|displays| {
        let known = displays.iter().find(|(_, display)| display.platform == platform);
        let handle = known.map_or_else(new_handle, |(&handle, _)| handle);
        displays.entry(handle).or_insert(Display { platform: platform.clone(), objects: None });
        handle
    })
}

fn with_display<T>(handle: usize, work: impl FnOnce(&mut Display) -> Result<T>) -> Result<T> {
    DISPLAYS.with(|displays| match displays.get_mut(&handle) {
        Some(display) => work(display),
        None => Err(error!(EGL_BAD_DISPLAY, "{handle:#x} is not a display")),
    })
}

/// Works on an initialized display, under the lock of them all. What `work` removes it must return, and not drop.
pub fn with<T>(handle: usize, work: impl FnOnce(&mut Objects) -> Result<T>) -> Result<T> {
    with_display(handle, |display| match &mut display.objects {
        Some(objects) => work(objects),
        None => Err(error!(EGL_NOT_INITIALIZED, "the display is not initialized")),
    })
}

/// Fails unless the display is initialized.
pub fn check(handle: usize) -> Result<()> {
    with(handle, |_| Ok(()))
}

/// It need not be initialized.
pub fn platform(handle: usize) -> Result<Platform> {
    with_display(handle, |display| Ok(display.platform.clone()))
}

pub fn initialize(handle: usize) -> Result<()> {
    if check(handle).is_ok() {
        return Ok(());
    }
    let screen = platform(handle)?.open_screen()?;
    let configs = Config::all(screen.as_ref().map(|screen| screen.visual));
    with_display(handle, |display| {
        // Another thread may have come first.
        display.objects.get_or_insert_with(|| Objects { screen: screen.clone(), configs, ..Objects::default() });
        Ok(())
    })
}

/// Ends every handle. Contexts and surfaces last while they are current.
pub fn terminate(handle: usize) -> Result<()> {
    with_display(handle, |display| Ok(display.objects.take())).map(drop)
}

/// There is one if the display has windows.
pub fn screen(handle: usize) -> Result<Option<Screen>> {
    with(handle, |objects| Ok(objects.screen.clone()))
}

pub fn configs(handle: usize) -> Result<Vec<Config>> {
    with(handle, |objects| Ok(objects.configs.clone()))
}

pub fn config(handle: usize, config: usize) -> Result<Config> {
    with(handle, |objects| objects.config(config))
}

pub fn surface(handle: usize, surface: usize) -> Result<Arc<Surface>> {
    with(handle, |objects| objects.surface(surface))
}

pub fn attribute(handle: usize, name: i32) -> Result<isize> {
    check(handle)?;
    match name {
        EGL_DEVICE_EXT => Ok(platform(handle)?.device() as isize),
        _ => Err(attributes::unknown(name)),
    }
}
