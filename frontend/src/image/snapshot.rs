//! An image's texels at one moment.

use std::sync::Arc;

use cullet_pipeline::Plane;
use cullet_pipeline::numeric::DepthFormat;
use cullet_tiler::{SharedPlane, Target};

use super::color::ColorRows;
use super::shape::Shape;
use crate::convert::{Source, convert};
use crate::format::{Aspect, decode_exact_depth};

/// Drop it before the image changes, or the image is copied.
pub(crate) struct Snapshot {
    shape: Shape,
    colors: Option<ColorRows>,
    depth: Option<Arc<Plane>>,
    stencil: Option<Arc<Plane>>,
}

impl Snapshot {
    pub(super) fn of_colors(shape: Shape, colors: ColorRows) -> Self {
        Self { shape, colors: Some(colors), depth: None, stencil: None }
    }

    pub(super) fn of_planes(shape: Shape, planes: &Target) -> Self {
        let [depth, stencil] = [&planes.depth, &planes.stencil].map(|plane| plane.as_ref().map(SharedPlane::snapshot));
        Self { shape, colors: None, depth, stencil }
    }

    /// A whole row of a colour image, with its border. `y` and `z` count from the border's corner.
    pub(super) fn color_row(&self, y: u32, z: u32) -> &[u32] {
        let len = self.shape.outer_size()[0] as usize;
        self.colors.as_ref().map_or(&[], |colors| colors.get(self.shape.inner([0, y, z]), len))
    }

    /// Reads words to the right of `at`, which counts from the border's corner.
    pub(super) fn read(&self, aspect: Aspect, at: [u32; 3], out: &mut [u32]) {
        let at @ [x, y, _] = self.shape.inner(at);
        let plane = if aspect == Aspect::Stencil { &self.stencil } else { &self.depth };
        match (&self.colors, plane) {
            (Some(colors), _) => out.copy_from_slice(colors.get(at, out.len())),
            (_, Some(plane)) if !self.shape.has_border => plane.read_row(x, y, 0, out),
            // The border was dropped, and the edge stands in for it.
            (_, Some(plane)) if !self.shape.is_empty() => {
                let inside = |place: i32, side: u32| place.clamp(0, side as i32 - 1);
                for (x, out) in (x..).zip(out) {
                    *out = plane.get(inside(x, plane.width()), inside(y, plane.height()), 0);
                }
            }
            _ => out.fill(0),
        }
    }
}

impl Source for Snapshot {
    fn is_rgba8(&self) -> bool {
        true
    }

    fn rgba8(&self, at: [u32; 3], out: &mut [u32]) {
        self.read(Aspect::Color, at, out);
        let base = self.shape.base();
        out.iter_mut().for_each(|texel| *texel = base.reduce(*texel));
    }

    fn depth_format(&self) -> Option<DepthFormat> {
        self.shape.format.depth_format()
    }

    fn depth_words(&self, at: [u32; 3], out: &mut [u32]) {
        let Some(format) = self.depth_format() else { return };
        self.read(Aspect::Depth(format), at, out);
    }

    fn depths(&self, at: [u32; 3], out: &mut [f64]) {
        let Some(format) = self.depth_format() else { return };
        convert(at, out, |at, words| self.depth_words(at, words), |word| decode_exact_depth(format, word));
    }

    fn indices(&self, at: [u32; 3], out: &mut [u32]) {
        self.read(Aspect::Stencil, at, out);
    }
}
