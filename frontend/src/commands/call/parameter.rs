//! The names of state, which each group of commands answers for.

use std::fmt;

/// The name of a piece of state, for [`Context::get`](crate::Context::get).
///
/// Besides the constants here, every [`Capability`](crate::Capability), [`ClientArray`](crate::ClientArray) and
/// [`HintTarget`](crate::HintTarget) converts to one, as does GL's value for any of them.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Parameter(pub(crate) u32);

impl From<Parameter> for u32 {
    fn from(parameter: Parameter) -> Self {
        parameter.0
    }
}

impl fmt::Debug for Parameter {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "Parameter({:#06x})", self.0)
    }
}

/// Defines constants of [`Parameter`], and a method of the context that reads them.
///
/// An entry reads `CULL_FACE_MODE = 0x0B45 => gl.polygon.cull_face`, and ends in anything that converts to a `Value`.
macro_rules! parameters {
    (fn $getter:ident($gl:ident) { $($name:ident = $value:literal => $read:expr),+ $(,)? }) => {
        impl $crate::commands::call::Parameter {
            $(
                #[doc = concat!("`GL_", stringify!($name), "`.")]
                pub const $name: Self = Self($value);
            )+
        }

        impl $crate::Context {
            pub(crate) fn $getter(&self, parameter: $crate::commands::call::Parameter) -> Option<$crate::base::Value> {
                let $gl = self;
                match parameter {
                    $($crate::commands::call::Parameter::$name => Some($crate::base::Value::from($read)),)+
                    _ => None,
                }
            }
        }
    };
}

pub(crate) use parameters;
