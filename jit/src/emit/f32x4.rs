//! Vectors of four floats.

use std::ops::{Add, Div, Mul, Neg, Sub};

use cranelift_codegen::ir::condcodes::FloatCC;
use cranelift_codegen::ir::{InstBuilder, types};

use super::vector::{operators, vector};
use super::{I32x4, Typed, Vector};

/// 2³¹, the least float that is too large for an `i32`.
const I32_LIMIT: f32 = 2_147_483_648.0;

vector! {
    /// Four floats.
    F32x4: f32 in types::F32X4
}

operators!(F32x4, f32: Add::add => fadd, Sub::sub => fsub, Mul::mul => fmul, Div::div => fdiv);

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

impl<'a> F32x4<'a> {
    fn compare(self, how: FloatCC, other: Self) -> I32x4<'a> {
        I32x4::build(self.e, |builder| builder.ins().fcmp(how, self.value, other.value))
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
        Self::build(self.e, |builder| builder.ins().bitselect(mask.value, self.value, other.value))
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
        Self::build(self.e, |builder| builder.ins().sqrt(self.value))
    }

    pub fn floor(self) -> Self {
        Self::build(self.e, |builder| builder.ins().floor(self.value))
    }

    /// Rounds toward zero. What does not fit, NaN too, becomes `i32::MIN`.
    pub fn truncate(self) -> I32x4<'a> {
        if self.e.x86 {
            return I32x4::build(self.e, |builder| builder.ins().x86_cvtt2dq(types::I32X4, self.value));
        }
        let saturated = I32x4::build(self.e, |builder| builder.ins().fcvt_to_sint_sat(types::I32X4, self.value));
        let fits = self.abs().lt(self.constant(I32_LIMIT));
        fits.select(saturated, saturated.constant(i32::MIN))
    }

    /// Rounds to the nearest integer, and a tie to the even one.
    pub fn round(self) -> I32x4<'a> {
        Self::build(self.e, |builder| builder.ins().nearest(self.value)).truncate()
    }
}
