//! Texture objects: when their images are complete, and what a sampler gets from them.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;
use std::sync::Arc;

use cullet_pipeline::{SamplerKey, Sampling, Texture};
use cullet_tiler::Renderer;

use super::texture_parameters::Parameters;
use super::texture_target::{ImageId, TextureTarget};
use crate::base::{Lock, OrGl, Result};
use crate::format::BaseFormat;
use crate::image::{Apron, Image, Shape};

/// The greatest total bias of the level of detail.
pub(crate) const MAX_LOD_BIAS: f32 = 16.0;

pub(crate) struct TextureObject {
    pub name: u32,
    pub target: TextureTarget,
    pub state: Lock<TextureState>,
}

impl TextureObject {
    pub(crate) fn new(name: u32, target: TextureTarget) -> Arc<Self> {
        let state = TextureState { target, parameters: Parameters::default(), images: BTreeMap::new(), sampled: None };
        Arc::new(Self { name, target, state: Lock::new(state) })
    }
}

pub(crate) struct TextureState {
    target: TextureTarget,
    pub(crate) parameters: Parameters,
    pub images: BTreeMap<ImageId, Image>,
    /// The last answer of [`Self::sampled`], while nothing has changed.
    sampled: Option<(Surroundings, Option<Sampled>)>,
}

/// The state outside a texture that changes how it is sampled.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Surroundings {
    pub lod_bias: f32,
    pub seamless: bool,
}

/// A complete texture, as a draw needs it.
#[derive(Clone)]
pub(crate) struct Sampled {
    pub texture: Arc<Texture>,
    pub key: SamplerKey,
    /// The channels that the environment sees.
    pub base: BaseFormat,
}

impl TextureState {
    /// Must come before any change. Returns how many texels draws may have been given since the last one.
    pub(crate) fn forget_sampled(&mut self) -> u64 {
        let Some((_, Some(Sampled { texture, .. }))) = self.sampled.take() else { return 0 };
        texture.levels().iter().map(|level| level.size().map(u64::from).iter().product::<u64>()).sum()
    }

    pub(crate) fn shape(&self, id: ImageId) -> Option<Shape> {
        self.images.get(&id).map(|image| image.shape)
    }

    /// The shape of a level whose faces are all there, alike and not empty.
    pub(crate) fn level_shape(&self, level: u32) -> Option<Shape> {
        let first = self.shape(ImageId { level, face: 0 }).filter(|shape| !shape.is_empty())?;
        let is_alike = |face| self.shape(ImageId { level, face }).is_some_and(|shape| shape.matches(first));
        (1..self.target.faces()).all(is_alike).then_some(first)
    }

    /// The levels of a full set of mipmaps for a base level of this shape.
    fn mipmap_levels(&self, base: Shape) -> RangeInclusive<u32> {
        let Parameters { base_level, max_level, .. } = self.parameters;
        let halvings = base.size.into_iter().fold(1, u32::max).ilog2();
        base_level..=max_level.min(base_level + halvings)
    }

    /// The base level's shape and the levels that are sampled, if the texture is complete.
    fn complete_levels(&self) -> Option<(Shape, RangeInclusive<u32>)> {
        let base_level = self.parameters.base_level;
        let base = self.level_shape(base_level)?;
        if self.parameters.min_filter.between_levels().is_none() {
            return Some((base, base_level..=base_level));
        }
        let levels = self.mipmap_levels(base);
        let expected = std::iter::successors(Some(base), |shape| Some(shape.halved()));
        let is_there = |(level, expected)| self.level_shape(level).is_some_and(|shape| shape.matches(expected));
        (!levels.is_empty() && levels.clone().zip(expected).all(is_there)).then_some((base, levels))
    }

    /// Makes a face's mipmaps from its base level, if it has one.
    pub(crate) fn generate_mipmaps(&mut self, renderer: &mut Renderer, face: u32) -> Result<()> {
        let base_level = self.parameters.base_level;
        let base = self.shape(ImageId { level: base_level, face }).filter(|shape| !shape.is_empty());
        for level in base.into_iter().flat_map(|base| self.mipmap_levels(base).skip(1)).collect::<Vec<_>>() {
            let Some(larger) = self.images.get_mut(&ImageId { level: level - 1, face }) else { break };
            let image = larger.halved(renderer)?;
            self.images.insert(ImageId { level, face }, image);
        }
        Ok(())
    }

    /// `None` if the texture is incomplete.
    #[inline]
    pub(crate) fn sampled(&mut self, renderer: &mut Renderer, surroundings: Surroundings) -> Result<Option<Sampled>> {
        match &self.sampled {
            Some((known, sampled)) if *known == surroundings => Ok(sampled.clone()),
            _ => self.freeze(renderer, surroundings),
        }
    }

    fn freeze(&mut self, renderer: &mut Renderer, surroundings: Surroundings) -> Result<Option<Sampled>> {
        self.forget_sampled();
        // The last draw's textures are being replaced. Texels that they still held could not be changed in place.
        renderer.state.release_textures();
        let Some((shape, range)) = self.complete_levels() else {
            self.sampled = Some((surroundings, None));
            return Ok(None);
        };
        let parameters = self.parameters;
        let apron = match self.target {
            TextureTarget::CubeMap if surroundings.seamless => Apron::Seamless,
            _ => parameters.apron(shape),
        };
        let (mut levels, mut may_change) = (Vec::new(), false);
        for level in range {
            let faces = self.images.range_mut(ImageId { level, face: 0 }..ImageId { level: level + 1, face: 0 });
            let mut faces: Vec<&mut Image> = faces.map(|(_, image)| image).collect();
            let is_leased = || faces.iter().any(|face| face.is_leased());
            if is_leased() {
                // A lease that only queued draws hold ends with them.
                renderer.flush().or_gl()?;
                may_change |= is_leased();
            }
            levels.push(Image::level(&mut faces, renderer, apron, parameters.depth_mode.base())?);
        }
        let mut sampling = Sampling {
            lod_bias: (parameters.lod_bias + surroundings.lod_bias).clamp(-MAX_LOD_BIAS, MAX_LOD_BIAS),
            lod_range: [parameters.min_lod, parameters.max_lod],
            ..Sampling::default()
        };
        let mut base = shape.base();
        if let Some(format) = shape.format.depth_format() {
            sampling = sampling.with_depth(format, parameters.border_color[0]);
            base = parameters.depth_mode.base();
        }
        let texture = Arc::new(Texture::new(levels, sampling));
        let sampled = Some(Sampled { texture, key: parameters.sampler_key(self.target, shape), base });
        if !may_change {
            self.sampled = Some((surroundings, sampled.clone()));
        }
        Ok(sampled)
    }
}
