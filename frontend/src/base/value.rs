//! Numbers with GL's rules for converting between their types.

use std::fmt;

use super::error::{Error, Result};

const CAPACITY: usize = 16;

/// Up to 16 numbers: what a query returns, and what a call such as [`Context::light`](crate::Context::light) takes.
///
/// It is made from a `bool`, a number, one of this crate's enums, or an array or slice of numbers. It reads as any of
/// GL's four types, converted as the specification says: as an integer, for example, a colour spans the whole range.
///
/// ```
/// # use cullet::{Context, Face, Parameter};
/// # let mut gl = Context::builder(64, 48).build()?;
/// assert_eq!(gl.get(Parameter::CULL_FACE_MODE)?, Face::Back.into());
/// assert!(gl.get(Parameter::VIEWPORT)?.integers().eq([0, 0, 64, 48]));
/// # Ok::<(), cullet::Error>(())
/// ```
#[derive(Clone, Copy)]
pub struct Value {
    numbers: [f64; CAPACITY],
    len: u8,
    kind: Kind,
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Integer,
    Float,
    /// Floats whose range -1..1 maps onto that of the integers.
    Normalized,
}

impl Value {
    #[inline]
    fn new(kind: Kind, source: impl IntoIterator<Item = f64>) -> Self {
        let mut value = Self { numbers: [0.0; CAPACITY], len: 0, kind };
        for (slot, number) in value.numbers.iter_mut().zip(source) {
            *slot = number;
            value.len += 1;
        }
        value
    }

    /// A colour, a normal or depths.
    pub(crate) fn normalized<const N: usize>(numbers: [f32; N]) -> Self {
        Self::new(Kind::Normalized, numbers.map(f64::from))
    }

    #[inline]
    fn numbers(&self) -> &[f64] {
        &self.numbers[..self.len.into()]
    }

    /// Each number, as `glGetBooleanv` gives it.
    pub fn booleans(&self) -> impl ExactSizeIterator<Item = bool> {
        self.doubles().map(|number| number != 0.0)
    }

    /// Each number, as `glGetIntegerv` gives it.
    pub fn integers(&self) -> impl ExactSizeIterator<Item = i32> {
        self.doubles().map(|number| match self.kind {
            // A mask or a name keeps its bits.
            Kind::Integer => number as i64 as i32,
            Kind::Float => number.round() as i32,
            Kind::Normalized => (number * f64::from(i32::MAX)) as i32,
        })
    }

    /// Each number, as `glGetFloatv` gives it.
    pub fn floats(&self) -> impl ExactSizeIterator<Item = f32> {
        self.doubles().map(|number| number as f32)
    }

    /// Each number, as `glGetDoublev` gives it.
    pub fn doubles(&self) -> impl ExactSizeIterator<Item = f64> {
        self.numbers().iter().copied()
    }

    /// The first of [`Self::booleans`], or `false`.
    pub fn to_bool(self) -> bool {
        self.booleans().next().unwrap_or_default()
    }

    /// The first of [`Self::integers`], or 0.
    pub fn to_i32(self) -> i32 {
        self.integers().next().unwrap_or_default()
    }

    /// The first of [`Self::floats`], or 0.
    pub fn to_f32(self) -> f32 {
        self.floats().next().unwrap_or_default()
    }

    /// Exactly `N` numbers. GL's error for a scalar call with a vector's name is INVALID_ENUM.
    #[inline]
    pub(crate) fn vector<const N: usize>(&self) -> Result<[f32; N]> {
        let len = usize::from(self.len);
        ensure!(len == N, InvalidEnum, "the parameter takes {N} numbers, not {len}");
        Ok(std::array::from_fn(|index| self.numbers[index] as f32))
    }

    /// Four numbers, of which integers map onto -1..1.
    #[inline]
    pub(crate) fn color(&self) -> Result<[f32; 4]> {
        let color = self.vector()?;
        Ok(if self.kind == Kind::Integer { color.map(|c| (2.0 * c + 1.0) / u32::MAX as f32) } else { color })
    }

    #[inline]
    pub(crate) fn scalar(&self) -> Result<f32> {
        self.vector().map(|[number]| number)
    }

    pub(crate) fn integer(&self) -> Result<i32> {
        self.scalar().map(|_| self.to_i32())
    }

    pub(crate) fn boolean(&self) -> Result<bool> {
        self.scalar().map(|number| number != 0.0)
    }

    pub(crate) fn enumerant<E: TryFrom<u32, Error = Error>>(&self) -> Result<E> {
        E::try_from(self.integer()? as u32)
    }
}

impl PartialEq for Value {
    fn eq(&self, other: &Self) -> bool {
        self.numbers() == other.numbers()
    }
}

impl fmt::Debug for Value {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        self.numbers().fmt(formatter)
    }
}

macro_rules! conversions {
    ($($number:ty => $kind:ident),+) => {$(
        impl From<$number> for Value {
            #[inline]
            fn from(number: $number) -> Self {
                [number].into()
            }
        }

        /// Takes the first 16.
        impl<const N: usize> From<[$number; N]> for Value {
            #[inline]
            fn from(numbers: [$number; N]) -> Self {
                numbers.as_slice().into()
            }
        }

        /// Takes the first 16.
        impl From<&[$number]> for Value {
            #[inline]
            fn from(numbers: &[$number]) -> Self {
                Self::new(Kind::$kind, numbers.iter().map(|&number| f64::from(number)))
            }
        }
    )+};
}

conversions!(bool => Integer, i32 => Integer, u32 => Integer, f32 => Float, f64 => Float);
