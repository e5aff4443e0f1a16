//! Words as sets of small numbers.

/// The places of a word's set bits, from the lowest on.
#[inline]
pub(crate) fn set_bits(mut word: u32) -> impl Iterator<Item = usize> + Clone {
    std::iter::from_fn(move || {
        let place = (word != 0).then(|| word.trailing_zeros() as usize);
        word &= word.wrapping_sub(1);
        place
    })
}
