//! The colours of four pixels, in two registers.

use cullet_pipeline::numeric::ONE;

use super::{F32x4, I16x8, I32x4, Int, Typed, Var, Vector};

/// Channels in 1.15 fixed point. Each pixel has a 32-bit lane in both halves, so no lane is idle.
#[derive(Clone, Copy)]
pub struct Rgba<'a> {
    /// Red and blue.
    pub rb: I16x8<'a>,
    /// Green and alpha.
    pub ga: I16x8<'a>,
}

impl<'a> F32x4<'a> {
    /// 0..1 as 1.15 fixed point.
    pub fn to_fixed(self) -> I32x4<'a> {
        (self.clamp(0.0, 1.0) * f32::from(ONE) + 0.5).truncate()
    }
}

impl<'a> I16x8<'a> {
    /// The low channel of each pixel from `self`, and the high one from `other`.
    pub fn with_high(self, other: Self) -> Self {
        self.shuffle_bytes(other, std::array::from_fn(|byte| byte as u8 + if byte % 4 < 2 { 0 } else { 16 }))
    }

    /// The high channel of each pixel, twice.
    pub fn high(self) -> Self {
        self.pick_bytes(|byte| byte | 2)
    }

    /// One minus each channel.
    pub fn inverted(self) -> Self {
        self ^ ONE
    }

    /// Takes 8.7 fixed point, in which 255 is full intensity, to 1.15.
    pub fn widen(self) -> Self {
        self + (self >> 8)
    }

    /// Rounds to 0..255.
    pub fn to_bytes(self) -> Self {
        self.mul_q15(self.constant(255))
    }
}

impl<'a> Rgba<'a> {
    /// The same value in every channel.
    pub fn gray(value: I16x8<'a>) -> Self {
        Self { rb: value, ga: value }
    }

    /// The [`Color`](cullet_pipeline::numeric::Color) at an address, in every pixel.
    pub fn load(address: Int<'a>, offset: usize) -> Self {
        Self { rb: address.word(offset), ga: address.word(offset + 4) }
    }

    pub fn from_floats(channels: [F32x4<'a>; 4]) -> Self {
        let [r, g, b, a] = channels;
        let pair = |low: F32x4<'a>, high: F32x4<'a>| (low.to_fixed() | high.to_fixed() << 16).cast();
        Self { rb: pair(r, b), ga: pair(g, a) }
    }

    /// Four RGBA8 pixels.
    pub fn from_pixels(pixels: I32x4<'a>) -> Self {
        // A byte written twice is that byte times 257.
        let channels = |odd: u8| pixels.pick_bytes(|byte| byte & !1 | odd).cast::<I16x8>() >> 1;
        Self { rb: channels(0), ga: channels(1) }
    }

    pub fn to_pixels(self) -> I32x4<'a> {
        let full = self.rb.constant(255);
        (self.rb.mul_q15(full) | self.ga.mul_q15(full) << 8).cast()
    }

    pub fn map(self, change: impl Fn(I16x8<'a>) -> I16x8<'a>) -> Self {
        let rb = change(self.rb);
        Self { rb, ga: if self.rb.value() == self.ga.value() { rb } else { change(self.ga) } }
    }

    pub fn zip(self, other: Self, merge: impl Fn(I16x8<'a>, I16x8<'a>) -> I16x8<'a>) -> Self {
        Self { rb: merge(self.rb, other.rb), ga: merge(self.ga, other.ga) }
    }

    /// Alpha in every channel.
    pub fn alphas(self) -> Self {
        Self::gray(self.ga.high())
    }

    /// Alpha as an integer in each lane.
    pub fn alpha(self) -> I32x4<'a> {
        self.ga.cast::<I32x4>() >> 16
    }

    /// Its own red, green and blue, with the alpha of `other`.
    pub fn with_alpha_of(self, other: Self) -> Self {
        if self.ga.value() == other.ga.value() { self } else { Self { ga: self.ga.with_high(other.ga), ..self } }
    }
}

/// A colour that depends on a branch.
pub struct Choice<'a>([Var<I16x8<'a>>; 2]);

impl<'a> Choice<'a> {
    pub fn new(first: Rgba<'a>) -> Self {
        Self([first.rb, first.ga].map(Var::new))
    }

    pub fn set(&self, color: Rgba<'a>) {
        self.0[0].set(color.rb);
        self.0[1].set(color.ga);
    }

    pub fn get(&self) -> Rgba<'a> {
        Rgba { rb: self.0[0].get(), ga: self.0[1].get() }
    }
}
