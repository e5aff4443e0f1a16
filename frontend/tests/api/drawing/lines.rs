//! Lines: their pixels, width and stipple, and smooth ones.

use glam::Vec2;

use super::points::assert_antialiased;
use super::*;

#[test]
fn a_line_has_a_column_of_pixels_for_each_step_but_the_last() {
    on_each_backend_of(Context::builder(99, 70), |gl| {
        let mut random = Random::default();
        count_fragments(gl)?;
        for width in [0.3, 1.0, 1.0, 1.4, 2.0, 2.6, 4.0, 9.0f32] {
            gl.line_width(width)?;
            let thickness = width.round().max(1.0);
            for _ in 0..24 {
                // An odd length, and ends a quarter of a pixel off the centres, keep the line from passing between pixels.
                let (major, length) = (random.pick(&[0, 1]), random.integer(-20..20) * 2 + 1);
                let (start, rise) =
                    ([random.integer(0..70), random.integer(0..70)], random.integer(1 - length.abs()..length.abs()));
                let place = |along: i32, across: i32| {
                    let at = [along as f32 + 0.5, across as f32 + 0.75];
                    [at[major], at[1 - major]]
                };
                let ends = [place(start[0] + 20, start[1] + 20), place(start[0] + 20 + length, start[1] + 20 + rise)];
                if ends.as_flattened().iter().any(|at| !(0.0..=128.0).contains(at)) {
                    continue;
                }
                wipe(gl).and(primitive(gl, Primitive::Lines, &ends))?;
                assert_pixels(gl, (width, ends), |x, y| {
                    let step = ([x, y][major] - start[0] - 20) * length.signum();
                    let middle = ends[0][1 - major] + (rise * step) as f32 / length.abs() as f32;
                    let row = [x, y][1 - major] as f32 - (middle - (thickness - 1.0) / 2.0).floor();
                    if (0..length.abs()).contains(&step) && (0.0..thickness).contains(&row) { ONCE } else { BLANK }
                });
            }
        }
        Ok(())
    });
}

#[test]
fn a_loop_draws_each_joint_once() {
    on_each_backend(|gl| {
        count_fragments(gl)?;
        let octagon = [[12, 4], [20, 4], [28, 12], [28, 20], [20, 28], [12, 28], [4, 20], [4, 12]];
        let mut corners = octagon.map(|corner| corner.map(|at| at as f32 + 0.5));
        for _ in 0..2 {
            wipe(gl).and(primitive(gl, Primitive::LineLoop, &corners))?;
            assert_pixels(gl, corners, |x, y| {
                let (x, y) = ((x - 16).abs(), (y - 16).abs());
                if x.max(y).max(x + y - 4) == 12 { ONCE } else { BLANK }
            });
            corners.reverse();
        }
        Ok(())
    });
}

/// The specification's rule for a thin line: the pixels whose diamonds it meets, but for the one that it ends in.
/// `None` if the line comes so near to a diamond's rim that either answer will do.
fn leaves_diamond([from, to]: [Vec2; 2], center: Vec2) -> Option<bool> {
    let distance = |share: f32| (from.lerp(to, share.clamp(0.0, 1.0)) - center).abs().element_sum();
    // The distance changes its slope only where the line crosses one of the diamond's axes.
    let crossings = (center - from) / (to - from);
    let nearest = [0.0, 1.0, crossings.x, crossings.y].map(distance).into_iter().fold(f32::MAX, f32::min);
    let is_clear = [nearest, distance(1.0)].iter().all(|distance| (distance - 0.5).abs() > 0.01);
    is_clear.then_some(nearest < 0.5 && distance(1.0) > 0.5)
}

/// A place whose coordinates are whole sixteenths of a pixel.
fn place_near(random: &mut Random, center: Vec2, radius: i32) -> Vec2 {
    center + Vec2::from([(); 2].map(|()| random.integer(-16 * radius..16 * radius) as f32 / 16.0))
}

