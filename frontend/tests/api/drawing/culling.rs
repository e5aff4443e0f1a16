//! Face culling: a facet's facing is the sign of its area in window coordinates.

use cullet::Face::{Back, Front, FrontAndBack};
use cullet::Primitive::*;
use cullet::Winding::{Clockwise, CounterClockwise};
use glam::Vec3;

use super::*;
use crate::support::assert_fails;

type Corner = [f32; 2];

const LADDER: [Corner; 6] = [[8.0, 24.0], [8.0, 8.0], [16.0, 24.0], [16.0, 8.0], [24.0, 24.0], [24.0, 8.0]];

/// Each way to fill [`BOX`] counter-clockwise, and its triangles. The one that is no primitive is a rectangle.
const FACETS: [(Option<Primitive>, &[Corner], u64); 7] = [
    (Some(Triangles), &[BOX[0], BOX[1], BOX[2], BOX[0], BOX[2], BOX[3]], 2),
    (Some(TriangleStrip), &LADDER, 4),
    (Some(TriangleFan), &[[16.0, 16.0], BOX[0], BOX[1], BOX[2], BOX[3], BOX[0]], 4),
    (Some(Quads), &BOX, 2),
    (Some(QuadStrip), &LADDER, 4),
    (Some(Polygon), &[BOX[0], BOX[1], BOX[2], [16.0, 24.0], BOX[3]], 3),
    (None, &[BOX[0], BOX[2]], 2),
];

fn draw_wound(gl: &mut Context, kind: Option<Primitive>, corners: &[Corner], winding: Winding) -> Result<()> {
    let corners: Vec<_> = corners.iter().map(|&[x, y]| [if winding == Clockwise { 32.0 - x } else { x }, y]).collect();
    match kind {
        Some(kind) => primitive(gl, kind, &corners),
        None => gl.rect(corners[0], corners[1]),
    }
}

#[derive(Clone, Copy, Debug)]
struct Culling {
    is_enabled: bool,
    mode: Face,
    front: Winding,
}

impl Culling {
    fn all() -> impl Iterator<Item = Self> {
        let modes = [false, true].into_iter().flat_map(|on| [Front, Back, FrontAndBack].map(|mode| (on, mode)));
        modes.flat_map(|(is_enabled, mode)| [CounterClockwise, Clockwise].map(|front| Self { is_enabled, mode, front }))
    }

    fn set(self, gl: &mut Context) -> Result<()> {
        switch(gl, Capability::CullFace, self.is_enabled)?;
        gl.cull_face(self.mode)?;
        gl.front_face(self.front)
    }

    fn keeps(self, winding: Winding) -> bool {
        !self.is_enabled || self.mode == if winding == self.front { Back } else { Front }
    }
}

/// Draws every facet in every state. `is_mirrored` tells that the window shows each winding as the other.
fn check_every_facet(gl: &mut Context, is_mirrored: bool) -> Result<()> {
    for culling in Culling::all() {
        culling.set(gl)?;
        for (kind, corners, triangles) in FACETS {
            for (winding, opposite) in [(CounterClockwise, Clockwise), (Clockwise, CounterClockwise)] {
                let (is_kept, what) =
                    (culling.keeps(if is_mirrored { opposite } else { winding }), (culling, kind, winding));
                gl.reset_stats();
                wipe(gl)?;
                draw_wound(gl, kind, corners, winding)?;
                assert_covers(gl, what, |x, y| is_kept && is_in_box(x, y));
                let expected = if is_kept { [triangles, 0, 0, 0, triangles] } else { [triangles, triangles, 0, 0, 0] };
                assert_eq!(facet_counts(gl), expected, "{what:?}");
            }
        }
    }
    Ok(())
}

/// Facets submitted, culled, clipped, empty and drawn.
fn facet_counts(gl: &mut Context) -> [u64; 5] {
    let stats = gl.stats();
    [stats.facets_submitted, stats.facets_culled, stats.facets_clipped, stats.facets_empty, stats.facets_drawn]
}

#[test]
fn every_state_keeps_the_facets_that_it_should() {
    on_each_backend(|gl| check_every_facet(gl, false));
    on_each_backend_of(builder().samples(4), |gl| check_every_facet(gl, false));
}

#[test]
fn a_mirror_in_the_window_turns_facets_over() {
    on_each_backend(|gl| {
        for (factors, is_mirrored) in
            [([-1.0, 1.0, 1.0], true), ([1.0, -1.0, 1.0], true), ([-1.0, -1.0, 1.0], false), ([1.0, 1.0, -1.0], false)]
        {
            gl.load_identity()?;
            gl.translate([16.0, 16.0, 0.5])?;
            gl.scale(factors)?;
            gl.translate([-16.0, -16.0, 0.0])?;
            check_every_facet(gl, is_mirrored)?;
        }
        project(gl, |gl| gl.ortho(0.0, 32.0, 32.0, 0.0, -1.0, 1.0))?;
        check_every_facet(gl, true)
    });
}

