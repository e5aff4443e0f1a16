//! Quads that wait between the passes of the shade stage.
//!
//! From a pixel's position to its filtered, blended colour is one long chain of dependent instructions, longer than a
//! CPU can overlap with the next quad's. So the chain is cut into passes, each a short loop over some dozens of quads.
//! The first pass lists only the quads that are visible, which spares the others every unpredictable branch.

use std::cell::Cell;

use cullet_pipeline::TILE_SIZE;

use crate::emit::{Condition, Int, Mark, Typed, Var, Vector};

/// With this many quads waiting, no further span is started.
const ENOUGH: usize = 32;
/// Bytes for one value of one quad.
const ENTRY: usize = 16;
/// Bytes for one value of every quad: there is room for a whole span more, and for an invisible quad after it.
const COLUMN: usize = (ENOUGH + TILE_SIZE as usize / 2 + 1) * ENTRY;
/// The most values that a quad carries.
const MAX_VALUES: usize = 96;
/// The memory that a backlog needs.
pub const SIZE: usize = MAX_VALUES * COLUMN;

pub struct Backlog<'a> {
    first: Int<'a>,
    /// The quad that a pass is at.
    entry: Var<Int<'a>>,
    end: Var<Int<'a>>,
    values: Cell<usize>,
}

/// A value of the current quad that later passes can read. It is stored only if one does.
#[derive(Clone, Copy)]
pub struct Carried<'a, T> {
    entry: Var<Int<'a>>,
    offset: usize,
    /// The value and the entry's address in the pass that made it.
    fresh: (T, Int<'a>),
    /// Where in that pass the store belongs.
    mark: Mark,
}

impl<'a, T: Typed<'a>> Carried<'a, T> {
    /// The address of the current quad's entry, once the value is sure to be there.
    fn stored(self) -> Int<'a> {
        let (value, entry) = self.fresh;
        entry.store_at(self.mark, self.offset, value);
        self.entry.get()
    }

    pub fn get(self) -> T {
        if self.entry.get().value() == self.fresh.1.value() { self.fresh.0 } else { self.stored().load(self.offset) }
    }

    /// Its first 32 bits as an unsigned integer.
    pub fn first_int(self) -> Int<'a> {
        self.stored().load_u32(self.offset)
    }

    /// Its four lanes as unsigned integers.
    pub fn ints(self) -> [Int<'a>; 4] {
        [0, 4, 8, 12].map(|lane| self.stored().load_u32(self.offset + lane))
    }

    /// Its first 32 bits in every lane.
    pub fn splat<V: Vector<'a>>(self) -> V {
        self.stored().word(self.offset)
    }
}

impl<'a> Backlog<'a> {
    /// An empty backlog in [`SIZE`] bytes at an address.
    pub fn new(first: Int<'a>) -> Self {
        Self { first, entry: Var::new(first), end: Var::new(first), values: Cell::new(0) }
    }

    pub fn carry<T: Typed<'a>>(&self, value: T) -> Carried<'a, T> {
        let index = self.values.replace(self.values.get() + 1);
        assert!(index < MAX_VALUES);
        Carried {
            entry: self.entry,
            offset: index * COLUMN,
            fresh: (value, self.entry.get()),
            mark: value.emitter().mark(),
        }
    }

    /// In the first pass, keeps what has been carried for the current quad, unless a test finds that it is not visible.
    pub fn keep(&self, is_visible: Option<Condition>) {
        self.entry.update(|entry| match is_visible {
            Some(is_visible) => entry + Int::from_condition(entry.emitter(), is_visible).scaled(ENTRY),
            None => entry + ENTRY,
        });
    }

    /// In the first pass, whether another span may start.
    pub fn has_room(&self) -> Condition {
        self.entry.get().below(self.first + ENOUGH * ENTRY)
    }

    /// Ends the first pass, and runs the others unless it kept no quad.
    pub fn drain(&self, later_passes: impl FnOnce()) {
        self.end.set(self.entry.get());
        self.first.emitter().when(self.first.below(self.end.get()), later_passes);
    }

    /// Runs `body` for every quad.
    pub fn pass<R>(&self, body: impl FnOnce() -> R) -> R {
        let (e, mut result) = (self.first.emitter(), None);
        e.hoisting(|| {
            e.count(self.first, self.end.get(), ENTRY, |entry| {
                self.entry.set(entry);
                result = Some(body());
            });
        });
        result.expect("a loop has a body")
    }
}
