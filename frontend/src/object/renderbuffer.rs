//! Renderbuffers: images that can be drawn into but not sampled.

use crate::base::Lock;
use crate::image::Storage;

pub(crate) struct Renderbuffer {
    pub name: u32,
    pub storage: Lock<Option<Storage>>,
}
