//! A draw from arrays, as a display list keeps it.

use cullet_tiler::{Array, Bytes, Indices};

use super::Primitive;
use super::current::{EDGE_FLAG, SLOTS, SlotSet, Vector, narrowest_format};
use super::faults::{Faults, sound_arrays};
use super::source::{ArraySet, Source, Supplied, fold_indices};
use crate::Context;
use crate::base::{OrGl, Result};

/// A copy of a draw's vertices. Their attributes are their own, and never become current.
pub(crate) struct KeptDraw {
    pub primitive: Primitive,
    count: u32,
    /// The arrays that were copied, the positions among them.
    pub slots: SlotSet,
    /// For each vertex, its value in each of `slots`.
    values: Vec<Vector>,
    /// The arrays that were offered, with those that could not be copied.
    supplied: Supplied,
    faults: Faults,
}

impl KeptDraw {
    fn new(
        primitive: Primitive,
        source: &Source,
        indices: &Indices,
        supplied: Supplied,
        faults: Faults,
    ) -> Result<Self> {
        let (Indices::Range { count, .. } | Indices::List { count, .. }) = *indices;
        let slots = source.supplied().slots;
        let mut values = Vec::new();
        values.try_reserve_exact((count as usize).saturating_mul(slots.iter().count())).or_gl()?;
        let mut vertex = [Vector::default(); SLOTS];
        fold_indices(indices, (), |(), index| {
            source.decode(index, |slot, value| vertex[slot] = value);
            values.extend(slots.iter().map(|slot| vertex[slot]));
        });
        Ok(Self { primitive, count, slots, values, supplied, faults })
    }

    /// Whether every array was copied, so that it draws in any state.
    pub fn is_whole(&self) -> bool {
        self.faults.is_empty()
    }

    /// Each vertex's values, in the order of `slots`.
    pub fn vertices(&self) -> impl ExactSizeIterator<Item = &[Vector]> {
        self.values.chunks_exact(self.slots.iter().count())
    }

    /// The values that the vertices have in one slot, if it is among `slots`.
    pub fn values_of(&self, slot: usize) -> impl Iterator<Item = &Vector> {
        let place = self.slots.iter().position(|own| own == slot);
        place.into_iter().flat_map(|place| self.vertices().map(move |vertex| &vertex[place]))
    }

    /// Draws it by itself. Lists merge most such draws into meshes instead.
    pub fn draw(&self, gl: &mut Context) -> Result<()> {
        let read = gl.prepare_for(self.primitive, self.supplied)?;
        self.faults.check(read)?;
        let stride = self.slots.iter().count() * size_of::<Vector>();
        let column = |place: usize| bytemuck::cast_slice(self.values.get(place..).unwrap_or_default());
        let mut source = Source::default();
        for (place, attribute) in self.slots.attributes().enumerate() {
            let format = narrowest_format(attribute, self.values_of(attribute.index()));
            source.arrays.push(Array { attribute, format, stride, bytes: Bytes::Borrowed(column(place)) });
        }
        // The edge flag's slot comes after the attributes'.
        source.edge_flags = self.slots.contains(EDGE_FLAG).then(|| (column(source.arrays.len()), stride));
        gl.draw_prepared(self.primitive, &source, Indices::Range { first: 0, count: self.count })
    }
}

impl Context {
    /// Gives the list that is being made a copy of every array that any state could have the draw read.
    #[cold]
    pub(super) fn keep_draw<'a>(
        &mut self,
        primitive: Primitive,
        arrays: &impl ArraySet<'a>,
        indices: &Indices,
    ) -> Result<()> {
        let supplied = arrays.supplied();
        if !supplied.has_positions() {
            return self.command(Self::check_target);
        }
        let mut slots = supplied.slots;
        if !primitive.topology().has_edge_flags() {
            slots = slots.without(SlotSet::from_iter([EDGE_FLAG]));
        }
        let (source, faults) = sound_arrays(arrays, slots, indices)?;
        self.record_draw(KeptDraw::new(primitive, &source, indices, supplied, faults).ok())
    }
}
