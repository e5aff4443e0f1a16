//! The number types of vertices and indices.

use cullet_pipeline::{Format, Scalar};
use cullet_tiler::IndexWidth;

use super::current::Vector;

gl_enum! {
    /// The type of the numbers in a vertex array.
    pub enum ComponentType {
        Byte: GL_BYTE = 0x1400,
        UnsignedByte: GL_UNSIGNED_BYTE = 0x1401,
        Short: GL_SHORT = 0x1402,
        UnsignedShort: GL_UNSIGNED_SHORT = 0x1403,
        Int: GL_INT = 0x1404,
        UnsignedInt: GL_UNSIGNED_INT = 0x1405,
        Float: GL_FLOAT = 0x1406,
        Double: GL_DOUBLE = 0x140A,
    }
}

impl ComponentType {
    #[inline]
    pub(crate) fn scalar(self) -> Scalar {
        match self {
            Self::Byte => Scalar::I8,
            Self::UnsignedByte => Scalar::U8,
            Self::Short => Scalar::I16,
            Self::UnsignedShort => Scalar::U16,
            Self::Int => Scalar::I32,
            Self::UnsignedInt => Scalar::U32,
            Self::Float => Scalar::F32,
            Self::Double => Scalar::F64,
        }
    }
}

gl_enum! {
    /// The type of the numbers in an array of indices.
    pub enum IndexType {
        UnsignedByte: GL_UNSIGNED_BYTE = 0x1401,
        UnsignedShort: GL_UNSIGNED_SHORT = 0x1403,
        UnsignedInt: GL_UNSIGNED_INT = 0x1405,
    }
}

impl IndexType {
    #[inline]
    pub(super) fn width(self) -> IndexWidth {
        match self {
            Self::UnsignedByte => IndexWidth::U8,
            Self::UnsignedShort => IndexWidth::U16,
            Self::UnsignedInt => IndexWidth::U32,
        }
    }
}

/// What the public traits need and must not show.
mod sealed {
    pub trait Component: bytemuck::Pod {
        const TYPE: super::ComponentType;

        fn to_float(self) -> f32;
    }

    pub trait Index: bytemuck::Pod {
        const TYPE: super::IndexType;
    }
}

/// A number in a vertex: `f32`, `f64`, or an integer of 8, 16 or 32 bits.
///
/// In a colour or a normal, an integer's whole range stands for 0 to 1, or for -1 to 1 if it has a sign.
pub trait Component: sealed::Component {}

/// An index of a vertex: `u8`, `u16` or `u32`.
pub trait VertexIndex: sealed::Index {}

macro_rules! components {
    ($($number:ty => $name:ident),+) => {$(
        impl Component for $number {}

        impl sealed::Component for $number {
            const TYPE: ComponentType = ComponentType::$name;

            #[inline]
            fn to_float(self) -> f32 {
                self as f32
            }
        }
    )+};
}

macro_rules! indices {
    ($($number:ty => $name:ident),+) => {$(
        impl VertexIndex for $number {}

        impl sealed::Index for $number {
            const TYPE: IndexType = IndexType::$name;
        }
    )+};
}

components!(i8 => Byte, u8 => UnsignedByte, i16 => Short, u16 => UnsignedShort);
components!(i32 => Int, u32 => UnsignedInt, f32 => Float, f64 => Double);
indices!(u8 => UnsignedByte, u16 => UnsignedShort, u32 => UnsignedInt);

/// Converts as the engine does for an array, and fills up from `(0, 0, 0, 1)`.
#[inline]
pub(crate) fn expand<T: Component>(components: impl IntoIterator<Item = T>, normalized: bool) -> Vector {
    let normalization = T::TYPE.scalar().normalization().filter(|_| normalized);
    let mut vector = [0.0, 0.0, 0.0, 1.0];
    for (slot, component) in vector.iter_mut().zip(components) {
        *slot = match normalization {
            None => component.to_float(),
            Some((scale, 0.0)) => component.to_float() * scale,
            // With a sign, rounding can take the greatest number just past one.
            Some((scale, bias)) => (component.to_float() * scale + bias).min(1.0),
        };
    }
    vector
}

/// [`expand`] for the bytes of one attribute.
pub(super) fn decode(bytes: &[u8], scalar: Scalar, normalized: bool) -> Vector {
    fn decode_as<T: Component>(bytes: &[u8], normalized: bool) -> Vector {
        expand(bytes.chunks_exact(size_of::<T>()).map(bytemuck::pod_read_unaligned::<T>), normalized)
    }
    match scalar {
        Scalar::I8 => decode_as::<i8>(bytes, normalized),
        Scalar::U8 => decode_as::<u8>(bytes, normalized),
        Scalar::I16 => decode_as::<i16>(bytes, normalized),
        Scalar::U16 => decode_as::<u16>(bytes, normalized),
        Scalar::I32 => decode_as::<i32>(bytes, normalized),
        Scalar::U32 => decode_as::<u32>(bytes, normalized),
        Scalar::F32 => decode_as::<f32>(bytes, normalized),
        Scalar::F64 => decode_as::<f64>(bytes, normalized),
    }
}

/// [`decode`] for many values, each at the start of its bytes.
pub(super) fn decode_each<'a>(
    format: Format,
    from: impl Iterator<Item = &'a [u8]>,
    to: impl Iterator<Item = &'a mut Vector>,
) {
    fn copy_floats<'a, const N: usize>(pairs: impl Iterator<Item = (&'a [u8], &'a mut Vector)>) {
        for (bytes, vector) in pairs {
            *vector = expand(bytemuck::pod_read_unaligned::<[f32; N]>(&bytes[..size_of::<[f32; N]>()]), false);
        }
    }
    let pairs = from.zip(to);
    match (format.scalar, format.components) {
        (Scalar::F32, 2) => copy_floats::<2>(pairs),
        (Scalar::F32, 3) => copy_floats::<3>(pairs),
        (Scalar::F32, 4) => copy_floats::<4>(pairs),
        _ => pairs
            .for_each(|(bytes, vector)| *vector = decode(&bytes[..format.size()], format.scalar, format.normalized)),
    }
}
