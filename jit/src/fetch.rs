//! Reads attributes from their arrays, four vertices at a time, and never a byte more.

use std::mem::offset_of;

use cullet_pipeline::{Attribute, Format, Scalar, Stream};

use crate::arguments::VertexArguments;
use crate::emit::{F32x4, I32x4, Int, LANE_OFFSETS, Lanes, Typed, WORD};
use crate::math::Vec4;

/// The array of one attribute.
#[derive(Clone, Copy)]
pub struct Array<'a> {
    pub format: Format,
    first: Int<'a>,
    stride: Int<'a>,
}

/// The indices of a batch's vertices from number `first` on.
pub fn indices<'a>(list: Int<'a>, first: Int<'a>) -> [Int<'a>; 4] {
    let address = list + first.scaled(WORD);
    LANE_OFFSETS.map(|offset| address.load_u32(offset))
}

impl<'a> Array<'a> {
    pub fn new(arguments: Int<'a>, attribute: Attribute, format: Format) -> Self {
        let streams: Int = arguments.load(offset_of!(VertexArguments, streams));
        let field = |offset: usize| streams.load(attribute.index() * size_of::<Stream>() + offset);
        Self { format, first: field(Stream::ADDRESS_OFFSET), stride: field(Stream::STRIDE_OFFSET) }
    }

    pub fn addresses(self, indices: [Int<'a>; 4]) -> Lanes<'a> {
        Lanes(indices.map(|index| self.first + index * self.stride))
    }

    pub fn fetch(self, indices: [Int<'a>; 4]) -> Vec4<'a> {
        let Format { scalar, components, normalized } = self.format;
        let lanes = self.addresses(indices);
        let mut values: Vec<F32x4> = match (scalar, components) {
            (Scalar::F32, 4) => lanes.four_columns(0).into(),
            (Scalar::F32, 3) => {
                let [x, y] = lanes.two_columns(0);
                vec![x, y, lanes.words(2 * WORD)]
            }
            (Scalar::F32, 2) => lanes.two_columns(0).into(),
            (Scalar::U8, 4) => {
                let words: I32x4 = lanes.words(0);
                let bytes = [words & 0xff, (words >> 8) & 0xff, (words >> 16) & 0xff, words >> 24];
                bytes.map(I32x4::to_float).into()
            }
            _ => (0..components.into()).map(|index: usize| component(lanes, scalar, index * scalar.size())).collect(),
        };
        if normalized && let Some((scale, bias)) = scalar.normalization() {
            for value in &mut values {
                *value = *value * scale;
                if bias != 0.0 {
                    *value = *value + bias;
                }
            }
        }
        let or_zero = |axis: usize| values.get(axis).copied().unwrap_or_else(|| F32x4::of(self.first.emitter(), [0.0]));
        Vec4 { xyz: [0, 1, 2].map(or_zero), w: values.get(3).copied() }
    }
}

fn component(lanes: Lanes, scalar: Scalar, offset: usize) -> F32x4 {
    match scalar {
        Scalar::I8 | Scalar::I16 => lanes.small_integers(offset, scalar.size(), true).to_float(),
        Scalar::U8 | Scalar::U16 => lanes.small_integers(offset, scalar.size(), false).to_float(),
        Scalar::I32 => lanes.words::<I32x4>(offset).to_float(),
        Scalar::U32 => lanes.words::<I32x4>(offset).unsigned_to_float(),
        Scalar::F32 => lanes.words(offset),
        Scalar::F64 => lanes.doubles(offset),
    }
}
