//! Reads attributes from their arrays.

use cullet_pipeline::{Format, Scalar, Stream};

use crate::math::Vec4;

/// The value of the vertex at an index.
pub fn fetch(format: Format, stream: &Stream, index: u32) -> Vec4 {
    let mut value = [0.0, 0.0, 0.0, 1.0];
    if format.scalar == Scalar::F32 && format.components == 3 {
        // Nearly every position is like this, and the clipper of both back ends fetches them.
        let (floats, _) = stream.vertex(index).as_chunks();
        return [f32::from_ne_bytes(floats[0]), f32::from_ne_bytes(floats[1]), f32::from_ne_bytes(floats[2]), 1.0];
    }
    let components = stream.vertex(index)[..format.size()].chunks_exact(format.scalar.size());
    let normalization = format.normalized.then(|| format.scalar.normalization()).flatten();
    for (out, bytes) in value.iter_mut().zip(components) {
        let number = component(format.scalar, bytes);
        *out = normalization.map_or(number, |(scale, bias)| number * scale + bias);
    }
    value
}

fn component(scalar: Scalar, bytes: &[u8]) -> f32 {
    fn array<const N: usize>(bytes: &[u8]) -> [u8; N] {
        std::array::from_fn(|index| bytes[index])
    }
    match scalar {
        Scalar::I8 => f32::from(bytes[0] as i8),
        Scalar::U8 => f32::from(bytes[0]),
        Scalar::I16 => f32::from(i16::from_ne_bytes(array(bytes))),
        Scalar::U16 => f32::from(u16::from_ne_bytes(array(bytes))),
        Scalar::I32 => i32::from_ne_bytes(array(bytes)) as f32,
        Scalar::U32 => u32::from_ne_bytes(array(bytes)) as f32,
        Scalar::F32 => f32::from_ne_bytes(array(bytes)),
        Scalar::F64 => f64::from_ne_bytes(array(bytes)) as f32,
    }
}
