//! Why a call to the renderer did not do its work.

use std::collections::TryReserveError;
use std::fmt;

use cullet_pipeline::{CLIP_PLANES, OutOfMemory};

/// Why a call to the renderer did not do its work.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Failure {
    /// An allocation was refused. Queued draws may have been lost.
    OutOfMemory,
    /// A draw would read past the end of one of its arrays. Nothing of it was drawn.
    IndexOutOfRange {
        /// The greatest index that it needs.
        index: u64,
        /// How many entries that array has.
        vertices: u64,
    },
    /// The key names more clip planes than there are.
    TooManyClipPlanes(u8),
    /// A kernel could not be made, and [`Backend::Jit`](crate::Backend::Jit) allows no fallback.
    Compile(String),
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::OutOfMemory => write!(f, "out of memory"),
            Self::IndexOutOfRange { index, vertices } => {
                write!(f, "entry {index} is past the end of an array of {vertices}")
            }
            Self::TooManyClipPlanes(count) => write!(f, "{count} clip planes are more than {CLIP_PLANES}"),
            Self::Compile(cause) => write!(f, "no kernel could be compiled: {cause}"),
        }
    }
}

impl std::error::Error for Failure {}

impl From<OutOfMemory> for Failure {
    fn from(_: OutOfMemory) -> Self {
        Self::OutOfMemory
    }
}

impl From<TryReserveError> for Failure {
    fn from(_: TryReserveError) -> Self {
        Self::OutOfMemory
    }
}
