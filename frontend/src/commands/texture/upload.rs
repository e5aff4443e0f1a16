//! Giving a texture its images.

use cullet_pipeline::Dimension;

use super::patch::Patch;
use crate::Context;
use crate::base::Result;
use crate::format::{BaseFormat, InternalFormat, PixelKind, PixelLayout};
use crate::image::{Image, Shape};
use crate::object::{ImageId, ImageTarget, TextureState, TextureTarget};

/// A request for a new image, as the caller made it.
#[derive(Clone, Copy)]
pub(super) struct Definition {
    pub target: ImageTarget,
    pub level: u32,
    pub format: InternalFormat,
    /// With the border.
    pub size: [u32; 3],
    pub border: u32,
}

impl Definition {
    /// Makes the checks that are errors even for a proxy.
    pub(super) fn check(self, dimension: Dimension) -> Result<()> {
        let Self { target, format, border, .. } = self;
        target.check_dimension(dimension)?;
        target.texture_target().check_level(self.level)?;
        ensure!(border <= 1, InvalidValue, "border {border} is not 0 or 1");
        ensure!(format.base() != BaseFormat::Stencil, InvalidValue, "a texture cannot have format {format:?}");
        let is_volume = target.texture_target() == TextureTarget::Texture3D;
        ensure!(!is_volume || format.base().is_color(), InvalidOperation, "{target:?} cannot hold depths");
        Ok(())
    }

    /// Fails if the size is not supported.
    pub(super) fn shape(self) -> Result<Shape> {
        let (target, dimension) = (self.target.texture_target(), self.target.dimension());
        let mut size = self.size;
        for (axis, side) in size.iter_mut().enumerate() {
            let (border, least, most) =
                if axis < dimension.axes() { (2 * self.border, 0, target.max_size() >> self.level) } else { (0, 1, 1) };
            let (least, most) = (least + border, most + border);
            ensure!((least..=most).contains(side), InvalidValue, "a side of {side} is not from {least} to {most}");
            *side -= border;
        }
        let is_square = size[0] == size[1];
        ensure!(is_square || target != TextureTarget::CubeMap, InvalidValue, "a cube map's face must be square");
        Ok(Shape { format: self.format, dimension, size, has_border: self.border == 1 })
    }
}

/// Checks that pixels of one kind can go into, or come out of, a texture of this format.
pub(super) fn check_kinds_agree(pixels: PixelKind, format: InternalFormat) -> Result<()> {
    let agree = pixels != PixelKind::Stencil && (pixels == PixelKind::Color) == format.base().is_color();
    ensure!(agree, InvalidOperation, "{pixels:?} pixels do not suit a texture of format {format:?}");
    Ok(())
}

/// Where a box at `offset` starts, counted from the border's corner, if it lies inside the image.
pub(super) fn place(shape: Shape, offset: [i32; 3], size: [u32; 3]) -> Result<[u32; 3]> {
    let origin = [0, 1, 2].map(|axis| i64::from(offset[axis]) + i64::from(shape.border(axis)));
    let fits =
        |axis: usize| origin[axis] >= 0 && origin[axis] + i64::from(size[axis]) <= shape.outer_size()[axis].into();
    ensure!((0..3).all(fits), InvalidValue, "{size:?} texels at {offset:?} leave an image of {:?}", shape.size);
    Ok(origin.map(|start| start as u32))
}

/// # Texture images
///
/// Sizes include the border, which is 0 or 1, and need not be powers of two. Without `pixels`, a new image's contents
/// are undefined. Offsets count from the first texel inside the border.
impl Context {
    /// Gives a level of the bound one-dimensional texture a new image. `layout` has a height of 1.
    #[doc(alias = "glTexImage1D")]
    pub fn tex_image_1d(
        &mut self,
        target: ImageTarget,
        level: u32,
        format: InternalFormat,
        border: u32,
        layout: PixelLayout,
        pixels: Option<&[u8]>,
    ) -> Result<()> {
        self.tex_image(Dimension::One, Definition { target, level, format, size: layout.size, border }, layout, pixels)
    }

