//! The draws that have not been drawn yet.

use std::ops::Range;
use std::sync::Arc;

use cullet_pipeline::{Attribute, Stream, Streams};

use crate::state::Versions;
use crate::{Array, Buffer, Bytes, Elements, Geometry, Mesh};

pub(crate) struct QueuedDraw {
    /// Its number among the [`Programs`](crate::kernels::Programs).
    pub program: u32,
    pub versions: Versions,
    /// `None` if it borrowed any of its arrays, indices or edge flags.
    kept: Option<Kept>,
}

/// What a draw needs to run its geometry after its call has returned.
struct Kept {
    /// Its part of [`Queue::bindings`].
    bindings: Range<u32>,
    primitives: Primitives,
}

enum Primitives {
    Elements(Elements<'static>),
    Mesh(Arc<Mesh>),
}

/// An array in one of [`Queue::buffers`].
struct Binding {
    attribute: Attribute,
    buffer: u32,
    offset: usize,
    stride: usize,
}

#[derive(Default)]
pub(crate) struct Queue {
    pub draws: Vec<QueuedDraw>,
    bindings: Vec<Binding>,
    buffers: Vec<Arc<Buffer>>,
    /// The bytes of the buffers and meshes that no earlier draw has used. The queue may soon be all that keeps them.
    pub fresh_bytes: usize,
}

impl Queue {
    /// Adds a draw. Returns whether it could keep its arrays and geometry.
    pub fn push(&mut self, program: u32, versions: Versions, arrays: &[Array], geometry: Geometry) -> bool {
        let kept = self.keep(arrays, geometry);
        let is_kept = kept.is_some();
        self.draws.push(QueuedDraw { program, versions, kept });
        is_kept
    }

    fn keep(&mut self, arrays: &[Array], geometry: Geometry) -> Option<Kept> {
        let first = self.bindings.len() as u32;
        for array in arrays {
            let Bytes::Shared(buffer, offset) = array.bytes else { return None };
            let is_last_buffer = self.buffers.last().is_some_and(|last| Arc::ptr_eq(last, buffer));
            if !is_last_buffer {
                self.buffers.push(buffer.clone());
                self.fresh_bytes += buffer.take_fresh_bytes();
            }
            self.bindings.push(Binding {
                attribute: array.attribute,
                buffer: self.buffers.len() as u32 - 1,
                offset,
                stride: array.stride,
            });
        }
        let primitives = match geometry {
            Geometry::Elements(elements) => Primitives::Elements(elements.detached()?),
            Geometry::Mesh(mesh) => {
                self.fresh_bytes += mesh.take_fresh_bytes();
                Primitives::Mesh(mesh.clone())
            }
        };
        Some(Kept { bindings: first..self.bindings.len() as u32, primitives })
    }

    /// The geometry that a draw has kept. Its arrays go into `streams`.
    pub fn kept<'a>(&'a self, draw: &'a QueuedDraw, streams: &mut Streams<'a>) -> Option<Geometry<'a>> {
        let Kept { bindings, primitives } = draw.kept.as_ref()?;
        for binding in &self.bindings[bindings.start as usize..bindings.end as usize] {
            let bytes = &self.buffers[binding.buffer as usize].bytes()[binding.offset..];
            streams[binding.attribute.index()] = Stream::new(bytes, binding.stride);
        }
        Some(match primitives {
            Primitives::Elements(elements) => Geometry::Elements(*elements),
            Primitives::Mesh(mesh) => Geometry::Mesh(mesh),
        })
    }

    pub fn clear(&mut self) {
        self.draws.clear();
        self.bindings.clear();
        self.buffers.clear();
        self.fresh_bytes = 0;
    }
}
