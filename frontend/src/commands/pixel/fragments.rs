//! Pixels as fragments. The engine has no image primitive, so they become quads in window coordinates: one for each
//! run of equal pixels or, for a large colour image while no texture is in use, a few with the image as their texture.

use std::mem::offset_of;
use std::sync::Arc;

use bytemuck::{Pod, Zeroable};
use cullet_pipeline::{
    Argument, Attribute, ClipConventions, Combiner, Dimension, Filter, Format, Level, MAX_SIZE, PrimitiveKey, Rect,
    SamplerKey, Sampling, Scalar, Source, TEXTURE_UNITS, Texels, Texture, TextureStage, Textures, Transform, VertexKey,
    Viewport, Wrap,
};
use cullet_tiler::{Array, Bytes, EdgeFlags, Elements, Geometry, Indices, Renderer, Topology};

use super::placement::Placement;
use crate::Context;
use crate::base::{OrGl, Result};
use crate::commands::call::Dirty;
use crate::commands::framebuffer::DrawTarget;

/// An image of fewer pixels is not worth a texture, which has to be drawn at once to bound the memory.
const MIN_TEXELS: u64 = 1024;
/// The most pixels in one such texture.
const MAX_TEXELS: u32 = 1 << 18;
/// Corners that are collected before they are drawn.
const MAX_CORNERS: usize = 4096;

/// Takes window coordinates to those of a viewport of the largest size. That is a power of two, so nothing rounds.
const CLIP_FROM_WINDOW: [f32; 16] = {
    let scale = 2.0 / MAX_SIZE as f32;
    [scale, 0.0, 0.0, 0.0, 0.0, scale, 0.0, 0.0, 0.0, 0.0, 1.0, 0.0, -1.0, -1.0, 0.0, 1.0]
};

/// Replaces a fragment's colour by the nearest texel.
const TEXEL_AS_COLOR: TextureStage = {
    let texel = Argument::of(Source::Texture(0));
    let replace = Combiner { arguments: [texel, Argument::PREVIOUS, Argument::PREVIOUS], ..Combiner::PASS };
    let sampler = SamplerKey {
        dimension: Dimension::Two,
        projective: false,
        wrap: [Wrap::ClampToEdge, Wrap::ClampToEdge, Wrap::Repeat],
        magnify: Filter::Nearest,
        minify: Filter::Nearest,
        mipmap: None,
        depth: None,
    };
    TextureStage { sampler, rgb: replace, alpha: replace }
};

/// What an image's pixels give their fragments. The rest comes from the raster position.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Content {
    /// A colour, with red in the low byte.
    Color,
    /// The bits of a float depth.
    Depth,
    /// Nothing, and a pixel that is zero makes no fragment.
    Mask,
}

#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
struct Corner {
    position: [f32; 3],
    /// The bytes of a colour or of texture coordinates.
    extra: [u8; 4],
}

/// The corners of a rectangle, counter-clockwise from the lower left.
fn quad(Rect { x0, y0, x1, y1 }: Rect, depth: f32, extras: [[u8; 4]; 4]) -> [Corner; 4] {
    let positions = [(x0, y0), (x1, y0), (x1, y1), (x0, y1)].map(|(x, y)| [x as f32, y as f32, depth]);
    std::array::from_fn(|corner| Corner { position: positions[corner], extra: extras[corner] })
}

impl Context {
    /// Sends the pixels that `read` gives through texturing, fog and every test. The state must be validated.
    pub(super) fn draw_fragments(
        &mut self,
        placement: Placement,
        content: Content,
        read: impl Fn([u32; 3], &mut [u32]),
    ) -> Result<()> {
        let cover = placement.cover(self.scissor_within(self.derived.target.rect));
        if cover.is_empty() {
            return Ok(());
        }
        self.use_window_coordinates(cover);
        let (key, depth) = (&self.renderer.state.key.get().fragment, self.pixel.raster.depth());
        let can_texture = content == Content::Color && key.needs_color() && key.textures == [None; TEXTURE_UNITS];
        if can_texture && cover.area() >= MIN_TEXELS {
            draw_as_textures(&mut self.renderer, &self.derived.target, placement, cover, depth, read)
        } else {
            draw_as_runs(&mut self.renderer, &self.derived.target, placement, cover, depth, content, read)
        }
    }

