//! The view volume, clip planes, the viewport and the scissor box.

use glam::{Mat4, Vec3};

use super::*;

#[test]
fn facets_that_are_clipped_to_nothing_draw_nothing() {
    let unseen: [[[f32; 4]; 3]; 6] = [
        [[2.0, 0.0, 0.0, 1.0], [3.0, 0.0, 0.0, 1.0], [3.0, 1.0, 0.0, 1.0]],
        [[-1.0, -1.0, 1.1, 1.0], [1.0, -1.0, 1.1, 1.0], [0.0, 1.0, 1.1, 1.0]],
        [[-1.0, -1.0, -1.1, 1.0], [1.0, -1.0, -1.1, 1.0], [0.0, 1.0, -1.1, 1.0]],
        // Behind the eye, though the division by w would bring it into view.
        [[1.0, 1.0, 0.0, -1.0], [-1.0, 1.0, 0.0, -1.0], [0.0, -1.0, 0.0, -1.0]],
        // Past a corner and past an edge of the volume, with no one plane that all three are beyond.
        [[0.5, 2.0, 0.0, 1.0], [2.0, 0.5, 0.0, 1.0], [2.0, 2.0, 0.0, 1.0]],
        [[0.5, -1.0, 2.0, 1.0], [2.0, -1.0, 0.5, 1.0], [2.0, 1.0, 2.0, 1.0]],
    ];
    on_each_backend(|gl| {
        project(gl, |_| Ok(()))?;
        for mode in [PolygonMode::Fill, PolygonMode::Line, PolygonMode::Point] {
            gl.polygon_mode(Face::FrontAndBack, mode)?;
            for corners in &unseen {
                gl.draw(Primitive::Triangles, &Vertices::new(corners))?;
                assert_covers(gl, (mode, corners), |_, _| false);
            }
        }
        Ok(())
    });
}

#[test]
fn a_corner_that_is_no_number_spoils_no_other_facet() {
    on_each_backend(|gl| {
        let [a, b, c, d] = BOX;
        primitive(gl, Primitive::Triangles, &[a, b, c, [f32::NAN, 0.0], [0.0, 32.0], [32.0, 0.0], a, c, d])?;
        assert_covers(gl, "the box", is_in_box);
        Ok(())
    });
}

/// Covers the window with a facet whose normalised depth goes from -2 at the bottom to 2 at the top.
fn draw_slope(gl: &mut Context) -> Result<()> {
    let corners = [[0.0, 0.0, -0.5], [32.0, 0.0, -0.5], [32.0, 32.0, 1.5], [0.0, 32.0, 1.5f32]];
    gl.draw(Primitive::Quads, &Vertices::new(&corners))
}

#[test]
fn clip_control_chooses_the_near_plane_and_the_way_up() {
    on_each_backend(|gl| {
        gl.enable(Capability::DepthTest)?;
        for origin in [ClipOrigin::LowerLeft, ClipOrigin::UpperLeft] {
            for (mode, rows) in [(ClipDepthMode::NegativeOneToOne, 8..24), (ClipDepthMode::ZeroToOne, 16..24)] {
                gl.clip_control(origin, mode)?;
                wipe(gl)?;
                draw_slope(gl)?;
                let row = |y| if origin == ClipOrigin::UpperLeft { 31 - y } else { y };
                assert_covers(gl, (origin, mode), |_, y| rows.contains(&row(y)));
                let depth = |y| ((row(y) - rows.start) as f32 + 0.5) / rows.len() as f32;
                assert_depths(gl, (origin, mode), |_, y| if rows.contains(&row(y)) { depth(y) } else { 1.0 });
            }
        }
        Ok(())
    });
}

#[test]
fn every_set_of_clip_planes_keeps_what_is_inside_them_all() {
    // No pixel's centre lies on one.
    let planes: [[f32; 4]; 6] = [
        [1.0, 0.0, 0.0, -3.0],
        [0.0, -1.0, 0.0, 29.0],
        [1.0, 1.0, 0.0, -12.5],
        [-2.0, 1.0, 0.0, 41.0],
        [0.0, 0.0, 16.0, 4.0],
        [-1.0, -3.0, 0.0, 100.5],
    ];
    on_each_backend(|gl| {
        project(gl, |gl| gl.ortho(0.0, 32.0, 0.0, 32.0, 2.0, -2.0))?;
        (0..).zip(planes).try_for_each(|(index, plane)| gl.clip_plane(index, plane))?;
        for set in 0..64 {
            let is_on = |index: u32| set >> index & 1 == 1;
            (0..6).try_for_each(|index| switch(gl, Capability::clip_plane(index).unwrap(), is_on(index)))?;
            wipe(gl)?;
            draw_slope(gl)?;
            assert_covers(gl, set, |x, y| {
                let eye = Vec4::new(x as f32 + 0.5, y as f32 + 0.5, (y as f32 + 0.5) / 16.0 - 0.5, 1.0);
                (0..).zip(planes).all(|(index, plane)| !is_on(index) || eye.dot(plane.into()) > 0.0)
            });
        }
        Ok(())
    });
}

