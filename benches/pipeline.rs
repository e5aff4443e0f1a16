//! The JIT against the interpreter, on one thread.
//!
//! `cargo bench` runs everything, and `cargo bench -- scene/crowd` one part. `CULLET_BENCH_MODEL=FILE.obj` replaces
//! the generated model.

use std::time::Duration;

use criterion::{BenchmarkGroup, BenchmarkId, Criterion, SamplingMode, Throughput, measurement::WallTime};
use cullet::{Backend, Capability, ClientArray, CompareFunc, Context, Face, MatrixMode, Result, Winding};
use cullet_benches::assets;
use cullet_benches::scenes::{self, Scene};
use cullet_benches::stage::Stage;
use cullet_examples::mesh::Mesh;

type Group<'a> = BenchmarkGroup<'a, WallTime>;

const BACKENDS: [(&str, Backend); 2] = [("jit", Backend::Jit), ("interpreter", Backend::Interpreter)];

fn group<'a>(criterion: &'a mut Criterion, name: &str) -> Group<'a> {
    let mut group = criterion.benchmark_group(name);
    group.sampling_mode(SamplingMode::Flat);
    group
}

/// Times a scene's frames on both back ends, after `adjust` has had its say.
fn race(group: &mut Group, name: &str, scene: Scene, model: &Mesh, adjust: impl Fn(&mut Context) -> Result<()>) {
    for (backend_name, backend) in BACKENDS {
        // Criterion calls the closure for each sample, and not at all if the name is filtered out.
        let mut stage = None;
        group.bench_function(BenchmarkId::new(name, backend_name), |bencher| {
            let stage = stage.get_or_insert_with(|| {
                let mut stage = Stage::new(scene, model, backend, 1).unwrap();
                adjust(&mut stage.gl).unwrap();
                stage
            });
            bencher.iter(|| stage.frame().unwrap());
        });
    }
}

fn whole_scenes(criterion: &mut Criterion, model: &Mesh) {
    let mut group = group(criterion, "scene");
    for scene in scenes::ALL.into_iter().chain([scenes::OVERDRAW]) {
        race(&mut group, scene.name, scene, model, |_| Ok(()));
    }
}

fn cull_states(criterion: &mut Criterion, model: &Mesh) {
    let mut group = group(criterion, "cull");
    group.throughput(Throughput::Elements(model.indices.len() as u64 / 3));
    let scene = Scene { size: [512, 512], draw: scenes::LIT.draw, ..scenes::CROWD };
    race(&mut group, "none", scene, model, |gl| gl.disable(Capability::CullFace));
    for (face_name, face) in [("front", Face::Front), ("back", Face::Back), ("front-and-back", Face::FrontAndBack)] {
        for (winding_name, winding) in [("ccw", Winding::CounterClockwise), ("cw", Winding::Clockwise)] {
            let name = format!("{face_name}-{winding_name}");
            race(&mut group, &name, scene, model, |gl| gl.cull_face(face).and_then(|()| gl.front_face(winding)));
        }
    }
}

/// Tiles the frame once with triangles of each size.
fn triangle_sizes(criterion: &mut Criterion) {
    const SIDE: u32 = 512;
    let scene = Scene { name: "sheet", size: [SIDE; 2], draw: |stage, _| stage.draw_mesh(), ..scenes::CROWD };
    let mut group = group(criterion, "triangle-size");
    for cells in [1024, 512, 256, 128, 64, 16, 4, 1] {
        let triangles = 2 * cells * cells;
        group.throughput(Throughput::Elements(triangles.into()));
        let name = format!("{}px", f64::from(SIDE * SIDE) / f64::from(triangles));
        race(&mut group, &name, scene, &assets::sheet(cells, 0.0, 1.0), without_projection);
    }
}

fn without_projection(gl: &mut Context) -> Result<()> {
    gl.matrix_mode(MatrixMode::Projection)?;
    gl.load_identity()?;
    gl.matrix_mode(MatrixMode::ModelView)
}

/// All the kernels that a scene needs, from an empty cache.
fn compile_time(criterion: &mut Criterion) {
    let model = cullet_examples::shapes::knot(24, 6);
    let mut group = group(criterion, "compile");
    for scene in [scenes::CROWD, scenes::LIT, scenes::WIRE, scenes::SHADOW, scenes::HIDDEN, scenes::SPRITES] {
        let compile = || {
            let small = Scene { size: [64, 64], ..scene };
            let mut stage = Stage::with_empty_cache(small, &model)?;
            stage.frame().map(|()| stage.gl.stats().compile_time)
        };
        group.bench_function(scene.name, |bencher| {
            bencher.iter_custom(|count| (0..count).map(|_| compile().unwrap()).sum());
        });
    }
}

/// A change of state and a draw of two tiny triangles. The difference from `nothing` is the cost of the change.
fn state_changes(criterion: &mut Criterion) {
    const DRAWS: u64 = 1000;
    type Change = fn(&mut Context, bool) -> Result<()>;
    let changes: [(&str, Change); 6] = [
        ("nothing", |_, _| Ok(())),
        ("same-value", |gl, _| gl.cull_face(Face::Back)),
        ("matrix", |gl, odd| gl.translate([if odd { 0.01 } else { -0.01 }, 0.0, 0.0])),
        ("cull-enable", |gl, odd| gl.set_enabled(Capability::CullFace, odd)),
        ("depth-func", |gl, odd| gl.depth_func(if odd { CompareFunc::Less } else { CompareFunc::Greater })),
        ("lighting", |gl, odd| gl.set_enabled(Capability::Lighting, odd)),
    ];
    let scene = Scene {
        name: "speck",
        size: [64, 64],
        set_up: |stage| {
            stage.bind_mesh(stage.model, &[ClientArray::Color])?;
            stage.gl.translate([0.0, 0.0, -60.0])
        },
        draw: |stage, _| stage.draw_mesh(),
    };
    let square = assets::sheet(1, 0.0, 1.0);
    let mut group = group(criterion, "state-change");
    group.throughput(Throughput::Elements(DRAWS));
    for (name, change) in changes {
        for (backend_name, backend) in BACKENDS {
            let mut stage = Stage::new(scene, &square, backend, 1).unwrap();
            let mut draws = || {
                for index in 0..DRAWS {
                    change(&mut stage.gl, index % 2 == 1)?;
                    stage.draw_mesh()?;
                }
                stage.gl.finish()
            };
            group.bench_function(BenchmarkId::new(name, backend_name), |bencher| bencher.iter(|| draws().unwrap()));
        }
    }
}

fn main() -> std::process::ExitCode {
    cullet_examples::report(assets::model().map_err(Into::into).map(|model| {
        let mut criterion = Criterion::default()
            .sample_size(10)
            .nresamples(10_000)
            .warm_up_time(Duration::from_millis(300))
            .measurement_time(Duration::from_secs(1))
            .configure_from_args();
        cull_states(&mut criterion, &model);
        triangle_sizes(&mut criterion);
        whole_scenes(&mut criterion, &model);
        compile_time(&mut criterion);
        state_changes(&mut criterion);
        criterion.final_summary();
    }))
}
