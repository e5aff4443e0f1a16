//! GL's lighting equation.

use cullet_pipeline::{Attribute, Light, LightKey, Lighting, LightingKey, MaterialProperty, Side};

use crate::math::{Vec3, Vec4, dot, max, normalize, pow, scale, xyz};

/// The primary and secondary colour of one side of a vertex, before clamping.
pub fn light(
    key: &LightingKey,
    lighting: &Lighting,
    side: Side,
    (eye, normal): (Vec3, Vec3),
    attribute: impl Fn(Attribute) -> Vec4,
) -> [Vec4; 2] {
    let material = |property| attribute(key.source(side, property));
    let toward = if side == Side::Front { 1.0 } else { -1.0 };
    let viewer = if key.local_viewer { normalize(eye).map(|axis| -axis) } else { [0.0, 0.0, 1.0] };
    let shininess = material(MaterialProperty::Shininess)[0];

    let (mut ambient, mut diffuse, mut specular) = (lighting.scene_ambient, [0.0; 3], [0.0; 3]);
    for (light_key, light) in key.lights.iter().zip(&lighting.lights) {
        let Some(light_key) = light_key else { continue };
        let (direction, strength) = incoming(light_key, light, eye);
        let incidence = dot(normal, direction) * toward;
        ambient = add(ambient, scale(light.ambient, strength));
        diffuse = add(diffuse, scale(light.diffuse, max(incidence, 0.0) * strength));
        if light_key.specular {
            let halfway = normalize(add(direction, viewer));
            let highlight = if 0.0 < incidence { pow(dot(normal, halfway) * toward, shininess) } else { 0.0 };
            specular = add(specular, scale(light.specular, highlight * strength));
        }
    }

    let reflected = |property, light: Vec3| -> Vec3 {
        let color = material(property);
        std::array::from_fn(|channel| color[channel] * light[channel])
    };
    let emitted = xyz(material(MaterialProperty::Emission));
    let matte =
        add(add(emitted, reflected(MaterialProperty::Ambient, ambient)), reflected(MaterialProperty::Diffuse, diffuse));
    let shines = key.lights.iter().flatten().any(|light| light.specular);
    let gloss = if shines { reflected(MaterialProperty::Specular, specular) } else { [0.0; 3] };
    let (primary, secondary) = if key.separate_specular { (matte, gloss) } else { (add(matte, gloss), [0.0; 3]) };
    let with_alpha = |[r, g, b]: Vec3, alpha| [r, g, b, alpha];
    [with_alpha(primary, material(MaterialProperty::Diffuse)[3]), with_alpha(secondary, 0.0)]
}

/// The unit vector toward a light, and the share of the light that arrives.
fn incoming(key: &LightKey, light: &Light, eye: Vec3) -> (Vec3, f32) {
    let (mut direction, mut strength) = (light.position, 1.0);
    if key.positional {
        let path = std::array::from_fn(|axis| light.position[axis] - eye[axis]);
        let squared = dot(path, path);
        direction = normalize(path);
        if key.attenuated {
            strength = 1.0 / falloff(light.attenuation, squared);
        }
    }
    if key.spot {
        let cosine = -dot(direction, light.spot_direction);
        strength *= if light.spot_cutoff <= cosine { pow(cosine, light.spot_exponent) } else { 0.0 };
    }
    (direction, strength)
}

/// The divisor by which a light or a point falls off at this squared distance.
pub fn falloff([constant, linear, quadratic]: Vec3, squared_distance: f32) -> f32 {
    constant + linear * squared_distance.sqrt() + quadratic * squared_distance
}

fn add(a: Vec3, b: Vec3) -> Vec3 {
    std::array::from_fn(|axis| a[axis] + b[axis])
}
