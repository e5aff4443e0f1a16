//! The bytes of a draw's arrays, wherever they came from.

use cullet_pipeline::{Attribute, Format};
use cullet_tiler::{Array, Bytes, EdgeFlags, Elements, Geometry, IndexWidth, Indices};

use super::component::decode;
use super::current::{EDGE_FLAG, SlotSet, Vector, edge_flag_vector};
use super::{Arrays, Primitive};
use crate::Context;
use crate::base::Result;

/// What is known of a draw's arrays without looking at their bytes.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) struct Supplied {
    pub slots: SlotSet,
    pub with_four_components: SlotSet,
}

impl Supplied {
    #[inline]
    pub(super) fn of(arrays: &[Array]) -> Self {
        let mut supplied = Self::default();
        arrays.iter().for_each(|array| supplied.add(array.attribute.index(), array.format));
        supplied
    }

    #[inline]
    pub(super) fn add(&mut self, slot: usize, format: Format) {
        self.slots.insert(slot);
        if format.components == 4 {
            self.with_four_components.insert(slot);
        }
    }

    #[inline]
    pub(super) fn has_positions(self) -> bool {
        self.slots.contains(Attribute::POSITION.index())
    }
}

/// The arrays that a draw is offered.
pub(super) trait ArraySet<'a> {
    fn supplied(&self) -> Supplied;

    /// Finds the bytes of the arrays among `slots`, and leaves the others untouched.
    fn source(&self, slots: SlotSet, indices: &Indices) -> Result<Source<'a>>;
}

/// Where vertices are read from.
#[derive(Default)]
pub(super) struct Source<'a> {
    pub arrays: Arrays<'a>,
    /// The bytes and the stride.
    pub edge_flags: Option<(&'a [u8], usize)>,
}

impl<'a> ArraySet<'a> for Source<'a> {
    fn supplied(&self) -> Supplied {
        let mut supplied = Supplied::of(&self.arrays);
        if self.edge_flags.is_some() {
            supplied.slots.insert(EDGE_FLAG);
        }
        supplied
    }

    fn source(&self, slots: SlotSet, _: &Indices) -> Result<Source<'a>> {
        Ok(Source {
            arrays: self.arrays.iter().filter(|array| slots.contains(array.attribute.index())).copied().collect(),
            edge_flags: self.edge_flags.filter(|_| slots.contains(EDGE_FLAG)),
        })
    }
}

impl Source<'_> {
    /// Fails unless every array holds this vertex.
    pub fn check(&self, index: u32) -> Result<()> {
        let arrays = self.arrays.iter().map(|array| (slice_of(&array.bytes), array.stride, array.format.size()));
        for (bytes, stride, size) in arrays.chain(self.edge_flags.map(|(bytes, stride)| (bytes, stride, 1))) {
            let fits = span(u64::from(index) + 1, stride, size).is_some_and(|len| len <= bytes.len());
            ensure!(fits, InvalidOperation, "vertex {index} lies past the end of an array");
        }
        Ok(())
    }

    /// Calls `visit` with each slot and value of a vertex that has been checked, in the order of the arrays.
    #[inline]
    pub fn decode(&self, index: u32, mut visit: impl FnMut(usize, Vector)) {
        if let Some((bytes, stride)) = self.edge_flags {
            visit(EDGE_FLAG, edge_flag_vector(bytes[index as usize * stride] != 0));
        }
        for Array { attribute, format, stride, bytes } in &self.arrays {
            let bytes = &slice_of(bytes)[index as usize * stride..][..format.size()];
            visit(attribute.index(), decode(bytes, format.scalar, format.normalized));
        }
    }
}

/// The bytes that the first `count` elements of an array reach over.
pub(super) fn span(count: u64, stride: usize, size: usize) -> Option<usize> {
    let Some(last) = count.checked_sub(1) else { return Some(0) };
    usize::try_from(last).ok()?.checked_mul(stride)?.checked_add(size)
}

pub(super) fn slice_of<'a>(bytes: &Bytes<'a>) -> &'a [u8] {
    match *bytes {
        Bytes::Borrowed(bytes) => bytes,
        Bytes::Shared(buffer, offset) => buffer.bytes().get(offset..).unwrap_or_default(),
    }
}

/// Folds over the indices, in a loop of its own for each width.
#[inline]
pub(super) fn fold_indices<T>(indices: &Indices, start: T, step: impl FnMut(T, u32) -> T) -> T {
    match indices {
        Indices::Range { first, count } => (*first..=u32::MAX).take(*count as usize).fold(start, step),
        Indices::List { width, count, bytes } => {
            let bytes = &slice_of(bytes)[..*count as usize * *width as usize];
            match width {
                IndexWidth::U8 => bytes.iter().map(|&index| index.into()).fold(start, step),
                IndexWidth::U16 => {
                    bytes.as_chunks().0.iter().map(|&raw| u16::from_ne_bytes(raw).into()).fold(start, step)
                }
                IndexWidth::U32 => bytes.as_chunks().0.iter().map(|&raw| u32::from_ne_bytes(raw)).fold(start, step),
            }
        }
    }
}

/// The greatest index, if there is any.
pub(super) fn last_vertex(indices: &Indices) -> Option<u32> {
    match *indices {
        Indices::Range { first, count } => count.checked_sub(1).map(|more| first.saturating_add(more)),
        Indices::List { width, count, bytes } => {
            (count > 0).then(|| *width.range_of(&slice_of(&bytes)[..count as usize * width as usize]).end())
        }
    }
}

impl Context {
    /// Runs a call that reads arrays. A display list keeps the vertices and not the call, so `work` runs either way.
    #[inline]
    pub(super) fn array_command(&mut self, work: impl FnOnce(&mut Self) -> Result<()>) -> Result<()> {
        if self.is_recording() { self.record_primitives_of(work) } else { self.immediate(work) }
    }

    /// Draws, or gives the vertices to the list that is being made. Without positions there are none.
    #[inline]
    pub(super) fn draw_from<'a>(
        &mut self,
        primitive: Primitive,
        arrays: &impl ArraySet<'a>,
        indices: Indices,
    ) -> Result<()> {
        if self.is_recording() {
            return self.keep_draw(primitive, arrays, &indices);
        }
        let supplied = arrays.supplied();
        if !supplied.has_positions() {
            return self.check_target();
        }
        let read = self.prepare_for(primitive, supplied)?;
        self.draw_prepared(primitive, &arrays.source(read, &indices)?, indices)
    }

    #[inline]
    pub(super) fn draw_prepared(&mut self, primitive: Primitive, source: &Source, indices: Indices) -> Result<()> {
        let edge_flags = match source.edge_flags {
            Some((bytes, stride)) => EdgeFlags::PerVertex { bytes, stride },
            None => EdgeFlags::Constant(self.current.edge_flag()),
        };
        let elements = Elements { topology: primitive.topology(), indices, edge_flags };
        self.submit_prepared(&source.arrays, Geometry::Elements(elements))
    }
}
