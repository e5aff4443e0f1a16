//! The images that textures and renderbuffers hold.
//!
//! Colours are sampled from rows of texels and drawn into tiled planes, so an image that is used both ways is converted
//! when it changes sides. Depths are sampled from the planes that they are drawn into.

mod accumulation;
mod apron;
mod canvas;
mod color;
mod mipmap;
mod region;
mod shape;
mod snapshot;
mod storage;

use std::sync::Arc;

use cullet_pipeline::numeric::DepthFormat;
use cullet_pipeline::{Dimension, Level, Plane, Texels};
use cullet_tiler::{Renderer, SharedPlane, Target};

pub(crate) use self::accumulation::Accumulation;
pub(crate) use self::apron::Apron;
pub(crate) use self::canvas::PlanePart;
use self::color::ColorStore;
pub(crate) use self::region::Region;
pub(crate) use self::shape::Shape;
use self::snapshot::Snapshot;
use self::storage::new_planes;
pub(crate) use self::storage::{Properties, SAMPLES, Storage};
use crate::base::{OrGl, Result};
use crate::format::{Aspect, BaseFormat};

/// Held by a context for as long as it may draw into an image without telling it. Nothing made from the image stays
/// up to date meanwhile.
#[derive(Clone, Debug, Default)]
pub(crate) struct Lease(Arc<()>);

impl Lease {
    /// Gives it up once the draws that are queued now are done.
    pub(crate) fn end_when_drawn(self, renderer: &mut Renderer) {
        renderer.hold_until_drawn(self.0);
    }

    fn is_out(&self) -> bool {
        Arc::strong_count(&self.0) > 1
    }
}

/// Fills a row of words, given its place in the box that is being written.
type RowWriter<'a> = &'a mut dyn FnMut([u32; 3], &mut [u32]);

/// Each row of a box: its place in the box and in the image.
fn rows(origin: [i32; 3], size: [u32; 3]) -> impl Iterator<Item = ([u32; 3], [i32; 3])> {
    let place = move |y: u32, z: u32| ([0, y, z], [origin[0], origin[1] + y as i32, origin[2] + z as i32]);
    (0..size[2]).flat_map(move |z| (0..size[1]).map(move |y| place(y, z)))
}

/// One level of a texture, or of a cube's face.
#[derive(Debug)]
pub(crate) struct Image {
    pub shape: Shape,
    store: Store,
}

#[derive(Debug)]
enum Store {
    Color(ColorStore),
    /// Planes have no room for a border, so a depth image drops its own.
    Depth(Target, Lease),
}

impl Image {
    pub(crate) fn new(shape: Shape) -> Result<Self> {
        Self::allocate(shape, false)
    }

    /// An image whose colours are undefined, for a caller who writes all of them.
    pub(crate) fn to_overwrite(shape: Shape) -> Result<Self> {
        Self::allocate(shape, true)
    }

    fn allocate(shape: Shape, to_be_overwritten: bool) -> Result<Self> {
        let store = match shape.base().is_color() {
            true => Store::Color(ColorStore::new(shape, to_be_overwritten)?),
            false => Store::Depth(new_planes(shape.format, [shape.size[0], shape.size[1]], 1)?, Lease::default()),
        };
        Ok(Self { shape, store })
    }

    /// Replaces one aspect of a box that lies inside the image. `origin` counts from the border's corner.
    pub(crate) fn write(
        &mut self,
        renderer: &mut Renderer,
        aspect: Aspect,
        origin: [u32; 3],
        size: [u32; 3],
        source: RowWriter,
    ) -> Result<()> {
        let origin = self.shape.inner(origin);
        let shared = match &mut self.store {
            _ if size.contains(&0) => return Ok(()),
            Store::Color(store) => return store.write(renderer, self.shape, origin, size, source),
            Store::Depth(planes, _) if aspect == Aspect::Stencil => &planes.stencil,
            Store::Depth(planes, _) => &planes.depth,
        };
        let Some(shared) = shared else { return Ok(()) };
        renderer.flush().or_gl()?;
        let [width, height, _] = self.shape.size.map(|side| side as i32);
        let xs = origin[0].max(0)..(origin[0] + size[0] as i32).min(width);
        let mut row = vec![0; size[0] as usize];
        let edit = shared.edit(|plane| {
            for (at, [x, y, _]) in rows(origin, size).filter(|(_, place)| (0..height).contains(&place[1])) {
                source(at, &mut row);
                plane.write_row(xs.start, y, &row[(xs.start - x) as usize..][..xs.len()], u32::MAX);
            }
        });
        edit.or_gl()
    }

