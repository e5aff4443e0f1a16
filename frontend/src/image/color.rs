//! The texels of a colour image, and their copies for drawing into and for sampling.

use std::sync::Arc;

use cullet_pipeline::{Dimension, OPAQUE, Plane, Texels};
use cullet_tiler::{Renderer, SharedPlane};

use super::apron::Apron;
use super::shape::Shape;
use super::{Lease, RowWriter, rows};
use crate::base::{OrGl, Result};
use crate::format::SRGB;

/// An ordinary image is sampled from the one copy of its texels. A border or sRGB encoding needs a second.
#[derive(Debug)]
pub(super) struct ColorStore {
    /// Expanded to RGBA. The apron holds the image's border, if it has one.
    texels: Arc<Texels>,
    /// The image's first layer in `texels`, which for a face may be the whole cube's.
    first_layer: i32,
    canvases: Vec<Canvas>,
    /// What was last given out for sampling, while that is up to date.
    sampled: Option<(Arc<Texels>, Apron)>,
}

/// A layer that has been attached to a framebuffer.
#[derive(Debug)]
struct Canvas {
    layer: i32,
    plane: SharedPlane,
    lease: Lease,
    /// It may have pixels that the texels lack.
    is_ahead: bool,
}

/// The texels of one image.
#[derive(Clone, Debug)]
pub(super) struct ColorRows {
    texels: Arc<Texels>,
    first_layer: i32,
}

impl ColorRows {
    /// `at` counts from the first texel inside the border.
    pub(super) fn get(&self, [x, y, z]: [i32; 3], len: usize) -> &[u32] {
        &self.texels.words()[self.texels.index([x, y, z + self.first_layer])..][..len]
    }
}

fn row_mut(texels: &mut Texels, at: [i32; 3], len: usize) -> &mut [u32] {
    let start = texels.index(at);
    &mut texels.words_mut()[start..][..len]
}

impl ColorStore {
    pub(super) fn new(shape: Shape) -> Result<Self> {
        let mut texels = Texels::new(shape.dimension, shape.size).or_gl()?;
        if shape.base().expand(0) == OPAQUE {
            texels.words_mut().fill(OPAQUE);
        }
        Ok(Self { texels: Arc::new(texels), first_layer: 0, canvases: Vec::new(), sampled: None })
    }

    /// The texels, with whatever was drawn into them.
    pub(super) fn rows(&mut self, renderer: &mut Renderer, shape: Shape) -> Result<ColorRows> {
        self.catch_up(renderer, shape)?;
        Ok(ColorRows { texels: Arc::clone(&self.texels), first_layer: self.first_layer })
    }

    pub(super) fn write(
        &mut self,
        renderer: &mut Renderer,
        shape: Shape,
        origin: [i32; 3],
        size: [u32; 3],
        source: RowWriter,
    ) -> Result<()> {
        self.catch_up(renderer, shape)?;
        let texels = self.exclusive(shape)?;
        for (at, place) in rows(origin, size) {
            let row = row_mut(texels, place, size[0] as usize);
            source(at, row);
            shape.base().expand_all(row);
        }
        let written = origin[1].max(0)..(origin[1] + size[1] as i32).min(shape.size[1] as i32);
        let layers = origin[2]..origin[2] + size[2] as i32;
        for canvas in self.canvases.iter().filter(|canvas| layers.contains(&canvas.layer)) {
            canvas.plane.edit(|plane| self.paint(plane, shape, canvas.layer, written.clone())).or_gl()?;
        }
        Ok(())
    }

    /// The plane through which a layer is drawn to or read. Drawing needs the lease.
    pub(super) fn canvas(&mut self, shape: Shape, layer: u32, for_drawing: bool) -> Result<(SharedPlane, Lease)> {
        let layer = layer as i32;
        let index = self.canvases.iter().position(|canvas| canvas.layer == layer).unwrap_or(self.canvases.len());
        if index == self.canvases.len() {
            let mut plane = Plane::new(shape.size[0], shape.size[1], 1, shape.base().reduce(0)).or_gl()?;
            self.paint(&mut plane, shape, layer, 0..shape.size[1] as i32);
            let plane = SharedPlane::new(plane);
            self.canvases.push(Canvas { layer, plane, lease: Lease::default(), is_ahead: false });
        }
        let canvas = &mut self.canvases[index];
        canvas.is_ahead |= for_drawing;
        Ok((canvas.plane.clone(), canvas.lease.clone()))
    }

    pub(super) fn is_leased(&self) -> bool {
        self.canvases.iter().any(|canvas| canvas.lease.is_out())
    }

