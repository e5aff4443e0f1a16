use std::num::NonZeroUsize;

use cullet_jit::CompileError;
use cullet_pipeline::{
    Attribute, ClipConventions, ColorKey, CoverKey, Format, KernelKey, Merge, Plane, PositionKey, Rect, Samples,
    VectorWidth, Viewport,
};

use super::cache::Cache;
use crate::*;

const WHITE: u32 = u32::MAX;

/// A renderer whose every compile fails, and its 8×8 target.
fn failing_renderer(backend: Backend) -> (Renderer, SharedPlane) {
    let cache_capacity = NonZeroUsize::new(8);
    let mut renderer =
        Renderer::new(Options { backend, threads: NonZeroUsize::new(1), cache_capacity, ..Options::default() });
    renderer.programs.library.cache.as_mut().unwrap().compiler = |_, _| Err(CompileError::Failed("on purpose".into()));
    let color = SharedPlane::new(Plane::new(8, 8, 1, 0).unwrap());
    let rect = Rect::new(0, 0, 8, 8);
    renderer.set_target(Target { color: Some(color.clone()), ..Target::default() }).unwrap();
    renderer.state.viewport.set(Viewport::new(rect, [0.0, 1.0], ClipConventions::default(), rect));
    renderer.state.constants.edit()[Attribute::COLOR.index()] = [1.0; 4];
    renderer.state.transform.edit().clip_from_object = std::array::from_fn(|index| f32::from(index % 5 == 0));
    renderer.state.key.edit().fragment.color = Some(ColorKey { merge: Merge::Replace, masked: false });
    (renderer, color)
}

fn draw_triangle(renderer: &mut Renderer, bytes: Bytes) -> Result<(), Failure> {
    let positions = Array { attribute: Attribute::POSITION, format: Format::floats(2), stride: 8, bytes };
    let indices = Indices::Range { first: 0, count: 3 };
    let elements = Elements { topology: Topology::Triangles, indices, edge_flags: EdgeFlags::Constant(true) };
    renderer.draw(&[positions], Geometry::Elements(elements))
}

fn fill(renderer: &mut Renderer) -> Result<(), Failure> {
    draw_triangle(renderer, Bytes::Borrowed(bytemuck::cast_slice(&[-1f32, -1.0, 3.0, -1.0, -1.0, 3.0])))?;
    renderer.flush()
}

#[test]
fn the_interpreter_carries_on_when_compiling_fails() {
    let (mut renderer, color) = failing_renderer(Backend::Auto);
    // Enough work for the renderer to wait for a kernel, and then to do without.
    for _ in 0..1000 {
        color.edit(|plane| plane.clear(plane.rect(), 0, !0)).unwrap();
        fill(&mut renderer).unwrap();
        assert_eq!(color.snapshot().get(7, 7, 0), WHITE);
    }
    let stats = renderer.stats();
    assert!(stats.interpreted.not_ready > 0 && stats.interpreted.compile_failed > 0, "{stats:?}");
    assert_eq!(stats.kernels_compiled, 0);
}

#[test]
fn the_jit_back_end_reports_a_failed_compile_and_draws_nothing() {
    let (mut renderer, color) = failing_renderer(Backend::Jit);
    assert_eq!(fill(&mut renderer), Err(Failure::Compile("on purpose".into())));
    renderer.flush().unwrap();
    assert_eq!(color.snapshot().get(0, 0, 0), 0);
}

#[test]
fn the_cache_evicts_the_least_recently_used_and_lets_go_of_it() {
    let mut cache = Cache::new(NonZeroUsize::new(2).unwrap());
    let stats = Default::default();
    let [a, b, c] = [Samples::One, Samples::Four, Samples::FourCentered]
        .map(|samples| KernelKey::Cover(CoverKey { parallelogram: false, samples }));
    let mut find = |key| {
        let (slot, is_new) = cache.find(key, VectorWidth::Bits128, &stats);
        (std::sync::Arc::downgrade(&slot), is_new)
    };
    let ((first, _), (second, _)) = (find(a), find(b));
    assert!(!find(a).1);
    assert!(find(c).1);
    assert!(first.upgrade().is_some() && second.upgrade().is_none());
    let stats = *stats.lock().unwrap();
    assert_eq!((stats.cache_hits, stats.cache_misses, stats.cache_evictions), (1, 3, 1));
}

#[test]
fn refused_memory_is_requested_again_later() {
    let mut cache = Cache::new(NonZeroUsize::new(2).unwrap());
    let stats = Default::default();
    let key = KernelKey::Cover(CoverKey { parallelogram: false, samples: Samples::One });
    let real = std::mem::replace(&mut cache.compiler, |_, _| Err(CompileError::NoExecutableMemory("for now".into())));
    assert!(cache.find(key, VectorWidth::Bits128, &stats).0.wait().is_err());
    cache.compiler = real;
    std::thread::sleep(super::cache::RETRY_AFTER);
    assert!(cache.find(key, VectorWidth::Bits128, &stats).0.wait().is_ok());
    assert_eq!(stats.lock().unwrap().cache_evictions, 0);
}

#[test]
fn queued_draws_let_go_of_streamed_buffers() {
    let (mut renderer, _) = failing_renderer(Backend::Interpreter);
    let streamed = std::iter::repeat_with(|| {
        let buffer = std::sync::Arc::new(Buffer::new(1 << 20).unwrap());
        draw_triangle(&mut renderer, Bytes::Shared(&buffer, 0)).unwrap();
        std::sync::Arc::downgrade(&buffer)
    });
    let streamed: Vec<_> = streamed.take(100).collect();
    assert!(streamed.iter().filter(|buffer| buffer.strong_count() > 0).count() < 4);
}

#[test]
fn a_program_outlives_a_flush_but_not_the_next_miss() {
    let (mut renderer, _) = failing_renderer(Backend::Auto);
    let look_ups = |renderer: &mut Renderer| {
        let before = renderer.programs.library.stats();
        fill(renderer).unwrap();
        let after = renderer.programs.library.stats();
        after.cache_hits + after.cache_misses - before.cache_hits - before.cache_misses
    };
    assert_eq!([(); 4].map(|()| look_ups(&mut renderer)), [6, 6, 0, 0]);
    assert_eq!(renderer.stats().cache_hits, 3 * 6);

    // As another renderer might, while this one is idle.
    let other = KernelKey::Cover(CoverKey { parallelogram: true, samples: Samples::Four });
    renderer.programs.library.find(other, Backend::Auto).unwrap();
    assert_eq!([(); 2].map(|()| look_ups(&mut renderer)), [6, 0]);
}

#[test]
fn a_key_with_too_many_clip_planes_is_refused() {
    for backend in [Backend::Interpreter, Backend::Auto, Backend::Jit] {
        let (mut renderer, color) = failing_renderer(backend);
        renderer.state.key.edit().vertex.clip_planes = 7;
        assert_eq!(fill(&mut renderer), Err(Failure::TooManyClipPlanes(7)));
        assert_eq!(color.snapshot().get(0, 0, 0), 0);
    }
}

#[test]
fn a_panic_in_the_compiler_is_a_failed_compile() {
    let key =
        KernelKey::Position(PositionKey { format: Format::floats(2), clip_planes: 7, clips_to_view_volume: false });
    assert!(matches!(cullet_jit::Kernel::compile(&key, VectorWidth::Bits128), Err(CompileError::Failed(_))));
}
