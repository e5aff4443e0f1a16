//! The *shared vertices* of a mesh with poor vertex reuse: one list for all its batches.
//!
//! In a scanned model one triangle has little to do with the next, so batches with lists of their own would take each
//! vertex through the stages three or four times, and miss the cache to fetch it. Such a mesh has all its vertices done
//! first, in order.

use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering};

use cullet_pipeline::{BATCH_VERTICES, LANES, ScreenVertex, VertexLayout, Vertices};

use super::Draw;
use super::stages::Finished;
use crate::system::{WorkList, lock, pool};
use crate::{Failure, Geometry, Interpreted, Stats};

/// Vertices that a thread takes at a time.
const PIECE: usize = 4 * BATCH_VERTICES;
/// Nothing is culled yet, so the varying stage can skip no vertex.
const ALL_NEEDED: &[u8] = &[1; PIECE / LANES];

#[derive(Default)]
pub(super) struct SharedVertices {
    screen: Vec<ScreenVertex>,
    varyings: Vec<u32>,
    any_outside: bool,
}

impl SharedVertices {
    /// Takes all of a mesh's vertices through the position and varying stages.
    pub fn prepare(&mut self, draw: &Draw, mesh: Geometry, threads: usize, stats: &mut Stats) -> Result<(), Failure> {
        let indices = mesh.shared_vertices().unwrap_or_default();
        let stride = draw.program.keys.varying.layout().stride().max(1);
        grow(&mut self.screen, indices.len())?;
        grow(&mut self.varyings, indices.len() * stride + VertexLayout::SLACK)?;
        let outputs = self.screen.chunks_mut(PIECE).zip(self.varyings.chunks_mut(PIECE * stride));
        let pieces = WorkList::new(indices.chunks(PIECE).zip(outputs));
        let any_outside = AtomicBool::new(false);
        let tally = Mutex::new(&mut stats.interpreted);
        pool::run(threads.min(indices.len().div_ceil(PIECE)), &|_| {
            let mut interpreted = Interpreted::default();
            while let Some((indices, (screen, varyings))) = pieces.take() {
                if draw.position(indices, screen, &mut interpreted) {
                    any_outside.store(true, Ordering::Relaxed);
                }
                draw.vary(indices, ALL_NEEDED, varyings, &mut interpreted);
            }
            **lock(&tally) += interpreted;
        });
        self.any_outside = any_outside.into_inner();
        Ok(())
    }

    pub fn get(&self) -> Finished<'_> {
        Finished {
            vertices: Vertices { screen: &self.screen, varyings: &self.varyings },
            any_outside: self.any_outside,
        }
    }
}

fn grow<T: Clone + Default>(items: &mut Vec<T>, len: usize) -> Result<(), Failure> {
    items.try_reserve_exact(len.saturating_sub(items.len()))?;
    items.resize(len.max(items.len()), T::default());
    Ok(())
}
