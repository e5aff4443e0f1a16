//! The vertices of a scattered mesh, which all its batches share.
//!
//! In a scanned model one triangle has little to do with the next, so a batch of its own would take each vertex through
//! the stages three or four times, and miss the cache to fetch it. Such a mesh has all its vertices done first, in order.

use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering};

use cullet_pipeline::{BATCH_VERTICES, LANES, ScreenVertex, VertexLayout, Vertices};

use super::Draw;
use super::stages::Placed;
use crate::system::{lock, pool};
use crate::{Failure, Geometry, Interpreted, Stats};

/// Vertices that a thread takes at a time.
const PIECE: usize = 4 * BATCH_VERTICES;

#[derive(Default)]
pub(super) struct SharedVertices {
    screen: Vec<ScreenVertex>,
    varyings: Vec<u32>,
    any_outside: bool,
}

impl SharedVertices {
    pub fn prepare(&mut self, draw: &Draw, mesh: Geometry, threads: usize, stats: &mut Stats) -> Result<(), Failure> {
        let indices = mesh.shared_vertices().unwrap_or_default();
        let stride = draw.program.keys.varying.layout().stride().max(1);
        grow(&mut self.screen, indices.len())?;
        grow(&mut self.varyings, indices.len() * stride + VertexLayout::SLACK)?;
        let outputs = self.screen.chunks_mut(PIECE).zip(self.varyings.chunks_mut(PIECE * stride));
        let (pieces, any_outside, stats) =
            (Mutex::new(indices.chunks(PIECE).zip(outputs)), AtomicBool::new(false), Mutex::new(stats));
        pool::run(threads.min(indices.len().div_ceil(PIECE)), &|_| {
            let mut interpreted = Interpreted::default();
            while let Some((indices, (screen, varyings))) = { lock(&pieces).next() } {
                if draw.position(indices, screen, &mut interpreted) {
                    any_outside.store(true, Ordering::Relaxed);
                }
                draw.vary(indices, &[1; PIECE / LANES], varyings, &mut interpreted);
            }
            **lock(&stats) += Stats { interpreted, ..Stats::default() };
        });
        self.any_outside = any_outside.into_inner();
        Ok(())
    }

    pub fn get(&self) -> Placed<'_> {
        Placed { vertices: Vertices { screen: &self.screen, varyings: &self.varyings }, any_outside: self.any_outside }
    }
}

fn grow<T: Clone + Default>(items: &mut Vec<T>, len: usize) -> Result<(), Failure> {
    items.try_reserve_exact(len.saturating_sub(items.len()))?;
    items.resize(len.max(items.len()), T::default());
    Ok(())
}
