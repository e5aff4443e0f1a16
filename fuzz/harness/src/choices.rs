//! Turns a fuzzer's bytes into decisions.

use std::any::TypeId;
use std::collections::BTreeMap;
use std::ops::RangeInclusive;
use std::sync::Mutex;

/// Numbers that break arithmetic.
const WILD: [f32; 14] = [
    f32::NAN,
    f32::INFINITY,
    f32::NEG_INFINITY,
    f32::MAX,
    f32::MIN,
    f32::MIN_POSITIVE,
    1e-42,
    -0.0,
    0.0,
    1e-20,
    1e19,
    -3e9,
    65536.0,
    -1e5,
];

/// The input that stands for a seed.
pub fn seeded_input(seed: u64) -> [u8; 8] {
    Choices::from_seed(seed).noise().to_le_bytes()
}

/// A stream of decisions: first the input's bytes, then noise that they seed, so that a short input does full work.
#[derive(Clone)]
pub struct Choices<'a> {
    bytes: &'a [u8],
    state: u64,
}

impl<'a> Choices<'a> {
    /// The decisions of this input.
    pub fn new(bytes: &'a [u8]) -> Self {
        Self { bytes, state: 0 }
    }

    /// Nothing but noise.
    pub fn from_seed(state: u64) -> Self {
        Self { bytes: &[], state }
    }

    /// Noise for bulk data, which would use up the input and gains nothing from being mutated byte by byte.
    pub fn bulk(&mut self) -> Choices<'static> {
        Choices::from_seed(self.bits().into())
    }

    /// SplitMix64.
    fn noise(&mut self) -> u64 {
        self.state = self.state.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mixed = (self.state ^ (self.state >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
        mixed ^ (mixed >> 31)
    }

    /// Any byte.
    pub fn byte(&mut self) -> u8 {
        let Some((&byte, rest)) = self.bytes.split_first() else { return self.noise() as u8 };
        self.bytes = rest;
        self.state = self.noise() ^ u64::from(byte);
        byte
    }

    /// Any word.
    pub fn bits(&mut self) -> u32 {
        u32::from_le_bytes(self.array(Self::byte))
    }

    /// Any bytes.
    pub fn bytes(&mut self, len: usize) -> Vec<u8> {
        let mut bulk = self.bulk();
        (0..len).map(|_| bulk.byte()).collect()
    }

    /// A number from zero to just under `bound`.
    pub fn below(&mut self, bound: u32) -> u32 {
        if bound <= 64 { self.byte().into() } else { self.bits() }.rem_euclid(bound)
    }

    /// A number in a range.
    pub fn within(&mut self, range: RangeInclusive<i32>) -> i32 {
        range.start().wrapping_add_unsigned(self.below(range.end().abs_diff(*range.start()) + 1))
    }

    /// True once in so many times. A zero byte, which fuzzers favour, says no.
    pub fn one_in(&mut self, times: u32) -> bool {
        self.below(times) == times - 1
    }

    /// True or false.
    pub fn flag(&mut self) -> bool {
        self.one_in(2)
    }

    /// One of these.
    pub fn pick<T: Copy>(&mut self, options: &[T]) -> T {
        options[self.below(options.len() as u32) as usize]
    }

    /// Any variant of one of GL's enums, so that a new variant is fuzzed as soon as it exists.
    pub fn any<E: TryFrom<u32> + 'static>(&mut self) -> E {
        static VALUES: Mutex<BTreeMap<TypeId, Vec<u32>>> = Mutex::new(BTreeMap::new());
        let mut values = VALUES.lock().unwrap();
        let scan = || (0..0x9400).filter(|&value| E::try_from(value).is_ok()).collect();
        let value = self.pick(values.entry(TypeId::of::<E>()).or_insert_with(scan));
        E::try_from(value).ok().expect("the scan found it")
    }

    /// `N` of something.
    pub fn array<T, const N: usize>(&mut self, mut choose: impl FnMut(&mut Self) -> T) -> [T; N] {
        std::array::from_fn(|_| choose(self))
    }

    /// An ordinary number between two others, or one of them.
    pub fn between(&mut self, low: f32, high: f32) -> f32 {
        let share = f32::from(u16::from_le_bytes(self.array(Self::byte))) / 60000.0 - 0.04;
        low + (high - low) * share.clamp(0.0, 1.0)
    }

    /// A number that breaks arithmetic.
    pub fn wild(&mut self) -> f32 {
        if self.one_in(4) { f32::from_bits(self.bits()) } else { self.pick(&WILD) }
    }

    /// A number between two others, but now and then a wild one.
    pub fn number(&mut self, low: f32, high: f32) -> f32 {
        if self.one_in(256) { self.wild() } else { self.between(low, high) }
    }

    /// `N` of [`Self::number`].
    pub fn numbers<const N: usize>(&mut self, low: f32, high: f32) -> [f32; N] {
        self.array(|choices| choices.number(low, high))
    }

    /// A colour that may lie a little outside 0..1.
    pub fn color(&mut self) -> [f32; 4] {
        self.numbers(-0.05, 1.1)
    }
}
