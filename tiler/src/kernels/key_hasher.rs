//! A hash for keys of a hundred tiny fields. A general one takes longer over them than all the rest of a draw.

use std::hash::Hasher;

/// 2⁶⁴ over the golden ratio.
const SPREAD: u64 = 0x9e37_79b9_7f4a_7c15;

/// Takes two cycles for each field. It resists no attack, but a table of programs is small and bounded.
#[derive(Default)]
pub(super) struct KeyHasher(u64);

impl Hasher for KeyHasher {
    #[inline]
    fn write_u64(&mut self, field: u64) {
        self.0 = self.0.rotate_left(5).wrapping_add(field);
    }

    #[inline]
    fn write_usize(&mut self, field: usize) {
        self.write_u64(field as u64);
    }

    #[inline]
    fn write_u8(&mut self, field: u8) {
        self.write_u64(field.into());
    }

    #[inline]
    fn write(&mut self, bytes: &[u8]) {
        bytes.iter().for_each(|&byte| self.write_u8(byte));
    }

    /// A table takes bits from both ends, so each end must depend on every field.
    #[inline]
    fn finish(&self) -> u64 {
        let product = u128::from(self.0) * u128::from(SPREAD);
        product as u64 ^ (product >> u64::BITS) as u64
    }
}
