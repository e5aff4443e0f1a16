//! The choice of what runs the pipeline.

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

/// # Back ends
impl Context {
    /// Changes what runs the pipeline from the next draw on.
    pub fn set_backend(&mut self, backend: Backend) -> Result<()> {
        self.immediate(|gl| {
            gl.renderer.set_backend(backend.of_engine());
            Ok(())
        })
    }
}
