//! Windows, pixmaps and pbuffers.

use std::ffi::c_ulong;
use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering};

use cullet_abi_gl::config::Config;
use cullet_abi_gl::lock::ForkSafeLock;
use cullet_abi_x11::{self as x11, XDrawable, XSurface};

use crate::buffers::Buffers;
use crate::call::{BAD_GLX_DRAWABLE, BAD_GLX_WINDOW, BAD_MATCH, BAD_VALUE, Error, Result};
use crate::config::FbConfig;
use crate::consts::*;
use crate::display::Display;

/// The longest swap interval. A longer one is cut to this.
const MAX_SWAP_INTERVAL: u32 = 255;

pub enum Kind {
    Window(XDrawable),
    /// It keeps its size, since the program may free the X pixmap first.
    Pixmap(XDrawable, [u32; 2]),
    Pbuffer {
        /// As it was asked for.
        size: [u32; 2],
        is_largest: bool,
    },
}

pub struct Drawable {
    pub id: c_ulong,
    /// The one that made it.
    pub display: Arc<Display>,
    pub kind: Kind,
    /// `None` for a plain X window, whose visual may stand for many configs.
    pub config: Option<FbConfig>,
    /// A plain window gets a set for each config among the contexts that use it. The one used last is last.
    buffers: ForkSafeLock<Vec<(FbConfig, Arc<Buffers>)>>,
    swap_interval: AtomicU32,
    event_mask: AtomicU32,
}

impl Drawable {
    pub fn new(id: c_ulong, display: &Arc<Display>, kind: Kind, config: Option<FbConfig>) -> Self {
        Self {
            id,
            display: display.clone(),
            kind,
            config,
            buffers: ForkSafeLock::new(Vec::new()),
            swap_interval: AtomicU32::new(0),
            event_mask: AtomicU32::new(0),
        }
    }

    pub fn is_window(&self) -> bool {
        matches!(self.kind, Kind::Window(_))
    }

    /// Asks the server whether its X window has been destroyed.
    pub fn has_lost_its_window(&self) -> bool {
        let Kind::Window(window) = &self.kind else { return false };
        matches!(window.size(), Err(x11::Error::NoSuchResource))
    }

    /// The buffers that a context of `wanted` draws to, with the size that the window has now.
    pub fn buffers_for(&self, wanted: FbConfig) -> Result<Arc<Buffers>> {
        let config = self.config.unwrap_or(wanted);
        let is_on_another_screen = matches!(&self.kind, Kind::Window(window) if window.screen != wanted.screen);
        if is_on_another_screen || !config.is_compatible_with(wanted) {
            return Err(Error::new(BAD_MATCH, self.id, "the context's config does not suit the drawable's"));
        }
        self.claim_connection();
        if let Some(buffers) = self.pick_buffers(config, None) {
            if let Some(shown) = buffers.shown() {
                shown.follow_size().map_err(|error| self.failure(error))?;
            }
            return Ok(buffers);
        }
        let made = Arc::new(self.make_buffers(config.buffers).map_err(|error| self.failure(error))?);
        Ok(self.pick_buffers(config, Some(made.clone())).unwrap_or(made))
    }

    /// Moves the set for `config` to the end. If there is none, `made` becomes it.
    fn pick_buffers(&self, config: FbConfig, made: Option<Arc<Buffers>>) -> Option<Arc<Buffers>> {
        self.buffers.with(|sets| {
            let place = sets.iter().position(|(other, _)| other.buffers == config.buffers);
            let buffers = place.map(|place| sets.remove(place).1).or(made)?;
            sets.push((config, buffers.clone()));
            Some(buffers)
        })
    }

    fn make_buffers(&self, config: Config) -> x11::Result<Buffers> {
        Ok(match &self.kind {
            Kind::Window(window) => Buffers::Shown(Box::new(XSurface::new(window, config)?)),
            // A pixmap is never swapped, so what is drawn must go to its front.
            Kind::Pixmap(pixmap, _) => {
                Buffers::Shown(Box::new(XSurface::new(pixmap, Config { double_buffered: false, ..config })?))
            }
            &Kind::Pbuffer { size, is_largest } => Buffers::Hidden(config.build_pbuffer(size, is_largest)?),
        })
    }

    /// The set that was used last, if any has been.
    pub fn last_buffers(&self) -> Option<(FbConfig, Arc<Buffers>)> {
        self.buffers.with(|sets| sets.last().cloned())
    }

