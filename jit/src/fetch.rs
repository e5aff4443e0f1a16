//! Reads attributes from their arrays, a vector of vertices at a time, and never a byte more.

use std::mem::offset_of;

use cullet_pipeline::{Attribute, Format, LANES, Scalar, Stream};

use crate::arguments::VertexArguments;
use crate::emit::{Addresses, F32x4, I32x4, Int, LANE_OFFSETS, Lanes, Typed, Vector, WORD, transpose, unzip};
use crate::math::Vec4;

/// The array of one attribute.
#[derive(Clone, Copy)]
pub struct Array<'a> {
    pub format: Format,
    first: Int<'a>,
    stride: Int<'a>,
}

/// The vertices in one vector: for each of its groups, four of the job's list.
pub struct Vertices<'a> {
    list: Int<'a>,
    /// For each group, the place of its first vertex in the list.
    firsts: Vec<Int<'a>>,
}

impl<'a> Vertices<'a> {
    /// Runs `body` for all of a job's vertices.
    pub fn for_each(arguments: Int<'a>, body: impl FnOnce(&Self)) {
        let e = arguments.emitter();
        let list = arguments.load(offset_of!(VertexArguments, indices));
        let count: Int = arguments.load(offset_of!(VertexArguments, count));
        e.count(e.int(0), count, LANES * e.groups(), |first| {
            // The list is padded only to whole groups. One past its end does the last again, to the same results.
            let later = (1..e.groups()).map(|group| (first + LANES * group).min(count - LANES));
            body(&Self { list, firsts: std::iter::once(first).chain(later).collect() });
        });
    }

    /// Where each group starts in an array with this many bytes for a vertex.
    pub fn places_in(&self, array: Int<'a>, stride: usize) -> Addresses<'a> {
        Addresses::new(array.emitter(), |group| array + self.firsts[group].scaled(stride))
    }

    /// Not zero if any group's byte in an array of them is not.
    pub fn any_flag(&self, flags: Int<'a>) -> Int<'a> {
        let flags = self.firsts.iter().map(|first| (flags + first.divided(LANES)).load_u8(0));
        flags.reduce(|a, b| a | b).expect("a vector has a group")
    }

    fn indices(&self, group: usize) -> [Int<'a>; 4] {
        let address = self.list + self.firsts[group].scaled(WORD);
        LANE_OFFSETS.map(|offset| address.load_u32(offset))
    }
}

impl<'a> Array<'a> {
    pub fn new(arguments: Int<'a>, attribute: Attribute, format: Format) -> Self {
        let streams: Int = arguments.load(offset_of!(VertexArguments, streams));
        let field = |offset: usize| streams.load(attribute.index() * size_of::<Stream>() + offset);
        Self { format, first: field(Stream::ADDRESS_OFFSET), stride: field(Stream::STRIDE_OFFSET) }
    }

    /// Runs `load` on the addresses of each group's values.
    pub fn gather<T: Vector<'a>, const N: usize>(
        self,
        vertices: &Vertices<'a>,
        load: impl Fn(Lanes<'a>) -> [T; N],
    ) -> [T; N] {
        let addresses = |group: usize| Lanes(vertices.indices(group).map(|index| self.first + index * self.stride));
        self.first.emitter().by_groups(|group| load(addresses(group)))
    }

    pub fn fetch(self, vertices: &Vertices<'a>) -> Vec4<'a> {
        let Format { scalar, components, normalized } = self.format;
        let mut values: Vec<F32x4> = match (scalar, components) {
            (Scalar::F32, 4) => transpose(self.gather(vertices, |lanes| lanes.rows(0))).into(),
            (Scalar::F32, 3) => {
                let [low, high, z] = self.gather(vertices, |lanes| {
                    let [low, high] = lanes.pairs(0);
                    [low, high, lanes.words(2 * WORD)]
                });
                let [x, y] = unzip([low, high]);
                vec![x, y, z]
            }
            (Scalar::F32, 2) => unzip(self.gather(vertices, |lanes| lanes.pairs(0))).into(),
            (Scalar::U8, 4) => {
                let [words] = self.gather(vertices, |lanes| [lanes.words::<I32x4>(0)]);
                let bytes = [words & 0xff, (words >> 8) & 0xff, (words >> 16) & 0xff, words >> 24];
                bytes.map(I32x4::to_float).into()
            }
            _ => {
                let offsets = (0..usize::from(components)).map(|axis| axis * scalar.size());
                offsets.flat_map(|offset| self.gather(vertices, |lanes| [component(lanes, scalar, offset)])).collect()
            }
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
