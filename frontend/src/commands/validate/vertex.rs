//! The key of the vertex stages, with the lights and texture coordinates that it points to.

use cullet_pipeline::{
    CLIP_PLANES, FragmentKey, LIGHTS, Light, LightKey, Lighting, LightingKey, Side, TEXTURE_UNITS, TexCoordKey,
    TexCoordUniforms, TexGen, VertexKey,
};

use super::finite;
use crate::Context;
use crate::base::{Matrix, unit};
use crate::commands::call::Dirty;
use crate::commands::capability::{Capability, Enabled};
use crate::commands::state::{ColorControl, LightSource, TexGenMode};

const NO_ATTENUATION: [f32; 3] = [1.0, 0.0, 0.0];

fn first_three([x, y, z, _]: [f32; 4]) -> [f32; 3] {
    [x, y, z].map(finite)
}

fn describe_light(source: &LightSource) -> (LightKey, Light) {
    let (direction, w) = (first_three(source.position), finite(source.position[3]));
    let light = Light {
        ambient: first_three(source.ambient),
        diffuse: first_three(source.diffuse),
        specular: first_three(source.specular),
        position: if w == 0.0 { unit(direction) } else { direction.map(|coordinate| finite(coordinate / w)) },
        attenuation: source.attenuation.map(finite),
        spot_direction: unit(source.spot_direction.map(finite)),
        spot_exponent: source.spot_exponent,
        spot_cutoff: libm::cosf(source.spot_cutoff.to_radians()).max(0.0),
    };
    let key = LightKey {
        positional: w != 0.0,
        attenuated: w != 0.0 && light.attenuation != NO_ATTENUATION,
        spot: source.is_spot(),
        specular: light.specular != [0.0; 3],
    };
    (key, light)
}

impl Context {
    /// Packs the enabled lights from the first place on, so that the key does not tell which they are.
    pub(super) fn update_lights(&mut self) {
        let state = &self.state.lighting;
        let mut uniforms = Lighting { scene_ambient: first_three(state.scene_ambient), ..Lighting::default() };
        let mut keys = [None; LIGHTS];
        let enabled = self.enabled.among(Capability::Light0, LIGHTS);
        for (place, index) in enabled.enumerate() {
            let (key, light) = describe_light(&state.lights[index]);
            (keys[place], uniforms.lights[place]) = (Some(key), light);
        }
        self.renderer.state.lighting.set(uniforms);
        if std::mem::replace(&mut self.derived.lights, keys) != keys {
            self.dirty |= Dirty::KEY;
        }
    }

    pub(super) fn update_tex_coords(&mut self) {
        let mut uniforms = [TexCoordUniforms::default(); TEXTURE_UNITS];
        for (unit, uniforms) in uniforms.iter_mut().enumerate() {
            let matrix = &self.matrices.texture[unit].top;
            let mut key = TexCoordKey { generate: [None; 4], matrix: *matrix != Matrix::IDENTITY };
            for coord in (0..4).filter(|&coord| self.enabled.has_on(unit, Capability::TextureGenS.offset(coord))) {
                let generator = &self.state.tex_gen[unit][coord];
                let (mode, plane) = match generator.mode {
                    TexGenMode::ObjectLinear => (TexGen::ObjectLinear, generator.object_plane),
                    TexGenMode::EyeLinear => (TexGen::EyeLinear, generator.eye_plane),
                    TexGenMode::SphereMap => (TexGen::SphereMap, [0.0; 4]),
                    TexGenMode::NormalMap => (TexGen::NormalMap, [0.0; 4]),
                    TexGenMode::ReflectionMap => (TexGen::ReflectionMap, [0.0; 4]),
                };
                (key.generate[coord], uniforms.planes[coord]) = (Some(mode), plane);
            }
            uniforms.matrix = matrix.elements();
            self.derived.makes_q[unit] = key.generate[3].is_some() || matrix.row(3) != Matrix::IDENTITY.row(3);
            if std::mem::replace(&mut self.derived.tex_coords[unit], key) != key {
                self.dirty |= Dirty::KEY;
            }
        }
        self.renderer.state.tex_coords.set(uniforms);
    }

    pub(super) fn lighting_key(&self, needs_color: bool) -> Option<LightingKey> {
        if !needs_color || !self.enabled.has(Capability::Lighting) {
            return None;
        }
        let state = &self.state.lighting;
        let mut lights = self.derived.lights;
        lights.iter_mut().flatten().for_each(|light| light.specular &= self.derived.inputs.glossy);
        let has_highlights = lights.iter().flatten().any(|light| light.specular);
        let two_sided = state.two_sided && self.drawn_as(Side::Back).is_some();
        let mut tracks_color = [[false; 4]; 2];
        if self.enabled.has(Capability::ColorMaterial) {
            let (face, parameter) = state.color_material;
            for &side in face.sides().iter().filter(|&&side| two_sided || side == Side::Front) {
                parameter
                    .properties()
                    .iter()
                    .for_each(|&property| tracks_color[side as usize][property as usize] = true);
            }
        }
        Some(LightingKey {
            lights,
            local_viewer: has_highlights && state.local_viewer,
            two_sided,
            separate_specular: has_highlights && state.color_control == ColorControl::SeparateSpecularColor,
            tracks_color,
        })
    }

    /// Keeps what `fragment` reads, or without one everything.
    pub(super) fn vertex_key(&self, lighting: Option<LightingKey>, fragment: Option<&FragmentKey>) -> VertexKey {
        let tex_coords: [TexCoordKey; TEXTURE_UNITS] = std::array::from_fn(|unit| {
            let is_read = fragment.is_none_or(|fragment| fragment.textures[unit].is_some());
            if is_read { self.derived.tex_coords[unit] } else { TexCoordKey::default() }
        });
        let maps_normals = || {
            let mut modes = tex_coords.iter().flat_map(|unit| unit.generate).flatten();
            modes.any(|mode| !matches!(mode, TexGen::ObjectLinear | TexGen::EyeLinear))
        };
        VertexKey {
            clip_planes: enabled_clip_planes(self.enabled, &self.state.clip_planes).count() as u8,
            normalize: self.enabled.has(Capability::Normalize) && (lighting.is_some() || maps_normals()),
            lighting,
            tex_coords,
            fog_coord: self.state.fog.uses_coordinate() && fragment.is_none_or(|fragment| fragment.fog.is_some()),
            point_attenuation: self.state.point.attenuation != NO_ATTENUATION,
        }
    }
}

/// Those of `planes` that are switched on.
#[inline]
pub(super) fn enabled_clip_planes(
    enabled: Enabled,
    planes: &[[f32; 4]; CLIP_PLANES],
) -> impl Iterator<Item = [f32; 4]> {
    enabled.among(Capability::ClipPlane0, CLIP_PLANES).map(|index| planes[index])
}
