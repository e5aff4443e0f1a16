//! A new user's program: it draws a triangle, and writes the picture to standard output as a PPM file.

use std::io::Write;

use cullet::{Backend, ChannelOrder, Context, FrameLayout, Primitive, RowOrder, Vertices};

const SIDE: u32 = 64;

/// This crate is built without optimisation, where the frames on the stack are at their largest.
fn main() -> Result<(), Box<dyn std::error::Error>> {
    let small_thread = std::thread::Builder::new().stack_size(64 << 10).spawn(draw)?;
    let pixels = small_thread.join().expect("drawing does not panic")?;
    let mut out = std::io::stdout().lock();
    writeln!(out, "P6 {SIDE} {SIDE} 255")?;
    Ok(out.write_all(&pixels)?)
}

fn draw() -> cullet::Result<Vec<u8>> {
    let backend = if cfg!(feature = "jit") { Backend::Jit } else { Backend::Auto };
    let mut gl = Context::builder(SIDE, SIDE).backend(backend).build()?;
    let positions = [[-1.0, -1.0], [1.0, -1.0], [0.0, 1.0]];
    let colors = [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]];
    gl.draw(Primitive::Triangles, &Vertices::new(&positions).colors(&colors))?;
    let pixels = gl.read_frame_to_vec(FrameLayout::new(ChannelOrder::Rgb, RowOrder::TopDown))?;

    let covered = pixels.chunks(3).filter(|&pixel| pixel != [0; 3]).count();
    assert_eq!(covered as u32, SIDE * SIDE / 2, "the triangle is half of the frame");
    assert_eq!(gl.stats().kernels_compiled > 0, cfg!(feature = "jit"));
    Ok(pixels)
}
