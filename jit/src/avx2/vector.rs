//! The instructions for vectors.

use cranelift_codegen::ir::condcodes::{FloatCC, IntCC};
use cranelift_codegen::ir::types::{F32, F32X4, I8X16, I16X8, I32X4, I64X2};
use cranelift_codegen::ir::{Inst, Opcode, Type, Value};
use iced_x86::Code;
use regalloc2::{RegClass, VReg};

use super::machine::Operand::{self, Byte, Read, Write};
use super::machine::Part::{Half, Whole};
use super::machine::VECTOR_BYTES;
use super::select::Selector;

// What `vcmpps` asks, and how `vroundps` rounds.
const LESS: u8 = 1;
const LESS_OR_EQUAL: u8 = 2;
const ROUND_DOWN: u8 = 1;

/// How an instruction takes the two operands of its operation. Only its last can be in memory.
#[derive(Clone, Copy, PartialEq)]
enum Order {
    Same,
    Swapped,
    Either,
}

/// The operations that are one instruction on two vectors, by the type of their first operand.
fn binary_instruction(opcode: Opcode, operands: Type) -> Option<(Code, Order)> {
    use Order::{Either, Same, Swapped};
    Some(match (opcode, operands) {
        (Opcode::Fadd, F32X4) => (Code::VEX_Vaddps_ymm_ymm_ymmm256, Either),
        (Opcode::Fsub, F32X4) => (Code::VEX_Vsubps_ymm_ymm_ymmm256, Same),
        (Opcode::Fmul, F32X4) => (Code::VEX_Vmulps_ymm_ymm_ymmm256, Either),
        (Opcode::Fdiv, F32X4) => (Code::VEX_Vdivps_ymm_ymm_ymmm256, Same),
        (Opcode::Band, _) => (Code::VEX_Vpand_ymm_ymm_ymmm256, Either),
        (Opcode::Bor, _) => (Code::VEX_Vpor_ymm_ymm_ymmm256, Either),
        (Opcode::Bxor, _) => (Code::VEX_Vpxor_ymm_ymm_ymmm256, Either),
        (Opcode::Iadd, I32X4) => (Code::VEX_Vpaddd_ymm_ymm_ymmm256, Either),
        (Opcode::Isub, I32X4) => (Code::VEX_Vpsubd_ymm_ymm_ymmm256, Same),
        (Opcode::Imul, I32X4) => (Code::VEX_Vpmulld_ymm_ymm_ymmm256, Either),
        (Opcode::Smin, I32X4) => (Code::VEX_Vpminsd_ymm_ymm_ymmm256, Either),
        (Opcode::Smax, I32X4) => (Code::VEX_Vpmaxsd_ymm_ymm_ymmm256, Either),
        (Opcode::Snarrow, I32X4) => (Code::VEX_Vpackssdw_ymm_ymm_ymmm256, Same),
        (Opcode::Iadd, I16X8) => (Code::VEX_Vpaddw_ymm_ymm_ymmm256, Either),
        (Opcode::Isub, I16X8) => (Code::VEX_Vpsubw_ymm_ymm_ymmm256, Same),
        (Opcode::Imul, I16X8) => (Code::VEX_Vpmullw_ymm_ymm_ymmm256, Either),
        (Opcode::Smin, I16X8) => (Code::VEX_Vpminsw_ymm_ymm_ymmm256, Either),
        (Opcode::Smax, I16X8) => (Code::VEX_Vpmaxsw_ymm_ymm_ymmm256, Either),
        (Opcode::SaddSat, I16X8) => (Code::VEX_Vpaddsw_ymm_ymm_ymmm256, Either),
        (Opcode::UsubSat, I16X8) => (Code::VEX_Vpsubusw_ymm_ymm_ymmm256, Same),
        (Opcode::X86Pmulhrsw, I16X8) => (Code::VEX_Vpmulhrsw_ymm_ymm_ymmm256, Either),
        (Opcode::Iadd, I8X16) => (Code::VEX_Vpaddb_ymm_ymm_ymmm256, Either),
        (Opcode::Isub, I8X16) => (Code::VEX_Vpsubb_ymm_ymm_ymmm256, Same),
        (Opcode::X86Pmaddubsw, I8X16) => (Code::VEX_Vpmaddubsw_ymm_ymm_ymmm256, Swapped),
        _ => return None,
    })
}

