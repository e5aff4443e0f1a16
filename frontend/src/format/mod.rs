//! What pixels are: the formats of images and of the caller's memory, and how each is stored.

mod channels;
mod element;
mod internal;
mod pixel;
mod srgb;
mod texel;

pub(crate) use self::channels::{BaseFormat, Channel};
pub(crate) use self::element::Element;
pub use self::internal::InternalFormat;
pub use self::pixel::{PixelFormat, PixelKind, PixelLayout, PixelType};
pub(crate) use self::srgb::SRGB;
pub(crate) use self::texel::{
    Aspect, decode_color, decode_exact_depth, encode_color, encode_exact_depth, narrow_to_565,
};
