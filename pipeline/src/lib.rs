//! The contract between Cullet's back ends: keys, uniforms, memory layouts and the job that each stage is given.
//!
//! This crate is internal to [Cullet](https://docs.rs/cullet) and changes without notice.
//!
//! A *key* holds what changes a stage's code, and a *uniform* holds a value that the code reads. The front end
//! describes a draw with a [`StateKey`]; [`StageKeys::link`] splits that into one narrow key for each stage, so that
//! state combinations add and do not multiply. `docs/architecture.md` gives the rules of the arithmetic.

#![forbid(unsafe_code)]

mod attribute;
mod batch;
mod demand;
mod depth_plane;
mod job;
mod layout;
pub mod numeric;
mod plane;
mod rect;
mod sketch;
mod sprite;
mod stage;
mod state;
mod texels;
mod texture;
mod tile;
mod tiles_mut;
mod uniforms;
mod width;

pub use attribute::*;
pub use batch::*;
pub use demand::*;
pub use depth_plane::*;
pub use job::*;
pub use layout::*;
pub use plane::*;
pub use rect::*;
pub use sketch::*;
pub use sprite::*;
pub use stage::*;
pub use state::*;
pub use texels::*;
pub use texture::*;
pub use tile::*;
pub use tiles_mut::*;
pub use uniforms::*;
pub use width::*;

/// Texture units.
pub const TEXTURE_UNITS: usize = 4;
/// Light sources.
pub const LIGHTS: usize = 8;
/// User clip planes.
pub const CLIP_PLANES: usize = 6;
/// The largest width or height of a target, a viewport or a texture.
pub const MAX_SIZE: u32 = 16384;
/// The widest point or line, in pixels.
pub const MAX_WIDTH: f32 = 255.0;

/// An allocation was refused.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct OutOfMemory;

/// `len` zeroes. The system maps their pages on first use, so an untouched part costs nothing.
fn zeroed<T: bytemuck::Zeroable>(len: usize) -> Result<Vec<T>, OutOfMemory> {
    bytemuck::try_zeroed_vec(len).map_err(|()| OutOfMemory)
}
