//! GL's commands: the methods of the context, and the state that they set.
//!
//! A group may call any method of the context, but it imports types only from the groups before it in this order:
//! `call`, `backend`, `capability`, `state`, `geometry`, `list`, `evaluator`, `feedback`, `texture`, `framebuffer`,
//! `pixel`, `validate`, `attrib`, `get`, `stats`.

// The documentation lists the context's methods in the order of these declarations.
pub(crate) mod capability;
pub(crate) mod geometry;
pub(crate) mod list;
pub(crate) mod state;
pub(crate) mod texture;

pub(crate) mod attrib;
pub(crate) mod evaluator;
pub(crate) mod feedback;
pub(crate) mod framebuffer;
pub(crate) mod get;
pub(crate) mod pixel;
pub(crate) mod stats;

pub(crate) mod backend;
pub(crate) mod call;
pub(crate) mod validate;
