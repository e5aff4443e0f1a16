//! The position stage's sums, as functions of object space with a bound on their rounding error.

use std::ops::{Add, Mul, Sub};

use glam::DVec3;

use crate::input::BoundingBox;

/// Eight roundings of a float, as a share of the magnitudes that are summed. No result of the stage has more than five.
pub(super) const ROUNDING: f64 = 4.0 * f32::EPSILON as f64;
/// More than a sum loses when its terms underflow.
const UNDERFLOW: f64 = 1e-40;
/// Under this magnitude no sum overflows, and no w is too great to be inside the clip volume.
const MAX_MAGNITUDE: f64 = 1e29;

/// A value that is linear in a point's coordinates.
#[derive(Clone, Copy)]
pub(super) struct Linear {
    pub gradient: DVec3,
    pub constant: f64,
    /// The most that the stage's result can differ from the true one, at any point of the section.
    pub error: f64,
}

/// The values that the stage may compute in a box.
#[derive(Clone, Copy)]
pub(super) struct Interval {
    pub least: f64,
    pub most: f64,
}

impl Linear {
    /// The dot product of `factors` and the points of a section, unless that may overflow or not be a number.
    pub fn new(factors: [f32; 4], section: &BoundingBox) -> Option<Self> {
        let gradient = DVec3::from_slice(&factors.map(f64::from));
        let constant = f64::from(factors[3]);
        let magnitude = gradient.abs().dot(section.center.abs() + section.half) + constant.abs();
        (magnitude < MAX_MAGNITUDE).then_some(Self { gradient, constant, error: ROUNDING * magnitude + UNDERFLOW })
    }

    #[inline]
    pub fn over(&self, bounds: &BoundingBox) -> Interval {
        let middle = self.gradient.dot(bounds.center) + self.constant;
        let radius = self.gradient.abs().dot(bounds.half) + self.error;
        Interval { least: middle - radius, most: middle + radius }
    }
}

impl Interval {
    #[inline]
    pub fn magnitude(self) -> f64 {
        if self.most > -self.least { self.most } else { -self.least }
    }
}

impl Add for Linear {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self {
            gradient: self.gradient + other.gradient,
            constant: self.constant + other.constant,
            error: self.error + other.error,
        }
    }
}

impl Sub for Linear {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self + other * -1.0
    }
}

impl Mul<f64> for Linear {
    type Output = Self;

    fn mul(self, factor: f64) -> Self {
        Self {
            gradient: self.gradient * factor,
            constant: self.constant * factor,
            error: self.error * factor.abs() + UNDERFLOW,
        }
    }
}
