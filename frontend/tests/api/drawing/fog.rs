//! Fog in each mode, by distance and by coordinate.

use glam::Vec3;

use super::cloud::Cloud;
use super::*;

const FOG: Vec4 = Vec4::new(0.1, 0.9, 0.5, 0.3);

type Clarity = fn(f32) -> f32;

const MODES: [(FogMode, Clarity); 3] = [
    (FogMode::Linear, |distance| (6.0 - distance) / (6.0 - 2.0)),
    (FogMode::Exp, |distance| (-0.3 * distance).exp()),
    (FogMode::Exp2, |distance| (-(0.3 * distance).powi(2)).exp()),
];

fn in_each_mode(test: impl Fn(&mut Context, FogMode, &dyn Fn(Vec4, f32) -> Vec4) -> Result<()>) {
    on_each_backend(|gl| {
        gl.fog(FogParameter::Start, 2.0).and(gl.fog(FogParameter::End, 6.0)).and(gl.fog(FogParameter::Density, 0.3))?;
        gl.fog(FogParameter::Color, FOG.to_array()).and(gl.enable(Capability::Fog))?;
        MODES.into_iter().try_for_each(|(mode, clarity)| {
            gl.fog(FogParameter::Mode, mode)?;
            test(gl, mode, &|color, distance| FOG.lerp(color, clarity(distance).clamp(0.0, 1.0)).with_w(color.w))
        })
    });
}

#[test]
fn fog_thickens_with_the_depth_in_eye_space() {
    in_each_mode(|gl, mode, fogged| {
        Cloud::new(gl, Vec3::splat(2.0))?.check(gl, mode, |vertex| fogged(vertex.color, -vertex.eye.z))
    });
}

#[test]
fn fog_is_worked_out_for_each_pixel_of_a_facet() {
    in_each_mode(|gl, mode, fogged| {
        perspective(gl)?;
        // A wall whose distance is 3 + x / 2, from behind the eye to past the far plane.
        let wall = [[-9.0, -20.0], [20.0, -20.0], [20.0, 20.0], [-9.0, 20.0f32]].map(|[x, y]| [x, y, -3.0 - x / 2.0]);
        gl.color(RED);
        gl.draw(Primitive::Quads, &Vertices::new(&wall))?;
        let shade = |[x, _]: [f32; 2]| fogged(fractions(RED), 3.0 / (1.0 - (x / 16.0 - 1.0) / 2.0));
        assert_shades(gl, mode, centers(gl).into_iter().map(shade));
        Ok(())
    });
}

#[test]
fn a_fog_coordinate_takes_the_place_of_the_depth() {
    in_each_mode(|gl, mode, fogged| {
        gl.fog(FogParameter::Source, FogSource::FogCoord)?;
        let corners = BOX.map(|corner| corner.map(|at| 2.0 * at - 16.0));
        gl.draw(Primitive::Quads, &Vertices::new(&corners).fog_coords(&corners.map(|[x, y]| [x / 4.0 + y / 8.0])))?;
        assert_shades(gl, mode, centers(gl).into_iter().map(|[x, y]| fogged(Vec4::ONE, x / 4.0 + y / 8.0)));
        for distance in [0.0, 3.0, 1e3, 1e30] {
            gl.fog_coord(distance);
            fill(gl)?;
            assert_shades(gl, (mode, distance), std::iter::repeat(fogged(Vec4::ONE, distance)));
        }
        Ok(())
    });
}

#[test]
fn fog_comes_after_the_colour_sum() {
    in_each_mode(|gl, mode, fogged| {
        gl.enable(Capability::ColorSum)?;
        gl.secondary_color([0.5; 3]);
        let summed = |color: Vec4| (color + Vec3::splat(0.5).extend(0.0)).min(Vec4::ONE);
        Cloud::new(gl, Vec3::ONE)?.check(gl, mode, |vertex| fogged(summed(vertex.color), -vertex.eye.z))
    });
}
