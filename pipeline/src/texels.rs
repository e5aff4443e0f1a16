//! One mipmap level of a colour texture.

use crate::{Dimension, OutOfMemory, zeroed};

/// RGBA8 texels, red in the low byte, in rows.
///
/// Around them, along each filtered axis, is an *apron* one texel thick. Its owner fills it with whatever is
/// beyond the edge: the opposite edge, a copy of the edge, the border, or a cube's next face. A filter then finds all
/// its texels side by side, and no wrap mode costs anything for each of them.
///
/// A cube is six layers, in GL's order of faces.
#[derive(Debug)]
pub struct Texels {
    dimension: Dimension,
    size: [u32; 3],
    words: Vec<u32>,
}

impl Texels {
    /// Transparent black texels. `size` leaves out the apron and is 1 along axes that `dimension` lacks.
    pub fn new(dimension: Dimension, size: [u32; 3]) -> Result<Self, OutOfMemory> {
        let mut texels = Self { dimension, size, words: Vec::new() };
        let [_, row, layer] = texels.strides();
        // A filter at the apron's far side reads one texel further along each axis, with no weight.
        let slack = 1 + row + if dimension == Dimension::Three { layer } else { 0 };
        let len = layer * texels.padded(2) + slack;
        // Kernels index texels with 32-bit integers.
        i32::try_from(len).map_err(|_| OutOfMemory)?;
        texels.words = zeroed(len)?;
        Ok(texels)
    }

    /// A copy.
    pub fn try_clone(&self) -> Result<Self, OutOfMemory> {
        let mut copy = Self::new(self.dimension, self.size)?;
        copy.words.copy_from_slice(&self.words);
        Ok(copy)
    }

    /// Its shape.
    #[inline]
    pub fn dimension(&self) -> Dimension {
        self.dimension
    }

    /// Width, height and layers, without the apron.
    #[inline]
    pub fn size(&self) -> [u32; 3] {
        self.size
    }

    /// The apron's thickness along an axis: 1 or 0.
    #[inline]
    pub fn apron(&self, axis: usize) -> i32 {
        i32::from(axis < self.dimension.axes())
    }

    #[inline]
    fn padded(&self, axis: usize) -> usize {
        self.size[axis] as usize + 2 * self.apron(axis) as usize
    }

    /// Words from one texel to the next along each axis.
    #[inline]
    pub fn strides(&self) -> [usize; 3] {
        [1, self.padded(0), self.padded(0) * self.padded(1)]
    }

    /// A texel's place in [`Self::words`]. The apron is at -1 and at the size.
    #[inline]
    pub fn index(&self, at: [i32; 3]) -> usize {
        let strides = self.strides();
        (0..3).map(|axis| (at[axis] + self.apron(axis)) as usize * strides[axis]).sum()
    }

    /// All texels, the apron's too.
    #[inline]
    pub fn words(&self) -> &[u32] {
        &self.words
    }

    /// All texels, the apron's too.
    #[inline]
    pub fn words_mut(&mut self) -> &mut [u32] {
        &mut self.words
    }
}
