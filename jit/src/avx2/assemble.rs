//! From instructions and their registers to bytes.
//!
//! The code follows its constants. From the stack pointer up, its frame has the function's own slots, the spilled
//! values, and the stack pointer that it came with.

use iced_x86::{
    BlockEncoder, BlockEncoderOptions, Code, FastFormatter, IcedError, Instruction as X86, InstructionBlock,
    MemoryOperand, Register,
};
use regalloc2::{Allocation, Block, Edit, Inst, Output, RegClass};

use super::allocate::{CALLEE_SAVED, SPILL_BYTES};
use super::machine::{Instruction, Outcome, Part, Program, VECTOR_BYTES};
use super::operands::{plain, register};
use crate::CompileError;
use crate::compile::MachineCode;

const BITNESS: u32 = 64;
const PAGE: usize = 4096;
/// The encoder knows a jump's target by the address that it had before. Each block gets a made-up one from here on.
const FIRST_LABEL: u64 = 1 << 40;

pub fn assemble(program: &Program, allocation: &Output, as_text: bool) -> Result<MachineCode, CompileError> {
    let mut bytes = program.constants.as_flattened().to_vec();
    let entry = bytes.len();
    let instructions = Assembler::new(program, allocation).function().map_err(CompileError::failed)?;
    let block = InstructionBlock::new(&instructions, entry as u64);
    let encoded = BlockEncoder::encode(BITNESS, block, BlockEncoderOptions::NONE).map_err(CompileError::failed)?;
    bytes.extend(encoded.code_buffer);
    let assembly = if as_text { listing(&instructions) } else { String::new() };
    Ok(MachineCode { bytes, entry, assembly })
}

/// Addresses in brackets without a register count from the first constant.
fn listing(instructions: &[X86]) -> String {
    let mut formatter = FastFormatter::new();
    formatter.options_mut().set_space_after_operand_separator(true);
    let mut text = String::new();
    for instruction in instructions {
        if let Some(block) = instruction.ip().checked_sub(FIRST_LABEL) {
            text += &format!("block{block}:\n");
        }
        let mut line = String::new();
        formatter.format(instruction, &mut line);
        if let Some(block) = instruction.near_branch_target().checked_sub(FIRST_LABEL) {
            let jump = line.split(' ').next().unwrap_or_default();
            line = format!("{jump} block{block}");
        }
        text += &format!("  {line}\n");
    }
    text
}

struct Assembler<'p> {
    program: &'p Program,
    allocation: &'p Output,
    /// For each block, its instructions without the jump or branch at its end.
    bodies: Vec<Vec<X86>>,
}

impl<'p> Assembler<'p> {
    fn new(program: &'p Program, allocation: &'p Output) -> Self {
        Self { program, allocation, bodies: Vec::new() }
    }

    fn function(mut self) -> Result<Vec<X86>, IcedError> {
        let mut edits = self.allocation.edits.iter().peekable();
        for block in &self.program.blocks {
            let mut body = Vec::new();
            for number in block.instructions.clone() {
                let inst = Inst::new(number);
                let before = regalloc2::ProgPoint::before(inst);
                // The moves after one instruction are also before the next. None follows a block's last.
                while let Some((_, Edit::Move { from, to })) = edits.next_if(|(point, _)| *point <= before) {
                    body.push(self.copy(*from, *to)?);
                }
                match &self.program.instructions[number] {
                    Instruction::Plain(code, operands) => {
                        body.push(plain(*code, operands, self.allocation.inst_allocs(inst)))
                    }
                    Instruction::Enter(_) => self.enter(&mut body)?,
                    Instruction::Return(_) => self.leave(&mut body)?,
                    Instruction::Jump(_) | Instruction::Branch(_) => {}
                }
            }
            self.bodies.push(body);
        }
        self.link()
    }

    /// Joins the bodies with jumps and branches.
    fn link(&self) -> Result<Vec<X86>, IcedError> {
        let kept: Vec<usize> = (0..self.bodies.len()).filter(|&block| !self.only_jumps(block)).collect();
        let mut code = Vec::new();
        for (place, &block) in kept.iter().enumerate() {
            let first = code.len();
            code.extend(&self.bodies[block]);
            let next = kept.get(place + 1).copied();
            let mut targets: Vec<usize> =
                self.program.blocks[block].successors.iter().map(|&to| self.target(to)).collect();
            if let Instruction::Branch(outcome) = *self.last_instruction(block) {
                // Whichever side comes next needs no jump.
                let holds = Some(targets[0]) != next;
                let taken = targets.remove(usize::from(!holds));
                code.push(X86::with_branch(jump_if(outcome, holds), label(taken))?);
            }
            if let Some(&target) = targets.first().filter(|&&target| Some(target) != next) {
                code.push(X86::with_branch(Code::Jmp_rel32_64, label(target))?);
            }
            code[first].set_ip(label(block));
        }
        Ok(code)
    }

    fn last_instruction(&self, block: usize) -> &Instruction {
        &self.program.instructions[self.program.blocks[block].instructions.end - 1]
    }

    fn only_jumps(&self, block: usize) -> bool {
        self.bodies[block].is_empty() && matches!(self.last_instruction(block), Instruction::Jump(_))
    }

    /// The first block on the way from this one that does anything.
    fn target(&self, block: Block) -> usize {
        let block = block.index();
        if self.only_jumps(block) { self.target(self.program.blocks[block].successors[0]) } else { block }
    }

    fn spill_slot(&self, slot: usize) -> MemoryOperand {
        let offset = self.program.stack_slots * VECTOR_BYTES + slot * SPILL_BYTES;
        MemoryOperand::with_base_displ(Register::RSP, offset as i64)
    }

    fn saved_stack_pointer(&self) -> MemoryOperand {
        self.spill_slot(self.allocation.num_spillslots)
    }

    fn enter(&self, body: &mut Vec<X86>) -> Result<(), IcedError> {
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

    fn leave(&self, body: &mut Vec<X86>) -> Result<(), IcedError> {
        body.push(X86::with2(Code::Mov_r64_rm64, Register::RSP, self.saved_stack_pointer())?);
        for &number in CALLEE_SAVED.iter().rev() {
            body.push(X86::with1(Code::Pop_r64, Register::RAX + number as u32)?);
        }
        // With the vectors' second groups left in use, the caller's older 128-bit instructions would crawl.
        body.extend([X86::with(Code::VEX_Vzeroupper), X86::with(Code::Retnq)]);
        Ok(())
    }

    /// A move that the allocator asks for. At most one side is on the stack.
    fn copy(&self, from: Allocation, to: Allocation) -> Result<X86, IcedError> {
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

fn label(block: usize) -> u64 {
    FIRST_LABEL + block as u64
}

/// The jump that is taken if a comparison had this outcome, or with `holds` false if it had not.
fn jump_if(outcome: Outcome, holds: bool) -> Code {
    match (outcome, holds) {
        (Outcome::Below, true) => Code::Jb_rel32_64,
        (Outcome::Below, false) => Code::Jae_rel32_64,
        (Outcome::Differs, true) => Code::Jne_rel32_64,
        (Outcome::Differs, false) => Code::Je_rel32_64,
    }
}
