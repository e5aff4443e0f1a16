//! Tests of the public API, in one binary so that it is linked once.

mod arrays;
mod attrib;
mod backends;
mod drawing;
mod errors;
mod evaluators;
mod feedback;
mod framebuffer;
mod get;
mod immediate;
mod layers;
mod list_arrays;
mod lists;
mod pixels;
mod recovery;
mod small_stack;
mod support;
mod texture;
mod traits;
mod unread_arrays;
