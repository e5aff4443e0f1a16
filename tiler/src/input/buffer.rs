//! Bytes that queued draws can keep.

use std::collections::HashMap;
use std::sync::{Arc, Mutex};

use cullet_pipeline::OutOfMemory;

use super::Used;
use super::clustered::History;
use crate::system::{lock, pages};
use crate::{Failure, IndexWidth, Mesh, Topology};

/// A buffer forgets its meshes once they take this many times its own size, and [`SPARE_MESH_BYTES`] more.
const MESH_BYTES_FOR_A_BYTE: usize = 16;
const SPARE_MESH_BYTES: usize = 1 << 20;

/// The bytes of a buffer object or a display list.
#[derive(Debug, Default)]
pub struct Buffer {
    bytes: Vec<u8>,
    meshes: Mutex<Meshes>,
    history: Mutex<History>,
    used: Used,
}

/// A stretch of a buffer, read as indices.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct MeshKey {
    pub topology: Topology,
    pub width: IndexWidth,
    pub offset: usize,
    pub count: u32,
}

/// The meshes made from a buffer's indices.
#[derive(Debug, Default)]
struct Meshes {
    by_key: HashMap<MeshKey, Arc<Mesh>, foldhash::fast::RandomState>,
    bytes: usize,
}

impl Buffer {
    /// `len` zeroes.
    pub fn new(len: usize) -> Result<Self, OutOfMemory> {
        Ok(Self { bytes: bytemuck::try_zeroed_vec(len).map_err(|()| OutOfMemory)?, ..Self::default() })
    }

    /// One that takes over `bytes`.
    pub fn from_vec(bytes: Vec<u8>) -> Self {
        Self { bytes, ..Self::default() }
    }

    /// A copy of `bytes`.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, OutOfMemory> {
        let mut buffer = Self::default();
        buffer.bytes.try_reserve_exact(bytes.len()).map_err(|_| OutOfMemory)?;
        // Indices in no order would find each vertex in another small page.
        pages::prefer_huge(buffer.bytes.spare_capacity_mut().as_ptr_range());
        buffer.bytes.extend_from_slice(bytes);
        Ok(buffer)
    }

    /// A copy.
    pub fn try_clone(&self) -> Result<Self, OutOfMemory> {
        Self::from_bytes(&self.bytes)
    }

    /// Its size in bytes.
    #[inline]
    pub fn len(&self) -> usize {
        self.bytes.len()
    }

    /// Whether it has no bytes.
    pub fn is_empty(&self) -> bool {
        self.bytes.is_empty()
    }

    /// Its contents.
    #[inline]
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// Its contents, to change.
    pub fn bytes_mut(&mut self) -> &mut [u8] {
        self.meshes = Mutex::default();
        self.history = Mutex::default();
        self.used = Used::default();
        &mut self.bytes
    }

    /// Its size the first time, and then zero.
    pub(crate) fn take_fresh_bytes(&self) -> usize {
        if self.used.mark() { self.len() } else { 0 }
    }

    fn max_mesh_bytes(&self) -> usize {
        MESH_BYTES_FOR_A_BYTE * self.len() + SPARE_MESH_BYTES
    }

    /// Lends what has been drawn with its bytes as positions, and says how much memory that may take.
    pub(super) fn with_history<R>(&self, using: impl FnOnce(&mut History, usize) -> R) -> R {
        using(&mut lock(&self.history), self.max_mesh_bytes())
    }

    /// The mesh of some of its indices, which `build` makes the first time.
    pub(super) fn mesh(
        &self,
        key: MeshKey,
        build: impl FnOnce() -> Result<Mesh, Failure>,
    ) -> Result<Arc<Mesh>, Failure> {
        let mut meshes = lock(&self.meshes);
        if let Some(mesh) = meshes.by_key.get(&key) {
            return Ok(mesh.clone());
        }
        // Only a caller that keeps drawing new, overlapping stretches gets this far.
        if meshes.bytes > self.max_mesh_bytes() {
            *meshes = Meshes::default();
        }
        let mesh = Arc::new(build()?);
        meshes.bytes += mesh.bytes();
        meshes.by_key.insert(key, mesh.clone());
        Ok(mesh)
    }
}
