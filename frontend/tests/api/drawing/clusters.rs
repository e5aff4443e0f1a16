//! A kept mesh that is drawn often is clustered. It must give what the same triangles give from the caller's memory.

use std::f32::consts::{PI, TAU};

use cullet_tiler::SpecialPath;
use glam::{Mat4, Vec3};

use super::*;

/// Position, normal and colour, side by side.
type Vertex = [f32; 10];
type DrawCall<'a> = dyn Fn(&mut Context) -> Result<()> + 'a;
/// Enough draws for any mesh to be clustered.
const OFTEN: usize = 70;

struct Model {
    vertices: Vec<Vertex>,
    indices: Vec<u32>,
}

impl Model {
    /// A bumpy ball in no order, whose colours are translucent. A faceted one has vertices of its own for each triangle.
    fn ball(random: &mut Random, side: u32, is_faceted: bool) -> Self {
        let mut vertices: Vec<Vertex> = Vec::new();
        for index in 0..(side + 1) * (side + 1) {
            let [around, down] = [index % (side + 1), index / (side + 1)].map(|step| step as f32 / side as f32);
            let (ring, z) = (down * PI).sin_cos();
            let (y, x) = (around * TAU).sin_cos();
            let normal = Vec3::new(x * ring, y * ring, z);
            let mut vertex = random.floats(0.2..0.8);
            (normal * (1.0 + random.float(0.0..0.3) / side as f32)).write_to_slice(&mut vertex);
            normal.write_to_slice(&mut vertex[3..]);
            vertices.push(vertex);
        }
        let cells = (0..side * (side + 1)).filter(|cell| cell % (side + 1) != side);
        let halves = |a: u32| [[a, a + side + 1, a + 1], [a + 1, a + side + 1, a + side + 2]];
        let mut triangles: Vec<_> = cells.flat_map(halves).collect();
        for last in 1..triangles.len() {
            triangles.swap(last, random.integer(0..last as i32 + 1) as usize);
        }
        let mut indices = triangles.into_flattened();
        if is_faceted {
            vertices = indices.iter().map(|&index| vertices[index as usize]).collect();
            vertices.iter_mut().for_each(|vertex| vertex[6] = random.pick(&[0.1, 0.9]));
            indices = (0..indices.len() as u32).collect();
        }
        Self { vertices, indices }
    }

    fn keep(&self, gl: &mut Context) -> Result<()> {
        gl.bind_buffer(BufferTarget::Array, 1)?;
        gl.buffer_data(BufferTarget::Array, &self.vertices, BufferUsage::StaticDraw)?;
        gl.bind_buffer(BufferTarget::ElementArray, 2)?;
        gl.buffer_data(BufferTarget::ElementArray, &self.indices, BufferUsage::StaticDraw)?;
        let arrays = [(ClientArray::Vertex, 3, 0), (ClientArray::Normal, 3, 12), (ClientArray::Color, 4, 24)];
        for (array, size, offset) in arrays {
            gl.array_pointer(array, size, ComponentType::Float, size_of::<Vertex>() as _, offset)?;
            gl.enable_client_state(array)?;
        }
        Ok(())
    }

    fn draw_kept(&self, gl: &mut Context, kind: Primitive) -> Result<()> {
        gl.draw_elements(kind, self.indices.len() as u32, IndexType::UnsignedInt, 0)
    }

    /// From slices and with no indices, so that nothing is reused, welded or dropped.
    fn draw_plainly(&self, gl: &mut Context, kind: Primitive) -> Result<()> {
        let corners = || self.indices.iter().map(|&index| self.vertices[index as usize]);
        let positions: Vec<_> = corners().map(|[x, y, z, ..]| [x, y, z]).collect();
        let normals: Vec<_> = corners().map(|[_, _, _, x, y, z, ..]| [x, y, z]).collect();
        let colors: Vec<_> = corners().map(|[.., r, g, b, a]| [r, g, b, a]).collect();
        gl.draw(kind, &Vertices::new(&positions).normals(&normals).colors(&colors))
    }
}

/// A context in which the order of triangles shows.
fn blending_context(builder: ContextBuilder) -> Result<Context> {
    let mut gl = builder.build()?;
    gl.blend_func(BlendFactor::SrcAlpha, BlendFactor::OneMinusSrcAlpha)?;
    enable(&mut gl, &[Capability::Blend, Capability::CullFace, Capability::Light0, Capability::ColorMaterial])?;
    Ok(gl)
}

