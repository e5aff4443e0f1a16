//! A second lowering of the emitters' IR, to AVX2's 256-bit vectors. Cranelift's own stops at 128 bits.
//!
//! It knows only the operations that the wide stages use, and fails to compile any other. Like Cranelift here, it keeps
//! their order.
//!
//! 1. `select` turns each operation into [`machine`] instructions on virtual registers, with `scalar`, `vector`,
//!    `shuffle` and `groups` as its tables, and `values` and `address` to say what may be folded into what.
//! 2. `allocate` has regalloc2 choose real registers.
//! 3. `assemble` fills in the `operands`, adds the `frame` and the jumps, and has iced-x86 encode it all.
//!
//! Instructions go by iced-x86's names, which spell out their operands. `VEX_Vpaddd_ymm_ymm_ymmm256` is `vpaddd` with
//! a 256-bit register (`ymm`) for the result, one to read, and a third operand that is a register or 256 bits of
//! memory. An `xmm` is a register's first group, and `rm64` is a 64-bit general register or memory.

mod address;
mod allocate;
mod assemble;
mod frame;
mod groups;
mod listing;
mod machine;
mod operands;
mod scalar;
mod select;
mod shuffle;
mod values;
mod vector;

use cranelift_codegen::ir::Function;

use crate::CompileError;
use crate::compile::MachineCode;

/// Whether this CPU runs the code.
pub fn is_supported() -> bool {
    is_x86_feature_detected!("avx2") && is_x86_feature_detected!("bmi2")
}

/// With `as_text`, the code comes with its listing.
pub fn compile(function: &Function, as_text: bool) -> Result<MachineCode, CompileError> {
    let program = select::select(function);
    let allocation = allocate::allocate(&program)?;
    assemble::assemble(&program, &allocation, as_text)
}
