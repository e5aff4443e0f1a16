//! The encodings of the names that one call runs.

use bytemuck::pod_read_unaligned as read;

gl_enum! {
    /// How [`Context::call_encoded_lists`](crate::Context::call_encoded_lists) reads each offset.
    pub enum ListNameType {
        Byte: GL_BYTE = 0x1400,
        UnsignedByte: GL_UNSIGNED_BYTE = 0x1401,
        Short: GL_SHORT = 0x1402,
        UnsignedShort: GL_UNSIGNED_SHORT = 0x1403,
        Int: GL_INT = 0x1404,
        UnsignedInt: GL_UNSIGNED_INT = 0x1405,
        Float: GL_FLOAT = 0x1406,
        /// The most significant first.
        TwoBytes: GL_2_BYTES = 0x1407,
        /// The most significant first.
        ThreeBytes: GL_3_BYTES = 0x1408,
        /// The most significant first.
        FourBytes: GL_4_BYTES = 0x1409,
    }
}

impl ListNameType {
    /// The bytes of one offset.
    pub fn size(self) -> usize {
        match self {
            Self::Byte | Self::UnsignedByte => 1,
            Self::Short | Self::UnsignedShort | Self::TwoBytes => 2,
            Self::ThreeBytes => 3,
            Self::Int | Self::UnsignedInt | Self::Float | Self::FourBytes => 4,
        }
    }

    /// A negative offset wraps around.
    pub(super) fn decode(self, bytes: &[u8]) -> u32 {
        match self {
            Self::Byte => read::<i8>(bytes) as u32,
            Self::Short => read::<i16>(bytes) as u32,
            Self::UnsignedShort => read::<u16>(bytes).into(),
            Self::Int | Self::UnsignedInt => read(bytes),
            Self::Float => read::<f32>(bytes).floor() as i64 as u32,
            Self::UnsignedByte | Self::TwoBytes | Self::ThreeBytes | Self::FourBytes => {
                bytes.iter().fold(0, |offset, &byte| offset << 8 | u32::from(byte))
            }
        }
    }
}