fn count_of(gl: &mut Context, wanted: SpecialPath) -> u64 {
    gl.special_paths().iter().find(|&(path, _)| path == wanted).unwrap().1
}

/// Facets culled, clipped, empty and drawn.
fn fates(gl: &mut Context) -> [u64; 4] {
    let stats = gl.stats();
    let fates = [stats.facets_culled, stats.facets_clipped, stats.facets_empty, stats.facets_drawn];
    assert_eq!(fates.iter().sum::<u64>(), stats.facets_submitted);
    fates
}

/// Draws a model both ways after `set_up`, and compares the pictures and the counts.
fn compare(
    [kept, plain]: [&mut Context; 2],
    model: &Model,
    kind: Primitive,
    what: impl Debug,
    set_up: impl Fn(&mut Context) -> Result<()>,
) -> Result<()> {
    for gl in [&mut *kept, &mut *plain] {
        set_up(gl)?;
        gl.reset_stats();
    }
    let expected = frame_of(plain, |gl| model.draw_plainly(gl, kind))?;
    assert!(frame_of(kept, |gl| model.draw_kept(gl, kind))? == expected, "the picture of {what:?}");
    assert!(depths(kept) == depths(plain), "the depths of {what:?}");
    // A triangle that snapping turns over shows in the counts even if it covers no sample.
    let [got, wanted] = [fates(kept), fates(plain)];
    if count_of(kept, SpecialPath::ClusterOutside) == 0 {
        assert_eq!(got, wanted, "{what:?}");
    }
    Ok(())
}

/// Any view of the unit ball: mirrored, flattened or sheared, from inside it to where it is a few subpixels wide.
fn any_matrix(random: &mut Random) -> Mat4 {
    let turn = Mat4::from_axis_angle(random.direction(), random.float(0.0..TAU));
    let stretch = Vec3::from([(); 3].map(|()| random.pick(&[1.0, 1.0, 1.0, 1.0, -1.0, -1.0, 0.3, 0.01, 0.0])));
    let size = random.pick(&[0.003, 0.01, 0.03, 0.1, 0.5, 1.0, 2.0, 4.0, 500.0]);
    let place = Vec3::from(random.floats(-1.0..1.0)) * random.pick(&[0.5, 3.0]) - 3.0 * Vec3::Z;
    let projection = match random.integer(0..4) {
        0 => Mat4::orthographic_rh_gl(-2.0, 2.0, -2.0, 2.0, 1.0, 5.0),
        1 => Mat4::from_cols_array(&random.floats(-0.3..0.3)) + Mat4::perspective_rh_gl(1.5, 1.0, 0.5, 9.0),
        _ => Mat4::perspective_rh_gl(1.5, 1.0, 0.5, 9.0),
    };
    let scale = random.pick(&[1.0, 1.0, 1.0, 1.0, 1e-20, 1e20, 1e-31, 3e37]);
    projection * Mat4::from_translation(place) * Mat4::from_scale(stretch * size) * turn * scale
}

fn any_state(gl: &mut Context, random: &mut Random) -> Result<()> {
    gl.cull_face(random.pick(&[Face::Back, Face::Front]))?;
    gl.front_face(random.pick(&[Winding::Clockwise, Winding::CounterClockwise]))?;
    let origin = random.pick(&[ClipOrigin::LowerLeft, ClipOrigin::UpperLeft]);
    gl.clip_control(origin, random.pick(&[ClipDepthMode::NegativeOneToOne, ClipDepthMode::ZeroToOne]))?;
    gl.polygon_mode(Face::FrontAndBack, if random.integer(0..8) == 0 { PolygonMode::Line } else { PolygonMode::Fill })?;
    gl.line_width(3.0)?;
    gl.point_size(3.0)?;
    gl.scissor(random.integer(0..16), random.integer(0..16), 12, 12)?;
    gl.clip_plane(0, random.floats::<4>(-1.0..1.0))?;
    gl.color_mask([random.integer(0..5) > 0; 4])?;
    let switches = [Capability::ScissorTest, Capability::ClipPlane0, Capability::Lighting, Capability::DepthTest];
    for capability in switches {
        switch(gl, capability, random.integer(0..4) == 0)?;
    }
    switch(gl, Capability::CullFace, random.integer(0..6) > 0)
}

