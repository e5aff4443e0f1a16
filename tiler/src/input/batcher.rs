//! Gathers primitives into batches.
//!
//! A batch lists a vertex once, however many of its primitives use it, so that the stages do it once: *vertex reuse*.

use std::ops::Range;

use bytemuck::Zeroable;
use cullet_pipeline::{BATCH_PRIMITIVES, BATCH_VERTICES, LANES, Primitive, PrimitiveList};

use crate::Topology;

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

/// The length of [`Batcher::known`], as a power of two.
const TABLE_BITS: u32 = 11;
/// 2³² over the golden ratio. The top bits of its multiples spread neighbouring indices evenly.
const HASH_FACTOR: u32 = 0x9e37_79b1;
/// An entry that was never written has a stamp of zero.
const FIRST_STAMP: u32 = BATCH_VERTICES as u32;

/// The batch that is being filled.
#[derive(Zeroable)]
pub(crate) struct Batcher {
    indices: [u32; BATCH_VERTICES],
    /// How many of `indices` are in use.
    vertices: usize,
    primitives: PrimitiveList,
    /// How many of `primitives` are in use.
    count: usize,
    /// By an index's hash, the last index that had it in the high half, and `stamp` plus its place in the low half.
    known: [u64; 1 << TABLE_BITS],
    /// A multiple of [`BATCH_VERTICES`] that is another for each batch, so that `known` need not be cleared.
    stamp: u32,
}

impl Batcher {
    pub fn new() -> Box<Self> {
        let mut batcher: Box<Self> = bytemuck::zeroed_box();
        batcher.stamp = FIRST_STAMP;
        batcher
    }

    /// Adds as many of these primitives as there is room for, and returns the number of the next. `primitive` gives
    /// one's indices and flags.
    #[inline(always)]
    pub fn fill(&mut self, numbers: Range<u32>, primitive: impl Fn(u32) -> ([u32; 3], u16)) -> u32 {
        let mut next = numbers.start;
        let mut vertices = self.vertices;
        for slot in self.primitives[self.count..BATCH_PRIMITIVES].iter_mut().take(numbers.len()) {
            if vertices + 3 > BATCH_VERTICES {
                break;
            }
            // Whether an index is new is as good as random, so there is no branch on it. It always goes into the next
            // free place, which stays free if it was known.
            let mut place = |index: u32| {
                let hash = index.wrapping_mul(HASH_FACTOR) >> (u32::BITS - TABLE_BITS);
                let entry = &mut self.known[hash as usize];
                let key = u64::from(index) << u32::BITS | u64::from(self.stamp);
                let known_place = *entry ^ key;
                let is_known = known_place < BATCH_VERTICES as u64;
                let place = std::hint::select_unpredictable(is_known, known_place, vertices as u64);
                *entry = key | place;
                // The remainder only spares a bounds check.
                self.indices[vertices % BATCH_VERTICES] = index;
                vertices += usize::from(!is_known);
                place as u16
            };
            let ([a, b, c], flags) = primitive(next);
            *slot = Primitive { corners: [place(a), place(b), place(c)], flags };
            next += 1;
        }
        self.vertices = vertices;
        self.count += (next - numbers.start) as usize;
        next
    }

    /// As [`Self::fill`], for the `count` vertices from index `first` on. No index need be looked up. Not for loops.
    #[inline(always)]
    pub fn fill_in_sequence(&mut self, topology: Topology, numbers: Range<u32>, first: u32, count: u32) -> u32 {
        let fitting = topology.primitives((BATCH_VERTICES - self.vertices) as u32);
        // The second half of a quad takes the room of a whole one.
        let fitting = fitting.saturating_sub(numbers.start % 2).min((BATCH_PRIMITIVES - self.count) as u32);
        let numbers = numbers.start..numbers.end.min(numbers.start.saturating_add(fitting));
        if numbers.is_empty() {
            return numbers.start;
        }

        let places = topology.vertices_of(numbers.clone());
        let indices = &mut self.indices[self.vertices..][..places.len()];
        for (index, place) in indices.iter_mut().zip(places.clone()) {
            *index = first + place;
        }
        // The triangles of a fan do not use the first of those vertices, so the hub takes its place.
        let has_hub = matches!(topology, Topology::TriangleFan | Topology::Polygon);
        if has_hub {
            indices[0] = first;
        }
        let corner = |place: u32| {
            let offset = if has_hub && place == 0 { 0 } else { place - places.start };
            (self.vertices as u32 + offset) as u16
        };
        for (slot, number) in self.primitives[self.count..].iter_mut().zip(numbers.clone()) {
            let ([a, b, c], flags) = topology.primitive(number, count);
            *slot = Primitive { corners: [corner(a), corner(b), corner(c)], flags };
        }
        self.vertices += places.len();
        self.count += numbers.len();
        numbers.end
    }

    /// Visits the batch, unless it is empty, and starts another.
    pub fn finish(&mut self, visit: &mut dyn FnMut(Batch)) {
        let vertices = std::mem::take(&mut self.vertices);
        let count = std::mem::take(&mut self.count);
        self.stamp = self.stamp.checked_add(FIRST_STAMP).unwrap_or_else(|| {
            self.known.fill(0);
            FIRST_STAMP
        });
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
