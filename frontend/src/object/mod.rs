//! GL's objects, and the tables of their names. They hold images and bytes, and know no context.

mod attachment;
mod buffer;
mod color_buffer;
mod framebuffer;
mod layout;
mod names;
mod renderbuffer;
mod surface;
mod surface_images;
mod texture;
mod texture_parameters;
mod texture_target;

pub use self::attachment::AttachmentPoint;
pub(crate) use self::attachment::{Attachment, COLOR_ATTACHMENTS, DEPTH, STENCIL};
pub use self::buffer::{BufferAccess, BufferUsage};
pub(crate) use self::buffer::{BufferObject, BufferStore, SharedBuffer};
pub use self::color_buffer::ColorBuffer;
pub(crate) use self::framebuffer::FramebufferObject;
pub use self::framebuffer::FramebufferStatus;
pub(crate) use self::layout::{Buffers, Use};
pub(crate) use self::names::{Names, one_name};
pub(crate) use self::renderbuffer::Renderbuffer;
pub use self::surface::{Surface, SurfaceBuffer};
pub(crate) use self::surface_images::SurfaceFormat;
pub(crate) use self::texture::{MAX_LOD_BIAS, Sampled, Surroundings, TextureObject, TextureState};
pub(crate) use self::texture_parameters::Parameters;
pub use self::texture_parameters::{DepthTextureMode, TexParameter, TextureCompareMode, TextureFilter, TextureWrap};
pub(crate) use self::texture_target::{ImageId, TARGETS};
pub use self::texture_target::{ImageTarget, TextureTarget};
