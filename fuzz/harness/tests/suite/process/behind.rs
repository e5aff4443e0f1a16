//! Drawing that goes on behind the caller's calls.

use std::sync::atomic::Ordering::Relaxed;
use std::time::{Duration, Instant};

use cullet::{
    Backend, BufferMask, BufferTarget, BufferUsage, ClientArray, ComponentType, Context, FrameLayout, Primitive,
    Result, Surface, SurfaceBuffer, Vertices,
};

use super::allocator::{LIVE_BYTES, PEAK_BYTES};
use super::child::{alone, status};

const SIDE: u32 = 256;
const GREEN: [u8; 4] = [0, 255, 0, 255];
const RED: [u8; 4] = [255, 0, 0, 255];

fn context(threads: usize) -> Context {
    Context::builder(SIDE, SIDE).backend(Backend::Jit).threads(threads).build().unwrap()
}

/// Covers the view with one draw of more triangles than fill a packet, whose vertices are few enough to be copied.
fn cover(gl: &mut Context, color: [u8; 4]) {
    const STEPS: u16 = 2100;
    let rung = |step: u16| [-1.0, 1.0].map(|y| [2.0 * f32::from(step) / f32::from(STEPS) - 1.0, y]);
    let strip: Vec<[f32; 2]> = (0..=STEPS).flat_map(rung).collect();
    gl.color(color);
    gl.draw(Primitive::TriangleStrip, &Vertices::new(&strip)).unwrap();
}

/// Whether the surface has this colour all over. Looking finishes nothing.
fn shows(surface: &Surface, color: [u8; 4]) -> bool {
    let mut pixels = vec![[0; 4]; (SIDE * SIDE) as usize];
    surface.read(SurfaceBuffer::Back, FrameLayout::default(), pixels.as_flattened_mut()).unwrap();
    pixels.iter().all(|&pixel| pixel == color)
}

fn wait_until_shown(surface: &Surface, color: [u8; 4]) {
    let start = Instant::now();
    while !shows(surface, color) {
        assert!(start.elapsed() < Duration::from_secs(20), "nobody draws {color:?} while the caller is away");
        std::thread::sleep(Duration::from_millis(5));
    }
}

#[test]
fn workers_draw_and_clear_while_the_caller_is_away() {
    let mut gl = context(2);
    let surface = gl.draw_surface().unwrap().clone();
    cover(&mut gl, GREEN);
    wait_until_shown(&surface, GREEN);
    gl.clear_color([1.0, 0.0, 0.0, 1.0]).and(gl.clear(BufferMask::COLOR)).unwrap();
    wait_until_shown(&surface, RED);
}

#[test]
fn a_caller_that_pauses_after_a_few_large_triangles_finds_the_next_ones_drawn() {
    let mut gl = context(2);
    let surface = gl.draw_surface().unwrap().clone();
    let draw_layers = |gl: &mut Context, color: [u8; 4]| {
        gl.color(color);
        let triangles = [[-1.0, -1.0], [3.0, -1.0], [-1.0, 3.0f32]].repeat(4);
        gl.draw(Primitive::Triangles, &Vertices::new(&triangles)).unwrap();
    };
    draw_layers(&mut gl, GREEN);
    std::thread::sleep(Duration::from_millis(5));
    gl.finish().unwrap();
    draw_layers(&mut gl, RED);
    wait_until_shown(&surface, RED);
}

#[test]
fn a_context_that_is_dropped_leaves_its_clear_and_then_draws_no_more() {
    for threads in [1, 3] {
        let mut gl = context(threads);
        let surface = gl.draw_surface().unwrap().clone();
        (0..20).for_each(|_| cover(&mut gl, GREEN));
        gl.clear_color([1.0, 0.0, 0.0, 1.0]).and(gl.clear(BufferMask::COLOR)).unwrap();
        drop(gl);
        assert!(shows(&surface, RED));
    }
}

#[test]
fn one_thread_starts_no_other() {
    alone(|| {
        let threads = status("Threads");
        let mut gl = Context::builder(SIDE, SIDE).threads(1).build().unwrap();
        for _ in 0..100 {
            cover(&mut gl, GREEN);
            gl.clear(BufferMask::DEPTH).unwrap();
        }
        gl.finish().unwrap();
        assert!(shows(gl.draw_surface().unwrap(), GREEN));
        assert_eq!(status("Threads"), threads);
    });
}

#[test]
fn memory_stays_bounded_when_the_caller_is_faster() {
    type Step = fn(&mut Context, &[[f32; 2]]) -> Result<()>;
    const LIMIT: usize = 24 << 20;
    alone(|| {
        let ways: [(&str, u32, Step); 4] = [
            ("copied slices", 1000, |gl, positions| gl.draw(Primitive::Triangles, &Vertices::new(positions))),
            ("a streamed buffer", 1000, |gl, positions| {
                gl.buffer_data(BufferTarget::Array, positions, BufferUsage::StreamDraw)?;
                gl.draw_arrays(Primitive::Triangles, 0, positions.len() as u32)
            }),
            ("draws that each change the state", 150_000, |gl, _| {
                gl.rotate(1.0, [0.0, 0.0, 1.0])?;
                gl.viewport(0, 0, SIDE, SIDE - 1).and(gl.viewport(0, 0, SIDE, SIDE))?;
                gl.draw_arrays(Primitive::Triangles, 0, 3)
            }),
            ("clears", 20_000, |gl, _| gl.draw_arrays(Primitive::Triangles, 0, 3).and(gl.clear(BufferMask::DEPTH))),
        ];
        let positions = [[0.0, 0.0], [0.02, 0.0], [0.0, 0.02]].repeat(2000);
        for (way, steps, step) in ways {
            let mut gl = context(2);
            gl.bind_buffer(BufferTarget::Array, 1).unwrap();
            gl.buffer_data(BufferTarget::Array, &positions, BufferUsage::StreamDraw).unwrap();
            gl.array_pointer(ClientArray::Vertex, 2, ComponentType::Float, 0, 0).unwrap();
            gl.enable_client_state(ClientArray::Vertex).unwrap();
            step(&mut gl, &positions).and(gl.finish()).unwrap();

            let before = LIVE_BYTES.load(Relaxed);
            PEAK_BYTES.store(before, Relaxed);
            (0..steps).try_for_each(|_| step(&mut gl, &positions)).unwrap();
            assert_eq!(gl.stats().draws, 1 + u64::from(steps));
            // Each thread's bins ask for all their address space at once, and touch only what they use.
            let reserved_for_bins = 2 * (9 << 20);
            let peak = PEAK_BYTES.load(Relaxed) - before;
            println!("{way}: {peak} bytes");
            assert!(peak < reserved_for_bins + LIMIT, "{way} take {peak} bytes");
        }
    });
}
