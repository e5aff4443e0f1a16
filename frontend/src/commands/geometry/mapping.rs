//! Mapping a buffer object: lending its bytes to the caller.

use std::fmt;
use std::marker::PhantomData;
use std::ops::{Deref, DerefMut};
use std::sync::Arc;

use cullet_tiler::Buffer;

use super::buffer::BufferTarget;
use crate::Context;
use crate::base::Result;
use crate::object::{BufferAccess, SharedBuffer};

/// The bytes of a mapped buffer. Dropping it does not unmap the buffer, and the bytes stay where they are until then.
///
/// While it lives, a context that shares the buffer can neither unmap it nor replace its contents.
pub struct MappedBuffer<'a> {
    /// Taken out of their owner, so that no lock is held.
    contents: Buffer,
    owner: SharedBuffer,
    context: PhantomData<&'a mut ()>,
}

impl Deref for MappedBuffer<'_> {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        self.contents.bytes()
    }
}

impl DerefMut for MappedBuffer<'_> {
    fn deref_mut(&mut self) -> &mut [u8] {
        self.contents.bytes_mut()
    }
}

impl Drop for MappedBuffer<'_> {
    fn drop(&mut self) {
        let mut store = self.owner.store.lock();
        (store.contents, store.lent) = (Arc::new(std::mem::take(&mut self.contents)), None);
    }
}

impl fmt::Debug for MappedBuffer<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.debug_struct("MappedBuffer").field("len", &self.len()).finish_non_exhaustive()
    }
}

/// # Mapping buffer objects
impl Context {
    /// Lends the bound buffer's bytes. It cannot be drawn from until [`unmap_buffer`](Self::unmap_buffer).
    #[doc(alias = "glMapBuffer")]
    pub fn map_buffer(&mut self, target: BufferTarget, access: BufferAccess) -> Result<MappedBuffer<'_>> {
        self.immediate(|gl| {
            let owner = gl.bound_buffer(target)?.clone();
            let mut store = owner.unmapped()?;
            let mut contents = std::mem::take(gl.unshare(&mut store)?);
            store.access = access;
            store.mapping = Some(contents.bytes_mut().as_mut_ptr().expose_provenance());
            store.lent = Some(contents.len());
            drop(store);
            Ok(MappedBuffer { contents, owner, context: PhantomData })
        })
    }

    /// Ends the mapping of the bound buffer.
    #[doc(alias = "glUnmapBuffer")]
    pub fn unmap_buffer(&mut self, target: BufferTarget) -> Result<()> {
        self.immediate(|gl| {
            let buffer = gl.bound_buffer(target)?;
            let was_mapped = buffer.at_home()?.mapping.take().is_some();
            ensure!(was_mapped, InvalidOperation, "buffer {} is not mapped", buffer.name);
            gl.note_buffer_change();
            Ok(())
        })
    }

    /// The address of the bound buffer's bytes, if it is mapped.
    #[doc(alias = "glGetBufferPointerv")]
    pub fn get_buffer_pointer(&mut self, target: BufferTarget) -> Result<Option<usize>> {
        self.immediate(|gl| Ok(gl.bound_buffer(target)?.store.lock().mapping))
    }
}
