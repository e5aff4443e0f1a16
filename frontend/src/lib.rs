//! OpenGL's fixed-function pipeline on the CPU, compiled to SIMD code for each state.
//!
//! A [`Context`] holds all of OpenGL 1.5's state. Its methods carry GL's names in snake case, and searching this
//! documentation for a C name, such as `glCullFace`, finds the method.
//!
//! # Errors
//!
//! Where GL defines an error, the method returns it and changes nothing. The first error is also kept for
//! [`Context::get_error`]. While a display list is only being compiled, its commands succeed, and their errors come
//! when the list is called.

#![forbid(unsafe_code)]

#[macro_use]
mod macros;

mod attrib;
mod builder;
mod capability;
mod command;
mod context;
mod error;
mod evaluator;
mod feedback;
mod framebuffer;
mod geometry;
mod get;
mod image;
mod list;
mod matrix;
mod names;
mod pixel;
mod state;
mod stats;
mod texture;
mod validate;
mod value;

pub use attrib::{AttribGroups, ClientAttribGroups};
pub use builder::{Backend, ContextBuilder, DepthBuffer};
pub use capability::Capability;
pub use context::Context;
pub use error::{Error, ErrorCode, Result};
pub use evaluator::{MapAxis, MapQuery, MapTarget};
pub use feedback::{FeedbackType, Recording, RenderMode};
pub use framebuffer::*;
pub use geometry::*;
pub use get::{Parameter, StringName};
pub use image::InternalFormat;
pub use list::{ListMode, ListNameType};
pub use pixel::{AccumOp, PixelBuffer, PixelFormat, PixelLayout, PixelMap, PixelMapValue, PixelStore, PixelTransfer, PixelType};
pub use state::*;
pub use stats::{InterpretedWork, KernelListing, Stats};
pub use texture::*;
pub use value::Value;
