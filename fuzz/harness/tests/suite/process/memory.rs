//! Memory stays flat, however much is drawn and for however long.

use std::sync::atomic::Ordering::Relaxed;

use cullet::{
    Backend, BlendFactor, BufferMask, BufferTarget, BufferUsage, Capability, ClientArray, ComponentType, Context,
    FrameLayout, IndexType, ListMode, Primitive, Result, StencilOp, Vertices,
};
use cullet_fuzz_harness::Choices;

use super::allocator::{ALLOCATIONS, LIVE_BYTES, PEAK_BYTES};
use super::child::{alone, status};

const SIDE: u32 = 200;

/// Triangles of a few pixels, all over the view.
fn confetti(triangles: usize) -> Vec<[f32; 2]> {
    let noise = &mut Choices::new(&[]);
    let triangle = |_| {
        let [x, y] = noise.array(|noise| noise.between(-1.0, 0.9));
        [[x, y], [x + 0.03, y], [x, y + 0.03]]
    };
    (0..triangles).flat_map(triangle).collect()
}

fn bind_positions(gl: &mut Context, positions: &[[f32; 2]]) -> Result<()> {
    gl.bind_buffer(BufferTarget::Array, 1)?;
    gl.buffer_data(BufferTarget::Array, positions, BufferUsage::StaticDraw)?;
    gl.array_pointer(ClientArray::Vertex, 2, ComponentType::Float, 0, 0)?;
    gl.enable_client_state(ClientArray::Vertex)
}

fn begin_end(gl: &mut Context, positions: &[[f32; 2]]) -> Result<()> {
    gl.begin(Primitive::Triangles)?;
    positions.iter().for_each(|&position| gl.vertex(position));
    gl.end()
}

#[test]
fn working_memory_does_not_grow_with_the_triangle_count() {
    type Submit = fn(&mut Context, &[[f32; 2]]) -> Result<()>;
    alone(|| {
        let ways: [(&str, Submit); 4] = [
            ("a buffer", |gl, positions| gl.draw_arrays(Primitive::Triangles, 0, positions.len() as u32)),
            ("many draws", |gl, all| {
                (0..all.len() as u32 / 6).try_for_each(|at| gl.draw_arrays(Primitive::Triangles, 6 * at, 6))
            }),
            ("a slice", |gl, positions| gl.draw(Primitive::Triangles, &Vertices::new(positions))),
            ("begin and end", begin_end),
        ];
        let positions = confetti(1_600_000);
        for (way, submit) in ways {
            let [few, many] = [200_000, 1_600_000].map(|triangles| {
                let mut gl = Context::builder(SIDE, SIDE).backend(Backend::Jit).threads(1).build().unwrap();
                bind_positions(&mut gl, &positions).unwrap();
                let before = LIVE_BYTES.load(Relaxed);
                PEAK_BYTES.store(before, Relaxed);
                submit(&mut gl, &positions[..3 * triangles]).unwrap();
                assert_eq!(gl.stats().facets_drawn, triangles as u64);
                PEAK_BYTES.load(Relaxed) - before
            });
            assert!(many <= few + few / 4, "from {way}, 8 times the triangles take {many} bytes and not {few}");
        }
    });
}

#[test]
fn overlapping_ranges_are_clustered_only_as_far_as_their_buffer_allows() {
    alone(|| {
        let [few, many] = [30, 120].map(|ranges| {
            let mut gl = Context::builder(8, 8).backend(Backend::Jit).threads(1).build().unwrap();
            bind_positions(&mut gl, &confetti(2200)).unwrap();
            let before = LIVE_BYTES.load(Relaxed);
            for _frame in 0..12 {
                (0..ranges).try_for_each(|first| gl.draw_arrays(Primitive::Triangles, 3 * first, 6000)).unwrap();
                gl.read_frame_to_vec(FrameLayout::default()).unwrap();
            }
            LIVE_BYTES.load(Relaxed) - before
        });
        assert!(many <= few + few / 4, "4 times the ranges keep {many} bytes and not {few}");
    });
}

