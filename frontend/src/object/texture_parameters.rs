//! A texture's parameters.

use cullet_pipeline::numeric::DepthFormat;
use cullet_pipeline::{DepthChannels, DepthSampling, Filter, SamplerKey, Wrap};

use super::texture_target::TextureTarget;
use crate::base::{CompareFunc, Result, Value};
use crate::format::{BaseFormat, encode_color};
use crate::image::{Apron, Shape};

gl_enum! {
    /// A parameter of a texture.
    pub enum TexParameter {
        /// A [`TextureFilter`], at first `NearestMipmapLinear`: without mipmaps, that leaves a texture incomplete.
        MinFilter: GL_TEXTURE_MIN_FILTER = 0x2801,
        /// [`TextureFilter::Nearest`] or, as at first, [`TextureFilter::Linear`].
        MagFilter: GL_TEXTURE_MAG_FILTER = 0x2800,
        /// A [`TextureWrap`], at first `Repeat`.
        WrapS: GL_TEXTURE_WRAP_S = 0x2802,
        /// A [`TextureWrap`], at first `Repeat`.
        WrapT: GL_TEXTURE_WRAP_T = 0x2803,
        /// A [`TextureWrap`], at first `Repeat`.
        WrapR: GL_TEXTURE_WRAP_R = 0x8072,
        /// A colour.
        BorderColor: GL_TEXTURE_BORDER_COLOR = 0x1004,
        /// From 0 to 1. It has no effect.
        Priority: GL_TEXTURE_PRIORITY = 0x8066,
        /// Always true, and cannot be set.
        Resident: GL_TEXTURE_RESIDENT = 0x8067,
        /// The least level of detail.
        MinLod: GL_TEXTURE_MIN_LOD = 0x813A,
        /// The greatest level of detail.
        MaxLod: GL_TEXTURE_MAX_LOD = 0x813B,
        /// Added to the level of detail.
        LodBias: GL_TEXTURE_LOD_BIAS = 0x8501,
        /// The first level that is sampled.
        BaseLevel: GL_TEXTURE_BASE_LEVEL = 0x813C,
        /// The last level that may be sampled.
        MaxLevel: GL_TEXTURE_MAX_LEVEL = 0x813D,
        /// A [`DepthTextureMode`].
        DepthMode: GL_DEPTH_TEXTURE_MODE = 0x884B,
        /// A [`TextureCompareMode`].
        CompareMode: GL_TEXTURE_COMPARE_MODE = 0x884C,
        /// A [`CompareFunc`].
        CompareFunc: GL_TEXTURE_COMPARE_FUNC = 0x884D,
        /// Whether each change to the base level makes the other levels anew.
        GenerateMipmap: GL_GENERATE_MIPMAP = 0x8191,
    }
}

impl TexParameter {
    /// How many numbers its value has.
    pub fn components(self) -> usize {
        if self == Self::BorderColor { 4 } else { 1 }
    }
}

gl_enum! {
    /// How texels are weighed within a mipmap level, and how levels are.
    pub enum TextureFilter {
        Nearest: GL_NEAREST = 0x2600,
        Linear: GL_LINEAR = 0x2601,
        NearestMipmapNearest: GL_NEAREST_MIPMAP_NEAREST = 0x2700,
        LinearMipmapNearest: GL_LINEAR_MIPMAP_NEAREST = 0x2701,
        NearestMipmapLinear: GL_NEAREST_MIPMAP_LINEAR = 0x2702,
        LinearMipmapLinear: GL_LINEAR_MIPMAP_LINEAR = 0x2703,
    }
}

impl TextureFilter {
    fn within_level(self) -> Filter {
        match self {
            Self::Nearest | Self::NearestMipmapNearest | Self::NearestMipmapLinear => Filter::Nearest,
            _ => Filter::Linear,
        }
    }