#[test]
fn a_line_draws_the_pixels_whose_diamonds_it_leaves() {
    on_each_backend(|gl| {
        let mut random = Random::default();
        count_fragments(gl)?;
        for _ in 0..600 {
            let (width, radius) = (random.pick(&[1, 1, 2, 3]), random.pick(&[1, 2, 9]));
            let from = place_near(&mut random, Vec2::splat(16.0), 2);
            let to = place_near(&mut random, from, radius);
            gl.line_width(width as f32)?;
            wipe(gl).and(primitive(gl, Primitive::Lines, &[from.into(), to.into()]))?;

            // A wide line is a thin one through its lowest pixels, repeated along its minor axis.
            let across = if (to - from).x.abs() >= (to - from).y.abs() { Vec2::Y } else { Vec2::X };
            let thin = [from, to].map(|end| end - across * (width - 1) as f32 / 2.0);
            for (index, pixel) in frame(gl).into_iter().enumerate() {
                let center = Vec2::new((index % SIDE) as f32, (index / SIDE) as f32) + 0.5;
                let rows: Option<Vec<bool>> =
                    (0..width).map(|row| leaves_diamond(thin, center - across * row as f32)).collect();
                let Some(rows) = rows else { continue };
                let expected = if rows.contains(&true) { ONCE } else { BLANK };
                assert_eq!(pixel, expected, "at {center} of the line from {from} to {to}, {width} wide");
            }
        }
        Ok(())
    });
}

#[test]
fn a_rectangle_has_each_corner_once_anywhere_inside_the_diamonds() {
    on_each_backend(|gl| {
        count_fragments(gl)?;
        for [dx, dy] in [[0.375, 0.375], [0.625, 0.625], [0.375, 0.7], [0.9, 0.5], [0.5, 0.1]] {
            let mut corners = [[2.0, 2.0], [12.0, 2.0], [12.0, 12.0], [2.0, 12.0]].map(|[x, y]| [x + dx, y + dy]);
            for _ in 0..2 {
                wipe(gl).and(primitive(gl, Primitive::LineLoop, &corners))?;
                assert_pixels(gl, corners, |x, y| if (x - 7).abs().max((y - 7).abs()) == 5 { ONCE } else { BLANK });
                corners.reverse();
            }
        }
        Ok(())
    });
}

#[test]
fn stipple_counts_from_the_diamond_that_a_line_starts_in() {
    on_each_backend(|gl| {
        gl.enable(Capability::LineStipple).and(gl.line_stipple(1, PATTERN))?;
        // The ends lie before and past their pixels' centres in turn.
        primitive(gl, Primitive::LineStrip, &[[1.75, 0.5], [6.25, 0.5], [13.75, 0.5], [21.75, 0.5], [30.25, 0.5]])?;
        primitive(gl, Primitive::LineStrip, &[[30.25, 1.5], [21.75, 1.5], [13.25, 1.5], [1.25, 1.5]])?;
        assert_covers(gl, "dashes", |x, y| {
            let count = if y == 0 { x - 1 } else { 30 - x };
            y < 2 && (0..29).contains(&count) && is_in_dash(count, 1)
        });
        Ok(())
    });
}

#[test]
fn a_line_without_length_draws_nothing() {
    on_each_backend(|gl| {
        gl.line_width(5.0).and(primitive(gl, Primitive::Lines, &[[9.5, 9.5]; 2]))?;
        assert_filled(gl, BLANK);
        Ok(())
    });
}

const PATTERN: u16 = 0b1100_1011_1000_1101;

fn is_in_dash(count: i32, factor: i32) -> bool {
    PATTERN >> (count / factor % 16) & 1 == 1
}

#[test]
fn stipple_counts_steps_from_the_start_in_any_direction() {
    on_each_backend_of(Context::builder(128, 128), |gl| {
        gl.enable(Capability::LineStipple)?;
        for (factor, width) in [(1, 1), (3, 1), (2, 3), (7, 1), (0, 1), (999, 1)] {
            gl.line_stipple(factor, PATTERN).and(gl.line_width(width as f32))?;
            for [dx, dy] in [[1, 0], [-1, 0], [0, 1], [0, -1], [1, 1], [-1, 1], [1, -1], [-1, -1]] {
                let ends = [0, 60].map(|steps| [dx, dy].map(|step| (64 + step * steps) as f32 + 0.5));
                wipe(gl).and(primitive(gl, Primitive::Lines, &ends))?;
                assert_covers(gl, (factor, dx, dy), |x, y| {
                    let (x, y) = (x - 64, y - 64);
                    let (count, across) = if dx == 0 { (y * dy, x) } else { (x * dx, y - x * dx * dy) };
                    (0..60).contains(&count) && across.abs() <= width / 2 && is_in_dash(count, factor.clamp(1, 256))
                });
            }
        }
        Ok(())
    });
}

