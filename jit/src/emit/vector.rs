//! What all vectors can do, and the macros that define each kind.
//!
//! Where x86 has a cheaper instruction than Cranelift's portable one, a method picks it, and both give the same bits.

use cranelift_codegen::ir::{Endianness, InstBuilder, MemFlagsData, Type, Value, types};

use super::{Emitter, Typed};

/// A value of 128 bits for each of its groups.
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
    fn pick_bytes(self, places: [u8; 16]) -> Self {
        self.shuffle_bytes(self, places)
    }

    /// 32-bit lanes by their places: from 0 in `self`, and from 4 in `other`.
    fn shuffle(self, other: Self, places: [u8; 4]) -> Self {
        let bytes_of_lane = |lane: u8| [0, 1, 2, 3].map(|byte| 4 * lane + byte);
        let bytes = places.map(bytes_of_lane);
        self.shuffle_bytes(other, bytes.as_flattened().try_into().expect("four lanes have 16 bytes"))
    }

    /// One 32-bit lane in all four.
    fn lane(self, lane: u8) -> Self {
        self.shuffle(self, [lane; 4])
    }
}

fn reinterpret(e: &Emitter, value: Value, to: Type) -> Value {
    e.with(|builder| {
        if builder.func.dfg.value_type(value) == to {
            return value;
        }
        let little_endian = MemFlagsData::new().with_endianness(Endianness::Little);
        builder.ins().bitcast(to, little_endian, value)
    })
}

/// Defines a kind of vector, from the Rust type of its lanes and its type in Cranelift.
macro_rules! vector {
    ($(#[$doc:meta])* $name:ident: $lane:ident in $type:expr) => {
        $(#[$doc])*
        #[derive(Clone, Copy)]
        pub struct $name<'a> {
            e: &'a super::Emitter<'a>,
            value: cranelift_codegen::ir::Value,
        }

        impl<'a> Typed<'a> for $name<'a> {
            const TYPE: cranelift_codegen::ir::Type = $type;

            fn wrap(e: &'a super::Emitter<'a>, value: cranelift_codegen::ir::Value) -> Self {
                Self { e, value }
            }

            fn emitter(self) -> &'a super::Emitter<'a> {
                self.e
            }

            fn value(self) -> cranelift_codegen::ir::Value {
                self.value
            }
        }

        impl<'a> Vector<'a> for $name<'a> {}

        impl<'a> $name<'a> {
            /// A constant with these lanes, repeated until the vector is full.
            pub fn of<const N: usize>(e: &'a super::Emitter<'a>, lanes: [$lane; N]) -> Self {
                let mut bytes = [0; super::GROUP];
                for (place, lane) in bytes.chunks_mut(size_of::<$lane>()).zip(lanes.iter().cycle()) {
                    place.copy_from_slice(&lane.to_le_bytes());
                }
                Self::from_bytes(e, bytes)
            }

            /// A constant of the same type as `self`, with this in every lane.
            pub fn constant(self, lane: $lane) -> Self {
                Self::of(self.e, [lane])
            }
        }
    };
}

/// Gives a vector operators that are one Cranelift instruction each. On their right is a vector or a constant.
macro_rules! operators {
    ($name:ident, $lane:ty: $($trait:ident::$method:ident => $instruction:ident),+) => {$(
        impl $trait for $name<'_> {
            type Output = Self;

            fn $method(self, other: Self) -> Self {
                Self::build(self.e, |builder| builder.ins().$instruction(self.value, other.value))
            }
        }

        impl $trait<$lane> for $name<'_> {
            type Output = Self;

            fn $method(self, other: $lane) -> Self {
                self.$method(self.constant(other))
            }
        }
    )+};
}

/// Gives a vector methods that take another one, and are one Cranelift instruction each.
macro_rules! methods {
    ($name:ident: $($method:ident => $instruction:ident),+) => {
        impl $name<'_> {
            $(pub fn $method(self, other: Self) -> Self {
                Self::build(self.e, |builder| builder.ins().$instruction(self.value, other.value))
            })+
        }
    };
}

/// Gives a vector `<<` and `>>`. Both shift zeroes in.
macro_rules! shifts {
    ($name:ident) => {
        impl std::ops::Shl<u32> for $name<'_> {
            type Output = Self;

            fn shl(self, bits: u32) -> Self {
                Self::build(self.e, |builder| builder.ins().ishl_imm_u(self.value, i64::from(bits)))
            }
        }

        impl std::ops::Shr<u32> for $name<'_> {
            type Output = Self;

            fn shr(self, bits: u32) -> Self {
                Self::build(self.e, |builder| builder.ins().ushr_imm_u(self.value, i64::from(bits)))
            }
        }
    };
}

pub(super) use {methods, operators, shifts, vector};
