//! What happens to a vertex.

use crate::{Attribute, LIGHTS, MaterialProperty, Side, TEXTURE_UNITS};

/// The state of the vertex stages.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct VertexKey {
    /// How many of [`Transform::clip_planes`](crate::Transform::clip_planes) apply, from the first on.
    pub clip_planes: u8,
    /// Scales eye-space normals to unit length. Rescaling is part of the normal matrix.
    pub normalize: bool,
    /// `None` passes the colour attributes through.
    pub lighting: Option<LightingKey>,
    /// How each unit's coordinates are made.
    pub tex_coords: [TexCoordKey; TEXTURE_UNITS],
    /// Fog follows the fog coordinate and not the distance from the eye's plane.
    pub fog_coord: bool,
    /// A point's size falls with its distance from the eye's plane, as in Mesa.
    pub point_attenuation: bool,
}

/// The lighting model.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct LightingKey {
    /// The light at the same index of [`Lighting::lights`](crate::Lighting::lights).
    pub lights: [Option<LightKey>; LIGHTS],
    /// Highlights are seen from the eye's position and not along -z.
    pub local_viewer: bool,
    /// Back faces are lit with the back material and the reversed normal.
    pub two_sided: bool,
    /// Highlights go into the secondary colour.
    pub separate_specular: bool,
    /// For each [`Side`], whether its emission, ambient, diffuse and specular are the colour attribute.
    pub tracks_color: [[bool; 4]; 2],
}

impl LightingKey {
    /// The attribute that holds a material's property.
    #[inline]
    pub fn source(&self, side: Side, property: MaterialProperty) -> Attribute {
        match self.tracks_color[side as usize].get(property as usize) {
            Some(true) => Attribute::COLOR,
            _ => Attribute::material(side, property),
        }
    }
}

/// The terms that one light needs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct LightKey {
    /// It has a position and not only a direction.
    pub positional: bool,
    /// It fades with distance. Only a positional light does.
    pub attenuated: bool,
    /// It shines in a cone.
    pub spot: bool,
    /// Its highlights are not black.
    pub specular: bool,
}

/// How one unit's texture coordinates are made.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct TexCoordKey {
    /// For s, t, r and q: what replaces the attribute's component.
    pub generate: [Option<TexGen>; 4],
    /// The texture matrix is not the identity.
    pub matrix: bool,
}

/// A way to generate a texture coordinate. The sphere map gives s and t only; no map gives q.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[allow(missing_docs)]
pub enum TexGen {
    ObjectLinear,
    EyeLinear,
    SphereMap,
    ReflectionMap,
    NormalMap,
}
