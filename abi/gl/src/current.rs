//! Who owns a context, and which one is current. A thread has one, whichever API made it.
//!
//! A context lives until its API lets go of it and no thread has it current. As in Mesa's OSMesa, a thread may take
//! over a context that another has not released, which Python's thread pools do all the time. The callers' promise, on
//! which every `&mut Session` here rests, is that no two threads use one context at the same moment.

use std::any::{Any, TypeId};
use std::cell::UnsafeCell;
use std::ffi::c_void;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, OnceLock};

use cullet::{Context, ContextBuilder, EngineInfo, Result};

use crate::debug_output::DebugOutput;
use crate::pointer::Out;
use crate::session::{Session, WindowSystem};
use crate::{debug_queue, settings, slot};

/// A context, as its API and the threads that have it current share it.
pub struct Handle {
    session: UnsafeCell<Session>,
    /// The type of the session's [`WindowSystem`], which tells whose context this is.
    api: TypeId,
    /// Makes contexts that share objects with this one, even while another thread draws with it.
    sharer: ContextBuilder,
    /// The thread that has it current, or zero.
    holder: AtomicUsize,
}

// SAFETY: a session points only to memory that is the caller's, not a thread's.
unsafe impl Send for Handle {}
// SAFETY: callers take turns with the session.
unsafe impl Sync for Handle {}

impl Handle {
    /// Makes a context with the environment's options. Call [`settings::read_debug`] first.
    // A context is large, so it stays out of the frames of this function's callers.
    #[inline(never)]
    pub fn new<W: WindowSystem>(builder: ContextBuilder, window: W) -> Result<Arc<Self>> {
        let backend = settings::BACKEND.get().unwrap_or_default();
        let threads = settings::THREADS.get().map_or(0, usize::from);
        let vector_bits = settings::VECTOR_BITS.get().unwrap_or(0);
        let gl = builder.backend(backend).threads(threads).max_vector_bits(vector_bits).build()?;
        let handle = Arc::new(Self {
            api: TypeId::of::<W>(),
            sharer: Context::builder(1, 1).share_with(&gl),
            holder: AtomicUsize::new(0),
            session: UnsafeCell::new(Session {
                gl,
                window: Box::new(window),
                selection: Out::default(),
                feedback: Out::default(),
                debug: DebugOutput::default(),
                errors: None,
                is_watched: false,
            }),
        });
        handle.with(Session::connect);
        Ok(handle)
    }

    /// A builder of contexts that share this one's objects.
    pub fn sharer(&self) -> ContextBuilder {
        self.sharer.clone()
    }

    /// Whether a thread other than this one has it current.
    pub fn is_current_elsewhere(&self) -> bool {
        ![0, this_thread()].contains(&self.holder.load(Ordering::Acquire))
    }

    /// Keeps it for this thread, which must then make it current. Fails if another thread has it.
    pub fn reserve(&self) -> bool {
        let reserved = self.holder.compare_exchange(0, this_thread(), Ordering::Acquire, Ordering::Acquire);
        reserved.is_ok() || reserved == Err(this_thread())
    }

    /// Stops any thread from flushing it when that turns away.
    pub fn disown(&self) {
        self.holder.store(0, Ordering::Release);
    }

    /// No other thread may be using the context, and `work` must not reach for it again.
    ///
    /// # Panics
    /// If another API made it.
    pub fn with_window<W: WindowSystem, R>(&self, work: impl FnOnce(&mut W, &mut Context) -> R) -> R {
        self.with(|session| {
            let window: &mut dyn Any = &mut *session.window;
            work(window.downcast_mut().expect("each API sees only its own contexts"), &mut session.gl)
        })
    }

    #[inline(always)]
    pub(crate) fn with<R>(&self, work: impl FnOnce(&mut Session) -> R) -> R {
        // SAFETY: the callers' promise keeps other threads out, and entry points do not call each other.
        work(unsafe { &mut *self.session.get() })
    }
}

/// This thread's context. The reference must not outlive a change of that.
#[inline(always)]
pub(crate) fn borrow<'a>() -> Option<&'a Handle> {
    // SAFETY: the slot holds a count of its own.
    unsafe { slot::get().cast::<Handle>().as_ref() }
}

/// This thread's context, if the API with the window system `W` made it.
pub fn get<W: WindowSystem>() -> Option<Arc<Handle>> {
    borrow().filter(|handle| handle.api == TypeId::of::<W>())?;
    let handle = slot::get().cast::<Handle>();
    // SAFETY: the pointer comes from `Arc::into_raw`, and the slot's count keeps it alive.
    unsafe {
        Arc::increment_strong_count(handle);
        Some(Arc::from_raw(handle))
    }
}

/// What draws for this thread's context, whichever API made it.
pub fn engine_info() -> Option<EngineInfo> {
    borrow().map(|handle| handle.with(|session| session.gl.engine_info()))
}

/// Makes `handle` this thread's context. Another that it had is left first. `call` names the entry point.
pub fn make(handle: &Arc<Handle>, call: &str) {
    if !borrow().is_some_and(|old| std::ptr::eq(old, &**handle)) {
        release_any(call);
        replace(Some(handle.clone()));
    }
    handle.holder.store(this_thread(), Ordering::Release);
    handle.with(|session| session.gl.refresh_shared_objects());
}

/// Leaves this thread without a context, unless its context is another API's.
pub fn release<W: WindowSystem>(call: &str) {
    if get::<W>().is_some() {
        release_any(call);
    }
}

/// Leaves this thread without a context.
pub fn release_any(call: &str) {
    let_go(|session| {
        session.window.leave(&mut session.gl);
        session.explain_errors(call);
    });
}

/// Empties the slot, after `farewell` unless the context was taken over or disowned.
fn let_go(farewell: impl FnOnce(&mut Session)) {
    if let Some(old) = borrow().filter(|old| old.holder.load(Ordering::Acquire) == this_thread()) {
        old.with(farewell);
        old.disown();
    }
    replace(None);
}

/// Hands `handle` to the slot, and gives up the slot's old one.
fn replace(handle: Option<Arc<Handle>>) {
    let old = slot::get().cast::<Handle>();
    let new = handle.map_or(std::ptr::null(), Arc::into_raw);
    slot::set(new.cast_mut().cast());
    if let Some(key) = exit_key() {
        // SAFETY: the key is never deleted.
        unsafe { libc::pthread_setspecific(key, new.cast()) };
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
        let end = || let_go(|session| session.window.thread_ended(&mut session.gl));
        let _printed = catch_unwind(AssertUnwindSafe(end));
        debug_queue::discard();
    }
    static KEY: OnceLock<Option<libc::pthread_key_t>> = OnceLock::new();
    *KEY.get_or_init(|| {
        let mut key = 0;
        // SAFETY: `key` is writable, and the library is never unloaded, so the destructor stays.
        (unsafe { libc::pthread_key_create(&mut key, Some(at_thread_exit)) } == 0).then_some(key)
    })
}

/// A number for the calling thread that is not zero, and that it keeps in a forked child.
pub fn this_thread() -> usize {
    // SAFETY: it has no conditions.
    unsafe { libc::pthread_self() as usize }
}
