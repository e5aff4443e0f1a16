//! Between four places in memory and the four lanes of a vector.

use cranelift_codegen::ir::{InstBuilder, Type, Value, types};
use cranelift_frontend::FunctionBuilder;

use super::places::{EVEN_LANES, HIGH_HALVES, INTERLEAVE_HIGH, INTERLEAVE_LOW, LOW_HALVES, ODD_LANES};
use super::{F32x4, I32x4, Int, LANE_OFFSETS, Typed, Vector, WORD};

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

/// Stores each lane of `columns` as consecutive words, `stride` bytes after those of the lane before.
pub fn store_columns<'a>(base: Int<'a>, offset: usize, stride: usize, columns: &[I32x4<'a>]) {
    let row_of = |lane: usize| offset + stride * lane;
    match *columns {
        [] => {}
        [a] => {
            for lane in 0..4 {
                base.store_lane(row_of(lane), a, lane as u8);
            }
        }
        [a, b, c, d, ref rest @ ..] => {
            for (lane, row) in transpose([a, b, c, d]).into_iter().enumerate() {
                base.store(row_of(lane), row);
            }
            store_columns(base, offset + 4 * WORD, stride, rest);
        }
        [a, b, ref rest @ ..] => {
            for (lane, places) in [(0, INTERLEAVE_LOW), (2, INTERLEAVE_HIGH)] {
                let two_rows = a.shuffle(b, places);
                if stride == 2 * WORD {
                    base.store(row_of(lane), two_rows);
                } else {
                    base.store_pair(row_of(lane), two_rows, 0);
                    base.store_pair(row_of(lane + 1), two_rows, 1);
                }
            }
            store_columns(base, offset + 2 * WORD, stride, rest);
        }
    }
}

impl<'a> I32x4<'a> {
    /// Its lanes as unsigned integers. They go through the stack, which leaves the vector units free.
    pub fn to_ints(self) -> [Int<'a>; 4] {
        let e = self.emitter();
        let slot = e.stack_slot();
        let address = Int::build(e, |builder| builder.ins().stack_addr(types::I64, slot, 0));
        address.store(0, self);
        LANE_OFFSETS.map(|offset| address.load_u32(offset))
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
        let low = |address: Int<'a>| {
            let pair = address.load_raw(types::F64, offset);
            T::from_bits(e, e.with(|builder| builder.ins().scalar_to_vector(types::F64X2, pair)))
        };
        let join = |first: Int<'a>, second: Int<'a>| low(first).shuffle(low(second), LOW_HALVES).with_loads_folded();
        let [a, b, c, d] = self.0;
        [join(a, b), join(c, d)]
    }

    /// The first word at each address, and the second.
    pub fn two_columns<T: Vector<'a>>(self, offset: usize) -> [T; 2] {
        let [low, high] = self.pairs::<T>(offset);
        [low.shuffle(high, EVEN_LANES), low.shuffle(high, ODD_LANES)]
    }

    /// The first word at each address, and so on to the fourth.
    pub fn four_columns<T: Vector<'a>>(self, offset: usize) -> [T; 4] {
        transpose(self.0.map(|address| address.load(offset)))
    }

    /// The 8-bit or 16-bit integer at each address.
    pub fn small_integers(self, offset: usize, bytes: usize, signed: bool) -> I32x4<'a> {
        let stored = Type::int_with_byte_size(bytes as u16).expect("one or two bytes");
        let zero = I32x4::of(self.0[0].emitter(), [0]);
        self.gather(zero, offset, stored, |builder, small| match signed {
            true => builder.ins().sextend(types::I32, small),
            false => builder.ins().uextend(types::I32, small),
        })
    }

    /// The `f64` at each address, rounded.
    pub fn doubles(self, offset: usize) -> F32x4<'a> {
        let zero = F32x4::of(self.0[0].emitter(), [0.0]);
        self.gather(zero, offset, types::F64, |builder, double| builder.ins().fdemote(types::F32, double))
    }

    /// Loads a value of the `stored` type from each address, converts it, and puts it in its lane of `vector`.
    fn gather<T: Vector<'a>>(
        self,
        mut vector: T,
        offset: usize,
        stored: Type,
        convert: impl Fn(&mut FunctionBuilder, Value) -> Value,
    ) -> T {
        for (lane, address) in self.0.into_iter().enumerate() {
            let loaded = address.load_raw(stored, offset);
            vector = T::build(vector.emitter(), |builder| {
                let converted = convert(builder, loaded);
                builder.ins().insertlane(vector.value(), converted, lane as u8)
            });
        }
        vector
    }
}
