//! Buffer objects.
//!
//! Queued draws share a buffer's contents, so writing to contents that are shared writes to a copy.

use std::ops::Range;
use std::sync::{Arc, MutexGuard};

use cullet_tiler::Buffer;

use crate::base::{Lock, Result};

gl_enum! {
    /// How a buffer's contents will be used. It is kept for queries, and changes nothing.
    pub enum BufferUsage {
        StreamDraw: GL_STREAM_DRAW = 0x88E0,
        StreamRead: GL_STREAM_READ = 0x88E1,
        StreamCopy: GL_STREAM_COPY = 0x88E2,
        StaticDraw: GL_STATIC_DRAW = 0x88E4,
        StaticRead: GL_STATIC_READ = 0x88E5,
        StaticCopy: GL_STATIC_COPY = 0x88E6,
        DynamicDraw: GL_DYNAMIC_DRAW = 0x88E8,
        DynamicRead: GL_DYNAMIC_READ = 0x88E9,
        DynamicCopy: GL_DYNAMIC_COPY = 0x88EA,
    }
}

gl_enum! {
    /// How a mapped buffer will be used. It is kept for queries: any mapping may be read and written.
    pub enum BufferAccess {
        ReadOnly: GL_READ_ONLY = 0x88B8,
        WriteOnly: GL_WRITE_ONLY = 0x88B9,
        ReadWrite: GL_READ_WRITE = 0x88BA,
    }
}

pub(crate) type SharedBuffer = Arc<BufferObject>;

pub(crate) struct BufferObject {
    pub name: u32,
    pub store: Lock<BufferStore>,
}

pub(crate) struct BufferStore {
    pub contents: Arc<Buffer>,
    pub usage: BufferUsage,
    pub access: BufferAccess,
    /// The address of the contents while they are mapped.
    pub mapping: Option<usize>,
    /// Their size, while a [`MappedBuffer`](crate::MappedBuffer) has taken them away.
    pub lent: Option<usize>,
}

impl BufferObject {
    /// The contents as they are now, for a draw.
    pub fn contents(&self) -> Result<Arc<Buffer>> {
        self.unmapped().map(|store| store.contents.clone())
    }

    /// The store, unless its contents are lent.
    pub(crate) fn at_home(&self) -> Result<MutexGuard<'_, BufferStore>> {
        let store = self.store.lock();
        ensure!(store.lent.is_none(), InvalidOperation, "another context holds the bytes of buffer {}", self.name);
        Ok(store)
    }

    pub(crate) fn unmapped(&self) -> Result<MutexGuard<'_, BufferStore>> {
        let store = self.at_home()?;
        ensure!(store.mapping.is_none(), InvalidOperation, "buffer {} is mapped", self.name);
        Ok(store)
    }
}

impl BufferStore {
    pub(crate) fn new(contents: Buffer, usage: BufferUsage) -> Self {
        Self { contents: Arc::new(contents), usage, access: BufferAccess::ReadWrite, mapping: None, lent: None }
    }

    pub(crate) fn range(&self, offset: usize, len: usize) -> Result<Range<usize>> {
        let size = self.contents.len();
        ensure!(len <= size && offset <= size - len, InvalidValue, "{len} bytes at {offset} do not fit in {size}");
        Ok(offset..offset + len)
    }
}
