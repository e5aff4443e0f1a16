//! The number formats and constants that both back ends use.

/// Window coordinates snap to 1/256 of a pixel.
pub const SUBPIXEL_BITS: u32 = 8;
/// Subpixels in a pixel.
pub const SUBPIXELS: i32 = 1 << SUBPIXEL_BITS;
/// Window coordinates in this range need no clipping. With the widest line around them, differences stay under 2²³
/// subpixels, so that an edge function near its edge fits in 32 bits.
pub const GUARD_BAND: [f32; 2] = [-7680.0, 24064.0];
/// Outside this range of clip-space w, the division by it is not trusted.
pub const W_RANGE: [f32; 2] = [1e-30, 1e30];

/// A colour channel is 1.15 fixed point, and this is full intensity.
pub const ONE: i16 = i16::MAX;
/// Half intensity.
pub const HALF: i16 = 1 << 14;
/// Bits of a linear texture filter's weights.
pub const FILTER_BITS: u32 = 7;
/// Bits of the level of detail below a whole level.
pub const LOD_BITS: u32 = 8;

/// `log2(1 + x) / x` on 0..1, from the constant term up.
pub const LOG2_POLYNOMIAL: [f32; 6] =
    [1.442_553, -0.718_281_9, 0.458_270_8, -0.279_538_15, 0.123_451_49, -0.026_457_45];
/// `(2^x - 1) / x` on 0..1, from the constant term up.
pub const EXP2_POLYNOMIAL: [f32; 4] = [0.693_044_84, 0.241_280_2, 0.052_242_476, 0.013_426_684];
/// `log2(1 + x)` is near `x + LOD_CURVE / 256 * x * (1 - x)`, which is close enough to choose a mipmap level.
pub const LOD_CURVE: u32 = 89;

/// A colour in 1.15 fixed point, stored as red, blue, green, alpha: the two halves that kernels compute with.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Color(pub [i16; 4]);

impl Color {
    /// Clamps and rounds red, green, blue and alpha.
    #[inline]
    pub fn from_rgba([r, g, b, a]: [f32; 4]) -> Self {
        Self([r, b, g, a].map(|channel| (channel.clamp(0.0, 1.0) * f32::from(ONE) + 0.5) as i16))
    }

    /// Red, green, blue and alpha, from 0 to [`ONE`].
    #[inline]
    pub fn channels(self) -> [i16; 4] {
        let [r, b, g, a] = self.0;
        [r, g, b, a]
    }

    /// Red, green, blue and alpha, from 0 to 1.
    #[inline]
    pub fn to_rgba(self) -> [f32; 4] {
        self.channels().map(|channel| f32::from(channel) / f32::from(ONE))
    }
}

/// How a depth plane stores 0..1. Either way, deeper is a larger integer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DepthFormat {
    /// A 16-bit integer.
    Fixed16,
    /// A 24-bit integer.
    Fixed24,
    /// The bits of an `f32`.
    Float,
}

impl DepthFormat {
    /// The number that stands for depth 1.
    #[inline]
    pub const fn max(self) -> f32 {
        match self {
            Self::Fixed16 => 65_535.0,
            Self::Fixed24 => 16_777_215.0,
            Self::Float => 1.0,
        }
    }

    /// The word that a fragment of this depth stores.
    #[inline]
    pub fn encode(self, depth: f32) -> u32 {
        encode_depth(depth * self.max(), self.max())
    }

    /// The depth that a word stands for.
    #[inline]
    pub fn decode(self, word: u32) -> f32 {
        if self == Self::Float { f32::from_bits(word) } else { word as f32 / self.max() }
    }
}

/// The word for a depth from 0 to `max`, which is a [`DepthFormat::max`].
#[inline]
pub fn encode_depth(depth: f32, max: f32) -> u32 {
    // Unlike `clamp`, this turns NaN and -0 into 0.
    let depth = if depth > 0.0 { depth.min(max) } else { 0.0 };
    if max == DepthFormat::Float.max() {
        return depth.to_bits();
    }
    // From here on every float is whole, so adding it rounds. `round_ties_even` is a call on CPUs without SSE4.1.
    const ALL_WHOLE: f32 = (1 << 23) as f32;
    let rounded = if depth < ALL_WHOLE { depth + ALL_WHOLE - ALL_WHOLE } else { depth };
    rounded as u32
}

#[cfg(test)]
mod tests {
    use super::DepthFormat;

    #[test]
    fn every_fixed_point_depth_survives_as_a_float() {
        for format in [DepthFormat::Fixed16, DepthFormat::Fixed24] {
            assert_eq!((0..=format.max() as u32).find(|&word| format.encode(format.decode(word)) != word), None);
        }
    }
}
