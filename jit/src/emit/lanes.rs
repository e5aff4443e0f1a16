//! Between four places in memory and the four lanes of a vector.

use cranelift_codegen::ir::{InstBuilder, Type, types};

use super::{F32x4, I32x4, Int, Typed, Vector};

/// An address for each lane.
#[derive(Clone, Copy)]
pub struct Lanes<'a>(pub [Int<'a>; 4]);

/// Swaps rows and columns.
pub fn transpose<'a, T: Vector<'a>>([a, b, c, d]: [T; 4]) -> [T; 4] {
    let (low_ab, low_cd) = (a.shuffle(b, [0, 4, 1, 5]), c.shuffle(d, [0, 4, 1, 5]));
    let (high_ab, high_cd) = (a.shuffle(b, [2, 6, 3, 7]), c.shuffle(d, [2, 6, 3, 7]));
    let (first, second) = ([0, 1, 4, 5], [2, 3, 6, 7]);
    [
        low_ab.shuffle(low_cd, first),
        low_ab.shuffle(low_cd, second),
        high_ab.shuffle(high_cd, first),
        high_ab.shuffle(high_cd, second),
    ]
}

/// Stores each lane of `columns` as consecutive words, `stride` bytes after those of the lane before.
pub fn store_columns<'a>(base: Int<'a>, offset: usize, stride: usize, columns: &[I32x4<'a>]) {
    match *columns {
        [] => {}
        [a] => (0..4).for_each(|lane| base.store_lane(offset + stride * lane, a, lane as u8)),
        [a, b, c, d, ref rest @ ..] => {
            transpose([a, b, c, d])
                .into_iter()
                .enumerate()
                .for_each(|(lane, row)| base.store(offset + stride * lane, row));
            store_columns(base, offset + 16, stride, rest);
        }
        [a, b, ref rest @ ..] => {
            for (lane, places) in [(0, [0, 4, 1, 5]), (2, [2, 6, 3, 7])] {
                let (rows, at) = (a.shuffle(b, places), offset + stride * lane);
                match stride {
                    8 => base.store(at, rows),
                    _ => (0..2).for_each(|half| base.store_pair(at + stride * half, rows, half as u8)),
                }
            }
            store_columns(base, offset + 8, stride, rest);
        }
    }
}

impl<'a> I32x4<'a> {
    /// Its lanes as unsigned integers. They go through the stack, which leaves the vector units free.
    pub fn to_ints(self) -> [Int<'a>; 4] {
        let (e, slot) = (self.emitter(), self.emitter().scratch(16));
        let address = Int::build(e, |builder| builder.ins().stack_addr(types::I64, slot, 0));
        address.store(0, self);
        [0, 4, 8, 12].map(|offset| address.load_u32(offset))
    }
}

impl<'a> Lanes<'a> {
    /// The addresses of the words at these indices.
    pub fn of_words(base: Int<'a>, indices: [Int<'a>; 4]) -> Self {
        Self(indices.map(|index| base + index.scaled(4)))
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
        [0, 2].map(|lane| low(self.0[lane]).shuffle(low(self.0[lane + 1]), [0, 1, 4, 5]).with_loads_folded())
    }

    /// The first word at each address, and the second.
    pub fn two_columns<T: Vector<'a>>(self, offset: usize) -> [T; 2] {
        let [low, high] = self.pairs::<T>(offset);
        [low.shuffle(high, [0, 2, 4, 6]), low.shuffle(high, [1, 3, 5, 7])]
    }

    /// The first word at each address, and so on to the fourth.
    pub fn four_columns<T: Vector<'a>>(self, offset: usize) -> [T; 4] {
        transpose(self.0.map(|address| address.load(offset)))
    }

    /// The 8-bit or 16-bit integer at each address.
    pub fn small_integers(self, offset: usize, bytes: usize, signed: bool) -> I32x4<'a> {
        let of = Type::int_with_byte_size(bytes as u16).expect("one or two bytes");
        self.gather(I32x4::of(self.0[0].emitter(), [0]), offset, of, |builder, small| match signed {
            true => builder.ins().sextend(types::I32, small),
            false => builder.ins().uextend(types::I32, small),
        })
    }

    /// The `f64` at each address, rounded.
    pub fn doubles(self, offset: usize) -> F32x4<'a> {
        self.gather(F32x4::of(self.0[0].emitter(), [0.0]), offset, types::F64, |builder, double| {
            builder.ins().fdemote(types::F32, double)
        })
    }

    fn gather<T: Vector<'a>>(
        self,
        start: T,
        offset: usize,
        of: Type,
        convert: impl Fn(
            &mut cranelift_frontend::FunctionBuilder,
            cranelift_codegen::ir::Value,
        ) -> cranelift_codegen::ir::Value,
    ) -> T {
        self.0.into_iter().zip(0u8..).fold(start, |vector, (address, lane)| {
            let loaded = address.load_raw(of, offset);
            T::build(start.emitter(), |builder| {
                let converted = convert(builder, loaded);
                builder.ins().insertlane(vector.value(), converted, lane)
            })
        })
    }
}