    /// Gives a level of the bound two-dimensional texture, or of a cube map's face, a new image.
    ///
    /// ```
    /// use cullet::*;
    ///
    /// let mut gl = Context::builder(64, 64).build()?;
    /// let layout = PixelLayout::new(2, 1, PixelFormat::Rgba, PixelType::UnsignedByte);
    /// let red_and_blue = [255, 0, 0, 255, 0, 0, 255, 255];
    /// gl.tex_image_2d(ImageTarget::Texture2D, 0, InternalFormat::Rgba8, 0, layout, Some(&red_and_blue))?;
    /// // At first the filter needs mipmaps, and without them the texture would be ignored.
    /// gl.tex_parameter(TextureTarget::Texture2D, TexParameter::MinFilter, TextureFilter::Linear)?;
    /// gl.enable(Capability::Texture2D)?;
    /// # Ok::<(), Error>(())
    /// ```
    #[doc(alias = "glTexImage2D")]
    pub fn tex_image_2d(
        &mut self,
        target: ImageTarget,
        level: u32,
        format: InternalFormat,
        border: u32,
        layout: PixelLayout,
        pixels: Option<&[u8]>,
    ) -> Result<()> {
        self.tex_image(Dimension::Two, Definition { target, level, format, size: layout.size, border }, layout, pixels)
    }

    /// Gives a level of the bound three-dimensional texture a new image.
    #[doc(alias = "glTexImage3D")]
    pub fn tex_image_3d(
        &mut self,
        target: ImageTarget,
        level: u32,
        format: InternalFormat,
        border: u32,
        layout: PixelLayout,
        pixels: Option<&[u8]>,
    ) -> Result<()> {
        self.tex_image(
            Dimension::Three,
            Definition { target, level, format, size: layout.size, border },
            layout,
            pixels,
        )
    }

    /// Replaces part of a one-dimensional image.
    #[doc(alias = "glTexSubImage1D")]
    pub fn tex_sub_image_1d(
        &mut self,
        target: ImageTarget,
        level: u32,
        offset: i32,
        layout: PixelLayout,
        pixels: &[u8],
    ) -> Result<()> {
        self.tex_sub_image(Dimension::One, target, level, [offset, 0, 0], layout, pixels)
    }

    /// Replaces part of a two-dimensional image.
    #[doc(alias = "glTexSubImage2D")]
    pub fn tex_sub_image_2d(
        &mut self,
        target: ImageTarget,
        level: u32,
        offset: [i32; 2],
        layout: PixelLayout,
        pixels: &[u8],
    ) -> Result<()> {
        self.tex_sub_image(Dimension::Two, target, level, [offset[0], offset[1], 0], layout, pixels)
    }

    /// Replaces part of a three-dimensional image.
    #[doc(alias = "glTexSubImage3D")]
    pub fn tex_sub_image_3d(
        &mut self,
        target: ImageTarget,
        level: u32,
        offset: [i32; 3],
        layout: PixelLayout,
        pixels: &[u8],
    ) -> Result<()> {
        self.tex_sub_image(Dimension::Three, target, level, offset, layout, pixels)
    }

    /// Makes the bound texture's mipmaps from its base level. Each texel is a linear sample of the level before,
    /// in linear light if the format is sRGB. A format with stencil values is refused.
    #[doc(alias = "glGenerateMipmap")]
    pub fn generate_mipmap(&mut self, target: TextureTarget) -> Result<()> {
        self.immediate(|gl| {
            gl.edit_texture(target, |gl, texture| {
                let base = texture.level_shape(texture.parameters.base_level).map(Shape::base);
                let is_ready = base.is_some() || target != TextureTarget::CubeMap;
                ensure!(is_ready, InvalidOperation, "the cube map's faces are missing or differ");
                ensure!(base != Some(BaseFormat::DepthStencil), InvalidOperation, "stencil values cannot be filtered");
                gl.invalidate_attachments();
                (0..target.faces()).try_for_each(|face| texture.generate_mipmaps(&mut gl.renderer, face))
            })
        })
    }
}

