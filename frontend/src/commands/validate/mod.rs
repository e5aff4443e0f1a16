//! Turns GL's state into the engine's keys and uniforms, redoing only what has changed.

mod fragment;
mod reads;
mod setup;
mod uniforms;
mod vertex;

use cullet_pipeline::numeric::Color;
use cullet_pipeline::{
    Attribute, Dimension, FragmentKey, LIGHTS, LightKey, MaterialProperty, Side, StateKey, TEXTURE_UNITS, TexCoordKey,
    TextureStage,
};

use crate::Context;
use crate::base::{OrGl, Result};
use crate::commands::call::{Dirty, Purpose};
use crate::commands::capability::Capability;
use crate::commands::framebuffer::DrawTarget;
use crate::commands::geometry::{EDGE_FLAG, SlotSet, Supplied};
use crate::commands::state::MaterialParameter;
use crate::commands::texture::DrawTextures;

/// What the key takes from a draw's arrays and current values.
#[derive(Clone, Copy, Default, PartialEq)]
struct Inputs {
    /// For each unit, whether q may differ from one.
    projective: [bool; TEXTURE_UNITS],
    /// Whether a material may have highlights.
    glossy: bool,
}

/// The slots whose current values [`Inputs`] depend on.
#[inline]
fn slots_in_key() -> SlotSet {
    let tex_coords = (0..TEXTURE_UNITS).map(Attribute::tex_coord);
    let speculars = [Side::Front, Side::Back].map(|side| Attribute::material(side, MaterialProperty::Specular));
    tex_coords.chain(speculars).map(Attribute::index).collect()
}

/// Results of one step of validation that later steps need.
#[derive(Default)]
pub(crate) struct Derived {
    pub target: DrawTarget,
    purpose: Purpose,
    stages: [Option<TextureStage>; TEXTURE_UNITS],
    environment_colors: [Color; TEXTURE_UNITS],
    lights: [Option<LightKey>; LIGHTS],
    tex_coords: [TexCoordKey; TEXTURE_UNITS],
    /// For each unit, whether generation or the matrix may take q away from one.
    makes_q: [bool; TEXTURE_UNITS],
    inputs: Inputs,
    /// Whether the key reads the normal matrix, which is not worked out otherwise.
    needs_normals: bool,
    /// By kind of primitive.
    reads: [reads::Reads; 3],
    /// The arrays that `inputs` were worked out for.
    supplied: Supplied,
}

impl Context {
    /// Brings the engine's state up to date for drawing.
    pub(crate) fn validate(&mut self) -> Result<()> {
        self.prepare(Purpose::Draw, Supplied::default())
    }

    /// Brings the engine's state up to date for tracing.
    pub(crate) fn validate_for_trace(&mut self) -> Result<()> {
        self.prepare(Purpose::Trace, Supplied::default())
    }

    /// Brings the engine's state up to date for a draw from these arrays.
    pub(crate) fn prepare(&mut self, purpose: Purpose, arrays: Supplied) -> Result<()> {
        if std::mem::replace(&mut self.derived.purpose, purpose) != purpose {
            self.dirty |= Dirty::KEY;
        }
        if purpose == Purpose::Draw {
            self.follow_surface();
        }
        // From one draw to the next, most programs change only a matrix and some current values.
        let stale = self.current.stale.without(arrays.slots);
        if !self.dirty.difference(Dirty::TRANSFORM).is_empty() {
            self.update_all_but_transform(arrays)?;
        } else if self.derived.supplied != arrays || !stale.within(slots_in_key()).is_empty() {
            self.update_inputs(arrays);
            self.refresh(Dirty::KEY, Self::update_key);
        }
        self.update_constants(arrays.slots);
        self.refresh(Dirty::TRANSFORM, Self::update_transform);
        Ok(())
    }

    #[inline(never)]
    fn update_all_but_transform(&mut self, arrays: Supplied) -> Result<()> {
        if self.derived.purpose == Purpose::Draw {
            self.validate_target()?;
            if self.dirty.contains(Dirty::TEXTURES) {
                self.update_textures()?;
            }
        }
        self.refresh(Dirty::CONSTANTS, |gl| gl.current.stale = SlotSet::ALL);
        self.refresh(Dirty::LIGHTS, Self::update_lights);
        self.refresh(Dirty::TEX_COORDS, Self::update_tex_coords);
        self.update_inputs(arrays);
        self.refresh(Dirty::KEY, Self::update_key);
        self.refresh(Dirty::VIEWPORT, Self::update_viewport);
        self.refresh(Dirty::RASTER, Self::update_raster);
        self.refresh(Dirty::FRAGMENT, Self::update_fragment);
        Ok(())
    }

    #[inline]
    fn refresh(&mut self, part: Dirty, update: impl FnOnce(&mut Self)) {
        if self.dirty.contains(part) {
            self.dirty.remove(part);
            update(self);
        }
    }

    #[inline]
    pub(crate) fn validate_target(&mut self) -> Result<()> {
        self.follow_surface();
        if self.dirty.contains(Dirty::TARGET) { self.update_target() } else { Ok(()) }
    }

