//! Which samples a triangle covers, against exact integer arithmetic.

use super::*;

/// In 256ths of a pixel.
type Point = [i32; 2];

const CENTER: &[Point] = &[[128, 128]];
/// The standard pattern of four samples.
pub const ROTATED_GRID: &[Point] = &[[96, 32], [224, 96], [32, 160], [160, 224]];

/// Tests with one sample and with four, on a target that ends in the middle of a tile and of a block.
fn on_each_pattern(test: impl Fn(&mut Context, &[Point]) -> Result<()>) {
    for pattern in [CENTER, ROTATED_GRID] {
        on_each_backend_of(Context::builder(131, 77).samples(pattern.len() as u32), |gl| {
            count_fragments(gl)?;
            test(gl, pattern)
        });
    }
}

pub fn position(point: Point) -> [f32; 2] {
    point.map(|at| at as f32 / 256.0)
}

/// Whether the triangle holds the sample once that has moved a hair to the right, and far less than a hair up.
fn contains(corners: [Point; 3], sample: Point) -> bool {
    let sides = [0, 1, 2].map(|index| {
        let (from, to) = (corners[index].map(i64::from), corners[(index + 1) % 3].map(i64::from));
        let (dx, dy) = (to[0] - from[0], to[1] - from[1]);
        (dx * (i64::from(sample[1]) - from[1]) - dy * (i64::from(sample[0]) - from[0]), -dy, dx).cmp(&(0, 0, 0))
    });
    sides[0].is_ne() && sides == [sides[0]; 3]
}

/// How many of a pixel's samples lie in the triangles, once for each triangle.
fn hits(triangles: &[[Point; 3]], pattern: &[Point], [x, y]: Point) -> usize {
    let inside = |&corners| pattern.iter().filter(move |at| contains(corners, [x + at[0], y + at[1]]));
    triangles.iter().flat_map(inside).count()
}

fn draw_triangles(gl: &mut Context, triangles: &[[Point; 3]]) -> Result<()> {
    let positions: Vec<_> = triangles.as_flattened().iter().copied().map(position).collect();
    gl.draw(Primitive::Triangles, &Vertices::new(&positions))
}

/// Draws rounds of `count` triangles and compares every pixel.
fn check_exactly(rounds: u32, count: usize, triangle: impl Fn(&mut Random) -> [Point; 3]) {
    let mut random = Random::default();
    let scenes: Vec<Vec<_>> = (0..rounds).map(|_| (0..count).map(|_| triangle(&mut random)).collect()).collect();
    on_each_pattern(|gl, pattern| {
        let mut drawn = 0;
        for triangles in &scenes {
            wipe(gl)?;
            drawn += u32::from(samples_passed(gl, |gl| draw_triangles(gl, triangles))? > 0);
            let share = usize::from(ONCE[0]) / pattern.len();
            assert_pixels(gl, triangles, |x, y| [(hits(triangles, pattern, [x * 256, y * 256]) * share) as u8; 4]);
        }
        assert!(drawn > rounds / 2, "only {drawn} scenes were in view");
        Ok(())
    });
}

/// A point on a grid of `step` subpixels, up to `reach` steps from `center`.
fn near(random: &mut Random, center: Point, reach: i32, step: i32) -> Point {
    center.map(|at| (at / step + random.integer(-reach..reach + 1)) * step)
}

fn in_view(random: &mut Random) -> Point {
    [random.integer(0..131 * 256), random.integer(0..77 * 256)]
}

fn check_scattered(rounds: u32, count: usize, reach: i32, step: i32) {
    check_exactly(rounds, count, |random| {
        let center = in_view(random);
        [(); 3].map(|()| near(random, center, reach, step))
    });
}

#[test]
fn tiny_triangles_cover_exactly() {
    check_scattered(5, 61, 400, 1);
}

#[test]
fn triangles_of_a_few_blocks_cover_exactly() {
    check_scattered(10, 13, 12 * 256, 1);
}

#[test]
fn triangles_of_several_tiles_cover_exactly() {
    check_scattered(20, 5, 100 * 256, 1);
}

#[test]
fn a_sample_on_an_edge_goes_to_one_side() {
    check_scattered(8, 25, 6, 128);
    check_scattered(8, 25, 12, 32);
    check_scattered(12, 5, 5, 16 * 256 + 128);
}

#[test]
fn huge_triangles_cover_exactly() {
    check_exactly(24, 3, |random| {
        // One edge passes through the view.
        let (center, offset) = (in_view(random), near(random, [0; 2], 7000 * 256, 1));
        let ends = [1, -1].map(|sign| near(random, [0, 1].map(|axis| center[axis] + sign * offset[axis]), 9, 1));
        [ends[0], ends[1], near(random, center, 7000 * 256, 1)]
    });
}

#[test]
fn long_slivers_cover_exactly() {
    check_exactly(12, 9, |random| {
        let (from, to) = (in_view(random), in_view(random));
        [from, to, near(random, to, 200, 1)]
    });
}

