//! Puts a section's survivors back in the order of submission, at a cost that follows their number.

use std::collections::TryReserveError;

use cullet_pipeline::{LANES, Primitive};

use crate::geometry::grow;
use crate::input::{Seams, Section};

const WORD_BITS: usize = u64::BITS as usize;

#[derive(Default)]
pub(super) struct Order {
    /// Each survivor, at its number.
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

    /// The survivors of this many primitives with room for padding, and their count. Any `seams` give them their corners.
    pub fn take(&mut self, primitives: usize, seams: Option<&Seams>) -> (&mut [Primitive], usize) {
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
        (slots, count)
    }
}