#[test]
fn an_upper_left_origin_turns_no_facet_over() {
    on_each_backend(|gl| {
        gl.clip_control(ClipOrigin::UpperLeft, ClipDepthMode::NegativeOneToOne)?;
        check_every_facet(gl, false)
    });
}

#[test]
fn points_and_lines_are_never_culled() {
    on_each_backend(|gl| {
        for kind in [Points, Lines, LineLoop, LineStrip] {
            for winding in [CounterClockwise, Clockwise] {
                gl.disable(Capability::CullFace)?;
                let expected = frame_of(gl, |gl| draw_wound(gl, Some(kind), &BOX, winding))?;
                assert!(!is_blank(&expected));
                for culling in Culling::all() {
                    culling.set(gl)?;
                    let actual = frame_of(gl, |gl| draw_wound(gl, Some(kind), &BOX, winding))?;
                    assert!(actual == expected, "{culling:?}, {kind:?}, {winding:?}");
                }
            }
        }
        assert_eq!(facet_counts(gl), [0; 5]);
        Ok(())
    });
}

#[test]
fn a_culled_facet_has_no_outline_and_no_corners() {
    on_each_backend(|gl| {
        for (mode, culling) in Culling::all().flat_map(|it| [(PolygonMode::Line, it), (PolygonMode::Point, it)]) {
            gl.polygon_mode(FrontAndBack, mode)?;
            culling.set(gl)?;
            for (kind, corners, _) in FACETS {
                for winding in [CounterClockwise, Clockwise] {
                    let picture = frame_of(gl, |gl| draw_wound(gl, kind, corners, winding))?;
                    assert_eq!(
                        !is_blank(&picture),
                        culling.keeps(winding),
                        "{mode:?} {culling:?} {kind:?} {winding:?}"
                    );
                }
            }
        }
        Ok(())
    });
}

#[test]
fn a_facet_that_passes_behind_the_eye_faces_as_its_plane_does() {
    on_each_backend(|gl| {
        perspective(gl)?;
        let (mut random, mut visible) = (Random::default(), 0);
        for _ in 0..300 {
            let mut corners: [[f32; 3]; 3] = [(); 3].map(|()| random.floats(-6.0..6.0));
            // One corner is in front of the eye, and one is behind it or level with it.
            let first = random.pick(&[0, 1, 2]);
            corners[first][2] = random.float(-12.0..-2.0);
            corners[(first + 1) % 3][2] = random.float(-1.0..6.0).max(0.0);
            let draw = |gl: &mut Context| gl.draw(Triangles, &Vertices::new(&corners));
            let [a, b, c] = corners.map(Vec3::from);
            let winding = if (b - a).cross(c - a).dot(a) < 0.0 { CounterClockwise } else { Clockwise };

            gl.disable(Capability::CullFace)?;
            let whole = frame_of(gl, draw)?;
            visible += u32::from(!is_blank(&whole));
            for culling in Culling::all().filter(|culling| culling.is_enabled) {
                culling.set(gl)?;
                let picture = frame_of(gl, draw)?;
                assert!(if culling.keeps(winding) { picture == whole } else { is_blank(&picture) }, "{corners:?}");
            }
        }
        assert!(visible > 150, "only {visible} facets were in view");
        Ok(())
    });
}

#[test]
fn each_half_of_a_twisted_facet_has_its_own_facing() {
    let twisted = [[2.0, 3.0], [29.0, 5.0], [4.0, 28.0], [30.0, 26.0]];
    // The halves are Mesa's.
    let splits = [
        (Quads, [0u8, 1, 2, 3], [0u8, 1, 3, 1, 2, 3]),
        (QuadStrip, [0, 1, 3, 2], [0, 1, 2, 0, 2, 3]),
        (Polygon, [0, 1, 2, 3], [0, 1, 2, 0, 2, 3]),
    ];
    on_each_backend(|gl| {
        for culling in Culling::all().filter(|culling| culling.mode != FrontAndBack) {
            culling.set(gl)?;
            for (kind, order, halves) in splits {
                let expected = frame_of(gl, |gl| gl.draw_indexed(Triangles, &Vertices::new(&twisted), &halves))?;
                let actual = frame_of(gl, |gl| gl.draw_indexed(kind, &Vertices::new(&twisted), &order))?;
                assert!(!is_blank(&expected) && actual == expected, "{culling:?}, {kind:?}");
            }
        }
        Ok(())
    });
}

#[test]
fn the_front_and_the_back_share_out_the_facets() {
    on_each_backend(|gl| {
        let mut random = Random::default();
        let strip: Vec<[f32; 2]> = (0..1003).map(|_| random.floats(-8.0..40.0)).collect();
        let draw = |gl: &mut Context| gl.draw(TriangleStrip, &Vertices::new(&strip));
        let all = samples_passed(gl, draw)?;
        gl.enable(Capability::CullFace)?;
        let front = samples_passed(gl, draw)?;
        gl.cull_face(Front)?;
        let back = samples_passed(gl, draw)?;
        assert!(front > all / 3 && back > all / 3);
        assert_eq!(front + back, all);
        Ok(())
    });
}

