//! A rectangle of a framebuffer, as a source of pixels.

use std::ops::Range;
use std::sync::Arc;

use cullet_pipeline::numeric::DepthFormat;
use cullet_pipeline::{Plane, Rect};
use cullet_tiler::{SharedPlane, Target};

use crate::base::{OrGl, Result};
use crate::convert::{STRETCH, Source, convert, stretches};
use crate::format::{decode_exact_depth, narrow_to_565};

/// The pixels of a rectangle as they were when it was made. Those outside the framebuffer are zero.
///
/// Drawing into its framebuffer while it lives costs a copy of the whole: drop it soon, or [detach](Self::detach) it.
pub(crate) struct Region {
    /// Where its first pixel lies in the planes.
    corner: [i32; 2],
    /// The pixels of the planes that it may read.
    bounds: Rect,
    color: Option<Arc<Plane>>,
    depth: Option<Arc<Plane>>,
    stencil: Option<Arc<Plane>>,
    depth_format: DepthFormat,
    /// Its colours are read with 5, 6 and 5 bits.
    is_565: bool,
}

impl Region {
    /// `rect` of a framebuffer that has these planes, and the pixels of `whole`.
    pub fn new(planes: &Target, depth_format: Option<DepthFormat>, rect: Rect, whole: Rect) -> Self {
        Self {
            corner: [rect.x0, rect.y0],
            bounds: rect.intersect(whole),
            color: planes.color.as_ref().map(SharedPlane::snapshot),
            depth: planes.depth.as_ref().map(SharedPlane::snapshot),
            stencil: planes.stencil.as_ref().map(SharedPlane::snapshot),
            depth_format: depth_format.unwrap_or(DepthFormat::Float),
            is_565: false,
        }
    }

    pub fn with_565(self, is_565: bool) -> Self {
        Self { is_565, ..self }
    }

    /// The same pixels in planes of their own. It must lie inside its framebuffer.
    pub(crate) fn detach(self) -> Result<Self> {
        let (width, height) = (self.bounds.width(), self.bounds.height());
        let mut row = vec![0; width as usize];
        let mut copy = |plane: &Option<Arc<Plane>>, read: fn(&Self, [u32; 3], &mut [u32])| -> Result<_> {
            let Some(_) = plane else { return Ok(None) };
            let mut copy = Plane::new(width, height, 1, 0).or_gl()?;
            for y in 0..height {
                read(&self, [0, y, 0], &mut row);
                copy.write_row(0, y as i32, &row, u32::MAX);
            }
            Ok(Some(Arc::new(copy)))
        };
        Ok(Self {
            corner: [0, 0],
            bounds: Rect::new(0, 0, width, height),
            color: copy(&self.color, Self::rgba8)?,
            depth: copy(&self.depth, Self::depth_words)?,
            stencil: copy(&self.stencil, Self::indices)?,
            depth_format: self.depth_format,
            is_565: self.is_565,
        })
    }

    /// A pixel's colour is the mean of its samples, while its depth and stencil are those of the first.
    fn resolved_colors(&self, at: [u32; 3], out: &mut [u32]) {
        let plane = self.color.as_deref();
        if plane.is_none_or(|plane| plane.samples() == 1) {
            return self.read(plane, at, 0, out);
        }
        let mut samples = [[0; STRETCH]; 4];
        for (at, part) in stretches(at, out.len()) {
            (0..4).for_each(|sample| self.read(plane, at, sample, &mut samples[sample][..part.len()]));
            for (pixel, out) in out[part].iter_mut().enumerate() {
                let sum = |shift: u32| samples.iter().map(|row| row[pixel] >> shift & 0xff).sum::<u32>();
                *out = [0, 8, 16, 24].map(|shift| ((sum(shift) + 2) / 4) << shift).iter().sum();
            }
        }
    }

    /// Of `len` pixels from `at` on, those inside the bounds: where they start in the planes, and which they are.
    fn inside(&self, at: [u32; 3], len: usize) -> Option<([i32; 2], Range<usize>)> {
        let [x, y] = [0, 1].map(|axis| self.corner[axis].saturating_add_unsigned(at[axis]));
        let part = Rect::new(x, y, len as u32, 1).intersect(self.bounds);
        (!part.is_empty()).then(|| ([part.x0, y], part.x0.abs_diff(x) as usize..part.x1.abs_diff(x) as usize))
    }

    fn read(&self, plane: Option<&Plane>, at: [u32; 3], sample: usize, out: &mut [u32]) {
        let Some((plane, ([x, y], part))) = plane.zip(self.inside(at, out.len())) else { return out.fill(0) };
        out[..part.start].fill(0);
        out[part.end..].fill(0);
        plane.read_row(x, y, sample, &mut out[part]);
    }
}

impl Source for Region {
    fn is_rgba8(&self) -> bool {
        true
    }

    fn rgba8(&self, at: [u32; 3], out: &mut [u32]) {
        self.resolved_colors(at, out);
        if self.is_565 {
            out.iter_mut().for_each(|word| *word = narrow_to_565(*word));
        }
    }

    fn depth_format(&self) -> Option<DepthFormat> {
        Some(self.depth_format)
    }

    fn depth_words(&self, at: [u32; 3], out: &mut [u32]) {
        self.read(self.depth.as_deref(), at, 0, out);
    }

    fn depths(&self, at: [u32; 3], out: &mut [f64]) {
        convert(at, out, |at, words| self.depth_words(at, words), |word| decode_exact_depth(self.depth_format, word));
    }

    fn indices(&self, at: [u32; 3], out: &mut [u32]) {
        self.read(self.stencil.as_deref(), at, 0, out);
    }
}