#[test]
fn stipple_runs_on_through_a_strip_and_restarts_with_each_separate_line() {
    on_each_backend_of(Context::builder(16_384, 2), |gl| {
        gl.enable(Capability::LineStipple).and(gl.line_stipple(3, PATTERN))?;
        // More segments than a batch holds, of five pixels each.
        let joints: Vec<_> = (0..=3000).map(|joint| [(joint * 5) as f32 + 0.5, 0.5]).collect();
        let pairs: Vec<_> = joints.windows(2).flatten().map(|&[x, y]| [x, y + 1.0]).collect();
        primitive(gl, Primitive::LineStrip, &joints[..1502])?;
        primitive(gl, Primitive::LineStrip, &joints[1501..])?;
        primitive(gl, Primitive::Lines, &pairs)?;
        assert_covers(gl, "dashes", |x, y| x < 15_000 && is_in_dash(if y == 0 { x % 7505 } else { x % 5 }, 3));
        Ok(())
    });
}

#[test]
fn stipple_runs_around_a_loop_and_an_outline() {
    on_each_backend(|gl| {
        gl.enable(Capability::LineStipple).and(gl.line_stipple(1, PATTERN))?;
        gl.polygon_mode(Face::Front, PolygonMode::Line)?;
        let corners = [[2.5, 2.5], [27.5, 2.5], [27.5, 27.5], [2.5, 27.5]];
        let loop_from = |first: i32| {
            let step_at = |x, y| match (x - 2, y - 2) {
                (x @ 0..25, 0) => Some(x),
                (25, y @ 0..25) => Some(25 + y),
                (x @ 1..=25, 25) => Some(75 - x),
                (0, y @ 1..=25) => Some(100 - y),
                _ => None,
            };
            move |x, y| step_at(x, y).is_some_and(|step: i32| is_in_dash((step - 25 * first).rem_euclid(100), 1))
        };
        primitive(gl, Primitive::LineLoop, &corners)?;
        assert_covers(gl, "the loop", loop_from(0));
        for kind in [Primitive::Quads, Primitive::Polygon] {
            // An outline may start with any of its edges.
            let picture = frame_of(gl, |gl| primitive(gl, kind, &corners))?;
            let starts_at =
                |first| places(gl).zip(&picture).all(|((x, y), &pixel)| loop_from(first)(x, y) == (pixel == WHITE));
            assert!((0..4).any(starts_at), "{kind:?}");
        }
        Ok(())
    });
}

#[test]
fn a_smooth_or_multisampled_line_is_a_rectangle() {
    let lines = [(1.0, [3.2, 9.0], [28.0, 9.2]), (2.5, [5.0, 4.0], [26.0, 23.0]), (6.0, [22.3, 27.0], [11.0, 5.5f32])];
    for samples in [1, 4] {
        on_each_backend_of(builder().samples(samples), |gl| {
            switch(gl, Capability::LineSmooth, samples == 1)?;
            for (width, from, to) in lines {
                gl.line_width(width).and(wipe(gl)).and(primitive(gl, Primitive::Lines, &[from, to]))?;
                let (direction, length) = (Vec2::from(to) - Vec2::from(from)).normalize_and_length();
                assert_antialiased(gl, (samples, width), width * length, |at| {
                    let offset = Vec2::from(at) - Vec2::from(from);
                    let along = direction.dot(offset);
                    (width / 2.0 - direction.perp_dot(offset).abs()).min(along).min(length - along)
                });
            }
            Ok(())
        });
    }
}