    /// Replaces the state before the fragment stage, until the next validation.
    fn use_window_coordinates(&mut self, scissor: Rect) {
        self.dirty |= Dirty::DRAW_STATE;
        let (state, raster) = (&mut self.renderer.state, &self.pixel.raster);
        let key = state.key.edit();
        key.vertex = VertexKey { fog_coord: key.fragment.fog.is_some(), ..VertexKey::default() };
        key.primitive = PrimitiveKey { flat: true, ..PrimitiveKey::default() };
        let constants = state.constants.edit();
        constants[Attribute::COLOR.index()] = raster.vertex.color;
        constants[Attribute::SECONDARY_COLOR.index()] = raster.vertex.secondary_color;
        constants[Attribute::FOG_COORD.index()][0] = raster.vertex.fog_distance;
        for (unit, (stage, coords)) in key.fragment.textures.iter_mut().zip(raster.vertex.tex_coords).enumerate() {
            constants[Attribute::tex_coord(unit).index()] = coords;
            if let Some(stage) = stage {
                stage.sampler.projective = coords[3] != 1.0 && stage.sampler.dimension != Dimension::Cube;
            }
        }
        state.transform.set(Transform { clip_from_object: CLIP_FROM_WINDOW, ..Transform::default() });
        let conventions = ClipConventions { flip_y: false, zero_to_one: true };
        state.viewport.set(Viewport::new(Rect::new(0, 0, MAX_SIZE, MAX_SIZE), [0.0, 1.0], conventions, scissor));
    }
}

fn draw_as_runs(
    renderer: &mut Renderer,
    target: &DrawTarget,
    placement: Placement,
    cover: Rect,
    raster_depth: f32,
    content: Content,
    read: impl Fn([u32; 3], &mut [u32]),
) -> Result<()> {
    let mut corners = Vec::new();
    placement.rows(cover, read, |y, pixels| {
        let mut x = cover.x0;
        for run in pixels.chunk_by(|a, b| a == b) {
            let (rect, pixel) = (Rect::new(x, y, run.len() as u32, 1), run[0]);
            x = rect.x1;
            if content != Content::Mask || pixel != 0 {
                let depth = if content == Content::Depth { f32::from_bits(pixel) } else { raster_depth };
                corners.extend(quad(rect, depth, [pixel.to_le_bytes(); 4]));
            }
        }
        if corners.len() >= MAX_CORNERS || (y + 1 == cover.y1 && !corners.is_empty()) {
            draw_quads(renderer, target, &corners, (content == Content::Color).then_some(Attribute::COLOR))?;
            corners.clear();
        }
        Ok(())
    })
}

fn draw_as_textures(
    renderer: &mut Renderer,
    target: &DrawTarget,
    placement: Placement,
    cover: Rect,
    depth: f32,
    read: impl Fn([u32; 3], &mut [u32]),
) -> Result<()> {
    renderer.state.key.edit().fragment.textures[0] = Some(TEXEL_AS_COLOR);
    let rows = MAX_TEXELS / cover.width();
    for bottom in (cover.y0..cover.y1).step_by(rows as usize) {
        let band = Rect::new(cover.x0, bottom, cover.width(), rows).intersect(cover);
        let mut texels = Texels::new(Dimension::Two, [band.width(), band.height(), 1]).or_gl()?;
        placement.rows(band, &read, |y, pixels| {
            let start = texels.index([0, y - bottom, 0]);
            texels.words_mut()[start..][..pixels.len()].copy_from_slice(pixels);
            Ok(())
        })?;
        let mut textures = Textures::default();
        textures[0] = Some(Arc::new(Texture::new(vec![Level::Color(Arc::new(texels))], Sampling::default())));
        renderer.state.textures.set(textures);
        let tex_coords = [[0, 0], [255, 0], [255, 255], [0, 255]].map(|[s, t]| [s, t, 0, 255]);
        draw_quads(renderer, target, &quad(band, depth, tex_coords), Some(Attribute::tex_coord(0)))?;
        renderer.flush().or_gl()?;
    }
    Ok(())
}

/// `extra` is the attribute that the corners' extra bytes give, if any.
fn draw_quads(
    renderer: &mut Renderer,
    target: &DrawTarget,
    corners: &[Corner],
    extra: Option<Attribute>,
) -> Result<()> {
    let array = |attribute, format, offset: usize| Array {
        attribute,
        format,
        stride: size_of::<Corner>(),
        bytes: Bytes::Borrowed(&bytemuck::cast_slice(corners)[offset..]),
    };
    let bytes = Format { scalar: Scalar::U8, components: 4, normalized: true };
    let positions = array(Attribute::POSITION, Format::floats(3), 0);
    let arrays: &[Array] = match extra {
        Some(attribute) => &[positions, array(attribute, bytes, offset_of!(Corner, extra))],
        None => &[positions],
    };
    let indices = Indices::Range { first: 0, count: corners.len() as u32 };
    let quads = Elements { topology: Topology::Quads, indices, edge_flags: EdgeFlags::Constant(true) };
    target.draw(renderer, arrays, Geometry::Elements(quads))
}
