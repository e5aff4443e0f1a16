//! Draws a model to a PNG, and says what became of its facets.
//!
//! ```sh
//! cargo run --release --example render -- bunny.obj --cull front --out bunny.png
//! ```

use std::error::Error;
use std::io::{self, Write};
use std::path::PathBuf;
use std::process::ExitCode;
use std::time::Instant;

use clap::{Parser, ValueEnum};
use cullet::{Backend, BufferMask, Capability, Context, Face, Winding};
use cullet_examples::picture::Picture;
use cullet_examples::{obj, shapes, studio};

/// Draws a model to a PNG.
#[derive(Parser)]
#[command(name = "render")]
struct Arguments {
    /// A Wavefront OBJ file, with its MTL files and their PNG, JPEG, TGA or BMP textures [default: a built-in knot]
    #[arg(value_name = "MODEL.obj")]
    model: Option<PathBuf>,
    /// The PNG to write
    #[arg(long, value_name = "FILE", default_value = "render.png")]
    out: PathBuf,
    /// Its size in pixels
    #[arg(long, value_name = "WxH", default_value = "1280x720", value_parser = parse_size)]
    size: [u32; 2],
    /// The faces to leave out
    #[arg(long, default_value = "back")]
    cull: Cull,
    /// The way that the vertices of a front face run
    #[arg(long, default_value = "ccw")]
    front_face: FrontFace,
    /// What runs the pipeline; all draw the same picture
    #[arg(long, default_value = "auto")]
    backend: BackendName,
    /// The most threads that draw at once; 0 is one for each CPU
    #[arg(long, value_name = "N", default_value_t = 0)]
    threads: usize,
}

#[derive(Clone, Copy, ValueEnum)]
enum Cull {
    None,
    Front,
    Back,
    FrontAndBack,
}

#[derive(Clone, Copy, ValueEnum)]
enum FrontFace {
    Ccw,
    Cw,
}

#[derive(Clone, Copy, ValueEnum)]
enum BackendName {
    Auto,
    Jit,
    Interp,
}

fn parse_size(text: &str) -> Result<[u32; 2], &'static str> {
    let side = |text: &str| text.trim().parse().ok().filter(|&side| side > 0);
    let size = text.split_once(['x', 'X', '×']).and_then(|(width, height)| Some([side(width)?, side(height)?]));
    size.ok_or("expected a width and a height above zero, such as 1280x720")
}

fn render(arguments: Arguments) -> Result<(), Box<dyn Error>> {
    let (model, warnings) = match &arguments.model {
        Some(path) => obj::read(path)?,
        None => (shapes::knot(720, 48).into(), Vec::new()),
    };
    for warning in warnings {
        eprintln!("warning: {warning}");
    }
    let (winding, model) = match arguments.front_face {
        FrontFace::Ccw => (Winding::CounterClockwise, model),
        FrontFace::Cw => (Winding::Clockwise, model.inside_out()),
    };
    let culled = match arguments.cull {
        Cull::None => None,
        Cull::Front => Some(Face::Front),
        Cull::Back => Some(Face::Back),
        Cull::FrontAndBack => Some(Face::FrontAndBack),
    };
    let backend = match arguments.backend {
        BackendName::Auto => Backend::Auto,
        BackendName::Jit => Backend::Jit,
        BackendName::Interp => Backend::Interpreter,
    };

    let [width, height] = arguments.size;
    let mut gl = Context::builder(width, height).samples(4).backend(backend).threads(arguments.threads).build()?;
    studio::set_up(&mut gl)?;
    studio::frame(&mut gl, &model)?;
    studio::size_strokes(&mut gl, &model)?;
    gl.front_face(winding)?;
    if let Some(face) = culled {
        gl.enable(Capability::CullFace)?;
        gl.cull_face(face)?;
    }
    let list = model.compile(&mut gl)?;

    let draw = |gl: &mut Context| -> cullet::Result<_> {
        let start = Instant::now();
        gl.clear(BufferMask::COLOR | BufferMask::DEPTH)?;
        gl.call_list(list)?;
        Ok((Picture::of(gl)?, start.elapsed()))
    };
    let (_, first_time) = draw(&mut gl)?;
    let stats = gl.stats();
    let (picture, time) = draw(&mut gl)?;
    picture.save(&arguments.out)?;

    let times = format!("frame time: {time:.1?}, after a first frame of {first_time:.1?}");
    io::stdout().write_all(format!("{stats}\n{times}\nwrote {}\n", arguments.out.display()).as_bytes())?;
    if stats.facets_drawn == 0 && model.is_all_triangles() {
        let cause = if stats.facets_culled > 0 { "culled (try --cull none)" } else { "too thin to cover a sample" };
        eprintln!("note: the picture is empty, as the facets are {cause}");
    }
    Ok(())
}

fn main() -> ExitCode {
    cullet_examples::report(render(Arguments::parse()))
}
