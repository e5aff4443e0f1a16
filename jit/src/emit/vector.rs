//! 128-bit vectors. A mask is an [`I32x4`] whose lanes are all ones or all zeroes.
//!
//! Where x86 has a cheaper instruction than Cranelift's portable one, a method picks it, and both give the same bits.

use std::ops::{Add, BitAnd, BitOr, BitXor, Div, Mul, Neg, Not, Shl, Shr, Sub};

use cranelift_codegen::ir::condcodes::{FloatCC, IntCC};
use cranelift_codegen::ir::{Endianness, InstBuilder, MemFlagsData, Type, Value, types};

use super::{Condition, Emitter, Int, Typed};

/// What all vectors can do.
pub trait Vector<'a>: Typed<'a> {
    /// The vector with the bits of one of any type.
    fn from_bits(e: &'a Emitter<'a>, value: Value) -> Self {
        Self::wrap(e, reinterpret(e, value, Self::TYPE))
    }

    fn bits_as(self, other: Type) -> Value {
        reinterpret(self.emitter(), self.value(), other)
    }

    /// The same bits as another type.
    fn cast<T: Vector<'a>>(self) -> T {
        T::from_bits(self.emitter(), self.value())
    }

    fn from_bytes(e: &'a Emitter<'a>, bytes: [u8; 16]) -> Self {
        Self::from_bits(e, e.constant(bytes))
    }

    /// Bytes by their places: from 0 in `self`, and from 16 in `other`.
    fn shuffle_bytes(self, other: Self, places: [u8; 16]) -> Self {
        let first = self.bits_as(types::I8X16);
        let second = if other.value() == self.value() { first } else { other.bits_as(types::I8X16) };
        let shuffled = self.emitter().with(|builder| {
            let places = builder.func.dfg.immediates.push(places[..].into());
            builder.ins().shuffle(first, second, places)
        });
        Self::from_bits(self.emitter(), shuffled)
    }

    /// Its own bytes by their places.
    fn pick_bytes(self, place: impl Fn(u8) -> u8) -> Self {
        self.shuffle_bytes(self, std::array::from_fn(|byte| place(byte as u8)))
    }

    /// 32-bit lanes by their places: from 0 in `self`, and from 4 in `other`.
    fn shuffle(self, other: Self, places: [u8; 4]) -> Self {
        self.shuffle_bytes(other, std::array::from_fn(|byte| 4 * places[byte / 4] + byte as u8 % 4))
    }

    /// One 32-bit lane in all four.
    fn lane(self, lane: u8) -> Self {
        self.shuffle(self, [lane; 4])
    }
}

fn reinterpret(e: &Emitter, value: Value, to: Type) -> Value {
    e.with(|builder| match builder.func.dfg.value_type(value) == to {
        true => value,
        false => builder.ins().bitcast(to, MemFlagsData::new().with_endianness(Endianness::Little), value),
    })
}

