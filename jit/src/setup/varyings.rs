//! Copies varyings from a primitive's vertices into its record.
//!
//! They need only a subtraction, so they are copied one primitive at a time as they lie, without turning them into lanes
//! and back. Whole vectors are copied, in order: what is too much is overwritten by the next, or lands in the slack.

use std::mem::offset_of;

use cullet_pipeline::{Primitive, SpriteSetup};

use super::Group;
use crate::cull::{CORNER, PRIMITIVE};
use crate::emit::{F32x4, GROUP, I16x8, Int, Typed, WORD};

impl<'a> Group<'a, '_> {
    /// The address of the varyings of one primitive's corner.
    pub(super) fn varyings(&self, lane: usize, corner: usize) -> Int<'a> {
        self.varyings_of(self.primitives.load_u16(lane * PRIMITIVE + CORNER * corner))
    }

    /// The same for the corner that gives a flat primitive its colours.
    fn provoking_varyings(&self, lane: usize) -> Int<'a> {
        let corner = self.flags(lane) & usize::from(Primitive::PROVOKING);
        let vertex = (self.primitives + corner.scaled(CORNER)).load_u16(lane * PRIMITIVE);
        self.varyings_of(vertex)
    }

    fn varyings_of(&self, vertex: Int<'a>) -> Int<'a> {
        self.varyings + vertex.scaled(WORD * self.key.vertex.stride())
    }

    fn flags(&self, lane: usize) -> Int<'a> {
        self.primitives.load_u16(lane * PRIMITIVE + offset_of!(Primitive, flags))
    }

    /// The offset of a word of one primitive's record.
    fn in_record(&self, lane: usize, word: usize) -> usize {
        WORD * (lane * self.key.record.stride() + word)
    }

    pub(super) fn copy_varyings(&self, lane: usize) {
        let layout = self.key.record;
        let corners = layout.interpolates().then(|| self.used_corners().map(|corner| self.varyings(lane, corner)));
        if layout.color_words > 0 {
            match corners {
                Some(corners) if !layout.flat => self.copy_colors(lane, &corners),
                _ => self.copy_colors(lane, &[self.provoking_varyings(lane)]),
            }
        }
        if let Some(corners) = corners {
            self.copy_floats(lane, corners);
        }
    }

    /// Stores the first corner's colours, and any others' differences from them.
    fn copy_colors(&self, lane: usize, corners: &[Int<'a>]) {
        let layout = self.key.record;
        let side_offset = self.key.vertex.two_sided.then(|| {
            let is_back = self.flags(lane).divided(Primitive::BACK.into()) & 1;
            is_back.scaled(WORD * self.key.vertex.colors(true))
        });
        let load = |corner: Int<'a>| match side_offset {
            Some(side_offset) => (corner + side_offset).load::<I16x8>(0),
            None => corner.load(0),
        };
        let place = |index: usize| self.in_record(lane, layout.colors() + index * usize::from(layout.color_words));

        let first = load(corners[0]);
        self.records.store(place(0), first);
        for (index, &corner) in corners.iter().enumerate().skip(1) {
            self.records.store(place(index), load(corner) - first);
        }
    }

    /// Stores the first corner's floats, and the others' differences from them.
    fn copy_floats(&self, lane: usize, corners: [Int<'a>; 3]) {
        let layout = self.key.record;
        let floats = usize::from(layout.floats);
        for (index, corner) in corners.into_iter().enumerate() {
            for float in (0..floats).step_by(GROUP / WORD) {
                let from = WORD * (self.key.vertex.first_float() + float);
                let mut values: F32x4 = corner.load(from);
                if index > 0 {
                    values = values - corners[0].load::<F32x4>(from);
                }
                self.records.store(self.in_record(lane, layout.first_float() + index * floats + float), values);
            }
        }
    }

    /// Writes over the copied texture coordinates that sprites replace.
    pub(super) fn replace_coords(&self, sprite: &SpriteSetup) {
        let layout = self.key.record;
        let floats = usize::from(layout.floats);
        for float in 0..floats {
            let Some(value_and_differences) = sprite.replacement(float) else { continue };
            for (index, value) in value_and_differences.into_iter().enumerate() {
                let value = F32x4::of(self.records.emitter(), [value]);
                self.store_floats(layout.first_float() + index * floats + float, &[value]);
            }
        }
    }
}
