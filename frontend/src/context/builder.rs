//! The options of a new context.

use std::fmt;
use std::num::NonZeroUsize;
use std::sync::Arc;

use cullet_pipeline::{MAX_SIZE, VectorWidth};
use cullet_tiler::{Budgets, Options};

use super::Context;
use super::shared::Shared;
use crate::base::Result;
use crate::commands::backend::Backend;
use crate::format::InternalFormat;
use crate::object::{Surface, SurfaceFormat};

/// The depth buffer of a context's own framebuffer.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum DepthBuffer {
    /// There is none, and the depth test always passes.
    None,
    /// 16-bit integers.
    Fixed16,
    /// 24-bit integers.
    #[default]
    Fixed24,
    /// 32-bit floats.
    Float,
}

/// Describes a [`Context`], or a [`Surface`].
///
/// ```
/// use cullet::{Context, DepthBuffer};
///
/// let gl = Context::builder(640, 480).depth(DepthBuffer::Float).stencil(true).samples(4).build()?;
/// # Ok::<(), cullet::Error>(())
/// ```
#[derive(Clone)]
#[must_use]
pub struct ContextBuilder {
    width: u32,
    height: u32,
    alpha: bool,
    is_565: bool,
    depth: Option<InternalFormat>,
    stencil: bool,
    accumulation: bool,
    double_buffered: bool,
    samples: u32,
    pub(super) surfaceless: bool,
    pub(super) shared: Option<Arc<Shared>>,
    backend: Backend,
    threads: usize,
    max_width: VectorWidth,
    cache_capacity: usize,
    has_tiny_budgets: bool,
}

impl ContextBuilder {
    pub(crate) fn new(width: u32, height: u32) -> Self {
        Self {
            width,
            height,
            alpha: true,
            is_565: false,
            depth: Some(InternalFormat::DepthComponent24),
            stencil: false,
            accumulation: false,
            double_buffered: false,
            samples: 1,
            surfaceless: false,
            shared: None,
            backend: Backend::default(),
            threads: 0,
            max_width: VectorWidth::default(),
            cache_capacity: 0,
            has_tiny_budgets: false,
        }
    }

    /// Whether the colour buffer keeps alpha, as it does by default.
    pub fn alpha(self, alpha: bool) -> Self {
        Self { alpha, ..self }
    }

    /// The depth buffer, by default of 24 bits.
    pub fn depth(self, depth: DepthBuffer) -> Self {
        let depth = match depth {
            DepthBuffer::None => None,
            DepthBuffer::Fixed16 => Some(InternalFormat::DepthComponent16),
            DepthBuffer::Fixed24 => Some(InternalFormat::DepthComponent24),
            DepthBuffer::Float => Some(InternalFormat::DepthComponent32F),
        };
        Self { depth, ..self }
    }

    /// Whether there is a stencil buffer of 8 bits. By default there is none.
    pub fn stencil(self, stencil: bool) -> Self {
        Self { stencil, ..self }
    }

    /// Whether there is an accumulation buffer. By default there is none.
    pub fn accumulation(self, accumulation: bool) -> Self {
        Self { accumulation, ..self }
    }

    /// The least number of samples in a pixel, at most 4. A pixel has one, by default, or four.
    pub fn samples(self, samples: u32) -> Self {
        Self { samples: if samples <= 1 { 1 } else { samples.max(4) }, ..self }
    }

    /// Whether there is a separate back buffer, for [`Surface::swap_buffers`]. By default there is none.
    pub fn double_buffered(self, double_buffered: bool) -> Self {
        Self { double_buffered, ..self }
    }

    /// Whether the context starts without a default framebuffer, until [`Context::set_surfaces`] gives it one. The size
    /// and the options of the buffers then do not apply. By default it has one.
    pub fn surfaceless(self, surfaceless: bool) -> Self {
        Self { surfaceless, ..self }
    }

