//! Facets that are not plainly filled: polygon modes, edge flags and stipple.

use cullet::Primitive::*;

use super::*;

type OfPixel<T> = fn(i32, i32) -> T;

/// Counter-clockwise, through the centres of pixels.
const FRAME: [[f32; 2]; 4] = [[4.5, 4.5], [27.5, 4.5], [27.5, 27.5], [4.5, 27.5]];

/// The edge of [`FRAME`] that a pixel is on. Each has its first corner and not its last.
fn edge_at(x: i32, y: i32) -> Option<usize> {
    let (rising, falling) = (4..27, 5..28);
    [
        y == 4 && rising.contains(&x),
        x == 27 && rising.contains(&y),
        y == 27 && falling.contains(&x),
        x == 4 && falling.contains(&y),
    ]
    .iter()
    .position(|&is_on| is_on)
}

fn corner_at(x: i32, y: i32) -> Option<usize> {
    FRAME.iter().position(|&corner| corner == [x as f32 + 0.5, y as f32 + 0.5])
}

#[test]
fn each_face_has_its_own_mode() {
    let modes: [(PolygonMode, OfPixel<bool>); 3] = [
        (PolygonMode::Point, |x, y| corner_at(x, y).is_some()),
        (PolygonMode::Line, |x, y| edge_at(x, y).is_some()),
        (PolygonMode::Fill, |x, y| (4..27).contains(&x) && (4..27).contains(&y)),
    ];
    on_each_backend(|gl| {
        count_fragments(gl)?;
        for (front, back) in modes.into_iter().flat_map(|front| modes.map(|back| (front, back))) {
            gl.polygon_mode(Face::Front, front.0)?;
            gl.polygon_mode(Face::Back, back.0)?;
            for (winding, (_, is_covered)) in [(Winding::CounterClockwise, front), (Winding::Clockwise, back)] {
                gl.front_face(winding)?;
                for (kind, order) in [(Quads, [0u8, 1, 2, 3]), (QuadStrip, [0, 1, 3, 2]), (Polygon, [0, 1, 2, 3])] {
                    wipe(gl)?;
                    gl.draw_indexed(kind, &Vertices::new(&FRAME), &order)?;
                    assert_pixels(
                        gl,
                        (front.0, back.0, winding, kind),
                        |x, y| if is_covered(x, y) { ONCE } else { BLANK },
                    );
                }
            }
        }
        Ok(())
    });
}

#[test]
fn facets_of_different_modes_keep_their_order() {
    on_each_backend(|gl| {
        gl.polygon_mode(Face::Back, PolygonMode::Line)?;
        let [a, b, c, d] = FRAME;
        let whole = [[0.0, 0.0], [32.0, 0.0], [32.0, 32.0], [0.0, 32.0]];
        let corners = [whole, [d, c, b, a], whole.map(|[x, y]| [x / 2.0, y])].concat();
        gl.draw(Quads, &Vertices::new(&corners).colors(&[[RED; 4], [GREEN; 4], [BLUE; 4]].concat()))?;
        assert_pixels(gl, "layers", |x, y| match x {
            ..16 => BLUE,
            _ if edge_at(x, y).is_some() => GREEN,
            _ => RED,
        });
        Ok(())
    });
}

