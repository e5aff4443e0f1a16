//! Points: their size, its attenuation, and round ones.

use std::f32::consts::PI;

use super::coverage::{ROTATED_GRID, position};
use super::*;

#[test]
fn a_point_is_a_square_of_its_rounded_size() {
    on_each_backend_of(Context::builder(99, 70), |gl| {
        let mut random = Random::default();
        for size in [0.2, 1.0, 1.4, 1.6, 2.0, 3.0, 4.0, 7.0, 20.0, 63.0f32] {
            let side = size.round().max(1.0) as i32;
            for _ in 0..12 {
                // Quarters of a pixel bring up the borders between pixels, and their centres.
                let center = [99, 70].map(|most| random.integer(0..most * 4) as f32 / 4.0);
                gl.point_size(size).and(wipe(gl)).and(primitive(gl, Primitive::Points, &[center]))?;
                let first = center.map(|at| (if side % 2 == 1 { at } else { at + 0.5 }) as i32 - side / 2);
                assert_covers(gl, (size, center), |x, y| {
                    (0..side).contains(&(x - first[0])) && (0..side).contains(&(y - first[1]))
                });
            }
        }
        Ok(())
    });
}

#[test]
fn a_wide_point_is_clipped_by_its_centre_alone() {
    on_each_backend(|gl| {
        gl.viewport(8, 8, 16, 16).and(gl.point_size(5.0))?;
        primitive(gl, Primitive::Points, &[[1.0, 1.0], [33.0, 16.0], [16.0, -1.0]])?;
        assert_covers(gl, "the one inside", |x, y| (6..11).contains(&x) && (6..11).contains(&y));
        Ok(())
    });
}

#[test]
fn a_point_shrinks_with_its_distance_between_the_limits() {
    on_each_backend(|gl| {
        project(gl, |gl| gl.ortho(-16.0, 16.0, -16.0, 16.0, 0.0, 100.0))?;
        gl.point_size(18.0).and(gl.translate([0.0, 0.0, -1.0]))?;
        gl.point_parameter(PointParameter::SizeMin, 2.0).and(gl.point_parameter(PointParameter::SizeMax, 14.0))?;
        for factors @ [a, b, c] in
            [[1.0, 0.0, 0.0], [4.0, 0.0, 0.0], [0.0, 0.9, 0.0], [0.0, 0.0, 0.2], [0.5, 0.3, 0.05f32]]
        {
            gl.point_parameter(PointParameter::DistanceAttenuation, factors)?;
            // Off the axis, Cullet follows Mesa in taking the depth for the distance.
            for distance in [1.0, 5.0, 11.0, 90.0] {
                let position = [0.0, 0.0, 1.0 - distance];
                let side = (18.0 / (a + b * distance + c * distance * distance).sqrt()).clamp(2.0, 14.0).round() as u64;
                let covered = samples_passed(gl, |gl| gl.draw(Primitive::Points, &Vertices::new(&[position])))?;
                assert_eq!(covered, side * side, "{factors:?} at {distance}");
            }
        }
        Ok(())
    });
}

/// Checks a white shape. `inside` gives how far inside its edge a place is.
#[track_caller]
pub fn assert_antialiased(gl: &mut Context, what: impl Debug, area: f32, inside: impl Fn([f32; 2]) -> f32) {
    let is_multisampled = gl.get(Parameter::SAMPLE_BUFFERS).unwrap().to_bool();
    let shares: Vec<_> = frame(gl).into_iter().map(|pixel| fractions(pixel).w).collect();
    for (center @ [x, y], &share) in centers(gl).into_iter().zip(&shares) {
        let [least, most] = if is_multisampled {
            let samples =
                ROTATED_GRID.iter().map(|&at| position(at)).map(|at| inside([x - 0.5 + at[0], y - 0.5 + at[1]]));
            // Snapping moves an edge a little.
            [0.01, -0.01].map(|margin| samples.clone().filter(|&distance| distance > margin).count() as f32 / 4.0)
        } else {
            [0.75, -0.75].map(|margin| f32::from(inside(center) > margin))
        };
        assert!((least - 0.003..most + 0.003).contains(&share), "{what:?} covers {share} at {center:?}");
    }
    let sum: f32 = shares.iter().sum();
    assert!(is_multisampled || (sum - area).abs() < 0.75 + area * 0.04, "{what:?} covers {sum}, not {area}");
    assert!(shares.iter().any(|share| (0.1..0.9).contains(share)), "{what:?} has hard edges");
}

#[test]
fn a_smooth_or_multisampled_point_is_a_disc() {
    for samples in [1, 4] {
        on_each_backend_of(builder().samples(samples), |gl| {
            switch(gl, Capability::PointSmooth, samples == 1)?;
            for (size, [x, y]) in [(1.5, [9.2, 9.7]), (4.0, [16.0, 16.0]), (7.3, [12.5, 20.3]), (25.0, [15.8, 16.4f32])]
            {
                gl.point_size(size).and(wipe(gl)).and(primitive(gl, Primitive::Points, &[[x, y]]))?;
                assert_antialiased(gl, (samples, size), PI * size * size / 4.0, |at| {
                    size / 2.0 - (at[0] - x).hypot(at[1] - y)
                });
            }
            Ok(())
        });
    }
}

#[test]
fn a_multisampled_point_under_the_threshold_fades_and_shrinks_no_further() {
    on_each_backend_of(builder().samples(4), |gl| {
        gl.point_size(4.0).and(gl.point_parameter(PointParameter::FadeThresholdSize, 8.0))?;
        primitive(gl, Primitive::Points, &[[16.0, 16.0]])?;
        assert_near(crate::texture::pixel_at(gl, 18, 16)?, [255.0, 255.0, 255.0, 255.0 / 4.0], "the faded point");
        Ok(())
    });
}