    /// Whether the colour buffer stands for one with 5, 6 and 5 bits and no alpha. It is for the C library, and is not
    /// stable. Queries and GL's reads give those bits. `read_frame` gives all 8, and the caller keeps the top ones.
    #[doc(hidden)]
    pub fn rgb565(self, is_565: bool) -> Self {
        Self { is_565, ..self }
    }

    /// What runs the pipeline.
    pub fn backend(self, backend: Backend) -> Self {
        Self { backend, ..self }
    }

    /// The most threads that draw at once, the caller's among them. Zero, the default, is one for each CPU that the
    /// process may use.
    pub fn threads(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    /// Holds generated code to vectors of at most this many bits, but never under 128. Zero, the default, allows the
    /// widest that Cullet has for the CPU: 256 bits with AVX2. The pixels are the same at any width.
    pub fn max_vector_bits(self, bits: usize) -> Self {
        let max_width = if bits == 0 { VectorWidth::default() } else { VectorWidth::at_most(bits) };
        Self { max_width, ..self }
    }

    /// Gives the context a cache of its own for this many kernels. With zero, the default, it shares the process's.
    pub fn cache_capacity(self, kernels: usize) -> Self {
        Self { cache_capacity: kernels, ..self }
    }

    /// Makes small scenes take the engine's paths for huge ones. It is for Cullet's own tests, and is not stable.
    #[doc(hidden)]
    pub fn tiny_budgets(self, has_tiny_budgets: bool) -> Self {
        Self { has_tiny_budgets, ..self }
    }

    /// Shares display lists, buffers, textures and renderbuffers with another context, and the framebuffers of
    /// [`Context::bind_shared_framebuffer`].
    ///
    /// A change that one context has [finished](Context::finish) shows in another once that binds the object again, or
    /// calls [`Context::refresh_shared_objects`].
    pub fn share_with(self, other: &Context) -> Self {
        Self { shared: Some(other.shared.clone()), ..self }
    }

    /// Makes the context.
    ///
    /// # Errors
    ///
    /// [`InvalidValue`](crate::ErrorCode::InvalidValue) for a side above 16,384 or more than 4 samples, and
    /// [`OutOfMemory`](crate::ErrorCode::OutOfMemory) if the framebuffer is refused.
    pub fn build(&self) -> Result<Context> {
        Context::new(self)
    }

    /// Makes a surface with the size and the buffers of the context's framebuffer. The other options do not apply.
    ///
    /// # Errors
    ///
    /// Those of [`build`](Self::build).
    pub fn build_surface(&self) -> Result<Surface> {
        let Self { width, height, samples, .. } = *self;
        ensure!(width.max(height) <= MAX_SIZE, InvalidValue, "{width}×{height} has a side above {MAX_SIZE}");
        ensure!(samples <= 4, InvalidValue, "{samples} samples are more than 4");
        let format = SurfaceFormat {
            color: if self.alpha && !self.is_565 { InternalFormat::Rgba8 } else { InternalFormat::Rgb8 },
            is_565: self.is_565,
            depth: self.depth,
            stencil: self.stencil.then_some(InternalFormat::StencilIndex8),
            multisampled: samples > 1,
            double_buffered: self.double_buffered,
            has_accumulation: self.accumulation,
        };
        Surface::new(format, [width, height])
    }

    pub(crate) fn renderer_options(&self) -> Options {
        Options {
            backend: self.backend.of_engine(),
            threads: NonZeroUsize::new(self.threads),
            cache_capacity: NonZeroUsize::new(self.cache_capacity),
            max_width: self.max_width,
            budgets: if self.has_tiny_budgets { Budgets::TINY } else { Budgets::default() },
        }
    }
}

impl fmt::Debug for ContextBuilder {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter
            .debug_struct("ContextBuilder")
            .field("size", &[self.width, self.height])
            .field("samples", &self.samples)
            .field("backend", &self.backend)
            .finish_non_exhaustive()
    }
}
