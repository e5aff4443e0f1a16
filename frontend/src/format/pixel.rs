//! How an image in the caller's memory is described.

use cullet_pipeline::Scalar;

use super::element::Field;
use crate::base::Result;

gl_enum! {
    /// The components of a pixel, in their order.
    pub enum PixelFormat {
        /// An index that the pixel maps turn into a colour. It cannot be read back.
        ColorIndex: GL_COLOR_INDEX = 0x1900,
        StencilIndex: GL_STENCIL_INDEX = 0x1901,
        DepthComponent: GL_DEPTH_COMPONENT = 0x1902,
        DepthStencil: GL_DEPTH_STENCIL = 0x84F9,
        Red: GL_RED = 0x1903,
        Green: GL_GREEN = 0x1904,
        Blue: GL_BLUE = 0x1905,
        Alpha: GL_ALPHA = 0x1906,
        /// Red and green, as in later versions of OpenGL.
        Rg: GL_RG = 0x8227,
        Rgb: GL_RGB = 0x1907,
        Bgr: GL_BGR = 0x80E0,
        Rgba: GL_RGBA = 0x1908,
        Bgra: GL_BGRA = 0x80E1,
        /// Read from a framebuffer, it is the sum of red, green and blue.
        Luminance: GL_LUMINANCE = 0x1909,
        LuminanceAlpha: GL_LUMINANCE_ALPHA = 0x190A,
    }
}

gl_enum! {
    /// How a pixel's components are stored.
    ///
    /// The types with digits in their names pack a whole pixel into one number, in fields of those many bits from the
    /// highest down. The first component has the highest field or, if the name ends in `Rev`, the lowest.
    pub enum PixelType {
        /// One bit for each index.
        Bitmap: GL_BITMAP = 0x1A00,
        UnsignedByte: GL_UNSIGNED_BYTE = 0x1401,
        Byte: GL_BYTE = 0x1400,
        UnsignedShort: GL_UNSIGNED_SHORT = 0x1403,
        Short: GL_SHORT = 0x1402,
        UnsignedInt: GL_UNSIGNED_INT = 0x1405,
        Int: GL_INT = 0x1404,
        Float: GL_FLOAT = 0x1406,
        UnsignedByte332: GL_UNSIGNED_BYTE_3_3_2 = 0x8032,
        UnsignedByte233Rev: GL_UNSIGNED_BYTE_2_3_3_REV = 0x8362,
        UnsignedShort565: GL_UNSIGNED_SHORT_5_6_5 = 0x8363,
        UnsignedShort565Rev: GL_UNSIGNED_SHORT_5_6_5_REV = 0x8364,
        UnsignedShort4444: GL_UNSIGNED_SHORT_4_4_4_4 = 0x8033,
        UnsignedShort4444Rev: GL_UNSIGNED_SHORT_4_4_4_4_REV = 0x8365,
        UnsignedShort5551: GL_UNSIGNED_SHORT_5_5_5_1 = 0x8034,
        UnsignedShort1555Rev: GL_UNSIGNED_SHORT_1_5_5_5_REV = 0x8366,
        UnsignedInt8888: GL_UNSIGNED_INT_8_8_8_8 = 0x8035,
        UnsignedInt8888Rev: GL_UNSIGNED_INT_8_8_8_8_REV = 0x8367,
        UnsignedInt1010102: GL_UNSIGNED_INT_10_10_10_2 = 0x8036,
        UnsignedInt2101010Rev: GL_UNSIGNED_INT_2_10_10_10_REV = 0x8368,
        /// Depth above stencil.
        UnsignedInt248: GL_UNSIGNED_INT_24_8 = 0x84FA,
        /// A float depth, and then a 32-bit number with stencil in its lowest byte.
        Float32UnsignedInt248Rev: GL_FLOAT_32_UNSIGNED_INT_24_8_REV = 0x8DAD,
    }
}

gl_enum! {
    /// What pixels hold, and so which buffers of a framebuffer they are copied between.
    pub enum PixelKind {
        Color: GL_COLOR = 0x1800,
        Depth: GL_DEPTH = 0x1801,
        Stencil: GL_STENCIL = 0x1802,
        DepthStencil: GL_DEPTH_STENCIL = 0x84F9,
    }
}

impl PixelKind {
    pub(crate) fn has_depth(self) -> bool {
        matches!(self, Self::Depth | Self::DepthStencil)
    }

    pub(crate) fn has_stencil(self) -> bool {
        matches!(self, Self::Stencil | Self::DepthStencil)
    }
}

impl PixelFormat {
    /// The buffers that such pixels belong in.
    pub(crate) fn kind(self) -> PixelKind {
        match self {
            Self::StencilIndex => PixelKind::Stencil,
            Self::DepthComponent => PixelKind::Depth,
            Self::DepthStencil => PixelKind::DepthStencil,
            _ => PixelKind::Color,
        }
    }

    /// For each component, its channel of RGBA. Luminance, and what is no colour, count as red.
    pub(crate) fn channels(self) -> &'static [usize] {
        match self {
            Self::Green => &[1],
            Self::Blue => &[2],
            Self::Alpha => &[3],
            Self::Rg => &[0, 1],
            Self::Rgb => &[0, 1, 2],
            Self::Bgr => &[2, 1, 0],
            Self::Rgba => &[0, 1, 2, 3],
            Self::Bgra => &[2, 1, 0, 3],
            Self::LuminanceAlpha => &[0, 3],
            _ => &[0],
        }
    }

    pub(crate) fn is_luminance(self) -> bool {
        matches!(self, Self::Luminance | Self::LuminanceAlpha)
    }
}