fn shift_instruction(opcode: Opcode, operand: Type) -> Option<Code> {
    Some(match (opcode, operand) {
        (Opcode::Ishl, I32X4) => Code::VEX_Vpslld_ymm_ymm_imm8,
        (Opcode::Ushr, I32X4) => Code::VEX_Vpsrld_ymm_ymm_imm8,
        (Opcode::Sshr, I32X4) => Code::VEX_Vpsrad_ymm_ymm_imm8,
        (Opcode::Ishl, I16X8) => Code::VEX_Vpsllw_ymm_ymm_imm8,
        (Opcode::Ushr, I16X8) => Code::VEX_Vpsrlw_ymm_ymm_imm8,
        _ => return None,
    })
}

impl Selector<'_> {
    pub fn select_vector(&mut self, inst: Inst) {
        let dfg = &self.values.function.dfg;
        let opcode = self.values.opcode(inst);
        let operands = self.values.operands(inst);
        match (opcode, operands) {
            (Opcode::Call, _) => return self.select_group_op(inst),
            (Opcode::Store, &[vector, _]) => {
                let operands = [self.memory(inst), self.read(vector, Whole)];
                return self.emit(Code::VEX_Vmovdqu_ymmm256_ymm, operands);
            }
            _ => {}
        }
        if let Some(bytes) = self.values.vector_constant(dfg.first_result(inst)) {
            return self.load_constant(self.result(inst), bytes);
        }
        let first_type = dfg.value_type(operands[0]);
        if let Some(code) = shift_instruction(opcode, first_type) {
            let bits = self.values.small_constant(operands[1]).expect("vectors are shifted by constants");
            let vector = self.read(operands[0], Whole);
            return self.emit(code, [self.written(inst), vector, Byte(bits as u8)]);
        }
        if opcode == Opcode::Band
            && let Some(not) = self.values.made_by(operands[1], Opcode::Bnot)
        {
            let flipped = self.values.operands(not)[0];
            return self.binary(inst, Code::VEX_Vpandn_ymm_ymm_ymmm256, [flipped, operands[0]], Order::Same);
        }
        if let Some((code, order)) = binary_instruction(opcode, first_type) {
            return self.binary(inst, code, [operands[0], operands[1]], order);
        }
        match (opcode, operands) {
            (Opcode::Load, _) => self.load_vector(inst, Code::VEX_Vmovdqu_ymm_ymmm256),
            (Opcode::Sqrt, &[x]) => self.unary(inst, Code::VEX_Vsqrtps_ymm_ymmm256, x),
            (Opcode::FcvtFromSint, &[x]) => self.unary(inst, Code::VEX_Vcvtdq2ps_ymm_ymmm256, x),
            (Opcode::X86Cvtt2dq, &[x]) => match self.values.made_by(x, Opcode::Nearest) {
                // This one rounds as the float mode says, which in a kernel is to nearest.
                Some(rounding) => self.unary(inst, Code::VEX_Vcvtps2dq_ymm_ymmm256, self.values.operands(rounding)[0]),
                None => self.unary(inst, Code::VEX_Vcvttps2dq_ymm_ymmm256, x),
            },
            (Opcode::Floor, &[x]) => {
                let x = self.source(x, inst);
                self.emit(Code::VEX_Vroundps_ymm_ymmm256_imm8, [self.written(inst), x, Byte(ROUND_DOWN)]);
            }
            (Opcode::Fvdemote, &[doubles]) => {
                let doubles = self.read(doubles, Half);
                self.emit(Code::VEX_Vcvtpd2ps_xmm_xmmm128, [Write(self.result(inst), Half), doubles]);
            }
            (Opcode::Icmp, &[a, b]) => self.compare_integers(inst, first_type, [a, b]),
            (Opcode::Fcmp, &[a, b]) => self.compare_floats(inst, [a, b]),
            (Opcode::Bitselect, &[mask, yes, no]) => self.min_or_max(inst, mask, [yes, no]),
            (Opcode::Blendv, &[mask, yes, no]) => {
                let [mask, no] = [mask, no].map(|vector| self.read(vector, Whole));
                let yes = self.source(yes, inst);
                self.emit(Code::VEX_Vblendvps_ymm_ymm_ymmm256_ymm, [self.written(inst), no, yes, mask]);
            }
            (Opcode::VhighBits, &[mask]) => {
                let mask = self.read(mask, Whole);
                self.emit(Code::VEX_Vmovmskps_r32_ymm, [Write(self.result(inst), Half), mask]);
            }
            (Opcode::Shuffle, &[a, b]) => self.shuffle(inst, [a, b]),
            (Opcode::Splat, &[scalar]) => self.splat(inst, scalar),
            (Opcode::ScalarToVector, &[scalar]) => {
                let code = if first_type == F32 { Code::VEX_Vmovss_xmm_m32 } else { Code::VEX_Vmovsd_xmm_m64 };
                let memory = self.loaded_from(scalar, inst);
                self.emit(code, [Write(self.result(inst), Half), memory]);
            }
            (Opcode::Insertlane, &[vector, scalar]) => self.insert_lane(inst, first_type, vector, scalar),
            _ => unimplemented!("{opcode} of {first_type} in a wide kernel"),
        }
    }

    pub fn written(&self, inst: Inst) -> Operand {
        Write(self.result(inst), Whole)
    }

    pub fn load_constant(&mut self, to: VReg, bytes: [u8; VECTOR_BYTES]) {
        let constant = self.constant(bytes);
        self.emit(Code::VEX_Vmovdqu_ymm_ymmm256, [Write(to, Whole), constant]);
    }

    /// The load that makes a vector, if `user` can read the memory in its place.
    fn foldable_load(&self, vector: Value, user: Inst) -> Option<Inst> {
        let load = self.values.made_by(vector, Opcode::Load)?;
        (self.values.uses(vector) == 1 && self.values.sees_same_memory(load, user)).then_some(load)
    }

    fn is_in_memory(&self, vector: Value, user: Inst) -> bool {
        self.values.folded_constant(vector).is_some() || self.foldable_load(vector, user).is_some()
    }

    /// A vector as an operand that may be in memory.
    pub fn source(&mut self, vector: Value, user: Inst) -> Operand {
        if let Some(bytes) = self.values.folded_constant(vector) {
            self.constant(bytes)
        } else if let Some(load) = self.foldable_load(vector, user) {
            self.memory(load)
        } else {
            self.read(vector, Whole)
        }
    }

    /// The memory of a scalar that was loaded only to be put in a vector, and so never gets a register.
    fn loaded_from(&mut self, scalar: Value, user: Inst) -> Operand {
        let load = self.values.made_by(scalar, Opcode::Load).filter(|&load| self.values.sees_same_memory(load, user));
        self.memory(load.expect("the scalar goes straight from memory into a vector"))
    }

    pub fn load_vector(&mut self, inst: Inst, code: Code) {
        let memory = self.memory(inst);
        self.emit(code, [self.written(inst), memory]);
    }

    fn unary(&mut self, inst: Inst, code: Code, operand: Value) {
        let operand = self.source(operand, inst);
        self.emit(code, [self.written(inst), operand]);
    }

    fn binary(&mut self, inst: Inst, code: Code, [a, b]: [Value; 2], order: Order) {
        let swaps = order == Order::Swapped || (order == Order::Either && self.is_in_memory(a, inst));
        let [a, b] = if swaps { [b, a] } else { [a, b] };
        let operands = [self.written(inst), self.read(a, Whole), self.source(b, inst)];
        self.emit(code, operands);
    }

    fn compare_integers(&mut self, inst: Inst, lanes: Type, operands: [Value; 2]) {
        let (code, order) = match (self.values.function.dfg.insts[inst].cond_code(), lanes) {
            (Some(IntCC::Equal), I32X4) => (Code::VEX_Vpcmpeqd_ymm_ymm_ymmm256, Order::Either),
            (Some(IntCC::SignedGreaterThan), I32X4) => (Code::VEX_Vpcmpgtd_ymm_ymm_ymmm256, Order::Same),
            (Some(IntCC::SignedGreaterThan), I8X16) => (Code::VEX_Vpcmpgtb_ymm_ymm_ymmm256, Order::Same),
            other => unimplemented!("the comparison {other:?} in a wide kernel"),
        };
        self.binary(inst, code, operands, order);
    }

    fn compare_floats(&mut self, inst: Inst, [a, b]: [Value; 2]) {
        let question = match self.values.function.dfg.insts[inst].fp_cond_code() {
            Some(FloatCC::LessThan) => LESS,
            Some(FloatCC::LessThanOrEqual) => LESS_OR_EQUAL,
            other => unimplemented!("the comparison {other:?} in a wide kernel"),
        };
        let operands = [self.written(inst), self.read(a, Whole), self.source(b, inst), Byte(question)];
        self.emit(Code::VEX_Vcmpps_ymm_ymm_ymmm256_imm8, operands);
    }

    /// The emitters use `bitselect` only to choose between two floats by which is less. Their order matters for NaN.
    fn min_or_max(&mut self, inst: Inst, mask: Value, [yes, no]: [Value; 2]) {
        let comparison = self.values.made_by(mask, Opcode::Fcmp).expect("the choice is by a comparison");
        let question = self.values.function.dfg.insts[comparison].fp_cond_code();
        let code = match (question, self.values.operands(comparison)) {
            (Some(FloatCC::LessThan), compared) if compared == [yes, no] => Code::VEX_Vminps_ymm_ymm_ymmm256,
            (Some(FloatCC::LessThan), compared) if compared == [no, yes] => Code::VEX_Vmaxps_ymm_ymm_ymmm256,
            _ => unimplemented!("a `bitselect` that is no minimum or maximum in a wide kernel"),
        };
        self.binary(inst, code, [yes, no], Order::Same);
    }

    fn splat(&mut self, inst: Inst, scalar: Value) {
        let source = if self.values.function.dfg.value_type(scalar) == F32 {
            self.loaded_from(scalar, inst)
        } else {
            let first_lane = self.temporary(RegClass::Float);
            let integer = self.read(scalar, Half);
            self.emit(Code::VEX_Vmovd_xmm_rm32, [Write(first_lane, Half), integer]);
            Read(first_lane, Half)
        };
        self.emit(Code::VEX_Vpbroadcastd_ymm_xmmm32, [self.written(inst), source]);
    }

    fn insert_lane(&mut self, inst: Inst, lanes: Type, vector: Value, scalar: Value) {
        let lane = self.values.immediate(inst) as u8;
        let result = Write(self.result(inst), Half);
        let vector = self.read(vector, Half);
        let scalar = if lanes == I32X4 { self.read(scalar, Half) } else { self.loaded_from(scalar, inst) };
        match (lanes, lane) {
            (I64X2, 1) => self.emit(Code::VEX_Vmovhps_xmm_xmm_m64, [result, vector, scalar]),
            (F32X4 | I32X4, _) => self.emit(Code::VEX_Vpinsrd_xmm_xmm_rm32_imm8, [result, vector, scalar, Byte(lane)]),
            _ => unimplemented!("lane {lane} of {lanes} in a wide kernel"),
        }
    }
}
