//! Vectors of eight 16-bit integers.

use std::ops::{Add, BitAnd, BitOr, BitXor, Mul, Sub};

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{InstBuilder, types};

use super::vector::{methods, operators, shifts, vector};
use super::{Typed, Vector};

vector! {
    /// Eight 16-bit integers: mostly two colour channels of four pixels.
    I16x8: i16 in types::I16X8
}

operators!(I16x8, i16: Add::add => iadd, Sub::sub => isub, Mul::mul => imul);
operators!(I16x8, i16: BitAnd::bitand => band, BitOr::bitor => bor, BitXor::bitxor => bxor);
methods!(I16x8: min => smin, max => smax, unsigned_min => umin, unsigned_max => umax);
methods!(I16x8: and_not => band_not, saturating_add => sadd_sat, sub_to_zero => usub_sat);
shifts!(I16x8);

impl<'a> I16x8<'a> {
    /// A mask of 16-bit lanes.
    pub fn lt(self, other: Self) -> Self {
        Self::build(self.e, |builder| builder.ins().icmp(IntCC::SignedGreaterThan, other.value, self.value))
    }

    /// A mask of 16-bit lanes.
    pub fn eq(self, other: Self) -> Self {
        Self::build(self.e, |builder| builder.ins().icmp(IntCC::Equal, self.value, other.value))
    }

    /// Shifts copies of the sign in.
    pub fn signed_shr(self, bits: u32) -> Self {
        Self::build(self.e, |builder| builder.ins().sshr_imm_u(self.value, i64::from(bits)))
    }

    /// The rounded product of 1.15 numbers, which must not both be -1.
    pub fn mul_q15(self, other: Self) -> Self {
        Self::build(self.e, |builder| match self.e.x86 {
            true => builder.ins().x86_pmulhrsw(self.value, other.value),
            false => builder.ins().sqmul_round_sat(self.value, other.value),
        })
    }

    /// `self` where `weight` is zero, and `to` where it is one.
    pub fn lerp(self, to: Self, weight: Self) -> Self {
        self + (to - self).mul_q15(weight)
    }
}