    /// `gl` is the thread's context if that draws to `buffers`.
    pub fn swap(&self, buffers: &Buffers, gl: Option<&mut cullet::Context>) -> Result<()> {
        self.claim_connection();
        buffers.swap(gl, self.swap_interval()).map_err(|error| self.failure(error))
    }

    pub fn swap_interval(&self) -> u32 {
        self.swap_interval.load(Ordering::Relaxed)
    }

    pub fn set_swap_interval(&self, interval: i32) -> Result<()> {
        let Ok(interval) = u32::try_from(interval) else {
            return Err(Error::new(BAD_VALUE, interval.cast_unsigned().into(), "the interval is negative"));
        };
        // As in Mesa, a pixmap or a pbuffer takes one without an error, and stays as it is.
        if self.is_window() {
            self.swap_interval.store(interval.min(MAX_SWAP_INTERVAL), Ordering::Relaxed);
        }
        Ok(())
    }

    pub fn event_mask(&self) -> c_ulong {
        self.event_mask.load(Ordering::Relaxed).into()
    }

    /// Buffers are never clobbered, so the event is never sent.
    pub fn select_events(&self, mask: c_ulong) -> Result<()> {
        if mask & !(GLX_PBUFFER_CLOBBER_MASK as c_ulong) != 0 {
            return Err(Error::new(BAD_VALUE, mask, "there is no such GLX event"));
        }
        self.event_mask.store(mask as u32, Ordering::Relaxed);
        Ok(())
    }

    pub fn attribute(&self, name: i32) -> Result<u32> {
        Ok(match name {
            GLX_WIDTH => self.size()?[0],
            GLX_HEIGHT => self.size()?[1],
            GLX_PRESERVED_CONTENTS => 1,
            GLX_LARGEST_PBUFFER => matches!(self.kind, Kind::Pbuffer { is_largest: true, .. }).into(),
            GLX_FBCONFIG_ID => self.likely_config().map_or(0, FbConfig::id) as u32,
            GLX_EVENT_MASK => self.event_mask() as u32,
            GLX_SWAP_INTERVAL_EXT => self.swap_interval(),
            GLX_MAX_SWAP_INTERVAL_EXT => MAX_SWAP_INTERVAL,
            _ => return Err(Error::silent(format_args!("{name:#x} is no attribute of a drawable"))),
        })
    }

    fn size(&self) -> Result<[u32; 2]> {
        self.claim_connection();
        match &self.kind {
            Kind::Window(window) => window.size().map_err(|error| Error::from_x11(error, self.id, BAD_GLX_DRAWABLE)),
            Kind::Pixmap(_, size) => Ok(*size),
            Kind::Pbuffer { size, .. } => Ok(self.last_buffers().map_or(*size, |(_, made)| made.surface().size())),
        }
    }

    /// For a plain window, that of its last context, or else of its visual.
    fn likely_config(&self) -> Option<FbConfig> {
        let Kind::Window(window) = &self.kind else { return self.config };
        let of_visual = || self.display.screen(window.screen as i32).ok()?.config_of(window.visual.id.into(), None);
        self.config.or(self.last_buffers().map(|(config, _)| config)).or_else(of_visual)
    }

    /// A pbuffer needs nothing from the server, so a forked child can use one and leave the socket to its parent.
    fn claim_connection(&self) {
        if !matches!(self.kind, Kind::Pbuffer { .. }) {
            self.display.connection.claim();
        }
    }

    fn failure(&self, error: x11::Error) -> Error {
        Error::from_x11(error, self.id, if self.is_window() { BAD_GLX_WINDOW } else { BAD_GLX_DRAWABLE })
    }
}

impl Kind {
    /// From the attributes of `glXCreatePbuffer`. As in Mesa, those that are not known are passed over.
    pub fn pbuffer(attributes: impl Iterator<Item = (i32, i32)>) -> Result<Self> {
        let mut size = [0; 2];
        let mut is_largest = false;
        for (name, value) in attributes {
            match name {
                GLX_PBUFFER_WIDTH => size[0] = value,
                GLX_PBUFFER_HEIGHT => size[1] = value,
                GLX_LARGEST_PBUFFER => is_largest = value != 0,
                _ => {}
            }
        }
        let [width, height] = size;
        if width.min(height) < 0 {
            return Err(Error::new(BAD_VALUE, 0, format_args!("{width}×{height} has a negative side")));
        }
        Ok(Self::Pbuffer { size: size.map(i32::cast_unsigned), is_largest })
    }
}
