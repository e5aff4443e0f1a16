//! The instructions for shuffles. Each does the same within both groups.

use cranelift_codegen::ir::{Inst, InstructionData, Value};
use iced_x86::Code;

use super::machine::Operand::Byte;
use super::machine::Part::Whole;
use super::select::Selector;
use crate::emit::places::{INTERLEAVE_HIGH, INTERLEAVE_LOW};

impl Selector<'_> {
    pub fn shuffle(&mut self, inst: Inst, [a, b]: [Value; 2]) {
        let dfg = &self.values.function.dfg;
        let InstructionData::Shuffle { imm, .. } = dfg.insts[inst] else { unreachable!("it is a shuffle") };
        let bytes: [u8; 16] = dfg.immediates[imm].as_slice().try_into().expect("a group has 16 bytes");
        if self.values.original(a) == self.values.original(b) {
            self.shuffle_one(inst, a, bytes.map(|place| place % 16));
        } else {
            self.shuffle_two(inst, [a, b], bytes);
        }
    }

    fn shuffle_one(&mut self, inst: Inst, vector: Value, bytes: [u8; 16]) {
        let result = self.written(inst);
        if let Some(lanes) = whole_lanes::<4>(bytes) {
            let vector = self.source(vector, inst);
            return self.emit(Code::VEX_Vpshufd_ymm_ymmm256_imm8, [result, vector, Byte(two_bits_each(lanes))]);
        }
        let operands = [result, self.read(vector, Whole), self.constant(std::array::from_fn(|byte| bytes[byte % 16]))];
        self.emit(Code::VEX_Vpshufb_ymm_ymm_ymmm256, operands);
    }

    fn shuffle_two(&mut self, inst: Inst, [a, b]: [Value; 2], bytes: [u8; 16]) {
        let [result, a, b] = [self.written(inst), self.read(a, Whole), self.source(b, inst)];
        match whole_lanes::<4>(bytes) {
            Some(INTERLEAVE_LOW) => self.emit(Code::VEX_Vpunpckldq_ymm_ymm_ymmm256, [result, a, b]),
            Some(INTERLEAVE_HIGH) => self.emit(Code::VEX_Vpunpckhdq_ymm_ymm_ymmm256, [result, a, b]),
            // Any two lanes of the first vector, and then any two of the second.
            Some(lanes @ [0..4, 0..4, 4..8, 4..8]) => {
                self.emit(Code::VEX_Vshufps_ymm_ymm_ymmm256_imm8, [result, a, b, Byte(two_bits_each(lanes))]);
            }
            _ => {
                let from_second = blend_bits(bytes).unwrap_or_else(|| unimplemented!("{bytes:?} in a wide kernel"));
                self.emit(Code::VEX_Vpblendw_ymm_ymm_ymmm256_imm8, [result, a, b, Byte(from_second)]);
            }
        }
    }
}

/// The places of `N` lanes, if these places of bytes keep each lane's bytes together.
fn whole_lanes<const N: usize>(bytes: [u8; 16]) -> Option<[u8; N]> {
    let size = 16 / N;
    let lanes: [u8; N] = std::array::from_fn(|lane| bytes[lane * size] / size as u8);
    let is_whole = (0..16).all(|byte| usize::from(bytes[byte]) == usize::from(lanes[byte / size]) * size + byte % size);
    is_whole.then_some(lanes)
}

/// Each lane's place in its own vector, the first in the lowest bits.
fn two_bits_each(lanes: [u8; 4]) -> u8 {
    lanes.iter().rev().fold(0, |bits, lane| (bits << 2) | (lane % 4))
}

/// If every 16-bit lane stays in its place: a bit for each that comes from the second vector.
fn blend_bits(bytes: [u8; 16]) -> Option<u8> {
    let mut bits = 0;
    for (lane, place) in (0..).zip(whole_lanes::<8>(bytes)?) {
        if place % 8 != lane {
            return None;
        }
        bits |= (place / 8) << lane;
    }
    Some(bits)
}
