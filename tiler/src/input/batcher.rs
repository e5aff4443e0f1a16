//! Gathers primitives into batches.
//!
//! A batch lists a vertex once, however many of its primitives use it, so that the stages do it once: *vertex reuse*.

use bytemuck::Zeroable;
use cullet_pipeline::{BATCH_PRIMITIVES, BATCH_VERTICES, LANES, Primitive, PrimitiveList};

/// Primitives and the vertices that they use. Both lists are padded to whole groups of [`LANES`].
#[derive(Clone, Copy, Debug)]
pub(crate) struct Batch<'a> {
    /// Each vertex's index in the draw's arrays.
    pub indices: &'a [u32],
    /// Their corners are places in `indices`.
    pub primitives: &'a [Primitive],
    /// Primitives without the padding.
    pub count: usize,
}

/// The length of [`Batcher::places`], as a power of two.
const TABLE_BITS: u32 = 12;
/// 2³² over the golden ratio. The top bits of its multiples spread neighbouring indices evenly.
const HASH_FACTOR: u32 = 0x9e37_79b1;

/// The batch that is being filled.
#[derive(Zeroable)]
pub(crate) struct Batcher {
    indices: [u32; BATCH_VERTICES],
    /// How many of `indices` are in use.
    vertices: usize,
    primitives: PrimitiveList,
    /// How many of `primitives` are in use.
    count: usize,
    /// By an index's hash, where in `indices` it may be. A stale entry fails the check, so this is never cleared.
    places: [u16; 1 << TABLE_BITS],
}

impl Batcher {
    pub fn new() -> Box<Self> {
        bytemuck::zeroed_box()
    }

    #[inline(always)]
    pub fn push(&mut self, [a, b, c]: [u32; 3], flags: u16, visit: &mut impl FnMut(Batch)) {
        if self.vertices + 3 > BATCH_VERTICES || self.count == BATCH_PRIMITIVES {
            self.finish(visit);
        }
        let corners = [self.place(a), self.place(b), self.place(c)];
        self.primitives[self.count] = Primitive { corners, flags };
        self.count += 1;
    }

    /// The place of an index in the batch, where it is added if it is new.
    ///
    /// Which it is is as good as random, so this has no branch on it. The remainders only spare bounds checks.
    #[inline(always)]
    fn place(&mut self, index: u32) -> u16 {
        let hash = index.wrapping_mul(HASH_FACTOR) >> (u32::BITS - TABLE_BITS);
        let entry = &mut self.places[hash as usize];
        let guess = usize::from(*entry) % BATCH_VERTICES;
        let known = (guess < self.vertices) & (self.indices[guess] == index);
        // It always goes into the next free place, which stays free if it was known.
        self.indices[self.vertices % BATCH_VERTICES] = index;
        *entry = std::hint::select_unpredictable(known, guess, self.vertices) as u16;
        self.vertices += usize::from(!known);
        *entry
    }

    /// Visits the batch, unless it is empty, and starts another.
    pub fn finish(&mut self, visit: &mut impl FnMut(Batch)) {
        let vertices = std::mem::take(&mut self.vertices);
        let count = std::mem::take(&mut self.count);
        if count > 0 {
            visit(Batch {
                indices: padded(&mut self.indices, vertices),
                primitives: padded(&mut self.primitives, count),
                count,
            });
        }
    }
}

/// The first `len` items, with the last repeated to fill its group of [`LANES`].
pub(crate) fn padded<T: Copy>(items: &mut [T], len: usize) -> &[T] {
    let items = &mut items[..len.next_multiple_of(LANES)];
    for at in len..items.len() {
        items[at] = items[len - 1];
    }
    items
}
