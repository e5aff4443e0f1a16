//! A function's stack frame, and the instructions that make, use and leave it.

use iced_x86::{Code, IcedError, Instruction as X86, MemoryOperand, Register};
use regalloc2::{Allocation, RegClass};

use super::allocate::{CALLEE_SAVED, SPILL_BYTES};
use super::machine::{Part, VECTOR_BYTES};
use super::operands::register;

const PAGE: usize = 4096;

/// From the stack pointer up: the function's own slots, the spilled values, and the stack pointer that it came with.
pub struct Frame {
    /// Each holds a vector.
    pub own_slots: usize,
    /// Each has [`SPILL_BYTES`].
    pub spill_slots: usize,
}

impl Frame {
    fn spill_slot(&self, slot: usize) -> MemoryOperand {
        let offset = self.own_slots * VECTOR_BYTES + slot * SPILL_BYTES;
        MemoryOperand::with_base_displ(Register::RSP, offset as i64)
    }

    fn saved_stack_pointer(&self) -> MemoryOperand {
        self.spill_slot(self.spill_slots)
    }

    pub fn enter(&self, body: &mut Vec<X86>) -> Result<(), IcedError> {
        for number in CALLEE_SAVED {
            body.push(X86::with1(Code::Push_r64, Register::RAX + number as u32)?);
        }
        // Vectors on the stack are aligned, or half of them would straddle two cache lines.
        body.push(X86::with2(Code::Mov_r64_rm64, Register::RAX, Register::RSP)?);
        body.push(X86::with2(Code::And_rm64_imm32, Register::RSP, -(VECTOR_BYTES as i32))?);
        // A frame of more than a page touches each in turn, so that it cannot step over the stack's guard page.
        let frame = (self.saved_stack_pointer().displacement as usize + SPILL_BYTES).next_multiple_of(VECTOR_BYTES);
        for done in (0..frame).step_by(PAGE / 2) {
            body.push(X86::with2(Code::Sub_rm64_imm32, Register::RSP, (frame - done).min(PAGE / 2) as i32)?);
            body.push(X86::with2(Code::Mov_rm64_r64, MemoryOperand::with_base(Register::RSP), Register::RAX)?);
        }
        body.push(X86::with2(Code::Mov_rm64_r64, self.saved_stack_pointer(), Register::RAX)?);
        Ok(())
    }

    pub fn leave(&self, body: &mut Vec<X86>) -> Result<(), IcedError> {
        body.push(X86::with2(Code::Mov_r64_rm64, Register::RSP, self.saved_stack_pointer())?);
        for &number in CALLEE_SAVED.iter().rev() {
            body.push(X86::with1(Code::Pop_r64, Register::RAX + number as u32)?);
        }
        // With the vectors' second groups left in use, the caller's older 128-bit instructions would crawl.
        body.extend([X86::with(Code::VEX_Vzeroupper), X86::with(Code::Retnq)]);
        Ok(())
    }

    /// A move that the allocator asks for. At most one side is on the stack.
    pub fn copy(&self, from: Allocation, to: Allocation) -> Result<X86, IcedError> {
        let class = from.as_reg().or(to.as_reg()).expect("one side is a register").class();
        let (load, store) = match class {
            RegClass::Int => (Code::Mov_r64_rm64, Code::Mov_rm64_r64),
            _ => (Code::VEX_Vmovdqu_ymm_ymmm256, Code::VEX_Vmovdqu_ymmm256_ymm),
        };
        match (from.as_stack(), to.as_stack()) {
            (Some(slot), _) => X86::with2(load, register(to, Part::Whole), self.spill_slot(slot.index())),
            (_, Some(slot)) => X86::with2(store, self.spill_slot(slot.index()), register(from, Part::Whole)),
            _ => X86::with2(load, register(to, Part::Whole), register(from, Part::Whole)),
        }
    }
}