macro_rules! vector {
    ($(#[$doc:meta])* $name:ident, $type:ident, $lane:ty; $($trait:ident $method:ident $instruction:ident),*; $($binary:ident $binary_instruction:ident),*) => {
        $(#[$doc])*
        #[derive(Clone, Copy)]
        pub struct $name<'a>(&'a Emitter<'a>, Value);

        impl<'a> Typed<'a> for $name<'a> {
            const TYPE: Type = types::$type;

            fn wrap(e: &'a Emitter<'a>, value: Value) -> Self {
                Self(e, value)
            }

            fn emitter(self) -> &'a Emitter<'a> {
                self.0
            }

            fn value(self) -> Value {
                self.1
            }
        }

        impl<'a> Vector<'a> for $name<'a> {}

        impl<'a> $name<'a> {
            /// A constant with these lanes, repeated.
            pub fn of<const N: usize>(e: &'a Emitter<'a>, lanes: [$lane; N]) -> Self {
                let size = size_of::<$lane>();
                Self::from_bytes(e, std::array::from_fn(|byte| lanes[byte / size % N].to_le_bytes()[byte % size]))
            }

            /// A constant of the same type as `self`.
            pub fn constant(self, lane: $lane) -> Self {
                Self::of(self.0, [lane])
            }

            $(pub fn $binary(self, other: Self) -> Self {
                Self::build(self.0, |builder| builder.ins().$binary_instruction(self.1, other.1))
            })*
        }

        $(impl<'a> $trait for $name<'a> {
            type Output = Self;

            fn $method(self, other: Self) -> Self {
                Self::build(self.0, |builder| builder.ins().$instruction(self.1, other.1))
            }
        }

        impl<'a> $trait<$lane> for $name<'a> {
            type Output = Self;

            fn $method(self, other: $lane) -> Self {
                self.$method(self.constant(other))
            }
        })*
    };
}

vector! {
    /// Four floats.
    F32x4, F32X4, f32; Add add fadd, Sub sub fsub, Mul mul fmul, Div div fdiv;
}
vector! {
    /// Four integers, whose arithmetic wraps.
    I32x4, I32X4, i32; Add add iadd, Sub sub isub, Mul mul imul, BitAnd bitand band, BitOr bitor bor, BitXor bitxor bxor;
    min smin, max smax, and_not band_not
}
vector! {
    /// Eight 16-bit integers: mostly two colour channels of four pixels.
    I16x8, I16X8, i16; Add add iadd, Sub sub isub, Mul mul imul, BitAnd bitand band, BitOr bitor bor, BitXor bitxor bxor;
    min smin, max smax, unsigned_min umin, unsigned_max umax, and_not band_not, saturating_add sadd_sat, sub_to_zero usub_sat
}
vector! {
    /// Sixteen bytes.
    I8x16, I8X16, i8; Add add iadd, BitXor bitxor bxor;
}

macro_rules! shifts {
    ($($name:ident),+) => {$(
        impl<'a> Shl<u32> for $name<'a> {
            type Output = Self;

            fn shl(self, bits: u32) -> Self {
                Self::build(self.0, |builder| builder.ins().ishl_imm_u(self.1, i64::from(bits)))
            }
        }

        /// Shifts zeroes in.
        impl<'a> Shr<u32> for $name<'a> {
            type Output = Self;

            fn shr(self, bits: u32) -> Self {
                Self::build(self.0, |builder| builder.ins().ushr_imm_u(self.1, i64::from(bits)))
            }
        }
    )+};
}

shifts!(I32x4, I16x8);

impl<'a> Div<F32x4<'a>> for f32 {
    type Output = F32x4<'a>;

    fn div(self, divisor: F32x4<'a>) -> F32x4<'a> {
        divisor.constant(self) / divisor
    }
}

impl Neg for F32x4<'_> {
    type Output = Self;

    fn neg(self) -> Self {
        (self.cast::<I32x4>() ^ i32::MIN).cast()
    }
}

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

impl<'a> F32x4<'a> {
    fn compare(self, how: FloatCC, other: Self) -> I32x4<'a> {
        I32x4::build(self.0, |builder| builder.ins().fcmp(how, self.1, other.1))
    }

    pub fn lt(self, other: Self) -> I32x4<'a> {
        self.compare(FloatCC::LessThan, other)
    }

    pub fn le(self, other: Self) -> I32x4<'a> {
        self.compare(FloatCC::LessThanOrEqual, other)
    }

    /// Written in the one form that Cranelift turns into a single `minps` or `maxps`.
    fn choose(self, other: Self, mask: I32x4<'a>) -> Self {
        let mask = mask.cast::<Self>();
        Self::build(self.0, |builder| builder.ins().bitselect(mask.1, self.1, other.1))
    }

    /// The lesser, or `other` if either is NaN.
    pub fn min(self, other: Self) -> Self {
        self.choose(other, self.lt(other))
    }

    /// The greater, or `other` if either is NaN.
    pub fn max(self, other: Self) -> Self {
        self.choose(other, other.lt(self))
    }

    pub fn at_least(self, low: f32) -> Self {
        self.max(self.constant(low))
    }

    /// NaN becomes `low`.
    pub fn clamp(self, low: f32, high: f32) -> Self {
        self.at_least(low).min(self.constant(high))
    }

    pub fn abs(self) -> Self {
        (self.cast::<I32x4>() & i32::MAX).cast()
    }

    /// `1 / self`, by a true division: the CPU's estimate differs from one model to the next.
    pub fn recip(self) -> Self {
        1.0 / self
    }

    pub fn sqrt(self) -> Self {
        Self::build(self.0, |builder| builder.ins().sqrt(self.1))
    }

    pub fn floor(self) -> Self {
        Self::build(self.0, |builder| builder.ins().floor(self.1))
    }

    /// Rounds toward zero. What does not fit, NaN too, becomes `i32::MIN`.
    pub fn truncate(self) -> I32x4<'a> {
        if self.0.x86 {
            return I32x4::build(self.0, |builder| builder.ins().x86_cvtt2dq(types::I32X4, self.1));
        }
        let saturated = I32x4::build(self.0, |builder| builder.ins().fcvt_to_sint_sat(types::I32X4, self.1));
        self.abs().lt(self.constant(2_147_483_648.0)).select(saturated, saturated.constant(i32::MIN))
    }

    /// Rounds to the nearest integer, and a tie to the even one.
    pub fn round(self) -> I32x4<'a> {
        Self::build(self.0, |builder| builder.ins().nearest(self.1)).truncate()
    }
}