    fn update_target(&mut self) -> Result<()> {
        let target = DrawTarget::new(self.draw_buffers()?);
        if target.target != self.derived.target.target {
            self.finish_for_sharers()?;
        }
        self.renderer.set_target(target.target.clone()).or_gl()?;
        self.derived.target = target;
        self.dirty.remove(Dirty::TARGET);
        self.dirty |= Dirty::KEY | Dirty::VIEWPORT | Dirty::RASTER | Dirty::FRAGMENT;
        Ok(())
    }

    fn update_textures(&mut self) -> Result<()> {
        let DrawTextures { stages, textures, environment_colors } = self.draw_textures()?;
        let address = |texture: &Option<_>| texture.as_ref().map(std::sync::Arc::as_ptr);
        if !textures.iter().map(address).eq(self.renderer.state.textures.get().iter().map(address)) {
            self.renderer.state.textures.set(textures);
        }
        self.dirty.remove(Dirty::TEXTURES);
        if std::mem::replace(&mut self.derived.stages, stages) != stages {
            self.dirty |= Dirty::KEY;
        }
        // Colours that no stage reads may stay as they are.
        for unit in (0..TEXTURE_UNITS).filter(|&unit| stages[unit].is_some()) {
            if std::mem::replace(&mut self.derived.environment_colors[unit], environment_colors[unit])
                != environment_colors[unit]
            {
                self.dirty |= Dirty::FRAGMENT;
            }
        }
        Ok(())
    }

    /// Gives the engine the current values that have changed, unless arrays hide them all.
    #[inline]
    fn update_constants(&mut self, supplied: SlotSet) {
        let stale = self.current.stale.without(SlotSet::from_iter([EDGE_FLAG]));
        if !stale.without(supplied).is_empty() {
            let constants = self.renderer.state.constants.edit();
            stale.iter().for_each(|slot| constants[slot] = self.current.slot(slot));
            self.current.stale = SlotSet::default();
        }
    }

    /// Notes what the attributes mean for the key.
    fn update_inputs(&mut self, arrays: Supplied) {
        self.derived.supplied = arrays;
        let inputs = Inputs {
            projective: std::array::from_fn(|unit| self.is_projective(unit, arrays)),
            glossy: self.enabled.has(Capability::Lighting) && self.is_glossy(arrays.slots),
        };
        if std::mem::replace(&mut self.derived.inputs, inputs) != inputs {
            self.dirty |= Dirty::KEY;
        }
    }

    #[inline]
    fn is_projective(&self, unit: usize, arrays: Supplied) -> bool {
        let attribute = Attribute::tex_coord(unit);
        let has_q = || match arrays.slots.contains(attribute.index()) {
            true => arrays.with_four_components.contains(attribute.index()),
            false => self.current.get(attribute)[3] != 1.0,
        };
        let divides =
            self.derived.stages[unit].as_ref().is_some_and(|stage| stage.sampler.dimension != Dimension::Cube);
        divides && (self.derived.makes_q[unit] || has_q())
    }

    fn is_glossy(&self, supplied: SlotSet) -> bool {
        let tracks = self.enabled.has(Capability::ColorMaterial)
            && self.state.lighting.color_material.1 == MaterialParameter::Specular;
        let is_glossy = |side| {
            let specular = Attribute::material(side, MaterialProperty::Specular);
            supplied.contains(specular.index()) || self.current.get(specular)[..3] != [0.0; 3]
        };
        tracks || is_glossy(Side::Front) || (self.state.lighting.two_sided && is_glossy(Side::Back))
    }

    #[inline(never)]
    fn update_key(&mut self) {
        let key = self.state_key();
        let generates = key.vertex.tex_coords.iter().any(|unit| unit.generate != [None; 4]);
        let needs_normals = key.vertex.lighting.is_some() || generates;
        if needs_normals && !self.derived.needs_normals {
            self.dirty |= Dirty::TRANSFORM;
        }
        self.derived.needs_normals = needs_normals;
        self.derived.reads = Default::default();
        if *self.renderer.state.key.get() != key {
            self.renderer.state.key.set(key);
        }
    }

    /// The canonical key: state that cannot change the outcome is left at its default.
    fn state_key(&self) -> StateKey {
        let is_tracing = self.derived.purpose == Purpose::Trace;
        let mut fragment = if is_tracing { FragmentKey::default() } else { self.fragment_key() };
        let lighting = self.lighting_key(is_tracing || fragment.needs_color());
        fragment.color_sum = fragment.color.is_some()
            && lighting.map_or(self.enabled.has(Capability::ColorSum), |lighting| lighting.separate_specular);
        StateKey {
            vertex: self.vertex_key(lighting, (!is_tracing).then_some(&fragment)),
            primitive: self.primitive_key(lighting.is_some_and(|lighting| lighting.two_sided), &fragment),
            fragment,
        }
    }
}

/// The nearest number that is finite, where NaN is zero.
fn finite(number: f32) -> f32 {
    if number.is_nan() { 0.0 } else { number.clamp(f32::MIN, f32::MAX) }
}

#[cfg(test)]
mod tests;
