//! Gathers vertices that arrive one call at a time, for drawing or for a display list.
//!
//! Each vertex is a row of vectors: its position, and then each attribute that differs among the vertices. Attribute
//! calls write to the *next row*, which a vertex call copies whole. So neither asks what the other has given.

use std::ops::Range;

use arrayvec::ArrayVec;
use cullet_pipeline::{Attribute, Format};

use super::current::{SLOTS, Vector, is_narrow, narrowest_format};
use crate::base::{OrGl, Result};

const POSITION: usize = Attribute::POSITION.index();
/// The place of a slot that is not in the rows.
const NOWHERE: u8 = u8::MAX;
/// [`Rows::try_push`] copies at least this many vectors, which spares most rows a loop. The next row overwrites those
/// that are too many.
const QUICK_WIDTH: usize = 4;

/// A vector that is stored by one instruction. A load that spans several recent stores would have to wait for them.
#[cfg(target_arch = "x86_64")]
type WholeVector = std::arch::x86_64::__m128;
#[cfg(not(target_arch = "x86_64"))]
type WholeVector = Vector;

/// One attribute of the rows.
#[derive(Clone, Copy)]
pub(crate) struct Column {
    pub attribute: Attribute,
    pub format: Format,
    pub place: u8,
}

pub(crate) struct Rows {
    /// The rows, and room for more.
    vectors: Vec<Vector>,
    count: u32,
    /// Vectors in each row.
    width: u32,
    /// [`Self::try_push`] adds vertices until there are this many.
    quick_limit: u32,
    /// Some position or texture coordinates may need more components than usual.
    may_be_wide: bool,
    /// Each slot's place in a row.
    places: [u8; SLOTS],
    /// The slot in each place. Those beyond `width` have changed since the last vertex, and the next will add them.
    slots: ArrayVec<u8, SLOTS>,
    next_row: [WholeVector; SLOTS],
    /// For each place beyond `width`, the value that the rows will get there.
    old_values: [Vector; SLOTS],
}

impl Default for Rows {
    fn default() -> Self {
        Self {
            vectors: Vec::new(),
            count: 0,
            width: 1,
            quick_limit: 0,
            may_be_wide: false,
            places: [NOWHERE; SLOTS],
            slots: ArrayVec::from_iter([POSITION as u8]),
            next_row: bytemuck::Zeroable::zeroed(),
            old_values: Default::default(),
        }
    }
}

impl Rows {
    /// How many vertices there are.
    #[inline]
    pub fn count(&self) -> u32 {
        self.count
    }

    /// Vectors in each row.
    #[inline]
    pub fn width(&self) -> usize {
        self.width as usize
    }

    /// The slot in each place of a row.
    pub fn slots(&self) -> impl Iterator<Item = usize> {
        self.slots[..self.width()].iter().map(|&slot| usize::from(slot))
    }

    /// Where a slot other than the position lies in a row, if it differs among the vertices.
    #[inline]
    pub fn place(&self, slot: usize) -> Option<usize> {
        let place = usize::from(self.places[slot]);
        (place < self.width()).then_some(place)
    }

    /// The rows of some vertices.
    pub fn vectors(&self, vertices: Range<u32>) -> &[Vector] {
        &self.vectors[vertices.start as usize * self.width()..vertices.end as usize * self.width()]
    }

    /// Each attribute in a row, with a format that loses nothing of the first `count` vertices.
    #[inline]
    pub fn columns(&self, count: u32) -> ArrayVec<Column, { Attribute::COUNT }> {
        let suspects = if self.may_be_wide { self.vectors(0..count) } else { &[] };
        let mut columns = ArrayVec::new();
        for (place, slot) in self.slots().enumerate() {
            let Some(attribute) = Attribute::all().nth(slot) else { continue };
            let format = narrowest_format(attribute, suspects.iter().skip(place).step_by(self.width()));
            columns.push(Column { attribute, format, place: place as u8 });
        }
        columns
    }

    /// What the next vertex would have in a slot, if that has a place.
    #[inline]
    pub fn latest(&self, slot: usize) -> Option<Vector> {
        self.next_row.get(usize::from(self.places[slot])).copied().map(bytemuck::cast)
    }

    /// Gives later vertices a value, if the slot has a place.
    #[inline(always)]
    pub fn try_set(&mut self, slot: usize, value: Vector) -> bool {
        let Some(vector) = self.next_row.get_mut(usize::from(self.places[slot])) else { return false };
        *vector = bytemuck::cast(value);
        self.note_width(slot, value);
        true
    }

    /// Gives a place to a slot in which the vertices so far have `old`, and later ones `new`.
    #[inline]
    pub fn add_slot(&mut self, slot: usize, old: Vector, new: Vector) {
        let place = self.slots.len();
        self.slots.push(slot as u8);
        self.places[slot] = place as u8;
        self.old_values[place] = old;
        self.note_width(slot, old);
        self.try_set(slot, new);
        self.forbid_quick_pushes();
    }

