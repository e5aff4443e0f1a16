//! The sRGB transfer function, as tables.

use std::sync::LazyLock;

/// Linear intensities are cut into this many steps to be encoded: about five to the smallest sRGB step.
const ENCODE_STEPS: usize = 1 << 14;

/// Converts between sRGB bytes and linear intensities, which run from 0 to 255.
pub(crate) struct Srgb {
    linear: [f32; 256],
    linear_bytes: [u8; 256],
    encoded: Vec<u8>,
}

pub(crate) static SRGB: LazyLock<Srgb> = LazyLock::new(|| {
    let linear: [f32; 256] = std::array::from_fn(|byte| 255.0 * to_linear(byte as f32 / 255.0));
    let mut encoded = Vec::with_capacity(ENCODE_STEPS + 1);
    for byte in 0..u8::MAX {
        let boundary = to_linear((f32::from(byte) + 0.5) / 255.0);
        encoded.resize((boundary * ENCODE_STEPS as f32).ceil() as usize, byte);
    }
    encoded.resize(ENCODE_STEPS + 1, u8::MAX);
    Srgb { linear, linear_bytes: linear.map(|value| (value + 0.5) as u8), encoded }
});

fn to_linear(value: f32) -> f32 {
    if value <= 0.04045 { value / 12.92 } else { libm::powf((value + 0.055) / 1.055, 2.4) }
}

impl Srgb {
    /// A texel's linear channels. Alpha is linear already.
    pub(crate) fn decode(&self, texel: u32) -> [f32; 4] {
        let [r, g, b, a] = texel.to_le_bytes();
        [self.linear[usize::from(r)], self.linear[usize::from(g)], self.linear[usize::from(b)], f32::from(a)]
    }

    /// The same, rounded to a texel.
    pub(crate) fn linearize(&self, texel: u32) -> u32 {
        let [r, g, b, a] = texel.to_le_bytes();
        let [r, g, b] = [r, g, b].map(|byte| self.linear_bytes[usize::from(byte)]);
        u32::from_le_bytes([r, g, b, a])
    }

    /// The texel nearest to linear channels.
    pub(crate) fn encode(&self, [r, g, b, a]: [f32; 4]) -> u32 {
        let step = |value: f32| ((value * (ENCODE_STEPS as f32 / 255.0) + 0.5) as u32 as usize).min(ENCODE_STEPS);
        let [r, g, b] = [r, g, b].map(|value| self.encoded[step(value)]);
        u32::from_le_bytes([r, g, b, (a + 0.5) as u8])
    }
}

#[cfg(test)]
mod tests {
    use super::SRGB;

    #[test]
    fn every_byte_survives_decoding_and_encoding() {
        for texel in (0..=255).map(|byte| u32::from_le_bytes([byte; 4])) {
            assert_eq!(SRGB.encode(SRGB.decode(texel)), texel);
        }
    }
}
