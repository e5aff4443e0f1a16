//! Integers in general registers, which also serve as addresses.

use std::ops::{Add, BitAnd, BitOr, Mul, Shl, Shr, Sub};

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{InstBuilder, MemFlagsData, Type, Value, types};

use super::{Emitter, F32x4, I32x4, Mark, Typed, Vector, WORD};

/// A 64-bit integer or address.
#[derive(Clone, Copy)]
pub struct Int<'a> {
    e: &'a Emitter<'a>,
    value: Value,
}

/// What a branch asks.
#[derive(Clone, Copy)]
pub struct Condition {
    pub(super) first: Value,
    /// It must hold too, and gets a branch of its own.
    pub(super) second: Option<Value>,
}

impl Condition {
    pub fn and(self, other: Self) -> Self {
        assert!(self.second.is_none() && other.second.is_none(), "a condition has at most two parts");
        Self { first: self.first, second: Some(other.first) }
    }
}

impl<'a> Typed<'a> for Int<'a> {
    const TYPE: Type = types::I64;

    fn wrap(e: &'a Emitter<'a>, value: Value) -> Self {
        Self { e, value }
    }

    fn emitter(self) -> &'a Emitter<'a> {
        self.e
    }

    fn value(self) -> Value {
        self.value
    }
}

macro_rules! operators {
    ($($trait:ident::$method:ident => $instruction:ident),+) => {$(
        impl<'a> $trait for Int<'a> {
            type Output = Self;

            fn $method(self, other: Self) -> Self {
                Self::build(self.e, |builder| builder.ins().$instruction(self.value, other.value))
            }
        }

        impl<'a> $trait<usize> for Int<'a> {
            type Output = Self;

            fn $method(self, other: usize) -> Self {
                self.$method(self.e.int(other as i64))
            }
        }
    )+};
}

operators!(Add::add => iadd, Sub::sub => isub, Mul::mul => imul);
operators!(BitAnd::bitand => band, BitOr::bitor => bor, Shl::shl => ishl, Shr::shr => ushr);

pub(super) fn flags() -> MemFlagsData {
    MemFlagsData::new().with_notrap()
}

impl<'a> Int<'a> {
    /// `self * factor`, by a shift where one will do.
    pub fn scaled(self, factor: usize) -> Self {
        if factor.is_power_of_two() { self << factor.ilog2() as usize } else { self * factor }
    }

    /// `self / divisor`, rounded down, for a power of two.
    pub fn divided(self, divisor: usize) -> Self {
        assert!(divisor.is_power_of_two());
        self >> divisor.ilog2() as usize
    }

    /// As unsigned numbers.
    pub fn min(self, other: Self) -> Self {
        Self::build(self.e, |builder| builder.ins().umin(self.value, other.value))
    }

    /// As unsigned numbers.
    pub fn max(self, other: Self) -> Self {
        Self::build(self.e, |builder| builder.ins().umax(self.value, other.value))
    }

    fn compare(self, how: IntCC, other: Self) -> Condition {
        Condition { first: self.e.with(|builder| builder.ins().icmp(how, self.value, other.value)), second: None }
    }

    /// As unsigned numbers.
    pub fn below(self, other: Self) -> Condition {
        self.compare(IntCC::UnsignedLessThan, other)
    }

    pub fn differs(self, other: usize) -> Condition {
        self.compare(IntCC::NotEqual, self.e.int(other as i64))
    }

    /// 1 if `condition` holds, or else 0.
    pub fn from_condition(e: &'a Emitter<'a>, condition: Condition) -> Self {
        assert!(condition.second.is_none(), "only a branch takes two conditions");
        Self::build(e, |builder| builder.ins().uextend(types::I64, condition.first))
    }

    pub(super) fn load_raw(self, of: Type, offset: usize) -> Value {
        self.e.with(|builder| builder.ins().load(of, flags(), self.value, offset as i32))
    }

    pub(super) fn store_raw(self, offset: usize, value: Value) {
        self.e.with(|builder| builder.ins().store(flags(), value, self.value, offset as i32));
    }

    /// The vector or 64-bit integer this many bytes on from the address.
    pub fn load<T: Typed<'a>>(self, offset: usize) -> T {
        T::wrap(self.e, self.load_raw(T::TYPE, offset))
    }

    pub fn store(self, offset: usize, value: impl Typed<'a>) {
        self.store_raw(offset, value.value());
    }

    /// As [`Self::store`], but back at a mark, where both values must exist. Doing so again changes nothing.
    pub fn store_at(self, mark: Mark, offset: usize, value: impl Typed<'a>) {
        self.e
            .with(|builder| _ = builder.func.replace(mark.0).store(flags(), value.value(), self.value, offset as i32));
    }

    pub fn load_u8(self, offset: usize) -> Self {
        Self::build(self.e, |builder| builder.ins().uload8(types::I64, flags(), self.value, offset as i32))
    }

    pub fn load_u16(self, offset: usize) -> Self {
        Self::build(self.e, |builder| builder.ins().uload16(types::I64, flags(), self.value, offset as i32))
    }

    pub fn load_u32(self, offset: usize) -> Self {
        Self::build(self.e, |builder| builder.ins().uload32(flags(), self.value, offset as i32))
    }

    /// The float at an offset, in every lane.
    pub fn float(self, offset: usize) -> F32x4<'a> {
        let float = self.load_raw(types::F32, offset);
        F32x4::build(self.e, |builder| builder.ins().splat(types::F32X4, float)).with_loads_folded()
    }

    /// `N` floats from an offset on, each in every lane.
    pub fn floats<const N: usize>(self, offset: usize) -> [F32x4<'a>; N] {
        std::array::from_fn(|index| self.float(offset + WORD * index))
    }

    /// The 32 bits at an offset, in every lane.
    pub fn word<T: Vector<'a>>(self, offset: usize) -> T {
        self.float(offset).cast()
    }

    /// Stores the low (0) or high (1) 64 bits of a vector's first group.
    pub fn store_pair(self, offset: usize, vector: impl Vector<'a>, half: u8) {
        let halves = vector.bits_as(types::I64X2);
        self.store_raw(offset, self.e.with(|builder| builder.ins().extractlane(halves, half)));
    }

    /// Stores one lane of a vector's first group.
    pub fn store_lane(self, offset: usize, vector: I32x4<'a>, lane: u8) {
        self.store_raw(offset, self.e.with(|builder| builder.ins().extractlane(vector.value(), lane)));
    }

    /// Its low 32 bits in every lane.
    pub fn splat(self) -> I32x4<'a> {
        I32x4::build(self.e, |builder| {
            let low = builder.ins().ireduce(types::I32, self.value);
            builder.ins().splat(types::I32X4, low)
        })
    }
}
