//! A layer of a colour image as a plane to draw into, and the copies between planes and rows of texels.

use std::ops::Range;

use cullet_pipeline::{Plane, Rect, Texels};
use cullet_tiler::{ChannelOrder, PixelRows, Renderer, SharedPlane, SpecialPath};

use super::Lease;
use super::color::ColorRows;
use super::shape::Shape;
use crate::base::{OrGl, Result};
use crate::format::BaseFormat;

/// A layer that has been attached to a framebuffer.
#[derive(Debug)]
pub(super) struct Canvas {
    pub layer: i32,
    pub plane: SharedPlane,
    pub lease: Lease,
    /// It may have pixels that the texels lack.
    pub is_ahead: bool,
}

impl Canvas {
    pub fn new(texels: &ColorRows, shape: Shape, layer: i32) -> Result<Self> {
        let [width, height, _] = shape.size;
        let plane = SharedPlane::new(Plane::new(width, height, 1, shape.base().reduce(0)).or_gl()?);
        let canvas = Self { layer, plane, lease: Lease::default(), is_ahead: false };
        canvas.paint(texels, shape, 0..height as i32)?;
        Ok(canvas)
    }

    /// Copies rows of texels to it, and leaves its blank tiles blank where it can.
    pub fn paint(&self, texels: &ColorRows, shape: Shape, ys: Range<i32>) -> Result<()> {
        let mut old = vec![0; shape.size[0] as usize];
        let mut new = Vec::new();
        let painted = self.plane.edit(|plane| {
            for y in ys {
                new.clear();
                new.extend(texels.get([0, y, self.layer], old.len()).iter().map(|&texel| shape.base().reduce(texel)));
                plane.read_row(0, y, 0, &mut old);
                if old != new {
                    plane.write_row(0, y, &new, u32::MAX);
                }
            }
        });
        painted.or_gl()
    }
}

/// Pixels of a colour plane, which has them all.
#[derive(Clone, Copy)]
pub(crate) struct PlanePart<'a> {
    pub plane: &'a SharedPlane,
    pub rect: Rect,
}

impl PlanePart<'_> {
    pub fn size(self) -> [u32; 3] {
        [self.rect.width(), self.rect.height(), 1]
    }

    /// Copies it, which is not empty, to the texels from `origin` on. All of the renderer's threads do that, and tiles
    /// with queued draws go out as soon as they are drawn.
    pub(super) fn copy_to(
        self,
        renderer: &mut Renderer,
        texels: &mut Texels,
        origin: [i32; 3],
        base: BaseFormat,
    ) -> Result<()> {
        let width = self.rect.width() as usize;
        let stride = texels.strides()[1];
        let start = texels.index(origin);
        let words = &mut texels.words_mut()[start..][..(self.rect.height() as usize - 1) * stride + width];
        let rows = PixelRows {
            bytes: bytemuck::cast_slice_mut(words),
            stride: stride * size_of::<u32>(),
            order: if base == BaseFormat::Rgb { ChannelOrder::OpaqueRgba } else { ChannelOrder::Rgba },
            top_down: false,
        };
        renderer.note_path(SpecialPath::PlaneToTexels);
        renderer.copy_color(self.plane, self.rect, rows).or_gl()?;
        if matches!(base, BaseFormat::Rgb | BaseFormat::Rgba) && cfg!(target_endian = "little") {
            return Ok(());
        }
        for row in words.chunks_mut(stride) {
            let row = &mut row[..width];
            row.iter_mut().for_each(|word| *word = u32::from_le(*word));
            base.expand_all(row);
        }
        Ok(())
    }
}
