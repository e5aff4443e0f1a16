//! Hands primitives back to the caller after culling and clipping, for feedback, selection and the raster position.

use cullet_pipeline::numeric::Color;
use cullet_pipeline::{Kind, Primitive, StageKeys, TEXTURE_UNITS, Uniforms, Varyings};

use crate::geometry::{Draw, Ready, Sink, Stages};
use crate::input::{formats, streams};
use crate::kernels::{Code, Program};
use crate::{Array, DrawState, Failure, Geometry, Stats};

/// A primitive that would be rasterized.
#[derive(Clone, Copy, Debug)]
pub struct Traced<'a> {
    /// What it is drawn as.
    pub kind: Kind,
    /// The stipple pattern starts again at this line.
    pub restarts_stipple: bool,
    /// One, two or three. A clipped facet comes as several triangles.
    pub vertices: &'a [TracedVertex],
}

/// A vertex after lighting and clipping.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[allow(missing_docs)]
pub struct TracedVertex {
    /// Not snapped to subpixels.
    pub window: [f32; 3],
    pub clip_w: f32,
    pub color: [f32; 4],
    pub secondary_color: [f32; 4],
    pub tex_coords: [[f32; 4]; TEXTURE_UNITS],
    /// The fog coordinate, or the distance from the eye's plane.
    pub fog_distance: f32,
}

const EVERYTHING: Varyings = Varyings { colors: 2, tex_coords: [[true; 4]; TEXTURE_UNITS], fog: true };

/// The working memory of tracing. It always interprets: the work is mostly a single vertex.
pub(crate) struct Tracer {
    stages: Stages,
}

impl Tracer {
    pub fn new() -> Self {
        Self { stages: Stages::new() }
    }

    pub fn trace(
        &mut self,
        state: &DrawState,
        arrays: &[Array],
        geometry: Geometry,
        sink: &mut dyn FnMut(Traced),
    ) -> Result<(), Failure> {
        geometry.check(arrays)?;
        let mut keys = StageKeys::geometry(state.key.get(), &formats(arrays), geometry.kind(), EVERYTHING);
        keys.position.clips_to_view_volume = true;
        // Nothing is rasterized, so the guard band does not limit the view.
        let mut viewport = *state.viewport.get();
        viewport.view_volume.min = [-1.0; 2];
        viewport.view_volume.max = [1.0; 2];
        let draw = Draw {
            program: &*Program::new(&keys, |_| Ok(Code::INTERPRETER))?,
            uniforms: Uniforms { viewport: &viewport, ..state.uniforms() },
            streams: &streams(arrays),
        };
        let mut sink = Reporter(sink);
        let mut stats = Stats::default();
        self.stages.run(&draw, geometry, 0..geometry.primitives(), &mut sink, &mut stats);
        Ok(())
    }
}

struct Reporter<'a>(&'a mut dyn FnMut(Traced));

impl Sink for Reporter<'_> {
    const NEEDS_SAMPLES: bool = false;

    fn accept(&mut self, draw: &Draw, ready: Ready, _: &mut Stats) {
        for &primitive in &ready.primitives[..ready.count] {
            let vertices = primitive.corners.map(|corner| vertex(draw, &ready, primitive, corner));
            let restarts_stipple = primitive.has(Primitive::RESTARTS_STIPPLE);
            self.0(Traced { kind: ready.kind, restarts_stipple, vertices: &vertices[..ready.kind.corners()] });
        }
    }
}

fn vertex(draw: &Draw, ready: &Ready, primitive: Primitive, corner: u16) -> TracedVertex {
    let keys = &draw.program.keys;
    let viewport = draw.uniforms.viewport;
    let layout = keys.varying.layout();
    let word = |corner: u16, at: usize| ready.vertices.varyings[usize::from(corner) * layout.stride() + at];
    let float = |index: usize| f32::from_bits(word(corner, layout.first_float() + index));
    let color = |index: usize| {
        let source = if keys.flat { primitive.provoking() } else { corner };
        let first = layout.colors(primitive.has(Primitive::BACK)) + 2 * index;
        let [red_and_blue, green_and_alpha] = [first, first + 1].map(|at| word(source, at));
        let channels = [red_and_blue, red_and_blue >> 16, green_and_alpha, green_and_alpha >> 16];
        Color(channels.map(|channel| channel as i16)).to_rgba()
    };
    let clip = |axis: usize| ready.clip[usize::from(corner)][axis];
    let fog = float(4 * TEXTURE_UNITS);
    TracedVertex {
        window: std::array::from_fn(|axis| clip(axis) / clip(3) * viewport.scale[axis] + viewport.offset[axis]),
        clip_w: clip(3),
        color: color(0),
        secondary_color: color(1),
        tex_coords: std::array::from_fn(|unit| std::array::from_fn(|axis| float(4 * unit + axis))),
        fog_distance: if keys.varying.vertex.fog_coord { fog } else { fog.abs() },
    }
}