#[test]
fn a_clip_plane_stays_where_it_was_given_and_cuts_every_primitive() {
    on_each_backend(|gl| {
        gl.translate([10.0, 0.0, 0.0])?;
        gl.rotate(90.0, [0.0, 0.0, 1.0])?;
        gl.clip_plane(3, [0.0, -1.0, 0.0, 0.0])?;
        gl.enable(Capability::ClipPlane3)?;
        gl.load_matrix(Mat4::from_translation(Vec3::new(-5.0, 0.0, 0.5)).to_cols_array())?;
        gl.rect([5.0, 0.0], [37.0, 4.0])?;
        primitive(gl, Primitive::Lines, &[[5.0, 4.5], [37.0, 4.5], [37.0, 5.5], [5.0, 5.5]])?;
        primitive(gl, Primitive::Points, &std::array::from_fn::<_, SIDE, _>(|x| [x as f32 + 5.5, 6.5]))?;
        assert_covers(gl, "the right side", |x, y| x >= 10 && y < 7);
        Ok(())
    });
}

#[test]
fn a_clipped_flat_facet_keeps_its_colour() {
    on_each_backend(|gl| {
        gl.shade_model(ShadeModel::Flat)?;
        for outside in 0..3 {
            let mut corners = [[2.0, 2.0, 0.5], [30.0, 2.0, 0.5], [16.0, 30.0, 0.5f32]];
            corners[outside][2] = 2.0;
            let vertices = Vertices::new(&corners).colors(&[RED, GREEN, BLUE]);
            for (kind, color) in [(Primitive::Triangles, BLUE), (Primitive::Polygon, RED)] {
                for mode in [PolygonMode::Fill, PolygonMode::Line, PolygonMode::Point] {
                    gl.polygon_mode(Face::Front, mode)?;
                    let picture = frame_of(gl, |gl| gl.draw(kind, &vertices))?;
                    assert!(picture.contains(&color), "{kind:?} {mode:?} {outside}");
                    assert!(
                        picture.iter().all(|&pixel| pixel == color || pixel == BLANK),
                        "{kind:?} {mode:?} {outside}"
                    );
                }
            }
        }
        Ok(())
    });
}

#[test]
fn the_scissor_box_counts_from_the_bottom_left() {
    let boxes = [(3, 5, 20, 9), (61, 2, 7, 65), (-10, 60, 500, 500), (64, 0, 1, 1), (9, 9, 0, 9), (200, 0, 9, 9)];
    for samples in [1, 4] {
        on_each_backend_of(Context::builder(99, 70).samples(samples), |gl| {
            for scissor @ (left, bottom, width, height) in boxes {
                let draws: [fn(&mut Context) -> Result<()>; 3] = [
                    fill,
                    |gl| gl.line_width(200.0).and(primitive(gl, Primitive::Lines, &[[0.0, 35.0], [100.0, 35.0]])),
                    |gl| gl.point_size(200.0).and(primitive(gl, Primitive::Points, &[[50.0, 35.0]])),
                ];
                for (index, draw) in draws.into_iter().enumerate() {
                    wipe(gl)?;
                    gl.scissor(left, bottom, width, height)?;
                    gl.enable(Capability::ScissorTest)?;
                    draw(gl)?;
                    gl.disable(Capability::ScissorTest)?;
                    let is_inside =
                        |x, y| (0..width as i32).contains(&(x - left)) && (0..height as i32).contains(&(y - bottom));
                    assert_covers(gl, (scissor, index), is_inside);
                }
            }
            Ok(())
        });
    }
}

#[test]
fn the_viewport_places_and_bounds_a_facet() {
    on_each_backend(|gl| {
        for viewport @ (left, bottom, width, height) in
            [(3, 5, 20, 10), (-9, 20, 30, 40), (-8000, -8000, 16_020, 16_384)]
        {
            gl.viewport(left, bottom, width, height)?;
            wipe(gl)?;
            gl.rect([16.0, -100.0], [100.0, 100.0])?;
            let (columns, rows) = (width as i32 / 2..width as i32, 0..height as i32);
            assert_covers(gl, viewport, |x, y| columns.contains(&(x - left)) && rows.contains(&(y - bottom)));
        }
        Ok(())
    });
}
