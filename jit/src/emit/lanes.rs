//! Between four places in memory and the four lanes of a group.
//!
//! What is loaded here is in a vector's first group. [`Emitter::by_groups`](super::Emitter::by_groups) joins groups.

use cranelift_codegen::ir::{InstBuilder, types};

use super::places::{EVEN_LANES, HIGH_HALVES, INTERLEAVE_HIGH, INTERLEAVE_LOW, LOW_HALVES, ODD_LANES};
use super::scalar::flags;
use super::{Addresses, F32x4, I32x4, Int, Typed, Vector, WORD, group_of};

/// An address for each lane.
#[derive(Clone, Copy)]
pub struct Lanes<'a>(pub [Int<'a>; 4]);

/// Swaps rows and columns.
pub fn transpose<'a, T: Vector<'a>>([a, b, c, d]: [T; 4]) -> [T; 4] {
    let low_ab = a.shuffle(b, INTERLEAVE_LOW);
    let low_cd = c.shuffle(d, INTERLEAVE_LOW);
    let high_ab = a.shuffle(b, INTERLEAVE_HIGH);
    let high_cd = c.shuffle(d, INTERLEAVE_HIGH);
    [
        low_ab.shuffle(low_cd, LOW_HALVES),
        low_ab.shuffle(low_cd, HIGH_HALVES),
        high_ab.shuffle(high_cd, LOW_HALVES),
        high_ab.shuffle(high_cd, HIGH_HALVES),
    ]
}

/// From [`Lanes::pairs`] to the first word of each pair, and the second.
pub fn unzip<'a, T: Vector<'a>>([low, high]: [T; 2]) -> [T; 2] {
    [low.shuffle(high, EVEN_LANES), low.shuffle(high, ODD_LANES)]
}

/// Stores each lane of `columns` as consecutive words, `stride` bytes after those of the lane before in its group.
pub fn store_columns<'a>(bases: &Addresses<'a>, offset: usize, stride: usize, columns: &[I32x4<'a>]) {
    let row_of = |lane: usize| offset + stride * lane;
    let for_each_group = |vector: I32x4<'a>, store: &dyn Fn(Int<'a>, I32x4<'a>)| {
        for group in 0..vector.emitter().groups() {
            store(bases.of(group), group_of(vector, group));
        }
    };
    match *columns {
        [] => {}
        [a] => for_each_group(a, &|base, a| (0..4).for_each(|lane| base.store_lane(row_of(lane), a, lane as u8))),
        [a, b, c, d, ref rest @ ..] => {
            for (lane, row) in transpose([a, b, c, d]).into_iter().enumerate() {
                for_each_group(row, &|base, row| base.store_group(row_of(lane), row));
            }
            store_columns(bases, offset + 4 * WORD, stride, rest);
        }
        [a, b, ref rest @ ..] => {
            for (lane, places) in [(0, INTERLEAVE_LOW), (2, INTERLEAVE_HIGH)] {
                for_each_group(a.shuffle(b, places), &|base, two_rows| {
                    if stride == 2 * WORD {
                        base.store_group(row_of(lane), two_rows);
                    } else {
                        base.store_pair(row_of(lane), two_rows, 0);
                        base.store_pair(row_of(lane + 1), two_rows, 1);
                    }
                });
            }
            store_columns(bases, offset + 2 * WORD, stride, rest);
        }
    }
}

impl<'a> Lanes<'a> {
    /// The addresses of the words at these indices.
    pub fn of_words(base: Int<'a>, indices: [Int<'a>; 4]) -> Self {
        Self(indices.map(|index| base + index.scaled(WORD)))
    }

    /// The word at each address.
    pub fn words<T: Vector<'a>>(self, offset: usize) -> T {
        let e = self.0[0].emitter();
        let first = self.0[0].load_raw(types::F32, offset);
        let mut words = F32x4::build(e, |builder| builder.ins().scalar_to_vector(types::F32X4, first));
        for lane in 1..4 {
            let word = self.0[lane].load_raw(types::F32, offset);
            words = F32x4::build(e, |builder| builder.ins().insertlane(words.value(), word, lane as u8));
        }
        words.with_loads_folded().cast()
    }

    /// The 64 bits at each address: those of the first two lanes, and those of the last two.
    pub fn pairs<T: Vector<'a>>(self, offset: usize) -> [T; 2] {
        let e = self.0[0].emitter();
        let join = |first: Int<'a>, second: Int<'a>| {
            let first = first.load_raw(types::I64, offset);
            let low = e.with(|builder| builder.ins().scalar_to_vector(types::I64X2, first));
            let second = second.load_raw(types::I64, offset);
            T::from_bits(e, e.with(|builder| builder.ins().insertlane(low, second, 1))).with_loads_folded()
        };
        let [a, b, c, d] = self.0;
        [join(a, b), join(c, d)]
    }

    /// The four words at each address.
    pub fn rows<T: Vector<'a>>(self, offset: usize) -> [T; 4] {
        self.0.map(|address| address.load_group(offset))
    }

    /// The 8-bit or 16-bit integer at each address.
    pub fn small_integers(self, offset: usize, bytes: usize, signed: bool) -> I32x4<'a> {
        let e = self.0[0].emitter();
        let offset = offset as i32;
        let mut integers = I32x4::of(e, [0]);
        for (lane, address) in self.0.map(Int::value).into_iter().enumerate() {
            integers = I32x4::build(e, |builder| {
                let integer = match (bytes, signed) {
                    (1, true) => builder.ins().sload8(types::I32, flags(), address, offset),
                    (1, false) => builder.ins().uload8(types::I32, flags(), address, offset),
                    (_, true) => builder.ins().sload16(types::I32, flags(), address, offset),
                    (_, false) => builder.ins().uload16(types::I32, flags(), address, offset),
                };
                builder.ins().insertlane(integers.value(), integer, lane as u8)
            });
        }
        integers
    }

    /// The `f64` at each address, rounded.
    pub fn doubles(self, offset: usize) -> F32x4<'a> {
        let [low, high] = self.pairs::<F32x4>(offset).map(|pair| {
            let doubles = pair.bits_as(types::F64X2);
            F32x4::build(pair.emitter(), |builder| builder.ins().fvdemote(doubles))
        });
        low.shuffle(high, LOW_HALVES)
    }
}
