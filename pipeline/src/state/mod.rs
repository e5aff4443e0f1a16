//! The keys with which the front end describes a draw.
//!
//! They are canonical: state that cannot change a pixel is left at its default, so that equal work has equal keys.

mod fragment;
mod primitive;
mod texturing;
mod vertex;

pub use fragment::*;
pub use primitive::*;
pub use texturing::*;
pub use vertex::*;

/// Everything that selects the code of a draw, apart from its arrays' formats and its kind of primitive.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[allow(missing_docs)]
pub struct StateKey {
    pub vertex: VertexKey,
    pub primitive: PrimitiveKey,
    pub fragment: FragmentKey,
}
