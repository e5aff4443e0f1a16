//! Quads that wait between the passes of the shade stage.
//!
//! From a pixel's position to its filtered, blended colour is one long chain of dependent instructions, longer than a
//! CPU can overlap with the next quad's. So the chain is cut into passes, each a short loop over some dozens of quads.
//! The first pass lists only the quads that are visible, which spares the others every unpredictable branch.
//!
//! A pass cannot know which of its values the later ones will read, because they have not been emitted yet. So it does
//! not store a value: it leaves a [`Mark`], and the first later pass to read the value turns that mark into the store.

use std::cell::Cell;

use cullet_pipeline::TILE_SIZE;

use crate::emit::{Condition, Int, LANE_OFFSETS, Mark, Typed, VECTOR, Var, Vector};

/// With this many quads waiting, no further span is started.
const ENOUGH: usize = 32;
/// Bytes for one value of one quad.
const ENTRY: usize = VECTOR;
/// Bytes for one value of every quad: there is room for a whole span more, and for an invisible quad after it.
const COLUMN: usize = (ENOUGH + TILE_SIZE as usize / 2 + 1) * ENTRY;
/// The most values that a quad carries.
const MAX_VALUES: usize = 96;
/// The memory that a backlog needs.
pub const SIZE: usize = MAX_VALUES * COLUMN;

/// A table with a column for each value that is carried, and an entry in every column for each quad.
pub struct Backlog<'a> {
    first: Int<'a>,
    /// The quad that a pass is at.
    entry: Var<Int<'a>>,
    end: Var<Int<'a>>,
    /// The columns in use.
    values: Cell<usize>,
}

/// A value of the current quad that later passes can read. It is stored only if one does.
#[derive(Clone, Copy)]
pub struct Carried<'a, T> {
    entry: Var<Int<'a>>,
    /// Of its column.
    offset: usize,
    /// The value in the pass that made it.
    made: T,
    /// The entry's address in that pass.
    made_for: Int<'a>,
    /// Where in that pass the store belongs.
    mark: Mark,
}

impl<'a, T: Typed<'a>> Carried<'a, T> {
    /// The address of the current quad's entry, once the value is sure to be there.
    fn stored(self) -> Int<'a> {
        self.made_for.store_at(self.mark, self.offset, self.made);
        self.entry.get()
    }

    pub fn get(self) -> T {
        // Each pass is a loop with a counter of its own, so only the pass that made the value has the same entry.
        let is_same_pass = self.entry.get().value() == self.made_for.value();
        if is_same_pass { self.made } else { self.stored().load(self.offset) }
    }

    /// Its first 32 bits as an unsigned integer.
    pub fn first_int(self) -> Int<'a> {
        self.stored().load_u32(self.offset)
    }

    /// Its four lanes as unsigned integers.
    pub fn ints(self) -> [Int<'a>; 4] {
        LANE_OFFSETS.map(|lane| self.stored().load_u32(self.offset + lane))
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

    /// Lets later passes read a value of the current quad.
    pub fn carry<T: Typed<'a>>(&self, value: T) -> Carried<'a, T> {
        let index = self.values.get();
        assert!(index < MAX_VALUES);
        self.values.set(index + 1);
        Carried {
            entry: self.entry,
            offset: index * COLUMN,
            made: value,
            made_for: self.entry.get(),
            mark: value.emitter().mark(),
        }
    }

    /// In the first pass, keeps what has been carried for the current quad, unless a test finds that it is not visible.
    ///
    /// That takes no branch: the entry just stays where it is, and the next quad writes over it.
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
        let e = self.first.emitter();
        let mut result = None;
        e.hoisting(|| {
            e.count(self.first, self.end.get(), ENTRY, |entry| {
                self.entry.set(entry);
                result = Some(body());
            });
        });
        result.expect("a loop has a body")
    }
}
