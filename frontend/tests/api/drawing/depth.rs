//! The depth test, the depth range and polygon offset.

use super::*;

fn on_each_format(test: impl Fn(&mut Context) -> Result<()>) {
    for (format, samples) in
        [(DepthBuffer::Fixed16, 1), (DepthBuffer::Fixed24, 1), (DepthBuffer::Float, 1), (DepthBuffer::Float, 4)]
    {
        println!("{format:?} with {samples} samples");
        on_each_backend_of(builder().depth(format).samples(samples), |gl| {
            gl.enable(Capability::DepthTest).and(test(gl))
        });
    }
}

/// A facet whose depth rises by 1/64 with each column and by 1/128 with each row.
fn draw_slope(gl: &mut Context, corners: [[f32; 2]; 4]) -> Result<()> {
    gl.draw(Primitive::Quads, &Vertices::new(&corners.map(|[x, y]| [x, y, 0.125 + x / 64.0 + y / 128.0])))
}

fn slope_at(x: i32, y: i32) -> f32 {
    0.125 + (x as f32 + 0.5) / 64.0 + (y as f32 + 0.5) / 128.0
}

#[test]
fn each_function_and_mask_decides_colour_and_depth() {
    on_each_format(|gl| {
        gl.clear_depth(0.5)?;
        let depth_of = |x: i32| (x % 3 + 1) as f32 / 4.0;
        let column =
            |x: i32| [[x, 0], [x + 1, 0], [x + 1, 32], [x, 32]].map(|at| [at[0] as f32, at[1] as f32, depth_of(x)]);
        let columns: Vec<_> = (0..32).flat_map(column).collect();
        for (func, outcomes) in COMPARISONS {
            for writes in [false, true] {
                wipe(gl)?;
                gl.depth_func(func).and(gl.depth_mask(writes))?;
                gl.draw(Primitive::Quads, &Vertices::new(&columns))?;
                let passes = |x: i32| outcomes[x as usize % 3];
                assert_covers(gl, (func, writes), |x, _| passes(x));
                assert_depths(gl, (func, writes), |x, _| if writes && passes(x) { depth_of(x) } else { 0.5 });
            }
        }
        Ok(())
    });
}

#[test]
fn without_the_test_no_depth_is_written_and_without_a_buffer_all_pass() {
    on_each_backend(|gl| {
        gl.depth_func(CompareFunc::Never).and(fill_at(gl, 0.5))?;
        assert_filled(gl, WHITE);
        assert_depths(gl, "the cleared depth", |_, _| 1.0);
        Ok(())
    });
    on_each_backend_of(builder().depth(DepthBuffer::None), |gl| {
        gl.enable(Capability::DepthTest).and(gl.depth_func(CompareFunc::Never)).and(fill(gl))?;
        assert_filled(gl, WHITE);
        Ok(())
    });
}

#[test]
fn the_range_maps_depths_and_is_clamped() {
    on_each_backend(|gl| {
        gl.enable(Capability::DepthTest).and(gl.depth_func(CompareFunc::Always))?;
        for range @ [near, far] in [[0.0, 1.0], [0.25, 0.5], [1.0, 0.0], [0.75, 0.75], [-3.0, 2.0f32]] {
            gl.depth_range(near, far).and(draw_slope(gl, BOX))?;
            let [near, far] = range.map(|depth| depth.clamp(0.0, 1.0));
            assert_depths(gl, range, |x, y| if is_in_box(x, y) { near + (far - near) * slope_at(x, y) } else { 1.0 });
        }
        Ok(())
    });
}

#[test]
fn facets_on_the_near_and_far_planes_are_drawn() {
    on_each_format(|gl| {
        for depth in [0.0, 1.0] {
            gl.clear_depth(depth).and(wipe(gl))?;
            gl.depth_func(CompareFunc::Equal).and(fill_at(gl, depth))?;
            assert_filled(gl, WHITE);
        }
        Ok(())
    });
}

