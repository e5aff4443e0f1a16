//! OpenGL's entry points, by topic.

mod arrays;
mod buffers;
mod debug;
mod evaluators;
mod feedback;
mod fragments;
mod framebuffers;
mod lighting;
mod lists;
mod pixels;
mod queries;
mod raster;
mod texture_images;
mod textures;
mod transform;
mod vertices;

pub use arrays::*;
pub use buffers::*;
pub use debug::*;
pub use evaluators::*;
pub use feedback::*;
pub use fragments::*;
pub use framebuffers::*;
pub use lighting::*;
pub use lists::*;
pub use pixels::*;
pub use queries::*;
pub use raster::*;
pub use texture_images::*;
pub use textures::*;
pub use transform::*;
pub use vertices::*;

pub(crate) const TABLES: &[crate::table::Table] = &[
    ARRAYS,
    BUFFERS,
    COLORS,
    DEBUG,
    EVALUATORS,
    FEEDBACK,
    FOG_COORDS,
    FRAGMENTS,
    FRAMEBUFFERS,
    INDICES,
    LIGHTING,
    LISTS,
    MULTI_TEX_COORDS,
    NORMALS,
    PIXELS,
    PRIMITIVES,
    QUERIES,
    RASTER,
    RASTER_POSITIONS,
    SECONDARY_COLORS,
    TEXTURES,
    TEXTURE_IMAGES,
    TEX_COORDS,
    TRANSFORM,
    VERTICES,
    WINDOW_POSITIONS,
];
