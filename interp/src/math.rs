//! The arithmetic that the stages are written in.

use cullet_pipeline::Compare;
use cullet_pipeline::numeric::{EXP2_POLYNOMIAL, LOG2_POLYNOMIAL, ONE};

pub type Vec3 = [f32; 3];
pub type Vec4 = [f32; 4];
/// Red, green, blue and alpha in 1.15 fixed point.
pub type Rgba = [i16; 4];

/// A colour from each channel's value. Unlike `array::from_fn`, this is always inlined.
#[inline(always)]
pub fn channels(value: impl Fn(usize) -> i16) -> Rgba {
    [value(0), value(1), value(2), value(3)]
}

/// The lesser, or `b` if either is NaN.
pub fn min(a: f32, b: f32) -> f32 {
    if a < b { a } else { b }
}

/// The greater, or `b` if either is NaN.
pub fn max(a: f32, b: f32) -> f32 {
    if b < a { a } else { b }
}

/// NaN becomes `low`.
pub fn clamp(x: f32, low: f32, high: f32) -> f32 {
    min(max(x, low), high)
}

/// Rounds toward zero. What does not fit, NaN too, becomes `i32::MIN`.
pub fn truncate(x: f32) -> i32 {
    if x.abs() < 2_147_483_648.0 { x as i32 } else { i32::MIN }
}

/// Rounds to the nearest integer, and a tie to the even one.
pub fn round(x: f32) -> i32 {
    truncate(x.round_ties_even())
}

pub fn dot(a: Vec3, b: Vec3) -> f32 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

pub fn dot4(a: Vec4, b: Vec4) -> f32 {
    dot(xyz(a), xyz(b)) + a[3] * b[3]
}

pub fn xyz([x, y, z, _]: Vec4) -> Vec3 {
    [x, y, z]
}

pub fn scale(v: Vec3, factor: f32) -> Vec3 {
    v.map(|component| component * factor)
}

pub fn normalize(v: Vec3) -> Vec3 {
    scale(v, 1.0 / dot(v, v).sqrt())
}

pub fn transform(matrix: &[f32; 16], v: Vec4) -> Vec4 {
    std::array::from_fn(|row| dot4([matrix[row], matrix[row + 4], matrix[row + 8], matrix[row + 12]], v))
}

fn polynomial(coefficients: &[f32], x: f32) -> f32 {
    coefficients.iter().rev().copied().reduce(|sum, coefficient| sum * x + coefficient).unwrap_or(0.0)
}

/// `x`, held to a range of normal numbers, as `2^exponent * (1 + fraction)`.
fn exponent_and_fraction(x: f32) -> (f32, f32) {
    let bits = clamp(x, 1e-30, 1e30).to_bits();
    (((bits >> 23) as i32 - 127) as f32, f32::from_bits(bits & 0x007f_ffff | 0x3f80_0000) - 1.0)
}

pub fn exp2(x: f32) -> f32 {
    let x = clamp(x, -64.0, 64.0);
    let (whole, fraction) = (x.floor(), x - x.floor());
    let mantissa = polynomial(&EXP2_POLYNOMIAL, fraction) * fraction + 1.0;
    f32::from_bits(mantissa.to_bits().wrapping_add_signed((whole as i32) << 23))
}

pub fn pow(base: f32, exponent: f32) -> f32 {
    let (whole, fraction) = exponent_and_fraction(base);
    exp2((polynomial(&LOG2_POLYNOMIAL, fraction) * fraction + whole) * exponent)
}

/// 0..1 as 1.15 fixed point.
pub fn to_fixed(x: f32) -> i16 {
    (clamp(x, 0.0, 1.0) * f32::from(ONE) + 0.5) as i16
}

/// The rounded product of 1.15 numbers.
pub fn multiply(a: i16, b: i16) -> i16 {
    ((i32::from(a) * i32::from(b) + (1 << 14)) >> 15) as i16
}

/// `from` where `weight` is zero, and `to` where it is one.
pub fn lerp(from: i16, to: i16, weight: i16) -> i16 {
    from + multiply(to - from, weight)
}

/// Takes 8.7 fixed point, in which 255 is full intensity, to 1.15.
pub fn widen(channel: i16) -> i16 {
    channel + (channel >> 8)
}

pub fn from_byte(byte: u8) -> i16 {
    widen(i16::from(byte) << 7)
}

pub fn to_byte(channel: i16) -> u8 {
    multiply(channel, 255) as u8
}

pub fn holds(a: u32, compare: Compare, b: u32) -> bool {
    match compare {
        Compare::Never => false,
        Compare::Less => a < b,
        Compare::Equal => a == b,
        Compare::LessOrEqual => a <= b,
        Compare::Greater => a > b,
        Compare::NotEqual => a != b,
        Compare::GreaterOrEqual => a >= b,
        Compare::Always => true,
    }
}

/// The channels of a colour that is stored as red and blue, then green and alpha.
pub fn unpack(words: &[u32]) -> Rgba {
    [words[0] as i16, words[1] as i16, (words[0] >> 16) as i16, (words[1] >> 16) as i16]
}

/// The reverse of [`unpack`].
pub fn pack(color: Rgba) -> [u32; 2] {
    let [r, g, b, a] = color.map(|channel| u32::from(channel as u16));
    [r | b << 16, g | a << 16]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn pow_is_within_a_tenth_of_a_level() {
        for base in (0..=200).map(|step| step as f32 / 200.0) {
            for exponent in [0.0, 0.5, 1.0, 7.3, 30.0, 128.0] {
                assert!((pow(base, exponent) - base.powf(exponent)).abs() < 0.1 / 255.0, "{base}^{exponent}");
            }
        }
    }

    #[test]
    fn every_byte_survives_fixed_point_and_a_product_with_one() {
        for byte in 0..=255 {
            assert_eq!(to_byte(multiply(from_byte(byte), ONE)), byte);
            assert_eq!(to_byte(to_fixed(f32::from(byte) / 255.0)), byte);
        }
    }
}
