//! What GLX and EGL need from an X server. [`XSurface`] is a [`cullet::Surface`] that shows in a window or a pixmap.
//!
//! libxcb and Xlib are loaded when a display is first used. Requests go through xcb, which hands their errors back as
//! values, so none reaches the program's error handler.

mod connection;
mod error;
mod font;
mod pacer;
mod presenter;
mod segment;
mod size_questions;
mod surface;
mod target;
mod visual;
mod xlib;

pub use connection::Connection;
pub use error::{Error, Result};
pub use font::Glyph;
pub use surface::{XDrawable, XSurface};
pub use target::DrawTarget;
pub use visual::{Screen, Visual};
pub use xlib::{ErrorReport, ExtensionCodes, VisualInfo, XlibDisplay};
