//! Who owns a context, and which one is current.
//!
//! A context lives until it is destroyed and no thread has it current. As in Mesa, a thread may take over a context
//! that another has not released, which Python's thread pools do all the time. The callers' promise, on which every
//! `&mut Session` here rests, is that no two threads use one context at the same moment.

use std::cell::UnsafeCell;
use std::ffi::c_void;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, OnceLock};

use cullet::ContextBuilder;

use crate::pointer::Argument;
use crate::session::Session;
use crate::slot;

/// What an `OSMesaContext` points to.
struct Handle {
    session: UnsafeCell<Session>,
    /// Makes contexts that share objects with this one, even while another thread draws with it.
    sharer: ContextBuilder,
    /// The thread that made it current last, or zero once it is destroyed.
    holder: AtomicUsize,
}

// SAFETY: a session points only to memory that is the caller's, not a thread's.
unsafe impl Send for Handle {}
// SAFETY: callers take turns with the session.
unsafe impl Sync for Handle {}

/// A context, or null.
#[repr(transparent)]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct OSMesaContext(*const Handle);

// SAFETY: it is only a name. Every use of it is an unsafe call, whose conditions cover threads.
unsafe impl Send for OSMesaContext {}

impl OSMesaContext {
    /// No context.
    pub const NULL: Self = Self(std::ptr::null());

    pub(crate) fn new(session: Session) -> Self {
        let sharer = cullet::Context::builder(1, 1).share_with(&session.gl);
        let handle = Handle { session: UnsafeCell::new(session), sharer, holder: AtomicUsize::new(0) };
        Self(Arc::into_raw(Arc::new(handle)))
    }
}

impl Argument for OSMesaContext {
    type Wrapped = Option<Live>;

    #[inline(always)]
    unsafe fn wrap(self) -> Option<Live> {
        (self != Self::NULL).then_some(Live(self.0))
    }
}

/// A context that is alive for the length of the running entry point.
#[derive(Clone, Copy)]
pub struct Live(*const Handle);

impl Live {
    #[inline(always)]
    fn handle(&self) -> &Handle {
        // SAFETY: the condition of `wrap`.
        unsafe { &*self.0 }
    }

    pub fn sharer(self) -> ContextBuilder {
        self.handle().sharer.clone()
    }

    /// `work` must not reach for a session itself.
    #[inline(always)]
    pub fn with<R>(self, work: impl FnOnce(&mut Session) -> R) -> R {
        // SAFETY: the callers' promise keeps other threads out, and entry points do not call each other.
        work(unsafe { &mut *self.handle().session.get() })
    }

    pub fn make_current(self) {
        if get().0 != self.0 {
            release();
            // SAFETY: the pointer comes from `Arc::into_raw`, and the caller's count keeps it alive.
            unsafe { Arc::increment_strong_count(self.0) };
            replace(self.0);
        }
        self.handle().holder.store(this_thread(), Ordering::Relaxed);
    }

    /// Writes nothing to the caller's buffer, which is often freed first.
    pub fn destroy(self) {
        self.handle().holder.store(0, Ordering::Relaxed);
        if get().0 == self.0 {
            release();
        }
        // SAFETY: gives up the count that `OSMesaContext::new` made.
        unsafe { Arc::decrement_strong_count(self.0) };
    }
}

/// This thread's context, or null.
#[inline(always)]
pub fn get() -> OSMesaContext {
    OSMesaContext(slot::get().cast())
}

#[inline(always)]
pub fn live() -> Option<Live> {
    // SAFETY: the slot holds a count of its own.
    unsafe { get().wrap() }
}

/// Leaves this thread without a context. As GL requires, the one that it had is flushed, unless it was taken over.
pub fn release() {
    if let Some(old) = live().filter(|old| old.handle().holder.load(Ordering::Relaxed) == this_thread()) {
        old.with(Session::leave);
    }
    replace(std::ptr::null());
}

/// Hands a count of `handle` to the slot, and gives up the slot's old one.
fn replace(handle: *const Handle) {
    let old = get().0;
    slot::set(handle.cast_mut().cast());
    if let Some(key) = exit_key() {
        // SAFETY: the key is never deleted.
        unsafe { libc::pthread_setspecific(key, handle.cast()) };
    }
    if !old.is_null() {
        // SAFETY: the slot held this count.
        unsafe { Arc::decrement_strong_count(old) };
    }
}

/// A key whose destructor empties the slot of a thread that ends.
///
/// That of a `thread_local!` would also run in `exit`, before the handlers that still expect their context.
fn exit_key() -> Option<libc::pthread_key_t> {
    extern "C" fn at_thread_exit(_: *mut c_void) {
        replace(std::ptr::null());
    }
    static KEY: OnceLock<Option<libc::pthread_key_t>> = OnceLock::new();
    *KEY.get_or_init(|| {
        let mut key = 0;
        // SAFETY: `key` is writable, and the library is never unloaded, so the destructor stays.
        (unsafe { libc::pthread_key_create(&mut key, Some(at_thread_exit)) } == 0).then_some(key)
    })
}

fn this_thread() -> usize {
    // SAFETY: it has no conditions.
    unsafe { libc::pthread_self() as usize }
}
