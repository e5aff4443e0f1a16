//! Finding the bytes of the arrays that the context describes.

use std::sync::Arc;

use arrayvec::ArrayVec;
use cullet_pipeline::{Attribute, Format};
use cullet_tiler::{Array, Buffer, Bytes, Indices};

use super::array_state::{ARRAYS, ArrayGroup, ClientArray};
use super::buffer::BufferTarget;
use super::component::IndexType;
use super::current::{EDGE_FLAG, SlotSet};
use super::source::{ArraySet, Source, Supplied, last_vertex, slice_of, span};
use crate::base::Result;

/// Memory in which arrays lie when no buffer object holds them.
///
/// It is for bindings to languages whose programs give GL pointers. Rust programs use
/// [`Context::draw`](crate::Context::draw).
pub trait ClientMemory: Send {
    /// The `len` bytes at `address`, or `None` to make the draw fail. They are read before the draw returns.
    /// A draw asks only for the arrays that it reads.
    fn bytes(&self, address: usize, len: usize) -> Option<&[u8]>;
}

/// The enabled arrays with the contents of their buffers, kept so that a draw takes no lock.
#[derive(Default)]
pub(super) struct Snapshot {
    /// How many changes to buffers there had been when it was taken.
    pub taken_at: Option<u64>,
    arrays: ArrayVec<EnabledArray, ARRAYS>,
    supplied: Supplied,
    /// The element array buffer's contents. A mapped one only fails the draws that use it.
    indices: Option<Result<Arc<Buffer>>>,
}

struct EnabledArray {
    /// `None` for the edge flags.
    attribute: Option<Attribute>,
    format: Format,
    stride: usize,
    pointer: usize,
    /// `None` in the client's memory. A mapped or deleted buffer only fails the draws that read it.
    contents: Option<Result<Arc<Buffer>>>,
}

impl EnabledArray {
    #[inline]
    fn slot(&self) -> usize {
        self.attribute.map_or(EDGE_FLAG, Attribute::index)
    }
}

impl Snapshot {
    pub fn clear(&mut self) {
        self.arrays.clear();
        self.supplied = Supplied::default();
        (self.taken_at, self.indices) = (None, None);
    }

    pub fn take(&mut self, group: &ArrayGroup, changes: u64) {
        self.clear();
        // Backward, since `array_element` must give the position last.
        for array in group.arrays.iter().rev().filter(|array| array.enabled && array.kind != ClientArray::Index) {
            let contents = match array.orphaned {
                true => Some(Err(error!(InvalidOperation, "the buffer of the {:?} array was deleted", array.kind))),
                false => array.buffer.as_ref().map(|buffer| buffer.contents()),
            };
            let format = array.kind.unchecked_format(array.size, array.component_type);
            let enabled = EnabledArray {
                attribute: array.attribute,
                format,
                stride: if array.stride == 0 { format.size() } else { array.stride as usize },
                pointer: array.pointer,
                contents,
            };
            self.supplied.add(enabled.slot(), format);
            self.arrays.push(enabled);
        }
        self.indices = group.buffers[BufferTarget::ElementArray as usize].as_ref().map(|buffer| buffer.contents());
        self.taken_at = Some(changes);
    }
}

/// Finds the bytes of arrays and indices.
#[derive(Clone, Copy)]
pub(super) struct Reader<'a> {
    pub snapshot: &'a Snapshot,
    pub memory: Option<&'a dyn ClientMemory>,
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

    pub fn indices(self, count: u32, index_type: IndexType, pointer: usize) -> Result<Indices<'a>> {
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
}

impl<'a> ArraySet<'a> for Reader<'a> {
    #[inline]
    fn supplied(&self) -> Supplied {
        self.snapshot.supplied
    }

    fn source(&self, slots: SlotSet, indices: &Indices) -> Result<Source<'a>> {
        let (mut source, mut vertices) = (Source::default(), None);
        for array in self.snapshot.arrays.iter().filter(|array| slots.contains(array.slot())) {
            let EnabledArray { attribute, format, stride, pointer, ref contents } = *array;
            let bytes = match contents {
                Some(Ok(buffer)) => Bytes::Shared(buffer, pointer.min(buffer.len())),
                Some(Err(error)) => return Err(error.clone()),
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
}
