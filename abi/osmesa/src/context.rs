//! A context as the caller holds it: a counted pointer.

use std::sync::Arc;

use cullet_abi_gl::current::{self, Handle};
use cullet_abi_gl::pointer::Argument;

use crate::window::Window;

/// A context, or null.
#[repr(transparent)]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct OSMesaContext(*const Handle);

// SAFETY: it is only a name. Every use of it is an unsafe call, whose conditions cover threads.
unsafe impl Send for OSMesaContext {}

impl OSMesaContext {
    /// No context.
    pub const NULL: Self = Self(std::ptr::null());

    pub(crate) fn new(handle: Arc<Handle>) -> Self {
        Self(Arc::into_raw(handle))
    }

    /// This thread's context, or null if it has none of OSMesa's.
    pub(crate) fn current() -> Self {
        current::get::<Window>().map_or(Self::NULL, |handle| Self(Arc::as_ptr(&handle)))
    }
}

impl Argument for OSMesaContext {
    type Wrapped = Option<Live>;

    unsafe fn wrap(self) -> Option<Live> {
        if self == Self::NULL {
            return None;
        }
        // SAFETY: the pointer comes from `Arc::into_raw`, and the caller's count keeps it alive.
        let handle = unsafe {
            Arc::increment_strong_count(self.0);
            Arc::from_raw(self.0)
        };
        Some(Live { name: self, handle })
    }
}

/// A context that the caller has not destroyed.
pub struct Live {
    name: OSMesaContext,
    pub(crate) handle: Arc<Handle>,
}

impl Live {
    /// Writes nothing to the caller's buffer, which is often freed first.
    pub(crate) fn destroy(self) {
        self.handle.disown();
        if OSMesaContext::current() == self.name {
            current::release_any("OSMesaDestroyContext");
        }
        // SAFETY: gives up the count that `OSMesaContext::new` made.
        unsafe { Arc::decrement_strong_count(self.name.0) };
    }
}
