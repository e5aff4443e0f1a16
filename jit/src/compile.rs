//! From a key to machine code.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::{fmt, io};

use cranelift_codegen::control::ControlPlane;
use cranelift_codegen::dominator_tree::DominatorTree;
use cranelift_codegen::flowgraph::ControlFlowGraph;
use cranelift_codegen::ir::{AbiParam, Function, Signature, UserFuncName, types};
use cullet_pipeline::{KernelKey, VectorWidth};

use crate::emit::Emitter;
use crate::target::{Target, widest_vectors};
use crate::{cover, cull, position, setup, shade, stack, varying};

/// Why there is no kernel.
#[derive(Clone, Debug)]
pub enum CompileError {
    /// The host would not map memory for it or for the compiler's stack, or would not let it run.
    NoExecutableMemory(String),
    /// Cranelift does not support the CPU, or could not compile the key.
    Failed(String),
}

impl CompileError {
    pub(crate) fn failed(cause: impl fmt::Display) -> Self {
        Self::Failed(cause.to_string())
    }

    pub(crate) fn no_memory(cause: io::Error) -> Self {
        Self::NoExecutableMemory(cause.to_string())
    }
}

impl fmt::Display for CompileError {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::NoExecutableMemory(cause) => write!(f, "the host refused executable memory: {cause}"),
            Self::Failed(cause) => f.write_str(cause),
        }
    }
}

impl std::error::Error for CompileError {}

/// A kernel as text.
#[derive(Clone, Debug)]
pub struct Listing {
    /// Cranelift's intermediate representation.
    pub ir: String,
    /// The machine code.
    pub assembly: String,
}

/// One function, which needs no relocation.
pub(crate) struct MachineCode {
    pub bytes: Vec<u8>,
    /// Where in them it starts.
    pub entry: usize,
    /// Empty unless it was asked for.
    pub assembly: String,
}

/// The kernel that this machine gets for a key, as text.
pub fn listing(key: &KernelKey, width: VectorWidth) -> Result<Listing, CompileError> {
    guarded(|| list(key, width, &Target::host()?))
}

/// The kernel that another architecture would get, as text.
pub fn listing_for(key: &KernelKey, triple: &str) -> Result<Listing, CompileError> {
    guarded(|| list(key, VectorWidth::Bits128, &Target::foreign(triple)?))
}

fn list(key: &KernelKey, width: VectorWidth, target: &Target) -> Result<Listing, CompileError> {
    let (function, code) = compile(key, width, target, true)?;
    Ok(Listing { ir: function.display().to_string(), assembly: code.assembly })
}

/// Runs all that calls Cranelift: on a stack that is large enough, and with a panic as a failure like any other, after
/// which the interpreter can still draw.
pub(crate) fn guarded<T>(work: impl FnOnce() -> Result<T, CompileError>) -> Result<T, CompileError> {
    let caught = || catch_unwind(AssertUnwindSafe(work));
    let outcome = stack::on_large_stack(caught).map_err(CompileError::no_memory)?;
    outcome.unwrap_or_else(|_| Err(CompileError::failed("the compiler panicked")))
}

/// The code of one stage of a pipeline with this `width`. With `as_text`, it comes with its disassembly.
pub(crate) fn compile(
    key: &KernelKey,
    width: VectorWidth,
    target: &Target,
    as_text: bool,
) -> Result<(Function, MachineCode), CompileError> {
    if width > widest_vectors() {
        return Err(CompileError::failed(format_args!("the CPU lacks vectors of {} bits", width.bits())));
    }
    let function = build(key, width, target);
    if cfg!(debug_assertions) {
        cranelift_codegen::verify_function(&function, &*target.isa).map_err(CompileError::failed)?;
    }
    let code = match own_width(key, width) {
        #[cfg(all(target_arch = "x86_64", unix))]
        VectorWidth::Bits256 => crate::avx2::compile(&function, as_text)?,
        _ => with_cranelift(&function, target, as_text)?,
    };
    Ok((function, code))
}

/// The width of a stage's own vectors. Those that work on primitives move data more than they compute, and stay narrow.
fn own_width(key: &KernelKey, width: VectorWidth) -> VectorWidth {
    match key {
        KernelKey::Position(_) | KernelKey::Varying(_) | KernelKey::Shade(_) => width,
        KernelKey::Cull(_) | KernelKey::Setup(_) | KernelKey::Cover(_) => VectorWidth::Bits128,
    }
}

fn with_cranelift(function: &Function, target: &Target, as_text: bool) -> Result<MachineCode, CompileError> {
    // Not `Context::compile`: that would first remove the block parameters that `Typed::with_loads_folded` adds.
    let flow = ControlFlowGraph::with_function(function);
    let dominators = DominatorTree::with_function(function, &flow);
    let mut allocator_memory = Default::default();
    let mut control_plane = ControlPlane::default();
    let code = target.isa.compile_function(function, &dominators, &mut allocator_memory, as_text, &mut control_plane);
    let code = code.map_err(CompileError::failed)?.apply_params(&function.params);
    if !code.buffer.relocs().is_empty() {
        return Err(CompileError::failed("the CPU would need a library call for a vector operation"));
    }
    Ok(MachineCode { bytes: code.code_buffer().to_vec(), entry: 0, assembly: code.vcode.unwrap_or_default() })
}

fn build(key: &KernelKey, width: VectorWidth, target: &Target) -> Function {
    let mut signature = Signature::new(target.isa.default_call_conv());
    signature.params.push(AbiParam::new(types::I64));
    signature.returns.push(AbiParam::new(types::I64));
    let mut function = Function::with_name_signature(UserFuncName::testcase(key.stage()), signature);
    Emitter::define(&mut function, target.isa.frontend_config(), target.x86, own_width(key, width), |arguments| {
        match key {
            KernelKey::Position(key) => position::emit(key, arguments),
            KernelKey::Cull(key) => cull::emit(key, arguments),
            KernelKey::Varying(key) => varying::emit(key, arguments),
            KernelKey::Setup(key) => setup::emit(key, arguments),
            KernelKey::Cover(key) => cover::emit(key, width.groups(), arguments),
            KernelKey::Shade(key) => shade::emit(key, arguments),
        }
    });
    function.dfg.resolve_all_aliases();
    function
}
