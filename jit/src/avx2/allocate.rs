//! Register allocation: describes a [`Program`] to regalloc2.

use std::ops::Range;

use regalloc2::{Block, Inst, InstRange, MachineEnv, Output, PReg, PRegSet, RegClass, RegallocOptions, VReg};

use super::machine::{Address, Base, Instruction, Operand, Program, VECTOR_BYTES};
use crate::CompileError;

// General registers by their numbers, in the System V calling convention.
const RESULT: usize = 0;
const STACK_POINTER: usize = 4;
const ARGUMENT: usize = 7;
/// A function must hand these back as it got them.
pub const CALLEE_SAVED: [usize; 6] = [3, 5, 12, 13, 14, 15];
/// There are as many general registers as vector ones.
const REGISTERS: usize = 16;

/// The unit in which regalloc2 counts the room for values that it spills to the stack.
pub const SPILL_BYTES: usize = 8;

/// Each instruction gets its registers in the order of its operands.
pub fn allocate(program: &Program) -> Result<Output, CompileError> {
    let mut described = Described { program, registers: Vec::new(), ranges: Vec::new() };
    for instruction in &program.instructions {
        let first = described.registers.len();
        list_registers(instruction, &mut described.registers);
        described.ranges.push(first..described.registers.len());
    }
    let options = RegallocOptions { validate_ssa: cfg!(debug_assertions), ..RegallocOptions::default() };
    regalloc2::run(&described, &machine(), &options).map_err(CompileError::failed)
}

fn machine() -> MachineEnv {
    let general = |number: usize| PReg::new(number, RegClass::Int);
    let is_free = |number: &usize| *number != STACK_POINTER && !CALLEE_SAVED.contains(number);
    let vectors = (0..REGISTERS).map(|number| PReg::new(number, RegClass::Float)).collect();
    let none = PRegSet::empty();
    MachineEnv {
        preferred_regs_by_class: [(0..REGISTERS).filter(is_free).map(general).collect(), vectors, none],
        non_preferred_regs_by_class: [CALLEE_SAVED.into_iter().map(general).collect(), none, none],
        scratch_by_class: [None; 3],
        fixed_stack_slots: Vec::new(),
    }
}

fn list_registers(instruction: &Instruction, list: &mut Vec<regalloc2::Operand>) {
    use regalloc2::Operand as Needs;
    let general = |number: usize| PReg::new(number, RegClass::Int);
    let operands = match instruction {
        Instruction::Plain(_, operands) => operands,
        Instruction::Enter(argument) => return list.push(Needs::reg_fixed_def(*argument, general(ARGUMENT))),
        Instruction::Return(result) => return list.push(Needs::reg_fixed_use(*result, general(RESULT))),
        Instruction::Jump(_) | Instruction::Branch(_) => return,
    };
    for &operand in operands {
        match operand {
            Operand::Read(register, _) => list.push(Needs::reg_use(register)),
            Operand::Write(register, _) => list.push(Needs::reg_def(register)),
            // It is always an instruction's first operand.
            Operand::Change { from, to } => list.extend([Needs::reg_use(from), Needs::reg_reuse_def(to, 0)]),
            Operand::Memory(Address { base, index, .. }) => {
                if let Base::Register(base) = base {
                    list.push(Needs::reg_use(base));
                }
                list.extend(index.map(|(index, _)| Needs::reg_use(index)));
            }
            Operand::Byte(_) | Operand::Small(_) | Operand::Large(_) => {}
        }
    }
}

struct Described<'p> {
    program: &'p Program,
    registers: Vec<regalloc2::Operand>,
    /// Each instruction's part of `registers`.
    ranges: Vec<Range<usize>>,
}

impl regalloc2::Function for Described<'_> {
    fn num_insts(&self) -> usize {
        self.program.instructions.len()
    }

    fn num_blocks(&self) -> usize {
        self.program.blocks.len()
    }

    fn num_vregs(&self) -> usize {
        self.program.virtual_registers
    }

    fn entry_block(&self) -> Block {
        Block::new(0)
    }

    fn block_insns(&self, block: Block) -> InstRange {
        let Range { start, end } = self.program.blocks[block.index()].instructions;
        InstRange::new(Inst::new(start), Inst::new(end))
    }

    fn block_succs(&self, block: Block) -> &[Block] {
        &self.program.blocks[block.index()].successors
    }

    fn block_preds(&self, block: Block) -> &[Block] {
        &self.program.blocks[block.index()].predecessors
    }

    fn block_params(&self, block: Block) -> &[VReg] {
        &self.program.blocks[block.index()].params
    }

    fn is_ret(&self, inst: Inst) -> bool {
        matches!(self.program.instructions[inst.index()], Instruction::Return(_))
    }

    fn is_branch(&self, inst: Inst) -> bool {
        matches!(self.program.instructions[inst.index()], Instruction::Jump(_) | Instruction::Branch(_))
    }

    fn branch_blockparams(&self, _: Block, inst: Inst, _: usize) -> &[VReg] {
        match &self.program.instructions[inst.index()] {
            Instruction::Jump(arguments) => arguments,
            _ => &[],
        }
    }

    fn inst_operands(&self, inst: Inst) -> &[regalloc2::Operand] {
        &self.registers[self.ranges[inst.index()].clone()]
    }

    fn inst_clobbers(&self, _: Inst) -> PRegSet {
        PRegSet::empty()
    }

    fn spillslot_size(&self, class: RegClass) -> usize {
        if class == RegClass::Int { 1 } else { VECTOR_BYTES / SPILL_BYTES }
    }
}
