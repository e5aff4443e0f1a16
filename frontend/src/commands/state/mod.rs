//! GL's plain state and the calls that set it, one file for each part of the pipeline.

mod blend;
mod fog;
mod fragment;
mod hint;
mod lighting;
mod material;
mod point;
mod polygon;
mod query;
mod tex_gen;
mod transform;
mod viewport;

use cullet_pipeline::{CLIP_PLANES, Rect, TEXTURE_UNITS};

pub use self::blend::{BlendEquation, BlendFactor, LogicOp};
pub use self::fog::{FogMode, FogParameter, FogSource};
pub use self::fragment::StencilOp;
pub use self::hint::{HintMode, HintTarget};
pub(crate) use self::lighting::LightSource;
pub use self::lighting::{ColorControl, LightModelParameter, LightParameter, ShadeModel};
pub use self::material::MaterialParameter;
pub use self::point::{PointParameter, SpriteOrigin};
pub use self::polygon::{Face, PolygonMode, Winding};
pub(crate) use self::query::Queries;
pub use self::query::{QueryObjectParameter, QueryParameter, QueryTarget};
pub use self::tex_gen::{TexCoord, TexGenMode, TexGenParameter};
pub use self::transform::MatrixMode;
pub(crate) use self::transform::{MATRIX_STACK_DEPTH, Matrices};
pub use self::viewport::{ClipDepthMode, ClipOrigin};
use crate::Context;
use crate::base::Result;
use crate::commands::call::{Command, Dirty};
use crate::commands::capability::Capability;

/// Each field belongs to one attribute group.
#[derive(Clone)]
pub(crate) struct State {
    pub viewport: viewport::ViewportState,
    pub scissor: viewport::Area,
    pub clip_control: (ClipOrigin, ClipDepthMode),
    /// In eye space.
    pub clip_planes: [[f32; 4]; CLIP_PLANES],
    pub lighting: lighting::LightingState,
    pub tex_gen: [[tex_gen::Generator; 4]; TEXTURE_UNITS],
    pub point: point::PointState,
    pub line: point::LineState,
    pub polygon: polygon::PolygonState,
    pub polygon_stipple: [u32; 32],
    pub fog: fog::FogState,
    pub sample_coverage: (f32, bool),
    pub stencil: fragment::StencilState,
    pub depth: fragment::DepthState,
    pub color_buffer: blend::ColorBufferState,
    pub hints: hint::Hints,
}

impl State {
    pub fn new(width: u32, height: u32) -> Self {
        let area = viewport::Area { x: 0, y: 0, width, height };
        Self {
            viewport: viewport::ViewportState { area, depth_range: [0.0, 1.0] },
            scissor: area,
            clip_control: Default::default(),
            clip_planes: Default::default(),
            lighting: Default::default(),
            tex_gen: [std::array::from_fn(tex_gen::Generator::new); TEXTURE_UNITS],
            point: Default::default(),
            line: Default::default(),
            polygon: Default::default(),
            polygon_stipple: [u32::MAX; 32],
            fog: Default::default(),
            sample_coverage: (1.0, false),
            stencil: Default::default(),
            depth: Default::default(),
            color_buffer: Default::default(),
            hints: Default::default(),
        }
    }
}

impl Context {
    /// Stores a value, and marks `dirty` only if that changed anything.
    #[inline]
    pub(crate) fn update<T: PartialEq>(&mut self, dirty: Dirty, value: T, field: impl FnOnce(&mut State) -> &mut T) {
        let field = field(&mut self.state);
        if *field != value {
            *field = value;
            self.dirty |= dirty;
        }
    }

    /// A whole call that takes any value of its type.
    #[inline]
    fn set<T: PartialEq + Copy + Send + Sync + 'static>(
        &mut self,
        dirty: Dirty,
        value: T,
        field: impl Fn(&mut State) -> &mut T + Send + Sync + 'static,
    ) -> Result<()> {
        self.command(infallible(move |gl| gl.update(dirty, value, &field)))
    }

    /// `rect`, cut by the scissor box if the test is on.
    pub(crate) fn scissor_within(&self, rect: Rect) -> Rect {
        if self.enabled.has(Capability::ScissorTest) { rect.intersect(self.state.scissor.rect()) } else { rect }
    }
}

#[inline]
fn infallible(work: impl Fn(&mut Context) + Send + Sync + 'static) -> impl Command {
    move |gl: &mut Context| {
        work(gl);
        Ok(())
    }
}

/// Clamps to 0..1, where NaN is 0.
#[inline]
pub(crate) fn saturate(value: f32) -> f32 {
    if value > 0.0 { value.min(1.0) } else { 0.0 }
}

/// Checks the index of a light, a clip plane or a texture unit, which GL names by enumerants.
#[inline]
pub(crate) fn checked_index(index: u32, count: usize, what: &str) -> Result<usize> {
    ensure!((index as usize) < count, InvalidEnum, "{what} {index} is not among the {count} that exist");
    Ok(index as usize)
}
