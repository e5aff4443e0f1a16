//! The lighting equation.

use glam::{Mat4, Vec3};

use super::cloud::{Cloud, Vertex};
use super::*;

/// In eye space.
#[derive(Clone, Copy, Debug)]
struct Light {
    ambient: Vec4,
    diffuse: Vec4,
    specular: Vec4,
    position: Vec4,
    attenuation: Vec3,
    direction: Vec3,
    exponent: f32,
    cutoff: f32,
}

impl Light {
    fn directional(random: &mut Random) -> Self {
        Self {
            ambient: random.shade(0.2),
            diffuse: random.shade(0.9),
            specular: random.shade(0.9),
            position: (random.direction() * 3.0).extend(0.0),
            // A directional light ignores it.
            attenuation: Vec3::new(2.0, 1.0, 1.0),
            direction: Vec3::NEG_Z,
            exponent: 3.0,
            cutoff: 180.0,
        }
    }

    fn positional(random: &mut Random) -> Self {
        let position = Vec3::from(random.floats(-3.0..3.0)).extend(1.0) * random.pick(&[1.0, 2.0]);
        Self { position, attenuation: Vec3::X, ..Self::directional(random) }
    }

    fn attenuated(random: &mut Random) -> Self {
        Self {
            attenuation: Vec3::from(random.floats(0.3..1.0)) * Vec3::new(1.0, 0.2, 0.03),
            ..Self::positional(random)
        }
    }

    fn spot(random: &mut Random) -> Self {
        let direction = (random.direction() * 0.3 + Vec3::NEG_Z).normalize();
        let (exponent, cutoff) = (random.pick(&[0.0, 0.5, 2.0, 9.0]), random.pick(&[25.0, 60.0, 90.0]));
        Self { direction, exponent, cutoff, ..Self::attenuated(random) }
    }

    /// Gives the light in the object space of `model_view`, which is the current matrix.
    fn set(&self, gl: &mut Context, index: u32, model_view: Mat4) -> Result<()> {
        use LightParameter::*;
        let to_object = model_view.inverse();
        // Rounding must not make a point of a direction.
        let position = (to_object * self.position).with_w(self.position.w);
        for (name, value) in
            [(Ambient, self.ambient), (Diffuse, self.diffuse), (Specular, self.specular), (Position, position)]
        {
            gl.light(index, name, value.to_array())?;
        }
        gl.light(index, SpotDirection, to_object.transform_vector3(self.direction * 2.0).to_array())?;
        let names = [ConstantAttenuation, LinearAttenuation, QuadraticAttenuation, SpotExponent, SpotCutoff];
        let values = [self.attenuation.x, self.attenuation.y, self.attenuation.z, self.exponent, self.cutoff];
        names.into_iter().zip(values).try_for_each(|(name, value)| gl.light(index, name, value))
    }

    /// The direction to the light, and the share of it that arrives.
    fn seen_from(&self, point: Vec3) -> (Vec3, f32) {
        let (to_light, attenuation) = if self.position.w == 0.0 {
            (self.position.truncate(), 1.0)
        } else {
            let to_light = self.position.truncate() / self.position.w - point;
            (to_light, self.attenuation.dot(Vec3::new(1.0, to_light.length(), to_light.length_squared())).recip())
        };
        let aim = self.direction.dot(-to_light.normalize());
        let spot = match self.cutoff {
            180.0 => 1.0,
            cutoff if aim >= cutoff.to_radians().cos() => aim.max(0.0).powf(self.exponent),
            _ => 0.0,
        };
        (to_light.normalize(), attenuation * spot)
    }
}

#[derive(Clone, Copy, Debug)]
struct Material {
    emission: Vec4,
    ambient: Vec4,
    diffuse: Vec4,
    specular: Vec4,
    shininess: f32,
}

