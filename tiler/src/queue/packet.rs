//! Some successive draws with all that they need, so that any thread can run them at any time.

use std::ops::Range;

use cullet_pipeline::{Constants, Lighting, Rect, TEXTURE_UNITS, TexCoordUniforms, Transform, Uniforms};

use super::Paint;
use super::sources::{Kept, Sources};
use crate::system::prefetch;
use crate::{DrawState, SharedPlane, Target, Watched};

/// A draw costs about as much as this many primitives before it has any.
pub(crate) const DRAW_COST: u64 = 24;

#[derive(Default)]
pub(crate) struct Packet {
    pub draws: Vec<QueuedDraw>,
    /// Its stretch of the *work line*, along which all of a renderer's draws lie end to end. Each is as long as its
    /// primitives and [`DRAW_COST`] together, so that a job is just a stretch of the line.
    pub work: Range<u64>,
    /// The paints that its draws are the first to use, and the number of the first of those.
    pub paints: Vec<Paint>,
    pub first_paint: u64,
    pub sources: Sources,
    /// It is one long draw that must not change threads.
    pub is_serial: bool,
    pub ending: Option<Ending>,
    transforms: Vec<Transform>,
    constants: Vec<Constants>,
    lightings: Vec<Lighting>,
    tex_coords: Vec<[TexCoordUniforms; TEXTURE_UNITS]>,
}

pub(crate) struct QueuedDraw {
    /// Its stretch of the work line.
    pub work: Range<u64>,
    /// Its paint's number.
    pub paint: u64,
    pub versions: Versions,
    /// `None` if the caller lends its arrays and geometry.
    pub kept: Option<Kept>,
    /// Each primitive depends on the one before, as those of a stippled strip do.
    pub is_chained: bool,
}

/// The places in its packet of the vertex stages' uniforms for one draw.
#[derive(Clone, Copy)]
pub(crate) struct Versions {
    transform: u32,
    constants: u32,
    lighting: u32,
    tex_coords: u32,
}

/// What is done once a packet's draws, and all before them, are in the planes.
pub(crate) enum Ending {
    Clear { plane: SharedPlane, rect: Rect, value: u32, mask: u32 },
    NewTarget(Target),
}

impl Packet {
    /// Copies those of the vertex stages' uniforms that the packet does not have yet.
    #[inline]
    pub(super) fn keep_uniforms(&mut self, state: &mut DrawState) -> Versions {
        Versions {
            transform: keep(&mut state.transform, &mut self.transforms),
            constants: keep(&mut state.constants, &mut self.constants),
            lighting: keep(&mut state.lighting, &mut self.lightings),
            tex_coords: keep(&mut state.tex_coords, &mut self.tex_coords),
        }
    }

    #[inline]
    pub fn uniforms<'a>(&'a self, versions: Versions, paint: &'a Paint) -> Uniforms<'a> {
        Uniforms {
            transform: &self.transforms[versions.transform as usize],
            constants: &self.constants[versions.constants as usize],
            lighting: &self.lightings[versions.lighting as usize],
            tex_coords: &self.tex_coords[versions.tex_coords as usize],
            viewport: &paint.viewport,
            raster: &paint.raster,
            fragment: &paint.fragment,
        }
    }

    /// Asks for what the first of the `upcoming` draws reads, and for the handles that lead to what the second reads.
    ///
    /// A small draw would otherwise spend more time waiting for its memory than working on it.
    #[inline]
    pub fn prefetch(&self, upcoming: &[QueuedDraw]) {
        if let [QueuedDraw { kept: Some(kept), versions, .. }, ..] = upcoming {
            prefetch::start_of(&self.transforms[versions.transform as usize]);
            prefetch::start_of(&self.constants[versions.constants as usize]);
            self.sources.prefetch_contents(kept);
        }
        if let [_, QueuedDraw { kept: Some(kept), .. }, ..] = upcoming {
            self.sources.prefetch_handles(kept);
        }
    }

    pub fn end_with(&mut self, ending: Ending) {
        let fresh_bytes = match &ending {
            Ending::Clear { plane, .. } => plane.take_fresh_bytes(),
            Ending::NewTarget(target) => target.planes().map(SharedPlane::take_fresh_bytes).sum(),
        };
        self.sources.count_fresh_bytes(fresh_bytes);
        self.ending = Some(ending);
    }

    /// The work of its geometry, in primitives.
    #[inline]
    pub fn cost(&self) -> u64 {
        self.work.end - self.work.start
    }

    /// Empties it, and keeps its memory.
    pub(super) fn clear(&mut self) {
        self.draws.clear();
        self.paints.clear();
        self.sources.clear();
        self.is_serial = false;
        self.ending = None;
        self.transforms.clear();
        self.constants.clear();
        self.lightings.clear();
        self.tex_coords.clear();
    }
}

/// The place of the present value among `versions`, where it is added if it is new.
#[inline]
fn keep<T: Copy>(value: &mut Watched<T>, versions: &mut Vec<T>) -> u32 {
    if value.take_change() || versions.is_empty() {
        // Unlike `push`, this does not copy the value to the stack first.
        versions.extend_from_slice(std::slice::from_ref(value.get()));
    }
    versions.len() as u32 - 1
}