#[test]
fn a_warm_frame_allocates_nothing() {
    alone(|| {
        let mut gl = Context::builder(SIDE, SIDE).backend(Backend::Jit).threads(1).build().unwrap();
        let (positions, mut pixels) = (confetti(1000), vec![0; (4 * SIDE * SIDE) as usize]);
        let indices = Vec::from_iter(0..positions.len() as u16);
        bind_positions(&mut gl, &positions).unwrap();
        gl.bind_buffer(BufferTarget::ElementArray, 2).unwrap();
        gl.buffer_data(BufferTarget::ElementArray, &indices, BufferUsage::StaticDraw).unwrap();
        gl.new_list(1, ListMode::Compile).and(begin_end(&mut gl, &positions)).and(gl.end_list()).unwrap();
        let mut frame = || {
            let before = ALLOCATIONS.load(Relaxed);
            gl.clear(BufferMask::COLOR | BufferMask::DEPTH)?;
            for capability in [Capability::DepthTest, Capability::Lighting, Capability::Blend] {
                gl.enable(capability)?;
                gl.push_matrix()?;
                gl.rotate(30.0, [0.0, 0.0, 1.0])?;
                gl.call_list(1)?;
                gl.draw_elements(Primitive::Triangles, indices.len() as u32, IndexType::UnsignedShort, 0)?;
                gl.draw_indexed(Primitive::Triangles, &Vertices::new(&positions), &indices)?;
                begin_end(&mut gl, &positions)?;
                gl.pop_matrix()?;
                gl.disable(capability)?;
            }
            gl.read_frame(FrameLayout::default(), &mut pixels).map(|()| ALLOCATIONS.load(Relaxed) - before)
        };
        let counts = [(); 8].map(|()| frame().unwrap());
        assert!(counts[0] > 0 && counts[4..] == [0; 4], "allocations in each frame: {counts:?}");
    });
}

/// Takes `count` steps. After the first fifth of them the process may hardly grow.
fn assert_flat(count: u32, mut step: impl FnMut(u32) -> Result<()>) {
    let mut measure = |steps: std::ops::Range<u32>| {
        steps.into_iter().try_for_each(&mut step).unwrap();
        let mappings = std::fs::read_to_string("/proc/self/maps").unwrap().lines().count();
        [
            LIVE_BYTES.load(Relaxed) >> 10,
            status("VmRSS"),
            status("VmExe") + status("VmLib"),
            mappings,
            status("Threads"),
        ]
    };
    let [early, late] = [0..count / 5, count / 5..count].map(&mut measure);
    let limits = [("KiB of heap", 32), ("resident KiB", 4096), ("KiB of code", 64), ("mappings", 32), ("threads", 0)];
    for ((what, slack), (early, late)) in limits.into_iter().zip(early.into_iter().zip(late)) {
        println!("{what}: {early}, then {late}");
        assert!(late <= early + slack, "{what} grew");
    }
}

/// Draws under `count` states that each need a new kernel.
fn cycle_states(count: u32) {
    use {BlendFactor::*, StencilOp::*};
    const FACTORS: [BlendFactor; 8] =
        [SrcAlpha, OneMinusSrcAlpha, DstAlpha, OneMinusDstAlpha, SrcColor, DstColor, ConstantColor, ConstantAlpha];
    const OPERATIONS: [StencilOp; 8] =
        [Keep, StencilOp::Zero, Replace, Increment, Decrement, Invert, IncrementWrap, DecrementWrap];
    let builder = Context::builder(16, 16).stencil(true).backend(Backend::Jit).cache_capacity(16);
    let mut gl = builder.build().unwrap();
    [Capability::Blend, Capability::StencilTest, Capability::DepthTest]
        .into_iter()
        .try_for_each(|it| gl.enable(it))
        .unwrap();
    gl.stencil_func(cullet::CompareFunc::Equal, 1, 1).unwrap();
    assert_flat(count, |state| {
        let [a, b, c, d, e, f] = [0, 3, 6, 9, 12, 15].map(|shift| (state >> shift) as usize % 8);
        gl.blend_func_separate(FACTORS[a], FACTORS[b], FACTORS[f % 4], One)?;
        gl.stencil_op(OPERATIONS[c], OPERATIONS[d], OPERATIONS[e])?;
        gl.rect([-1.0; 2], [1.0; 2])?;
        if state % 20 == 19 { gl.finish() } else { Ok(()) }
    });
    let stats = gl.stats();
    assert!(stats.kernels_compiled >= count.into() && stats.cache_evictions + 16 >= count.into(), "{stats}");
}

fn cycle_contexts(count: u32) {
    let owner = Context::builder(1, 1).build().unwrap();
    let apart = Context::builder(300, 300).backend(Backend::Jit).threads(3);
    let builders = [apart.clone(), apart.clone().share_with(&owner), apart.cache_capacity(8)];
    assert_flat(count, |step| {
        let mut gl = builders[if step % 10 == 0 { 2 } else { step as usize % 2 }].build()?;
        gl.rect([-1.0; 2], [1.0; 2])?;
        // Some are dropped with a draw still queued.
        if step % 3 == 2 { Ok(()) } else { gl.finish() }
    });
}

#[test]
fn a_thousand_states_leave_the_process_flat() {
    alone(|| cycle_states(1000));
}

#[test]
fn five_hundred_contexts_leave_the_process_flat() {
    alone(|| cycle_contexts(500));
}

#[test]
#[ignore = "a long run"]
fn a_hundred_thousand_states_leave_the_process_flat() {
    alone(|| cycle_states(100_000));
}

#[test]
#[ignore = "a long run"]
fn ten_thousand_contexts_leave_the_process_flat() {
    alone(|| cycle_contexts(10_000));
}