impl Material {
    fn new(random: &mut Random) -> Self {
        let [emission, ambient, diffuse, specular] = [0.15, 0.8, 1.0, 1.0].map(|most| random.shade(most));
        Self { emission, ambient, diffuse, specular, shininess: random.pick(&[0.0, 1.0, 2.5, 10.0, 50.0, 128.0]) }
    }

    fn set(&self, gl: &mut Context, face: Face) -> Result<()> {
        use MaterialParameter::*;
        let colors =
            [(Emission, self.emission), (Ambient, self.ambient), (Diffuse, self.diffuse), (Specular, self.specular)];
        colors.into_iter().try_for_each(|(name, color)| gl.material(face, name, color.to_array()))?;
        gl.material(face, Shininess, self.shininess)
    }
}

#[derive(Clone, Debug)]
struct Rig {
    lights: Vec<(u32, Light)>,
    ambient: Vec4,
    local_viewer: bool,
    material: Material,
}

type MakeLight = fn(&mut Random) -> Light;

const KINDS: [MakeLight; 4] = [Light::directional, Light::positional, Light::attenuated, Light::spot];

impl Rig {
    /// Lights of these kinds, in a row of slots that may start anywhere.
    fn new(random: &mut Random, kinds: &[MakeLight]) -> Self {
        let slots = (random.integer(0..8) as u32..).map(|slot| slot % 8);
        let lights = slots.zip(kinds).map(|(slot, make)| (slot, make(random))).collect();
        Self { lights, ambient: random.shade(0.3), local_viewer: random.flip(), material: Material::new(random) }
    }

    fn set(&self, gl: &mut Context, model_view: Mat4) -> Result<()> {
        (0..8).filter_map(Capability::light).try_for_each(|light| gl.disable(light))?;
        for (index, light) in &self.lights {
            light.set(gl, *index, model_view).and(gl.enable(Capability::light(*index).unwrap()))?;
        }
        gl.light_model(LightModelParameter::Ambient, self.ambient.to_array())?;
        gl.light_model(LightModelParameter::LocalViewer, self.local_viewer)?;
        self.material.set(gl, Face::Front).and(gl.enable(Capability::Lighting))
    }

    /// All but the specular terms, and those.
    fn terms(&self, material: &Material, point: Vec3, normal: Vec3) -> (Vec4, Vec4) {
        let to_eye = if self.local_viewer { -point.normalize() } else { Vec3::Z };
        let (mut matte, mut gloss) = (material.emission + material.ambient * self.ambient, Vec4::ZERO);
        for (_, light) in &self.lights {
            let (to_light, share) = light.seen_from(point);
            let incidence = normal.dot(to_light).max(0.0);
            matte += share * (material.ambient * light.ambient + incidence * material.diffuse * light.diffuse);
            if incidence > 0.0 {
                let highlight = normal.dot((to_light + to_eye).normalize()).max(0.0).powf(material.shininess);
                gloss += share * highlight * material.specular * light.specular;
            }
        }
        (matte.with_w(material.diffuse.w), gloss.with_w(0.0))
    }

    fn color(&self, material: &Material, point: Vec4, normal: Vec3) -> Vec4 {
        let (matte, gloss) = self.terms(material, point.truncate(), normal);
        matte + gloss
    }

    fn shade(&self, vertex: &Vertex) -> Vec4 {
        self.color(&self.material, vertex.eye, vertex.normal)
    }
}

fn check_rigs(kinds: &[MakeLight]) {
    on_each_backend(|gl| {
        let (cloud, mut random) = (Cloud::new(gl, Vec3::ONE)?, Random::default());
        (0..12).try_for_each(|_| {
            let rig = Rig::new(&mut random, kinds);
            rig.set(gl, cloud.model_view)?;
            cloud.check(gl, &rig, |vertex| rig.shade(vertex))
        })
    });
}

#[test]
fn without_lights_there_is_emission_and_ambience() {
    check_rigs(&[]);
}

#[test]
fn a_directional_light() {
    check_rigs(&[Light::directional]);
}

#[test]
fn a_positional_light() {
    check_rigs(&[Light::positional]);
}

