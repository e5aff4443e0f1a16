//! Naming, binding, filling and reading buffer objects.

use std::sync::Arc;
use std::sync::atomic::Ordering;

use bytemuck::{NoUninit, Pod};
use cullet_tiler::Buffer;

use crate::Context;
use crate::base::{Lock, OrGl, Result, Value};
use crate::object::{BufferObject, BufferStore, BufferUsage, SharedBuffer, one_name};

/// Contents above this size cost more to copy than drawing the queue early does.
const LARGEST_COPY: usize = 256 << 10;

gl_enum! {
    /// What a buffer object is bound to.
    pub enum BufferTarget {
        /// Vertices.
        Array: GL_ARRAY_BUFFER = 0x8892,
        /// Indices.
        ElementArray: GL_ELEMENT_ARRAY_BUFFER = 0x8893,
    }
}

gl_enum! {
    /// What [`Context::get_buffer_parameter`] reads.
    pub enum BufferParameter {
        Size: GL_BUFFER_SIZE = 0x8764,
        Usage: GL_BUFFER_USAGE = 0x8765,
        Access: GL_BUFFER_ACCESS = 0x88BB,
        Mapped: GL_BUFFER_MAPPED = 0x88BC,
    }
}

/// # Buffer objects
///
/// None of these calls goes into a display list, and none alters a draw that was made before it.
///
/// ```
/// use cullet::{BufferTarget, BufferUsage, ClientArray, ComponentType, Context, Primitive};
///
/// let mut gl = Context::builder(64, 64).build()?;
/// let buffer = gl.gen_buffer()?;
/// gl.bind_buffer(BufferTarget::Array, buffer)?;
/// gl.buffer_data(BufferTarget::Array, &[[-1f32, -1.0], [1.0, -1.0], [0.0, 1.0]], BufferUsage::StaticDraw)?;
/// gl.array_pointer(ClientArray::Vertex, 2, ComponentType::Float, 0, 0)?;
/// gl.enable_client_state(ClientArray::Vertex)?;
/// gl.draw_arrays(Primitive::Triangles, 0, 3)?;
/// assert_eq!(gl.stats().facets_drawn, 1);
/// # Ok::<(), cullet::Error>(())
/// ```
impl Context {
    /// An unused name for a buffer.
    pub fn gen_buffer(&mut self) -> Result<u32> {
        one_name(|names| self.gen_buffers(names))
    }

    /// Fills `names` with unused names for buffers.
    #[doc(alias = "glGenBuffers")]
    pub fn gen_buffers(&mut self, names: &mut [u32]) -> Result<()> {
        self.immediate(|gl| gl.shared.buffers.lock().generate(names))
    }

    /// Deletes buffers, and unbinds them in this context. Unused names are ignored.
    #[doc(alias = "glDeleteBuffers")]
    pub fn delete_buffers(&mut self, names: &[u32]) -> Result<()> {
        self.immediate(|gl| {
            let mut buffers = gl.shared.buffers.lock();
            for buffer in names.iter().filter_map(|&name| buffers.remove(name)) {
                buffer.store.lock().mapping = None;
                gl.client.edit().unbind(|bound| Arc::ptr_eq(bound, &buffer));
            }
            Ok(())
        })
    }

    /// Whether a buffer of this name has been bound, and has not been deleted.
    #[doc(alias = "glIsBuffer")]
    pub fn is_buffer(&mut self, name: u32) -> Result<bool> {
        self.immediate(|gl| Ok(gl.shared.buffers.lock().get(name).is_some()))
    }

    /// Binds a buffer, which a new name creates, or with zero none.
    #[doc(alias = "glBindBuffer")]
    pub fn bind_buffer(&mut self, target: BufferTarget, name: u32) -> Result<()> {
        self.immediate(|gl| {
            let mut buffers = gl.shared.buffers.lock();
            if name != 0 && buffers.get(name).is_none() {
                let store = Lock::new(BufferStore::new(Buffer::new(0).or_gl()?, BufferUsage::StaticDraw));
                buffers.insert(name, Arc::new(BufferObject { name, store }));
            }
            let buffer = buffers.get(name);
            if buffer.map(Arc::as_ptr) != gl.client.group().buffers[target as usize].as_ref().map(Arc::as_ptr) {
                gl.client.edit().buffers[target as usize] = buffer.cloned();
            }
            Ok(())
        })
    }

