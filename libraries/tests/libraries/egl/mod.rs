//! EGL, called as a C program calls it.

mod configs;
mod contexts;
mod displays;
mod support;
mod surfaces;
mod threads;
mod windows;
