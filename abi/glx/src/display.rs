//! What is kept for each of the program's displays, from its first GLX call until it is closed.

use std::ffi::CStr;
use std::sync::Arc;

use cullet_abi_gl::lock::ForkSafeLock;
use cullet_abi_x11::{Connection, ExtensionCodes, VisualInfo, XlibDisplay};

use crate::call::{BAD_FBCONFIG, BAD_VALUE, Error, Result};
use crate::config::FbConfig;
use crate::consts::*;
use crate::pointers::DisplayArgument;
use crate::screen::Screen;
use crate::{binding, context, drawable_table};

static DISPLAYS: ForkSafeLock<Vec<Arc<Display>>> = ForkSafeLock::new(Vec::new());

/// For a server without GLX. Servers count up from the lowest numbers, so these are the last that it would give out.
const SPARE_CODES: ExtensionCodes =
    ExtensionCodes { extension: 0, major_opcode: 255, first_event: 128 - 17, first_error: 256 - 14 };

pub struct Display {
    pub xlib: XlibDisplay,
    pub connection: Arc<Connection>,
    pub codes: ExtensionCodes,
    screens: Vec<Screen>,
}

/// Runs `work` on an open display, whose handler gets the error.
pub fn with<T>(argument: DisplayArgument, work: impl FnOnce(&Arc<Display>) -> Result<T>) -> Result<T> {
    let display = match find(argument) {
        Some(display) => display,
        None => add(argument).map_err(Error::silent)?,
    };
    work(&display).map_err(|error| error.on(&display))
}

/// Like [`with`], for a display that may have been closed. Only one that is known to be open gets the error.
pub fn with_any<T>(argument: DisplayArgument, work: impl FnOnce(Option<&Arc<Display>>) -> Result<T>) -> Result<T> {
    match find(argument) {
        Some(display) => work(Some(&display)).map_err(|error| error.on(&display)),
        None => work(None),
    }
}

fn find(argument: DisplayArgument) -> Option<Arc<Display>> {
    DISPLAYS.with(|all| all.iter().find(|display| display.xlib.address() == argument.address()).cloned())
}

fn add(argument: DisplayArgument) -> cullet_abi_x11::Result<Arc<Display>> {
    let xlib = argument.xlib()?;
    let connection = Connection::of_display(xlib)?;
    let display = Arc::new(Display {
        xlib,
        codes: xlib.init_extension(c"GLX").unwrap_or(SPARE_CODES),
        screens: connection.screens().iter().enumerate().map(|(number, screen)| Screen::new(number, screen)).collect(),
        connection,
    });
    // If another thread has come first, `find` never gives this one.
    DISPLAYS.with(|all| all.push(display.clone()));
    let closing = display.clone();
    display.connection.at_close(move || forget(&closing));
    Ok(find(argument).unwrap_or(display))
}

/// A display's contexts and drawables end with it, as they would on the server.
fn forget(display: &Arc<Display>) {
    binding::release_if_on(display);
    context::destroy_all_of(display);
    drawable_table::remove_all_of(display);
    DISPLAYS.with(|all| all.retain(|other| !Arc::ptr_eq(other, display)));
}

impl Display {
    pub fn screen(&self, number: i32) -> Result<&Screen> {
        let screen = usize::try_from(number).ok().and_then(|number| self.screens.get(number));
        screen.ok_or_else(|| Error::silent(format_args!("there is no screen {number}")))
    }

    pub fn config(&self, handle: usize) -> Result<FbConfig> {
        let mut configs = self.screens.iter().flat_map(|screen| &screen.configs);
        let config = configs.find(|config| config.handle() == handle).copied();
        config.ok_or_else(|| Error::new(BAD_FBCONFIG, handle as _, "there is no such config"))
    }

    /// The config that the program means by an `XVisualInfo`.
    pub fn config_of(&self, info: cullet_abi_gl::pointer::In<VisualInfo>) -> Result<FbConfig> {
        let visual = info.at(0).map_err(|_| Error::new(BAD_VALUE, 0, "the visual is null"))?;
        let screen = self.screen(visual.screen).ok();
        let config = screen.and_then(|screen| screen.config_of(visual.id, Some(info.address())));
        config.ok_or_else(|| Error::new(BAD_VALUE, visual.id, "the visual is not one for OpenGL"))
    }

    /// An `XVisualInfo` for the program, which stands for `config` from now on.
    pub fn visual_of(&self, config: FbConfig) -> *mut VisualInfo {
        let info = self.xlib.visual_info(config.screen, config.visual);
        self.screens[config.screen].remember(config, info.addr());
        info
    }
}

/// The client and the server are one, so they have the same strings.
pub fn string(name: i32) -> Result<&'static CStr> {
    match name {
        GLX_VENDOR => Ok(c"Cullet"),
        GLX_VERSION => Ok(c"1.4"),
        GLX_EXTENSIONS => Ok(c"GLX_ARB_create_context GLX_ARB_create_context_profile GLX_ARB_get_proc_address \
            GLX_ARB_multisample GLX_EXT_swap_control GLX_EXT_visual_info GLX_EXT_visual_rating \
            GLX_MESA_swap_control GLX_SGI_swap_control "),
        _ => Err(Error::silent(format_args!("{name:#x} names no string"))),
    }
}
