//! The kinds of texture, and the images within one.

use cullet_pipeline::{Dimension, MAX_SIZE};

use crate::base::Result;

gl_enum! {
    /// A kind of texture. Each texture unit has one of each bound.
    pub enum TextureTarget {
        Texture1D: GL_TEXTURE_1D = 0x0DE0,
        Texture2D: GL_TEXTURE_2D = 0x0DE1,
        Texture3D: GL_TEXTURE_3D = 0x806F,
        CubeMap: GL_TEXTURE_CUBE_MAP = 0x8513,
    }
}

/// How many kinds of texture there are.
pub(crate) const TARGETS: usize = 4;

impl TextureTarget {
    pub(crate) fn dimension(self) -> Dimension {
        [Dimension::One, Dimension::Two, Dimension::Three, Dimension::Cube][self as usize]
    }

    pub(crate) fn faces(self) -> u32 {
        if self == Self::CubeMap { 6 } else { 1 }
    }

    /// The longest side of level 0.
    pub(crate) fn max_size(self) -> u32 {
        match self {
            Self::Texture1D | Self::Texture2D => MAX_SIZE,
            Self::Texture3D => 512,
            Self::CubeMap => MAX_SIZE / 2,
        }
    }

    pub(super) fn last_level(self) -> u32 {
        self.max_size().ilog2()
    }

    pub(crate) fn check_level(self, level: u32) -> Result<()> {
        ensure!(level <= self.last_level(), InvalidValue, "level {level} is beyond {}", self.last_level());
        Ok(())
    }
}

gl_enum! {
    /// Where an image goes: into a bound texture, into a face of the bound cube map, or into a proxy, which only
    /// tells whether the image would be accepted.
    pub enum ImageTarget {
        CubeMapPositiveX: GL_TEXTURE_CUBE_MAP_POSITIVE_X = 0x8515,
        CubeMapNegativeX: GL_TEXTURE_CUBE_MAP_NEGATIVE_X = 0x8516,
        CubeMapPositiveY: GL_TEXTURE_CUBE_MAP_POSITIVE_Y = 0x8517,
        CubeMapNegativeY: GL_TEXTURE_CUBE_MAP_NEGATIVE_Y = 0x8518,
        CubeMapPositiveZ: GL_TEXTURE_CUBE_MAP_POSITIVE_Z = 0x8519,
        CubeMapNegativeZ: GL_TEXTURE_CUBE_MAP_NEGATIVE_Z = 0x851A,
        Texture1D: GL_TEXTURE_1D = 0x0DE0,
        Texture2D: GL_TEXTURE_2D = 0x0DE1,
        Texture3D: GL_TEXTURE_3D = 0x806F,
        Proxy1D: GL_PROXY_TEXTURE_1D = 0x8063,
        Proxy2D: GL_PROXY_TEXTURE_2D = 0x8064,
        Proxy3D: GL_PROXY_TEXTURE_3D = 0x8070,
        ProxyCubeMap: GL_PROXY_TEXTURE_CUBE_MAP = 0x851B,
    }
}

impl ImageTarget {
    /// The faces of a cube map, in GL's order.
    pub const CUBE_FACES: [Self; 6] = [
        Self::CubeMapPositiveX,
        Self::CubeMapNegativeX,
        Self::CubeMapPositiveY,
        Self::CubeMapNegativeY,
        Self::CubeMapPositiveZ,
        Self::CubeMapNegativeZ,
    ];

    /// Whether it is a proxy, for which no pixels are read.
    pub fn is_proxy(self) -> bool {
        matches!(self, Self::Proxy1D | Self::Proxy2D | Self::Proxy3D | Self::ProxyCubeMap)
    }

    pub(crate) fn texture_target(self) -> TextureTarget {
        match self {
            Self::Texture1D | Self::Proxy1D => TextureTarget::Texture1D,
            Self::Texture2D | Self::Proxy2D => TextureTarget::Texture2D,
            Self::Texture3D | Self::Proxy3D => TextureTarget::Texture3D,
            _ => TextureTarget::CubeMap,
        }
    }

    /// The shape of one image.
    pub(crate) fn dimension(self) -> Dimension {
        match self.texture_target().dimension() {
            Dimension::Cube => Dimension::Two,
            dimension => dimension,
        }
    }

    pub(crate) fn image(self, level: u32) -> ImageId {
        ImageId { level, face: Self::CUBE_FACES.iter().position(|&face| face == self).unwrap_or(0) as u32 }
    }

    /// For calls that come in one form for each number of axes.
    pub(crate) fn check_dimension(self, dimension: Dimension) -> Result<()> {
        let axes = dimension.axes();
        ensure!(self.dimension() == dimension, InvalidEnum, "{self:?} takes no {axes}-dimensional image");
        Ok(())
    }

    pub(crate) fn check_not_proxy(self) -> Result<()> {
        ensure!(!self.is_proxy(), InvalidEnum, "{self:?} holds no texels");
        Ok(())
    }
}

/// An image's place in its texture. The faces of a level sort next to each other.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct ImageId {
    pub level: u32,
    pub face: u32,
}
