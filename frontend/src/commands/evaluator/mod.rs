//! Evaluators: Bézier curves and surfaces that make vertices from one or two parameters.

mod bezier;
mod grid;
mod map;

use std::borrow::Cow;

use arrayvec::ArrayVec;
use cullet_pipeline::Attribute;

use self::bezier::{Bezier, MAX_ORDER};
use self::grid::Grids;
use self::map::Output;
pub use self::map::{MapAxis, MapParameter, MapTarget};
use crate::Context;
use crate::base::{GlEnum, Result};
use crate::commands::call::{AttribGroups, Saved, parameters};
use crate::commands::capability::Capability;

/// The maps and the grids.
#[derive(Default)]
pub(crate) struct Evaluators {
    /// By [`MapTarget`]. One that was never set is constant.
    maps: [Option<Bezier>; MapTarget::ALL.len()],
    grids: Grids,
}

impl Evaluators {
    fn map(&self, target: MapTarget) -> Cow<'_, Bezier> {
        match &self.maps[target as usize] {
            Some(map) => Cow::Borrowed(map),
            None => Cow::Owned(Bezier::constant(target.output().initial())),
        }
    }
}

/// # Evaluators
impl Context {
    /// Makes a vertex from the enabled curves at `u`. The current colour, normal and texture coordinates stay.
    #[doc(alias = "glEvalCoord1", alias = "glEvalCoord1f", alias = "glEvalCoord1d")]
    pub fn eval_coord1(&mut self, u: f32) -> Result<()> {
        self.command_anywhere(move |gl| gl.evaluate(1, [u, 0.0]))
    }

    /// Makes a vertex from the enabled surfaces at `(u, v)`. [`Capability::AutoNormal`] gives it their normal.
    #[doc(alias = "glEvalCoord2", alias = "glEvalCoord2f", alias = "glEvalCoord2d")]
    pub fn eval_coord2(&mut self, u: f32, v: f32) -> Result<()> {
        self.command_anywhere(move |gl| gl.evaluate(2, [u, v]))
    }
}

impl Context {
    /// The first of these maps that is enabled.
    fn enabled_map(&self, axes: usize, outputs: &[Output]) -> Option<MapTarget> {
        let mut targets = outputs.iter().map(|output| output.targets()[axes - 1]);
        targets.find(|&target| self.enabled.has(target.into()))
    }

    fn evaluate(&mut self, axes: usize, at: [f32; 2]) -> Result<()> {
        use Output::*;
        let map = |outputs| self.enabled_map(axes, outputs).map(|target| self.evaluators.map(target));
        let Some(shape) = map(&[Vertex4, Vertex3]) else { return Ok(()) };
        let value = |outputs| map(outputs).map(|map| map.value(at));
        let has_auto_normal = axes == 2 && self.enabled.has(Capability::AutoNormal);
        let optional = [
            (Attribute::NORMAL, if has_auto_normal { Some(shape.normal(at)) } else { value(&[Normal]) }),
            (Attribute::COLOR, value(&[Color])),
            (Attribute::tex_coord(0), value(&[Texture4, Texture3, Texture2, Texture1])),
        ];
        let attributes: ArrayVec<_, 3> =
            optional.into_iter().filter_map(|(attribute, value)| Some((attribute, value?))).collect();
        self.evaluated_vertex(shape.value(at), &attributes);
        Ok(())
    }

    pub(crate) fn save_evaluator_attribs(&self, groups: AttribGroups, saved: &mut Saved) {
        if groups.contains(AttribGroups::EVAL) {
            let grids = self.evaluators.grids;
            saved.push(move |gl| gl.evaluators.grids = grids);
        }
    }
}

parameters! {
    fn evaluator_parameter(gl) {
        MAX_EVAL_ORDER = 0x0D30 => MAX_ORDER as u32,
        MAP1_GRID_DOMAIN = 0x0DD0 => gl.evaluators.grids.curve.domain,
        MAP1_GRID_SEGMENTS = 0x0DD1 => gl.evaluators.grids.curve.segments,
        MAP2_GRID_DOMAIN = 0x0DD2 => gl.evaluators.grids.surface.map(|grid| grid.domain).as_flattened(),
        MAP2_GRID_SEGMENTS = 0x0DD3 => gl.evaluators.grids.surface.map(|grid| grid.segments),
    }
}
