//! What contexts share.

use std::sync::Arc;
use std::sync::atomic::AtomicU64;

use crate::base::Lock;
use crate::commands::list::List;
use crate::object::{Names, Renderbuffer, SharedBuffer, TextureObject};

/// The objects of all the contexts that share them.
#[derive(Default)]
pub(crate) struct Shared {
    pub lists: Lock<Names<Arc<List>>>,
    pub buffers: Lock<Names<SharedBuffer>>,
    /// Counts the changes to the contents of buffers.
    pub buffer_changes: AtomicU64,
    pub textures: Lock<Names<Arc<TextureObject>>>,
    pub renderbuffers: Lock<Names<Arc<Renderbuffer>>>,
}
