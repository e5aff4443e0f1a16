//! What contexts share.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};

use crate::base::Lock;
use crate::commands::list::List;
use crate::object::{FramebufferObject, Names, Renderbuffer, SharedBuffer, TextureObject};

/// The objects of all the contexts that share them.
#[derive(Default)]
pub(crate) struct Shared {
    pub lists: Lock<Names<Arc<List>>>,
    pub buffers: Lock<Names<SharedBuffer>>,
    /// Counts the changes to the contents of buffers.
    pub buffer_changes: AtomicU64,
    pub textures: Lock<Names<Arc<TextureObject>>>,
    pub renderbuffers: Lock<Names<Arc<Renderbuffer>>>,
    pub framebuffers: Lock<Names<Arc<FramebufferObject>>>,
    replacements: AtomicU64,
    has_sharers: AtomicBool,
}

impl Shared {
    /// The same objects, for a further context.
    pub(super) fn join(self: &Arc<Self>) -> Arc<Self> {
        self.has_sharers.store(true, Ordering::Relaxed);
        Arc::clone(self)
    }

    /// Whether a second context has ever had the objects. What it changed outlives it.
    #[inline]
    pub fn has_sharers(&self) -> bool {
        self.has_sharers.load(Ordering::Relaxed)
    }

    /// Counts the times that an attachment, or an image that may be attached, was replaced.
    #[inline]
    pub fn replacements(&self) -> u64 {
        self.replacements.load(Ordering::Acquire)
    }

    pub fn note_replacement(&self) {
        self.replacements.fetch_add(1, Ordering::Release);
    }
}