impl PixelType {
    /// The type of the numbers that it is made of.
    pub(crate) fn scalar(self) -> Scalar {
        match self {
            Self::Bitmap | Self::UnsignedByte | Self::UnsignedByte332 | Self::UnsignedByte233Rev => Scalar::U8,
            Self::Byte => Scalar::I8,
            Self::UnsignedShort | Self::UnsignedShort565 | Self::UnsignedShort565Rev => Scalar::U16,
            Self::UnsignedShort4444 | Self::UnsignedShort4444Rev => Scalar::U16,
            Self::UnsignedShort5551 | Self::UnsignedShort1555Rev => Scalar::U16,
            Self::Short => Scalar::I16,
            Self::UnsignedInt | Self::UnsignedInt8888 | Self::UnsignedInt8888Rev => Scalar::U32,
            Self::UnsignedInt1010102 | Self::UnsignedInt2101010Rev | Self::UnsignedInt248 => Scalar::U32,
            Self::Int => Scalar::I32,
            Self::Float | Self::Float32UnsignedInt248Rev => Scalar::F32,
        }
    }

    /// For a packed colour: the bits of each component, and whether the first lies lowest.
    fn packing(self) -> Option<(&'static [u32], bool)> {
        Some(match self {
            Self::UnsignedByte332 => (&[3, 3, 2], false),
            Self::UnsignedByte233Rev => (&[3, 3, 2], true),
            Self::UnsignedShort565 => (&[5, 6, 5], false),
            Self::UnsignedShort565Rev => (&[5, 6, 5], true),
            Self::UnsignedShort4444 => (&[4, 4, 4, 4], false),
            Self::UnsignedShort4444Rev => (&[4, 4, 4, 4], true),
            Self::UnsignedShort5551 => (&[5, 5, 5, 1], false),
            Self::UnsignedShort1555Rev => (&[5, 5, 5, 1], true),
            Self::UnsignedInt8888 => (&[8, 8, 8, 8], false),
            Self::UnsignedInt8888Rev => (&[8, 8, 8, 8], true),
            Self::UnsignedInt1010102 => (&[10, 10, 10, 2], false),
            Self::UnsignedInt2101010Rev => (&[10, 10, 10, 2], true),
            _ => return None,
        })
    }

    /// For a packed colour: where each component lies.
    pub(crate) fn fields(self) -> Option<[Field; 4]> {
        self.packing().map(|(widths, reversed)| Field::sequence(widths, reversed))
    }
}

/// The size, format and type of an image in the caller's memory.
///
/// Its first row is the bottom one. [`Context::pixel_store`](crate::Context::pixel_store) says how rows are spaced:
/// at first each starts at a multiple of four bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct PixelLayout {
    pub(crate) size: [u32; 3],
    pub(crate) format: PixelFormat,
    pub(crate) ty: PixelType,
    /// The pixel store's image height and skipped images apply.
    pub(crate) is_volume: bool,
}

impl PixelLayout {
    /// A flat image. A one-dimensional one has a height of 1.
    pub const fn new(width: u32, height: u32, format: PixelFormat, ty: PixelType) -> Self {
        Self { size: [width, height, 1], format, ty, is_volume: false }
    }

    /// A mask with one bit for each pixel: a glyph or, at 32×32, a polygon stipple.
    pub const fn bitmap(width: u32, height: u32) -> Self {
        Self::new(width, height, PixelFormat::ColorIndex, PixelType::Bitmap)
    }

    /// A stack of `depth` such images, for a three-dimensional texture.
    #[must_use]
    pub const fn with_depth(self, depth: u32) -> Self {
        Self { size: [self.size[0], self.size[1], depth], is_volume: true, ..self }
    }

    /// Checks that the format and the type go together.
    pub(crate) fn check(&self) -> Result<()> {
        use PixelFormat::{Bgra, ColorIndex, DepthStencil, Rgb, Rgba, StencilIndex};
        let Self { format, ty, .. } = *self;
        let holds_both = matches!(ty, PixelType::UnsignedInt248 | PixelType::Float32UnsignedInt248Rev);
        let is_known = match format {
            ColorIndex | StencilIndex => true,
            DepthStencil => holds_both,
            _ => ty != PixelType::Bitmap,
        };
        ensure!(is_known, InvalidEnum, "pixels of format {format:?} cannot have type {ty:?}");
        let fits = match ty.packing() {
            Some(([_, _, _], _)) => format == Rgb,
            Some(_) => matches!(format, Rgba | Bgra),
            None => holds_both == (format == DepthStencil),
        };
        ensure!(fits, InvalidOperation, "type {ty:?} does not pack the components of format {format:?}");
        Ok(())
    }

    /// The bits of one pixel.
    pub(crate) fn pixel_bits(&self) -> usize {
        let elements = match self.ty {
            PixelType::Bitmap => return 1,
            PixelType::Float32UnsignedInt248Rev => 2,
            ty if ty.packing().is_some() => 1,
            _ => self.format.channels().len(),
        };
        8 * elements * self.ty.scalar().size()
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.size.contains(&0)
    }

    /// Checks that it is one image, not a stack.
    pub(crate) fn check_flat(&self) -> Result<()> {
        ensure!(self.size[2] == 1, InvalidValue, "the call takes a flat image, not {} of them", self.size[2]);
        Ok(())
    }
}