    pub(crate) fn between_levels(self) -> Option<Filter> {
        match self {
            Self::Nearest | Self::Linear => None,
            Self::NearestMipmapNearest | Self::LinearMipmapNearest => Some(Filter::Nearest),
            Self::NearestMipmapLinear | Self::LinearMipmapLinear => Some(Filter::Linear),
        }
    }
}

gl_enum! {
    /// What a texture coordinate outside 0..1 finds.
    pub enum TextureWrap {
        Repeat: GL_REPEAT = 0x2901,
        MirroredRepeat: GL_MIRRORED_REPEAT = 0x8370,
        ClampToEdge: GL_CLAMP_TO_EDGE = 0x812F,
        /// A linear filter reaches halfway into the border.
        Clamp: GL_CLAMP = 0x2900,
        ClampToBorder: GL_CLAMP_TO_BORDER = 0x812D,
    }
}

gl_enum! {
    /// The channels in which a depth texture's value appears.
    pub enum DepthTextureMode {
        Luminance: GL_LUMINANCE = 0x1909,
        Intensity: GL_INTENSITY = 0x8049,
        Alpha: GL_ALPHA = 0x1906,
    }
}

impl DepthTextureMode {
    pub(crate) fn base(self) -> BaseFormat {
        [BaseFormat::Luminance, BaseFormat::Intensity, BaseFormat::Alpha][self as usize]
    }

    fn channels(self) -> DepthChannels {
        [DepthChannels::Luminance, DepthChannels::Intensity, DepthChannels::Alpha][self as usize]
    }
}

