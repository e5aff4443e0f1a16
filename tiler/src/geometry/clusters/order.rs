//! Puts a section's survivors back in the order of submission, at a cost that follows their number.

use std::collections::TryReserveError;

use cullet_pipeline::{LANES, Primitive, StageKeys};

use crate::geometry::grow;
use crate::input::{Seams, Section};

const WORD_BITS: usize = u64::BITS as usize;

/// Whether the order of a draw's primitives may show. It cannot if all they do is to keep the least or greatest depth.
#[inline]
pub(super) fn shows(keys: &StageKeys) -> bool {
    keys.raster.iter().flatten().any(|raster| {
        let fragment = &raster.shade.fragment;
        let keeps_extreme = fragment.depth.is_some_and(|depth| depth.compare.keeps().is_some());
        !keeps_extreme || fragment.color.is_some() || fragment.stencil.is_some() || fragment.count_samples
    })
}

#[derive(Default)]
pub(super) struct Order {
    /// Each survivor at its number, until the gaps are closed.
    slots: Vec<Primitive>,
    /// A bit for each slot that is filled. Between sections there is none.
    filled: Vec<u64>,
}

impl Order {
    pub fn reserve(&mut self, primitives: usize) -> Result<(), TryReserveError> {
        grow(&mut self.slots, primitives + LANES)?;
        grow(&mut self.filled, primitives.div_ceil(WORD_BITS))
    }

    /// Takes some of the [`Section::TAGS`] primitives from place `first` on. `numbers` are the section's.
    #[inline]
    pub fn put(&mut self, survivors: &[Primitive], first: usize, numbers: &[u16]) {
        let (slots, filled) = (&mut self.slots[..], &mut self.filled[..]);
        let numbers = &numbers[first..];
        for &survivor in survivors {
            let place = Section::tag(survivor).wrapping_sub(first as u8);
            let number = usize::from(numbers[usize::from(place)]);
            slots[number] = Section::without_tag(survivor);
            filled[number / WORD_BITS] |= 1 << (number % WORD_BITS);
        }
    }

    /// Takes survivors whose order does not show, after the `count` that it has. They leave no gaps.
    #[inline]
    pub fn append(&mut self, survivors: &[Primitive], count: usize) {
        for (slot, &survivor) in self.slots[count..].iter_mut().zip(survivors) {
            *slot = Section::without_tag(survivor);
        }
    }

    /// The survivors, and then room for padding.
    pub fn survivors(&mut self) -> &mut [Primitive] {
        &mut self.slots
    }

    /// Moves the survivors of this many primitives to the front. Any `seams` give them their whole vertices.
    pub fn close_gaps(&mut self, primitives: usize, seams: Option<&Seams>) {
        let slots = &mut self.slots[..];
        let mut count = 0;
        for (word, filled) in self.filled[..primitives.div_ceil(WORD_BITS)].iter_mut().enumerate() {
            let mut bits = std::mem::take(filled);
            while bits != 0 {
                let number = word * WORD_BITS + bits.trailing_zeros() as usize;
                bits &= bits - 1;
                slots[count] = match seams {
                    Some(seams) => Primitive { corners: seams.corners[number], flags: slots[number].flags },
                    None => slots[number],
                };
                count += 1;
            }
        }
    }
}
