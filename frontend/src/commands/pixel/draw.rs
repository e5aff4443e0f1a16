//! Drawing and copying rectangles of pixels at the raster position.

use cullet_pipeline::numeric::DepthFormat;
use cullet_pipeline::{ColorKey, Compare, DepthKey, FragmentKey, Merge, Rect};
use cullet_tiler::SharedPlane;

use super::fragments::Content;
use super::placement::Placement;
use crate::Context;
use crate::base::{OrGl, Result};
use crate::commands::feedback::Token;
use crate::commands::framebuffer::DrawTarget;
use crate::convert::Source;
use crate::format::{PixelKind, PixelLayout};

/// # Drawing pixels
impl Context {
    /// Draws an image with its lower left corner at the [raster position](Self::raster_pos).
    ///
    /// Colours and depths become fragments, so texturing, fog, the tests and blending apply. Stencil values, with or
    /// without depth, are only subject to the scissor box and the write masks.
    #[doc(alias = "glDrawPixels")]
    pub fn draw_pixels(&mut self, layout: PixelLayout, pixels: &[u8]) -> Result<()> {
        self.image_command(layout, pixels, move |gl, image| {
            layout.check_flat()?;
            let buffer = layout.format.kind();
            gl.check_drawable(buffer)?;
            if !gl.rasterizes_pixels(Token::DrawPixel)? {
                return Ok(());
            }
            gl.draw_source(image, buffer, gl.place([0, 0], [layout.size[0], layout.size[1]]))
        })
    }

    /// Draws a rectangle of the read framebuffer as [`draw_pixels`](Self::draw_pixels) would. The two may overlap.
    #[doc(alias = "glCopyPixels")]
    pub fn copy_pixels(&mut self, x: i32, y: i32, width: u32, height: u32, buffer: PixelKind) -> Result<()> {
        self.command(move |gl| {
            gl.check_drawable(buffer)?;
            let part = Rect::new(x, y, width, height).intersect(gl.readable(buffer)?.layout.rect);
            if !gl.rasterizes_pixels(Token::CopyPixel)? || part.is_empty() {
                return Ok(());
            }
            let region = gl.read_region(part, buffer)?.detach()?;
            let skipped = [part.x0.abs_diff(x), part.y0.abs_diff(y)];
            gl.draw_source(&region, buffer, gl.place(skipped, [part.width(), part.height()]))
        })
    }
}

impl Context {
    pub(super) fn check_drawable(&mut self, buffer: PixelKind) -> Result<()> {
        let layout = self.draw_buffers()?.layout;
        let has_all = (layout.depth.is_some() || !buffer.has_depth()) && (layout.stencil || !buffer.has_stencil());
        ensure!(has_all, InvalidOperation, "there is no {buffer:?} buffer to draw into");
        Ok(())
    }

    /// Whether pixels are drawn at the raster position. In feedback mode `token` is recorded in their place.
    pub(super) fn rasterizes_pixels(&mut self, token: Token) -> Result<bool> {
        let raster = &self.pixel.raster;
        if raster.is_valid {
            self.feedback.record_pixels(token, &raster.vertex)?;
        }
        Ok(raster.is_valid && !self.is_tracing())
    }

    /// The place of a part of an image that is drawn at the raster position.
    fn place(&self, skipped: [u32; 2], size: [u32; 2]) -> Placement {
        let (window, zoom) = (self.pixel.raster.vertex.window, self.pixel.zoom.map(f64::from));
        let origin = [0, 1].map(|axis| f64::from(window[axis]) + zoom[axis] * f64::from(skipped[axis]));
        Placement { origin, zoom, size }
    }

    fn draw_source(&mut self, source: &dyn Source, buffer: PixelKind, placement: Placement) -> Result<()> {
        self.validate()?;
        let DrawTarget { ref target, ref second_color, depth, writable, .. } = self.derived.target;
        let (target, second_color) = (target.clone(), second_color.clone());
        let (transfer, key) = (self.pixel.transfer.clone(), self.renderer.state.key.get().fragment);
        let colors = |at, out: &mut [u32]| transfer.rgba8(source, at, out);
        let depths = |format| {
            let transfer = &transfer;
            move |at, out: &mut [u32]| transfer.depths(source, at, format, out)
        };
        let depth_format = depth.unwrap_or(DepthFormat::Float);
        match buffer {
            PixelKind::Color if only_stores_color(&key) => {
                let mask = self.color_mask_bits() & writable;
                self.store_pixels(second_color, mask, placement, colors)?;
                self.store_pixels(target.color, mask, placement, colors)
            }
            PixelKind::Color => self.draw_fragments(placement, Content::Color, colors),
            PixelKind::Depth if only_stores_depth(&key) => {
                self.store_pixels(target.depth, u32::MAX, placement, depths(depth_format))
            }
            // Rounded to the buffer's steps first: a float between two of them can be rounded to the farther one.
            PixelKind::Depth => self.draw_fragments(placement, Content::Depth, |at, out: &mut [u32]| {
                depths(depth_format)(at, out);
                out.iter_mut().for_each(|word| *word = depth_format.decode(*word).to_bits());
            }),
            PixelKind::Stencil | PixelKind::DepthStencil => {
                if buffer.has_depth() && self.state.depth.write {
                    self.store_pixels(target.depth, u32::MAX, placement, depths(depth_format))?;
                }
                let mask = self.state.stencil.write_mask & 0xff;
                self.store_pixels(target.stencil, mask, placement, |at, out| transfer.stencils(source, at, out))
            }
        }
    }

    /// Writes the bits of `mask` straight into a plane of the draw framebuffer.
    fn store_pixels(
        &mut self,
        shared: Option<SharedPlane>,
        mask: u32,
        placement: Placement,
        read: impl Fn([u32; 3], &mut [u32]),
    ) -> Result<()> {
        let cover = placement.cover(self.scissor_within(self.derived.target.rect));
        let Some(shared) = shared.filter(|_| !cover.is_empty()) else { return Ok(()) };
        self.renderer.flush().or_gl()?;
        let written = shared.edit(|plane| {
            placement.rows(cover, read, |y, pixels| {
                plane.write_row(cover.x0, y, pixels, mask);
                Ok(())
            })
        });
        written.or_gl()?
    }
}

fn only_stores_color(key: &FragmentKey) -> bool {
    matches!(key.color, Some(ColorKey { merge: Merge::Replace, .. }))
        && *key == FragmentKey { samples: key.samples, color: key.color, ..FragmentKey::default() }
}

fn only_stores_depth(key: &FragmentKey) -> bool {
    matches!(key.depth, Some(DepthKey { compare: Compare::Always, write: true, .. }))
        && *key == FragmentKey { samples: key.samples, depth: key.depth, ..FragmentKey::default() }
}
