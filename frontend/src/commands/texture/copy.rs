//! Copying from the read buffer into a texture.

use cullet_pipeline::{Dimension, Rect};

use super::patch::Patch;
use super::upload::{Definition, place};
use crate::Context;
use crate::base::Result;
use crate::format::{BaseFormat, InternalFormat, PixelKind};
use crate::image::PlanePart;
use crate::object::ImageTarget;

/// # Copies into textures
///
/// `from` is the lower left corner of the pixels that are copied. They come from the read buffer, or from the depth
/// and stencil buffers for a texture that holds those.
impl Context {
    /// Like [`tex_image_1d`](Self::tex_image_1d), from the framebuffer.
    #[doc(alias = "glCopyTexImage1D")]
    pub fn copy_tex_image_1d(
        &mut self,
        target: ImageTarget,
        level: u32,
        format: InternalFormat,
        border: u32,
        from: [i32; 2],
        width: u32,
    ) -> Result<()> {
        self.copy_tex_image(Dimension::One, Definition { target, level, format, size: [width, 1, 1], border }, from)
    }

    /// Like [`tex_image_2d`](Self::tex_image_2d), from the framebuffer.
    #[doc(alias = "glCopyTexImage2D")]
    pub fn copy_tex_image_2d(
        &mut self,
        target: ImageTarget,
        level: u32,
        format: InternalFormat,
        border: u32,
        from: [i32; 2],
        size: [u32; 2],
    ) -> Result<()> {
        let size = [size[0], size[1], 1];
        self.copy_tex_image(Dimension::Two, Definition { target, level, format, size, border }, from)
    }

    /// Like [`tex_sub_image_1d`](Self::tex_sub_image_1d), from the framebuffer.
    #[doc(alias = "glCopyTexSubImage1D")]
    pub fn copy_tex_sub_image_1d(
        &mut self,
        target: ImageTarget,
        level: u32,
        offset: i32,
        from: [i32; 2],
        width: u32,
    ) -> Result<()> {
        self.copy_tex_sub_image(Dimension::One, target, level, [offset, 0, 0], from, [width, 1])
    }

    /// Like [`tex_sub_image_2d`](Self::tex_sub_image_2d), from the framebuffer.
    #[doc(alias = "glCopyTexSubImage2D")]
    pub fn copy_tex_sub_image_2d(
        &mut self,
        target: ImageTarget,
        level: u32,
        offset: [i32; 2],
        from: [i32; 2],
        size: [u32; 2],
    ) -> Result<()> {
        self.copy_tex_sub_image(Dimension::Two, target, level, [offset[0], offset[1], 0], from, size)
    }

    /// Like [`tex_sub_image_3d`](Self::tex_sub_image_3d), from the framebuffer into one layer.
    #[doc(alias = "glCopyTexSubImage3D")]
    pub fn copy_tex_sub_image_3d(
        &mut self,
        target: ImageTarget,
        level: u32,
        offset: [i32; 3],
        from: [i32; 2],
        size: [u32; 2],
    ) -> Result<()> {
        self.copy_tex_sub_image(Dimension::Three, target, level, offset, from, size)
    }

    fn copy_tex_image(&mut self, dimension: Dimension, request: Definition, [x, y]: [i32; 2]) -> Result<()> {
        self.command(move |gl| {
            let Definition { target, format, size, .. } = request;
            target.check_not_proxy()?;
            request.check(dimension)?;
            ensure!(!format.is_count(), InvalidEnum, "a copy cannot have format {format:?}");
            let holds = buffer_for(request.shape()?.base());
            let rect = Rect::new(x, y, size[0], size[1]);
            gl.with_patch(rect, size, holds, |gl, patch| gl.define_image(request, Some(patch)))
        })
    }

    fn copy_tex_sub_image(
        &mut self,
        dimension: Dimension,
        target: ImageTarget,
        level: u32,
        offset: [i32; 3],
        [x, y]: [i32; 2],
        [width, height]: [u32; 2],
    ) -> Result<()> {
        self.command(move |gl| {
            let shape = gl.existing_image(dimension, target, level)?;
            let origin = place(shape, offset, [width, height, 1])?;
            // Texels whose pixels lie outside the framebuffer stay as they are.
            let rect = Rect::new(x, y, width, height).intersect(gl.read_buffers()?.layout.rect);
            gl.with_patch(rect, [rect.width(), rect.height(), 1], buffer_for(shape.base()), |gl, patch| {
                if rect.is_empty() {
                    return Ok(());
                }
                let origin = [origin[0] + rect.x0.abs_diff(x), origin[1] + rect.y0.abs_diff(y), origin[2]];
                gl.patch_image(target, level, origin, patch)
            })
        })
    }

    /// Gives `work` the pixels of the read framebuffer that start at the corner of `rect`.
    fn with_patch(
        &mut self,
        rect: Rect,
        size: [u32; 3],
        holds: PixelKind,
        work: impl FnOnce(&mut Self, Patch) -> Result<()>,
    ) -> Result<()> {
        let buffers = self.readable(holds)?;
        let part = rect.intersect(buffers.layout.rect);
        let is_inside = !part.is_empty() && [part.width(), part.height(), 1] == size;
        if is_inside && let Some(plane) = self.unconverted_colors(&buffers) {
            return work(self, Patch::Plane(PlanePart { plane, rect }));
        }
        let region = self.read_region(rect, holds)?;
        work(self, Patch::Rows { source: &region, holds, size })
    }
}

fn buffer_for(base: BaseFormat) -> PixelKind {
    match base {
        BaseFormat::Depth => PixelKind::Depth,
        BaseFormat::DepthStencil => PixelKind::DepthStencil,
        _ => PixelKind::Color,
    }
}
