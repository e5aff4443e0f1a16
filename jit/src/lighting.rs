//! GL's lighting equation.

use std::mem::offset_of;

use cullet_pipeline::{Attribute, Light, LightKey, Lighting, LightingKey, MaterialProperty, Side};

use crate::emit::{F32x4, Int, Rgba, Typed, Var};
use crate::math::{Vec3, dot, dot_at, normalize, pow};

/// The light that one side of a vertex gets, before its material has a say.
#[derive(Clone, Copy, Default)]
struct Received<'a> {
    diffuse: Option<Vec3<'a>>,
    specular: Option<Vec3<'a>>,
}

pub struct Scene<'a, 's> {
    pub key: &'s LightingKey,
    /// The address of the [`Lighting`].
    pub lighting: Int<'a>,
    pub eye: &'s dyn Fn() -> Vec3<'a>,
    pub normal: Vec3<'a>,
    /// One component of an attribute.
    pub attribute: &'s dyn Fn(Attribute, usize) -> F32x4<'a>,
}

impl<'a> Scene<'a, '_> {
    /// The first `colors` of the primary and the secondary colour, for the front and then for any back.
    pub fn colors(&self, colors: usize) -> Vec<Rgba<'a>> {
        let sides = &[Side::Front, Side::Back][..1 + usize::from(self.key.two_sided)];
        let shines = colors > 1 || !self.key.separate_specular;
        let viewer = self.key.local_viewer.then(|| normalize((self.eye)()));
        let mut ambient = None;
        let mut received = [Received::default(); 2];
        for (index, light_key) in self.key.lights.iter().enumerate() {
            let Some(light_key) = light_key else { continue };
            let light = offset_of!(Lighting, lights) + index * size_of::<Light>();
            let (direction, strength) = self.incoming(light_key, light);
            let weaken = |share: F32x4<'a>| strength.map_or(share, |strength| share * strength);
            let front_incidence = dot(self.normal, direction);
            for (&side, received) in sides.iter().zip(&mut received) {
                let toward = |cosine: F32x4<'a>| if side == Side::Front { cosine } else { -cosine };
                let incidence = toward(front_incidence);
                received.diffuse = self.add(
                    received.diffuse,
                    light + offset_of!(Light, diffuse),
                    Some(weaken(incidence.at_least(0.0))),
                );
                if light_key.specular && shines {
                    let (is_lit, highlight) =
                        (incidence.constant(0.0).lt(incidence), Var::new(incidence.constant(0.0)));
                    is_lit.emitter().when(is_lit.any(), || {
                        let cosine = toward(dot(self.normal, halfway(direction, viewer)));
                        highlight.set(is_lit.keep(pow(cosine, self.material(side, MaterialProperty::Shininess, 0))));
                    });
                    received.specular =
                        self.add(received.specular, light + offset_of!(Light, specular), Some(weaken(highlight.get())));
                }
            }
            ambient =
                self.add(ambient.or_else(|| Some(self.scene_ambient())), light + offset_of!(Light, ambient), strength);
        }
        let ambient = ambient.unwrap_or_else(|| self.scene_ambient());
        sides.iter().zip(received).flat_map(|(&side, received)| self.reflect(side, ambient, received, colors)).collect()
    }

    fn scene_ambient(&self) -> Vec3<'a> {
        self.lighting.floats(offset_of!(Lighting, scene_ambient))
    }

    fn material(&self, side: Side, property: MaterialProperty, channel: usize) -> F32x4<'a> {
        (self.attribute)(self.key.source(side, property), channel)
    }

    /// `sum` plus a `share` of the colour at an offset.
    fn add(&self, sum: Option<Vec3<'a>>, color: usize, share: Option<F32x4<'a>>) -> Option<Vec3<'a>> {
        Some(std::array::from_fn(|channel| {
            let light = self.lighting.float(color + 4 * channel);
            let light = share.map_or(light, |share| light * share);
            sum.map_or(light, |sum| sum[channel] + light)
        }))
    }

    /// The unit vector toward a light, and the share of the light that arrives unless all of it does.
    fn incoming(&self, key: &LightKey, light: usize) -> (Vec3<'a>, Option<F32x4<'a>>) {
        let position = |axis: usize| self.lighting.float(light + offset_of!(Light, position) + 4 * axis);
        let (direction, mut strength) = if key.positional {
            let eye = (self.eye)();
            let path = [0, 1, 2].map(|axis| position(axis) - eye[axis]);
            let fade = || falloff(self.lighting, light + offset_of!(Light, attenuation), dot(path, path)).recip();
            (normalize(path), key.attenuated.then(fade))
        } else {
            ([0, 1, 2].map(position), None)
        };
        if key.spot {
            let cosine = -dot_at(self.lighting, light + offset_of!(Light, spot_direction), 4, direction);
            let in_cone = self.lighting.float(light + offset_of!(Light, spot_cutoff)).le(cosine);
            let focus = in_cone.keep(pow(cosine, self.lighting.float(light + offset_of!(Light, spot_exponent))));
            strength = Some(strength.map_or(focus, |strength| strength * focus));
        }
        (direction, strength)
    }

    fn reflect(&self, side: Side, ambient: Vec3<'a>, received: Received<'a>, colors: usize) -> Vec<Rgba<'a>> {
        let material = |property, channel| self.material(side, property, channel);
        let zero = || ambient[0].constant(0.0);
        let gloss = received
            .specular
            .map(|light| [0, 1, 2].map(|channel| material(MaterialProperty::Specular, channel) * light[channel]));
        let [r, g, b] = [0, 1, 2].map(|channel| {
            let unlit = material(MaterialProperty::Emission, channel)
                + material(MaterialProperty::Ambient, channel) * ambient[channel];
            let matte = unlit
                + material(MaterialProperty::Diffuse, channel)
                    * received.diffuse.map_or_else(zero, |light| light[channel]);
            gloss.filter(|_| !self.key.separate_specular).map_or(matte, |gloss| matte + gloss[channel])
        });
        let primary = Rgba::from_floats([r, g, b, material(MaterialProperty::Diffuse, 3)]);
        let secondary = || {
            let [r, g, b] = gloss.filter(|_| self.key.separate_specular).unwrap_or_else(|| [zero(); 3]);
            Rgba::from_floats([r, g, b, zero()])
        };
        std::iter::once(primary).chain((colors > 1).then(secondary)).collect()
    }
}

/// The unit vector between that toward a light and that toward the eye. `sight` points from a local eye.
fn halfway<'a>([x, y, z]: Vec3<'a>, sight: Option<Vec3<'a>>) -> Vec3<'a> {
    normalize(sight.map_or_else(|| [x, y, z + 1.0], |sight| [x - sight[0], y - sight[1], z - sight[2]]))
}

/// The divisor by which a light or a point falls off, for the three factors at an offset.
pub fn falloff<'a>(address: Int<'a>, offset: usize, squared_distance: F32x4<'a>) -> F32x4<'a> {
    let [constant, linear, quadratic] = address.floats(offset);
    constant + linear * squared_distance.sqrt() + quadratic * squared_distance
}
