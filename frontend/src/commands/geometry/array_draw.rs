//! Drawing from the arrays that the context describes.

use std::ops::RangeInclusive;
use std::sync::Arc;
use std::sync::atomic::Ordering;

use arrayvec::ArrayVec;
use cullet_pipeline::{Attribute, Format};
use cullet_tiler::{Array, Buffer, Bytes, Indices};

use super::Primitive;
use super::array_state::{ARRAYS, ArrayGroup, ClientArray};
use super::buffer::BufferTarget;
use super::component::IndexType;
use super::source::{Source, last_vertex, slice_of, span};
use crate::Context;
use crate::base::Result;

/// Memory in which arrays lie when no buffer object holds them.
///
/// It is for bindings to languages whose programs give GL pointers. Rust programs use [`Context::draw`].
pub trait ClientMemory: Send {
    /// The `len` bytes at `address`, or `None` to make the draw fail. They are read before the draw returns.
    fn bytes(&self, address: usize, len: usize) -> Option<&[u8]>;
}

/// The enabled arrays with the contents of their buffers, kept so that a draw takes no lock.
#[derive(Default)]
pub(super) struct Snapshot {
    /// How many changes to buffers there had been when it was taken.
    taken_at: Option<u64>,
    arrays: ArrayVec<EnabledArray, ARRAYS>,
    /// The element array buffer's contents. A mapped one only fails the draws that use it.
    indices: Option<Result<Arc<Buffer>>>,
}

struct EnabledArray {
    /// `None` for the edge flags.
    attribute: Option<Attribute>,
    format: Format,
    stride: usize,
    pointer: usize,
    contents: Option<Arc<Buffer>>,
}

impl Snapshot {
    pub fn clear(&mut self) {
        self.arrays.clear();
        (self.taken_at, self.indices) = (None, None);
    }

    fn take(&mut self, group: &ArrayGroup, changes: u64) -> Result<()> {
        self.clear();
        // Backward, since the position comes last.
        for array in group.arrays.iter().rev().filter(|array| array.enabled && array.kind != ClientArray::Index) {
            ensure!(!array.orphaned, InvalidOperation, "the buffer of the {:?} array was deleted", array.kind);
            let format = array.kind.unchecked_format(array.size, array.component_type);
            self.arrays.push(EnabledArray {
                attribute: array.attribute,
                format,
                stride: if array.stride == 0 { format.size() } else { array.stride as usize },
                pointer: array.pointer,
                contents: array.buffer.as_ref().map(|buffer| buffer.contents()).transpose()?,
            });
        }
        self.indices = group.buffers[BufferTarget::ElementArray as usize].as_ref().map(|buffer| buffer.contents());
        self.taken_at = Some(changes);
        Ok(())
    }
}

/// Finds the bytes of arrays and indices.
#[derive(Clone, Copy)]
struct Reader<'a> {
    snapshot: &'a Snapshot,
    memory: Option<&'a dyn ClientMemory>,
}

impl<'a> Reader<'a> {
    fn borrow(self, address: usize, len: Option<usize>) -> Result<Bytes<'a>> {
        let bytes = match len {
            Some(0) => Some(&[][..]),
            _ => self.memory.zip(len).and_then(|(memory, len)| memory.bytes(address, len)?.get(..len)),
        };
        let refusal = || error!(InvalidOperation, "the array at {address:#x} is in neither a buffer nor client memory");
        bytes.map(Bytes::Borrowed).ok_or_else(refusal)
    }

    fn indices(self, count: u32, index_type: IndexType, pointer: usize) -> Result<Indices<'a>> {
        let width = index_type.width();
        let len = (count as usize).checked_mul(width as usize);
        let bytes = match &self.snapshot.indices {
            Some(Ok(buffer)) => Bytes::Shared(buffer, pointer.min(buffer.len())),
            Some(Err(error)) => return Err(error.clone()),
            None => self.borrow(pointer, len)?,
        };
        let fits = len.is_some_and(|len| len <= slice_of(&bytes).len());
        ensure!(fits, InvalidOperation, "{count} indices at offset {pointer} reach past the end of their buffer");
        Ok(Indices::List { width, count, bytes })
    }

    fn source(self, indices: &Indices) -> Result<Source<'a>> {
        let (mut source, mut vertices) = (Source::default(), None);
        for &EnabledArray { attribute, format, stride, pointer, ref contents } in &self.snapshot.arrays {
            let bytes = match contents {
                Some(buffer) => Bytes::Shared(buffer, pointer.min(buffer.len())),
                None => {
                    let count = || last_vertex(indices).map_or(0, |last| u64::from(last) + 1);
                    self.borrow(pointer, span(*vertices.get_or_insert_with(count), stride, format.size()))?
                }
            };
            match attribute {
                Some(attribute) => source.arrays.push(Array { attribute, format, stride, bytes }),
                None => source.edge_flags = Some((slice_of(&bytes), stride)),
            }
        }
        Ok(source)
    }

    fn draw(self, gl: &mut Context, primitive: Primitive, indices: Indices) -> Result<()> {
        gl.draw_from(primitive, &self.source(&indices)?, indices)
    }
}

/// # Drawing from vertex arrays
///
/// If a vertex or an index lies past the end of its buffer, nothing is drawn and the error is
/// [`InvalidOperation`](crate::ErrorCode::InvalidOperation). A display list keeps the vertices that a draw reads.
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
                    .try_for_each(|(first, count)| reader.draw(gl, primitive, Indices::Range { first, count }))
            })
        })
    }

    /// Draws the vertices that `count` indices pick. `pointer` is their offset into the buffer that is bound to
    /// [`BufferTarget::ElementArray`], or else their address for the context's [`ClientMemory`].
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
                let draw = |(count, pointer)| reader.draw(gl, primitive, reader.indices(count, index_type, pointer)?);
                runs.into_iter().try_for_each(draw)
            })
        })
    }

    /// Sets the current attributes from one element of the enabled arrays, and adds a vertex if positions are among
    /// them.
    #[doc(alias = "glArrayElement")]
    pub fn array_element(&mut self, index: u32) -> Result<()> {
        let indices = Indices::Range { first: index, count: 1 };
        self.read_arrays(|gl, reader| gl.emit_checked(&reader.source(&indices)?, index))
            .or_else(|error| self.fail(error))
    }

    #[inline]
    fn read_arrays(&mut self, work: impl FnOnce(&mut Self, Reader) -> Result<()>) -> Result<()> {
        let mut snapshot = self.client.snapshot.take().unwrap_or_default();
        let changes = self.shared.buffer_changes.load(Ordering::Acquire);
        let taken =
            if snapshot.taken_at == Some(changes) { Ok(()) } else { snapshot.take(self.client.group(), changes) };
        let lent = LentMemory { memory: self.client.memory.take(), gl: self };
        let result = taken.and_then(|()| work(lent.gl, Reader { snapshot: &snapshot, memory: lent.memory.as_deref() }));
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
