//! Work is queued, split among threads and tiles, and skipped where it is hidden. None of that may show.

use super::assembly::bind_array;
use super::*;

type Draw<'a> = &'a dyn Fn(&mut Context) -> Result<()>;

fn on_one_and_many_threads(builder: ContextBuilder, test: impl Fn(&mut Context) -> Result<()>) {
    [1, 3].into_iter().for_each(|threads| on_each_backend_of(builder.clone().threads(threads), &test));
}

/// Each is nearer than the one before, so all pass the depth test only if they come in order.
fn nearing_depth(layer: usize) -> f32 {
    0.99 - layer as f32 / (1 << 18) as f32
}

#[test]
fn more_primitives_than_the_bins_hold_keep_their_order() {
    const COUNT: usize = 150_001;
    let mut random = Random::default();
    let speck = |layer| {
        let ([x, y], z) = ([(); 2].map(|()| random.pick(&[0.0, 63.0, 64.0])), nearing_depth(layer));
        [[x, y + 0.1, z], [x + 1.0, y + 0.1, z], [x + 0.5, y + 1.0, z]]
    };
    let corners: Vec<_> = (0..COUNT).flat_map(speck).collect();
    let colors = random.colors(corners.len());
    on_one_and_many_threads(Context::builder(65, 65), |gl| {
        gl.enable(Capability::DepthTest)?;
        bind_array(gl, 1, ClientArray::Vertex, 3, ComponentType::Float, &corners)?;
        bind_array(gl, 2, ClientArray::Color, 4, ComponentType::UnsignedByte, &colors)?;
        let from_slices = |gl: &mut Context| gl.draw(Primitive::Triangles, &Vertices::new(&corners).colors(&colors));
        let from_buffers = |gl: &mut Context| gl.draw_arrays(Primitive::Triangles, 0, corners.len() as u32);
        gl.new_list(1, ListMode::Compile).and(from_slices(gl)).and(gl.end_list())?;
        let ways: [Draw; 3] = [&from_slices, &from_buffers, &|gl| gl.call_list(1)];
        for way in ways {
            wipe(gl)?;
            assert_eq!(samples_passed(gl, way)?, COUNT as u64);
        }
        Ok(())
    });
}

#[test]
fn more_layers_than_the_tiles_can_list_keep_their_order() {
    const LAYERS: usize = 1100;
    let layer = |layer| [[-1.0, 0.0], [4e4, 0.0], [-1.0, 1.0f32]].map(|[x, y]| [x, y, nearing_depth(layer)]);
    let corners: Vec<_> = (0..LAYERS).flat_map(layer).collect();
    on_each_backend_of(Context::builder(16_384, 1), |gl| {
        gl.enable(Capability::DepthTest).and(gl.color_mask([false; 4]))?;
        assert_eq!(
            samples_passed(gl, |gl| gl.draw(Primitive::Triangles, &Vertices::new(&corners)))?,
            LAYERS as u64 * 16_384
        );
        Ok(())
    });
}

/// Makes `count` draws, each of which passes the stencil test only if it comes right after the one before.
fn check_chain(gl: &mut Context, count: u32, vary: impl Fn(&mut Context, u32) -> Result<()>) -> Result<()> {
    let pixel = [[1.0, 1.0], [2.0, 1.0], [2.0, 2.0], [1.0, 2.0]];
    gl.enable(Capability::StencilTest).and(gl.stencil_op(
        StencilOp::Keep,
        StencilOp::Keep,
        StencilOp::IncrementWrap,
    ))?;
    bind_array(gl, 1, ClientArray::Vertex, 2, ComponentType::Float, &pixel)?;
    let link = |gl: &mut Context, index: u32| {
        gl.stencil_func(CompareFunc::Equal, (index % 256) as i32, !0).and(vary(gl, index))?;
        match index % 3 {
            0 => gl.draw_arrays(Primitive::Quads, 0, 4),
            1 => gl.draw(Primitive::Quads, &Vertices::new(&pixel)),
            _ => primitive(gl, Primitive::Quads, &pixel),
        }
    };
    assert_eq!(samples_passed(gl, |gl| (0..count).try_for_each(|index| link(gl, index)))?, count.into());
    Ok(())
}

