//! The shuffles that several stages use. `a` is the first vector, and `b` the second.

/// a0 b0 a1 b1.
pub const INTERLEAVE_LOW: [u8; 4] = [0, 4, 1, 5];
/// a2 b2 a3 b3.
pub const INTERLEAVE_HIGH: [u8; 4] = [2, 6, 3, 7];
/// a0 a1 b0 b1.
pub const LOW_HALVES: [u8; 4] = [0, 1, 4, 5];
/// a2 a3 b2 b3.
pub const HIGH_HALVES: [u8; 4] = [2, 3, 6, 7];
/// a0 a2 b0 b2.
pub const EVEN_LANES: [u8; 4] = [0, 2, 4, 6];
/// a1 a3 b1 b3.
pub const ODD_LANES: [u8; 4] = [1, 3, 5, 7];
/// a2 a3 a0 a1.
pub const SWAP_HALVES: [u8; 4] = [2, 3, 0, 1];
/// a1 a0 a3 a2.
pub const SWAP_NEIGHBORS: [u8; 4] = [1, 0, 3, 2];

/// As places of bytes: the first two of each 32-bit lane, in both of its halves.
pub const LOW_16_BITS_TWICE: [u8; 16] = [0, 1, 0, 1, 4, 5, 4, 5, 8, 9, 8, 9, 12, 13, 12, 13];