#[test]
fn an_attenuated_light() {
    check_rigs(&[Light::attenuated]);
}

#[test]
fn a_spotlight() {
    check_rigs(&[Light::spot]);
}

#[test]
fn a_spotlight_at_infinity() {
    check_rigs(&[|random| Light { position: Vec4::new(0.3, 0.2, 1.0, 0.0), ..Light::spot(random) }]);
}

#[test]
fn eight_lights_add_up() {
    check_rigs(&KINDS.repeat(2));
}

#[test]
fn the_first_light_and_material_start_as_specified() {
    on_each_backend(|gl| {
        let cloud = Cloud::new(gl, Vec3::ONE)?;
        enable(gl, &[Capability::Lighting, Capability::Light0, Capability::Light1])?;
        cloud.check(gl, "defaults", |vertex| Vec3::splat(0.04 + 0.8 * vertex.normal.z.max(0.0)).extend(1.0))
    });
}

#[test]
fn normals_are_scaled_with_the_object_unless_they_are_normalised_or_rescaled() {
    on_each_backend(|gl| {
        let mut rig = Rig::new(&mut Random::default(), &KINDS[..2]);
        rig.material.shininess = 2.0;
        for scale in [[2.0; 3], [0.8; 3], [0.7, 2.0, -1.5]] {
            let cloud = Cloud::new(gl, scale)?;
            rig.set(gl, cloud.model_view)?;
            let rescaling = cloud.model_view.inverse().row(2).truncate().length_recip();
            for (normalizes, rescales) in [(false, false), (true, false), (false, true), (true, true)] {
                switch(gl, Capability::Normalize, normalizes).and(switch(gl, Capability::RescaleNormal, rescales))?;
                cloud.check(gl, (scale, normalizes, rescales), |vertex| {
                    let normal = vertex.normal * if rescales { rescaling } else { 1.0 };
                    rig.color(&rig.material, vertex.eye, if normalizes { normal.normalize() } else { normal })
                })?;
            }
        }
        Ok(())
    });
}

#[test]
fn each_part_of_the_material_can_follow_the_colour() {
    use MaterialParameter::*;
    type Track = fn(Material, Vec4) -> Material;
    let modes: [(MaterialParameter, Track); 5] = [
        (Emission, |rest, emission| Material { emission, ..rest }),
        (Ambient, |rest, ambient| Material { ambient, ..rest }),
        (Diffuse, |rest, diffuse| Material { diffuse, ..rest }),
        (Specular, |rest, specular| Material { specular, ..rest }),
        (AmbientAndDiffuse, |rest, color| Material { ambient: color, diffuse: color, ..rest }),
    ];
    on_each_backend(|gl| {
        let (cloud, mut random) = (Cloud::new(gl, Vec3::ONE)?, Random::default());
        for (mode, track) in modes {
            for face in [Face::Front, Face::Back, Face::FrontAndBack] {
                let rig = Rig::new(&mut random, &KINDS[..3]);
                gl.disable(Capability::ColorMaterial).and(rig.set(gl, cloud.model_view))?;
                gl.color_material(face, mode).and(gl.enable(Capability::ColorMaterial))?;
                cloud.check(gl, (mode, face), |vertex| {
                    let material = if face == Face::Back { rig.material } else { track(rig.material, vertex.color) };
                    rig.color(&material, vertex.eye, vertex.normal)
                })?;
            }
        }
        Ok(())
    });
}