    /// Copies rows of texels to a canvas, and leaves its blank tiles blank where it can.
    fn paint(&self, plane: &mut Plane, shape: Shape, layer: i32, ys: std::ops::Range<i32>) {
        let source = ColorRows { texels: Arc::clone(&self.texels), first_layer: self.first_layer };
        let (mut old, mut new) = (vec![0; shape.size[0] as usize], Vec::new());
        for y in ys {
            new.clear();
            new.extend(source.get([0, y, layer], old.len()).iter().map(|&texel| shape.base().reduce(texel)));
            plane.read_row(0, y, 0, &mut old);
            if old != new {
                plane.write_row(0, y, &new, u32::MAX);
            }
        }
    }

    /// Copies what was drawn to the texels.
    fn catch_up(&mut self, renderer: &mut Renderer, shape: Shape) -> Result<()> {
        for index in 0..self.canvases.len() {
            let Canvas { layer, is_ahead: true, .. } = self.canvases[index] else { continue };
            renderer.flush().or_gl()?;
            let plane = self.canvases[index].plane.snapshot();
            let texels = self.exclusive(shape)?;
            for y in 0..shape.size[1] as i32 {
                let row = row_mut(texels, [0, y, layer], shape.size[0] as usize);
                plane.read_row(0, y, 0, row);
                shape.base().expand_all(row);
            }
            let canvas = &mut self.canvases[index];
            canvas.is_ahead = canvas.lease.is_out();
        }
        Ok(())
    }

    /// The texels, to change: copied first if a draw or the rest of a cube still has them.
    fn exclusive(&mut self, shape: Shape) -> Result<&mut Texels> {
        self.sampled = None;
        if self.texels.dimension() == Dimension::Cube {
            let mut face = Texels::new(shape.dimension, shape.size).or_gl()?;
            let len = face.strides()[2];
            face.words_mut()[..len].copy_from_slice(self.face_words());
            (self.texels, self.first_layer) = (Arc::new(face), 0);
        }
        if Arc::strong_count(&self.texels) > 1 {
            self.texels = Arc::new(self.texels.try_clone().or_gl()?);
        }
        Ok(Arc::get_mut(&mut self.texels).expect("nothing else has the texels"))
    }

    /// A two-dimensional image with its apron.
    fn face_words(&self) -> &[u32] {
        &self.texels.words()[self.texels.index([-1, -1, self.first_layer])..][..self.texels.strides()[2]]
    }

    fn sampled_with(&self, apron: Apron) -> Option<&Arc<Texels>> {
        self.sampled.as_ref().filter(|sampled| sampled.1 == apron).map(|sampled| &sampled.0)
    }

    /// The texels as a sampler reads them.
    pub(super) fn level(&mut self, renderer: &mut Renderer, shape: Shape, apron: Apron) -> Result<Arc<Texels>> {
        self.catch_up(renderer, shape)?;
        if let Some(texels) = self.sampled_with(apron) {
            return Ok(Arc::clone(texels));
        }
        let texels = if is_sampled_as_stored(shape) {
            apron.fill(self.exclusive(shape)?, false);
            Arc::clone(&self.texels)
        } else {
            finish_copy(self.texels.try_clone().or_gl()?, shape, apron)
        };
        self.sampled = Some((Arc::clone(&texels), apron));
        Ok(texels)
    }

    /// Six faces of one shape as a sampler reads them. Where they can, they then give up their own texels.
    pub(super) fn cube_level(
        faces: &mut [&mut Self],
        renderer: &mut Renderer,
        shape: Shape,
        apron: Apron,
    ) -> Result<Arc<Texels>> {
        faces.iter_mut().try_for_each(|face| face.catch_up(renderer, shape))?;
        if let Some(cube) = faces[0].sampled_with(apron)
            && faces.iter().all(|face| face.sampled.is_some())
        {
            return Ok(Arc::clone(cube));
        }
        let mut cube = Texels::new(Dimension::Cube, [shape.size[0], shape.size[1], 6]).or_gl()?;
        let face_len = cube.strides()[2];
        for (words, face) in cube.words_mut().chunks_exact_mut(face_len).zip(&*faces) {
            words.copy_from_slice(face.face_words());
        }
        let cube = finish_copy(cube, shape, apron);
        for (layer, face) in (0..).zip(faces) {
            face.sampled = Some((Arc::clone(&cube), apron));
            if is_sampled_as_stored(shape) {
                (face.texels, face.first_layer) = (Arc::clone(&cube), layer);
            }
        }
        Ok(cube)
    }
}

fn is_sampled_as_stored(shape: Shape) -> bool {
    !shape.has_border && !shape.format.is_srgb()
}

fn finish_copy(mut texels: Texels, shape: Shape, apron: Apron) -> Arc<Texels> {
    if shape.format.is_srgb() {
        let srgb = &*SRGB;
        texels.words_mut().iter_mut().for_each(|texel| *texel = srgb.linearize(*texel));
    }
    apron.fill(&mut texels, shape.has_border);
    Arc::new(texels)
}
