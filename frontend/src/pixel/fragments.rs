//! Pixels as fragments. The engine has no image primitive, so each run of equal pixels becomes a quad.

use bytemuck::{Pod, Zeroable};
use cullet_pipeline::{
    Attribute, ClipConventions, Dimension, Format, MAX_SIZE, Rect, Scalar, SetupKey, Transform, VertexKey, Viewport,
};
use cullet_tiler::{Array, Bytes, EdgeFlags, Elements, Geometry, Indices, Renderer, Topology};

use super::placement::Placement;
use crate::error::OrGl;
use crate::validate::Dirty;
use crate::{Context, Result};

/// Corners that are collected before they are drawn.
const MAX_CORNERS: usize = 4096;

/// Takes window coordinates to those of a viewport of the largest size. That is a power of two, so nothing rounds.
const CLIP_FROM_WINDOW: [f32; 16] = {
    let scale = 2.0 / MAX_SIZE as f32;
    [scale, 0.0, 0.0, 0.0, 0.0, scale, 0.0, 0.0, 0.0, 0.0, 1.0, 0.0, -1.0, -1.0, 0.0, 1.0]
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
    color: [u8; 4],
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
        let (renderer, raster_depth, mut corners) = (&mut self.renderer, self.pixel.raster.depth(), Vec::new());
        placement.rows(cover, read, |y, pixels| {
            let mut right = cover.x0;
            for run in pixels.chunk_by(|a, b| a == b) {
                let (left, pixel) = (right, run[0]);
                right += run.len() as i32;
                if content != Content::Mask || pixel != 0 {
                    let depth = if content == Content::Depth { f32::from_bits(pixel) } else { raster_depth };
                    let corner = |(x, y)| Corner { position: [x as f32, y as f32, depth], color: pixel.to_le_bytes() };
                    corners.extend([(left, y), (right, y), (right, y + 1), (left, y + 1)].map(corner));
                }
            }
            if corners.len() >= MAX_CORNERS || y + 1 == cover.y1 {
                draw_quads(renderer, &corners, content)?;
                corners.clear();
            }
            Ok(())
        })
    }

    /// Replaces the state before the fragment stage, until the next validation.
    fn use_window_coordinates(&mut self, scissor: Rect) {
        self.dirty |= Dirty::DRAW_STATE;
        let (state, raster) = (&mut self.renderer.state, &self.pixel.raster);
        let key = state.key.edit();
        key.vertex = VertexKey { fog_coord: key.fragment.fog.is_some(), ..VertexKey::default() };
        key.setup = SetupKey { flat: true, ..SetupKey::default() };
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

fn draw_quads(renderer: &mut Renderer, corners: &[Corner], content: Content) -> Result<()> {
    if corners.is_empty() {
        return Ok(());
    }
    let array = |attribute, format, offset: usize| Array {
        attribute,
        format,
        stride: size_of::<Corner>(),
        bytes: Bytes::Borrowed(&bytemuck::cast_slice(corners)[offset..]),
    };
    let bytes = Format { scalar: Scalar::U8, components: 4, normalized: true };
    let arrays = [
        array(Attribute::POSITION, Format::floats(3), 0),
        array(Attribute::COLOR, bytes, std::mem::offset_of!(Corner, color)),
    ];
    let indices = Indices::Range { first: 0, count: corners.len() as u32 };
    let quads = Elements { topology: Topology::Quads, indices, edge_flags: EdgeFlags::Constant(true) };
    renderer.draw(if content == Content::Color { &arrays } else { &arrays[..1] }, Geometry::Elements(quads)).or_gl()
}
