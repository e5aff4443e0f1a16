//! The bytes of a draw's arrays, wherever they came from, and the two things that can be done with them.

use cullet_pipeline::Attribute;
use cullet_tiler::{Array, Bytes, EdgeFlags, Elements, Geometry, IndexWidth, Indices};

use super::component::decode;
use super::current::{EDGE_FLAG, edge_flag_vector};
use super::{Arrays, Primitive};
use crate::Context;
use crate::base::Result;

/// Where vertices are read from.
#[derive(Default)]
pub(super) struct Source<'a> {
    /// The position array, if there is one, comes last.
    pub arrays: Arrays<'a>,
    /// The bytes and the stride.
    pub edge_flags: Option<(&'a [u8], usize)>,
}

impl Source<'_> {
    fn has_positions(&self) -> bool {
        self.arrays.last().is_some_and(|array| array.attribute == Attribute::POSITION)
    }

    /// Fails unless every array holds this vertex.
    fn check(&self, index: u32) -> Result<()> {
        let arrays = self.arrays.iter().map(|array| (slice_of(&array.bytes), array.stride, array.format.size()));
        for (bytes, stride, size) in arrays.chain(self.edge_flags.map(|(bytes, stride)| (bytes, stride, 1))) {
            let fits = span(u64::from(index) + 1, stride, size).is_some_and(|len| len <= bytes.len());
            ensure!(fits, InvalidOperation, "vertex {index} lies past the end of an array");
        }
        Ok(())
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
fn fold_indices<T>(indices: &Indices, start: T, step: impl FnMut(T, u32) -> T) -> T {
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
        Indices::List { count, .. } => (count > 0).then(|| fold_indices(indices, 0, u32::max)),
    }
}

impl Context {
    /// Runs a call that reads arrays. A display list keeps the vertices and not the call, so `work` runs either way.
    #[inline]
    pub(super) fn array_command(&mut self, work: impl FnOnce(&mut Self) -> Result<()>) -> Result<()> {
        if self.is_recording() { self.record_primitives_of(work) } else { self.immediate(work) }
    }

    /// Draws, or records the vertices one by one. Without positions there are none.
    pub(super) fn draw_from(&mut self, primitive: Primitive, source: &Source, indices: Indices) -> Result<()> {
        if self.is_recording() {
            last_vertex(&indices).map_or(Ok(()), |last| source.check(last))?;
            let begun = self.begin(primitive);
            if source.has_positions() {
                fold_indices(&indices, (), |(), index| self.emit(source, index));
            }
            begun.and(self.end())
        } else if source.has_positions() {
            let edge_flags = match source.edge_flags {
                Some((bytes, stride)) => EdgeFlags::PerVertex { bytes, stride },
                None => EdgeFlags::Constant(self.current.edge_flag()),
            };
            let elements = Elements { topology: primitive.topology(), indices, edge_flags };
            self.submit(&source.arrays, Geometry::Elements(elements))
        } else {
            self.check_target()
        }
    }

    /// Makes the calls that one vertex stands for.
    pub(super) fn emit_checked(&mut self, source: &Source, index: u32) -> Result<()> {
        source.check(index).map(|()| self.emit(source, index))
    }

    fn emit(&mut self, source: &Source, index: u32) {
        if let Some((bytes, stride)) = source.edge_flags {
            self.set_slot(EDGE_FLAG, edge_flag_vector(bytes[index as usize * stride] != 0));
        }
        for Array { attribute, format, stride, bytes } in &source.arrays {
            let bytes = &slice_of(bytes)[index as usize * stride..][..format.size()];
            let value = decode(bytes, format.scalar, format.normalized);
            if *attribute == Attribute::POSITION {
                self.add_vertex(value)
            } else {
                self.set_slot(attribute.index(), value)
            }
        }
    }
}