#[test]
fn the_order_of_rows_in_memory_changes_no_facing() {
    on_each_backend(|gl| {
        gl.enable(Capability::CullFace)?;
        for (rows, filled) in [(RowOrder::BottomUp, 0..8), (RowOrder::TopDown, 24..32)] {
            wipe(gl)?;
            gl.rect([0.0, 0.0], [32.0, 8.0])?;
            gl.rect([32.0, 8.0], [0.0, 32.0])?;
            let mut picture = [[BLANK; SIDE]; SIDE];
            gl.read_frame(FrameLayout::new(ChannelOrder::Rgba, rows), bytemuck::bytes_of_mut(&mut picture))?;
            for (index, row) in picture.into_iter().enumerate() {
                assert_eq!(row, [if filled.contains(&index) { WHITE } else { BLANK }; SIDE], "{rows:?}, row {index}");
            }
        }
        Ok(())
    });
}

#[test]
fn the_statistics_give_each_facet_one_fate() {
    let fates: [(&[Corner; 3], usize); 6] = [
        (&[BOX[2], BOX[1], BOX[0]], 2),
        (&[[-9e5, 0.0], [0.0, 9e5], [9e5, 0.0]], 1),
        (&[[40.0, 0.0], [50.0, 0.0], [50.0, 9.0]], 5),
        (&[[3.6, 3.6], [4.4, 3.6], [4.4, 4.4]], 7),
        (&[BOX[0], BOX[1], BOX[2]], 10),
        (&[[-9e5, 0.0], [9e5, 0.0], [0.0, 9e5]], 1),
    ];
    on_each_backend(|gl| {
        gl.enable(Capability::CullFace)?;
        let corners: Vec<_> = fates.iter().flat_map(|(corners, count)| corners.repeat(*count)).collect();
        primitive(gl, Triangles, &corners)?;
        assert_eq!(facet_counts(gl), [26, 3, 5, 7, 11]);
        Ok(())
    });
}

#[test]
fn cull_state_starts_as_specified_and_takes_no_other_value() {
    fn accepted<E: TryFrom<u32, Error = Error>>() -> Vec<u32> {
        let is_accepted =
            |&value: &u32| E::try_from(value).map_err(|e| assert_eq!(e.code(), ErrorCode::InvalidEnum)).is_ok();
        (0..0x1000).chain([0x1_0404, 0x1_0900, u32::MAX]).filter(is_accepted).collect()
    }
    assert_eq!(accepted::<Face>(), [0x404, 0x405, 0x408]);
    assert_eq!(accepted::<Winding>(), [0x900, 0x901]);
    on_each_backend(|gl| {
        for (name, number) in [(0x0B44_u32, 0), (0x0B45, 0x405), (0x0B46, 0x901)] {
            let value = gl.get(name)?;
            assert!(value.booleans().eq([number != 0]) && value.integers().eq([number]));
            assert!(value.floats().eq([number as f32]) && value.doubles().eq([f64::from(number)]));
        }
        Ok(())
    });
}

#[test]
fn a_refused_call_leaves_the_facets_around_it_alone() {
    on_each_backend(|gl| {
        gl.enable(Capability::CullFace)?;
        assert_fails(gl, ErrorCode::InvalidOperation, |gl| {
            gl.begin(Quads)?;
            BOX.into_iter().for_each(|corner| gl.vertex(corner));
            let refused = gl.cull_face(FrontAndBack).or(gl.front_face(Clockwise)).or(gl.disable(Capability::CullFace));
            gl.end().and(refused)
        });
        gl.rect([32.0, 0.0], [0.0, 32.0])?;
        assert_covers(gl, "the front face", is_in_box);
        Ok(())
    });
}

#[test]
fn cull_state_comes_back_from_a_list_and_from_the_stack() {
    on_each_backend(|gl| {
        for (name, culling) in (1..).zip(Culling::all()) {
            gl.new_list(name, ListMode::Compile)?;
            culling.set(gl)?;
            gl.end_list()?;
        }
        for (name, culling) in (1..).zip(Culling::all()) {
            for other in 1..=Culling::all().count() as u32 {
                gl.call_list(name)?;
                gl.push_attrib(AttribGroups::POLYGON)?;
                gl.call_list(other)?;
                fill(gl)?;
                gl.pop_attrib()?;
                wipe(gl)?;
                primitive(gl, Quads, &BOX)?;
                assert_covers(gl, (culling, other), |x, y| culling.keeps(CounterClockwise) && is_in_box(x, y));
            }
        }
        Ok(())
    });
}
