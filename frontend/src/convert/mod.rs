//! Conversions between the caller's pixels and stored ones.
//!
//! Every path has the same three steps. A [`Source`] gives rows, pixel transfer changes them, and they go to an
//! image, to the caller's memory, or to the framebuffer as fragments. No step holds more than a row. Where pixel
//! transfer changes nothing, the common formats have [`loops`] of their own.

mod frame_layout;
pub(crate) mod loops;
mod maps;
mod pack;
mod source;
mod store;
mod transfer;
mod unpack;

pub use self::frame_layout::{ChannelOrder, FrameLayout, RowOrder};
pub use self::maps::PixelMap;
pub(crate) use self::pack::Luminance;
pub(crate) use self::source::{STRETCH, Source, convert, stretches};
pub(crate) use self::store::PixelStore;
pub(crate) use self::transfer::Transfer;
pub(crate) use self::unpack::ClientImage;