#[test]
fn a_clipped_triangle_keeps_its_edges() {
    // The corners that clipping makes are rounded, so an edge may move by this many subpixels.
    const SLACK: i32 = 4;
    on_each_pattern(|gl, pattern| {
        let mut random = Random::default();
        for _ in 0..24 {
            let center = in_view(&mut random);
            let corners = [center, near(&mut random, center, 1 << 16, 256), near(&mut random, center, 1 << 16, 256)];
            let picture = frame_of(gl, |gl| draw_triangles(gl, &[corners]))?;
            for ((x, y), pixel) in places(gl).zip(picture) {
                let shifted = |at: &Point| {
                    [[-1, -1], [-1, 1], [1, -1], [1, 1]]
                        .map(|[dx, dy]| contains(corners, [x * 256 + at[0] + dx * SLACK, y * 256 + at[1] + dy * SLACK]))
                };
                let least = pattern.iter().filter(|at| shifted(at) == [true; 4]).count();
                let most = pattern.iter().filter(|at| shifted(at) != [false; 4]).count();
                let covered = usize::from(pixel[0]) * pattern.len() / usize::from(ONCE[0]);
                assert!((least..=most).contains(&covered), "{corners:?} at {x}, {y}: {covered} samples");
            }
        }
        Ok(())
    });
}

#[track_caller]
fn assert_covered_once(
    gl: &mut Context,
    what: impl Debug,
    draw: impl FnOnce(&mut Context) -> Result<()>,
) -> Result<()> {
    wipe(gl)?;
    draw(gl)?;
    assert_pixels(gl, what, |_, _| ONCE);
    Ok(())
}

#[test]
fn a_mesh_of_subpixel_slivers_covers_each_sample_once() {
    on_each_pattern(|gl, _| {
        let mut random = Random::default();
        // Cells of a fifth of a pixel by three pixels, whose corners stray too little to turn one over.
        for [across, along] in [[0, 1], [1, 0]] {
            let size = gl.size().map(|side| side as i32);
            let (columns, rows) = (size[across] * 5 + 3, size[along] / 3 + 3);
            let mut corner = |index: i32| {
                let mut corner = [0.0; 2];
                corner[across] = (index % columns - 1) as f32 / 5.0 + random.float(-0.04..0.04);
                corner[along] = (index / columns - 1) as f32 * 3.0 + random.float(-0.5..0.5);
                corner
            };
            let corners: Vec<_> = (0..columns * rows).map(&mut corner).collect();
            let cells = (0..columns * (rows - 1)).filter(|index| index % columns != columns - 1);
            let quads = cells.flat_map(|at| [at, at + 1, at + columns + 1, at + columns].map(|index| index as u32));
            let indices: Vec<_> = quads.collect();
            assert_covered_once(gl, across, |gl| {
                gl.draw_indexed(Primitive::Quads, &Vertices::new(&corners), &indices)
            })?;
        }
        Ok(())
    });
}

#[test]
fn a_fan_of_clipped_triangles_covers_each_sample_once() {
    on_each_pattern(|gl, _| {
        let mut random = Random::default();
        for radius in [200.0, 7e3, 3e4, 1e6, 1e9] {
            let [x, y] = position(in_view(&mut random));
            let rim = (0..=97).map(|step| libm::sincosf((step % 97) as f32 * std::f32::consts::TAU / 97.0));
            let fan: Vec<_> =
                [[x, y]].into_iter().chain(rim.map(|(sin, cos)| [x + radius * cos, y + radius * sin])).collect();
            assert_covered_once(gl, radius, |gl| primitive(gl, Primitive::TriangleFan, &fan))?;
        }
        Ok(())
    });
}

#[test]
fn a_box_around_the_eye_covers_each_sample_once() {
    let corners: [[f32; 3]; 8] =
        std::array::from_fn(|index| [1, 2, 4].map(|bit| if index & bit == 0 { -3.0 } else { 3.0 }));
    let walls: [u8; 24] = [0, 1, 3, 2, 4, 6, 7, 5, 0, 4, 5, 1, 2, 3, 7, 6, 0, 2, 6, 4, 1, 5, 7, 3];
    on_each_pattern(|gl, _| {
        let mut random = Random::default();
        perspective(gl)?;
        gl.viewport(0, 0, 131, 77)?;
        gl.enable(Capability::CullFace)?;
        for turn in 0..30 {
            assert_covered_once(gl, turn, |gl| gl.draw_indexed(Primitive::Quads, &Vertices::new(&corners), &walls))?;
            gl.rotate(random.float(0.0..360.0), random.direction().into())?;
        }
        Ok(())
    });
}

#[test]
fn a_triangle_far_larger_than_a_large_target_fills_it() {
    const LARGE: u32 = 8192;
    // The picture is read in strips: two copies of it would take half a gigabyte.
    crate::support::on_each_backend_of(Context::builder(LARGE, LARGE).depth(DepthBuffer::None), |gl| {
        primitive(gl, Primitive::Triangles, &[[-3e4, -2e4], [5e4, -1e4], [-1e3, 7e4]])?;
        for y in (0..LARGE as i32).step_by(64) {
            assert!(colors(gl, [0, y], LARGE, 64).iter().all(|&pixel| pixel == WHITE), "rows from {y}");
        }
        Ok(())
    });
}
