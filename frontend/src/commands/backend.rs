//! The choice of what runs the pipeline.

use std::fmt;

use crate::Context;
use crate::base::Result;

/// What runs the pipeline. Every back end draws exactly the same pixels.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Backend {
    /// Generated code, with the interpreter for small work while that compiles, and for all work if it cannot.
    #[default]
    Auto,
    /// Generated code only. Where there can be none, drawing fails.
    Jit,
    /// The interpreter only.
    Interpreter,
}

impl Backend {
    pub(crate) fn of_engine(self) -> cullet_tiler::Backend {
        match self {
            Self::Auto => cullet_tiler::Backend::Auto,
            Self::Jit => cullet_tiler::Backend::Jit,
            Self::Interpreter => cullet_tiler::Backend::Interpreter,
        }
    }
}

/// What really draws for a context on this host. `Display` writes it as one line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct EngineInfo {
    /// Why the interpreter takes all the work, in words for people. `None` if generated code does it.
    pub why_interpreted: Option<&'static str>,
    /// The width of the generated code's widest vectors. The interpreter has none.
    pub vector_bits: Option<usize>,
    /// The most threads that draw, the caller's among them.
    pub threads: usize,
}

impl fmt::Display for EngineInfo {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self.why_interpreted {
            Some(cause) => write!(formatter, "back end: interpreter ({cause}); ")?,
            None => write!(formatter, "back end: JIT; ")?,
        }
        match self.vector_bits {
            Some(bits) => write!(formatter, "vector width: {bits} bits; ")?,
            None => write!(formatter, "vector width: scalar; ")?,
        }
        write!(formatter, "threads: {}", self.threads)
    }
}

/// # Back ends
impl Context {
    /// The back end, vector width and threads in use. Under [`Backend::Auto`] it compiles a small kernel to find out.
    pub fn engine_info(&self) -> EngineInfo {
        let why_interpreted = self.renderer.why_interpreted();
        let kernel_bits = self.renderer.vector_width().bits();
        EngineInfo {
            why_interpreted,
            vector_bits: why_interpreted.is_none().then_some(kernel_bits),
            threads: self.renderer.threads(),
        }
    }

    /// Changes what runs the pipeline from the next draw on.
    pub fn set_backend(&mut self, backend: Backend) -> Result<()> {
        self.immediate(|gl| {
            gl.renderer.set_backend(backend.of_engine());
            Ok(())
        })
    }
}
