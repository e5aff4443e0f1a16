//! Drawing from the arrays that the context describes.

use std::ops::RangeInclusive;
use std::sync::atomic::Ordering;

use cullet_pipeline::Attribute;
use cullet_tiler::Indices;

use super::Primitive;
use super::component::IndexType;
use super::current::{SlotSet, Vector};
use super::faults::sound_arrays;
use super::reader::{ClientMemory, Reader};
use super::source::ArraySet;
use crate::Context;
use crate::base::Result;

/// # Drawing from vertex arrays
///
/// If a vertex or an index lies past the end of its buffer, nothing is drawn and the error is
/// [`InvalidOperation`](crate::ErrorCode::InvalidOperation). An enabled array that cannot affect the result, such as
/// normals without lighting or texture coordinate generation, is not read, and nothing that is wrong with it matters.
///
/// A display list keeps a copy of every array that is sound, and fails when it is called only if it needs another. No
/// draw changes the current attributes, in a list or outside.
impl Context {
    /// Says where the arrays lie that are in no buffer object. Without it, drawing from one fails.
    pub fn set_client_memory(&mut self, memory: impl ClientMemory + 'static) {
        self.client.memory = Some(Box::new(memory));
    }

    /// Draws `count` vertices of the enabled arrays, from `first` on.
    #[doc(alias = "glDrawArrays")]
    pub fn draw_arrays(&mut self, primitive: Primitive, first: u32, count: u32) -> Result<()> {
        self.multi_draw_arrays(primitive, [(first, count)])
    }

    /// Does [`draw_arrays`](Self::draw_arrays) for each first vertex and count, until one fails.
    #[doc(alias = "glMultiDrawArrays")]
    pub fn multi_draw_arrays(
        &mut self,
        primitive: Primitive,
        runs: impl IntoIterator<Item = (u32, u32)>,
    ) -> Result<()> {
        self.array_command(|gl| {
            gl.read_arrays(|gl, reader| {
                runs.into_iter()
                    .try_for_each(|(first, count)| gl.draw_from(primitive, &reader, Indices::Range { first, count }))
            })
        })
    }

    /// Draws the vertices that `count` indices pick. `pointer` is their offset into the buffer that is bound to
    /// [`BufferTarget::ElementArray`](crate::BufferTarget::ElementArray), or else their address for the context's
    /// [`ClientMemory`].
    #[doc(alias = "glDrawElements")]
    pub fn draw_elements(
        &mut self,
        primitive: Primitive,
        count: u32,
        index_type: IndexType,
        pointer: usize,
    ) -> Result<()> {
        self.multi_draw_elements(primitive, index_type, [(count, pointer)])
    }

    /// Like [`draw_elements`](Self::draw_elements), with a promise about the indices that is not relied on.
    #[doc(alias = "glDrawRangeElements")]
    pub fn draw_range_elements(
        &mut self,
        primitive: Primitive,
        range: RangeInclusive<u32>,
        count: u32,
        index_type: IndexType,
        pointer: usize,
    ) -> Result<()> {
        if range.is_empty() {
            return self.command(move |_| Err(error!(InvalidValue, "the range {range:?} ends before it starts")));
        }
        self.draw_elements(primitive, count, index_type, pointer)
    }

    /// Does [`draw_elements`](Self::draw_elements) for each count and pointer, until one fails.
    #[doc(alias = "glMultiDrawElements")]
    pub fn multi_draw_elements(
        &mut self,
        primitive: Primitive,
        index_type: IndexType,
        runs: impl IntoIterator<Item = (u32, usize)>,
    ) -> Result<()> {
        self.array_command(|gl| {
            gl.read_arrays(|gl, reader| {
                let draw =
                    |(count, pointer)| gl.draw_from(primitive, &reader, reader.indices(count, index_type, pointer)?);
                runs.into_iter().try_for_each(draw)
            })
        })
    }

    /// Sets the current attributes from one element of the enabled arrays, and adds a vertex if positions are among
    /// them. An array that lacks the element is left out, unless the present state has draws read it.
    #[doc(alias = "glArrayElement")]
    pub fn array_element(&mut self, index: u32) -> Result<()> {
        self.read_arrays(|gl, reader| match reader.source(SlotSet::ALL, &Indices::Range { first: index, count: 1 }) {
            Ok(ref source) if source.check(index).is_ok() => {
                source.decode(index, |slot, value| gl.make_vertex_call(slot, value));
                Ok(())
            }
            _ => gl.element_of_sound_arrays(reader, index),
        })
    }

    #[cold]
    fn element_of_sound_arrays(&mut self, reader: Reader, index: u32) -> Result<()> {
        let supplied = reader.supplied();
        let (source, faults) = match sound_arrays(&reader, supplied.slots, &Indices::Range { first: index, count: 1 }) {
            Ok(found) => found,
            Err(error) => return self.fail(error),
        };
        let mut calls = Vec::new();
        source.decode(index, |slot, value| calls.push((slot, value)));
        self.command_anywhere(move |gl| {
            // Outside a primitive the values are for any later one, and none reads more than triangles do.
            let primitive = gl.immediate.open_primitive().unwrap_or(Primitive::Triangles);
            faults.check(gl.prepare_for(primitive, supplied).unwrap_or(SlotSet::ALL))?;
            calls.iter().for_each(|&(slot, value)| gl.make_vertex_call(slot, value));
            Ok(())
        })
    }

    #[inline]
    fn make_vertex_call(&mut self, slot: usize, value: Vector) {
        if slot == Attribute::POSITION.index() { self.add_vertex(value) } else { self.set_slot(slot, value) }
    }

    #[inline]
    fn read_arrays(&mut self, work: impl FnOnce(&mut Self, Reader) -> Result<()>) -> Result<()> {
        let mut snapshot = self.client.snapshot.take().unwrap_or_default();
        let changes = self.shared.buffer_changes.load(Ordering::Acquire);
        if snapshot.taken_at != Some(changes) {
            snapshot.take(self.client.group(), changes);
        }
        let lent = LentMemory { memory: self.client.memory.take(), gl: self };
        let result = work(lent.gl, Reader { snapshot: &snapshot, memory: lent.memory.as_deref() });
        lent.gl.client.snapshot = Some(snapshot);
        result
    }
}

/// The client's memory, taken out of the context for a draw. It goes back even if the draw panics.
struct LentMemory<'a> {
    gl: &'a mut Context,
    memory: Option<Box<dyn ClientMemory>>,
}

impl Drop for LentMemory<'_> {
    #[inline]
    fn drop(&mut self) {
        self.gl.client.memory = self.memory.take();
    }
}