    /// Replaces the bound buffer's contents by a copy of `data`.
    #[doc(alias = "glBufferData")]
    pub fn buffer_data<T: NoUninit>(&mut self, target: BufferTarget, data: &[T], usage: BufferUsage) -> Result<()> {
        self.replace_contents(target, usage, || Buffer::from_bytes(bytemuck::cast_slice(data)).or_gl())
    }

    /// Replaces the bound buffer's contents by `len` zeroes.
    pub fn buffer_data_zeroed(&mut self, target: BufferTarget, len: usize, usage: BufferUsage) -> Result<()> {
        self.replace_contents(target, usage, || Buffer::new(len).or_gl())
    }

    /// Writes into the bound buffer, from byte `offset` on.
    #[doc(alias = "glBufferSubData")]
    pub fn buffer_sub_data<T: NoUninit>(&mut self, target: BufferTarget, offset: usize, data: &[T]) -> Result<()> {
        self.immediate(|gl| {
            let buffer = gl.bound_buffer(target)?.clone();
            let mut store = buffer.unmapped()?;
            let range = store.range(offset, size_of_val(data))?;
            gl.unshare(&mut store)?.bytes_mut()[range].copy_from_slice(bytemuck::cast_slice(data));
            Ok(())
        })
    }

    /// Reads from the bound buffer, from byte `offset` on.
    #[doc(alias = "glGetBufferSubData")]
    pub fn get_buffer_sub_data<T: Pod>(&mut self, target: BufferTarget, offset: usize, data: &mut [T]) -> Result<()> {
        self.immediate(|gl| {
            let store = gl.bound_buffer(target)?.unmapped()?;
            let bytes = &store.contents.bytes()[store.range(offset, size_of_val(data))?];
            bytemuck::cast_slice_mut(data).copy_from_slice(bytes);
            Ok(())
        })
    }

    /// A property of the bound buffer.
    #[doc(alias = "glGetBufferParameteriv")]
    pub fn get_buffer_parameter(&mut self, target: BufferTarget, parameter: BufferParameter) -> Result<Value> {
        self.immediate(|gl| {
            let store = gl.bound_buffer(target)?.store.lock();
            Ok(match parameter {
                BufferParameter::Size => (store.lent.unwrap_or(store.contents.len()) as f64).into(),
                BufferParameter::Usage => store.usage.into(),
                BufferParameter::Access => store.access.into(),
                BufferParameter::Mapped => store.mapping.is_some().into(),
            })
        })
    }

    pub(super) fn bound_buffer(&self, target: BufferTarget) -> Result<&SharedBuffer> {
        let buffer = self.client.group().buffers[target as usize].as_ref();
        buffer.ok_or_else(|| error!(InvalidOperation, "no buffer is bound to {target:?}"))
    }

    fn replace_contents(
        &mut self,
        target: BufferTarget,
        usage: BufferUsage,
        contents: impl FnOnce() -> Result<Buffer>,
    ) -> Result<()> {
        self.immediate(|gl| {
            let buffer = gl.bound_buffer(target)?;
            *buffer.at_home()? = BufferStore::new(contents()?, usage);
            gl.note_buffer_change();
            Ok(())
        })
    }

    /// Makes the store the only owner of its contents, and returns them.
    pub(super) fn unshare<'a>(&mut self, store: &'a mut BufferStore) -> Result<&'a mut Buffer> {
        self.note_buffer_change();
        if Arc::strong_count(&store.contents) > 1 && store.contents.len() > LARGEST_COPY {
            self.renderer.flush().or_gl()?;
        }
        if Arc::get_mut(&mut store.contents).is_none() {
            store.contents = Arc::new(store.contents.try_clone().or_gl()?);
        }
        Arc::get_mut(&mut store.contents).ok_or_else(|| error!(InvalidOperation, "the buffer is in use"))
    }

    /// Lets go of this context's snapshot of its arrays, and has the others renew theirs.
    pub(super) fn note_buffer_change(&mut self) {
        self.client.edit();
        self.shared.buffer_changes.fetch_add(1, Ordering::Release);
    }
}