    /// Replaces a box of a colour image, like [`Self::write`], by pixels of a plane.
    pub(crate) fn copy(&mut self, renderer: &mut Renderer, origin: [u32; 3], from: PlanePart) -> Result<()> {
        match &mut self.store {
            Store::Color(store) => store.copy(renderer, self.shape, self.shape.inner(origin), from),
            Store::Depth(..) => Ok(()),
        }
    }

    /// Whether, with all its texels written, it would be the same as a new image of this shape.
    pub(crate) fn can_be_reused_as(&self, shape: Shape) -> bool {
        self.shape == shape && matches!(&self.store, Store::Color(store) if !store.has_canvas())
    }

    /// Notes that a framebuffer has stopped drawing into it.
    pub(crate) fn finish_pass(&mut self, renderer: &mut Renderer) -> Result<()> {
        match &mut self.store {
            Store::Color(store) => store.finish_pass(renderer, self.shape),
            Store::Depth(..) => Ok(()),
        }
    }

    /// The texels as they are now, to read.
    pub(crate) fn snapshot(&mut self, renderer: &mut Renderer) -> Result<Snapshot> {
        Ok(match &mut self.store {
            Store::Color(store) => Snapshot::of_colors(self.shape, store.rows(renderer, self.shape)?),
            Store::Depth(planes, _) => {
                renderer.flush().or_gl()?;
                Snapshot::of_planes(self.shape, planes)
            }
        })
    }

    /// The planes of a layer, for a framebuffer. One that draws must keep the lease for as long as it does.
    pub(crate) fn planes(&mut self, layer: u32, for_drawing: bool) -> Result<(Target, Lease)> {
        match &mut self.store {
            Store::Color(store) => {
                let (shared, lease) = store.canvas(self.shape, layer, for_drawing)?;
                Ok((Target { color: Some(shared), depth: None, stencil: None }, lease))
            }
            Store::Depth(planes, lease) => Ok((planes.clone(), lease.clone())),
        }
    }

    /// Whether some context may be drawing into it.
    pub(crate) fn is_leased(&self) -> bool {
        match &self.store {
            Store::Color(store) => store.is_leased(),
            Store::Depth(_, lease) => lease.is_out(),
        }
    }

    /// One image, or the six of a cube, as a sampler reads them. They are not empty and their shapes match.
    pub(crate) fn level(
        faces: &mut [&mut Self],
        renderer: &mut Renderer,
        apron: Apron,
        depths_as: BaseFormat,
    ) -> Result<Level> {
        let shape = faces[0].shape;
        let (mut stores, mut planes) = (Vec::new(), Vec::new());
        for face in faces {
            match &mut face.store {
                Store::Color(store) => stores.push(store),
                Store::Depth(Target { depth, .. }, _) => {
                    renderer.flush().or_gl()?;
                    planes.extend(depth.as_ref().map(SharedPlane::snapshot));
                }
            }
        }
        match (shape.format.depth_format(), &planes[..]) {
            (Some(_), [plane]) => return Ok(Level::Depth(Arc::clone(plane))),
            (Some(format), faces) => return Ok(Level::Color(Arc::new(gray_cube(faces, format, depths_as, apron)?))),
            (None, _) => {}
        }
        Ok(Level::Color(match &mut stores[..] {
            [store] => store.level(renderer, shape, apron)?,
            faces => ColorStore::cube_level(faces, renderer, shape, apron)?,
        }))
    }
}

/// A cube's depths as colours. All three coordinates choose its texel, so there is none left to compare with.
fn gray_cube(faces: &[Arc<Plane>], format: DepthFormat, base: BaseFormat, apron: Apron) -> Result<Texels> {
    let side = faces[0].width();
    let mut cube = Texels::new(Dimension::Cube, [side, side, 6]).or_gl()?;
    for (_, at @ [_, y, face]) in rows([0; 3], cube.size()) {
        let first = cube.index(at);
        let row = &mut cube.words_mut()[first..][..side as usize];
        faces[face as usize].read_row(0, y, 0, row);
        row.iter_mut().for_each(|word| *word = base.expand((format.decode(*word) * 255.0 + 0.5) as u32 * 0x0101_0101));
    }
    apron.fill(&mut cube, false);
    Ok(cube)
}