#[test]
fn an_edge_flag_hides_the_edge_and_the_corner_that_start_at_its_vertex() {
    let modes: [(PolygonMode, OfPixel<Option<usize>>); 2] =
        [(PolygonMode::Line, edge_at), (PolygonMode::Point, corner_at)];
    on_each_backend(|gl| {
        for (mode, part_at) in modes {
            gl.polygon_mode(Face::FrontAndBack, mode)?;
            for flags in (0..16).map(|bits| [1, 2, 4, 8].map(|bit| bits & bit != 0)) {
                let halves = [(0, flags[0]), (1, flags[1]), (2, false), (2, flags[2]), (3, flags[3]), (0, false)];
                let whole: Vec<_> = (0..).zip(flags).collect();
                for (kind, corners) in [(Triangles, &halves[..]), (Quads, &whole), (Polygon, &whole)] {
                    let (positions, given): (Vec<_>, Vec<_>) =
                        corners.iter().map(|&(at, flag)| (FRAME[at], flag)).unzip();
                    let is_covered = |x, y| part_at(x, y).is_some_and(|part| flags[part]);
                    wipe(gl)?;
                    gl.draw(kind, &Vertices::new(&positions).edge_flags(&given))?;
                    assert_covers(gl, (mode, kind, flags), is_covered);
                    wipe(gl).and(gl.begin(kind))?;
                    for &(at, flag) in corners {
                        gl.edge_flag(flag);
                        gl.vertex(FRAME[at]);
                    }
                    gl.end()?;
                    assert_covers(gl, (mode, kind, flags, "one by one"), is_covered);
                }
            }
        }
        Ok(())
    });
}

#[test]
fn strips_and_fans_ignore_edge_flags() {
    on_each_backend(|gl| {
        gl.polygon_mode(Face::FrontAndBack, PolygonMode::Line)?;
        gl.edge_flag(false);
        for (kind, order, has_diagonal) in
            [(TriangleStrip, [1u8, 2, 0, 3], true), (TriangleFan, [0, 1, 2, 3], true), (QuadStrip, [0, 1, 3, 2], false)]
        {
            wipe(gl)?;
            gl.draw_indexed(kind, &Vertices::new(&FRAME), &order)?;
            assert_covers(gl, kind, |x, y| edge_at(x, y).is_some() || (has_diagonal && x == y && (4..28).contains(&x)));
        }
        Ok(())
    });
}

#[test]
fn a_clipped_outline_gains_no_diagonal() {
    on_each_backend(|gl| {
        gl.polygon_mode(Face::FrontAndBack, PolygonMode::Line)?;
        // The far plane and the clip plane both cut at x = 20.5. The specification closes the outline along either,
        // but Cullet follows Mesa, which leaves it open at the sides of the view.
        let sloped = FRAME.map(|[x, y]| [x, y, (x - 4.5) / 16.0]);
        gl.clip_plane(0, [-1.0, 0.0, 0.0, 20.5])?;
        for (corners, has_plane) in [(sloped, false), (FRAME.map(|[x, y]| [x, y, 0.5]), true)] {
            switch(gl, Capability::ClipPlane0, has_plane)?;
            for kind in [Quads, Polygon] {
                wipe(gl)?;
                gl.draw(kind, &Vertices::new(&corners))?;
                assert_covers(gl, (kind, has_plane), |x, y| {
                    (x < 20 + i32::from(y == 27) && edge_at(x, y).is_some())
                        || (has_plane && x == 20 && (4..28).contains(&y))
                });
            }
        }
        Ok(())
    });
}

#[test]
fn polygon_stipple_is_fixed_to_the_window_and_masks_only_filled_facets() {
    let pattern = Random::default().colors(32);
    let is_set = |x: i32, y: i32| u32::from_be_bytes(pattern[y as usize % 32]) << (x % 32) >> 31 == 1;
    for samples in [1, 4] {
        on_each_backend_of(Context::builder(99, 70).samples(samples), |gl| {
            gl.polygon_stipple(pattern.as_flattened())?;
            gl.enable(Capability::PolygonStipple)?;
            gl.rect([3.0, 5.0], [99.0, 70.0])?;
            primitive(gl, Lines, &[[0.0, 1.5], [99.0, 1.5]])?;
            assert_covers(gl, samples, |x, y| y == 1 || (x >= 3 && y >= 5 && is_set(x, y)));

            gl.polygon_mode(Face::Front, PolygonMode::Line)?;
            gl.disable(Capability::Multisample)?;
            wipe(gl).and(primitive(gl, Quads, &FRAME))?;
            assert_covers(gl, "the outline", |x, y| edge_at(x, y).is_some());
            Ok(())
        });
    }
}
