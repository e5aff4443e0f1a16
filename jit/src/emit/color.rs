//! The colours of four pixels, in two registers.

use cullet_pipeline::numeric::ONE;

use super::places::LOW_16_BITS_TWICE;
use super::{F32x4, I16x8, I32x4, Int, Typed, Var, Vector, WORD};

// A pixel's lane has its low channel in bytes 0 and 1, and its high one in bytes 2 and 3.
const HIGH_CHANNEL_TWICE: [u8; 16] = [2, 3, 2, 3, 6, 7, 6, 7, 10, 11, 10, 11, 14, 15, 14, 15];
const SWAP_CHANNELS: [u8; 16] = [2, 3, 0, 1, 6, 7, 4, 5, 10, 11, 8, 9, 14, 15, 12, 13];
const HIGH_CHANNEL_FROM_SECOND: [u8; 16] = [0, 1, 18, 19, 4, 5, 22, 23, 8, 9, 26, 27, 12, 13, 30, 31];

// An RGBA8 pixel's channels as 16 bits: a byte written twice is that byte times 257, which takes 255 to 65,535.
const RED_AND_BLUE_TWICE: [u8; 16] = [0, 0, 2, 2, 4, 4, 6, 6, 8, 8, 10, 10, 12, 12, 14, 14];
const GREEN_AND_ALPHA_TWICE: [u8; 16] = [1, 1, 3, 3, 5, 5, 7, 7, 9, 9, 11, 11, 13, 13, 15, 15];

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
        self.shuffle_bytes(other, HIGH_CHANNEL_FROM_SECOND)
    }

    /// The high channel of each pixel, twice.
    pub fn high(self) -> Self {
        self.pick_bytes(HIGH_CHANNEL_TWICE)
    }

    /// The low channel of each pixel, twice.
    pub fn low(self) -> Self {
        self.pick_bytes(LOW_16_BITS_TWICE)
    }

    /// The two channels of each pixel, the other way round.
    pub fn swapped(self) -> Self {
        self.pick_bytes(SWAP_CHANNELS)
    }

    /// One minus each channel. [`ONE`] has all 15 bits set, so subtracting from it only flips them.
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
        Self { rb: address.word(offset), ga: address.word(offset + WORD) }
    }

    pub fn from_floats(channels: [F32x4<'a>; 4]) -> Self {
        let [r, g, b, a] = channels;
        let pair = |low: F32x4<'a>, high: F32x4<'a>| (low.to_fixed() | (high.to_fixed() << 16)).cast();
        Self { rb: pair(r, b), ga: pair(g, a) }
    }

    /// Four RGBA8 pixels.
    pub fn from_pixels(pixels: I32x4<'a>) -> Self {
        let channels = |places| pixels.pick_bytes(places).cast::<I16x8>() >> 1;
        Self { rb: channels(RED_AND_BLUE_TWICE), ga: channels(GREEN_AND_ALPHA_TWICE) }
    }

    pub fn to_pixels(self) -> I32x4<'a> {
        let full = self.rb.constant(255);
        let red_and_blue = self.rb.mul_q15(full);
        let green_and_alpha = self.ga.mul_q15(full) << 8;
        (red_and_blue | green_and_alpha).cast()
    }

    /// Changes every channel. A gray's two halves are one value, which is changed only once.
    pub fn map(self, change: impl Fn(I16x8<'a>) -> I16x8<'a>) -> Self {
        if self.rb.value() == self.ga.value() {
            return Self::gray(change(self.rb));
        }
        Self { rb: change(self.rb), ga: change(self.ga) }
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

/// A colour that changes in a branch: a [`Var`] for each half.
pub struct RgbaVar<'a> {
    rb: Var<I16x8<'a>>,
    ga: Var<I16x8<'a>>,
}

impl<'a> RgbaVar<'a> {
    pub fn new(first: Rgba<'a>) -> Self {
        Self { rb: Var::new(first.rb), ga: Var::new(first.ga) }
    }

    pub fn set(&self, color: Rgba<'a>) {
        self.rb.set(color.rb);
        self.ga.set(color.ga);
    }

    pub fn get(&self) -> Rgba<'a> {
        Rgba { rb: self.rb.get(), ga: self.ga.get() }
    }
}
