//! GL's lighting equation.

use std::mem::offset_of;

use cullet_pipeline::{Attribute, Light, LightKey, Lighting, LightingKey, MaterialProperty, Side};

use crate::emit::{F32x4, Int, Rgba, Typed, Var, WORD};
use crate::math::{Vec3, dot, dot_at, normalize, pow};

/// The light that one side of a vertex gets, before its material has a say.
#[derive(Clone, Copy, Default)]
struct Received<'a> {
    diffuse: Option<Vec3<'a>>,
    specular: Option<Vec3<'a>>,
}

/// Vertices under the lights. A sum that is `None` is zero and a share that is `None` is one: neither is emitted.
pub struct LitVertices<'a, 's> {
    pub key: &'s LightingKey,
    /// The address of the [`Lighting`].
    pub lighting: Int<'a>,
    /// Their places in eye space, which only some lights need.
    pub eye: &'s dyn Fn() -> Vec3<'a>,
    pub normal: Vec3<'a>,
    /// One component of an attribute.
    pub attribute: &'s dyn Fn(Attribute, usize) -> F32x4<'a>,
}

impl<'a> LitVertices<'a, '_> {
    /// The first `colors` of the primary and the secondary colour, for the front and then for any back.
    pub fn colors(&self, colors: usize) -> Vec<Rgba<'a>> {
        let sides: &[Side] = if self.key.two_sided { &[Side::Front, Side::Back] } else { &[Side::Front] };
        let shows_highlights = colors > 1 || !self.key.separate_specular;
        let sight = self.key.local_viewer.then(|| normalize((self.eye)()));
        let mut ambient = None;
        let mut received = [Received::default(); 2];
        for (index, light_key) in self.key.lights.iter().enumerate() {
            let Some(light_key) = light_key else { continue };
            let light = offset_of!(Lighting, lights) + index * size_of::<Light>();
            let (direction, strength) = self.incoming(light_key, light);
            let front_incidence = dot(self.normal, direction);
            for (&side, received) in sides.iter().zip(&mut received) {
                let incidence = toward(side, front_incidence);
                let share = scaled(incidence.at_least(0.0), strength);
                received.diffuse = Some(self.add(received.diffuse, light + offset_of!(Light, diffuse), Some(share)));
                if light_key.specular && shows_highlights {
                    let share = scaled(self.highlight(side, incidence, direction, sight), strength);
                    let specular = light + offset_of!(Light, specular);
                    received.specular = Some(self.add(received.specular, specular, Some(share)));
                }
            }
            let so_far = ambient.unwrap_or_else(|| self.scene_ambient());
            ambient = Some(self.add(Some(so_far), light + offset_of!(Light, ambient), strength));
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
    fn add(&self, sum: Option<Vec3<'a>>, color: usize, share: Option<F32x4<'a>>) -> Vec3<'a> {
        std::array::from_fn(|channel| {
            let light = scaled(self.lighting.float(color + WORD * channel), share);
            match sum {
                Some(sum) => sum[channel] + light,
                None => light,
            }
        })
    }

    /// The unit vector toward a light, and the share of the light that arrives unless all of it does.
    fn incoming(&self, key: &LightKey, light: usize) -> (Vec3<'a>, Option<F32x4<'a>>) {
        let uniform = |field: usize| self.lighting.float(light + field);
        let position = |axis: usize| uniform(offset_of!(Light, position) + WORD * axis);
        let direction;
        let mut strength = None;
        if key.positional {
            let eye = (self.eye)();
            let path = [0, 1, 2].map(|axis| position(axis) - eye[axis]);
            direction = normalize(path);
            if key.attenuated {
                let divisor = falloff(self.lighting, light + offset_of!(Light, attenuation), dot(path, path));
                strength = Some(divisor.recip());
            }
        } else {
            direction = [0, 1, 2].map(position);
        }
        if key.spot {
            let cosine = -dot_at(self.lighting, light + offset_of!(Light, spot_direction), WORD, direction);
            let in_cone = uniform(offset_of!(Light, spot_cutoff)).le(cosine);
            let focus = in_cone.keep(pow(cosine, uniform(offset_of!(Light, spot_exponent))));
            strength = Some(strength.map_or(focus, |strength| strength * focus));
        }
        (direction, strength)
    }

    /// The share of a light's specular colour that a side shows. The power is skipped if all lanes face away from it.
    fn highlight(&self, side: Side, incidence: F32x4<'a>, direction: Vec3<'a>, sight: Option<Vec3<'a>>) -> F32x4<'a> {
        let is_lit = incidence.constant(0.0).lt(incidence);
        let highlight = Var::new(incidence.constant(0.0));
        is_lit.emitter().when(is_lit.any(), || {
            let cosine = toward(side, dot(self.normal, halfway(direction, sight)));
            let shininess = self.material(side, MaterialProperty::Shininess, 0);
            highlight.set(is_lit.keep(pow(cosine, shininess)));
        });
        highlight.get()
    }

    /// The first `colors` of one side's primary and secondary colour.
    fn reflect(&self, side: Side, ambient: Vec3<'a>, received: Received<'a>, colors: usize) -> Vec<Rgba<'a>> {
        let material = |property, channel| self.material(side, property, channel);
        let zero = || ambient[0].constant(0.0);
        let reflect_specular =
            |light: Vec3<'a>| [0, 1, 2].map(|channel| material(MaterialProperty::Specular, channel) * light[channel]);
        let gloss = received.specular.map(reflect_specular);
        let [r, g, b] = [0, 1, 2].map(|channel| {
            let emitted = material(MaterialProperty::Emission, channel);
            let unlit = emitted + material(MaterialProperty::Ambient, channel) * ambient[channel];
            let diffuse = material(MaterialProperty::Diffuse, channel);
            let diffuse_light = received.diffuse.map_or_else(zero, |light| light[channel]);
            let matte = unlit + diffuse * diffuse_light;
            match gloss {
                Some(gloss) if !self.key.separate_specular => matte + gloss[channel],
                _ => matte,
            }
        });
        let alpha = material(MaterialProperty::Diffuse, 3);
        let mut reflected = vec![Rgba::from_floats([r, g, b, alpha])];
        if colors > 1 {
            let [r, g, b] = match gloss {
                Some(gloss) if self.key.separate_specular => gloss,
                _ => [zero(); 3],
            };
            reflected.push(Rgba::from_floats([r, g, b, zero()]));
        }
        reflected
    }
}

/// A cosine with the normal, as one side sees it.
fn toward(side: Side, cosine: F32x4) -> F32x4 {
    if side == Side::Front { cosine } else { -cosine }
}

fn scaled<'a>(value: F32x4<'a>, share: Option<F32x4<'a>>) -> F32x4<'a> {
    match share {
        Some(share) => value * share,
        None => value,
    }
}

/// The unit vector between that toward a light and that toward the eye. `sight` points from a local eye.
fn halfway<'a>([x, y, z]: Vec3<'a>, sight: Option<Vec3<'a>>) -> Vec3<'a> {
    let sum = match sight {
        Some(sight) => [x - sight[0], y - sight[1], z - sight[2]],
        None => [x, y, z + 1.0],
    };
    normalize(sum)
}

/// The divisor by which a light or a point falls off, for the three factors at an offset.
pub fn falloff<'a>(address: Int<'a>, offset: usize, squared_distance: F32x4<'a>) -> F32x4<'a> {
    let [constant, linear, quadratic] = address.floats(offset);
    constant + linear * squared_distance.sqrt() + quadratic * squared_distance
}
