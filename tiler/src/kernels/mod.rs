//! Finds the code for each stage of a draw: a cached kernel, or the interpreter.

#[cfg(feature = "jit")]
mod background;
#[cfg(feature = "jit")]
mod cache;
#[cfg(feature = "jit")]
mod compiled;
mod key_hasher;
mod program;
mod programs;
#[cfg(all(test, feature = "jit"))]
mod tests;
#[cfg(not(feature = "jit"))]
mod uncompiled;

#[cfg(feature = "jit")]
pub(crate) use compiled::{Code, Library};
pub(crate) use program::{Program, RasterStages};
pub(crate) use programs::Programs;
#[cfg(not(feature = "jit"))]
pub(crate) use uncompiled::{Code, Library};

/// What runs the stages.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Backend {
    /// Generated code, with the interpreter standing in while a kernel is not ready or if it cannot be had.
    #[default]
    Auto,
    /// Generated code only.
    Jit,
    /// The interpreter only.
    Interpreter,
}

/// One kernel as text.
#[derive(Clone, Debug)]
pub struct Listing {
    /// The stage's name.
    pub stage: &'static str,
    /// The key that it is specialised to.
    pub key: String,
    /// How long it takes to compile.
    pub compile_time: std::time::Duration,
    /// Cranelift's intermediate representation.
    pub ir: String,
    /// The machine code.
    pub assembly: String,
}
