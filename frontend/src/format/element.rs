//! The numbers that pixels are stored as: table 2.9 of the specification, and its inverse, table 4.7.

use cullet_pipeline::Scalar;

/// One number in the caller's memory: a component, or all the components of a packed pixel.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Element {
    pub scalar: Scalar,
    /// Its bytes are in the opposite of the host's order.
    pub swapped: bool,
}

impl Element {
    /// The bits of the element at `index`.
    #[inline]
    pub fn load(self, bytes: &[u8], index: usize) -> u32 {
        match self.scalar.size() {
            1 => bytes[index].into(),
            2 => u16::from_ne_bytes(self.ordered(bytes.as_chunks().0[index])).into(),
            _ => u32::from_ne_bytes(self.ordered(bytes.as_chunks().0[index])),
        }
    }

    /// Sets the element at `index` to the low end of `bits`.
    #[inline]
    pub fn store(self, bytes: &mut [u8], index: usize, bits: u32) {
        match self.scalar.size() {
            1 => bytes[index] = bits as u8,
            2 => bytes.as_chunks_mut().0[index] = self.ordered((bits as u16).to_ne_bytes()),
            _ => bytes.as_chunks_mut().0[index] = self.ordered(bits.to_ne_bytes()),
        }
    }

    #[inline]
    fn ordered<const N: usize>(self, mut bytes: [u8; N]) -> [u8; N] {
        if self.swapped {
            bytes.reverse();
        }
        bytes
    }

    /// The colour component or depth that these bits stand for.
    #[inline]
    pub fn decode_fraction(self, bits: u32) -> f64 {
        match self.scalar {
            Scalar::F32 | Scalar::F64 => f32::from_bits(bits).into(),
            Scalar::U8 | Scalar::U16 | Scalar::U32 => f64::from(bits) / self.steps(),
            Scalar::I8 | Scalar::I16 | Scalar::I32 => {
                (2.0 * f64::from(self.decode_index(bits) as i32) + 1.0) / self.steps()
            }
        }
    }

    /// The bits nearest to a colour component or depth from 0 to 1.
    #[inline]
    pub fn encode_fraction(self, value: f64) -> u32 {
        match self.scalar {
            Scalar::F32 | Scalar::F64 => (value as f32).to_bits(),
            Scalar::U8 | Scalar::U16 | Scalar::U32 => (value * self.steps() + 0.5) as u32,
            Scalar::I8 | Scalar::I16 | Scalar::I32 => (value * self.steps() / 2.0) as u32,
        }
    }

    /// The index that these bits stand for. A negative one wraps.
    #[inline]
    pub fn decode_index(self, bits: u32) -> u32 {
        match self.scalar {
            Scalar::F32 | Scalar::F64 => f32::from_bits(bits) as i64 as u32,
            Scalar::I8 => bits as i8 as u32,
            Scalar::I16 => bits as i16 as u32,
            _ => bits,
        }
    }

    /// The bits of an index, masked so that it cannot read as negative.
    #[inline]
    pub fn encode_index(self, index: u32) -> u32 {
        match self.scalar {
            Scalar::F32 | Scalar::F64 => (index as i32 as f32).to_bits(),
            Scalar::U8 | Scalar::U16 | Scalar::U32 => index,
            Scalar::I8 | Scalar::I16 | Scalar::I32 => index & self.mask() >> 1,
        }
    }

    #[inline]
    fn mask(self) -> u32 {
        u32::MAX >> (32 - 8 * self.scalar.size())
    }

    #[inline]
    fn steps(self) -> f64 {
        self.mask().into()
    }
}

/// Where one component lies in a packed pixel.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Field {
    shift: u32,
    max: u32,
}

impl Field {
    /// Fields of these widths, the first in the highest bits or, if `reversed`, in the lowest.
    pub fn sequence(widths: &[u32], reversed: bool) -> [Self; 4] {
        let (mut fields, mut before, total) = ([Self::default(); 4], 0, widths.iter().sum::<u32>());
        for (field, &width) in fields.iter_mut().zip(widths) {
            *field = Self { shift: if reversed { before } else { total - before - width }, max: (1 << width) - 1 };
            before += width;
        }
        fields
    }

    /// Its value in a pixel, from 0 to 1.
    #[inline]
    pub fn decode(self, pixel: u32) -> f32 {
        (pixel >> self.shift & self.max) as f32 / self.max as f32
    }

    /// Its bits for a value from 0 to 1, in place.
    #[inline]
    pub fn encode(self, value: f32) -> u32 {
        ((value * self.max as f32 + 0.5) as u32) << self.shift
    }
}
