//! Folds the sums that make a pointer into the address of the instruction that uses it.

use cranelift_codegen::ir::{Inst, InstructionData, Opcode, Value};

use super::machine::{Address, Base, Operand, VECTOR_BYTES};
use super::select::Selector;

impl Selector<'_> {
    /// The memory that a load, a store or a [`GroupOp`](crate::emit::GroupOp) touches.
    pub fn memory(&mut self, inst: Inst) -> Operand {
        let is_store = self.values.opcode(inst) == Opcode::Store;
        let pointer = self.values.operands(inst)[usize::from(is_store)];
        Operand::Memory(self.address(pointer, self.values.immediate(inst), inst))
    }

    /// `pointer + offset`, with as many of the sums that made `pointer` as an address can hold.
    pub fn address(&mut self, pointer: Value, offset: i64, user: Inst) -> Address {
        if let Some(slot) = self.values.made_by(pointer, Opcode::StackAddr)
            && let InstructionData::StackAddr { stack_slot, .. } = self.values.function.dfg.insts[slot]
        {
            let offset = offset + i64::from(stack_slot.as_u32()) * VECTOR_BYTES as i64;
            return Address { base: Base::Slots, index: None, offset };
        }
        if let Some(sum) = self.values.made_by(pointer, Opcode::Iadd) {
            let [left, right] = [0, 1].map(|side| self.values.operands(sum)[side]);
            if let Some(constant) = self.values.small_constant(right) {
                return self.address(left, offset + i64::from(constant), user);
            }
            // A sum with more users is better made once: it takes one register, and its terms take two.
            if self.values.uses(pointer) == 1 && self.values.same_block(sum, user) {
                return self.sum(left, right, offset);
            }
        }
        Address { base: Base::Register(self.register(pointer)), index: None, offset }
    }

    /// `left + right + offset` as an address, which can also multiply `right` by 2, 4 or 8.
    pub fn sum(&mut self, left: Value, right: Value, offset: i64) -> Address {
        let mut index = (right, 1);
        if let Some(shift) = self.values.made_by(right, Opcode::Ishl)
            && let [shifted, bits] = *self.values.operands(shift)
            && let Some(bits @ 0..=3) = self.values.small_constant(bits)
        {
            index = (shifted, 1 << bits);
        }
        Address { base: Base::Register(self.register(left)), index: Some((self.register(index.0), index.1)), offset }
    }
}
