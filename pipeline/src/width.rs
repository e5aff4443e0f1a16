//! How wide the vectors of generated code are.

/// The size of a vector. It changes no pixel.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum VectorWidth {
    /// Four lanes, which every CPU has.
    Bits128,
    /// Eight lanes, with AVX2.
    #[default]
    Bits256,
}

impl VectorWidth {
    /// The widest that has no more than this many bits, or else the narrowest.
    pub fn at_most(bits: usize) -> Self {
        if bits >= Self::Bits256.bits() { Self::Bits256 } else { Self::Bits128 }
    }

    /// How many *groups* of four lanes a vector has.
    pub const fn groups(self) -> usize {
        match self {
            Self::Bits128 => 1,
            Self::Bits256 => 2,
        }
    }

    /// Its bits.
    pub const fn bits(self) -> usize {
        128 * self.groups()
    }
}
