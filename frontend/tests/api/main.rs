//! Tests of the public API, in one binary so that it is linked once.

mod arrays;
mod attrib;
mod errors;
mod get;
mod immediate;
mod lists;
mod support;