    /// In most calls the compiler knows the answer, and this is no code at all.
    #[inline(always)]
    fn note_width(&mut self, slot: usize, value: Vector) {
        if !is_narrow(slot, value) {
            self.may_be_wide = true;
        }
    }

    /// Lets [`Self::try_push`] add vertices until there are `limit`, unless the rows must first be widened.
    #[inline]
    pub fn allow_quick_pushes(&mut self, limit: u32) {
        self.quick_limit = if self.slots.len() == self.width() { limit } else { 0 };
    }

    #[inline]
    pub fn forbid_quick_pushes(&mut self) {
        self.quick_limit = 0;
    }

    /// Adds a vertex, if that is allowed and takes nothing but a copy.
    #[inline(always)]
    pub fn try_push(&mut self, position: Vector) -> bool {
        let start = self.count as usize * self.width();
        if self.count >= self.quick_limit || start + SLOTS > self.vectors.len() {
            std::hint::cold_path();
            return false;
        }
        self.write_row(position);
        true
    }

    /// There must be room for a row of any width.
    #[inline(always)]
    fn write_row(&mut self, position: Vector) {
        let start = self.count as usize * self.width();
        let row = &mut self.vectors[start..start + SLOTS];
        row[0] = position;
        row[1..QUICK_WIDTH].copy_from_slice(bytemuck::cast_slice(&self.next_row[1..QUICK_WIDTH]));
        self.count += 1;
        self.note_width(POSITION, position);
        if self.width() > QUICK_WIDTH {
            self.copy_rest_of_row(start);
        }
    }

    #[inline(never)]
    fn copy_rest_of_row(&mut self, start: usize) {
        let row = &mut self.vectors[start..start + SLOTS];
        // Whole groups again, for copies of a known size.
        const { assert!(SLOTS.is_multiple_of(QUICK_WIDTH)) };
        for first in (QUICK_WIDTH..self.width as usize).step_by(QUICK_WIDTH) {
            let group = first..first + QUICK_WIDTH;
            row[group.clone()].copy_from_slice(bytemuck::cast_slice(&self.next_row[group]));
        }
    }

    /// Adds a vertex.
    #[inline]
    pub fn push(&mut self, position: Vector) -> Result<()> {
        ensure!(self.count < u32::MAX, OutOfMemory, "{} vertices are too many", self.count);
        let width = self.slots.len();
        let start = self.count as usize * width;
        if self.vectors.len() < start + SLOTS {
            self.grow(start + SLOTS)?;
        }
        if width > self.width() {
            self.widen();
        }
        self.write_row(position);
        Ok(())
    }

    #[cold]
    fn grow(&mut self, least: usize) -> Result<()> {
        // The capacity doubles, but only a little more than is needed is touched.
        let len = least + 1024;
        self.vectors.try_reserve(len - self.vectors.len()).or_gl()?;
        self.vectors.resize(len, Vector::default());
        Ok(())
    }

    /// Gives each row the places that are new. It goes backward, so that nothing is overwritten before it has moved.
    fn widen(&mut self) {
        let old_width = self.width();
        let width = self.slots.len();
        for vertex in (0..self.count as usize).rev() {
            for place in (0..width).rev() {
                let is_old = place < old_width;
                let value = if is_old { self.vectors[vertex * old_width + place] } else { self.old_values[place] };
                self.vectors[vertex * width + place] = value;
            }
        }
        self.width = width as u32;
    }

    /// Moves some vertices to the place of vertex `to` and those after it, and forgets all later ones.
    pub fn keep(&mut self, vertices: Range<u32>, to: u32) {
        let width = self.width();
        self.vectors.copy_within(vertices.start as usize * width..vertices.end as usize * width, to as usize * width);
        self.count = to + vertices.len() as u32;
    }

    /// Forgets the vertices from `count` on.
    #[inline]
    pub fn truncate(&mut self, count: u32) {
        self.count = self.count.min(count);
    }

    /// Forgets the vertices, and hands `leave` the latest value of each slot that had a place.
    #[inline]
    pub fn clear(&mut self, mut leave: impl FnMut(usize, Vector)) {
        for (&slot, &value) in self.slots.iter().zip(&self.next_row).skip(1) {
            self.places[usize::from(slot)] = NOWHERE;
            leave(slot.into(), bytemuck::cast(value));
        }
        self.slots.truncate(1);
        self.count = 0;
        self.width = 1;
        self.quick_limit = 0;
        self.may_be_wide = false;
    }

    /// Gives back the memory of cleared rows, if it is more than `bytes`.
    #[inline]
    pub fn trim(&mut self, bytes: usize) {
        if size_of_val(&*self.vectors) > bytes {
            self.vectors = Vec::new();
        }
    }

    /// Takes the vectors out, so that they can be read while the context changes. [`Self::put_back`] must follow.
    #[inline]
    pub fn take_vectors(&mut self) -> Vec<Vector> {
        std::mem::take(&mut self.vectors)
    }

    #[inline]
    pub fn put_back(&mut self, vectors: Vec<Vector>) {
        self.vectors = vectors;
    }
}
