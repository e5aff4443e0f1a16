//! What every layer uses: errors, enumerants, values, matrices and locks.

#[macro_use]
mod macros;

mod bits;
mod compare;
mod error;
mod lock;
mod matrix;
mod value;

pub(crate) use self::bits::set_bits;
pub use self::compare::CompareFunc;
pub(crate) use self::error::OrGl;
pub use self::error::{Error, ErrorCode, Result};
pub(crate) use self::lock::Lock;
pub(crate) use self::macros::GlEnum;
pub(crate) use self::matrix::{Matrix, Rotation, cross, dot, unit};
pub use self::value::Value;
