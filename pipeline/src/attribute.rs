//! What a vertex carries, and how arrays store it.

use crate::TEXTURE_UNITS;

/// One input of the vertex stages. Each is read from an array or is constant over the draw.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Attribute(u8);

/// A property of a material. Materials are attributes because GL lets them change at every vertex.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[allow(missing_docs)]
pub enum MaterialProperty {
    Emission,
    Ambient,
    Diffuse,
    Specular,
    /// The specular exponent, in the first component.
    Shininess,
}

/// The side of a facet.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[allow(missing_docs)]
pub enum Side {
    Front,
    Back,
}

#[allow(missing_docs)]
impl Attribute {
    pub const POSITION: Self = Self(0);
    pub const NORMAL: Self = Self(1);
    pub const COLOR: Self = Self(2);
    pub const SECONDARY_COLOR: Self = Self(3);
    pub const FOG_COORD: Self = Self(4);
    const FIRST_TEX_COORD: u8 = 5;
    const FIRST_MATERIAL: u8 = Self::FIRST_TEX_COORD + TEXTURE_UNITS as u8;
    /// For each side, one for each [`MaterialProperty`].
    const MATERIAL_PROPERTIES: u8 = 5;
    /// How many attributes there are.
    pub const COUNT: usize = Self::FIRST_MATERIAL as usize + 2 * Self::MATERIAL_PROPERTIES as usize;

    #[inline]
    pub const fn tex_coord(unit: usize) -> Self {
        assert!(unit < TEXTURE_UNITS);
        Self(Self::FIRST_TEX_COORD + unit as u8)
    }

    #[inline]
    pub const fn material(side: Side, property: MaterialProperty) -> Self {
        Self(Self::FIRST_MATERIAL + Self::MATERIAL_PROPERTIES * side as u8 + property as u8)
    }

    /// Its place in an array of [`Self::COUNT`].
    #[inline]
    pub const fn index(self) -> usize {
        self.0 as usize
    }

    /// Every attribute, in the order of [`Self::index`].
    pub fn all() -> impl Iterator<Item = Self> + Clone {
        (0..Self::COUNT as u8).map(Self)
    }
}

/// The type of one component in an array, in the host's byte order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[allow(missing_docs)]
pub enum Scalar {
    I8,
    U8,
    I16,
    U16,
    I32,
    U32,
    F32,
    F64,
}

impl Scalar {
    /// Its size in bytes.
    #[inline]
    pub const fn size(self) -> usize {
        match self {
            Self::I8 | Self::U8 => 1,
            Self::I16 | Self::U16 => 2,
            Self::I32 | Self::U32 | Self::F32 => 4,
            Self::F64 => 8,
        }
    }

    /// The `scale` and `bias` with which `c * scale + bias` maps an integer type onto 0..1 or -1..1.
    #[inline]
    pub fn normalization(self) -> Option<(f32, f32)> {
        let steps = (1u128 << (8 * self.size())) - 1;
        let step = 1.0 / steps as f32;
        match self {
            Self::U8 | Self::U16 | Self::U32 => Some((step, 0.0)),
            Self::I8 | Self::I16 | Self::I32 => Some((2.0 * step, step)),
            Self::F32 | Self::F64 => None,
        }
    }
}

/// How an array stores one attribute of one vertex. Missing components are those of `(0, 0, 0, 1)`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Format {
    /// The components' type.
    pub scalar: Scalar,
    /// From 1 to 4.
    pub components: u8,
    /// Whether [`Scalar::normalization`] applies.
    pub normalized: bool,
}

impl Format {
    /// A colour as four bytes.
    pub const RGBA8: Self = Self { scalar: Scalar::U8, components: 4, normalized: true };

    /// `components` floats.
    pub const fn floats(components: u8) -> Self {
        Self { scalar: Scalar::F32, components, normalized: false }
    }

    /// Its size in bytes.
    #[inline]
    pub const fn size(self) -> usize {
        self.scalar.size() * self.components as usize
    }
}

/// The format of each attribute that comes from an array, by [`Attribute::index`].
pub type Formats = [Option<Format>; Attribute::COUNT];

/// An attribute's array, as a kernel reads it: vertex `i` starts at byte `i * stride`.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default)]
pub struct Stream<'a> {
    address: usize,
    stride: usize,
    bytes: &'a [u8],
}

impl<'a> Stream<'a> {
    /// Where generated code finds the first byte's address.
    pub const ADDRESS_OFFSET: usize = std::mem::offset_of!(Self, address);
    /// Where generated code finds the stride.
    pub const STRIDE_OFFSET: usize = std::mem::offset_of!(Self, stride);

    /// A stream over `bytes`. No kernel reads past the last vertex that it is given.
    #[inline]
    pub fn new(bytes: &'a [u8], stride: usize) -> Self {
        Self { address: bytes.as_ptr().expose_provenance(), stride, bytes }
    }

    /// The bytes from vertex `index` on.
    #[inline]
    pub fn vertex(&self, index: u32) -> &'a [u8] {
        &self.bytes[index as usize * self.stride..]
    }
}

/// Each attribute's stream, by [`Attribute::index`].
pub type Streams<'a> = [Stream<'a>; Attribute::COUNT];
