//! Where a packet's draws find their vertices and primitives after their calls have returned.
//!
//! Buffers and meshes are shared. Of what the caller only lends, the part that a draw reads is copied, if it is small.

use std::ops::{Range, RangeInclusive};
use std::sync::Arc;

use arrayvec::ArrayVec;
use cullet_pipeline::{Attribute, Stream, Streams};

use super::gather::{VERTICES_FOR_A_GATHERED, gather};
use super::indices;
use crate::system::prefetch;
use crate::{Array, Buffer, Bytes, ClusteredMesh, EdgeFlags, Elements, Geometry, IndexWidth, Indices, Mesh, Topology};

/// One draw's part of the [`Sources`].
pub(crate) struct Kept {
    /// Its part of [`Sources::bindings`].
    bindings: Range<u32>,
    primitives: Primitives,
    pub is_gathered: bool,
}

enum Primitives {
    Mesh(Arc<Mesh>),
    Clustered(Arc<ClusteredMesh>),
    Elements { topology: Topology, count: u32, indices: Option<CopiedIndices>, edge_flag: bool },
}

#[derive(Clone, Copy)]
struct CopiedIndices {
    width: IndexWidth,
    /// In [`Sources::copies`].
    offset: usize,
}

/// An array, from the least index that its draw reads on.
struct Binding {
    attribute: Attribute,
    /// A place in [`Sources::buffers`], or `None` for [`Sources::copies`].
    buffer: Option<u32>,
    offset: usize,
    stride: usize,
}

#[derive(Default)]
pub(crate) struct Sources {
    bindings: Vec<Binding>,
    buffers: Vec<Arc<Buffer>>,
    copies: Vec<u8>,
    /// The bytes of the buffers, meshes and planes that no earlier packet has used. This may soon be all that keeps them.
    fresh_bytes: usize,
}

impl Sources {
    /// The memory that it may be alone in keeping.
    #[inline]
    pub fn bytes(&self) -> usize {
        self.fresh_bytes + self.copies.len()
    }

    /// Counts memory that the packet keeps elsewhere.
    pub(super) fn count_fresh_bytes(&mut self, bytes: usize) {
        self.fresh_bytes += bytes;
    }

    #[inline]
    pub(super) fn copied_bytes(&self) -> usize {
        self.copies.len()
    }

    pub(super) fn room_for_copies(&self) -> usize {
        self.copies.capacity()
    }

    /// Keeps a draw that has been checked, unless that means copying more than about `max_bytes`.
    #[inline]
    pub(super) fn keep(&mut self, arrays: &[Array], geometry: Geometry, max_bytes: usize) -> Option<Kept> {
        let read = indices::range_read(geometry, max_bytes)?;
        let first_binding = self.bindings.len() as u32;
        if arrays.iter().any(is_borrowed) {
            if let Some(primitives) = self.gather_sparse(arrays, geometry, &read, max_bytes) {
                return Some(Kept {
                    bindings: first_binding..self.bindings.len() as u32,
                    primitives,
                    is_gathered: true,
                });
            }
            self.copy_arrays(arrays, &read, max_bytes)?;
        }
        for array in arrays {
            if let Bytes::Shared(buffer, offset) = array.bytes {
                let offset = offset + *read.start() as usize * array.stride;
                let buffer = Some(self.share(buffer));
                self.bindings.push(Binding { attribute: array.attribute, buffer, offset, stride: array.stride });
            }
        }
        let primitives = match geometry {
            Geometry::Elements(elements) => self.copy_elements(elements, *read.start()),
            Geometry::Mesh(mesh) => {
                self.fresh_bytes += mesh.take_fresh_bytes();
                Primitives::Mesh(mesh.clone())
            }
            Geometry::Clustered(clustered) => Primitives::Clustered(clustered.clone()),
        };
        Some(Kept { bindings: first_binding..self.bindings.len() as u32, primitives, is_gathered: false })
    }

    /// The place of a buffer in [`Self::buffers`].
    #[inline]
    fn share(&mut self, buffer: &Arc<Buffer>) -> u32 {
        let is_last_buffer = self.buffers.last().is_some_and(|last| Arc::ptr_eq(last, buffer));
        if !is_last_buffer {
            self.buffers.push(buffer.clone());
            self.fresh_bytes += buffer.take_fresh_bytes();
        }
        self.buffers.len() as u32 - 1
    }

    /// If a list uses few of the vertices that it spans, copies and binds them in its order. It is then a range.
    #[inline]
    fn gather_sparse(
        &mut self,
        arrays: &[Array],
        geometry: Geometry,
        spanned: &RangeInclusive<u32>,
        max_bytes: usize,
    ) -> Option<Primitives> {
        let Geometry::Elements(Elements { topology, indices, edge_flags }) = geometry else { return None };
        let Indices::List { width, count, bytes } = indices else { return None };
        let len_of = |array: &Array| count as usize * array.format.size();
        let total: usize = arrays.iter().map(len_of).sum();
        let is_sparse = (spanned.end() - spanned.start()) as usize >= VERTICES_FOR_A_GATHERED * count as usize;
        if !is_sparse || total > max_bytes {
            return None;
        }
        self.copies.try_reserve(total).ok()?;
        for array in arrays {
            let offset = self.copies.len();
            self.copies.resize(offset + len_of(array), 0);
            gather(array, width, bytes.get(), &mut self.copies[offset..]);
            self.bindings.push(Binding {
                attribute: array.attribute,
                buffer: None,
                offset,
                stride: array.format.size(),
            });
        }
        let edge_flag = matches!(edge_flags, EdgeFlags::Constant(true));
        Some(Primitives::Elements { topology, count, indices: None, edge_flag })
    }

