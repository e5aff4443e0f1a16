//! Numbers that are scattered, and the same on every run.

use std::array::from_fn;
use std::ops::Range;

use glam::{Vec3, Vec4};

use super::Rgba;

#[derive(Clone, Default)]
pub struct Random(u64);

impl Random {
    fn bits(&mut self) -> u32 {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (self.0 >> 32) as u32
    }

    /// Another sequence, which leaves this one alone.
    pub fn fork(&mut self) -> Self {
        Self(self.bits().into())
    }

    pub fn integer(&mut self, range: Range<i32>) -> i32 {
        range.start + ((u64::from(self.bits()) * range.len() as u64) >> 32) as i32
    }

    pub fn float(&mut self, range: Range<f32>) -> f32 {
        range.start + (range.end - range.start) * (self.bits() as f32 / u32::MAX as f32)
    }

    pub fn flip(&mut self) -> bool {
        self.integer(0..2) == 1
    }

    pub fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.integer(0..choices.len() as i32) as usize]
    }

    pub fn floats<const N: usize>(&mut self, range: Range<f32>) -> [f32; N] {
        from_fn(|_| self.float(range.clone()))
    }

    pub fn direction(&mut self) -> Vec3 {
        Vec3::from(self.floats(-1.0..1.0)).normalize()
    }

    /// A colour with no channel above `most`.
    pub fn shade(&mut self, most: f32) -> Vec4 {
        self.floats(0.0..most).into()
    }

    pub fn color(&mut self) -> Rgba {
        from_fn(|_| self.integer(0..256) as u8)
    }

    pub fn colors(&mut self, count: usize) -> Vec<Rgba> {
        (0..count).map(|_| self.color()).collect()
    }
}
