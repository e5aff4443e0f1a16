//! The options of a new context.

use std::fmt;
use std::num::NonZeroUsize;
use std::sync::Arc;

use cullet_pipeline::MAX_SIZE;
use cullet_pipeline::numeric::DepthFormat;
use cullet_tiler::Options;

use super::Context;
use super::shared::Shared;
use crate::base::Result;
use crate::commands::backend::Backend;
use crate::commands::framebuffer::FrameFormat;
use crate::format::InternalFormat;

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

/// Describes a [`Context`].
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
    pub(crate) width: u32,
    pub(crate) height: u32,
    pub(crate) alpha: bool,
    pub(crate) depth: Option<DepthFormat>,
    pub(crate) stencil: bool,
    pub(crate) accumulation: bool,
    pub(crate) samples: u32,
    pub(crate) shared: Option<Arc<Shared>>,
    backend: Backend,
    threads: usize,
    cache_capacity: usize,
}

impl ContextBuilder {
    pub(crate) fn new(width: u32, height: u32) -> Self {
        Self {
            width,
            height,
            alpha: true,
            depth: Some(DepthFormat::Fixed24),
            stencil: false,
            accumulation: false,
            samples: 1,
            shared: None,
            backend: Backend::default(),
            threads: 0,
            cache_capacity: 0,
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
            DepthBuffer::Fixed16 => Some(DepthFormat::Fixed16),
            DepthBuffer::Fixed24 => Some(DepthFormat::Fixed24),
            DepthBuffer::Float => Some(DepthFormat::Float),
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

    /// What runs the pipeline.
    pub fn backend(self, backend: Backend) -> Self {
        Self { backend, ..self }
    }

    /// The most threads that draw at once, the caller's among them. Zero, the default, is one for each CPU that the
    /// process may use.
    pub fn threads(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    /// Gives the context a cache of its own for this many kernels. With zero, the default, it shares the process's.
    pub fn cache_capacity(self, kernels: usize) -> Self {
        Self { cache_capacity: kernels, ..self }
    }

    /// Shares display lists, buffers, textures and renderbuffers with another context.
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
        let Self { width, height, samples, .. } = *self;
        ensure!(width.max(height) <= MAX_SIZE, InvalidValue, "{width}×{height} has a side above {MAX_SIZE}");
        ensure!(samples <= 4, InvalidValue, "{samples} samples are more than 4");
        Context::new(self)
    }

    pub(crate) fn frame_format(&self) -> FrameFormat {
        let depth = self.depth.map(|format| match format {
            DepthFormat::Fixed16 => InternalFormat::DepthComponent16,
            DepthFormat::Fixed24 => InternalFormat::DepthComponent24,
            DepthFormat::Float => InternalFormat::DepthComponent32F,
        });
        FrameFormat {
            color: if self.alpha { InternalFormat::Rgba8 } else { InternalFormat::Rgb8 },
            depth,
            stencil: self.stencil.then_some(InternalFormat::StencilIndex8),
            multisampled: self.samples > 1,
        }
    }

    pub(crate) fn renderer_options(&self) -> Options {
        Options {
            backend: self.backend.of_engine(),
            threads: NonZeroUsize::new(self.threads),
            cache_capacity: NonZeroUsize::new(self.cache_capacity),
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
