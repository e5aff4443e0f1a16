//! Measures the Rust-side figures of `docs/performance.md` in one run, and prints them as Markdown.
//!
//! ```sh
//! cargo run --release --bin figures [-- --quick] [PART...]
//! ```
//!
//! The parts are `backends`, `euc`, `threads`, `compile` and `scaling`. `--quick` times one frame of everything.
//! `CULLET_BENCH_MODEL=FILE.obj` replaces the generated model.

mod timing;

use std::collections::BTreeMap;
use std::error::Error;
use std::process::ExitCode;
use std::time::Duration;

use cullet::{Backend, Context, KernelListing};
use cullet_benches::peer::{self, Peer};
use cullet_benches::scenes::{self, Scene};
use cullet_benches::stage::Stage;
use cullet_benches::{assets, geometric_mean};
use cullet_examples::mesh::Mesh;
use cullet_examples::shapes;
use peak_alloc::PeakAlloc;
use timing::{Effort, Race, median, milliseconds};

#[global_allocator]
static HEAP: PeakAlloc = PeakAlloc;

type Result<T> = std::result::Result<T, Box<dyn Error>>;
type Part = fn(&Mesh, Effort) -> Result<()>;

const PARTS: [(&str, Part); 5] =
    [("backends", backends), ("euc", euc), ("threads", threads), ("compile", compile), ("scaling", scaling)];

fn heading(columns: &[&str]) {
    println!("\n| {} |\n| --- |{}", columns.join(" | "), " ---: |".repeat(columns.len() - 1));
}

/// A stage that has drawn one frame, so that its kernels are compiled.
fn warm(scene: Scene, model: &Mesh, backend: Backend, threads: usize) -> Result<Stage<'_>> {
    let mut stage = Stage::new(scene, model, backend, threads)?;
    stage.frame()?;
    Ok(stage)
}

fn backends(model: &Mesh, effort: Effort) -> Result<()> {
    heading(&["one thread", "JIT, ms", "interpreter, ms", "JIT over interpreter"]);
    let mut ratios = Vec::new();
    for scene in scenes::ALL {
        let mut jit = warm(scene, model, Backend::Jit, 1)?;
        let mut interpreter = warm(scene, model, Backend::Interpreter, 1)?;
        if jit.pixels != interpreter.pixels {
            return Err(format!("the back ends draw `{}` differently", scene.name).into());
        }
        let Race { first_ms, second_ms, ratio } = effort.race(&mut || jit.frame(), &mut || interpreter.frame())?;
        println!("| `{}` | {first_ms:.2} | {second_ms:.1} | {ratio:.1}× |", scene.name);
        ratios.push((scene.name, ratio));
    }
    println!("| **geometric mean** | | | **{:.1}×** |", geometric_mean(ratios.iter().map(|pair| pair.1)));
    let untextured = ["crowd", "culled", "fill", "shadow", "wire"];
    let mean = geometric_mean(ratios.iter().filter(|pair| untextured.contains(&pair.0)).map(|pair| pair.1));
    println!("| that of `{}` | | | {mean:.1}× |", untextured.join("`, `"));
    Ok(())
}

fn euc(model: &Mesh, effort: Effort) -> Result<()> {
    let peer_column = if cfg!(target_feature = "fma") { "euc with FMA, ms" } else { "euc, ms" };
    heading(&["one thread each", "Cullet, ms", peer_column, "Cullet over euc", "pixels that differ"]);
    let mut ratios = Vec::new();
    for scene in scenes::ALL {
        let Some(mut peer) = Peer::new(scene, model) else { continue };
        let mut ours = warm(scene, model, Backend::Jit, 1)?;
        peer.frame();
        let difference = peer.difference(&ours.pixels);
        let percent = 100.0 * difference;
        if difference > peer::TOLERANCE {
            return Err(format!("euc draws `{}` differently, in {percent:.1}% of its pixels", scene.name).into());
        }
        let mut theirs = || {
            peer.frame();
            Ok(())
        };
        let Race { first_ms, second_ms, ratio } = effort.race(&mut || ours.frame(), &mut theirs)?;
        println!("| `{}` | {first_ms:.2} | {second_ms:.1} | {ratio:.1}× | {percent:.2}% |", scene.name);
        ratios.push(ratio);
    }
    println!("| **geometric mean** | | | **{:.1}×** | |", geometric_mean(ratios));
    Ok(())
}

