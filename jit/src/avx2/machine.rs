//! x86 instructions whose registers are still virtual.

use std::ops::Range;

use arrayvec::ArrayVec;
use iced_x86::Code;
use regalloc2::{Block, VReg};

/// Bytes in a vector.
pub const VECTOR_BYTES: usize = 32;

/// The part of a register that an operand names.
#[derive(Clone, Copy, Debug)]
pub enum Part {
    /// A vector of 256 bits, or an integer of 64.
    Whole,
    /// A vector's first group, or an integer's low 32 bits. Writing this clears the rest.
    Half,
    /// An integer's low 8 bits.
    LowByte,
}

/// A place in memory: `base + index * scale + offset`.
#[derive(Clone, Copy, Debug)]
pub struct Address {
    pub base: Base,
    /// With its scale: 1, 2, 4 or 8.
    pub index: Option<(VReg, u32)>,
    pub offset: i64,
}

#[derive(Clone, Copy, Debug)]
pub enum Base {
    Register(VReg),
    /// The start of the function's own stack slots.
    Slots,
    /// The start of [`Program::constants`].
    Constants,
}

#[derive(Clone, Copy, Debug)]
pub enum Operand {
    Read(VReg, Part),
    Write(VReg, Part),
    /// Most integer instructions write their result over their first operand.
    Change {
        from: VReg,
        to: VReg,
    },
    Memory(Address),
    Byte(u8),
    /// 32 bits that stand for 64 with the same sign.
    Small(i32),
    Large(i64),
}

#[derive(Clone, Debug)]
pub enum Instruction {
    Plain(Code, ArrayVec<Operand, 4>),
    /// Gives a name to the function's argument.
    Enter(VReg),
    Return(VReg),
    /// To the block's one successor, with values for its parameters.
    Jump(Vec<VReg>),
    /// To the block's first successor if the last comparison came out so, or else to its second.
    Branch(Outcome),
}

/// What a comparison of unsigned integers may find.
#[derive(Clone, Copy, Debug)]
pub enum Outcome {
    Below,
    Differs,
}

/// Instructions that run one after the other. The last is a jump, a branch or the return.
#[derive(Default)]
pub struct BasicBlock {
    pub params: Vec<VReg>,
    /// Its part of [`Program::instructions`].
    pub instructions: Range<usize>,
    pub successors: Vec<Block>,
    pub predecessors: Vec<Block>,
}

#[derive(Default)]
pub struct Program {
    /// In the order in which they lie in memory.
    pub blocks: Vec<BasicBlock>,
    pub instructions: Vec<Instruction>,
    pub constants: Vec<[u8; VECTOR_BYTES]>,
    pub virtual_registers: usize,
    /// Each holds a vector.
    pub stack_slots: usize,
}
