//! Planes that framebuffers, textures and contexts share.

use std::sync::{Arc, Mutex};

use cullet_pipeline::{OutOfMemory, Plane, Rect};

use crate::Budgets;
use crate::input::Used;
use crate::system::{DefaultFloatMode, lock, pages};
use crate::tiles::{self, Output, PixelRows};

/// A larger plane may be a shadow map that few tiles of are ever written, which huge pages would make resident whole.
const DENSE_BYTES: usize = 40 << 20;

/// A handle to a plane. Two handles are equal if they are to the same one.
#[derive(Clone, Debug)]
pub struct SharedPlane(Arc<Handle>);

#[derive(Debug)]
struct Handle {
    plane: Mutex<Arc<Plane>>,
    /// These never change, and are read without the lock, which a leader holds for a whole phase.
    rect: Rect,
    bytes: usize,
    used: Used,
}

impl PartialEq for SharedPlane {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl Eq for SharedPlane {}

impl SharedPlane {
    /// The first handle to a plane.
    pub fn new(plane: Plane) -> Self {
        let bytes = size_of_val(plane.memory());
        if bytes <= DENSE_BYTES {
            pages::prefer_huge(plane.memory().as_ptr_range());
        }
        Self(Arc::new(Handle { rect: plane.rect(), bytes, used: Used::default(), plane: Mutex::new(Arc::new(plane)) }))
    }

    /// Its size the first time, and then zero.
    pub(crate) fn take_fresh_bytes(&self) -> usize {
        if self.0.used.mark() { self.0.bytes } else { 0 }
    }

    /// The plane as it is now. Nothing changes it afterwards.
    pub fn snapshot(&self) -> Arc<Plane> {
        lock(&self.0.plane).clone()
    }

    /// Copies `rect` of a colour plane out on this thread, with each pixel's samples averaged. It flushes nothing.
    pub fn read_color(&self, rect: Rect, into: PixelRows) {
        tiles::read(&self.snapshot(), &Output::new(into, rect, false), 1, &Budgets::default());
    }

    /// Changes the plane, or a copy of it if a snapshot is alive.
    pub fn edit<R>(&self, change: impl FnOnce(&mut Plane) -> R) -> Result<R, OutOfMemory> {
        // A sketched tile may have to be written out.
        let _float_mode = DefaultFloatMode::enter();
        Ok(change(unshared(&mut lock(&self.0.plane))?))
    }
}

/// Like `Arc::make_mut`, but the copy may fail.
fn unshared(plane: &mut Arc<Plane>) -> Result<&mut Plane, OutOfMemory> {
    if Arc::get_mut(plane).is_none() {
        *plane = Arc::new(plane.try_clone()?);
    }
    Ok(Arc::get_mut(plane).expect("the copy is not shared"))
}

/// What is drawn into: three different planes with equal numbers of samples.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[allow(missing_docs)]
pub struct Target {
    pub color: Option<SharedPlane>,
    pub depth: Option<SharedPlane>,
    pub stencil: Option<SharedPlane>,
}

impl Target {
    pub(crate) fn planes(&self) -> impl Iterator<Item = &SharedPlane> {
        [&self.color, &self.depth, &self.stencil].into_iter().flatten()
    }

    /// The pixels that all its planes have.
    pub(crate) fn rect(&self) -> Rect {
        self.planes().map(|plane| plane.0.rect).reduce(Rect::intersect).unwrap_or_default()
    }

    /// Changes its planes. A plane has one role for life, so locking them in this order cannot deadlock.
    pub(crate) fn edit<R>(&self, change: impl FnOnce(Planes<&mut Plane>) -> R) -> Result<R, OutOfMemory> {
        let mut color = self.color.as_ref().map(|plane| lock(&plane.0.plane));
        let mut depth = self.depth.as_ref().map(|plane| lock(&plane.0.plane));
        let mut stencil = self.stencil.as_ref().map(|plane| lock(&plane.0.plane));
        Ok(change(Planes {
            color: color.as_deref_mut().map(unshared).transpose()?,
            depth: depth.as_deref_mut().map(unshared).transpose()?,
            stencil: stencil.as_deref_mut().map(unshared).transpose()?,
        }))
    }
}

/// Something of each plane that a target has.
#[derive(Clone, Copy)]
pub(crate) struct Planes<T> {
    pub color: Option<T>,
    pub depth: Option<T>,
    pub stencil: Option<T>,
}

impl<T> Planes<T> {
    #[inline]
    pub fn iter(&self) -> impl Iterator<Item = &T> {
        [&self.color, &self.depth, &self.stencil].into_iter().flatten()
    }

    #[inline]
    pub fn map_mut<'a, U>(&'a mut self, mut convert: impl FnMut(&'a mut T) -> U) -> Planes<U> {
        Planes {
            color: self.color.as_mut().map(&mut convert),
            depth: self.depth.as_mut().map(&mut convert),
            stencil: self.stencil.as_mut().map(&mut convert),
        }
    }
}