#[test]
fn no_view_or_state_changes_a_pixel() -> Result<()> {
    let mut random = Random::default();
    let mut taken = [SpecialPath::ClusterOutside, SpecialPath::ClusterFacesAway, SpecialPath::Seams].map(|it| (it, 0));
    for (is_faceted, is_tiny, samples) in [(false, true, 0), (true, true, 4), (false, false, 4), (true, false, 0)] {
        let mut model = Model::ball(&mut random, if is_tiny { 16 } else { 50 }, is_faceted);
        // Far from the origin, the position stage's rounding moves a corner by more than snapping does.
        let offset = Vec3::splat(if samples == 0 { 0.0 } else { 3000.0 });
        model.vertices.iter_mut().for_each(|vertex| (Vec3::from_slice(vertex) + offset).write_to_slice(vertex));
        let kept = &mut blending_context(builder().samples(samples).tiny_budgets(is_tiny))?;
        let plain = &mut blending_context(builder().samples(samples))?;
        model.keep(kept)?;
        for round in 0..if is_tiny { 400 } else { 100 } {
            let matrix = any_matrix(&mut random) * Mat4::from_translation(-offset);
            let kind = [Primitive::Lines, Primitive::Points].get(round % 16).copied().unwrap_or(Primitive::Triangles);
            let state = random.fork();
            compare([kept, plain], &model, kind, (is_faceted, is_tiny, round), |gl| {
                project(gl, |gl| gl.load_matrix(matrix.to_cols_array()))?;
                any_state(gl, &mut state.clone())
            })?;
            taken.iter_mut().for_each(|(path, rounds)| *rounds += count_of(kept, *path).min(1));
        }
    }
    assert!(taken.iter().all(|&(_, rounds)| rounds > 50), "{taken:?}");
    Ok(())
}

#[test]
fn rounding_that_moves_corners_by_whole_pixels_is_allowed_for() -> Result<()> {
    let mut random = Random::default();
    let kept = &mut blending_context(builder().tiny_budgets(true))?;
    let plain = &mut blending_context(builder())?;
    for distance in [1e5, 3e5, 1e6] {
        let offset = Vec3::splat(distance);
        let mut model = Model::ball(&mut random, 16, false);
        model.vertices.iter_mut().for_each(|vertex| (Vec3::from_slice(vertex) + offset).write_to_slice(vertex));
        model.keep(kept)?;
        for size in [0.5, 1.5].repeat(15) {
            let turn = Mat4::from_axis_angle(random.direction(), random.float(0.0..TAU));
            let matrix = Mat4::from_scale(Vec3::new(size, size, 0.1)) * turn * Mat4::from_translation(-offset);
            compare([kept, plain], &model, Primitive::Triangles, distance, |gl| {
                gl.load_matrix(matrix.to_cols_array())
            })?;
        }
    }
    Ok(())
}

#[test]
fn a_position_that_is_not_finite_changes_nothing_else() -> Result<()> {
    let mut random = Random::default();
    let kept = &mut blending_context(builder().tiny_budgets(true))?;
    let plain = &mut blending_context(builder())?;
    for wild in [f32::NAN, f32::INFINITY, f32::NEG_INFINITY, f32::MAX, 1e20] {
        let mut model = Model::ball(&mut random, 24, true);
        model.vertices[100][random.pick(&[0, 1, 2])] = wild;
        model.keep(kept)?;
        for _ in 0..10 {
            let matrix = any_matrix(&mut random).to_cols_array();
            compare([kept, plain], &model, Primitive::Triangles, wild, |gl| gl.load_matrix(matrix))?;
        }
    }
    Ok(())
}