    /// Copies and binds these vertices of the borrowed arrays, or else does nothing.
    fn copy_arrays(&mut self, arrays: &[Array], read: &RangeInclusive<u32>, max_bytes: usize) -> Option<()> {
        let (first, last) = (*read.start() as usize, *read.end() as usize);
        let mut parts = ArrayVec::<(&[u8], &Array), { Attribute::COUNT }>::new();
        for array in arrays.iter().filter(|array| is_borrowed(array)) {
            let part = &array.bytes.get()[first * array.stride..last * array.stride + array.format.size()];
            parts.try_push((part, array)).ok()?;
        }

        // Interleaved arrays overlap. In the order of their addresses, each adds only what lies beyond those before it.
        parts.sort_unstable_by_key(|(part, _)| part.as_ptr());
        let mut end = 0;
        let mut total = 0;
        for (part, _) in &parts {
            let addresses = addresses_of(part);
            total += addresses.end.saturating_sub(end.max(addresses.start));
            end = end.max(addresses.end);
        }
        if total > max_bytes {
            return None;
        }
        self.copies.try_reserve(total).ok()?;

        let mut end: usize = 0;
        for &(part, &Array { attribute, stride, .. }) in &parts {
            let addresses = addresses_of(part);
            let overlap = end.saturating_sub(addresses.start);
            self.bindings.push(Binding { attribute, buffer: None, offset: self.copies.len() - overlap, stride });
            self.copies.extend_from_slice(part.get(overlap..).unwrap_or_default());
            end = end.max(addresses.end);
        }
        Some(())
    }

    /// The same primitives, with their indices counted from the `least`.
    #[inline]
    fn copy_elements(&mut self, elements: Elements, least: u32) -> Primitives {
        let (count, indices) = match elements.indices {
            Indices::Range { count, .. } => (count, None),
            Indices::List { width, count, bytes } => {
                let offset = self.copies.len();
                self.copies.extend_from_slice(&bytes.get()[..count as usize * width as usize]);
                indices::subtract(&mut self.copies[offset..], width, least);
                (count, Some(CopiedIndices { width, offset }))
            }
        };
        let edge_flag = matches!(elements.edge_flags, EdgeFlags::Constant(true));
        Primitives::Elements { topology: elements.topology, count, indices, edge_flag }
    }

    /// The geometry of a draw. Its arrays go into `streams`.
    #[inline]
    pub fn get<'a>(&'a self, kept: &'a Kept, streams: &mut Streams<'a>) -> Geometry<'a> {
        for binding in self.bindings_of(kept) {
            streams[binding.attribute.index()] = Stream::new(self.bytes_of(binding), binding.stride);
        }
        match kept.primitives {
            Primitives::Mesh(ref mesh) => Geometry::Mesh(mesh),
            Primitives::Clustered(ref clustered) => Geometry::Clustered(clustered),
            Primitives::Elements { topology, count, indices, edge_flag } => {
                let indices = match indices {
                    None => Indices::Range { first: 0, count },
                    Some(CopiedIndices { width, offset }) => {
                        Indices::List { width, count, bytes: Bytes::Borrowed(&self.copies[offset..]) }
                    }
                };
                Geometry::Elements(Elements { topology, indices, edge_flags: EdgeFlags::Constant(edge_flag) })
            }
        }
    }

    /// Asks for a draw's first array and its mesh's lists. Other arrays are mostly interleaved with the first.
    #[inline]
    pub(super) fn prefetch_contents(&self, kept: &Kept) {
        if let Some(binding) = self.bindings_of(kept).first() {
            prefetch::start_of(self.bytes_of(binding));
        }
        if let Primitives::Mesh(mesh) = &kept.primitives {
            mesh.prefetch();
        }
    }

    /// Asks for the buffer and the mesh that [`Self::prefetch_contents`] has to read.
    #[inline]
    pub(super) fn prefetch_handles(&self, kept: &Kept) {
        if let Some(&Binding { buffer: Some(place), .. }) = self.bindings_of(kept).first() {
            prefetch::start_of::<Buffer>(&self.buffers[place as usize]);
        }
        if let Primitives::Mesh(mesh) = &kept.primitives {
            prefetch::start_of::<Mesh>(mesh);
        }
    }

    #[inline]
    fn bindings_of(&self, kept: &Kept) -> &[Binding] {
        &self.bindings[kept.bindings.start as usize..kept.bindings.end as usize]
    }

    #[inline]
    fn bytes_of(&self, binding: &Binding) -> &[u8] {
        let bytes = match binding.buffer {
            Some(place) => self.buffers[place as usize].bytes(),
            None => &self.copies,
        };
        &bytes[binding.offset..]
    }

    pub(super) fn clear(&mut self) {
        self.bindings.clear();
        self.buffers.clear();
        self.copies.clear();
        self.fresh_bytes = 0;
    }
}

#[inline]
fn is_borrowed(array: &Array) -> bool {
    matches!(array.bytes, Bytes::Borrowed(_))
}

#[inline]
fn addresses_of(bytes: &[u8]) -> Range<usize> {
    bytes.as_ptr().addr()..bytes.as_ptr().addr() + bytes.len()
}
