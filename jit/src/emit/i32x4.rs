//! Vectors of four 32-bit integers, and masks.
//!
//! A *mask* has all ones in the lanes where something holds, and zero in the others. As a number, all ones is -1: so
//! subtracting a mask adds one where it is set, and adding masks up counts downward.

use std::ops::{Add, BitAnd, BitOr, BitXor, Mul, Neg, Not, Sub};

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{InstBuilder, types};

use super::places::{LOW_16_BITS_TWICE, LOW_HALVES, SWAP_HALVES, SWAP_NEIGHBORS};
use super::vector::{methods, operators, shifts, vector};
use super::{Condition, F32x4, I16x8, Int, Typed, Vector};

vector! {
    /// Four integers, whose arithmetic wraps.
    I32x4: i32 in types::I32X4
}

operators!(I32x4, i32: Add::add => iadd, Sub::sub => isub, Mul::mul => imul);
operators!(I32x4, i32: BitAnd::bitand => band, BitOr::bitor => bor, BitXor::bitxor => bxor);
methods!(I32x4: min => smin, max => smax, and_not => band_not);
shifts!(I32x4);

impl Neg for I32x4<'_> {
    type Output = Self;

    fn neg(self) -> Self {
        self.constant(0) - self
    }
}

impl Not for I32x4<'_> {
    type Output = Self;

    fn not(self) -> Self {
        self ^ -1
    }
}

impl<'a> I32x4<'a> {
    fn compare(self, how: IntCC, other: Self) -> Self {
        Self::build(self.e, |builder| builder.ins().icmp(how, self.value, other.value))
    }

    pub fn lt(self, other: Self) -> Self {
        other.compare(IntCC::SignedGreaterThan, self)
    }

    pub fn eq(self, other: Self) -> Self {
        self.compare(IntCC::Equal, other)
    }

    pub fn abs(self) -> Self {
        Self::build(self.e, |builder| builder.ins().iabs(self.value))
    }

    /// Shifts copies of the sign in.
    pub fn signed_shr(self, bits: u32) -> Self {
        Self::build(self.e, |builder| builder.ins().sshr_imm_u(self.value, i64::from(bits)))
    }

    /// A product that is known to fit in 16 bits, as its factors do. Those are cheaper to multiply.
    pub fn small_product(self, other: Self) -> Self {
        (self.cast::<I16x8>() * other.cast::<I16x8>()).cast()
    }

    pub fn is_negative(self) -> Self {
        self.signed_shr(31)
    }

    pub fn to_float(self) -> F32x4<'a> {
        F32x4::build(self.e, |builder| builder.ins().fcvt_from_sint(types::F32X4, self.value))
    }

    pub fn unsigned_to_float(self) -> F32x4<'a> {
        // Both halves convert exactly, so only their sum is rounded.
        (self >> 16).to_float() * 65536.0 + (self & 0xffff).to_float()
    }

    /// `a * b - c * d`, rounded only once. The products must fit in 52 bits.
    pub fn exact_determinant(factors: [Self; 4]) -> F32x4<'a> {
        // An `f64` holds the products exactly, but a vector holds only two of them.
        let low = Self::determinant_of_low_half(factors);
        let high_halves = factors.map(|factor| factor.shuffle(factor, [2, 3, 2, 3]));
        let high = Self::determinant_of_low_half(high_halves);
        low.shuffle(high, LOW_HALVES)
    }

    fn determinant_of_low_half(factors: [Self; 4]) -> F32x4<'a> {
        F32x4::build(factors[0].e, |builder| {
            let [a, b, c, d] = factors.map(|factor| {
                let wide = builder.ins().swiden_low(factor.value);
                builder.ins().fcvt_from_sint(types::F64X2, wide)
            });
            let ab = builder.ins().fmul(a, b);
            let cd = builder.ins().fmul(c, d);
            let difference = builder.ins().fsub(ab, cd);
            builder.ins().fvdemote(difference)
        })
    }

    /// Lane by lane, `yes` where this mask is set and `no` where it is not.
    pub fn select<T: Vector<'a>>(self, yes: T, no: T) -> T {
        let yes = yes.cast::<Self>().value;
        let no = no.cast::<Self>().value;
        let chosen = Self::build(self.e, |builder| match self.e.x86 {
            true => builder.ins().blendv(self.value, yes, no),
            false => builder.ins().bitselect(self.value, yes, no),
        });
        chosen.cast()
    }

    /// Lane by lane, `yes` where this is negative and `no` where it is not.
    pub fn select_by_sign<T: Vector<'a>>(self, yes: T, no: T) -> T {
        // x86's instruction looks only at the signs.
        if self.e.x86 { self.select(yes, no) } else { self.is_negative().select(yes, no) }
    }

    /// `value` where this mask is set, and zero bits elsewhere.
    pub fn keep<T: Vector<'a>>(self, value: T) -> T {
        (self & value.cast::<Self>()).cast()
    }

    /// A bit for each lane of this mask.
    pub fn bits(self) -> Int<'a> {
        Int::build(self.e, |builder| builder.ins().vhigh_bits(types::I64, self.value))
    }

    /// Whether this mask has a lane set.
    pub fn any(self) -> Condition {
        self.bits().differs(0)
    }

    /// Whether this mask has a lane that is not set.
    pub fn not_all(self) -> Condition {
        self.bits().differs((1 << (4 * self.e.groups())) - 1)
    }

    /// The first lane, unsigned.
    pub fn first(self) -> Int<'a> {
        Int::build(self.e, |builder| {
            let lane = builder.ins().extractlane(self.value, 0);
            builder.ins().uextend(types::I64, lane)
        })
    }

    /// The result of `merge` over all lanes of a group, in each.
    pub fn across(self, merge: impl Fn(Self, Self) -> Self) -> Self {
        let pairs = merge(self, self.shuffle(self, SWAP_HALVES));
        merge(pairs, pairs.shuffle(pairs, SWAP_NEIGHBORS))
    }

    /// The lanes of `self` and then of `other`, saturated.
    pub fn narrow(self, other: Self) -> I16x8<'a> {
        I16x8::build(self.e, |builder| builder.ins().snarrow(self.value, other.value))
    }

    /// Each lane's low 16 bits, twice.
    pub fn doubled(self) -> I16x8<'a> {
        self.pick_bytes(LOW_16_BITS_TWICE).cast()
    }
}
