//! Vectors of sixteen bytes.

use std::ops::{Add, Sub};

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{InstBuilder, types};

use super::vector::{methods, operators, vector};
use super::{I16x8, Typed, Vector};

vector! {
    /// Sixteen bytes.
    I8x16: i8 in types::I8X16
}

operators!(I8x16, i8: Add::add => iadd, Sub::sub => isub);
methods!(I8x16: sub_to_zero => usub_sat);

impl<'a> I8x16<'a> {
    /// A mask of bytes.
    pub fn lt(self, other: Self) -> Self {
        Self::build(self.e, |builder| builder.ins().icmp(IntCC::SignedGreaterThan, other.value, self.value))
    }

    /// A mask of bytes.
    pub fn eq(self, other: Self) -> Self {
        Self::build(self.e, |builder| builder.ins().icmp(IntCC::Equal, self.value, other.value))
    }

    /// For each pair of bytes, the sum of its own, unsigned, times those of `weights`, signed. The sum must fit.
    pub fn weighted_pairs(self, weights: Self) -> I16x8<'a> {
        if self.e.x86 {
            // Cranelift's operands are in the opposite order to Intel's.
            return I16x8::build(self.e, |builder| builder.ins().x86_pmaddubsw(weights.value, self.value));
        }
        let pairs = self.cast::<I16x8>();
        let weights = weights.cast::<I16x8>();
        let first = (pairs & 0xff) * (weights << 8).signed_shr(8);
        let second = (pairs >> 8) * weights.signed_shr(8);
        first + second
    }
}