#[test]
fn more_draws_than_the_queue_holds_keep_their_order() {
    on_one_and_many_threads(builder(), |gl| check_chain(gl, 20_000, |_, _| Ok(())));
}

#[test]
fn more_states_than_the_queue_and_the_cache_hold_keep_their_order() {
    on_each_backend_of(builder().cache_capacity(8), |gl| {
        enable(gl, &[Capability::ColorLogicOp, Capability::DepthTest, Capability::AlphaTest])?;
        let passing = [CompareFunc::Always, CompareFunc::NotEqual, CompareFunc::Greater, CompareFunc::GreaterOrEqual];
        gl.clear_depth(0.0).and(wipe(gl)).and(gl.depth_mask(false)).and(gl.translate([0.0, 0.0, 0.5]))?;
        check_chain(gl, 320, |gl, index| {
            gl.logic_op(LogicOp::try_from(0x1500 + index % 16)?)?;
            gl.depth_func(passing[index as usize / 16 % 4])
                .and(gl.alpha_func(passing[index as usize / 64 % 4], 0.5))?;
            switch(gl, Capability::Fog, index >= 256)
        })
    });
}

/// A rectangle of one colour, and the state that it is drawn in.
#[derive(Clone, Copy, Debug)]
struct Layer {
    corners: [[i32; 2]; 2],
    color: Rgba,
    /// In eighths.
    depth: i32,
    depth_test: Option<(CompareFunc, [bool; 3])>,
    writes_depth: bool,
    writes_red: bool,
    adds: bool,
    counts_in_stencil: bool,
    fails_alpha_test: bool,
}

impl Layer {
    fn new(random: &mut Random) -> Self {
        let mut rarely = || random.integer(0..6) == 0;
        let [is_small, keeps_depth, keeps_red, adds, counts_in_stencil, fails_alpha_test] = [(); 6].map(|()| rarely());
        let corners = [0..70, 70..140].map(|range| [(); 2].map(|()| random.integer(range.clone())));
        let tests = [None, Some(COMPARISONS[1]), Some(COMPARISONS[3]), Some(random.pick(&COMPARISONS))];
        Self {
            corners: if is_small { corners } else { [[-200; 2], [random.pick(&[150, 900]), 900]] },
            color: random.color(),
            depth: random.integer(1..8),
            depth_test: random.pick(&tests),
            writes_depth: !keeps_depth,
            writes_red: !keeps_red,
            adds,
            counts_in_stencil,
            fails_alpha_test,
        }
    }

    fn draw(&self, gl: &mut Context) -> Result<()> {
        switch(gl, Capability::DepthTest, self.depth_test.is_some())?;
        switch(gl, Capability::Blend, self.adds)?;
        switch(gl, Capability::StencilTest, self.counts_in_stencil)?;
        switch(gl, Capability::AlphaTest, self.fails_alpha_test)?;
        self.depth_test.into_iter().try_for_each(|(func, _)| gl.depth_func(func))?;
        gl.depth_mask(self.writes_depth).and(gl.color_mask([self.writes_red, true, true, true]))?;
        gl.depth_range(self.depth as f32 / 8.0, self.depth as f32 / 8.0)?;
        gl.color(self.color);
        let [from, to] = self.corners.map(|corner| corner.map(|at| at as f32));
        gl.rect(from, to)
    }

    fn apply(&self, place: [i32; 2], (color, depth, stencil): &mut (Rgba, i32, u8)) {
        if self.fails_alpha_test
            || (0..2).any(|axis| !(self.corners[0][axis]..self.corners[1][axis]).contains(&place[axis]))
        {
            return;
        }
        let passes = self.depth_test.is_none_or(|(_, outcomes)| holds(outcomes, self.depth, *depth));
        if self.counts_in_stencil {
            *stencil = if passes { stencil.wrapping_add(1) } else { !*stencil };
        }
        if passes && self.depth_test.is_some() && self.writes_depth {
            *depth = self.depth;
        }
        for at in (usize::from(!self.writes_red)..4).filter(|_| passes) {
            color[at] = self.color[at].saturating_add(if self.adds { color[at] } else { 0 });
        }
    }
}

