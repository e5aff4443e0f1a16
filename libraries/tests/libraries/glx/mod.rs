//! GLX's C functions, against X servers that the tests start. They need Xvfb and Xlib.

mod configs;
mod contexts;
mod drawables;
mod fonts;
mod lifetimes;
mod presenting;
mod support;
