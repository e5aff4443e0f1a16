//! Vectors of more than 128 bits.
//!
//! A vector is one or two *groups* of four lanes: a quad each, or four vertices each. Arithmetic and shuffles treat the
//! groups alike and apart, as AVX2 does, so a stage reads the same at either width. Only loads and stores tell them
//! apart, with the operations in this file.
//!
//! The IR keeps its 128-bit types at either width. With two groups each such value stands for both, `load` and `store`
//! move 32 bytes, and a few calls stand for the operations that the IR lacks.

use arrayvec::ArrayVec;
use cranelift_codegen::ir::{
    AbiParam, ExtFuncData, ExternalName, FuncRef, Function, InstBuilder, Signature, Type, Value, types,
};

use super::{Emitter, F32x4, GROUP, I32x4, Int, Typed, Vector, WORD};

const MAX_GROUPS: usize = 2;

/// An operation that tells a vector's two groups apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum GroupOp {
    /// The 16 bytes at an address, in both groups.
    LoadGroup,
    /// Stores a vector's first group at an address.
    StoreGroup,
    /// The first group of one vector, and then the first group of another.
    Join,
    /// A vector's second group, as the first.
    SecondGroup,
}

impl GroupOp {
    const ALL: [Self; 4] = [Self::LoadGroup, Self::StoreGroup, Self::Join, Self::SecondGroup];

    /// The operation that a call stands for.
    #[cfg(all(target_arch = "x86_64", unix))]
    pub fn called(function: FuncRef) -> Self {
        Self::ALL[function.as_u32() as usize]
    }

    /// Makes them the only functions that `function` can call, so that each has its own number.
    pub(super) fn declare_all(function: &mut Function) {
        const ADDRESS: Type = types::I64;
        const BITS: Type = types::I32X4;
        for op in Self::ALL {
            let (params, returns): (&[Type], &[Type]) = match op {
                Self::LoadGroup => (&[ADDRESS], &[BITS]),
                Self::StoreGroup => (&[ADDRESS, BITS], &[]),
                Self::Join => (&[BITS, BITS], &[BITS]),
                Self::SecondGroup => (&[BITS], &[BITS]),
            };
            let mut signature = Signature::new(function.signature.call_conv);
            signature.params.extend(params.iter().copied().map(AbiParam::new));
            signature.returns.extend(returns.iter().copied().map(AbiParam::new));
            let signature = function.import_signature(signature);
            let name = ExternalName::testcase(format!("{op:?}"));
            function.import_function(ExtFuncData { name, signature, colocated: true, patchable: false });
        }
    }

    fn emit(self, e: &Emitter, operands: &[Value]) -> Option<Value> {
        e.with(|builder| {
            let call = builder.ins().call(FuncRef::from_u32(self as u32), operands);
            builder.inst_results(call).first().copied()
        })
    }

    fn vector<'a, T: Vector<'a>>(self, e: &'a Emitter<'a>, operands: &[Value]) -> T {
        T::from_bits(e, self.emit(e, operands).expect("only a store has no result"))
    }
}

impl<'a> Emitter<'a> {
    /// Groups in a vector.
    pub fn groups(&self) -> usize {
        self.width.groups()
    }

    /// Bytes in a vector.
    pub fn vector_bytes(&self) -> usize {
        GROUP * self.groups()
    }

    /// Makes vectors a group at a time. Of those that `make` returns for a group's number, only the first groups count.
    pub fn by_groups<T: Vector<'a>, const N: usize>(&'a self, make: impl Fn(usize) -> [T; N]) -> [T; N] {
        let first = make(0);
        if self.groups() == 1 {
            return first;
        }
        let second = make(1);
        let join = |index: usize| [first[index], second[index]].map(|half| half.bits_as(types::I32X4));
        std::array::from_fn(|index| GroupOp::Join.vector(self, &join(index)))
    }

    /// As [`Self::by_groups`], for one vector.
    pub fn by_group<T: Vector<'a>>(&'a self, make: impl Fn(usize) -> T) -> T {
        let [vector] = self.by_groups(|group| [make(group)]);
        vector
    }
}

/// A vector whose first group is this group of `vector`.
pub fn group_of<'a, T: Vector<'a>>(vector: T, group: usize) -> T {
    if group == 0 { vector } else { GroupOp::SecondGroup.vector(vector.emitter(), &[vector.bits_as(types::I32X4)]) }
}

impl<'a> Int<'a> {
    /// The 16 bytes at an offset, in every group.
    pub fn load_group<T: Vector<'a>>(self, offset: usize) -> T {
        let e = self.emitter();
        if e.groups() == 1 { self.load(offset) } else { GroupOp::LoadGroup.vector(e, &[(self + offset).value()]) }
    }

    /// Stores a vector's first group.
    pub fn store_group(self, offset: usize, vector: impl Vector<'a>) {
        let e = self.emitter();
        if e.groups() == 1 {
            self.store(offset, vector);
        } else {
            GroupOp::StoreGroup.emit(e, &[(self + offset).value(), vector.bits_as(types::I32X4)]);
        }
    }
}

/// An address for each group, or one for them all.
#[derive(Clone)]
pub struct Addresses<'a>(ArrayVec<Int<'a>, MAX_GROUPS>);

impl<'a> Addresses<'a> {
    pub fn shared(address: Int<'a>) -> Self {
        Self([address].into_iter().collect())
    }

    pub fn new(e: &Emitter, address_of: impl FnMut(usize) -> Int<'a>) -> Self {
        Self((0..e.groups()).map(address_of).collect())
    }

    pub fn of(&self, group: usize) -> Int<'a> {
        self.0[group % self.0.len()]
    }

    /// In every lane, the float at an offset from its group's address.
    pub fn float(&self, offset: usize) -> F32x4<'a> {
        match self.0[..] {
            [shared] => shared.float(offset),
            _ => self.of(0).emitter().by_group(|group| self.of(group).float(offset)),
        }
    }

    /// As [`Self::float`], for any 32 bits.
    pub fn word<T: Vector<'a>>(&self, offset: usize) -> T {
        self.float(offset).cast()
    }

    /// Each group's four words from an offset on, in its four lanes.
    pub fn four_words<T: Vector<'a>>(&self, offset: usize) -> T {
        self.of(0).emitter().by_group(|group| self.of(group).load_group(offset))
    }
}

/// A vector in memory, from where its lanes can be read as unsigned integers. That leaves the vector units free.
#[derive(Clone, Copy)]
pub struct Stored<'a> {
    pub address: Int<'a>,
    pub offset: usize,
}

impl<'a> Stored<'a> {
    pub fn lane(self, group: usize, lane: usize) -> Int<'a> {
        self.address.load_u32(self.offset + GROUP * group + WORD * lane)
    }

    pub fn lanes(self, group: usize) -> [Int<'a>; 4] {
        [0, 1, 2, 3].map(|lane| self.lane(group, lane))
    }
}

impl<'a> I32x4<'a> {
    /// Puts it in the function's stack frame.
    pub fn stored(self) -> Stored<'a> {
        let e = self.emitter();
        let slot = e.stack_slot();
        let address = Int::build(e, |builder| builder.ins().stack_addr(types::I64, slot, 0));
        address.store(0, self);
        Stored { address, offset: 0 }
    }
}