#[test]
fn order_is_kept_wherever_it_shows_without_colour() -> Result<()> {
    let model = Model::ball(&mut Random::default(), 16, false);
    let cases = [
        (CompareFunc::Less, false, false),
        (CompareFunc::Always, false, false),
        (CompareFunc::NotEqual, false, false),
        (CompareFunc::Less, true, false),
        (CompareFunc::Less, false, true),
    ];
    for case @ (compare, has_stencil, is_counted) in cases {
        let [kept, plain] = [true, false].map(|is_kept| -> Result<_> {
            let gl = &mut builder().tiny_budgets(is_kept).build()?;
            gl.color_mask([false; 4])?;
            gl.enable(Capability::DepthTest)?;
            gl.depth_func(compare)?;
            switch(gl, Capability::StencilTest, has_stencil)?;
            gl.stencil_op(StencilOp::Keep, StencilOp::Keep, StencilOp::Increment)?;
            gl.scale([0.9; 3])?;
            wipe(gl)?;
            model.keep(gl)?;
            let draw = if is_kept { Model::draw_kept } else { Model::draw_plainly };
            let draw = |gl: &mut Context| draw(&model, gl, Primitive::Triangles);
            let samples = if is_counted { Some(samples_passed(gl, draw)?) } else { draw(gl).map(|()| None)? };
            assert_eq!(count_of(gl, SpecialPath::AnyOrder) > 0, is_kept && case == cases[0], "{case:?}");
            Ok((depths(gl), stencils(gl), samples))
        });
        assert!(kept? == plain?, "{case:?}");
    }
    Ok(())
}

#[test]
fn bounds_follow_the_positions() -> Result<()> {
    let mut model = Model::ball(&mut Random::default(), 16, false);
    let [kept, plain] = [&mut blending_context(builder())?, &mut blending_context(builder())?];
    let in_view = model.vertices.clone();
    model.vertices.iter_mut().for_each(|vertex| vertex[0] += 5.0);
    model.keep(kept)?;
    for _ in 0..OFTEN {
        model.draw_kept(kept, Primitive::Triangles)?;
    }
    assert!(count_of(kept, SpecialPath::ClusterOutside) > 0);
    model.vertices = in_view;
    kept.buffer_sub_data(BufferTarget::Array, 0, &model.vertices)?;
    for round in 0..OFTEN {
        compare([kept, plain], &model, Primitive::Triangles, round, |_| Ok(()))?;
    }
    assert!(count_of(kept, SpecialPath::ClusterFacesAway) > 0 && !is_blank(&frame(kept)));
    Ok(())
}

#[test]
fn only_a_mesh_that_lasts_is_clustered() -> Result<()> {
    let model = Model::ball(&mut Random::default(), 16, false);
    let gl = &mut blending_context(builder())?;
    model.keep(gl)?;
    gl.translate([5.0, 0.0, 0.0])?;
    // How many of 60 frames are drawn from clusters, if the positions are written anew after every so many.
    let mut clustered_frames = |lifetime: usize| {
        gl.reset_stats();
        for number in 0..60 {
            if number % lifetime == 0 {
                gl.buffer_sub_data(BufferTarget::Array, 0, &model.vertices)?;
            }
            frame_of(gl, |gl| model.draw_kept(gl, Primitive::Triangles))?;
        }
        Ok(count_of(gl, SpecialPath::ClusterOutside))
    };
    assert_eq!([clustered_frames(1)?, clustered_frames(60)?], [0, 58]);
    assert!(clustered_frames(3)? <= 2);
    Ok(())
}

#[test]
fn a_list_and_a_range_are_clustered_alike_on_any_threads_and_back_end() -> Result<()> {
    let model = Model::ball(&mut Random::default(), 70, true);
    let mut outcomes = Vec::new();
    for (backend, threads) in [(Backend::Interpreter, 1), (Backend::Auto, 1), (Backend::Auto, 3)] {
        let gl = &mut blending_context(builder().backend(backend).threads(threads))?;
        gl.translate([0.9, 0.0, 0.0])?;
        gl.scale([0.9; 3])?;
        let expected = frame_of(gl, |gl| model.draw_plainly(gl, Primitive::Triangles))?;
        model.keep(gl)?;
        gl.new_list(1, ListMode::Compile)?;
        model.draw_kept(gl, Primitive::Triangles)?;
        gl.end_list()?;
        let range = |gl: &mut Context| gl.draw_arrays(Primitive::Triangles, 0, model.indices.len() as u32);
        let draws: [&DrawCall; 2] = [&|gl| gl.call_list(1), &range];
        outcomes.push(draws.map(|draw| {
            gl.reset_stats();
            for _ in 0..10 {
                assert!(frame_of(gl, draw).unwrap() == expected);
            }
            assert!(count_of(gl, SpecialPath::ClusterOutside) > 0 && count_of(gl, SpecialPath::ClusterFacesAway) > 0);
            fates(gl)
        }));
    }
    assert!(outcomes.iter().all(|outcome| *outcome == outcomes[0]), "{outcomes:?}");
    Ok(())
}
