//! A draw from arrays, as a display list keeps it.

use cullet_pipeline::OutOfMemory;
use cullet_tiler::{Array, Bytes, IndexWidth, Indices};

use super::Primitive;
use super::component::decode_each;
use super::current::{EDGE_FLAG, SlotSet, Vector, edge_flag_vector, narrowest_format};
use super::faults::{Faults, sound_arrays};
use super::source::{ArraySet, Source, Supplied, fold_indices, slice_of};
use crate::Context;
use crate::base::{OrGl, Result};

/// A copy of a draw's vertices. Their attributes are their own, and never become current.
pub(crate) struct KeptDraw {
    pub primitive: Primitive,
    /// The arrays that were copied, the positions among them.
    pub slots: SlotSet,
    /// For each vertex, its value in each of `slots`.
    values: Vec<Vector>,
    /// `None` if the vertices are drawn in their order.
    indices: Option<Vec<u32>>,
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
        let slots = source.supplied().slots;
        let width = slots.iter().count();
        let Selection { vertices, indices } = Selection::of(indices)?;
        let len = vertices.len().saturating_mul(width);
        let mut values: Vec<Vector> = bytemuck::try_zeroed_vec(len).map_err(|()| OutOfMemory).or_gl()?;
        for array in &source.arrays {
            let place = slots.iter().take_while(|&slot| slot != array.attribute.index()).count();
            let bytes = slice_of(&array.bytes);
            let from = vertices.iter().map(|&vertex| &bytes[vertex as usize * array.stride..]);
            decode_each(array.format, from, values.chunks_exact_mut(width).map(|row| &mut row[place]));
        }
        if let Some((bytes, stride)) = source.edge_flags {
            for (row, &vertex) in values.chunks_exact_mut(width).zip(&vertices) {
                row[width - 1] = edge_flag_vector(bytes[vertex as usize * stride] != 0);
            }
        }
        Ok(Self { primitive, slots, values, indices, supplied, faults })
    }

    /// The places among [`Self::vertices`] of those that are drawn, unless all are, in their order.
    pub fn indices(&self) -> Option<&[u32]> {
        self.indices.as_deref()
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
    fn values_of(&self, slot: usize) -> impl Iterator<Item = &Vector> {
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
        let indices = match self.indices() {
            Some(list) => {
                let bytes = Bytes::Borrowed(bytemuck::cast_slice(list));
                Indices::List { width: IndexWidth::U32, count: list.len() as u32, bytes }
            }
            None => Indices::Range { first: 0, count: self.vertices().len() as u32 },
        };
        gl.draw_prepared(self.primitive, &source, indices)
    }
}

/// The vertices that a draw uses.
struct Selection {
    /// Their indices in the arrays.
    vertices: Vec<u32>,
    /// The draw's sequence as places in `vertices`, unless it is all of them in their order.
    indices: Option<Vec<u32>>,
}

impl Selection {
    /// A vertex is listed once, unless the indices lie so far apart that a table of them would outgrow the draw.
    fn of(indices: &Indices) -> Result<Self> {
        const UNUSED: u32 = u32::MAX;
        const MAX_TABLE_ENTRIES_FOR_AN_INDEX: usize = 4;

        let (Indices::Range { count, .. } | Indices::List { count, .. }) = *indices;
        let mut sequence = Vec::new();
        sequence.try_reserve_exact(count as usize).or_gl()?;
        fold_indices(indices, (), |(), index| sequence.push(index));
        if count == 0 || matches!(indices, Indices::Range { .. }) {
            return Ok(Self { vertices: sequence, indices: None });
        }
        let least = sequence.iter().copied().fold(u32::MAX, u32::min);
        let span = (sequence.iter().copied().fold(0, u32::max) - least) as usize;
        if span / MAX_TABLE_ENTRIES_FOR_AN_INDEX >= sequence.len() {
            return Ok(Self { vertices: sequence, indices: None });
        }

        let mut places = Vec::new();
        places.try_reserve_exact(span + 1).or_gl()?;
        places.resize(span + 1, UNUSED);
        let mut vertices = Vec::new();
        vertices.try_reserve_exact(sequence.len().min(places.len())).or_gl()?;
        for index in &mut sequence {
            let place = &mut places[(*index - least) as usize];
            if *place == UNUSED {
                *place = vertices.len() as u32;
                vertices.push(*index);
            }
            *index = *place;
        }
        Ok(Self { vertices, indices: Some(sequence) })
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
