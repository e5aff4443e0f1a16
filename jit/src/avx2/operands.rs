//! Fills in an instruction's operands, once its registers are real.

use iced_x86::{Code, Instruction as X86, OpKind, Register};
use regalloc2::{Allocation, RegClass};

use super::machine::{Address, Base, Operand, Part};

/// `registers` are in the order of the operands that need them.
pub fn plain(code: Code, operands: &[Operand], registers: &[Allocation]) -> X86 {
    let mut instruction = X86::default();
    instruction.set_code(code);
    let mut registers = registers.iter().copied();
    let mut next = |part: Part| register(registers.next().expect("every register was allocated"), part);
    for (place, &operand) in (0..).zip(operands) {
        let kind = match operand {
            Operand::Read(_, part) | Operand::Write(_, part) => {
                instruction.set_op_register(place, next(part));
                OpKind::Register
            }
            Operand::Change { .. } => {
                let [from, _same] = [next(Part::Whole), next(Part::Whole)];
                instruction.set_op_register(place, from);
                OpKind::Register
            }
            Operand::Memory(address) => {
                set_address(&mut instruction, address, || next(Part::Whole));
                OpKind::Memory
            }
            Operand::Byte(byte) => {
                instruction.set_immediate8(byte);
                OpKind::Immediate8
            }
            Operand::Small(integer) => {
                instruction.set_immediate32to64(integer.into());
                OpKind::Immediate32to64
            }
            Operand::Large(integer) => {
                instruction.set_immediate64(integer.cast_unsigned());
                OpKind::Immediate64
            }
        };
        instruction.set_op_kind(place, kind);
    }
    instruction
}

fn set_address(instruction: &mut X86, Address { base, index, offset }: Address, mut next: impl FnMut() -> Register) {
    instruction.set_memory_base(match base {
        Base::Register(_) => next(),
        Base::Slots => Register::RSP,
        // The encoder turns the offset, which counts from the start of the kernel, into one from the instruction.
        Base::Constants => Register::RIP,
    });
    if let Some((_, scale)) = index {
        instruction.set_memory_index(next());
        instruction.set_memory_index_scale(scale);
    }
    instruction.set_memory_displacement64(offset.cast_unsigned());
    // One byte is only the least: the encoder takes more if the offset needs them.
    instruction.set_memory_displ_size(u32::from(offset != 0));
}

pub fn register(allocation: Allocation, part: Part) -> Register {
    let register = allocation.as_reg().expect("operands ask for registers");
    let number = register.hw_enc() as u32;
    match (register.class(), part) {
        (RegClass::Int, Part::Whole) => Register::RAX + number,
        (RegClass::Int, Part::Half) => Register::EAX + number,
        // After the first four, the list has four names for second bytes.
        (RegClass::Int, Part::LowByte) if number < 4 => Register::AL + number,
        (RegClass::Int, Part::LowByte) => Register::SPL + (number - 4),
        (_, Part::Whole) => Register::YMM0 + number,
        (_, _) => Register::XMM0 + number,
    }
}
