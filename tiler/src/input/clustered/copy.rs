//! A section's own copy of its vertices.
//!
//! In the draw's arrays they are in another order, and a display list repeats each several times, so the varying stage
//! would spend most of its time waiting for memory.

use std::collections::TryReserveError;

use cullet_pipeline::{Attribute, Formats, Stream, Streams};

use super::room_for;

/// The first bytes of some vertices, one after the other.
#[derive(Debug, Default)]
pub(crate) struct VertexCopy {
    bytes: Vec<u8>,
    stride: usize,
}

impl VertexCopy {
    /// Copies `stride` bytes from the position on, of the vertex at each index.
    pub(super) fn new(indices: &[u32], positions: &Stream, stride: usize) -> Result<Self, TryReserveError> {
        let mut bytes = room_for(indices.len() * stride)?;
        for &index in indices {
            bytes.extend_from_slice(&positions.vertex(index)[..stride]);
        }
        Ok(Self { bytes, stride })
    }

    #[inline]
    pub fn positions(&self) -> Stream<'_> {
        Stream::new(&self.bytes, self.stride)
    }

    /// Points `streams` at the copy of the positions, and of each attribute that has a format. `original` must be
    /// interleaved as the arrays were that the copy is of.
    #[inline]
    pub fn bind<'a>(&'a self, original: &Streams, formats: &Formats, streams: &mut Streams<'a>) {
        let address = |attribute: usize| original[attribute].vertex(0).as_ptr().addr();
        streams[Attribute::POSITION.index()] = self.positions();
        for (attribute, format) in formats.iter().enumerate() {
            let Some(format) = format else { continue };
            let offset = address(attribute) - address(Attribute::POSITION.index());
            assert!(offset + format.size() <= self.stride, "a mesh is clustered for the arrays that it is drawn with");
            streams[attribute] = Stream::new(&self.bytes[offset..], self.stride);
        }
    }
}