fn threads(model: &Mesh, effort: Effort) -> Result<()> {
    heading(&["JIT", "one thread, ms", "two threads, ms", "two over one", "serial share", "eight over one, estimated"]);
    for scene in [scenes::CROWD, scenes::TERRAIN] {
        let (mut one, mut two) = (warm(scene, model, Backend::Jit, 1)?, warm(scene, model, Backend::Jit, 2)?);
        let effort = Effort { rounds: 2 * effort.rounds - 1, turn: 2 * effort.turn };
        let Race { first_ms, second_ms, ratio } = effort.race(&mut || two.frame(), &mut || one.frame())?;
        // Amdahl's law: 1 / speed-up = serial + (1 - serial) / threads.
        let serial = (2.0 / ratio - 1.0).clamp(0.0, 1.0);
        let (percent, eight) = (100.0 * serial, 1.0 / (serial + (1.0 - serial) / 8.0));
        println!("| `{}` | {second_ms:.2} | {first_ms:.2} | {ratio:.2}× | {percent:.0}% | {eight:.1}× |", scene.name);
    }
    Ok(())
}

fn compile(model: &Mesh, effort: Effort) -> Result<()> {
    let mut kernels = BTreeMap::<_, Vec<f64>>::new();
    for scene in scenes::ALL {
        let mut compiled = 0;
        let mut observe = |gl: &mut Context| {
            let before = std::mem::replace(&mut compiled, gl.stats().kernels_compiled);
            if compiled > before {
                // Each listing compiles its kernel afresh.
                for _ in 0..effort.rounds {
                    for KernelListing { stage, key, compile_time, .. } in gl.kernel_listings()? {
                        kernels.entry((stage, key)).or_default().push(milliseconds(compile_time));
                    }
                }
            }
            Ok(())
        };
        let mut stage = Stage::with_empty_cache(scene, model)?;
        stage.after_draw = Some(&mut observe);
        stage.frame()?;
    }
    let times: Vec<_> = kernels.into_values().map(median).collect();
    let worst = times.iter().copied().fold(0.0, f64::max);
    heading(&["compile time", "distinct kernels", "median, ms", "worst, ms"]);
    println!("| all scenes | {} | {:.2} | {worst:.2} |", times.len(), median(times));
    Ok(())
}

fn scaling(model: &Mesh, effort: Effort) -> Result<()> {
    heading(&["ten times as much", "before, ms", "after, ms", "time", "memory before, MiB", "memory after, MiB"]);
    let compare = |label: &str, small: (Scene, &Mesh), large: (Scene, &Mesh)| -> Result<()> {
        // Compiling allocates too, so get that done.
        warm(Scene { size: [64, 64], ..small.0 }, small.1, Backend::Jit, 1)?;
        let (mut small, small_mib) = working_memory(small)?;
        let (mut large, large_mib) = working_memory(large)?;
        let Race { first_ms, second_ms, ratio } = effort.race(&mut || small.frame(), &mut || large.frame())?;
        println!("| {label} | {first_ms:.2} | {second_ms:.2} | {ratio:.1}× | {small_mib:.1} | {large_mib:.1} |");
        Ok(())
    };
    let ten_crowds =
        Scene { draw: |stage, time| (0..10).try_for_each(|_| (scenes::CROWD.draw)(stage, time)), ..scenes::CROWD };
    compare("`crowd`, ten times the draws", (scenes::CROWD, model), (ten_crowds, model))?;
    let (coarse, fine) = (shapes::knot(726, 48), shapes::knot(2178, 160));
    compare("`crowd`, ten times the triangles in a model", (scenes::CROWD, &coarse), (scenes::CROWD, &fine))?;
    for scene in [scenes::FILL, scenes::TERRAIN] {
        let [small, large] = [[1214, 683], [3840, 2160]].map(|size| (Scene { size, ..scene }, model));
        compare(&format!("`{}`, ten times the pixels", scene.name), small, large)?;
    }
    Ok(())
}

/// A warm stage, and the most heap that drawing took beyond its framebuffer, buffer objects and textures.
fn working_memory((scene, model): (Scene, &Mesh)) -> Result<(Stage<'_>, f64)> {
    let mut stage = Stage::new(scene, model, Backend::Jit, 0)?;
    HEAP.reset_peak_usage();
    let before = HEAP.current_usage();
    // A mesh is clustered in its third frame.
    (0..4).try_for_each(|_| stage.frame())?;
    Ok((stage, HEAP.peak_usage().saturating_sub(before) as f64 / f64::from(1 << 20)))
}

fn run() -> Result<()> {
    let mut effort = Effort { rounds: 5, turn: Duration::from_millis(100) };
    let mut parts = Vec::new();
    for argument in std::env::args().skip(1) {
        match PARTS.iter().find(|(name, _)| *name == argument) {
            Some(part) => parts.push(*part),
            None if argument == "--quick" => effort = Effort { rounds: 1, turn: Duration::ZERO },
            None => return Err(format!("usage: figures [--quick] [{}]...", PARTS.map(|part| part.0).join("|")).into()),
        }
    }
    let model = assets::model()?;
    println!("The model has {} triangles. Times are medians of {} rounds.", model.indices.len() / 3, effort.rounds);
    let parts = if parts.is_empty() { &PARTS[..] } else { &parts };
    parts.iter().try_for_each(|(_, part)| part(&model, effort))
}

fn main() -> ExitCode {
    cullet_examples::report(run())
}
