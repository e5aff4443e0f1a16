//! Lends different tiles of one plane to different threads.

use crate::{Sketch, TileMut, TileState};

/// Successive tiles of a plane, to change.
#[derive(Debug)]
pub struct TilesMut<'a> {
    pub(crate) states: &'a mut [TileState],
    pub(crate) words: &'a mut [u32],
    pub(crate) sketches: &'a mut [Sketch],
    /// The words of one tile.
    pub(crate) tile_words: usize,
}

impl<'a> TilesMut<'a> {
    /// Gives away its first tiles. It must have that many.
    #[inline]
    pub fn split_off(&mut self, count: usize) -> Self {
        Self {
            states: split_off(&mut self.states, count),
            words: split_off(&mut self.words, count * self.tile_words),
            sketches: split_off(&mut self.sketches, count),
            tile_words: self.tile_words,
        }
    }

    /// The same tiles, for a while.
    #[inline]
    pub fn reborrow(&mut self) -> TilesMut<'_> {
        TilesMut { states: self.states, words: self.words, sketches: self.sketches, tile_words: self.tile_words }
    }
}

impl<'a> Iterator for TilesMut<'a> {
    type Item = TileMut<'a>;

    #[inline]
    fn next(&mut self) -> Option<TileMut<'a>> {
        Some(TileMut {
            state: self.states.split_off_first_mut()?,
            words: split_off(&mut self.words, self.tile_words),
            sketch: self.sketches.split_off_first_mut()?,
        })
    }
}

#[inline]
fn split_off<'a, T>(items: &mut &'a mut [T], count: usize) -> &'a mut [T] {
    items.split_off_mut(..count).expect("the plane has the tiles")
}
