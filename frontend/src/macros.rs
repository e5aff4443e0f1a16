//! The macros that tie Rust's names to GL's.

/// Defines an enum that converts to and from GL's values. A variant reads `Front: GL_FRONT = 0x0404`.
///
/// The discriminants count from zero, so `variant as usize` indexes a table.
macro_rules! gl_enum {
    (
        $(#[$meta:meta])*
        $visibility:vis enum $name:ident {
            $($(#[$variant_meta:meta])* $variant:ident: $gl_name:ident = $value:literal),+ $(,)?
        }
    ) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        $visibility enum $name {
            $(
                #[doc = concat!("`", stringify!($gl_name), "`.")]
                $(#[$variant_meta])*
                $variant,
            )+
        }

        impl $crate::macros::GlEnum for $name {
            const ALL: &'static [Self] = &[$(Self::$variant),+];
        }

        impl TryFrom<u32> for $name {
            type Error = $crate::Error;

            #[inline]
            fn try_from(value: u32) -> $crate::Result<Self> {
                match value {
                    $($value => Ok(Self::$variant),)+
                    _ => Err($crate::Error::unknown_enum(value, stringify!($name))),
                }
            }
        }

        impl From<$name> for u32 {
            #[inline]
            fn from(value: $name) -> Self {
                match value {
                    $($name::$variant => $value,)+
                }
            }
        }

        impl From<$name> for $crate::Value {
            #[inline]
            fn from(value: $name) -> Self {
                u32::from(value).into()
            }
        }
    };
}

/// An enum from [`gl_enum!`].
pub(crate) trait GlEnum: Sized + 'static {
    /// Every variant, in order.
    const ALL: &'static [Self];
}

/// Defines constants of [`Parameter`](crate::Parameter), and a method of the context that reads them.
///
/// An entry reads `CULL_FACE_MODE = 0x0B45 => gl.polygon.cull_face`, and ends in anything that converts to a `Value`.
macro_rules! parameters {
    (fn $getter:ident($gl:ident) { $($name:ident = $value:literal => $read:expr),+ $(,)? }) => {
        impl $crate::Parameter {
            $(
                #[doc = concat!("`GL_", stringify!($name), "`.")]
                pub const $name: Self = Self($value);
            )+
        }

        impl $crate::Context {
            pub(crate) fn $getter(&self, parameter: $crate::Parameter) -> Option<$crate::Value> {
                let $gl = self;
                match parameter {
                    $($crate::Parameter::$name => Some($crate::Value::from($read)),)+
                    _ => None,
                }
            }
        }
    };
}

/// Returns an error unless a condition holds: `ensure!(width > 0.0, InvalidValue, "width {width} is not positive")`.
macro_rules! ensure {
    ($condition:expr, $code:ident, $($message:tt)+) => {
        let holds: bool = $condition;
        if !holds {
            return Err(error!($code, $($message)+));
        }
    };
}

/// Makes an error: `error!(InvalidOperation, "buffer {name} is mapped")`.
macro_rules! error {
    ($code:ident, $($message:tt)+) => {
        $crate::Error::formatted($crate::ErrorCode::$code, format_args!($($message)+))
    };
}
