//! The part of a draw that its tiles need.
//!
//! Successive draws that differ only in their vertices, matrices and lights share one *paint*. To the tiles they are
//! then a single draw, and their records share runs.

use std::ops::Index;
use std::sync::Arc;
use std::sync::atomic::AtomicU64;

use cullet_pipeline::{
    Constants, FragmentUniforms, Lighting, RasterUniforms, TEXTURE_UNITS, TexCoordUniforms, Textures, Transform,
    Uniforms, Viewport,
};

use crate::DrawState;
use crate::kernels::Program;

pub(crate) struct Paint {
    pub program: Arc<Program>,
    pub viewport: Viewport,
    pub raster: RasterUniforms,
    pub fragment: FragmentUniforms,
    pub textures: Textures,
    pub sample_counter: Option<Arc<AtomicU64>>,
}

impl Paint {
    #[inline]
    pub(super) fn new(program: &Arc<Program>, state: &DrawState) -> Self {
        Self {
            program: program.clone(),
            viewport: *state.viewport.get(),
            raster: *state.raster.get(),
            fragment: *state.fragment.get(),
            textures: state.textures.get().clone(),
            sample_counter: state.sample_counter.get().clone(),
        }
    }

    /// Whether any of the state in a paint has changed since the last call.
    #[inline]
    pub(super) fn take_change(state: &mut DrawState) -> bool {
        state.viewport.take_change()
            | state.raster.take_change()
            | state.fragment.take_change()
            | state.textures.take_change()
            | state.sample_counter.take_change()
    }
}

/// Stands in for the uniforms that no stage after setup reads.
#[derive(Default)]
struct Unread {
    transform: Transform,
    constants: Constants,
    lighting: Lighting,
    tex_coords: [TexCoordUniforms; TEXTURE_UNITS],
}

/// The paints of the records in the bins, and of the draws that come next.
///
/// The queue gives each paint a *number* for life. A run names its paint by the *place* that it has here.
#[derive(Default)]
pub(crate) struct Paints {
    list: Vec<Paint>,
    /// The number of the first in the list.
    first: u64,
    unread: Box<Unread>,
}

impl Paints {
    pub fn len(&self) -> usize {
        self.list.len()
    }

    /// Moves the next paints here. The first of them has this number.
    pub fn append(&mut self, first: u64, paints: &mut Vec<Paint>) {
        if self.list.is_empty() {
            self.first = first;
        }
        self.list.append(paints);
    }

    #[inline]
    pub fn place_of(&self, number: u64) -> u32 {
        (number - self.first) as u32
    }

    /// Lets go of the paints before one that a draw still needs. The bins must be empty, since the others move.
    pub fn release_before(&mut self, number: u64) {
        let count = number.saturating_sub(self.first).min(self.list.len() as u64);
        self.list.drain(..count as usize);
        self.first += count;
    }

    /// The same, when no draw waits. The next one may yet share the last paint.
    pub fn release_all_but_last(&mut self) {
        self.release_before(self.first + self.list.len().saturating_sub(1) as u64);
    }

    pub fn clear(&mut self) {
        self.list.clear();
    }

    /// The uniforms for the stages after setup.
    #[inline]
    pub fn uniforms<'a>(&'a self, paint: &'a Paint) -> Uniforms<'a> {
        Uniforms {
            transform: &self.unread.transform,
            constants: &self.unread.constants,
            lighting: &self.unread.lighting,
            tex_coords: &self.unread.tex_coords,
            viewport: &paint.viewport,
            raster: &paint.raster,
            fragment: &paint.fragment,
        }
    }
}

impl Index<u32> for Paints {
    type Output = Paint;

    #[inline]
    fn index(&self, place: u32) -> &Paint {
        &self.list[place as usize]
    }
}