#[test]
fn each_vertex_may_have_its_own_material() {
    on_each_backend(|gl| {
        let (cloud, mut random) = (Cloud::new(gl, Vec3::ONE)?, Random::default());
        let rig = Rig::new(&mut random, &KINDS);
        let materials: Vec<_> = cloud.vertices.iter().map(|_| Material::new(&mut random)).collect();
        let expected =
            || cloud.vertices.iter().zip(&materials).map(|(it, material)| rig.color(material, it.eye, it.normal));
        rig.set(gl, cloud.model_view).and(gl.load_identity())?;
        gl.new_list(1, ListMode::CompileAndExecute).and(gl.begin(Primitive::Points))?;
        for (vertex, material) in cloud.vertices.iter().zip(&materials) {
            material.set(gl, Face::Front)?;
            gl.normal(vertex.normal.to_array());
            gl.vertex(vertex.eye.to_array());
        }
        gl.end().and(gl.end_list())?;
        assert_shades(gl, "one by one", expected());
        wipe(gl).and(gl.call_list(1))?;
        assert_shades(gl, "from a list", expected());
        Ok(())
    });
}

#[test]
fn a_separate_highlight_is_added_after_texturing() {
    on_each_backend(|gl| {
        let (cloud, texel) = (Cloud::new(gl, Vec3::ONE)?, [51, 102, 153, 255]);
        let rig = Rig::new(&mut Random::default(), &KINDS[..2]);
        rig.set(gl, cloud.model_view)?;
        crate::texture::upload(gl, 0, InternalFormat::Rgba, 1, &[texel])?;
        gl.enable(Capability::Texture2D)?;
        // Lighting overrides it.
        gl.secondary_color([1.0; 3]);
        for control in [ColorControl::SingleColor, ColorControl::SeparateSpecularColor] {
            gl.light_model(LightModelParameter::ColorControl, control)?;
            cloud.check(gl, control, |vertex| {
                match rig.terms(&rig.material, vertex.eye.truncate(), vertex.normal) {
                    (matte, gloss) if control == ColorControl::SingleColor => {
                        (matte + gloss).min(Vec4::ONE) * fractions(texel)
                    }
                    (matte, gloss) => matte.min(Vec4::ONE) * fractions(texel) + gloss,
                }
            })?;
        }
        Ok(())
    });
}

#[test]
fn two_sided_lighting_gives_a_back_face_its_own_material_and_the_opposite_normal() {
    on_each_backend(|gl| {
        let mut random = Random::default();
        let rig = Rig { local_viewer: false, ..Rig::new(&mut random, &[KINDS[0]; 3]) };
        let (back, normal) = (Material::new(&mut random), random.direction());
        rig.set(gl, Mat4::IDENTITY).and(back.set(gl, Face::Back))?;
        gl.normal(normal.to_array());
        gl.point_size(3.0).and(gl.clip_plane(0, [-1.0, -1.0, 0.0, 44.5]))?;
        let (lit_front, lit_back) = (rig.color(&rig.material, Vec4::W, normal), rig.color(&back, Vec4::W, -normal));
        for bits in 0..32 {
            let [two_sided, is_back, is_flat, is_clipped, culls] = [1, 2, 4, 8, 16].map(|bit| bits & bit != 0);
            gl.light_model(LightModelParameter::TwoSide, two_sided)?;
            gl.front_face(if is_back { Winding::Clockwise } else { Winding::CounterClockwise })?;
            gl.shade_model(if is_flat { ShadeModel::Flat } else { ShadeModel::Smooth })?;
            gl.cull_face(if is_back { Face::Front } else { Face::Back })?;
            switch(gl, Capability::ClipPlane0, is_clipped).and(switch(gl, Capability::CullFace, culls))?;
            for mode in [PolygonMode::Fill, PolygonMode::Line, PolygonMode::Point] {
                gl.polygon_mode(Face::FrontAndBack, mode)?;
                for kind in [Primitive::Quads, Primitive::LineLoop, Primitive::Points] {
                    let picture = frame_of(gl, |gl| primitive(gl, kind, &BOX))?;
                    let color = if two_sided && is_back && kind == Primitive::Quads { lit_back } else { lit_front };
                    assert!(!is_blank(&picture));
                    for pixel in picture.into_iter().filter(|&pixel| pixel != BLANK) {
                        assert_near(pixel, (color.min(Vec4::ONE) * 255.0).into(), (bits, mode, kind));
                    }
                }
            }
        }
        Ok(())
    });
}