impl<'a> I32x4<'a> {
    fn compare(self, how: IntCC, other: Self) -> Self {
        Self::build(self.0, |builder| builder.ins().icmp(how, self.1, other.1))
    }

    pub fn lt(self, other: Self) -> Self {
        other.compare(IntCC::SignedGreaterThan, self)
    }

    pub fn eq(self, other: Self) -> Self {
        self.compare(IntCC::Equal, other)
    }

    pub fn abs(self) -> Self {
        Self::build(self.0, |builder| builder.ins().iabs(self.1))
    }

    /// Shifts copies of the sign in.
    pub fn signed_shr(self, bits: u32) -> Self {
        Self::build(self.0, |builder| builder.ins().sshr_imm_u(self.1, i64::from(bits)))
    }

    pub fn is_negative(self) -> Self {
        self.signed_shr(31)
    }

    pub fn to_float(self) -> F32x4<'a> {
        F32x4::build(self.0, |builder| builder.ins().fcvt_from_sint(types::F32X4, self.1))
    }

    pub fn unsigned_to_float(self) -> F32x4<'a> {
        F32x4::build(self.0, |builder| builder.ins().fcvt_from_uint(types::F32X4, self.1))
    }

    /// `a * b - c * d`, rounded only once. The products must fit in 52 bits.
    pub fn exact_determinant([a, b, c, d]: [Self; 4]) -> F32x4<'a> {
        let [low, high] = [false, true].map(|high| {
            let factors = [a, b, c, d].map(|factor| if high { factor.shuffle(factor, [2, 3, 2, 3]) } else { factor });
            F32x4::build(a.0, |builder| {
                let [a, b, c, d] = factors.map(|factor| {
                    let wide = builder.ins().swiden_low(factor.1);
                    builder.ins().fcvt_from_sint(types::F64X2, wide)
                });
                let (first, second) = (builder.ins().fmul(a, b), builder.ins().fmul(c, d));
                let difference = builder.ins().fsub(first, second);
                builder.ins().fvdemote(difference)
            })
        });
        low.shuffle(high, [0, 1, 4, 5])
    }

    /// Lane by lane, `yes` where this mask is set and `no` where it is not.
    pub fn select<T: Vector<'a>>(self, yes: T, no: T) -> T {
        let (yes, no) = (yes.cast::<Self>().1, no.cast::<Self>().1);
        let chosen = Self::build(self.0, |builder| match self.0.x86 {
            true => builder.ins().blendv(self.1, yes, no),
            false => builder.ins().bitselect(self.1, yes, no),
        });
        chosen.cast()
    }

    /// `value` where this mask is set, and zero bits elsewhere.
    pub fn keep<T: Vector<'a>>(self, value: T) -> T {
        (self & value.cast::<Self>()).cast()
    }

    /// A bit for each lane of this mask.
    pub fn bits(self) -> Int<'a> {
        Int::build(self.0, |builder| builder.ins().vhigh_bits(types::I64, self.1))
    }

    /// Whether this mask has a lane set.
    pub fn any(self) -> Condition {
        self.bits().differs(0)
    }

    /// The first lane, unsigned.
    pub fn first(self) -> Int<'a> {
        Int::build(self.0, |builder| {
            let lane = builder.ins().extractlane(self.1, 0);
            builder.ins().uextend(types::I64, lane)
        })
    }

    /// The result of `merge` over all lanes, in each.
    pub fn across(self, merge: impl Fn(Self, Self) -> Self) -> Self {
        let pairs = merge(self, self.shuffle(self, [2, 3, 0, 1]));
        merge(pairs, pairs.shuffle(pairs, [1, 0, 3, 2]))
    }

    /// The lanes of `self` and then of `other`, saturated.
    pub fn narrow(self, other: Self) -> I16x8<'a> {
        I16x8::build(self.0, |builder| builder.ins().snarrow(self.1, other.1))
    }

    /// The lanes of `self` and then of `other`, saturated as unsigned numbers.
    pub fn narrow_unsigned(self, other: Self) -> I16x8<'a> {
        I16x8::build(self.0, |builder| builder.ins().unarrow(self.1, other.1))
    }

    /// Each lane's low 16 bits, twice.
    pub fn doubled(self) -> I16x8<'a> {
        self.pick_bytes(|byte| byte / 4 * 4 + byte % 2).cast()
    }
}