#[test]
fn layers_that_fill_tiles_hide_only_what_they_should() {
    on_each_backend_of(Context::builder(131, 77).stencil(true), |gl| {
        let mut random = Random::default();
        gl.blend_func(BlendFactor::One, BlendFactor::One).and(gl.alpha_func(CompareFunc::Less, 0.0))?;
        gl.stencil_op(StencilOp::Keep, StencilOp::Invert, StencilOp::IncrementWrap).and(gl.clear_depth(0.625))?;
        let mut model = Vec::new();
        for round in 0..120 {
            // Every other round starts from tiles that are only cleared.
            if round % 2 == 0 {
                gl.depth_mask(true).and(gl.color_mask([true; 4])).and(wipe(gl))?;
                model = vec![(BLANK, 5, 0); 131 * 77];
            }
            let layers = [(); 5].map(|()| Layer::new(&mut random));
            for layer in layers {
                layer.draw(gl)?;
                places(gl).zip(&mut model).for_each(|((x, y), pixel)| layer.apply([x, y], pixel));
            }
            let planes = frame(gl).into_iter().zip(depths(gl)).zip(stencils(gl));
            for ((place, ((color, depth), stencil)), expected) in places(gl).zip(planes).zip(&model) {
                assert_eq!(
                    (color, (depth * 8.0).round() as i32, stencil),
                    *expected,
                    "round {round} at {place:?}: {layers:?}"
                );
            }
        }
        Ok(())
    });
}

/// Thousands of blended, tested and clipped primitives. `between` runs before each draw.
fn draw_crowd(
    gl: &mut Context,
    mut between: impl FnMut(&mut Context) -> Result<()>,
) -> Result<(Vec<Rgba>, Vec<f32>, Vec<u8>)> {
    let mut random = Random::default();
    perspective(gl).and(gl.viewport(0, 0, 333, 201))?;
    enable(gl, &[Capability::DepthTest, Capability::StencilTest, Capability::Blend, Capability::Fog])?;
    gl.blend_func(BlendFactor::SrcAlpha, BlendFactor::OneMinusSrcAlpha).and(gl.fog(FogParameter::Density, 0.1))?;
    gl.stencil_op(StencilOp::Keep, StencilOp::Invert, StencilOp::IncrementWrap)?;
    for kind in [Primitive::Triangles, Primitive::Lines, Primitive::TriangleStrip, Primitive::Points].repeat(2) {
        let mut at = glam::Vec3::new(0.0, 0.0, -4.0);
        let mut wander = || {
            at = (at + random.direction() * 0.3).clamp([-5.0, -5.0, -10.0].into(), [5.0, 5.0, -0.5].into());
            at.to_array()
        };
        let positions: Vec<_> = (0..3000).map(|_| wander()).collect();
        between(gl)?;
        gl.draw(kind, &Vertices::new(&positions).colors(&random.colors(3000)))?;
    }
    Ok((frame(gl), depths(gl), stencils(gl)))
}

#[test]
fn every_buffer_is_the_same_on_any_threads_and_back_ends() -> Result<()> {
    for samples in [1, 4] {
        let builder = Context::builder(333, 201).stencil(true).samples(samples);
        let expected =
            draw_crowd(&mut builder.clone().threads(1).backend(Backend::Interpreter).build()?, |gl| gl.finish())?;
        assert!(expected.0.iter().filter(|&&pixel| pixel != BLANK).count() > 20_000);
        for threads in [1, 2, 7] {
            on_each_backend_of(builder.clone().threads(threads), |gl| {
                assert!(draw_crowd(gl, |_| Ok(()))? == expected, "{threads} threads, {samples} samples");
                Ok(())
            });
        }
        let mut backends = [Backend::Auto, Backend::Interpreter, Backend::Auto].into_iter().cycle();
        let changing =
            draw_crowd(&mut builder.cache_capacity(64).build()?, |gl| gl.set_backend(backends.next().unwrap()))?;
        assert!(changing == expected, "changing back ends, {samples} samples");
    }
    Ok(())
}
