//! Lists only the vertices that the survivors of culling use, so that the varying stage has no idle lane.

use std::collections::TryReserveError;

use cullet_pipeline::{LANES, Primitive, ScreenVertex};

use super::grow;
use crate::input::padded;

pub(super) struct Compactor {
    /// For each old vertex, one more than its new place, or zero. Between uses all are zero.
    places: Vec<u16>,
    /// For each new vertex, its old place.
    sources: Vec<u16>,
    indices: Vec<u32>,
    screen: Vec<ScreenVertex>,
}

impl Compactor {
    /// It has room for this many old vertices.
    pub fn new(vertices: usize) -> Self {
        Self {
            places: vec![0; vertices],
            sources: vec![0; vertices + 1],
            indices: vec![0; vertices + LANES],
            screen: vec![ScreenVertex::default(); vertices + LANES],
        }
    }

    pub fn reserve(&mut self, vertices: usize) -> Result<(), TryReserveError> {
        grow(&mut self.places, vertices)?;
        grow(&mut self.sources, vertices + 1)?;
        grow(&mut self.indices, vertices + LANES)?;
        grow(&mut self.screen, vertices + LANES)
    }

    /// Gives `primitives` new corners, and returns the padded indices and the places on the screen that those refer to.
    /// `vertex` has the same two for an old corner.
    pub fn compact<'a>(
        &mut self,
        primitives: &mut [Primitive],
        vertex: impl Fn(usize) -> (u32, &'a ScreenVertex),
    ) -> (&[u32], &[ScreenVertex]) {
        let (places, sources) = (&mut self.places[..], &mut self.sources[..]);
        let mut count = 0;
        // Whether a vertex is new is as good as random, so there is no branch on it.
        let mut place = |corner: u16| {
            let known = places[usize::from(corner)];
            sources[count] = corner;
            count += usize::from(known == 0);
            let place = std::hint::select_unpredictable(known == 0, count as u16, known);
            places[usize::from(corner)] = place;
            place - 1
        };
        for primitive in primitives {
            let [a, b, c] = primitive.corners;
            primitive.corners = [place(a), place(b), place(c)];
        }
        for ((&source, index), screen) in sources[..count].iter().zip(&mut self.indices).zip(&mut self.screen) {
            places[usize::from(source)] = 0;
            let (old_index, old_screen) = vertex(source.into());
            *index = old_index;
            *screen = *old_screen;
        }
        (padded(&mut self.indices, count), &self.screen)
    }
}
