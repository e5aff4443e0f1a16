//! The instructions for 64-bit integers and for conditions.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{Inst, Opcode, Value};
use iced_x86::Code;
use regalloc2::{RegClass, VReg};

use super::machine::Operand::{Byte, Change, Large, Memory, Read, Small, Write};
use super::machine::Outcome;
use super::machine::Part::{self, Half, Whole};
use super::select::Selector;

impl Selector<'_> {
    pub fn select_scalar(&mut self, inst: Inst) {
        match self.values.opcode(inst) {
            Opcode::Iconst => self.load_integer(self.result(inst), self.values.immediate(inst)),
            Opcode::Load => self.load(inst, Code::Mov_r64_rm64, Whole),
            Opcode::Uload32 => self.load(inst, Code::Mov_r32_rm32, Half),
            Opcode::Uload16 => self.load(inst, Code::Movzx_r32_rm16, Half),
            Opcode::Uload8 => self.load(inst, Code::Movzx_r32_rm8, Half),
            Opcode::Sload16 => self.load(inst, Code::Movsx_r32_rm16, Half),
            Opcode::Sload8 => self.load(inst, Code::Movsx_r32_rm8, Half),
            Opcode::Store => self.store(inst),
            Opcode::Iadd => self.add(inst),
            Opcode::Isub => self.arithmetic(inst, Code::Sub_r64_rm64, Code::Sub_rm64_imm32),
            Opcode::Band => self.arithmetic(inst, Code::And_r64_rm64, Code::And_rm64_imm32),
            Opcode::Bor => self.arithmetic(inst, Code::Or_r64_rm64, Code::Or_rm64_imm32),
            Opcode::Imul => self.multiply(inst),
            Opcode::Ishl => self.shift(inst, Code::VEX_Shlx_r64_rm64_r64, Code::Shl_rm64_imm8),
            Opcode::Ushr => self.shift(inst, Code::VEX_Shrx_r64_rm64_r64, Code::Shr_rm64_imm8),
            Opcode::Umin => self.replace_first(inst, Code::Cmova_r64_rm64),
            Opcode::Umax => self.replace_first(inst, Code::Cmovb_r64_rm64),
            Opcode::Icmp => self.zero_or_one(inst),
            other => unimplemented!("{other} of integers in a wide kernel"),
        }
    }

    pub fn load_integer(&mut self, to: VReg, integer: i64) {
        match i32::try_from(integer) {
            Ok(small) => self.emit(Code::Mov_rm64_imm32, [Write(to, Whole), Small(small)]),
            Err(_) => self.emit(Code::Mov_r64_imm64, [Write(to, Whole), Large(integer)]),
        }
    }

    /// Makes the comparison behind a condition, and returns the outcome in which that holds.
    pub fn test(&mut self, condition: Value) -> Outcome {
        self.compare(self.values.made_by(condition, Opcode::Icmp).expect("a condition is a comparison"))
    }

    fn two_operands(&self, inst: Inst) -> [Value; 2] {
        self.values.operands(inst).try_into().expect("the operation has two operands")
    }

    fn load(&mut self, inst: Inst, code: Code, part: Part) {
        let memory = self.memory(inst);
        self.emit(code, [Write(self.result(inst), part), memory]);
    }

    fn store(&mut self, inst: Inst) {
        let [value, _] = self.two_operands(inst);
        let memory = self.memory(inst);
        let dfg = &self.values.function.dfg;
        let bits = dfg.value_type(value).bits();
        // A lane that was widened is no longer what the vector holds.
        let is_whole_lane = |&extract: &Inst| dfg.value_type(dfg.first_result(extract)).bits() == bits;
        let Some(extract) = self.values.made_by(value, Opcode::Extractlane).filter(is_whole_lane) else {
            assert_eq!(bits, i64::BITS, "a store of a narrow integer in a wide kernel");
            let value = self.read(value, Whole);
            return self.emit(Code::Mov_rm64_r64, [memory, value]);
        };
        let code = match bits {
            32 => Code::VEX_Vpextrd_rm32_xmm_imm8,
            _ => Code::VEX_Vpextrq_rm64_xmm_imm8,
        };
        let vector = self.read(self.values.operands(extract)[0], Half);
        self.emit(code, [memory, vector, Byte(self.values.immediate(extract) as u8)]);
    }

    /// `lea` gives the number that an address stands for. Unlike `add`, it leaves both terms as they are.
    fn add(&mut self, inst: Inst) {
        let [left, right] = self.two_operands(inst);
        let sum = match self.values.small_constant(right) {
            Some(constant) => self.address(left, constant.into(), inst),
            None => self.sum(left, right, 0),
        };
        self.emit(Code::Lea_r64_m, [Write(self.result(inst), Whole), Memory(sum)]);
    }

    fn arithmetic(&mut self, inst: Inst, with_register: Code, with_constant: Code) {
        let [left, right] = self.two_operands(inst);
        let changed = Change { from: self.register(left), to: self.result(inst) };
        let (code, right) = match self.values.small_constant(right) {
            Some(constant) => (with_constant, Small(constant)),
            None => (with_register, self.read(right, Whole)),
        };
        self.emit(code, [changed, right]);
    }

    fn multiply(&mut self, inst: Inst) {
        let [left, right] = self.two_operands(inst).map(|factor| self.register(factor));
        self.emit(Code::Imul_r64_rm64, [Change { from: left, to: self.result(inst) }, Read(right, Whole)]);
    }

    fn shift(&mut self, inst: Inst, by_register: Code, by_constant: Code) {
        let [value, bits] = self.two_operands(inst);
        let value = self.register(value);
        let result = self.result(inst);
        match self.values.small_constant(bits) {
            Some(bits) => self.emit(by_constant, [Change { from: value, to: result }, Byte(bits as u8)]),
            None => {
                let bits = self.read(bits, Whole);
                self.emit(by_register, [Write(result, Whole), Read(value, Whole), bits]);
            }
        }
    }

    /// The first operand, or the second if `conditional_move` says so once they are compared.
    fn replace_first(&mut self, inst: Inst, conditional_move: Code) {
        let [first, second] = self.two_operands(inst).map(|operand| self.register(operand));
        self.emit(Code::Cmp_r64_rm64, [Read(first, Whole), Read(second, Whole)]);
        self.emit(conditional_move, [Change { from: first, to: self.result(inst) }, Read(second, Whole)]);
    }

    fn compare(&mut self, inst: Inst) -> Outcome {
        let [left, right] = self.two_operands(inst);
        let left = self.read(left, Whole);
        let (code, right) = match self.values.small_constant(right) {
            Some(constant) => (Code::Cmp_rm64_imm32, Small(constant)),
            None => (Code::Cmp_r64_rm64, self.read(right, Whole)),
        };
        self.emit(code, [left, right]);
        match self.values.function.dfg.insts[inst].cond_code() {
            Some(IntCC::UnsignedLessThan) => Outcome::Below,
            Some(IntCC::NotEqual) => Outcome::Differs,
            other => unimplemented!("the comparison {other:?} in a wide kernel"),
        }
    }

    fn zero_or_one(&mut self, inst: Inst) {
        let set_if_so = match self.compare(inst) {
            Outcome::Below => Code::Setb_rm8,
            Outcome::Differs => Code::Setne_rm8,
        };
        let byte = self.temporary(RegClass::Int);
        self.emit(set_if_so, [Write(byte, Part::LowByte)]);
        self.emit(Code::Movzx_r32_rm8, [Write(self.result(inst), Half), Read(byte, Part::LowByte)]);
    }
}