impl<'a> I16x8<'a> {
    /// A mask of 16-bit lanes.
    pub fn lt(self, other: Self) -> Self {
        Self::build(self.0, |builder| builder.ins().icmp(IntCC::SignedGreaterThan, other.1, self.1))
    }

    /// A mask of 16-bit lanes.
    pub fn eq(self, other: Self) -> Self {
        Self::build(self.0, |builder| builder.ins().icmp(IntCC::Equal, self.1, other.1))
    }

    /// The first four lanes, as unsigned numbers.
    pub fn widen_low(self) -> I32x4<'a> {
        I32x4::build(self.0, |builder| builder.ins().uwiden_low(self.1))
    }

    /// The rounded product of 1.15 numbers, which must not both be -1.
    pub fn mul_q15(self, other: Self) -> Self {
        Self::build(self.0, |builder| match self.0.x86 {
            true => builder.ins().x86_pmulhrsw(self.1, other.1),
            false => builder.ins().sqmul_round_sat(self.1, other.1),
        })
    }

    /// `self` where `weight` is zero, and `to` where it is one.
    pub fn lerp(self, to: Self, weight: Self) -> Self {
        self + (to - self).mul_q15(weight)
    }
}

impl<'a> I8x16<'a> {
    /// A mask of bytes.
    pub fn lt(self, other: Self) -> Self {
        Self::build(self.0, |builder| builder.ins().icmp(IntCC::SignedGreaterThan, other.1, self.1))
    }

    /// For each pair of bytes, the sum of its own, unsigned, times those of `weights`, signed. The sum must fit.
    pub fn weighted_pairs(self, weights: Self) -> I16x8<'a> {
        if self.0.x86 {
            // Cranelift's operands are in the opposite order to Intel's.
            return I16x8::build(self.0, |builder| builder.ins().x86_pmaddubsw(weights.1, self.1));
        }
        let (bytes, weights) = (self.cast::<I16x8>(), weights.cast::<I16x8>());
        let high_signed = |pairs: I16x8<'a>| I16x8::build(self.0, |builder| builder.ins().sshr_imm_u(pairs.1, 8));
        (bytes & 0xff) * high_signed(weights << 8) + (bytes >> 8) * high_signed(weights)
    }
}
