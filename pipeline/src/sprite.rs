//! The texture coordinates of a point sprite.
//!
//! They need nothing of the shade stage. Setup gives a sprite two weights, which measure the distance from its centre
//! to the right and upward, with its side as the unit. Each replaced coordinate gets the value and the differences that
//! then make it run across the square.

use crate::{SpriteKey, TEXTURE_UNITS, Varyings};

/// Which floats of a sprite's record setup replaces.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct SpriteSetup {
    /// For s, t, r and q: a bit for each of the record's floats that is that coordinate of a replaced unit.
    pub replaced: [u16; 4],
    /// See [`SpriteKey::t_runs_up`].
    pub t_runs_up: bool,
}

const _: () = assert!(4 * TEXTURE_UNITS <= u16::BITS as usize);

impl SpriteSetup {
    pub(crate) fn new(key: SpriteKey, varyings: &Varyings) -> Self {
        let mut replaced = [0; 4];
        for unit in (0..TEXTURE_UNITS).filter(|&unit| key.replaces_coords[unit]) {
            // A unit has floats only for the axes that its sampler reads.
            let axes = (0..4).filter(|&axis| varyings.tex_coords[unit][axis]);
            for (axis, float) in axes.zip(varyings.first_tex_coord(unit)..) {
                replaced[axis] |= 1 << float;
            }
        }
        // Without a t its direction changes no code, so it leaves the key.
        let [_, t_floats, _, _] = replaced;
        Self { replaced, t_runs_up: key.t_runs_up && t_floats != 0 }
    }

    /// If this float of the record is replaced: its value at the centre, and its change to the right and upward.
    pub fn replacement(&self, float: usize) -> Option<[f32; 3]> {
        let axis = self.replaced.iter().position(|&floats| u32::from(floats) & (1 << float) != 0)?;
        let s = [0.5, 1.0, 0.0];
        let t = [0.5, 0.0, if self.t_runs_up { 1.0 } else { -1.0 }];
        let r = [0.0, 0.0, 0.0];
        let q = [1.0, 0.0, 0.0];
        Some([s, t, r, q][axis])
    }
}
