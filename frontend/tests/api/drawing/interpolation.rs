//! Colours between vertices.

use glam::{Mat3, Vec3};

use super::*;

/// The direction from the eye through a point of the window, under [`perspective`].
fn ray([x, y]: [f32; 2]) -> Vec3 {
    Vec3::new(x / 16.0 - 1.0, y / 16.0 - 1.0, -1.0)
}

#[test]
fn every_byte_of_a_colour_arrives_unchanged() {
    on_each_backend(|gl| {
        let colors: Vec<Rgba> = (0..SIDE * SIDE).map(|at| [at, at + 85, 1023 - at, at / 4].map(|n| n as u8)).collect();
        let corners = |[x, y]: [f32; 2]| [[x - 0.5, y - 0.4], [x + 0.5, y - 0.4], [x, y + 0.5]];
        let positions: Vec<_> = centers(gl).into_iter().flat_map(corners).collect();
        let corner_colors: Vec<_> = colors.iter().flat_map(|&color| [color; 3]).collect();
        for model in [ShadeModel::Smooth, ShadeModel::Flat] {
            gl.shade_model(model).and(wipe(gl))?;
            gl.draw(Primitive::Triangles, &Vertices::new(&positions).colors(&corner_colors))?;
            assert_picture(gl, model, &colors);
        }
        Ok(())
    });
}

#[test]
fn colours_are_clamped_before_they_are_interpolated() {
    on_each_backend(|gl| {
        let (left, right) = ([-1.0, 3.0, 0.25, 1.0f32], [2.0, 0.5, -9.0, 1.0]);
        let corners = BOX.map(|corner| corner.map(|at| 2.0 * at - 16.0));
        gl.draw(Primitive::Quads, &Vertices::new(&corners).colors(&[left, right, right, left]))?;
        let shade = |[x, _]: [f32; 2]| Vec4::new(0.0, 1.0, 0.25, 1.0).lerp(Vec4::new(1.0, 0.5, 0.0, 1.0), x / 32.0);
        assert_shades(gl, "the ramp", centers(gl).into_iter().map(shade));
        Ok(())
    });
}

#[test]
fn a_facet_has_the_colour_and_depth_of_the_point_that_the_eye_sees() {
    on_each_backend(|gl| {
        perspective(gl)?;
        gl.enable(Capability::DepthTest)?;
        let (mut random, mut checked) = (Random::default(), 0);
        for round in 0..200 {
            // Every other facet may reach past the far plane or behind the eye.
            let distances = if round % 2 == 0 { 1.1..8.9 } else { -3.0..12.0 };
            let corners = [(); 3].map(|()| ray(random.floats(-9.0..41.0)) * random.float(distances.clone()));
            let colors = [(); 3].map(|()| random.color().map(|byte| byte | 4));
            let positions = corners.map(<[f32; 3]>::from);
            let picture = frame_of(gl, |gl| gl.draw(Primitive::Triangles, &Vertices::new(&positions).colors(&colors)))?;
            // In a thin facet, the snapping of corners moves colours too far.
            if picture.iter().filter(|&&pixel| pixel != BLANK).count() < 100 {
                continue;
            }
            let to_weights = Mat3::from_cols(corners[0], corners[1], corners[2]).inverse();
            for ((center, pixel), depth) in centers(gl).into_iter().zip(picture).zip(depths(gl)) {
                let weights = to_weights * ray(center);
                let distance = weights.element_sum().recip();
                let weights = weights * distance;
                if weights.min_element() > 0.01 && (1.01..8.99).contains(&distance) {
                    let color: Vec4 = (0..3).map(|corner| fractions(colors[corner]) * weights[corner]).sum();
                    assert_near(pixel, (color * 255.0).into(), (corners, center));
                    assert!((depth - 9.0 / 8.0 * (1.0 - 1.0 / distance)).abs() < 1e-3, "{corners:?} at {center:?}");
                    checked += 1;
                }
            }
        }
        assert!(checked > 10_000, "only {checked} pixels were checked");
        Ok(())
    });
}

#[test]
fn a_line_has_the_colour_of_the_point_that_the_eye_sees() {
    on_each_backend(|gl| {
        perspective(gl)?;
        gl.line_width(64.0)?;
        // The second runs out of the window at both ends.
        for (left, right) in [(0.0, 32.0), (-20.0, 50.0)] {
            let ends: [[f32; 3]; 2] = [(ray([left, 16.0]) * 2.0).into(), (ray([right, 16.0]) * 8.0).into()];
            wipe(gl)?;
            gl.draw(Primitive::Lines, &Vertices::new(&ends).colors(&[RED, BLUE]))?;
            let shade = |[x, _]: [f32; 2]| {
                let t = (x - left) / (right - left);
                fractions(RED).lerp(fractions(BLUE), (t / 8.0) / ((1.0 - t) / 2.0 + t / 8.0))
            };
            assert_shades(gl, left, centers(gl).into_iter().map(shade));
        }
        Ok(())
    });
}

#[test]
fn the_secondary_colour_is_added_to_all_but_alpha() {
    on_each_backend(|gl| {
        let mut random = Random::default();
        let (primary, secondary) = (random.colors(SIDE * SIDE), random.colors(SIDE * SIDE));
        let triples: Vec<_> = secondary.iter().map(|&[r, g, b, _]| [r, g, b]).collect();
        for is_summed in [false, true] {
            switch(gl, Capability::ColorSum, is_summed)?;
            gl.draw(Primitive::Points, &Vertices::new(&centers(gl)).colors(&primary).secondary_colors(&triples))?;
            let sum = |(&a, &b)| fractions(a) + fractions(b).with_w(0.0) * f32::from(is_summed);
            assert_shades(gl, is_summed, primary.iter().zip(&secondary).map(sum));
        }
        gl.color([0.25; 4]);
        gl.secondary_color([0.5, 0.0, 0.9]);
        fill(gl)?;
        assert_shades(gl, "the current colours", std::iter::repeat(Vec4::new(0.75, 0.25, 1.0, 0.25)));
        Ok(())
    });
}