impl Context {
    fn tex_image(
        &mut self,
        dimension: Dimension,
        request: Definition,
        layout: PixelLayout,
        pixels: Option<&[u8]>,
    ) -> Result<()> {
        let check = move || {
            request.check(dimension)?;
            layout.check()?;
            check_kinds_agree(layout.format.kind(), request.format)
        };
        match pixels {
            _ if request.target.is_proxy() => self.immediate(|gl| {
                check()?;
                let proxies = &mut gl.texturing.proxies;
                match request.shape() {
                    Ok(shape) => proxies.insert((request.target, request.level), shape),
                    Err(_) => proxies.remove(&(request.target, request.level)),
                };
                Ok(())
            }),
            // A refused request is reported as such, whatever the length of its pixels.
            Some(pixels) if check().and_then(|()| request.shape()).is_ok() => {
                self.image_command(layout, pixels, move |gl, image| gl.define_image(request, Some(Patch::of(image))))
            }
            _ => self.command(move |gl| check().and_then(|()| gl.define_image(request, None))),
        }
    }

    fn tex_sub_image(
        &mut self,
        dimension: Dimension,
        target: ImageTarget,
        level: u32,
        offset: [i32; 3],
        layout: PixelLayout,
        pixels: &[u8],
    ) -> Result<()> {
        let origin = move |gl: &Self| {
            let shape = gl.existing_image(dimension, target, level)?;
            layout.check()?;
            let origin = place(shape, offset, layout.size)?;
            check_kinds_agree(layout.format.kind(), shape.format).map(|()| origin)
        };
        if !self.is_recording() {
            // A refused request is reported as such, whatever the length of its pixels.
            self.immediate(|gl| origin(gl))?;
        }
        self.image_command(layout, pixels, move |gl, image| {
            gl.patch_image(target, level, origin(gl)?, Patch::of(image))
        })
    }

    pub(super) fn existing_image(&self, dimension: Dimension, target: ImageTarget, level: u32) -> Result<Shape> {
        target.check_dimension(dimension)?;
        target.check_not_proxy()?;
        self.image_shape(target, level)?.ok_or_else(|| error!(InvalidOperation, "level {level} has no image"))
    }

    pub(super) fn define_image(&mut self, request: Definition, patch: Option<Patch>) -> Result<()> {
        let shape = request.shape()?;
        let id = request.target.image(request.level);
        // Programs that give a texture a new image for each frame keep its memory.
        let old = self.bound_texture(request.target.texture_target());
        let is_reusable = old.state.lock().images.get(&id).is_some_and(|image| image.can_be_reused_as(shape));
        if let Some(patch) = patch.filter(|_| is_reusable) {
            return self.patch_image(request.target, request.level, [0; 3], patch);
        }
        let mut image = if patch.is_some() { Image::to_overwrite(shape)? } else { Image::new(shape)? };
        if let Some(patch) = patch {
            patch.write(&mut self.renderer, &self.pixel.transfer, &mut image, [0; 3])?;
        }
        self.edit_texture(request.target.texture_target(), |gl, texture| {
            // Under the texture's lock, so that a context that hears of the change finds the new image.
            gl.invalidate_attachments();
            texture.images.insert(id, image);
            gl.refresh_mipmaps(texture, id)
        })
    }

    pub(super) fn patch_image(
        &mut self,
        target: ImageTarget,
        level: u32,
        origin: [u32; 3],
        patch: Patch,
    ) -> Result<()> {
        self.edit_texture(target.texture_target(), |gl, texture| {
            let id = target.image(level);
            // Another context may have replaced the image since the box was checked.
            let fits = |image: &&mut Image| {
                (0..3).all(|axis| origin[axis] + patch.size()[axis] <= image.shape.outer_size()[axis])
            };
            let Some(image) = texture.images.get_mut(&id).filter(fits) else { return Ok(()) };
            patch.write(&mut gl.renderer, &gl.pixel.transfer, image, origin)?;
            gl.refresh_mipmaps(texture, id)
        })
    }

    fn refresh_mipmaps(&mut self, texture: &mut TextureState, changed: ImageId) -> Result<()> {
        if texture.parameters.generate_mipmap && changed.level == texture.parameters.base_level {
            self.invalidate_attachments();
            texture.generate_mipmaps(&mut self.renderer, changed.face)?;
        }
        Ok(())
    }
}
