//! From instructions and their registers to bytes. The code follows its constants.

use iced_x86::{BlockEncoder, BlockEncoderOptions, Code, IcedError, Instruction as X86, InstructionBlock};
use regalloc2::{Block, Edit, Inst, Output};

use super::frame::Frame;
use super::listing::listing;
use super::machine::{Instruction, Outcome, Program};
use super::operands::plain;
use crate::CompileError;
use crate::compile::MachineCode;

const BITNESS: u32 = 64;
/// The encoder knows a jump's target by the address that it had before. Each block gets a made-up one from here on.
pub const FIRST_LABEL: u64 = 1 << 40;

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
        let frame = Frame { own_slots: self.program.stack_slots, spill_slots: self.allocation.num_spillslots };
        let mut edits = self.allocation.edits.iter().peekable();
        for block in &self.program.blocks {
            let mut body = Vec::new();
            for number in block.instructions.clone() {
                let inst = Inst::new(number);
                let before = regalloc2::ProgPoint::before(inst);
                // The moves after one instruction are also before the next. None follows a block's last.
                while let Some((_, Edit::Move { from, to })) = edits.next_if(|(point, _)| *point <= before) {
                    body.push(frame.copy(*from, *to)?);
                }
                match &self.program.instructions[number] {
                    Instruction::Plain(code, operands) => {
                        body.push(plain(*code, operands, self.allocation.inst_allocs(inst)))
                    }
                    Instruction::Enter(_) => frame.enter(&mut body)?,
                    Instruction::Return(_) => frame.leave(&mut body)?,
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
