//! A complete texture, frozen for the draws that sample it.

use std::sync::Arc;

use crate::numeric::{DepthFormat, FILTER_BITS, LOD_BITS};
use crate::{Dimension, MAX_SIZE, Plane, TEXTURE_UNITS, Texels};

/// The most levels that a texture has.
pub const MAX_LEVELS: usize = MAX_SIZE.ilog2() as usize + 1;

/// A bias or a limit of the level of detail is held to this many levels either way.
const MAX_LOD: f32 = 256.0;

/// One mipmap level. It is never empty.
#[derive(Clone, Debug)]
pub enum Level {
    /// Colours.
    Color(Arc<Texels>),
    /// Depths, one sample to a pixel. They are sampled where they were drawn, as a shadow map is too large to copy.
    Depth(Arc<Plane>),
}

/// The numbers that steer sampling.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Sampling {
    /// Added to the level of detail, which counts from the first level.
    pub lod_bias: f32,
    /// The least and greatest level of detail after that.
    pub lod_range: [f32; 2],
    /// [`DepthFormat::max`] of a depth texture.
    pub depth_max: f32,
    /// A depth texture's border, encoded like its texels.
    pub depth_border: u32,
}

impl Sampling {
    /// Adds what a depth texture needs.
    pub fn with_depth(self, format: DepthFormat, border: f32) -> Self {
        Self { depth_max: format.max(), depth_border: format.encode(border), ..self }
    }
}

/// What [`Sampling`] says about the level of detail, in its steps. No limit is negative.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
#[allow(missing_docs)]
pub struct LodLimits {
    pub bias: i32,
    pub least: i32,
    pub most: i32,
    /// That of the last level.
    pub last: i32,
}

/// A level as generated code reads it.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default)]
pub struct LevelView {
    /// The address of the first word.
    pub words: usize,
    /// The address of a depth level's tile states.
    pub tile_states: usize,
    /// The address of a depth level's sketches.
    pub sketches: usize,
    /// Texels along each axis.
    pub size: [f32; 3],
    /// `size` times the filter's steps in a texel.
    pub filter_size: [f32; 3],
    /// The last texel along each axis.
    pub last: [i32; 3],
    /// Words in a row, or for a depth level tiles in a row.
    pub row_stride: i32,
    /// Words in a layer.
    pub layer_stride: i32,
}

/// The levels that a sampler may read, from the base level on.
#[repr(C)]
#[derive(Debug)]
pub struct Texture {
    /// The last level's fills the rest, so that every level has a next.
    views: [LevelView; MAX_LEVELS + 1],
    lod: LodLimits,
    sampling: Sampling,
    levels: Vec<Level>,
}

#[allow(missing_docs)]
impl Texture {
    pub const VIEWS_OFFSET: usize = std::mem::offset_of!(Self, views);
    pub const LOD_OFFSET: usize = std::mem::offset_of!(Self, lod);
    pub const SAMPLING_OFFSET: usize = std::mem::offset_of!(Self, sampling);

    /// From 1 to [`MAX_LEVELS`] levels, all of one kind.
    pub fn new(levels: Vec<Level>, sampling: Sampling) -> Self {
        assert!((1..=MAX_LEVELS).contains(&levels.len()) && levels.iter().all(|level| level.suits(&levels[0])));
        let last_level = levels.len() - 1;
        let views = std::array::from_fn(|index| levels[index.min(last_level)].view());
        let steps = |lod: f32| (lod.clamp(-MAX_LOD, MAX_LOD) * (1 << LOD_BITS) as f32).round_ties_even() as i32;
        let [least, most] = sampling.lod_range.map(|lod| steps(lod).max(0));
        let lod = LodLimits { bias: steps(sampling.lod_bias), least, most, last: (last_level as i32) << LOD_BITS };
        Self { views, lod, sampling, levels }
    }

    #[inline]
    pub fn lod(&self) -> &LodLimits {
        &self.lod
    }

    #[inline]
    pub fn levels(&self) -> &[Level] {
        &self.levels
    }

    #[inline]
    pub fn sampling(&self) -> &Sampling {
        &self.sampling
    }
}

impl Level {
    /// Texels along each axis.
    #[inline]
    pub fn size(&self) -> [u32; 3] {
        match self {
            Self::Color(texels) => texels.size(),
            Self::Depth(plane) => [plane.width(), plane.height(), 1],
        }
    }

    /// Whether a kernel that can read `first` can read this too.
    fn suits(&self, first: &Self) -> bool {
        let is_alike = match (self, first) {
            (Self::Color(texels), Self::Color(first)) => {
                texels.dimension() == first.dimension()
                    && (first.dimension() != Dimension::Cube || texels.size()[2] == 6)
            }
            (Self::Depth(plane), Self::Depth(_)) => plane.samples() == 1,
            _ => false,
        };
        is_alike && !self.size().contains(&0)
    }

    fn view(&self) -> LevelView {
        let layout = match self {
            Self::Color(texels) => {
                let [_, row_stride, layer_stride] = texels.strides();
                LevelView {
                    words: texels.words().as_ptr().expose_provenance(),
                    row_stride: row_stride as i32,
                    layer_stride: layer_stride as i32,
                    ..LevelView::default()
                }
            }
            Self::Depth(plane) => plane.layout(),
        };
        LevelView {
            size: self.size().map(|side| side as f32),
            filter_size: self.size().map(|side| (side << FILTER_BITS) as f32),
            last: self.size().map(|side| side as i32 - 1),
            ..layout
        }
    }
}

/// The texture of each unit that the key enables. It must have the shape and kind that its sampler's key names.
pub type Textures = [Option<Arc<Texture>>; TEXTURE_UNITS];
