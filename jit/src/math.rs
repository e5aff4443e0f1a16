//! Vectors, matrices and powers, for four vertices or pixels at once.

use cullet_pipeline::Compare;
use cullet_pipeline::numeric::{EXP2_POLYNOMIAL, LOG2_POLYNOMIAL};

use crate::emit::{F32x4, I32x4, Int, Vector};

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
        sum + self.w.map_or(last, |w| last * w)
    }

    /// One component of its product with the matrix at `offset`.
    pub fn transformed(self, address: Int<'a>, offset: usize, row: usize) -> F32x4<'a> {
        self.dot(address, offset + 4 * row, 16)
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
    lower.iter().rev().fold(x.constant(highest), |sum, &coefficient| sum * x + coefficient)
}

/// `x`, held to a range of normal numbers, as `2^exponent * (1 + fraction)`.
fn exponent_and_fraction(x: F32x4) -> (F32x4, F32x4) {
    let bits = x.clamp(1e-30, 1e30).cast::<I32x4>();
    (((bits >> 23) - 127).to_float(), (bits & 0x007f_ffff | 0x3f80_0000).cast::<F32x4>() - 1.0)
}

pub fn exp2(x: F32x4) -> F32x4 {
    let x = x.clamp(-64.0, 64.0);
    let whole = x.floor();
    let fraction = x - whole;
    let mantissa = polynomial(&EXP2_POLYNOMIAL, fraction) * fraction + 1.0;
    (mantissa.cast::<I32x4>() + (whole.truncate() << 23)).cast()
}

pub fn pow<'a>(base: F32x4<'a>, exponent: F32x4<'a>) -> F32x4<'a> {
    let (whole, fraction) = exponent_and_fraction(base);
    exp2((polynomial(&LOG2_POLYNOMIAL, fraction) * fraction + whole) * exponent)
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
