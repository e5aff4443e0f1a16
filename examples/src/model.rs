//! A model: triangles, lines and points, each with colours and perhaps a texture.

use cullet::{
    AttribGroups, Capability, Context, ImageTarget, InternalFormat, ListMode, PixelFormat, PixelLayout, PixelType,
    Primitive, Result, TexParameter, TextureFilter, TextureTarget, TextureWrap, VertexArray, Vertices,
};
use image::RgbaImage;

use crate::mesh::{Mesh, Vertex};
use crate::studio;

/// Parts that share their vertices and textures.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Model {
    /// The corners of all parts.
    pub vertices: Vec<Vertex>,
    /// One draw each.
    pub parts: Vec<Part>,
    /// The pictures that parts wear.
    pub textures: Vec<Texture>,
}

/// Primitives of one kind, with one texture.
#[derive(Clone, Debug, PartialEq)]
pub struct Part {
    /// Triangles, lines or points.
    pub primitive: Primitive,
    /// Into the model's vertices.
    pub indices: Vec<u32>,
    /// Which of the model's textures multiplies the vertices' colours.
    pub texture: Option<usize>,
}

/// A picture on a surface.
#[derive(Clone, Debug, PartialEq)]
pub struct Texture {
    /// From the bottom row up, as GL takes it.
    pub image: RgbaImage,
    /// What coordinates beyond 0 and 1 show.
    pub wrap: TextureWrap,
}

impl From<Mesh> for Model {
    fn from(mesh: Mesh) -> Self {
        let part = Part { primitive: Primitive::Triangles, indices: mesh.indices, texture: None };
        Self { vertices: mesh.vertices, parts: vec![part], textures: Vec::new() }
    }
}

impl Model {
    /// The indices of all parts of one kind.
    pub fn indices(&self, primitive: Primitive) -> Vec<u32> {
        let parts = self.parts.iter().filter(|part| part.primitive == primitive);
        parts.flat_map(|part| &part.indices).copied().collect()
    }

    /// Whether it has no lines and no points.
    pub fn is_all_triangles(&self) -> bool {
        self.parts.iter().all(|part| part.primitive == Primitive::Triangles)
    }

    /// The same model with its normals turned round, for when clockwise triangles count as the outside.
    #[must_use]
    pub fn inside_out(mut self) -> Self {
        for vertex in &mut self.vertices {
            vertex.normal = vertex.normal.map(|component| -component);
        }
        self
    }

    /// Uploads the textures, and makes a display list that draws the model in the [`studio`].
    pub fn compile(&self, gl: &mut Context) -> Result<u32> {
        let textures = self.textures.iter().map(|texture| texture.upload(gl)).collect::<Result<Vec<u32>>>()?;
        let vertices = Vertices::new(VertexArray::field(&self.vertices, |vertex| &vertex.position))
            .normals(VertexArray::field(&self.vertices, |vertex| &vertex.normal))
            .colors(VertexArray::field(&self.vertices, |vertex| &vertex.color));
        let textured_vertices = vertices.tex_coords(0, VertexArray::field(&self.vertices, |vertex| &vertex.tex_coord));

        let list = gl.gen_lists(1)?;
        gl.new_list(list, ListMode::Compile)?;
        for part in &self.parts {
            gl.push_attrib(AttribGroups::ENABLE)?;
            if part.primitive != Primitive::Triangles {
                // Lines and points have no surface for the light to fall on.
                studio::lights_off(gl)?;
            } else if !self.is_all_triangles() {
                // Faces step back a little, so that the lines and points on them show.
                gl.enable(Capability::PolygonOffsetFill)?;
                gl.polygon_offset(2.0, 2.0)?;
            }
            if let Some(texture) = part.texture {
                gl.enable(Capability::Texture2D)?;
                gl.bind_texture(TextureTarget::Texture2D, textures[texture])?;
                gl.draw_indexed(part.primitive, &textured_vertices, &part.indices)?;
            } else {
                gl.draw_indexed(part.primitive, &vertices, &part.indices)?;
            }
            gl.pop_attrib()?;
        }
        gl.end_list()?;
        Ok(list)
    }
}

impl Texture {
    /// Makes a texture object with mipmaps, and returns its name.
    fn upload(&self, gl: &mut Context) -> Result<u32> {
        let name = gl.gen_texture()?;
        gl.bind_texture(TextureTarget::Texture2D, name)?;
        let layout =
            PixelLayout::new(self.image.width(), self.image.height(), PixelFormat::Rgba, PixelType::UnsignedByte);
        gl.tex_image_2d(ImageTarget::Texture2D, 0, InternalFormat::Rgb8, 0, layout, Some(self.image.as_raw()))?;
        gl.generate_mipmap(TextureTarget::Texture2D)?;
        gl.tex_parameter(TextureTarget::Texture2D, TexParameter::MinFilter, TextureFilter::LinearMipmapLinear)?;
        gl.tex_parameter(TextureTarget::Texture2D, TexParameter::WrapS, self.wrap)?;
        gl.tex_parameter(TextureTarget::Texture2D, TexParameter::WrapT, self.wrap)?;
        Ok(name)
    }
}
