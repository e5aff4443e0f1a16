//! The format and size of an image.

use cullet_pipeline::Dimension;

use crate::format::{BaseFormat, InternalFormat};

/// Everything about an image but its texels.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Shape {
    pub format: InternalFormat,
    /// A cube's face has two.
    pub dimension: Dimension,
    /// Without the border, and 1 along axes that the image lacks.
    pub size: [u32; 3],
    pub has_border: bool,
}

impl Shape {
    pub(crate) fn base(self) -> BaseFormat {
        self.format.base()
    }

    /// The border's thickness along an axis.
    pub(crate) fn border(self, axis: usize) -> u32 {
        u32::from(self.has_border && axis < self.dimension.axes())
    }

    /// The size with the border, which is how GL counts.
    pub(crate) fn outer_size(self) -> [u32; 3] {
        [0, 1, 2].map(|axis| self.size[axis] + 2 * self.border(axis))
    }

    pub(crate) fn is_empty(self) -> bool {
        self.size.contains(&0)
    }

    /// The shape of the next mipmap level.
    pub(crate) fn halved(self) -> Self {
        Self { size: self.size.map(|side| (side / 2).max(1)), ..self }
    }

    /// Whether two images may be parts of one texture in the same place.
    pub(crate) fn matches(self, other: Self) -> bool {
        let texel = |format: InternalFormat| (format.base(), format.encoding());
        texel(self.format) == texel(other.format) && self.size == other.size && self.has_border == other.has_border
    }

    /// Turns a place counted from the border's corner into one counted from the first texel inside it.
    pub(super) fn inner(self, at: [u32; 3]) -> [i32; 3] {
        [0, 1, 2].map(|axis| at[axis] as i32 - self.border(axis) as i32)
    }
}
