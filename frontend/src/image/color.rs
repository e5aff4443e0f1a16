//! The texels of a colour image, and their copies for drawing into and for sampling.

use std::sync::Arc;

use cullet_pipeline::{Dimension, OPAQUE, Rect, Texels};
use cullet_tiler::{Renderer, SharedPlane, new_texels};

use super::apron::Apron;
use super::canvas::{Canvas, PlanePart};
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
    /// The texels were asked for after the last time that a framebuffer stopped drawing into a canvas.
    was_read: bool,
}

/// What a change needs of the texels as they were.
#[derive(Clone, Copy, PartialEq)]
enum Old {
    Kept,
    Overwritten,
}

impl Old {
    /// For a change to a box of this size.
    fn for_box(size: [u32; 3], shape: Shape) -> Self {
        if size == shape.outer_size() { Self::Overwritten } else { Self::Kept }
    }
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
    /// Black texels or, if they are all `to_be_overwritten`, any.
    pub(super) fn new(shape: Shape, to_be_overwritten: bool) -> Result<Self> {
        let mut texels = new_texels(shape.dimension, shape.size).or_gl()?;
        if shape.base().expand(0) == OPAQUE && !to_be_overwritten {
            texels.words_mut().fill(OPAQUE);
        }
        Ok(Self { texels: Arc::new(texels), first_layer: 0, canvases: Vec::new(), sampled: None, was_read: false })
    }

    /// The texels, with whatever was drawn into them.
    pub(super) fn rows(&mut self, renderer: &mut Renderer, shape: Shape) -> Result<ColorRows> {
        self.catch_up(renderer, shape)?;
        Ok(self.rows_as_they_are())
    }

    fn rows_as_they_are(&self) -> ColorRows {
        ColorRows { texels: Arc::clone(&self.texels), first_layer: self.first_layer }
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
        let texels = self.exclusive(shape, Old::for_box(size, shape))?;
        for (at, place) in rows(origin, size) {
            let row = row_mut(texels, place, size[0] as usize);
            source(at, row);
            shape.base().expand_all(row);
        }
        self.repaint(shape, origin, size)
    }

    /// Like [`Self::write`], from a plane.
    pub(super) fn copy(
        &mut self,
        renderer: &mut Renderer,
        shape: Shape,
        origin: [i32; 3],
        from: PlanePart,
    ) -> Result<()> {
        self.catch_up(renderer, shape)?;
        self.copy_to_texels(renderer, shape, origin, from)?;
        self.repaint(shape, origin, from.size())
    }

    fn copy_to_texels(
        &mut self,
        renderer: &mut Renderer,
        shape: Shape,
        origin: [i32; 3],
        from: PlanePart,
    ) -> Result<()> {
        self.sampled = None;
        if Arc::strong_count(&self.texels) > 1 {
            // Queued draws sample the texels. They must be drawn anyway, and then the memory can be used again.
            renderer.flush().or_gl()?;
        }
        let texels = self.exclusive(shape, Old::for_box(from.size(), shape))?;
        from.copy_to(renderer, texels, origin, shape.base())
    }

    /// Gives the canvases a box of texels that has changed.
    fn repaint(&self, shape: Shape, origin: [i32; 3], size: [u32; 3]) -> Result<()> {
        let written = origin[1].max(0)..(origin[1] + size[1] as i32).min(shape.size[1] as i32);
        let layers = origin[2]..origin[2] + size[2] as i32;
        let mut canvases = self.canvases.iter().filter(|canvas| layers.contains(&canvas.layer));
        canvases.try_for_each(|canvas| canvas.paint(&self.rows_as_they_are(), shape, written.clone()))
    }

    /// The plane through which a layer is drawn to or read. Drawing needs the lease.
    pub(super) fn canvas(&mut self, shape: Shape, layer: u32, for_drawing: bool) -> Result<(SharedPlane, Lease)> {
        let layer = layer as i32;
        let index = self.canvases.iter().position(|canvas| canvas.layer == layer).unwrap_or(self.canvases.len());
        if index == self.canvases.len() {
            self.canvases.push(Canvas::new(&self.rows_as_they_are(), shape, layer)?);
        }
        let canvas = &mut self.canvases[index];
        canvas.is_ahead |= for_drawing;
        Ok((canvas.plane.clone(), canvas.lease.clone()))
    }

    pub(super) fn has_canvas(&self) -> bool {
        !self.canvases.is_empty()
    }

    pub(super) fn is_leased(&self) -> bool {
        self.canvases.iter().any(|canvas| canvas.lease.is_out())
    }

    /// Follows a framebuffer's turning away from it. If the texels were read after the last such time, they probably
    /// will be again, and now the queued draws' tiles can go to them straight from the cache.
    pub(super) fn finish_pass(&mut self, renderer: &mut Renderer, shape: Shape) -> Result<()> {
        if self.was_read {
            self.catch_up(renderer, shape)?;
            self.was_read = false;
        }
        Ok(())
    }

    /// Copies what was drawn to the texels, for one who is about to read them.
    fn catch_up(&mut self, renderer: &mut Renderer, shape: Shape) -> Result<()> {
        self.was_read = self.has_canvas();
        for index in 0..self.canvases.len() {
            let Canvas { layer, ref plane, is_ahead: true, .. } = self.canvases[index] else { continue };
            let whole = PlanePart { plane: &plane.clone(), rect: Rect::new(0, 0, shape.size[0], shape.size[1]) };
            if !whole.rect.is_empty() {
                self.copy_to_texels(renderer, shape, [0, 0, layer], whole)?;
            }
            let canvas = &mut self.canvases[index];
            canvas.is_ahead = canvas.lease.is_out();
        }
        Ok(())
    }

    /// The texels, to change: new ones if a draw or the rest of a cube still has them.
    fn exclusive(&mut self, shape: Shape, old: Old) -> Result<&mut Texels> {
        self.sampled = None;
        let is_in_cube = self.texels.dimension() == Dimension::Cube;
        if is_in_cube || Arc::strong_count(&self.texels) > 1 {
            let mut own = new_texels(shape.dimension, shape.size).or_gl()?;
            if old == Old::Kept {
                let words = if is_in_cube { self.face_words() } else { self.texels.words() };
                own.words_mut()[..words.len()].copy_from_slice(words);
            }
            (self.texels, self.first_layer) = (Arc::new(own), 0);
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
            apron.fill(self.exclusive(shape, Old::Kept)?, false);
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
        let mut cube = new_texels(Dimension::Cube, [shape.size[0], shape.size[1], 6]).or_gl()?;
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
