//! Vectors, matrices and powers, for a vertex or a pixel in each lane.

use cullet_pipeline::Compare;
use cullet_pipeline::numeric::{EXP2_POLYNOMIAL, LOG2_POLYNOMIAL};

use crate::emit::{F32x4, GROUP, I32x4, Int, Vector, WORD};

/// The bits of an `f32` below its exponent.
pub const MANTISSA_BITS: u32 = 23;
/// What an `f32` has added to its exponent.
pub const EXPONENT_BIAS: i32 = 127;
/// Where an `f32` has its exponent.
pub const EXPONENT_MASK: i32 = 0xff << MANTISSA_BITS;
const MANTISSA_MASK: i32 = (1 << MANTISSA_BITS) - 1;

pub type Vec3<'a> = [F32x4<'a>; 3];

/// Homogeneous coordinates.
#[derive(Clone, Copy)]
pub struct Vec4<'a> {
    pub xyz: Vec3<'a>,
    /// `None` is one, which saves a product.
    pub w: Option<F32x4<'a>>,
}

impl<'a> Vec4<'a> {
    pub fn new([x, y, z, w]: [F32x4<'a>; 4]) -> Self {
        Self { xyz: [x, y, z], w: Some(w) }
    }

    pub fn components(self) -> [F32x4<'a>; 4] {
        let [x, y, z] = self.xyz;
        [x, y, z, self.w.unwrap_or_else(|| x.constant(1.0))]
    }

    /// Its product with the four floats that lie `step` bytes apart from `offset` on.
    pub fn dot(self, address: Int<'a>, offset: usize, step: usize) -> F32x4<'a> {
        let sum = dot_at(address, offset, step, self.xyz);
        let last = address.float(offset + 3 * step);
        match self.w {
            Some(w) => sum + last * w,
            None => sum + last,
        }
    }

    /// One component of its product with the matrix at `offset`.
    pub fn transformed(self, address: Int<'a>, offset: usize, row: usize) -> F32x4<'a> {
        self.dot(address, offset + WORD * row, GROUP)
    }
}

pub fn dot<'a>(a: Vec3<'a>, b: Vec3<'a>) -> F32x4<'a> {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

/// The product of `v` with the three floats that lie `step` bytes apart from `offset` on.
pub fn dot_at<'a>(address: Int<'a>, offset: usize, step: usize, v: Vec3<'a>) -> F32x4<'a> {
    let term = |axis: usize| address.float(offset + axis * step) * v[axis];
    term(0) + term(1) + term(2)
}

pub fn normalize(v: Vec3) -> Vec3 {
    let inverse_length = dot(v, v).sqrt().recip();
    v.map(|component| component * inverse_length)
}

fn polynomial<'a>(coefficients: &[f32], x: F32x4<'a>) -> F32x4<'a> {
    let (&highest, lower) = coefficients.split_last().expect("a polynomial has a term");
    let mut sum = x.constant(highest);
    for &coefficient in lower.iter().rev() {
        sum = sum * x + coefficient;
    }
    sum
}

/// `x`, held to a range of normal numbers, as `2^exponent * (1 + fraction)`.
fn exponent_and_fraction(x: F32x4) -> (F32x4, F32x4) {
    let bits = x.clamp(1e-30, 1e30).cast::<I32x4>();
    let exponent = ((bits >> MANTISSA_BITS) - EXPONENT_BIAS).to_float();
    // With the exponent of 1.0 in place of its own, the number is `1 + fraction`.
    let mantissa = (bits & MANTISSA_MASK) | 1.0_f32.to_bits().cast_signed();
    (exponent, mantissa.cast::<F32x4>() - 1.0)
}

pub fn exp2(x: F32x4) -> F32x4 {
    let x = x.clamp(-64.0, 64.0);
    let whole = x.floor();
    let fraction = x - whole;
    let mantissa = polynomial(&EXP2_POLYNOMIAL, fraction) * fraction + 1.0;
    // Adding to the bits of the exponent multiplies by `2^whole`.
    (mantissa.cast::<I32x4>() + (whole.truncate() << MANTISSA_BITS)).cast()
}

pub fn pow<'a>(base: F32x4<'a>, exponent: F32x4<'a>) -> F32x4<'a> {
    let (whole, fraction) = exponent_and_fraction(base);
    let log2 = polynomial(&LOG2_POLYNOMIAL, fraction) * fraction + whole;
    exp2(log2 * exponent)
}

/// The lanes of `mask` in which `a compare b` holds. Neither is negative.
pub fn where_holds<'a>(mask: I32x4<'a>, a: I32x4<'a>, compare: Compare, b: I32x4<'a>) -> I32x4<'a> {
    match compare {
        Compare::Never => mask.constant(0),
        Compare::Less => mask & a.lt(b),
        Compare::Equal => mask & a.eq(b),
        Compare::LessOrEqual => mask.and_not(b.lt(a)),
        Compare::Greater => mask & b.lt(a),
        Compare::NotEqual => mask.and_not(a.eq(b)),
        Compare::GreaterOrEqual => mask.and_not(a.lt(b)),
        Compare::Always => mask,
    }
}
