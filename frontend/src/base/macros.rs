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

        impl $crate::base::GlEnum for $name {
            const ALL: &'static [Self] = &[$(Self::$variant),+];
            const GL_NAMES: &'static [&'static str] = &[$(stringify!($gl_name)),+];
        }

        impl TryFrom<u32> for $name {
            type Error = $crate::base::Error;

            #[inline]
            fn try_from(value: u32) -> $crate::base::Result<Self> {
                match value {
                    $($value => Ok(Self::$variant),)+
                    _ => Err($crate::base::Error::unknown_enum(value, stringify!($name))),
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

        impl From<$name> for $crate::base::Value {
            #[inline]
            fn from(value: $name) -> Self {
                u32::from(value).into()
            }
        }
    };
}

/// Like [`gl_enum!`], with the evaluators' maps as the last variants: GL uses them as targets and as capabilities.
macro_rules! gl_enum_with_maps {
    ($(#[$meta:meta])* pub enum $name:ident { $($variants:tt)* } $(after the maps { $($later:tt)* })?) => {
        gl_enum! {
            $(#[$meta])*
            pub enum $name {
                $($variants)*
                Map1Color4: GL_MAP1_COLOR_4 = 0x0D90,
                /// It changes no pixel, as there is no colour-index mode.
                Map1Index: GL_MAP1_INDEX = 0x0D91,
                Map1Normal: GL_MAP1_NORMAL = 0x0D92,
                Map1TextureCoord1: GL_MAP1_TEXTURE_COORD_1 = 0x0D93,
                Map1TextureCoord2: GL_MAP1_TEXTURE_COORD_2 = 0x0D94,
                Map1TextureCoord3: GL_MAP1_TEXTURE_COORD_3 = 0x0D95,
                Map1TextureCoord4: GL_MAP1_TEXTURE_COORD_4 = 0x0D96,
                Map1Vertex3: GL_MAP1_VERTEX_3 = 0x0D97,
                Map1Vertex4: GL_MAP1_VERTEX_4 = 0x0D98,
                Map2Color4: GL_MAP2_COLOR_4 = 0x0DB0,
                /// It changes no pixel, as there is no colour-index mode.
                Map2Index: GL_MAP2_INDEX = 0x0DB1,
                Map2Normal: GL_MAP2_NORMAL = 0x0DB2,
                Map2TextureCoord1: GL_MAP2_TEXTURE_COORD_1 = 0x0DB3,
                Map2TextureCoord2: GL_MAP2_TEXTURE_COORD_2 = 0x0DB4,
                Map2TextureCoord3: GL_MAP2_TEXTURE_COORD_3 = 0x0DB5,
                Map2TextureCoord4: GL_MAP2_TEXTURE_COORD_4 = 0x0DB6,
                Map2Vertex3: GL_MAP2_VERTEX_3 = 0x0DB7,
                Map2Vertex4: GL_MAP2_VERTEX_4 = 0x0DB8,
                $($($later)*)?
            }
        }
    };
}

/// An enum from [`gl_enum!`].
pub(crate) trait GlEnum: Sized + 'static {
    /// Every variant, in order.
    const ALL: &'static [Self];
    /// GL's name for each of them.
    const GL_NAMES: &'static [&'static str];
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
        $crate::base::Error::formatted($crate::base::ErrorCode::$code, format_args!($($message)+))
    };
}
