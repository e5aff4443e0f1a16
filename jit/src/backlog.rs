//! [Stamps](crate::stamp) that wait between the passes of the shade stage.
//!
//! From a pixel's position to its filtered, blended colour is one long chain of dependent instructions, longer than a
//! CPU can overlap with the next stamp's. So the chain is cut into passes, each a short loop over some dozens of stamps.
//! The first pass lists only the stamps that are visible, which spares the others every unpredictable branch.
//!
//! A pass cannot know which of its values the later ones will read, because they have not been emitted yet. So it does
//! not store a value: it leaves a [`Mark`], and the first later pass to read the value turns that mark into the store.

use std::cell::Cell;

use cullet_pipeline::{LANES, TEXTURE_UNITS, TILE_SIZE, VectorWidth};

use crate::emit::places::EVEN_LANES;
use crate::emit::{Condition, F32x4, GROUP, I32x4, Int, Mark, Stored, Typed, Var, Vector};

/// With this many stamps waiting, no further span is started.
const ENOUGH: usize = 32;
/// Bytes for one value of one stamp, at the greatest width.
const MAX_ENTRY: usize = VectorWidth::Bits256.groups() * GROUP;
/// Bytes for one value of every stamp. There is room for a whole span more, and for [`Backlog::pass_by_quads`] to go on.
const COLUMN: usize = (ENOUGH + LANES - 1) * MAX_ENTRY + TILE_SIZE as usize / 2 * GROUP;
/// A stamp has a record, an offset, two weights, an alpha factor and its fog, and a mask and a depth for each sample.
const VALUES_OF_A_STAMP: usize = 6 + 2 * 4;
/// A unit carries up to four values each for its lookup, its choice of levels and its three fetches, and two of colour.
const VALUES_OF_A_UNIT: usize = 5 * 4 + 2;
/// The most values that a stamp carries.
const MAX_VALUES: usize = VALUES_OF_A_STAMP + TEXTURE_UNITS * VALUES_OF_A_UNIT;
/// The memory that a backlog needs.
pub const SIZE: usize = MAX_VALUES * COLUMN;

/// A table with a column for each value that is carried, and an entry in every column for each stamp.
pub struct Backlog<'a> {
    first: Int<'a>,
    /// The stamp that a pass is at.
    entry: Var<Int<'a>>,
    end: Var<Int<'a>>,
    /// The columns in use.
    values: Cell<usize>,
}

/// A value of the current stamp that later passes can read. It is stored only if one does.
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
    /// The current stamp's entry, once the value is sure to be there.
    pub fn stored(self) -> Stored<'a> {
        self.made_for.store_at(self.mark, self.offset, self.made);
        Stored { address: self.entry.get(), offset: self.offset }
    }

    pub fn get(self) -> T {
        // Each pass is a loop with a counter of its own, so only the pass that made the value has the same entry.
        let is_same_pass = self.entry.get().value() == self.made_for.value();
        if is_same_pass { self.made } else { self.stored().address.load(self.offset) }
    }
}

impl<'a> Backlog<'a> {
    /// An empty backlog in [`SIZE`] bytes at an address.
    pub fn new(first: Int<'a>) -> Self {
        Self { first, entry: Var::new(first), end: Var::new(first), values: Cell::new(0) }
    }

    /// Bytes for one value of one stamp.
    fn entry_bytes(&self) -> usize {
        self.first.emitter().vector_bytes()
    }

    /// Lets later passes read a value of the current stamp.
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

    /// In the first pass, keeps what has been carried for the current stamp, unless a test finds that it is not visible.
    ///
    /// That takes no branch: the entry just stays where it is, and the next stamp writes over it.
    pub fn keep(&self, is_visible: Option<Condition>) {
        self.entry.update(|entry| match is_visible {
            Some(is_visible) => entry + Int::from_condition(entry.emitter(), is_visible).scaled(self.entry_bytes()),
            None => entry + self.entry_bytes(),
        });
    }

    /// In the first pass, whether another span may start.
    pub fn has_room(&self) -> Condition {
        self.entry.get().below(self.first + ENOUGH * self.entry_bytes())
    }

    /// Ends the first pass, and runs the others unless it kept no stamp.
    pub fn drain(&self, later_passes: impl FnOnce()) {
        self.end.set(self.entry.get());
        self.first.emitter().when(self.first.below(self.end.get()), later_passes);
    }

    /// Runs `body` for every stamp.
    pub fn pass<R>(&self, body: impl FnOnce() -> R) -> R {
        self.pass_in_steps(1, body)
    }

    /// A pass over a value that is the same throughout each quad. Here a lane is a whole quad, so it takes four stamps
    /// at a time, and after the last it may get any bits.
    pub fn pass_by_quads<R>(&self, input: Carried<'a, F32x4<'a>>, body: impl FnOnce(F32x4<'a>) -> R) -> R {
        self.pass_in_steps(LANES, || {
            let Stored { address, offset } = input.stored();
            let [a, b, c, d] = [0, 1, 2, 3].map(|stamp| address.load::<F32x4>(offset + stamp * self.entry_bytes()));
            body(a.shuffle(b, EVEN_LANES).shuffle(c.shuffle(d, EVEN_LANES), EVEN_LANES))
        })
    }

    /// As [`Self::carry`], in a [pass by quads](Self::pass_by_quads). Each lane goes to all of its quad.
    pub fn carry_by_quads(&self, quads: I32x4<'a>) -> Carried<'a, I32x4<'a>> {
        let carried = self.carry(quads.lane(0));
        for stamp in 1..LANES {
            self.entry.get().store(carried.offset + stamp * self.entry_bytes(), quads.lane(stamp as u8));
        }
        carried
    }

    fn pass_in_steps<R>(&self, stamps: usize, body: impl FnOnce() -> R) -> R {
        let e = self.first.emitter();
        let mut result = None;
        e.hoisting(|| {
            e.count(self.first, self.end.get(), stamps * self.entry_bytes(), |entry| {
                self.entry.set(entry);
                result = Some(body());
            });
        });
        result.expect("a loop has a body")
    }
}