#[test]
fn a_second_pass_meets_the_depths_of_the_first_whatever_else_changes() {
    on_each_format(|gl| {
        perspective(gl)?;
        let mut random = Random::default();
        for _ in 0..20 {
            let corners =
                [(); 3].map(|()| [random.float(-5.0..5.0), random.float(-5.0..5.0), random.float(-10.0..0.0)]);
            let draw =
                |gl: &mut Context| gl.draw(Primitive::Triangles, &Vertices::new(&corners).colors(&[RED, GREEN, BLUE]));
            wipe(gl).and(gl.push_attrib(AttribGroups::all()))?;
            gl.color_mask([false; 4])?;
            let first = samples_passed(gl, draw)?;
            gl.color_mask([true; 4]).and(gl.depth_func(CompareFunc::Equal))?;
            enable(gl, &[Capability::Fog, Capability::Lighting, Capability::Light0, Capability::CullFace])?;
            let front = samples_passed(gl, draw)?;
            gl.cull_face(Face::Front)?;
            assert_eq!(front + samples_passed(gl, draw)?, first, "{corners:?}");
            gl.pop_attrib()?;
        }
        Ok(())
    });
}

const OFFSETS: [(PolygonMode, Capability); 3] = [
    (PolygonMode::Fill, Capability::PolygonOffsetFill),
    (PolygonMode::Line, Capability::PolygonOffsetLine),
    (PolygonMode::Point, Capability::PolygonOffsetPoint),
];

#[test]
fn the_offset_factor_scales_the_facets_slope_in_the_enabled_mode_alone() {
    on_each_backend(|gl| {
        gl.enable(Capability::DepthTest).and(gl.polygon_offset(-3.0, 0.0))?;
        for (mode, own) in OFFSETS {
            for (_, capability) in OFFSETS {
                gl.polygon_mode(Face::Front, mode).and(gl.enable(capability))?;
                let picture = frame_of(gl, |gl| draw_slope(gl, BOX.map(|corner| corner.map(|at| at + 0.5))))?;
                gl.disable(capability)?;
                assert!(!is_blank(&picture));
                // The steeper of the two slopes is the specification's own approximation.
                let offset = if capability == own { -3.0 / 64.0 } else { 0.0 };
                let is_drawn = |x: i32, y: i32| picture[y as usize * SIDE + x as usize] != BLANK;
                assert_depths(
                    gl,
                    (mode, capability),
                    |x, y| if is_drawn(x, y) { slope_at(x, y) + offset } else { 1.0 },
                );
            }
        }
        Ok(())
    });
}

#[test]
fn one_unit_of_offset_parts_facets_in_one_plane() {
    on_each_format(|gl| {
        for depth in [0.001, 0.3, 0.5, 0.77, 0.999] {
            for (units, func) in [(-1.0, CompareFunc::Less), (1.0, CompareFunc::Greater)] {
                gl.depth_func(CompareFunc::Always).and(fill_at(gl, depth))?;
                gl.clear(BufferMask::COLOR)?;
                gl.enable(Capability::PolygonOffsetFill).and(gl.polygon_offset(0.0, units))?;
                gl.depth_func(func).and(fill_at(gl, depth))?;
                gl.disable(Capability::PolygonOffsetFill)?;
                assert_covers(gl, (depth, units), |_, _| true);
                assert!(depths(gl).iter().all(|stored| (stored - depth).abs() < 1e-4));
            }
        }
        Ok(())
    });
}

#[test]
fn offset_depths_are_clamped_and_true_points_and_lines_get_no_offset() {
    on_each_format(|gl| {
        gl.depth_func(CompareFunc::Always).and(enable(gl, &OFFSETS.map(|(_, capability)| capability)))?;
        for (units, limit) in [(-1e12, 0.0), (1e12, 1.0)] {
            gl.polygon_offset(0.0, units).and(fill_at(gl, 0.5))?;
            gl.draw(Primitive::Lines, &Vertices::new(&[[0.0, 0.5, 0.25], [32.0, 0.5, 0.25f32]]))?;
            gl.draw(Primitive::Points, &Vertices::new(&[[0.5, 1.5, 0.25f32]]))?;
            assert_depths(gl, units, |x, y| if y == 0 || (x, y) == (0, 1) { 0.25 } else { limit });
        }
        Ok(())
    });
}
