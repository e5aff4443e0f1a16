//! The instructions for the operations that tell a vector's two groups apart.

use cranelift_codegen::ir::{Inst, Opcode, Value};
use iced_x86::Code;

use super::machine::Operand::{self, Byte, Write};
use super::machine::Part::{Half, Whole};
use super::select::Selector;
use crate::emit::GroupOp;

/// For `vpblendd`, which has a bit for each lane that comes from its second operand.
const SECOND_GROUP_LANES: u8 = 0b1111_0000;

impl Selector<'_> {
    pub fn select_group_op(&mut self, inst: Inst) {
        let op = self.values.group_op(inst).expect("every call is one");
        let operands = self.values.operands(inst);
        match op {
            GroupOp::LoadGroup => self.load_vector(inst, Code::VEX_Vbroadcasti128_ymm_m128),
            GroupOp::SecondGroup => self.extract_second_group(Write(self.result(inst), Half), operands[0]),
            GroupOp::StoreGroup => {
                let memory = self.memory(inst);
                if let Some(second) = self.values.made_by_group_op(operands[1], GroupOp::SecondGroup) {
                    return self.extract_second_group(memory, self.values.operands(second)[0]);
                }
                let vector = self.read(operands[1], Half);
                self.emit(Code::VEX_Vmovdqu_xmmm128_xmm, [memory, vector]);
            }
            GroupOp::Join => self.join(inst, operands[0], operands[1]),
        }
    }

    fn extract_second_group(&mut self, to: Operand, vector: Value) {
        let vector = self.read(vector, Whole);
        self.emit(Code::VEX_Vextracti128_xmmm128_ymm_imm8, [to, vector, Byte(1)]);
    }

    fn join(&mut self, inst: Inst, first: Value, second: Value) {
        let result = self.written(inst);
        let first = self.read(first, Whole);
        // A splat has its value in both groups already, and a blend is quicker than a move from one to the other.
        if self.values.made_by(second, Opcode::Splat).is_some() {
            let second = self.read(second, Whole);
            return self
                .emit(Code::VEX_Vpblendd_ymm_ymm_ymmm256_imm8, [result, first, second, Byte(SECOND_GROUP_LANES)]);
        }
        let second = match self.values.made_by_group_op(second, GroupOp::LoadGroup) {
            Some(load) if self.values.sees_same_memory(load, inst) => self.memory(load),
            _ => self.read(second, Half),
        };
        self.emit(Code::VEX_Vinserti128_ymm_ymm_xmmm128_imm8, [result, first, second, Byte(1)]);
    }
}
