//! OpenGL's fixed-function pipeline on the CPU, compiled to SIMD code for each state.
//!
//! Cullet draws what OpenGL 1.5 draws, into memory, with no GPU, window or driver. The pixels are the same with any
//! number of threads and from every [`Backend`], and their arithmetic does not depend on the CPU.
//!
//! ```
//! use cullet::{BufferMask, Capability, Context, FrameLayout, Primitive, Vertices};
//!
//! let mut gl = Context::builder(640, 480).build()?;
//! gl.clear_color([0.0, 0.0, 0.2, 1.0])?;
//! gl.clear(BufferMask::COLOR | BufferMask::DEPTH)?;
//! gl.enable(Capability::CullFace)?;
//!
//! let positions = [[-0.8, -0.8], [0.8, -0.8], [0.0, 0.8]];
//! let colors = [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]];
//! gl.draw(Primitive::Triangles, &Vertices::new(&positions).colors(&colors))?;
//!
//! // RGBA bytes from the top row down, as a PNG encoder takes them.
//! let pixels = gl.read_frame_to_vec(FrameLayout::default())?;
//! assert_eq!(pixels[..4], [0, 0, 51, 255]);
//! assert_eq!(gl.stats().facets_drawn, 1);
//! # Ok::<(), cullet::Error>(())
//! ```
//!
//! # Where to look
//!
//! Everything is a method of [`Context`], under GL's name in snake case. Searching this documentation for a C name,
//! such as `glCullFace`, finds the method.
//!
//! | To | Start at |
//! | --- | --- |
//! | choose buffers, samples, threads and the back end | [`ContextBuilder`] |
//! | draw | [`Context::draw`], [`Context::draw_indexed`], [`Context::begin`] |
//! | draw the same mesh often | [`Context::buffer_data`], [`Context::new_list`] |
//! | place the camera and the models | [`Context::matrix_mode`], [`Context::frustum`], [`Context::load_matrix`] |
//! | cull, test depths and blend | [`Context::enable`], [`Context::cull_face`], [`Context::blend_func`] |
//! | light and texture | [`Context::light`], [`Context::material`], [`Context::tex_image_2d`] |
//! | draw into a texture | [`Context::bind_framebuffer`] |
//! | draw into a window's buffers, or from several contexts | [`Surface`] |
//! | get the picture | [`Context::read_frame`], [`Context::read_pixels`] |
//! | read state and limits | [`Context::get`], [`Parameter`] |
//! | learn why a model is invisible or slow | [`Context::stats`] |
//!
//! # Conventions
//!
//! - A matrix is `[f32; 16]`, column by column. Window coordinates start at the lower left, as in GL.
//! - Lights, clip planes and texture units are numbered from 0.
//! - Enums convert to and from GL's values with `u32::from` and `try_from`. An `as` cast does not give GL's value, and
//!   what it gives may change between versions.
//! - A call such as `glLight`, whose value depends on its parameter, takes anything that converts to a [`Value`].
//! - Vertex structs and buffer contents are plain data in the sense of the `bytemuck` crate.
//!
//! # Errors
//!
//! Where GL defines an error, the method returns it and changes nothing. The first error is also kept for
//! [`Context::get_error`]. While a display list is only being compiled, its commands succeed, and their errors come
//! when the list is called. No input makes a method panic.
//!
//! Any method that returns a [`Result`] fails with [`ErrorCode::InvalidOperation`] between [`Context::begin`] and
//! [`Context::end`], unless GL allows it there. A slice that is too short gives the same code, and a refused allocation
//! gives [`ErrorCode::OutOfMemory`].
//!
//! # Cargo features
//!
//! `jit`, on by default, compiles the pipeline with Cranelift. Without it the interpreter draws the same pixels, more
//! slowly, and the crate builds much sooner.

#![forbid(unsafe_code)]
#![warn(missing_debug_implementations)]

// The layers, from the bottom up. Each imports only from those before it, and only the last two know the context.
//
// - `base`: errors, enumerants, values, matrices and locks.
// - `format`: the table of internal formats, how texels are stored, and the caller's formats.
// - `convert`: unpacking, pixel transfer and packing, a row at a time.
// - `image`: the storage of textures, renderbuffers and surfaces.
// - `object`: textures, renderbuffers, framebuffers, surfaces, buffers, and the tables of their names.
// - `commands`: the methods of `Context`, and the state that they set.
// - `context`: the struct that holds that state, and its builder.
//
// Imports name the layer, never the re-exports below. `tests/api/layers.rs` holds the sources to this order.
#[macro_use]
mod base;
mod convert;
mod format;
mod image;
mod object;

// In this order, so that the documentation starts with making a context.
mod context;

mod commands;

pub use base::{CompareFunc, Error, ErrorCode, Result, Value};
pub use commands::backend::{Backend, EngineInfo};
pub use commands::call::{AttribGroups, ClientAttribGroups, Parameter};
pub use commands::capability::Capability;
pub use commands::evaluator::{MapAxis, MapParameter, MapTarget};
pub use commands::feedback::{FeedbackType, Recording, RenderMode};
pub use commands::framebuffer::{AttachmentParameter, BufferMask, FramebufferTarget, RenderbufferParameter};
pub use commands::geometry::{
    ArrayPointer, BufferParameter, BufferTarget, ClientArray, ClientMemory, Component, ComponentType, IndexType,
    InterleavedFormat, MappedBuffer, Primitive, VertexArray, VertexIndex, Vertices,
};
pub use commands::get::StringName;
pub use commands::list::{ListMode, ListNameType};
pub use commands::pixel::{AccumOp, PixelMapValue, PixelStoreParameter, PixelTransferParameter};
pub use commands::state::{
    BlendEquation, BlendFactor, ClipDepthMode, ClipOrigin, ColorControl, Face, FogMode, FogParameter, FogSource,
    HintMode, HintTarget, LightModelParameter, LightParameter, LogicOp, MaterialParameter, MatrixMode, PointParameter,
    PolygonMode, QueryObjectParameter, QueryParameter, QueryTarget, ShadeModel, SpriteOrigin, StencilOp, TexCoord,
    TexGenMode, TexGenParameter, Winding,
};
pub use commands::stats::{InterpretedWork, KernelListing, Stats};
pub use commands::texture::{
    CombineFunc, CombineOperand, CombineSource, TexEnvMode, TexEnvParameter, TexEnvTarget, TexLevelParameter,
};
pub use context::{Context, ContextBuilder, DepthBuffer};
pub use convert::{ChannelOrder, FrameLayout, PixelMap, RowOrder};
pub use format::{InternalFormat, PixelFormat, PixelKind, PixelLayout, PixelType};
pub use object::{
    AttachmentPoint, BufferAccess, BufferUsage, ColorBuffer, DepthTextureMode, FramebufferStatus, ImageTarget, Surface,
    SurfaceBuffer, TexParameter, TextureCompareMode, TextureFilter, TextureTarget, TextureWrap,
};

#[cfg(doctest)]
#[doc = include_str!(concat!("../", env!("CARGO_PKG_README")))]
struct Readme;

#[cfg(doctest)]
#[doc = include_str!("../../docs/guide.md")]
struct Guide;
