//! Arrays of attributes.

use std::sync::Arc;

use cullet_pipeline::{Attribute, Format, Formats, Stream, Streams};

use crate::{Buffer, Failure};

/// Bytes that a draw reads.
#[derive(Clone, Copy, Debug)]
pub enum Bytes<'a> {
    /// The caller's. A draw copies what it reads of them if that is little, or else runs its geometry before it returns.
    Borrowed(&'a [u8]),
    /// A buffer's, from an offset on. The draw can keep them, and wait for others to share the threads with.
    Shared(&'a Arc<Buffer>, usize),
}

impl<'a> Bytes<'a> {
    #[inline]
    pub(crate) fn get(self) -> &'a [u8] {
        match self {
            Self::Borrowed(bytes) => bytes,
            Self::Shared(buffer, offset) => buffer.bytes().get(offset..).unwrap_or_default(),
        }
    }
}

/// The array of one attribute.
#[derive(Clone, Copy, Debug)]
pub struct Array<'a> {
    /// What it holds.
    pub attribute: Attribute,
    /// How it holds each value.
    pub format: Format,
    /// Bytes from one value to the next.
    pub stride: usize,
    /// The first value is at the start.
    pub bytes: Bytes<'a>,
}

impl Array<'_> {
    pub(super) fn check(&self, index: u32) -> Result<(), Failure> {
        check_entry(index.into(), self.bytes.get().len(), self.stride, self.format.size())
    }
}

/// Whether `len` bytes hold entry `index`, of `size` bytes.
pub(super) fn check_entry(index: u64, len: usize, stride: usize, size: usize) -> Result<(), Failure> {
    let end = u128::from(index) * stride as u128 + size as u128;
    if end <= len as u128 {
        return Ok(());
    }
    let vertices = len.checked_sub(size).map_or(0, |rest| rest / stride.max(1) + 1);
    Err(Failure::IndexOutOfRange { index, vertices: vertices as u64 })
}

/// The format of each attribute that has an array.
pub(crate) fn formats(arrays: &[Array]) -> Formats {
    let mut formats = Formats::default();
    for array in arrays {
        formats[array.attribute.index()] = Some(array.format);
    }
    formats
}

/// The stream of each attribute that has an array.
pub(crate) fn streams<'a>(arrays: &[Array<'a>]) -> Streams<'a> {
    let mut streams = Streams::default();
    for array in arrays {
        streams[array.attribute.index()] = Stream::new(array.bytes.get(), array.stride);
    }
    streams
}