gl_enum! {
    /// Whether a depth texture gives its depths, or how they compare with the r coordinate.
    pub enum TextureCompareMode {
        None: GL_NONE = 0,
        CompareRToTexture: GL_COMPARE_R_TO_TEXTURE = 0x884E,
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Parameters {
    pub min_filter: TextureFilter,
    mag_filter: TextureFilter,
    wrap: [TextureWrap; 3],
    pub border_color: [f32; 4],
    pub priority: f32,
    pub min_lod: f32,
    pub max_lod: f32,
    pub lod_bias: f32,
    pub base_level: u32,
    pub max_level: u32,
    pub depth_mode: DepthTextureMode,
    compare_mode: TextureCompareMode,
    compare_func: CompareFunc,
    pub generate_mipmap: bool,
}

impl Default for Parameters {
    fn default() -> Self {
        Self {
            min_filter: TextureFilter::NearestMipmapLinear,
            mag_filter: TextureFilter::Linear,
            wrap: [TextureWrap::Repeat; 3],
            border_color: [0.0; 4],
            priority: 1.0,
            min_lod: -1000.0,
            max_lod: 1000.0,
            lod_bias: 0.0,
            base_level: 0,
            max_level: 1000,
            depth_mode: DepthTextureMode::Luminance,
            compare_mode: TextureCompareMode::None,
            compare_func: CompareFunc::LessOrEqual,
            generate_mipmap: false,
        }
    }
}

impl Parameters {
    pub(crate) fn with(mut self, parameter: TexParameter, value: &Value) -> Result<Self> {
        let level = || {
            let level = value.integer()?;
            u32::try_from(level).map_err(|_| error!(InvalidValue, "level {level} is negative"))
        };
        match parameter {
            TexParameter::MinFilter => self.min_filter = value.enumerant()?,
            TexParameter::MagFilter => {
                self.mag_filter = value.enumerant()?;
                ensure!(self.mag_filter.between_levels().is_none(), InvalidEnum, "magnification uses no mipmaps");
            }
            TexParameter::WrapS => self.wrap[0] = value.enumerant()?,
            TexParameter::WrapT => self.wrap[1] = value.enumerant()?,
            TexParameter::WrapR => self.wrap[2] = value.enumerant()?,
            TexParameter::BorderColor => self.border_color = value.color()?.map(|channel| channel.clamp(0.0, 1.0)),
            TexParameter::Priority => self.priority = value.scalar()?.clamp(0.0, 1.0),
            TexParameter::Resident => return Err(error!(InvalidEnum, "residence cannot be set")),
            TexParameter::MinLod => self.min_lod = value.scalar()?,
            TexParameter::MaxLod => self.max_lod = value.scalar()?,
            TexParameter::LodBias => self.lod_bias = value.scalar()?,
            TexParameter::BaseLevel => self.base_level = level()?,
            TexParameter::MaxLevel => self.max_level = level()?,
            TexParameter::DepthMode => self.depth_mode = value.enumerant()?,
            TexParameter::CompareMode => self.compare_mode = value.enumerant()?,
            TexParameter::CompareFunc => self.compare_func = value.enumerant()?,
            TexParameter::GenerateMipmap => self.generate_mipmap = value.boolean()?,
        }
        Ok(self)
    }

    pub(crate) fn get(&self, parameter: TexParameter) -> Value {
        match parameter {
            TexParameter::MinFilter => self.min_filter.into(),
            TexParameter::MagFilter => self.mag_filter.into(),
            TexParameter::WrapS => self.wrap[0].into(),
            TexParameter::WrapT => self.wrap[1].into(),
            TexParameter::WrapR => self.wrap[2].into(),
            TexParameter::BorderColor => Value::normalized(self.border_color),
            TexParameter::Priority => Value::normalized([self.priority]),
            TexParameter::Resident => true.into(),
            TexParameter::MinLod => self.min_lod.into(),
            TexParameter::MaxLod => self.max_lod.into(),
            TexParameter::LodBias => self.lod_bias.into(),
            TexParameter::BaseLevel => self.base_level.into(),
            TexParameter::MaxLevel => self.max_level.into(),
            TexParameter::DepthMode => self.depth_mode.into(),
            TexParameter::CompareMode => self.compare_mode.into(),
            TexParameter::CompareFunc => self.compare_func.into(),
            TexParameter::GenerateMipmap => self.generate_mipmap.into(),
        }
    }

    fn wraps(&self, shape: Shape) -> [Wrap; 3] {
        let is_nearest = [self.min_filter, self.mag_filter].map(TextureFilter::within_level) == [Filter::Nearest; 2];
        std::array::from_fn(|axis| match self.wrap[axis] {
            _ if axis >= shape.dimension.axes() => Wrap::Repeat,
            TextureWrap::Repeat => Wrap::Repeat,
            TextureWrap::MirroredRepeat => Wrap::MirroredRepeat,
            TextureWrap::Clamp if !is_nearest => Wrap::Clamp,
            TextureWrap::Clamp | TextureWrap::ClampToEdge => Wrap::ClampToEdge,
            TextureWrap::ClampToBorder => Wrap::ClampToBorder,
        })
    }

    pub(crate) fn apron(&self, shape: Shape) -> Apron {
        Apron::Wrapped { wrap: self.wraps(shape), border_color: shape.base().expand(encode_color(self.border_color)) }
    }

    /// For a texture whose base level has this shape.
    pub(super) fn sampler_key(&self, target: TextureTarget, shape: Shape) -> SamplerKey {
        let compares = self.compare_mode == TextureCompareMode::CompareRToTexture;
        SamplerKey {
            dimension: target.dimension(),
            projective: false,
            // Coordinates never leave a cube's face, so its apron alone decides what lies beyond.
            wrap: if target == TextureTarget::CubeMap {
                [Wrap::Clamp, Wrap::Clamp, Wrap::Repeat]
            } else {
                self.wraps(shape)
            },
            magnify: self.mag_filter.within_level(),
            minify: self.min_filter.within_level(),
            mipmap: self.min_filter.between_levels(),
            depth: shape.format.depth_format().filter(|_| target != TextureTarget::CubeMap).map(|format| {
                DepthSampling {
                    float: format == DepthFormat::Float,
                    compare: compares.then(|| self.compare_func.key()),
                    channels: self.depth_mode.channels(),
                }
            }),
        }
    }
}
