//! The arithmetic of Bézier surfaces. A curve is a surface of order 1 in v.

use std::sync::Arc;

use crate::base::{cross, dot};

/// The most control points along an axis.
pub(super) const MAX_ORDER: usize = 30;

/// A weight for each control point along an axis.
type Weights = [f64; MAX_ORDER];

#[derive(Clone)]
pub(super) struct Bezier {
    /// For u and v: the parameter's values at the first and the last control point. They differ.
    pub domains: [[f32; 2]; 2],
    /// For u and v: from 1 to [`MAX_ORDER`].
    pub orders: [usize; 2],
    /// A row along v for each step along u. Components that the map lacks are those of `(0, 0, 0, 1)`.
    pub points: Arc<[[f32; 4]]>,
}

impl Bezier {
    pub fn constant(point: [f32; 4]) -> Self {
        Self { domains: [[0.0, 1.0]; 2], orders: [1; 2], points: [point].into() }
    }

    pub fn value(&self, at: [f32; 2]) -> [f32; 4] {
        self.sum(&self.weights(0, at), &self.weights(1, at)).map(|component| component as f32)
    }

    /// The unit normal of the surface after its division by w, or zero where it has none.
    pub fn normal(&self, at: [f32; 2]) -> [f32; 4] {
        let (u, v) = (self.weights(0, at), self.weights(1, at));
        let point = self.sum(&u, &v);
        // The quotient rule, without its positive denominator.
        let [a, b] = [self.sum(&self.slopes(0, at), &v), self.sum(&u, &self.slopes(1, at))]
            .map(|slope| [0, 1, 2].map(|axis| slope[axis] * point[3] - point[axis] * slope[3]));
        let normal = cross(a, b);
        let length = dot(normal, normal).sqrt();
        let [x, y, z] = normal.map(|component| if length > 0.0 { (component / length) as f32 } else { 0.0 });
        [x, y, z, 1.0]
    }

    fn sum(&self, u: &Weights, v: &Weights) -> [f64; 4] {
        let mut sum = [0.0; 4];
        for (row, u) in self.points.chunks_exact(self.orders[1]).zip(u) {
            for (point, v) in row.iter().zip(v) {
                sum = std::array::from_fn(|component| sum[component] + u * v * f64::from(point[component]));
            }
        }
        sum
    }

    /// Where `at` lies along an axis, from 0 to 1, and the length of that axis's domain.
    fn fraction(&self, axis: usize, at: [f32; 2]) -> (f64, f64) {
        let [start, end] = self.domains[axis].map(f64::from);
        ((f64::from(at[axis]) - start) / (end - start), end - start)
    }

    fn weights(&self, axis: usize, at: [f32; 2]) -> Weights {
        bernstein(self.orders[axis], self.fraction(axis, at).0)
    }

    /// The derivatives of [`Self::weights`].
    fn slopes(&self, axis: usize, at: [f32; 2]) -> Weights {
        let (degree, (t, length)) = (self.orders[axis] - 1, self.fraction(axis, at));
        let lower = bernstein(degree, t);
        std::array::from_fn(|i| (if i == 0 { 0.0 } else { lower[i - 1] } - lower[i]) * degree as f64 / length)
    }
}

/// The first `order` weights are the Bernstein polynomials of that order at `t`.
fn bernstein(order: usize, t: f64) -> Weights {
    let mut weights = [0.0; MAX_ORDER];
    weights[0] = 1.0;
    for degree in 1..order {
        for i in (1..=degree).rev() {
            weights[i] = (1.0 - t) * weights[i] + t * weights[i - 1];
        }
        weights[0] *= 1.0 - t;
    }
    weights
}
