//! The CPU that code is made for.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicU8, Ordering};

use cranelift_codegen::isa::{self, OwnedTargetIsa};
use cranelift_codegen::settings::{self, Configurable};
use cullet_pipeline::VectorWidth;
use target_lexicon::{Architecture, Endianness, PointerWidth, Triple};

use crate::CompileError;

/// How much of the host's instructions kernels use. All give the same bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum InstructionSet {
    /// All that help.
    Host,
    /// On x86-64, nothing after SSE4.1.
    Baseline,
    /// As `Baseline`, and in the forms that other architectures get.
    Portable,
}

const SETTINGS: [(&str, &str); 4] = [
    // `compile` runs the verifier itself, in debug builds.
    ("enable_verifier", "false"),
    // Kernels call nothing, so nothing unwinds through them.
    ("unwind_info", "false"),
    // A frame of more than a page touches each in turn, so that it cannot step over the stack's guard page.
    ("enable_probestack", "true"),
    ("probestack_strategy", "inline"),
];

/// The flags of the x86 extensions that [`InstructionSet::Baseline`] goes without.
const AFTER_SSE41: [&str; 8] =
    ["has_sse42", "has_avx", "has_avx2", "has_fma", "has_bmi1", "has_bmi2", "has_avx512f", "has_avx512vl"];

static RESTRICTION: AtomicU8 = AtomicU8::new(InstructionSet::Host as u8);

/// Limits every later compile in this process, so that tests can play other CPUs.
pub fn restrict(instructions: InstructionSet) {
    RESTRICTION.store(instructions as u8, Ordering::Relaxed);
}

/// The widest vectors that kernels can have on this machine, as far as [`restrict`] allows.
pub fn widest_vectors() -> VectorWidth {
    #[cfg(all(target_arch = "x86_64", unix))]
    if RESTRICTION.load(Ordering::Relaxed) == InstructionSet::Host as u8 && crate::avx2::is_supported() {
        return VectorWidth::Bits256;
    }
    VectorWidth::Bits128
}

#[derive(Clone)]
pub struct Target {
    pub isa: OwnedTargetIsa,
    /// Whether x86's own instructions may stand in for their portable forms.
    pub x86: bool,
}

impl Target {
    /// This machine, as far as [`restrict`] allows.
    pub fn host() -> Result<Self, CompileError> {
        const SETS: [InstructionSet; 3] = [InstructionSet::Host, InstructionSet::Baseline, InstructionSet::Portable];
        static TARGETS: [OnceLock<Result<Target, CompileError>>; 3] = [const { OnceLock::new() }; 3];
        let index = usize::from(RESTRICTION.load(Ordering::Relaxed));
        TARGETS[index].get_or_init(|| Self::detect(SETS[index])).clone()
    }

    fn detect(instructions: InstructionSet) -> Result<Self, CompileError> {
        let is_x86 = Triple::host().architecture == Architecture::X86_64;
        let mut builder = cranelift_native::builder().map_err(CompileError::failed)?;
        if is_x86 && instructions != InstructionSet::Host {
            for later in AFTER_SSE41 {
                builder.set(later, "false").map_err(CompileError::failed)?;
            }
        }
        let target = Self::new(builder, is_x86 && instructions != InstructionSet::Portable)?;
        if target.isa.isa_flags().iter().any(|flag| flag.name == "has_sse41" && flag.as_bool() == Some(false)) {
            return Err(CompileError::failed("the CPU lacks SSE4.1"));
        }
        Ok(target)
    }

    /// Another architecture, if Cranelift was built with it.
    pub fn foreign(triple: &str) -> Result<Self, CompileError> {
        Self::new(isa::lookup_by_name(triple).map_err(CompileError::failed)?, false)
    }

    fn new(builder: isa::Builder, x86: bool) -> Result<Self, CompileError> {
        let triple = builder.triple();
        if triple.pointer_width() != Ok(PointerWidth::U64) || triple.endianness() != Ok(Endianness::Little) {
            return Err(CompileError::failed("kernels need a little-endian 64-bit CPU"));
        }
        let mut flags = settings::builder();
        for (name, value) in SETTINGS {
            flags.set(name, value).map_err(CompileError::failed)?;
        }
        Ok(Self { isa: builder.finish(settings::Flags::new(flags)).map_err(CompileError::failed)?, x86 })
    }
}
